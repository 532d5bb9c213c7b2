package search

// Exploring one arc at a time, as a depth-first search does. Any number of states may be waiting for
// their next arc to be asked for, even states that have endless successors.
//
// Each has a cursor, or else prospects. Those take less time and memory, so they are tried first once
// the search has shown that it follows most of a state's arcs.

import (
	"context"
	"runtime"

	"github.com/gomaude/gomaude/core/engine/internal/heap"
	"github.com/gomaude/gomaude/core/engine/internal/rewrite"
)

// An outlet is a state of which some arcs have been asked for, but not the end of them.
type outlet struct {
	arcs   []arc
	ahead  prospects       // the rest, unless that is empty
	cursor *rewrite.Cursor // nil before the first arc, and after an error
}

// outlets is a pool of them. It is a heap.Holder, even if it is nil.
type outlets struct {
	all     chunks[outlet]
	free    []outletSlot
	cursors int
}

// An outletSlot is below notKept.
type outletSlot = int64

func (p *outlets) at(slot outletSlot) *outlet { return p.all.at(int(notKept - 1 - slot)) }

func (p *outlets) take() outletSlot {
	if last := len(p.free) - 1; last >= 0 {
		slot := p.free[last]
		p.free = p.free[:last]
		return slot
	}
	p.all.add(outlet{})
	return notKept - outletSlot(p.all.n)
}

func (p *outlets) Update(c *heap.Collection) (roots int) {
	if p == nil || p.cursors == 0 {
		return 0
	}
	for i := range p.all.n {
		if cursor := p.all.at(i).cursor; cursor != nil {
			roots += cursor.Update(c)
		}
	}
	return roots + p.all.n
}

func (p *outlets) dropCursors() {
	for i := 0; p != nil && p.cursors > 0; i++ {
		p.dropCursor(p.all.at(i))
	}
}

func (p *outlets) dropCursor(o *outlet) {
	if o.cursor != nil {
		o.cursor = nil
		p.cursors--
	}
}

// IsExpanded reports whether Arc has come to the end of the arcs from a state.
func (g *Graph) IsExpanded(state int) bool { return g.firsts.get(state, notKept) > notKept }

// Arc returns the ith arc from a state, and explores no further than that; ok is false past the last.
func (g *Graph) Arc(ctx context.Context, state, i int) (a Arc, ok bool, err error) {
	for i >= g.Degree(state) {
		if g.IsExpanded(state) {
			return Arc{}, false, nil
		}
		if err := g.advance(ctx, int32(state)); err != nil {
			return Arc{}, false, err
		}
	}
	runtime.KeepAlive(g)
	return g.arc(g.keptArc(state, i)), true, nil
}

// advance finds the next arc from a state, or that there is none.
func (g *graph) advance(ctx context.Context, state int32) error {
	m, first := g.main, g.firsts.reach(int(state), notKept)
	if *first == notKept {
		*first = g.outlets.take()
		o := g.outlets.at(*first)
		o.ahead = append(o.ahead[:0], g.foresee(ctx, g.key(state))...)
		g.team.expanded++
	}
	o, before := g.outlets.at(*first), m.Work()
	var p prospect
	if len(o.ahead) > 0 {
		o.ahead = o.ahead.next(&p, m.Stats)
	} else if err := m.run(ctx, func() { p = g.step(state, o) }); err != nil {
		g.outlets.dropCursor(o)
		return err
	}
	g.team.charge(m.Work()-before, 1)
	if p.isEnd() {
		g.outlets.free = append(g.outlets.free, *first)
		*first = int64(g.arcs.n)
		for _, a := range o.arcs {
			g.arcs.add(a)
		}
		o.arcs = o.arcs[:0]
		return nil
	}
	target, _ := g.reach(&p, state)
	o.arcs = append(o.arcs, arc{target, p.rule})
	return g.count(g.degrees.reach(int(state), 0))
}

// step returns what the cursor of a state finds next.
func (g *graph) step(state int32, o *outlet) prospect {
	m, known := g.main, 0
	m.tidy()
	if o.cursor == nil {
		o.cursor, known = m.Steps(m.load(g.key(state))), len(o.arcs)
		g.outlets.cursors++
	}
	for ; o.cursor.Next(); known-- {
		if known == 0 {
			next := o.cursor.Result()
			return prospect{key: m.cache.Key(next), rule: o.cursor.Rule()}
		}
	}
	o.cursor.Recycle()
	g.outlets.dropCursor(o)
	return prospect{}
}
