package memory

import "golang.org/x/sys/unix"

// preferHugePages spares a large array most of its page faults. Both ends keep small pages, so
// that a heap or a stack that stays small stays cheap.
func preferHugePages(bytes []byte) {
	const end = 4 << 20
	if len(bytes) > 4*end {
		_ = unix.Madvise(bytes[end:len(bytes)-end], unix.MADV_HUGEPAGE) // only advice
	}
}

func commit([]byte) bool { return true }

func discard(bytes []byte) { _ = unix.Madvise(bytes, unix.MADV_DONTNEED) } // only advice
