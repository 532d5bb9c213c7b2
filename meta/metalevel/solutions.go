package metalevel

// Enumerations that wait between calls, so that asking for solution n+1 resumes from n.

import (
	"context"
	"iter"
	"slices"

	"github.com/gomaude/gomaude/core/coroutine"
	"github.com/gomaude/gomaude/core/engine"
	"github.com/gomaude/gomaude/core/term"
	"github.com/gomaude/gomaude/meta"
	"github.com/gomaude/gomaude/meta/hooks"
)

// A suspension is an enumeration that waits for the next call.
type suspension struct {
	// The problem: the descent function and all its arguments but the number of the solution.
	name   string
	module *reflected
	traced bool
	// The arguments are in one of two forms: small ones in a heap are not worth exporting.
	args        []*term.Term
	fingerprint []uint32

	found       int64 // the solutions so far
	enumeration interface{ close() }
}

// maxFingerprint is the length from which exporting pays, since a large argument that comes again is
// exported once.
const maxFingerprint = 256

// resume takes the suspension from which the solution of this number can be reached. It returns one
// with no enumeration if there is none. The caller ends with suspend.
func (c *call) resume(number int64) *suspension {
	m, traced := c.module(), c.options().Tracer != nil
	fits := func(s *suspension) bool {
		return s.module == m && s.found-1 <= number && s.name == c.name && s.traced == traced
	}
	if c.args != nil {
		return c.findSuspension(fits)
	}
	latest := c.latestProblem()
	if latest.isOf(c) {
		if s, ok := c.level.suspensions.take(func(s *suspension) bool { return s == latest.suspension && fits(s) }); ok {
			c.bridge.small = &latest.images
			return s
		}
	}
	s := c.findSuspension(fits)
	latest.set(c, s)
	c.bridge.small = &latest.images
	return s
}

// A latestProblem is what a caller has last asked to be enumerated. While no node has moved, the next
// solution needs no comparing of arguments, and shares the metaterms of the last.
type latestProblem struct {
	suspension *suspension
	epoch      uint64 // of the caller's heap
	args       []engine.Node
	images     nearNodes
}

func (c *call) latestProblem() *latestProblem {
	latest, ok := (*c.caller.Note()).(*latestProblem)
	if !ok {
		latest = new(latestProblem)
		*c.caller.Note() = latest
	}
	return latest
}

func (p *latestProblem) isOf(c *call) bool {
	same := p.epoch == c.caller.Epoch() && len(p.args) == c.arity()-1
	for i := 0; same && i < len(p.args); i++ {
		same = p.args[i] == c.caller.Node(i)
	}
	return same
}

func (p *latestProblem) set(c *call, s *suspension) {
	*p = latestProblem{suspension: s, epoch: c.caller.Epoch(), args: p.args[:0]}
	for i := range c.arity() - 1 {
		p.args = append(p.args, c.caller.Node(i))
	}
}

// findSuspension is resume by the values of the arguments.
func (c *call) findSuspension(fits func(*suspension) bool) *suspension {
	last := c.arity() - 1
	args, fingerprint, small := make([]*term.Term, 0, 8), make([]uint32, 0, maxFingerprint), c.args == nil
	for i := 1; i < last && small; i++ {
		fingerprint, small = c.caller.AppendFingerprint(fingerprint, c.caller.Node(i))
	}
	for i := 1; i < last && !small; i++ {
		args, fingerprint = append(args, c.arg(i)), fingerprint[:0]
	}
	s, ok := c.level.suspensions.take(func(s *suspension) bool {
		return slices.Equal(s.fingerprint, fingerprint) && fits(s) && slices.EqualFunc(s.args, args, term.Equal)
	})
	if !ok {
		s = &suspension{name: c.name, module: c.module(), traced: c.options().Tracer != nil}
		s.args, s.fingerprint = append(s.args, args...), append(s.fingerprint, fingerprint...)
	}
	return s
}

// suspend keeps s if it may have more solutions, and closes it otherwise.
func (l *Level) suspend(s *suspension, more bool) {
	if more {
		var full bool
		if s, full = l.suspensions.add(s); !full {
			return
		}
	}
	if s.enumeration != nil {
		s.enumeration.close()
		s.enumeration = nil // a caller may remember s
	}
}

// number returns the call's last argument, the number of a solution from 0.
func (c *call) number() int64 { return c.nat(c.arity() - 1) }

