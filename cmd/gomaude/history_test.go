package main

import (
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
)

func TestLongHistoryIsShortenedAndStaysPrivate(t *testing.T) {
	name := filepath.Join(t.TempDir(), "history")
	if err := os.WriteFile(name, []byte(strings.Repeat("red 1 .\n", historyLimit+5)), 0o644); err != nil {
		t.Fatal(err)
	}
	h := history(name)
	h.add("red 2 .")
	if lines := h.load(); len(lines) != historyLimit || lines[historyLimit-1] != "red 2 ." {
		t.Errorf("got %d lines", len(lines))
	}
	if got := strings.Count(read(t, name), "\n"); got != historyLimit {
		t.Errorf("the file has %d lines", got)
	}
	if info, err := os.Stat(name); err != nil || runtime.GOOS != "windows" && info.Mode().Perm() != ownerOnly {
		t.Errorf("got %v, %v", info, err)
	}
}
