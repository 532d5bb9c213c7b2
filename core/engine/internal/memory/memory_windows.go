package memory

import (
	"unsafe"

	"golang.org/x/sys/windows"
)

func extent(bytes []byte) (address, size uintptr) {
	return uintptr(unsafe.Pointer(unsafe.SliceData(bytes))), uintptr(len(bytes))
}

func reserve(size int) []byte {
	address, err := windows.VirtualAlloc(0, uintptr(size), windows.MEM_RESERVE, windows.PAGE_NOACCESS)
	if err != nil {
		return nil
	}
	return unsafe.Slice(*(**byte)(unsafe.Pointer(&address)), size)
}

func commit(bytes []byte) bool {
	address, size := extent(bytes)
	_, err := windows.VirtualAlloc(address, size, windows.MEM_COMMIT, windows.PAGE_READWRITE)
	return err == nil
}

// discard and release can fail only on a range that is not reserved.
func discard(bytes []byte) {
	address, size := extent(bytes)
	_ = windows.VirtualFree(address, size, windows.MEM_DECOMMIT)
}

func release(bytes []byte) {
	address, _ := extent(bytes)
	_ = windows.VirtualFree(address, 0, windows.MEM_RELEASE)
}

func reserveCode(size int) []byte { return reserve(size) }

func protect(pages []byte, protection uint32) bool {
	var previous uint32
	address, size := extent(pages)
	return windows.VirtualProtect(address, size, protection, &previous) == nil
}

func makeWritable(pages []byte) bool { return commit(pages) && protect(pages, windows.PAGE_READWRITE) }

func makeExecutable(pages []byte) bool { return protect(pages, windows.PAGE_EXECUTE_READ) }

var flushInstructionCache = windows.NewLazySystemDLL("kernel32.dll").NewProc("FlushInstructionCache")

func flushInstructions(code []byte) {
	address, size := extent(code)
	_, _, _ = flushInstructionCache.Call(uintptr(windows.CurrentProcess()), address, size) // fails only on a bad handle
}
