package memory

// macOS goes on charging a process for pages that it does not need, unless they are marked as
// reusable. They must be marked again when they are used. Both are only advice.

import "golang.org/x/sys/unix"

func preferHugePages([]byte) {}

func commit(bytes []byte) bool {
	_ = unix.Madvise(bytes, unix.MADV_FREE_REUSE)
	return true
}

func discard(bytes []byte) { _ = unix.Madvise(bytes, unix.MADV_FREE_REUSABLE) }
