//go:build amd64 || arm64

package hugepages

import (
	"syscall"
	"unsafe"
)

const (
	hugePage = 2 << 20
	stretch  = 64 << 20
)

// filler takes, untouched, what is left of the 2 MB in which the heap began with small pages.
var filler []byte

func init() {
	var limit syscall.Rlimit
	if syscall.Getrlimit(syscall.RLIMIT_AS, &limit) != nil || limit.Cur < 1<<31 { // the stretch could be what exceeds it
		return
	}
	tops := make(chan uintptr)
	filler = make([]byte, 40<<10)                                                   // too large for the allocator's caches, so it lies at the end of the heap
	end := uintptr(unsafe.Pointer(unsafe.SliceData(filler))) + uintptr(len(filler)) //nolint:gosec // an address, which is never followed
	low := (end + hugePage - 1) &^ (hugePage - 1)
	filler = make([]byte, low-end)
	go func() { tops <- growStack(false) }()
	high := <-tops &^ (hugePage - 1)
	if low < high && high-low <= 2*stretch {
		_, _, _ = syscall.Syscall(syscall.SYS_MADVISE, low, high-low, syscall.MADV_HUGEPAGE) // it is only advice
	}
}

// frame is an argument that needs a stack of the size stretch.
type frame [stretch * 3 / 4]byte

// growStack returns an address near the top of its stack. Its frame has room for a call that it never makes.
//
//go:noinline
func growStack(call bool) uintptr {
	if call {
		take(frame{})
	}
	return uintptr(unsafe.Pointer(&call)) //nolint:gosec // an address, which is never followed
}

//go:noinline
func take(frame) {}
