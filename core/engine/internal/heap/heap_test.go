package heap_test

import (
	"math/big"
	"strings"
	"testing"

	"github.com/gomaude/gomaude/core/engine/internal/enginetest"
	"github.com/gomaude/gomaude/core/engine/internal/heap"
	"github.com/gomaude/gomaude/core/engine/internal/layout"
	"github.com/gomaude/gomaude/core/engine/internal/rewrite"
	"github.com/gomaude/gomaude/core/engine/internal/vm"
	"github.com/gomaude/gomaude/core/module"
	"github.com/gomaude/gomaude/core/source"
	"github.com/gomaude/gomaude/core/term"
)

// inHeap runs test on a machine of w's signature.
func inHeap(t *testing.T, w *enginetest.World, test func(*rewrite.Machine)) {
	m := rewrite.NewMachine(vm.NewProgram(&module.Flat{Signature: w.Signature}, func(*term.Symbol) vm.Special { return nil }), vm.Options{})
	if err := m.Guard(t.Context(), func() { test(m) }); err != nil {
		t.Fatal(err)
	}
}

// Random steps take a bag and a list through all their representations, beside a plain model.
func TestCollectionsAgainstPlainTerms(t *testing.T) {
	for _, name := range []string{"ACU", "AU"} {
		w := enginetest.NewWorld(3)
		inHeap(t, w, func(m *rewrite.Machine) {
			f, s := m.Symbol(w.Op(name)), m.NewScope()
			model, roots := w.Apply("e"), []layout.Ref{f.IdentityNode}
			for step := range 4000 {
				growing := step/500%2 == 0
				if n := len(model.Args); n < 3 || w.IntN(10) < map[bool]int{true: 8, false: 3}[growing] {
					x := w.Nat(w.Int64N(400))
					plain, args := []*term.Term{x, model}, []layout.Ref{m.Import(x), roots[0]}
					if w.IntN(2) == 0 {
						plain[0], plain[1], args[0], args[1] = plain[1], plain[0], args[1], args[0]
					}
					model = term.Apply(f.Symbol, plain...)
					roots[0], _ = m.Make(f, args, 0)
				} else if f.Comm {
					i := w.IntN(n)
					rank, _ := m.BagFind(roots[0], m.Import(model.Args[i]))
					model = term.Apply(f.Symbol, append(model.Args[:i:i], model.Args[i+1:]...)...)
					roots[0] = m.Close(f, m.BagWithout(f, roots[0], []heap.Take{{Rank: rank, Count: 1}}, 0))
				} else {
					lo := w.IntN(2)
					model = term.Apply(f.Symbol, model.Args[lo:n-1+lo]...)
					roots[0] = m.Close(f, m.Sublist(f, roots[0], lo, n-1+lo, 0))
				}
				if step%7 == 0 {
					m.Tidy(&s, roots)
				}
				flat := m.Import(model)
				if got := m.Export(roots[0]); !term.Equal(got, model) || got.Sort != model.Sort ||
					!m.Equal(roots[0], flat) || m.Hash(roots[0]) != m.Hash(flat) {
					t.Fatalf("%s, step %d: got %v, want %v", name, step, got, model)
				}
			}
		})
	}
}

// The words allocated stand in for time here, since they do not depend on the machine.
func TestStepsOnLargeCollectionsAreCheap(t *testing.T) {
	const size, steps = 50_000, 1000
	for name, limit := range map[string]int{"ACU": 2 * 6 * 25, "AU": 32} {
		w := enginetest.NewWorld(4)
		inHeap(t, w, func(m *rewrite.Machine) {
			f := m.Symbol(w.Op(name))
			args := make([]layout.Ref, size)
			for i := range args {
				args[i] = layout.Small(i)
			}
			whole, _ := m.Make(f, args, 0)
			before := m.Used()
			for i := range steps {
				if f.Comm {
					whole = m.BagWithout(f, whole, []heap.Take{{Rank: w.IntN(size), Count: 1}}, 0)
				} else {
					whole = m.Sublist(f, whole, 1, size, 0)
				}
				whole, _ = m.Make(f, []layout.Ref{whole, layout.Small(size + i)}, 0)
			}
			if each := (m.Used() - before) / steps; each > limit {
				t.Errorf("%s: a step allocates %d words", name, each)
			}
		})
	}
}

