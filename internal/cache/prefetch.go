//go:build (amd64 || arm64) && !purego

package cache

import "unsafe"

//go:noescape
func prefetch(address unsafe.Pointer)

//go:noescape
func prefetchEach(items unsafe.Pointer, count int, size uintptr)
