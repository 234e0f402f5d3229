// Package cache tells the processor what memory will be needed. A loop that asks for
// all its far-flung items first waits for them side by side, and not one after another.
package cache

import "unsafe"

// Prefetch starts to load the first bytes of an item.
func Prefetch[T any](item *T) { prefetch(unsafe.Pointer(item)) }

// PrefetchEach does so, in one call, for what each of some items points to by its first word.
func PrefetchEach[T any](items []T) {
	if len(items) > 0 {
		prefetchEach(unsafe.Pointer(&items[0]), len(items), unsafe.Sizeof(items[0]))
	}
}
