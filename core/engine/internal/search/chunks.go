package search

import "unsafe"

// chunks is a list that grows without being copied.
type chunks[T any] struct {
	pages [][]T
	n     int
}

const chunkShift = 13

func (c *chunks[T]) at(i int) *T { return &c.pages[i>>chunkShift][i&(1<<chunkShift-1)] }

func (c *chunks[T]) add(x T) {
	if page := c.n >> chunkShift; page == len(c.pages) {
		c.pages = append(c.pages, make([]T, 0, min(c.n, 1<<chunkShift)))
	}
	last := &c.pages[len(c.pages)-1]
	*last = append(*last, x)
	c.n++
}

// reach is at for an item that may be beyond the end. Those up to it are then filler.
func (c *chunks[T]) reach(i int, filler T) *T {
	for c.n <= i {
		c.add(filler)
	}
	return c.at(i)
}

// get returns an item, or filler beyond the end.
func (c *chunks[T]) get(i int, filler T) T {
	if i >= c.n {
		return filler
	}
	return *c.at(i)
}

func (c *chunks[T]) bytes() int64 { return int64(c.n) * int64(unsafe.Sizeof(*new(T))) }
