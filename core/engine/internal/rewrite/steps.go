package rewrite

// Successors, one at a time.

import "github.com/gomaude/gomaude/core/engine/internal/plan"

// Steps returns a cursor that finds what Successors visits. The caller holds it in collections.
func (m *Machine) Steps(t ref) *Cursor {
	if m.everyRule == nil {
		m.everyRule = &plan.Query{Extension: true}
	}
	return m.newCursor(m.everyRule, t, nil, 0, -1)
}

// nextRedex is nextSite for a cursor of every rule. Like redexes, it skips what is known to be final,
// and marks what turns out to be.
func (c *Cursor) nextRedex() *plan.Site {
	m := c.m
	if c.started {
		c.leavePosition()
	}
	for ; c.nextCandidate(); c.leavePosition() {
		m.Tick()
		c.work = m.Work()
		if f := m.SymbolOf(c.at.term); f.HasRules {
			return c.query.Site(m.Program.Module, f)
		}
	}
	return nil
}

// leavePosition queues the current position if there may be a redex below it.
func (c *Cursor) leavePosition() {
	m, t := c.m, c.at.term
	f := m.SymbolOf(t)
	if flat, arg, _ := m.FirstCandidate(f, t, int(c.at.depth)); arg >= 0 {
		c.at.term = flat
		c.queue = append(c.queue, opened{position: c.at})
	} else if !c.at.active && !f.IsCounter && !(f.Config && m.hasOutside) && !(m.ExactCounts && m.Work() != c.work) {
		m.SetFinal(t)
	}
}

// nextCandidate goes to the next position that may have a redex, and reports whether there is one.
func (c *Cursor) nextCandidate() bool {
	m := c.m
	if !c.started {
		c.started = true
		return m.MayHaveRedex(c.at.term)
	}
	for c.parent = max(c.parent, 0); c.parent < len(c.queue); c.parent, c.arg = c.parent+1, 0 {
		p := &c.queue[c.parent]
		f := m.SymbolOf(p.term)
		if i, t := m.NextCandidate(f, p.term, c.arg, int(p.depth)); i >= 0 {
			c.arg, c.at = i+1, position{term: t, parent: int32(c.parent), arg: int32(i), depth: p.depth + 1, eager: p.eager && f.IsEager(i)}
			return true
		}
	}
	return false
}

// Rule returns the index in the module of the rule that has been solved.
func (c *Cursor) Rule() int32 {
	if c.alternative != nil {
		return c.alternative.Index
	}
	return int32(c.yielded.K)
}

// Recycle ends a cursor that Steps has returned.
func (c *Cursor) Recycle() { c.recycle() }
