package engine

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/gomaude/gomaude/core/engine/internal/enginetest"
)

func TestPrintsOnlyLosesNoPrint(t *testing.T) {
	printed, spared := 0, 0
	for seed := range uint64(400) {
		w := enginetest.NewWorld(seed)
		flat, ops := w.Program()
		enginetest.PickOne(w, flat.Equations).HasPrint = true
		program := Compile(flat, nil)
		for range 4 {
			subject := w.Expression(3, ops, nil)
			run := func(printsOnly bool) (prints string, events int, err error) {
				var out strings.Builder
				o := Options{PrintsOnly: func() bool { return printsOnly }, Tracer: func(e *Event) error {
					if events++; events > 600 {
						return errTooLong
					}
					if e.Kind == BeforeStep && e.Statement != nil && e.Statement.HasPrint {
						fmt.Fprintln(&out, e.Redex())
					}
					return nil
				}}
				_, err = program.NewMachine(o).Reduce(&budget{t.Context(), 60}, subject)
				return out.String(), events, err
			}
			want, all, err := run(false)
			if errors.Is(err, errTooLong) {
				continue
			}
			got, some, err := run(true)
			if err != nil || got != want {
				t.Fatalf("seed %d:\n%s%v\n got %s%v\nwant %s", seed, describe(flat), subject, got, err, want)
			}
			if want != "" {
				printed++
			}
			if some < all {
				spared++
			}
		}
	}
	if printed < 20 || spared < 100 {
		t.Errorf("only %d reductions printed, and %d were spared a step", printed, spared)
	}
}