func TestOrderIsThatOfPlainTerms(t *testing.T) {
	w := enginetest.NewWorld(5)
	inHeap(t, w, func(m *rewrite.Machine) {
		vars := w.Variables(3)
		huge := term.NewNat(w.Op("s"), new(big.Int).Lsh(big.NewInt(1), 70))
		leaves := append(vars, huge, w.Nat(1<<40), w.Nat(3))
		for range 5000 {
			ops := w.SomeOps()
			a, b := w.Term(2, ops, leaves), w.Term(2, ops, leaves)
			got, want := m.Compare(m.Import(a), m.Import(b)), term.Compare(a, b)
			if (got < 0) != (want < 0) || (got == 0) != (want == 0) {
				t.Fatalf("compare(%v, %v) = %d, want %d", a, b, got, want)
			}
		}
	})
}

func TestLongStringsShareWithoutChanging(t *testing.T) {
	b := term.NewBuilder(nil)
	sort := b.Sort("String", source.Pos{})
	if err := b.CloseSorts(); err != nil {
		t.Fatal(err)
	}
	literal := b.Op("<Strings>", term.Declaration{Range: sort}, term.Attributes{IDHooks: []term.IDHook{{Name: "StringSymbol"}}})
	w := enginetest.NewWorld(6)
	w.Signature = b.Close()
	inHeap(t, w, func(m *rewrite.Machine) {
		f, s := m.Symbol(literal), m.NewScope()
		models, texts := []string{""}, []layout.Ref{m.NewText(f, "")}
		for step := range 3000 {
			i := max(0, len(texts)-1-w.IntN(3))
			piece := strings.Repeat(string(rune('a'+step%26)), w.IntN(40))
			switch w.IntN(5) {
			case 0:
				holder, from, n := m.Stretch(texts[i])
				skip := w.IntN(1 + n/20)
				models, texts = append(models, models[i][skip:]), append(texts, m.NewStretch(f, holder, from+skip, n-skip))
			case 1, 2:
				models, texts = append(models, models[i]+piece), append(texts, m.Concatenate(f, texts[i], m.NewText(f, piece)))
			default:
				models, texts = append(models, piece+models[i]), append(texts, m.Concatenate(f, m.NewText(f, piece), texts[i]))
			}
			if step%500 == 0 {
				m.Tidy(&s, texts)
			}
		}
		for i, want := range models {
			if flat := m.NewText(f, want); m.BorrowText(texts[i]) != want || m.Hash(texts[i]) != m.Hash(flat) {
				t.Fatalf("string %d has changed", i)
			}
		}
	})
}

// Without digests, hashing or comparing these terms of 2^60 leaves would never end.
func TestSharedSubtermsAreHashedOnce(t *testing.T) {
	w := enginetest.NewWorld(7)
	inHeap(t, w, func(m *rewrite.Machine) {
		f, s := m.Symbol(w.Op("h")), m.NewScope()
		roots := []layout.Ref{layout.Small(1), layout.Small(1), layout.Small(2)}
		for level := range 60 {
			for i, below := range roots {
				m.Hash(m.Build(f, []layout.Ref{below, layout.Zero}, 0)) // garbage, whose digest must go
				roots[i] = m.Build(f, []layout.Ref{below, below}, 0)
			}
			if m.Hash(roots[0]) != m.Hash(roots[1]) || !m.Same(roots[0], roots[1]) ||
				m.Hash(roots[0]) == m.Hash(roots[2]) || m.Same(roots[1], roots[2]) {
				t.Fatalf("level %d", level)
			}
			if level%7 == 0 {
				m.Tidy(&s, roots)
			}
		}
	})
}

