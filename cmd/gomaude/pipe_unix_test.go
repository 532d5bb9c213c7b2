//go:build unix

package main

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
)

// TestWaitForNamedPipeEnds has a pipe with no partner, and then one whose partner does nothing.
func TestWaitForNamedPipeEnds(t *testing.T) {
	pipe := filepath.Join(t.TempDir(), "pipe")
	if err := syscall.Mkfifo(pipe, 0o600); err != nil {
		t.Fatal(err)
	}
	const program = `load file
mod PLUMBER is
  including FILE .
  op me : -> Oid .
  ops Reader Writer : -> Cid .
  rl < me : Reader | none > openedFile(me, fileManager, F:Oid) => < me : Reader | none > getLine(F:Oid, me) .
  rl < me : Writer | none > openedFile(me, fileManager, F:Oid) => < me : Writer | none > wrote(me, F:Oid) .
  rl < me : Writer | none > wrote(me, F:Oid) => < me : Writer | none > write(F:Oid, me, "drip drip drip drip") .
endm
`
	check := func() {
		for _, command := range []string{
			fmt.Sprintf(`erew <> < me : Reader | none > openFile(fileManager, me, %q, "r") .`, pipe),
			fmt.Sprintf(`erew <> < me : Writer | none > openFile(fileManager, me, %q, "w") .`, pipe),
			"load " + pipe,
		} {
			_, stderr, _ := gomaude(program+command+"\n", "-allow-files", "--timeout=300ms")
			if !strings.Contains(stderr, "time limit") {
				t.Errorf("%s gives\n%s", command, stderr)
			}
		}
	}
	check()
	partner, err := os.OpenFile(pipe, os.O_RDWR, 0)
	if err != nil {
		t.Fatal(err)
	}
	defer partner.Close()
	check()
}
