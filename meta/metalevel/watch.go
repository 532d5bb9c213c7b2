package metalevel

// This file lets the caller of a computation see which modules and views it reads.

import (
	"context"
	"sync/atomic"

	"github.com/gomaude/gomaude/core/module"
	"github.com/gomaude/gomaude/core/term"
)

type watcherKey struct{}

// A watcher is for one goroutine at a time, as its resolver may be.
type watcher struct {
	resolver module.Resolver
	stopped  atomic.Bool
	seen     recent[*term.Term] // metamodules whose imports it has been told
}

// Watch returns a context under which the descent functions ask r for every module and view that
// they read from the database, until stop is called. A suspended search may keep the context longer.
func (l *Level) Watch(ctx context.Context, r module.Resolver) (_ context.Context, stop func()) {
	w := &watcher{resolver: r}
	l.watchers.Add(1)
	return context.WithValue(ctx, watcherKey{}, w), func() {
		w.stopped.Store(true)
		l.watchers.Add(-1)
	}
}

// Resolver returns what evaluates module expressions under ctx.
func (l *Level) Resolver(ctx context.Context) module.Resolver {
	if w := l.watcher(ctx); w != nil {
		return w.resolver
	}
	return l.environment.Resolver
}

func (l *Level) watcher(ctx context.Context) *watcher {
	if l.watchers.Load() == 0 || ctx == nil {
		return nil
	}
	if w, ok := ctx.Value(watcherKey{}).(*watcher); ok && !w.stopped.Load() {
		return w
	}
	return nil
}

func (c *call) resolver() module.Resolver { return c.level.Resolver(c.ctx) }

// watchImports tells the watcher, if there is one, what a metamodule depends on.
func (c *call) watchImports(metamodule *term.Term) {
	w := c.level.watcher(c.ctx)
	if w == nil {
		return
	}
	r := c.unitReader()
	u := &module.Unit{Kind: r.kind(metamodule), Generated: true}
	header, imports := metamodule.Args[headerPart], metamodule.Args[importsPart]
	if _, told := w.seen.find(func(t *term.Term) bool {
		return term.Equal(t.Args[headerPart], header) && term.Equal(t.Args[importsPart], imports)
	}); told {
		return
	}
	w.seen.add(metamodule)
	u.Name, u.Parameters = r.header(header)
	u.Imports = downAll(r.vocabulary, "importListSymbol", imports, r.importation)
	w.resolver.Build(u) // a fault here is one of the metamodule, and shows when that is built
}
