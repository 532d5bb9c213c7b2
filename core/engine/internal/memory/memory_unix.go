//go:build linux || darwin

package memory

import "golang.org/x/sys/unix"

func mapPages(size, protection int) []byte {
	bytes, err := unix.Mmap(-1, 0, size, protection, unix.MAP_PRIVATE|unix.MAP_ANON|unix.MAP_NORESERVE)
	if err != nil {
		return nil
	}
	return bytes
}

func reserve(size int) []byte {
	bytes := mapPages(size, unix.PROT_READ|unix.PROT_WRITE)
	preferHugePages(bytes)
	return bytes
}

// release can fail only on a range that is not mapped.
func release(bytes []byte) { _ = unix.Munmap(bytes) }

func reserveCode(size int) []byte { return mapPages(size, unix.PROT_NONE) }

func makeWritable(pages []byte) bool {
	return unix.Mprotect(pages, unix.PROT_READ|unix.PROT_WRITE) == nil
}

func makeExecutable(pages []byte) bool {
	return unix.Mprotect(pages, unix.PROT_READ|unix.PROT_EXEC) == nil
}
