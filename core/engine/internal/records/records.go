// Package records is a set of byte strings that several goroutines may add to at once.
//
// Records lie end to end in pages that never move, and are named by where they lie. The index is
// in shards, each an open-addressing table. Looking a record up takes no lock. Adding one locks its
// shard, and writes to a page that belongs to the Writer.
package records

import (
	"bytes"
	"encoding/binary"
	"hash/maphash"
	"sync"
	"sync/atomic"
	"unsafe"
)

// An ID names a record: its page, and then its first word in that. It is never 0.
type ID uint64

const (
	// IDBits is the width of an ID. It allows for 256 GiB of records or more.
	IDBits    = 38
	pageShift = 16
	maxPages  = 1 << (IDBits - pageShift)
	// A Writer's pages double up to pageWords. A record over largeWords has a page of its own.
	firstPageWords, pageWords, largeWords = 1 << 7, 1 << pageShift, pageWords / 4

	shardBits = 8
	// A small set has one shard, which makes it cheap to start.
	maxSingleShard = 1 << 12
)

// A record is these words, the length of its text as a varint, and the text.
const (
	markWord = iota
	noteWord
	textWord
)

// A Set holds each of its texts once. It may be used by one goroutine until Share is called.
type Set struct {
	// Limit bounds Bytes, unless it is 0. It may be changed while no Writer is at work.
	Limit int64

	seed   maphash.Seed
	tables []atomic.Pointer[table] // by shard; apart from the locks, so that readers share the cache lines
	shards []shard
	pages  atomic.Pointer[[][]uint32]

	paging sync.Mutex // held while a page is added
	bytes  atomic.Int64
}

// A table has in each slot some bits of a hash and then an ID, or 0. Its length is a power of two.
type table []atomic.Uint64

type shard struct {
	sync.Mutex
	used int
	_    [48]byte // fills a cache line
}

// NewSet returns an empty set.
func NewSet() *Set {
	s := &Set{seed: maphash.MakeSeed()}
	s.pages.Store(&[][]uint32{nil}) // so that no ID is 0
	s.reshard(1)
	return s
}

// Share prepares s for several Writers at once.
func (s *Set) Share() {
	if len(s.shards) == 1 {
		s.reshard(1 << shardBits)
	}
}

func (s *Set) reshard(n int) {
	const firstSlots = 32
	old := s.tables
	s.tables, s.shards = make([]atomic.Pointer[table], n), make([]shard, n)
	for i := range s.tables {
		s.tables[i].Store(new(make(table, firstSlots)))
	}
	for i := range old {
		slots := *old[i].Load()
		for j := range slots {
			if id := idIn(slots[j].Load()); id != 0 {
				s.index(maphash.Bytes(s.seed, s.Text(id)), id)
			}
		}
	}
}

// Bytes returns the memory that the records and their index take.
func (s *Set) Bytes() int64 { return s.bytes.Load() }

// words returns a page from a record on.
func (s *Set) words(id ID) []uint32 { return (*s.pages.Load())[id>>pageShift][id&(pageWords-1):] }

func asBytes(words []uint32) []byte {
	return unsafe.Slice((*byte)(unsafe.Pointer(unsafe.SliceData(words))), 4*len(words))
}

// Text returns that of a record. Do not modify it.
func (s *Set) Text(id ID) []byte {
	b := asBytes(s.words(id)[textWord:])
	if b[0] < 0x80 {
		return b[1 : 1+b[0]]
	}
	n, start := binary.Uvarint(b)
	return b[start : start+int(n)]
}

// Note returns a word that Add has set, and that does not tell one record from another.
func (s *Set) Note(id ID) *uint32 { return &s.words(id)[noteWord] }

// Mark returns a word that is the caller's to use, and is 0 at first.
func (s *Set) Mark(id ID) *atomic.Int32 {
	return (*atomic.Int32)(unsafe.Pointer(&s.words(id)[markWord]))
}

func idIn(slot uint64) ID { return ID(slot & (1<<IDBits - 1)) }

func (s *Set) shardOf(hash uint64) int { return int(hash) & (len(s.shards) - 1) }

