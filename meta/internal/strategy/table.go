package strategy

// A table is a set with hashes of the caller's making, by open addressing. A search keeps millions
// of entries, and a map would hash each again at every growth. The zero table is empty.
type table[T any] struct {
	hashes []uint32 // 0 for a free slot; apart from the values, so that a probe reads one cache line
	values []T
	used   int
}

func shorten(hash uint64) uint32 { return max(uint32(hash>>32), 1) }

// find returns the value of that hash for which same holds, or the zero value.
func (t *table[T]) find(hash uint64, same func(T) bool) (value T) {
	short, mask := shorten(hash), uint32(len(t.hashes)-1)
	for i := short & mask; t.used > 0 && t.hashes[i] != 0; i = (i + 1) & mask {
		if t.hashes[i] == short && same(t.values[i]) {
			return t.values[i]
		}
	}
	return value
}

// add enters a value that find has not found, and returns it.
func (t *table[T]) add(hash uint64, value T) T {
	if t.used++; 3*t.used > 2*len(t.hashes) {
		hashes, values := t.hashes, t.values
		size := max(4, 2*len(hashes))
		t.hashes, t.values = make([]uint32, size), make([]T, size)
		for i, short := range hashes {
			if short != 0 {
				t.put(short, values[i])
			}
		}
	}
	t.put(shorten(hash), value)
	return value
}

func (t *table[T]) put(short uint32, value T) {
	mask := uint32(len(t.hashes) - 1)
	i := short & mask
	for t.hashes[i] != 0 {
		i = (i + 1) & mask
	}
	t.hashes[i], t.values[i] = short, value
}

// mix folds x into the hash h, whose upper half is the better one.
func mix(h, x uint64) uint64 { return (h<<23 | h>>41 + x + 1) * 0x9E3779B97F4A7C15 }
