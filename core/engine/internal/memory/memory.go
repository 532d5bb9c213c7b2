// Package memory gives the engine large arrays of words, and room for machine code, outside Go's heap.
//
// A Reservation is address space whose pages the system supplies when they are first touched,
// so an array in it grows without being copied, and does not distort the pacing of Go's collector.
package memory

import (
	"runtime"
	"unsafe"
)

// A Reservation is returned to the system once it is unreachable, so hold it while using Bytes.
// Only the bytes that have been committed may be touched. Windows alone enforces that.
type Reservation struct{ Bytes []byte }

// Reserve sets aside want bytes, or fewer where the system refuses, but at least need.
// It returns nil if it cannot.
func Reserve(need, want int) *Reservation {
	for size := max(need, want); size >= need && size > 0; size /= 2 {
		if bytes := reserve(size); bytes != nil {
			r := &Reservation{bytes}
			runtime.AddCleanup(r, release, bytes)
			return r
		}
	}
	return nil
}

// Words returns the reservation as an array of 32-bit words.
func Words[W ~uint32](r *Reservation) []W {
	return unsafe.Slice((*W)(unsafe.Pointer(unsafe.SliceData(r.Bytes))), len(r.Bytes)/4)
}

// granule is a multiple of every system's page size.
const granule = 1 << 16

// roundUp returns the least multiple of a power of two that is no less than n.
func roundUp(n, unit int) int { return (n + unit - 1) &^ (unit - 1) }

// Commit makes the bytes between two offsets usable, and reports whether the system has the memory.
// Those that already were keep their content.
func (r *Reservation) Commit(from, to int) bool {
	from, to = from&^(granule-1), min(roundUp(to, granule), len(r.Bytes))
	return from >= to || commit(r.Bytes[from:to])
}

// Discard gives back the whole pages between two byte offsets. They must be committed again
// before they are used, and their content is then undefined.
func (r *Reservation) Discard(from, to int) {
	from, to = roundUp(from, granule), min(to, len(r.Bytes))&^(granule-1)
	if from < to {
		discard(r.Bytes[from:to])
	}
}
