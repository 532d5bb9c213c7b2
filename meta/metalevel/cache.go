package metalevel

import (
	"slices"
	"sync"

	"github.com/gomaude/gomaude/core/module"
	"github.com/gomaude/gomaude/core/term"
)

// cacheSize bounds each cache of a Level. Programs work in a few metamodules and searches at a
// time, so a short list that is scanned from its most recent end beats a map.
const cacheSize = 16

// recent keeps the cacheSize most recently used values. The zero value is ready, and it is safe
// for concurrent use.
type recent[T any] struct {
	mu    sync.Mutex
	items []T // the most recent last
}

// find returns a value that matches, and makes it the most recent.
func (r *recent[T]) find(match func(T) bool) (T, bool) { return r.search(match, true) }

// take removes and returns a value that matches.
func (r *recent[T]) take(match func(T) bool) (T, bool) { return r.search(match, false) }

func (r *recent[T]) search(match func(T) bool, keep bool) (found T, ok bool) {
	r.mu.Lock()
	defer r.mu.Unlock()
	for i, item := range slices.Backward(r.items) {
		if match(item) {
			if keep && i == len(r.items)-1 {
				return item, true
			}
			r.items = slices.Delete(r.items, i, i+1)
			if keep {
				r.items = append(r.items, item)
			}
			return item, true
		}
	}
	return found, false
}

// add returns the value that it had to drop, if any.
func (r *recent[T]) add(item T) (dropped T, ok bool) {
	r.mu.Lock()
	defer r.mu.Unlock()
	if len(r.items) == cacheSize {
		dropped, ok = r.items[0], true
		r.items = slices.Delete(r.items, 0, 1)
	}
	r.items = append(r.items, item)
	return dropped, ok
}

// An ascentEntry is a result of upPart.
type ascentEntry struct {
	key        ascentKey
	metamodule *term.Term
}

type ascentKey struct {
	vocabulary *vocabulary
	module     *module.Module
	flat       bool
	part       int
}