// find returns the record of a text, or 0.
func (s *Set) find(hash uint64, text []byte) ID {
	slots := *s.tables[s.shardOf(hash)].Load()
	for i := int(hash >> IDBits); ; i++ {
		slot := slots[i&(len(slots)-1)].Load()
		if slot == 0 || (slot^hash)>>IDBits == 0 && bytes.Equal(s.Text(idIn(slot)), text) {
			return idIn(slot)
		}
	}
}

// index adds a record to its shard. A reader that still has the old table misses it, and then
// looks again under the lock.
func (s *Set) index(hash uint64, id ID) {
	i := s.shardOf(hash)
	slots := *s.tables[i].Load()
	s.shards[i].used++
	if 4*s.shards[i].used > 3*len(slots) {
		slots = slots.doubled()
		s.bytes.Add(int64(len(slots) / 2 * 8))
		s.tables[i].Store(new(slots))
	}
	j := int(hash >> IDBits)
	for slots[j&(len(slots)-1)].Load() != 0 {
		j++
	}
	slots[j&(len(slots)-1)].Store(hash>>IDBits<<IDBits | uint64(id))
}

func (t table) doubled() table {
	slots := make([]uint64, 2*len(t)) // plain stores, which are much faster, do until it is shared
	for i := range t {
		if slot := t[i].Load(); slot != 0 {
			j := int(slot >> IDBits)
			for slots[j&(len(slots)-1)] != 0 {
				j++
			}
			slots[j&(len(slots)-1)] = slot
		}
	}
	return unsafe.Slice((*atomic.Uint64)(unsafe.Pointer(&slots[0])), len(slots))
}

// newPage returns a page of n words and the ID of the first, or nil if the set is full.
func (s *Set) newPage(n int) ([]uint32, ID) {
	s.paging.Lock()
	defer s.paging.Unlock()
	pages := *s.pages.Load()
	if len(pages) == maxPages || s.Limit > 0 && s.Bytes()+4*int64(n) > s.Limit {
		return nil, 0
	}
	page := make([]uint32, n)
	s.bytes.Add(4 * int64(n))
	s.pages.Store(new(append(pages, page)))
	return page, ID(len(pages)) << pageShift
}

// A Writer adds to a set, on one goroutine at a time.
type Writer struct {
	set      *Set
	free     []uint32 // the rest of its page
	next     ID       // of free
	lastPage int      // its words
}

// NewWriter returns a writer of s.
func (s *Set) NewWriter() Writer { return Writer{set: s} }

// Add returns the record of a text, or 0 if there is no room for it. A new one gets the note.
func (w *Writer) Add(text []byte, note uint32) ID {
	s := w.set
	hash := maphash.Bytes(s.seed, text)
	if id := s.find(hash, text); id != 0 {
		return id
	}
	if len(s.shards) == 1 && s.shards[0].used == maxSingleShard {
		s.Share()
	}
	shard := &s.shards[s.shardOf(hash)]
	shard.Lock()
	defer shard.Unlock()
	id := s.find(hash, text)
	if id == 0 {
		if id = w.write(text, note); id != 0 {
			s.index(hash, id)
		}
	}
	return id
}

func (w *Writer) write(text []byte, note uint32) ID {
	var buffer [binary.MaxVarintLen64]byte
	length := binary.AppendUvarint(buffer[:0], uint64(len(text)))
	words, id := w.take(textWord + (len(length)+len(text)+3)/4)
	if id != 0 {
		words[noteWord] = note
		b := asBytes(words[textWord:])
		copy(b[copy(b, length):], text)
	}
	return id
}

// take returns room for a record of n words.
func (w *Writer) take(n int) ([]uint32, ID) {
	if n > largeWords {
		return w.set.newPage(n)
	}
	if n > len(w.free) {
		w.lastPage = min(pageWords, max(firstPageWords, 2*w.lastPage, 2*n))
		if w.free, w.next = w.set.newPage(w.lastPage); w.free == nil {
			return nil, 0
		}
	}
	words, id := w.free, w.next
	w.free, w.next = w.free[n:], w.next+ID(n)
	return words, id
}
