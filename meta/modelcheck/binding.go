package modelcheck

import (
	"context"
	"errors"

	"github.com/gomaude/gomaude/core/engine"
	"github.com/gomaude/gomaude/core/module"
	"github.com/gomaude/gomaude/core/source"
	"github.com/gomaude/gomaude/core/term"
	"github.com/gomaude/gomaude/core/token"
	"github.com/gomaude/gomaude/meta/hooks"
)

// A Binding gives the operators modelCheck and satSolve their code. It is not a stable API.
type Binding struct {
	// Report is told why a call stays unreduced.
	Report source.Reporter
	// Watch is called when the search of a check begins. The search tells progress, which may be
	// nil, its depth at each step. Then it calls done, and says whether it came to an end.
	Watch func(*Result) (progress func(depth int), done func(finished bool))
}

// ModelCheck returns the code of an operator with the id-hook CheckHook.
func (b *Binding) ModelCheck(f *term.Symbol) engine.Special {
	return b.special(f, 2, func(ctx context.Context, h *hooks.Table, call *engine.Call) *term.Term {
		r := prepare(ctx, call.Machine, h, call.Arg(0), call.Arg(1))
		progress, done := b.Watch(r)
		err := hooks.Try(func() { r.search(ctx, progress) })
		done(err == nil)
		if err != nil {
			hooks.Check(r.system.graph.Stop(ctx, err))
		}
		switch {
		case r.lasso == nil:
			return h.Term("trueTerm")
		case call.InPlace():
			p, states := hooks.Must(r.outline(ctx, r.lasso)), call.States(r.system.graph, r.lasso.States)
			call.Return(counterexample(h, p, states, call.Import, call.Make))
			return nil
		}
		p := hooks.Must(r.Found(ctx))
		states := make([]*term.Term, len(p.Steps))
		for i, s := range p.Steps {
			states[i] = s.Term
		}
		return counterexample(h, p, states, func(t *term.Term) *term.Term { return t }, term.Apply)
	})
}

// counterexample returns the term of a path with these states, as a node or as a plain term.
func counterexample[T any](h *hooks.Table, p *Path, states []T, from func(*term.Term) T, apply func(*term.Symbol, ...T) T) T {
	transition, names := h.Op("transitionSymbol"), map[*module.Statement]T{}
	if transition.Arity() != 2 || h.Op("counterexampleSymbol").Arity() != 2 || !h.Op("transitionListSymbol").Assoc {
		hooks.Refuse("its op-hooks cannot build a counterexample")
	}
	items := make([]T, len(states))
	for i, s := range p.Steps {
		name, ok := names[s.Rule]
		if !ok {
			name = from(ruleName(h, s.Rule))
			names[s.Rule] = name
		}
		items[i] = apply(transition, states[i], name)
	}
	list := func(items []T) T {
		switch len(items) {
		case 0:
			return from(h.Make("nilTransitionListSymbol"))
		case 1:
			return items[0]
		}
		return apply(h.Op("transitionListSymbol"), items...)
	}
	return apply(h.Op("counterexampleSymbol"), list(items[:p.Loop]), list(items[p.Loop:]))
}

func ruleName(h *hooks.Table, rule *module.Statement) *term.Term {
	switch {
	case rule == nil:
		return h.Make("deadlockSymbol")
	case rule.Label == "":
		return h.Make("unlabeledSymbol")
	}
	return term.NewText(h.Op("qidSymbol"), token.QidText(rule.Label))
}

func list(h *hooks.Table, join, empty string, items []*term.Term) *term.Term {
	if len(items) == 0 {
		return h.Make(empty)
	}
	return h.Make(join, items...)
}

// SatSolve returns the code of an operator with the id-hook SolveHook.
func (b *Binding) SatSolve(f *term.Symbol) engine.Special {
	return b.special(f, 1, func(ctx context.Context, h *hooks.Table, call *engine.Call) *term.Term {
		model := satisfy(ctx, h, call.Arg(0))
		if model == nil {
			return h.Term("falseTerm")
		}
		formulas := func(items []*term.Term) *term.Term {
			return list(h, "formulaListSymbol", "nilFormulaListSymbol", items)
		}
		return h.Make("modelSymbol", formulas(model.Prefix), formulas(model.Cycle))
	})
}

func (b *Binding) special(f *term.Symbol, arity int, run func(context.Context, *hooks.Table, *engine.Call) *term.Term) engine.Special {
	if f.Arity() != arity {
		return nil
	}
	h := hooks.Of(f)
	return func(ctx context.Context, call *engine.Call) (result *term.Term, err error) {
		err = hooks.Try(func() { result = run(ctx, h, call) })
		if refusal, ok := errors.AsType[*hooks.Refusal](err); ok {
			b.Report.Advisef(source.Pos{}, "ill-formed", "%s is not reduced: %s", f.Name, refusal.Reason)
			return nil, nil
		}
		return result, err
	}
}
