package memory

import (
	"bytes"
	"os"
	"testing"
	"unsafe"
)

func TestCommitAndDiscard(t *testing.T) {
	r := Reserve(1<<20, 1<<26)
	if r == nil {
		t.Skip("the system reserves no memory")
	}
	const from, middle, to = 12345, 300_000, 900_001
	for round := range byte(3) {
		if !r.Commit(from, middle) || !r.Commit(middle, to) {
			t.Fatal("no memory")
		}
		if r.Bytes[from] != round || r.Bytes[middle] != round {
			t.Errorf("round %d: bytes that were not discarded have changed", round)
		}
		r.Bytes[from], r.Bytes[middle], r.Bytes[to-1] = round+1, round+1, round+1
		r.Discard(middle+1, len(r.Bytes))
	}
}

func newCode(t *testing.T, size int) *Code {
	c := NewCode(size)
	if c == nil {
		t.Skip("the system gives no executable memory")
	}
	return c
}

func add(c *Code, size int, fill byte) uintptr {
	return c.Add(func(uintptr) []byte { return bytes.Repeat([]byte{fill}, size) })
}

func TestSmallFunctionsShareAPage(t *testing.T) {
	const functions, size, aligned = 1000, 100, 128
	c := newCode(t, 1<<20)
	start := uintptr(unsafe.Pointer(&c.bytes[0]))
	for i := range functions {
		if got := add(c, size, byte(i)); got != start+uintptr(aligned*i) {
			t.Fatalf("function %d is at offset %d", i, got-start)
		}
	}
	for i := range functions {
		if bytes.Count(c.bytes[aligned*i:][:size], []byte{byte(i)}) != size {
			t.Fatalf("function %d has changed", i)
		}
	}
}

func TestHeldPagesAreLeftAlone(t *testing.T) {
	c, page := newCode(t, 1<<20), uintptr(os.Getpagesize())
	first := add(c, 10, 1)
	c.Hold()
	second := add(c, 10, 2)
	c.Release()
	if third := add(c, 10, 3); second != first+page || third/page != second/page {
		t.Errorf("the code is at %#x, %#x and %#x", first, second, third)
	}
}

func TestRefusalIsFinal(t *testing.T) {
	c := newCode(t, granule)
	if add(c, granule-100, 1) == 0 || add(c, 200, 2) != 0 {
		t.Fatal("the first must fit, and the second not")
	}
	if add(c, 1, 3) != 0 || c.Hold() {
		t.Error("the code is still in use")
	}
}
