package rewrite

import (
	"context"

	"github.com/gomaude/gomaude/core/term"
)

// Reading and replacing single arguments of the term, for LOOP-MODE. A turn of a loop then costs
// its input and its output, however large the state between them.

// Top returns the operator of the current term, or nil if that is a variable or has been lost.
func (r *Rewriting) Top() *term.Symbol {
	if r.lost != nil {
		return nil
	}
	if r.term == none || len(r.visits) > 0 {
		t, _ := r.Term()
		return t.Symbol
	}
	if f := r.m.SymbolOf(r.term); f != nil {
		return f.Symbol
	}
	return nil
}

// Arg returns argument i, from 0, of the current term, whose operator must be free.
func (r *Rewriting) Arg(ctx context.Context, i int) (t *term.Term, err error) {
	err = r.run(ctx, func() {
		r.endPass()
		t = r.m.Export(r.m.Argument(r.term, i))
	})
	return t, err
}

// Amend gives the current term, whose operator must be free, these arguments, and reduces it.
// Where one is nil it keeps its own.
func (r *Rewriting) Amend(ctx context.Context, args ...*term.Term) error {
	r.earlier = none
	return r.run(ctx, func() {
		m := r.m
		r.endPass()
		r.earlier = r.term
		amended := make([]ref, len(args))
		for i, a := range args {
			if amended[i] = m.Argument(r.term, i); a != nil {
				amended[i] = m.Reduce(m.ImportSubject(a))
			}
		}
		r.term = m.rebuild(r.term, amended, !m.IsPlain())
		r.term = m.Reduce(r.term)
		r.tidy()
	})
}

// Revert goes back to the term before the last Amend, unless that has been lost.
func (r *Rewriting) Revert() {
	if r.lost == nil && r.earlier != none {
		r.term, r.visits = r.earlier, nil
	}
}
