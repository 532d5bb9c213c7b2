package heap_test

import (
	"fmt"
	"math"
	"testing"

	"github.com/gomaude/gomaude/core/engine/internal/enginetest"
	"github.com/gomaude/gomaude/core/engine/internal/heap"
	"github.com/gomaude/gomaude/core/engine/internal/layout"
	"github.com/gomaude/gomaude/core/engine/internal/rewrite"
	"github.com/gomaude/gomaude/core/term"
)

func TestPackedNumbers(t *testing.T) {
	var numbers []uint64
	var packed []byte
	for bit := range 61 {
		for _, n := range []uint64{1<<bit - 1, 1 << bit, math.MaxUint64 >> (63 - bit)} {
			numbers, packed = append(numbers, n), heap.AppendPacked(packed, n)
			if alone, rest := heap.Unpack(heap.AppendPacked(nil, n)); alone != n || len(rest) != 0 {
				t.Fatalf("%d comes back as %d", n, alone)
			}
		}
	}
	for _, want := range numbers {
		var got uint64
		if got, packed = heap.Unpack(packed); got != want {
			t.Fatalf("%d comes back as %d", want, got)
		}
	}
}

func TestTermsHaveOneKeyEach(t *testing.T) {
	w := enginetest.NewWorld(1)
	inHeap(t, w, func(m *rewrite.Machine) {
		depot, s, vars := m.NewDepot(), m.NewScope(), w.Variables(2)
		cache, keys := m.NewCache(depot), map[string]heap.Key{}
		for step := range 1500 {
			want := w.Expression(w.IntN(4), w.SomeOps(), vars)
			key, text := cache.Key(m.Import(want)), fmt.Sprint(want)
			if known, ok := keys[text]; ok && known != key {
				t.Fatalf("%v has two keys", want)
			}
			keys[text] = key
			if step%100 == 0 {
				cache.Flush(func() { m.Tidy(&s) })
			}
			for _, node := range []layout.Ref{cache.LoadBelow(key), cache.Load(key), m.Copy(depot, []heap.Key{key})[0]} {
				if got := m.Export(node); !term.Equal(got, want) || cache.Key(node) != key {
					t.Fatalf("%v comes back as %v", want, got)
				}
			}
		}
	})
}

// edit returns a bag or a list with one element more or less, at any place.
func edit(w *enginetest.World, m *rewrite.Machine, f *layout.Symbol, whole layout.Ref, grow bool, values int64) layout.Ref {
	n := m.Length(whole)
	i := enginetest.PickOne(w, []int{0, n - 1, w.IntN(n)})
	var parts []layout.Ref
	switch x := m.Import(w.Apply("g", w.Nat(w.Int64N(values)))); {
	case f.Comm && grow:
		parts = append(parts, whole, x)
	case f.Comm:
		return m.BagWithout(f, whole, []heap.Take{{Rank: i, Count: 1}}, 0)
	case grow:
		parts = append(parts, m.Sublist(f, whole, 0, i, 0), x, m.Sublist(f, whole, i, n, 0))
	default:
		parts = append(parts, m.Sublist(f, whole, 0, i, 0), m.Sublist(f, whole, i+1, n, 0))
	}
	whole, _ = m.Make(f, parts, 0)
	return whole
}

func collection(w *enginetest.World, name string, n int, values int64) *term.Term {
	elements := make([]*term.Term, n)
	for i := range elements {
		elements[i] = w.Apply("g", w.Nat(w.Int64N(values)))
	}
	return w.Apply(name, elements...)
}

// A collection that has been edited has the key of one that is built at once, on both sides of the
// length at which it is split into records.
func TestKeysDoNotDependOnHistory(t *testing.T) {
	for _, c := range []struct {
		op     string
		length int
		values int64
	}{{"ACU", 260, 1000}, {"AU", 60, 1000}, {"AU", 900, 2}, {"AU", 300, 1}} {
		w := enginetest.NewWorld(2)
		inHeap(t, w, func(m *rewrite.Machine) {
			f, s, cache := m.Symbol(w.Op(c.op)), m.NewScope(), m.NewCache(m.NewDepot())
			roots := []layout.Ref{m.Import(collection(w, c.op, c.length, c.values))}
			for step := range 300 {
				roots[0] = edit(w, m, f, roots[0], step/100%2 == 0 || w.IntN(10) == 0, c.values)
				want, key := m.Export(roots[0]), cache.Key(roots[0])
				if step%50 == 0 {
					cache.Flush(func() { m.Tidy(&s, roots) })
				}
				loaded := cache.Load(key)
				if cache.Key(m.Import(want)) != key || !term.Equal(m.Export(loaded), want) || f.Comm && m.BagTotal(loaded) != len(want.Args) {
					t.Fatalf("%v, step %d: %v comes back as %v", c, step, want, m.Export(loaded))
				}
				if w.IntN(3) > 0 {
					roots[0] = loaded
				}
			}
		})
	}
}

func TestLargeCollectionsShareWhatIsUnchanged(t *testing.T) {
	const length, steps, bytesPerStep = 20_000, 500, 2000
	for _, op := range []string{"ACU", "AU"} {
		w := enginetest.NewWorld(3)
		inHeap(t, w, func(m *rewrite.Machine) {
			f, depot := m.Symbol(w.Op(op)), m.NewDepot()
			cache := m.NewCache(depot)
			key := cache.Key(m.Import(collection(w, op, length, 1<<20)))
			before := depot.Bytes()
			for step := range steps {
				key = cache.Key(edit(w, m, f, cache.Load(key), step%2 == 0, 1<<20))
			}
			if each := (depot.Bytes() - before) / steps; each > bytesPerStep {
				t.Errorf("%s: a step takes %d bytes", op, each)
			}
		})
	}
}
