package heap

// Building canonical nodes, and taking them apart, for any operator.

import (
	"slices"

	"github.com/gomaude/gomaude/core/engine/internal/layout"
	"github.com/gomaude/gomaude/core/term"
)

// Build returns a node of a free operator, or a pair that is already canonical.
func (h *Heap) Build(f *symbol, args []ref, flags ref) ref {
	sort := int32(f.ConstantSort)
	if len(args) > 0 {
		next := f.SortTable().Next
		for _, a := range args {
			sort = next[int(sort)+h.SortOf(a)]
		}
	}
	return h.node(layout.Header(f.Head, int(sort), flags), args...)
}

// BuildReplacing is Build for the arguments of t, a node of f, with x for argument i.
func (h *Heap) BuildReplacing(f *symbol, t ref, i int, x ref) ref {
	node, args := h.alloc(layout.IsHeader, int(f.Words))
	sort, next := int32(f.ConstantSort), f.SortTable().Next
	for j, a := range h.words(t, 1, len(args)) {
		if j == i {
			a = x
		}
		args[j], sort = a, next[int(sort)+h.SortOf(a)]
	}
	h.arena[node>>1] = layout.Header(f.Head, int(sort), 0)
	return node
}

// Make returns the canonical form of f on args. If that is a new node headed by f, it has flags
// and isNew is set. Otherwise it is one of args, f's identity, or a number.
func (h *Heap) Make(f *symbol, args []ref, flags ref) (t ref, isNew bool) {
	switch f.Shape {
	case layout.ShapeBag:
		return h.makeBag(f, args, flags)
	case layout.ShapeList:
		return h.makeList(f, args, flags)
	case layout.ShapeTower:
		return h.MakeTower(f, layout.One, args[0], flags)
	case layout.ShapePair:
		switch a, b := args[0], args[1]; {
		case (f.LeftID || f.Comm) && h.IsIdentity(f, a):
			return b, false
		case (f.RightID || f.Comm) && h.IsIdentity(f, b), f.Idem && h.Equal(a, b):
			return a, false
		case f.Comm && h.Compare(a, b) > 0:
			return h.Build(f, []ref{b, a}, flags), true
		}
	default:
		if len(args) == 0 && f.Inert {
			return f.Constant, false
		}
		if f == h.Numbers.Minus && h.IsNumber(args[0]) && h.Sign(args[0]) > 0 {
			return h.AddNumbers(layout.Zero, args[0], -1), false
		}
	}
	return h.Build(f, args, flags), true
}

// DelayFlags returns the flags of f on args before any evaluation: none if there is nothing to do.
func (h *Heap) DelayFlags(f *symbol, args []ref) ref {
	if !f.Inert {
		return h.ThunkFlags
	}
	for i, a := range args {
		if h.IsThunk(a) && f.IsEager(i) {
			return h.ThunkFlags
		}
	}
	return 0
}

// Delay returns f on args, unevaluated. count is that of a tower.
func (h *Heap) Delay(f *symbol, count ref, args []ref) (t ref) {
	if f.Shape == layout.ShapeTower {
		t, _ = h.MakeTower(f, count, args[0], h.DelayFlags(f, args))
	} else {
		t, _ = h.Make(f, args, h.DelayFlags(f, args))
	}
	return t
}

// Arity returns the number of arguments of t, counting the equal ones of a bag once.
func (h *Heap) Arity(t ref) int {
	switch f := h.SymbolOf(t); {
	case f == nil:
		return 0
	case f.Assoc:
		return h.Length(t)
	default:
		return f.Arity()
	}
}

// Argument returns argument i of t, as Arity counts them. That of a tower is its base.
func (h *Heap) Argument(t ref, i int) ref {
	switch f := h.SymbolOf(t); f.Shape {
	case layout.ShapeBag:
		element, _ := h.BagAt(t, i)
		return element
	case layout.ShapeList:
		return h.ListAt(t, i)
	case layout.ShapeTower:
		_, base := h.Tower(f, t)
		return base
	}
	if h.IsNumber(t) {
		return h.AddNumbers(layout.Zero, t, -1)
	}
	return h.Word(t, 1+i)
}

// AppendArguments appends the arguments of t, with those of a bag repeated if repeat is set.
func (h *Heap) AppendArguments(out []ref, t ref, repeat bool) []ref {
	switch l := h.Layouts[h.Head(t)]; l.Shape {
	case layout.ShapeFree, layout.ShapePair:
		return append(out, h.words(t, 1, int(l.Words))...)
	case layout.ShapeList:
		return h.appendRange(out, t, 0, h.Length(t))
	case layout.ShapeBag:
		items := h.bagItems(t)
		for i := 0; i < len(items); i += 2 {
			out = append(out, items[i])
			for n := items[i+1].Int(); repeat && n > 1; n-- {
				out = append(out, items[i])
			}
		}
		return out
	}
	if h.Arity(t) == 1 {
		out = append(out, h.Argument(t, 0))
	}
	return out
}

// Remake is Make for the top of t, with its count if it is a tower, on other arguments.
func (h *Heap) Remake(t ref, args []ref, flags ref) (ref, bool) {
	switch f := h.SymbolOf(t); {
	case f.Shape == layout.ShapeTower:
		count, _ := h.Tower(f, t)
		return h.MakeTower(f, count, args[0], flags)
	case !f.Shape.HoldsRefs():
		return h.WithFlags(t, flags), true
	default:
		return h.Make(f, args, flags)
	}
}

// Replacing returns arguments that Make turns into t with x for one copy of argument i.
func (h *Heap) Replacing(buffer []ref, t ref, i int, x ref) []ref {
	switch f := h.SymbolOf(t); f.Shape {
	case layout.ShapeBag:
		return append(buffer, x, h.BagWithout(f, t, []Take{{i, 1}}, h.ThunkFlags))
	case layout.ShapeList:
		return append(buffer, h.Sublist(f, t, 0, i, h.ThunkFlags), x, h.Sublist(f, t, i+1, h.Length(t), h.ThunkFlags))
	}
	buffer = slices.Clip(h.AppendArguments(buffer, t, false))
	buffer[i] = x
	return buffer
}

// WithArguments is Remake for distinct arguments, or for the same ones if args is empty.
func (h *Heap) WithArguments(t ref, args []ref, flags ref) (ref, bool) {
	if len(args) == 0 {
		return h.WithFlags(t, flags), true
	}
	f := h.SymbolOf(t)
	if f.Shape != layout.ShapeBag || h.BagTotal(t) == len(args) {
		return h.Remake(t, args, flags)
	}
	items, parts := h.bagItems(t), slices.Clone(args)
	for i, a := range args {
		if n := items[2*i+1].Int(); n > 1 {
			parts[i] = h.bagTimes(f, a, n, flags)
		}
	}
	t, isNew := h.makeBag(f, parts, flags)
	return t, isNew || h.Head(t) == f.Head && !slices.Contains(args, t)
}

// PlainIndex returns where argument i of t stands when those of a bag are repeated.
func (h *Heap) PlainIndex(t ref, i int) int {
	if h.SymbolOf(t).Shape != layout.ShapeBag {
		return i
	}
	index, items := 0, h.bagItems(t)
	for j := range i {
		index += items[2*j+1].Int()
	}
	return index
}

// delayAs returns the top of the plain term t on other arguments, unevaluated.
func (h *Heap) delayAs(t *term.Term, args []ref) ref {
	count := layout.One
	if t.Symbol.Iter {
		count = h.NewBigInt(t.Count())
	}
	return h.Delay(h.Symbol(t.Symbol), count, args)
}
