package metalevel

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

// A cursor is a suspended enumeration, kept so that asking for solution n+1 resumes from n.
type cursor struct {
	// The problem: the descent function and all its arguments but the number of the solution.
	name   string
	module *reflected
	args   []*term.Term
	traced bool

	caller relay
	stats  meta.Stats // not yet handed to a caller
	stop   func()
	index  int64 // of the solution last found, from 0
	state  any   // the *enumeration of the solutions' type
}

type enumeration[T any] struct {
	next func() (T, error, bool)
	last T
}

// A relay is the context of whichever call has resumed a cursor.
type relay struct {
	context.Context
	tracer func(*engine.Event) error
}

// solution returns the solution whose number is the call's last argument; ok is false if there
// are fewer. start converts the other arguments, and is called only if no earlier call with the
// same ones can be resumed. The sequence must do its work under the context that start is given.
func solution[T any](c *call, start func(context.Context) iter.Seq2[T, error]) (s T, ok bool) {
	c.readArgs()
	last := len(c.args) - 1
	m, n, args, options := c.module(), c.Nat(c.args[last]), c.args[1:last], meta.OptionsOf(c.ctx)
	traced := options.Tracer != nil
	k, resumed := c.level.cursors.take(func(k *cursor) bool {
		_, fits := k.state.(*enumeration[T])
		return fits && k.module == m && k.name == c.name && k.index <= n && k.traced == traced && slices.EqualFunc(k.args, args, term.Equal)
	})
	if !resumed {
		k = &cursor{name: c.name, module: m, args: args, traced: traced, index: -1, stop: func() {}}
	}
	k.caller = relay{c.ctx, options.Tracer}
	defer func() {
		addStats(options.Stats, &k.stats)
		k.stats = meta.Stats{}
		if !ok {
			k.close()
		} else if dropped, full := c.level.cursors.add(k); full {
			dropped.close()
		}
	}()
	if !resumed {
		e := new(enumeration[T])
		e.next, k.stop = coroutine.Pull2(start(k.context(options)))
		k.state = e
	}
	e := k.state.(*enumeration[T])
	for ; k.index < n; k.index++ {
		next, err, more := e.next()
		hooks.Check(err)
		if !more {
			return s, false
		}
		e.last = next
	}
	return e.last, true
}

// wantsOnlyFirst reports whether the solution of this number needs no cursor. Many programs want no
// other than the first, so none is made in a module until a later one is asked for there.
func (c *call) wantsOnlyFirst(number *term.Term) bool {
	m := c.module()
	if !m.enumerated.Load() && c.Nat(number) > 0 {
		m.enumerated.Store(true)
	}
	return !m.enumerated.Load()
}

// close ends the enumeration. The context of its last caller may have been cancelled long ago.
func (k *cursor) close() {
	k.caller.Context = context.WithoutCancel(k.caller.Context)
	k.stop()
}

// context returns the context that the enumeration runs under, for all its life.
func (k *cursor) context(o meta.Options) context.Context {
	o.Stats = &k.stats
	if k.traced {
		o.Tracer = func(e *engine.Event) error { return k.caller.tracer(e) }
	}
	return meta.WithOptions(&k.caller, o)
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