// Two bags go through the same random changes in different orders, so their trees differ in shape.
func TestTreesAreComparedByTheirElements(t *testing.T) {
	w := enginetest.NewWorld(8)
	inHeap(t, w, func(m *rewrite.Machine) {
		f := m.Symbol(w.Op("AC"))
		with := func(bag layout.Ref, elements ...int) layout.Ref {
			for _, n := range elements {
				bag, _ = m.Make(f, []layout.Ref{bag, layout.Small(n)}, 0)
			}
			return bag
		}
		base := with(layout.Zero, w.Perm(2*layout.MaxVector)...)
		for range 500 {
			x, y, z := w.IntN(600), w.IntN(600), w.IntN(600)
			a, same, other := with(base, x, y), with(base, y, x), with(base, x, z)
			got, want := m.Compare(a, other), term.Compare(m.Export(a), m.Export(other))
			if m.Hash(a) != m.Hash(same) || !m.Same(a, same) || (got < 0) != (want < 0) || (got == 0) != (want == 0) {
				t.Fatalf("adding %d, and %d or %d: compared as %d, want %d", x, y, z, got, want)
			}
			base = a
		}
	})
}

// A bag and a list wander among few values, so they come back to each by many ways.
func TestLongCollectionsAreStoredOnceAndShared(t *testing.T) {
	const size, steps = 300, 3000
	for _, name := range []string{"ACU", "AU"} {
		w := enginetest.NewWorld(6)
		inHeap(t, w, func(m *rewrite.Machine) {
			f, item := m.Symbol(w.Op(name)), func(i int) layout.Ref { return m.NewInt(1<<40 + int64(i)) }
			span := func(lo, hi int) layout.Ref {
				var args []layout.Ref
				for i := lo; i < hi; i++ {
					args = append(args, item(i))
				}
				whole, _ := m.Make(f, args, 0)
				return whole
			}
			var store heap.Store
			lo, hi := 0, size
			whole, known := store.Intern(&m.Heap, span(lo, hi)), map[[2]int]layout.Ref{}
			for step := range steps {
				// It drifts down through the lengths at which the representation changes.
				atFront, n := w.IntN(2) == 0, hi-lo
				switch grows := n < 20 || w.IntN(100) < 45; {
				case grows && atFront:
					lo--
					whole, _ = m.Make(f, []layout.Ref{item(lo), whole}, 0)
				case grows:
					whole, _ = m.Make(f, []layout.Ref{whole, item(hi)}, 0)
					hi++
				case f.Comm && atFront:
					whole, lo = m.BagWithout(f, whole, []heap.Take{{Rank: 0, Count: 1}}, 0), lo+1
				case f.Comm:
					whole, hi = m.BagWithout(f, whole, []heap.Take{{Rank: n - 1, Count: 1}}, 0), hi-1
				case atFront:
					whole, lo = m.Sublist(f, whole, 1, n, 0), lo+1
				default:
					whole, hi = m.Sublist(f, whole, 0, n-1, 0), hi-1
				}
				if step%3 == 0 {
					continue
				}
				before := store.Bytes()
				whole = store.Intern(&m.Heap, whole)
				if grown := store.Bytes() - before; step < 10 && grown > 4*size {
					t.Errorf("%s, step %d: the store grows by %d bytes", name, step, grown)
				}
				flat := span(lo, hi)
				if old, ok := known[[2]int{lo, hi}]; ok && old != whole || !m.Equal(whole, flat) || store.Intern(&m.Heap, flat) != whole {
					t.Fatalf("%s, step %d: the items from %d to %d are not stored once", name, step, lo, hi)
				}
				known[[2]int{lo, hi}] = whole
			}
		})
	}
}