// A harvest is an enumeration in a workspace of the object module.
type harvest struct {
	module  *reflected
	machine *engine.Machine
	w       *engine.Workspace

	cursor *engine.Cursor     // of matches or of steps
	next   func() engine.Node // in place of that, for results alone
	result engine.Node        // of the solution last found, once it is known
}

func (h *harvest) advance() bool {
	if h.next != nil {
		h.result = h.next()
		return h.result != 0
	}
	h.result = 0
	h.w.Collect()
	return h.cursor != nil && h.cursor.Next()
}

func (h *harvest) close() {
	h.w.Close()
	h.module.Release(h.machine)
}

// nth returns what up makes of the solution that the call asks for, or else the constant
// failure. start converts the other arguments and sets the harvest going; it is called only if no earlier
// call with the same ones can be resumed.
func (c *call) nth(failure constructor, start func(*call, *harvest), up func(*call, *harvest) metaterm) (result metaterm) {
	m, number := c.module(), c.number()
	s := c.resume(number)
	if s.enumeration == nil {
		machine := c.acquire()
		s.enumeration = &harvest{module: m, machine: machine, w: machine.Open()}
	}
	found := false
	defer func() { c.level.suspend(s, found) }()
	h := s.enumeration.(*harvest)
	h.machine.Options = c.options()
	if c.name != "metaSrewrite" { // which copies its terms into a store, where no pair would find them
		c.connect(h.w)
	}
	hooks.Check(h.w.Do(c.ctx, func() {
		if s.found == 0 {
			start(c, h)
		}
		for ; s.found <= number; s.found++ {
			if !h.advance() {
				return
			}
		}
		result, found = up(c, h), true
	}))
	if !found {
		return c.join(failure)
	}
	return result
}

// cheapNth is nth for problems whose first solution costs less than a suspension. Many programs want no
// other, so none is made in a module until a later one is asked for there.
func (c *call) cheapNth(failure constructor, start func(*call, *harvest), up func(*call, *harvest) metaterm) (result metaterm) {
	m := c.module()
	if m.enumerated.Load() || c.options().Tracer != nil {
		return c.nth(failure, start, up)
	}
	if c.number() > 0 {
		m.enumerated.Store(true)
		return c.nth(failure, start, up)
	}
	c.within(func(w *engine.Workspace) {
		h := &c.first
		h.w = w
		if start(c, h); h.advance() {
			result = up(c, h)
		} else {
			result = c.join(failure)
		}
	})
	return result
}

// A sequence is an enumeration of package meta, which runs as a coroutine.
type sequence[T any] struct {
	caller relay
	stats  meta.Stats // not yet handed to a caller
	next   func() (T, error, bool)
	stop   func()
	last   T
}

// A relay is the context of whichever call has resumed a sequence.
type relay struct {
	context.Context
	tracer func(*engine.Event) error
}

// solution is nth for a sequence; ok is false if there are too few solutions. The sequence must do its
// work under the context that start is given.
func solution[T any](c *call, start func(context.Context) iter.Seq2[T, error]) (_ T, ok bool) {
	c.readArgs()
	number, options := c.number(), c.options()
	s := c.resume(number)
	q, resumed := s.enumeration.(*sequence[T])
	if !resumed {
		q = new(sequence[T])
	}
	q.caller = relay{c.ctx, options.Tracer}
	defer func() {
		addStats(options.Stats, &q.stats)
		q.stats = meta.Stats{}
		c.level.suspend(s, ok)
	}()
	if !resumed {
		q.next, q.stop = coroutine.Pull2(start(q.context(options)))
		s.enumeration = q
	}
	for ; s.found <= number; s.found++ {
		next, err, more := q.next()
		hooks.Check(err)
		if !more {
			return next, false
		}
		q.last = next
	}
	return q.last, true
}

// close ends the coroutine. The context of its last caller may have been cancelled long ago.
func (q *sequence[T]) close() {
	q.caller.Context = context.WithoutCancel(q.caller.Context)
	q.stop()
}

// context returns the context that the sequence runs under, for all its life.
func (q *sequence[T]) context(o meta.Options) context.Context {
	o.Stats = &q.stats
	if o.Tracer != nil {
		o.Tracer = func(e *engine.Event) error { return q.caller.tracer(e) }
	}
	return meta.WithOptions(&q.caller, o)
}

func addStats(to, more *meta.Stats) {
	if to != nil {
		to.Memberships += more.Memberships
		to.Equations += more.Equations
		to.Rules += more.Rules
		to.Narrowings += more.Narrowings
		to.VariantNarrowings += more.VariantNarrowings
	}
}
