package engine

import (
	"os"
	"regexp"
	"runtime"
	"testing"
	"time"

	"github.com/gomaude/gomaude/core/engine/internal/enginetest"
	"github.com/gomaude/gomaude/core/engine/internal/native"
	"github.com/gomaude/gomaude/core/module"
)

// mappings counts the anonymous parts of the process that have some permissions.
func mappings(t *testing.T, permissions string) int {
	maps, err := os.ReadFile("/proc/self/maps")
	if err != nil {
		t.Skip(err)
	}
	return len(regexp.MustCompile(`(?m) `+permissions+` \w+ 00:00 0 *$`).FindAll(maps, -1))
}

func TestCodeOfDeadModulesIsGivenBack(t *testing.T) {
	if !native.Supported {
		t.Skip("this processor has no back end")
	}
	const modules = 40
	w := enginetest.NewWorld(0)
	a := w.Apply("a")
	flat := &module.Flat{Signature: w.Signature, Equations: []*module.Statement{enginetest.Equation(w.Apply("f0", a), a)}}
	descriptors, _ := os.ReadDir("/proc/self/fd")
	var programs []*Program
	for range modules {
		programs = append(programs, Compile(flat, nil))
		if _, err := programs[len(programs)-1].NewMachine(Options{Tier: Native}).Reduce(t.Context(), w.Apply("f0", a)); err != nil {
			t.Fatal(err)
		}
	}
	if now, _ := os.ReadDir("/proc/self/fd"); len(now) >= len(descriptors)+modules {
		t.Errorf("there were %d descriptors, and now are %d", len(descriptors), len(now))
	}
	if code, both := mappings(t, "r-xp"), mappings(t, "rwxp"); code < modules || both > 0 {
		t.Fatalf("%d mappings are executable, and %d are writable too", code, both)
	}
	runtime.KeepAlive(programs)
	for tries := 0; mappings(t, "r-xp") >= modules/2; tries++ {
		if tries == 1000 {
			t.Fatal("the code is still there")
		}
		runtime.GC()
		time.Sleep(10 * time.Millisecond)
	}
}
