package rewrite

// frewrite and erewrite: passes over the whole term, arguments first, which are fair to positions.

import (
	"context"

	"github.com/gomaude/gomaude/core/engine/internal/heap"
	"github.com/gomaude/gomaude/core/engine/internal/layout"
	"github.com/gomaude/gomaude/core/term"
)

// A visit is a position on the path of a pass.
type visit struct {
	node  ref
	args  []ref // as they are now; those of a bag are repeated
	next  int   // the argument that is being visited
	gas   int64 // the rewrites made here
	eager bool
	stale bool // an argument has changed, and node does not show it yet
	dirty bool // node has changed
	open  bool // something at or below has not been shown to be final
}

// Frewrite is position-fair and object-message fair, with at most gas rewrites a position a pass.
func (r *Rewriting) Frewrite(ctx context.Context, limit, gas int64) error {
	return r.Erewrite(ctx, limit, gas, nil)
}

// Erewrite is Frewrite with external objects. outside may be nil. If it is not, Rewrite must not
// have been called before, since that takes a configuration with no redex to be final.
func (r *Rewriting) Erewrite(ctx context.Context, limit, gas int64, outside Outside) error {
	r.outside, r.m.hasOutside = outside, outside != nil
	return r.run(ctx, func() {
		for limit != 0 {
			if len(r.visits) == 0 {
				r.receive(false)
				r.progress = false
				r.sink()
				r.enter(r.term, true)
			}
			limit = r.pass(limit, max(gas, 1))
			if limit != 0 && !r.progress && !r.receive(true) {
				return
			}
		}
	})
}

func (r *Rewriting) enter(t ref, eager bool) {
	n := len(r.visits)
	var args []ref
	if n < cap(r.visits) {
		args = r.visits[:n+1][n].args[:0]
	}
	if f := r.m.SymbolOf(t); f != nil && r.m.MayHaveRedexBelow(f, t) {
		args = r.m.AppendArguments(args, t, true)
	}
	r.visits = append(r.visits, visit{node: t, args: args, eager: eager})
}

// pass goes on with a depth-first pass, arguments first, until it ends or the limit is used up.
func (r *Rewriting) pass(limit, gas int64) int64 {
	m := r.m
	for len(r.visits) > 0 && limit != 0 {
		v := &r.visits[len(r.visits)-1]
		if v.next < len(v.args) {
			f := m.SymbolOf(v.node)
			for v.next < len(v.args) && (!m.MayHaveRedexAt(v.args[v.next], len(r.visits)) || f.IsFrozen(v.next)) {
				v.next++
			}
			if v.next < len(v.args) {
				r.enter(v.args[v.next], v.eager && f.IsEager(v.next))
			}
			continue
		}
		r.rejoin()
		result := none
		if v.gas < gas {
			result = r.rewriteFairly(v.node, v.eager)
		}
		if result == none {
			r.leave()
			continue
		}
		if v.eager {
			result = m.Reduce(result)
		}
		v.node, v.args, v.dirty, v.open, r.progress = result, v.args[:0], true, true, true
		v.gas++
		limit--
		r.tidy()
	}
	return limit
}

// rejoin puts the arguments that have changed into the innermost visit's node.
func (r *Rewriting) rejoin() {
	m, v := r.m, &r.visits[len(r.visits)-1]
	if !v.stale {
		return
	}
	v.node = m.rebuild(v.node, v.args, false)
	if v.eager {
		v.node = m.Reduce(v.node)
	}
	v.args, v.stale, v.dirty = v.args[:0], false, true
}

func (r *Rewriting) leave() {
	n := len(r.visits) - 1
	v := r.visits[n]
	r.visits = r.visits[:n]
	if f := r.m.SymbolOf(v.node); f != nil && f.Config {
		v.open = true // its object-message rules have not been tried on everything
	} else if !v.open {
		r.m.SetFinal(v.node)
	}
	if n == 0 {
		r.term = v.node
		return
	}
	parent := &r.visits[n-1]
	parent.args[parent.next] = v.node
	parent.stale, parent.open = parent.stale || v.dirty, parent.open || v.open
	parent.next++
}

func (r *Rewriting) rewriteFairly(t ref, eager bool) ref {
	m := r.m
	f := m.SymbolOf(t)
	if f == nil || !f.HasRules && !f.IsCounter && !f.Config {
		return none
	}
	if m.Tracer != nil {
		around := heap.Zipper{Focus: t}
		for _, v := range r.visits[:len(r.visits)-1] {
			around.Levels = append(around.Levels, heap.Level{Node: v.node, Args: v.args, Index: v.next})
		}
		defer m.Focus(around)()
	}
	if f.Config && f.Shape == layout.ShapeBag && eager {
		return r.deliver(f, t)
	}
	return r.rewriteTop(f, t, eager)
}

// partial returns the term as a pass has left it.
func (r *Rewriting) partial() *term.Term {
	ex := r.m.NewExporter()
	if len(r.visits) == 0 {
		return ex.Term(r.term)
	}
	last := len(r.visits) - 1
	whole := heap.Zipper{Focus: r.visits[last].node}
	for _, v := range r.visits {
		if v.next < len(v.args) {
			whole.Levels, whole.Focus = append(whole.Levels, heap.Level{Node: v.node, Args: v.args, Index: v.next}), v.args[v.next]
		} else {
			whole.Focus = v.node
		}
	}
	return ex.Whole(&whole)
}
