package compile

import (
	"github.com/gomaude/gomaude/core/engine/internal/layout"
	"github.com/gomaude/gomaude/core/term"
)

// A theory compiles the patterns whose top operator has one kind of axioms.
type theory interface {
	// match matches a pattern headed by f against the whole of a subject.
	match(c *compiler, f *symbol, g goal)
}

// An extensibleTheory is one in which a statement may also match a portion of a node.
type extensibleTheory interface {
	theory
	// matchPortion matches a pattern against a portion of a subject that is headed by f.
	matchPortion(c *compiler, f *symbol, g goal) *extension
	// testWhole tests that one part of an extension is empty.
	testWhole(c *compiler, part reg)
	// surround evaluates the term that has args in the place of the portion.
	surround(c *compiler, x *extension, args []reg, tail bool) reg
}

// theoryOf returns the theory of an operator that is not free.
func theoryOf(f *symbol) theory {
	switch f.Shape {
	case layout.ShapePair:
		return pairTheory{}
	case layout.ShapeTower:
		return towerTheory{}
	case layout.ShapeBag:
		return bagTheory{}
	}
	return listTheory{}
}

// extensibleTheoryOf is theoryOf for an operator that has extension.
func extensibleTheoryOf(f *symbol) extensibleTheory { return theoryOf(f).(extensibleTheory) }

// An extension is what a match at the top of an associative or iterated term leaves unmatched:
// an open bag, two open lists, or the count of the levels above.
type extension struct {
	symbol  *symbol
	parts   []reg
	pending func() []reg
	// remainder is what the pending part of a bag holds.
	remainder remainder
}

// materialize builds the parts, unless that has been done.
func (x *extension) materialize() []reg {
	if x.parts == nil {
		x.parts = x.pending()
	}
	return x.parts
}

// matchTop matches t against s or, if f is not nil, against a portion of s, which is headed by f.
func (c *compiler) matchTop(t *term.Term, s subject, f *symbol) *extension {
	if f == nil {
		c.match(t, s)
		return nil
	}
	return extensibleTheoryOf(f).matchPortion(c, f, goal{t, s})
}

// testWhole tests that a match has left nothing over.
func (c *compiler) testWhole(x *extension) {
	for _, part := range x.parts {
		extensibleTheoryOf(x.symbol).testWhole(c, part)
	}
}
