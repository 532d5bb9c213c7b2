package heap

// A depot: hash-consed terms outside every arena, so that they may fill the machine's memory, and
// several heaps may add to them at once. A heap uses it through a Cache.
//
// Each node is one record, whose note is the node's header. Its text is the head and then:
//
//	free, pair, tower   the keys of its words
//	bag                 the keys of its elements, and after one that is repeated 0 and the count
//	large bag           0, its length, the key of a treap (packbag.go)
//	list                the keys of its elements
//	long list           0, its length, the levels of pieces, the keys of the topmost (packlist.go)
//	atom                its number in the depot
//	others              the raw words
//
// Those are packed numbers, as AppendPacked writes them. Equal terms have one key, so a node is hashed
// and compared by its own text alone.

import (
	"encoding/binary"
	"errors"
	"math/bits"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/gomaude/gomaude/core/engine/internal/records"
	"github.com/gomaude/gomaude/core/term"
)

// A Key names a term in a depot. That of a small integer or a static constant is its ref. Those of
// records depend on the order in which they were added, so nothing that shows may depend on them.
type Key uint64

// ErrDepotFull aborts a heap that has no room for a term in its depot.
var ErrDepotFull = errors.New("out of memory: there is no room for more states (see --max-memory)")

// A Depot holds terms of one image, each once.
type Depot struct {
	*records.Set
	statics Key // the keys of records come after those of the image
	// HasThunks says that some term is not reduced. Only a heap that does not speculate adds those.
	HasThunks bool

	atomsLock sync.Mutex
	atoms     []*term.Term
	atomIndex map[term.VarKey]int
}

// NewDepot returns an empty depot for h, and the other heaps of its image.
func (h *Heap) NewDepot() *Depot {
	return &Depot{Set: records.NewSet(), statics: Key(2 * len(h.image.words))}
}

func (d *Depot) isRecord(k Key) bool     { return k&1 == 0 && k >= d.statics }
func (d *Depot) id(k Key) records.ID     { return records.ID((k - d.statics) >> 1) }
func (d *Depot) keyOf(id records.ID) Key { return d.statics + Key(id)<<1 }

// MarkOf returns a word of a term that is the caller's to use, or nil if the term is no record.
func (d *Depot) MarkOf(k Key) *atomic.Int32 {
	if !d.isRecord(k) {
		return nil
	}
	return d.Mark(d.id(k))
}

func (d *Depot) atomNumber(t *term.Term) int {
	d.atomsLock.Lock()
	defer d.atomsLock.Unlock()
	key := atomKey(t)
	n, ok := d.atomIndex[key]
	if !ok {
		if d.atomIndex == nil {
			d.atomIndex = map[term.VarKey]int{}
		}
		n = len(d.atoms)
		d.atoms, d.atomIndex[key] = append(d.atoms, t), n
	}
	return n
}

func (d *Depot) atom(n int) *term.Term {
	d.atomsLock.Lock()
	defer d.atomsLock.Unlock()
	return d.atoms[n]
}

// lengthBits is the width of the first field of a packed number: how many more bytes it has.
const lengthBits = 3

// AppendPacked appends a number below 2^61 in as few bytes as it needs. Unlike a varint, it is
// written and read with no loop.
func AppendPacked(b []byte, n uint64) []byte {
	if cap(b)-len(b) < 8 {
		b = slices.Grow(b, 8)
	}
	return packed(n).appendTo(b)
}

// A packedNumber has the bytes of one, from the lowest.
type packedNumber uint64

func packed(n uint64) packedNumber {
	if n < 1<<(8-lengthBits) {
		return packedNumber(n << lengthBits)
	}
	return packedNumber(n<<lengthBits | uint64(bits.Len64(n)+lengthBits-1)>>3)
}

func (p packedNumber) key() Key { return Key(p >> lengthBits) }

// appendTo needs room for 8 bytes in b.
func (p packedNumber) appendTo(b []byte) []byte {
	binary.LittleEndian.PutUint64(b[len(b):len(b)+8], uint64(p))
	return b[:len(b)+1+int(p&(1<<lengthBits-1))]
}

// Unpack returns the packed number at the start of b, and the rest of b.
func Unpack(b []byte) (uint64, []byte) {
	size := int(b[0]&(1<<lengthBits-1)) + 1
	if len(b) >= 8 {
		return binary.LittleEndian.Uint64(b) & (^uint64(0) >> (64 - 8*size)) >> lengthBits, b[size:]
	}
	var n uint64
	for i, digit := range b[:size] {
		n |= uint64(digit) << (8 * i)
	}
	return n >> lengthBits, b[size:]
}
