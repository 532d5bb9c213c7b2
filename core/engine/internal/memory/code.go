package memory

// Executable memory. A page is written and then protected, and is never both writable and executable.
//
// Most functions are far smaller than a page, so the last page is made writable again to take
// another. No thread may run it meanwhile. Whoever runs code therefore holds it, and code that is
// added while it is held starts a new page. Nobody ever waits for a holder.

import (
	"os"
	"runtime"
	"sync"
	"sync/atomic"
	"unsafe"
)

// Code is memory that can be executed. It is safe for concurrent use, and is returned to the
// system once it is unreachable.
type Code struct {
	bytes   []byte
	running sync.RWMutex // shared by the holders; exclusive while the last page is writable
	refused atomic.Bool

	adding sync.Mutex // guards used
	used   int
}

// NewCode returns room for size bytes of code, or nil where the system refuses it.
func NewCode(size int) *Code {
	bytes := reserveCode(size)
	if bytes == nil {
		return nil
	}
	c := &Code{bytes: bytes}
	runtime.AddCleanup(c, release, bytes)
	return c
}

// Hold lets the caller run the code until Release. It fails once Add has failed, since a page
// may then have been left writable.
func (c *Code) Hold() bool {
	c.running.RLock()
	if c.refused.Load() {
		c.running.RUnlock()
		return false
	}
	return true
}

// Release undoes a Hold that has succeeded.
func (c *Code) Release() { c.running.RUnlock() }

// Add appends the code that generate returns for the address that it is given, and returns that
// address. It returns 0, from then on, if there is no room or the system refuses.
func (c *Code) Add(generate func(address uintptr) []byte) uintptr {
	const cacheLine = 64
	c.adding.Lock()
	defer c.adding.Unlock()
	if c.refused.Load() {
		return 0
	}
	page := os.Getpagesize()
	start := roundUp(c.used, page)
	if c.running.TryLock() {
		defer c.running.Unlock()
		start = roundUp(c.used, cacheLine)
	}
	address := uintptr(unsafe.Pointer(unsafe.SliceData(c.bytes))) + uintptr(start)
	code := generate(address)
	end := start + len(code)
	if end > len(c.bytes) || !write(c.bytes[start&^(page-1):min(roundUp(end, page), len(c.bytes))], start%page, code) {
		c.refused.Store(true)
		return 0
	}
	c.used = end
	return address
}

// write puts code at an offset in some whole pages.
func write(pages []byte, offset int, code []byte) bool {
	if !makeWritable(pages) {
		return false
	}
	copy(pages[offset:], code)
	if !makeExecutable(pages) {
		return false
	}
	flushInstructions(pages[offset:][:len(code)])
	return true
}

// Used returns the bytes that the code takes, with the gaps in it.
func (c *Code) Used() int {
	c.adding.Lock()
	defer c.adding.Unlock()
	return c.used
}
