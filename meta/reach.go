package meta

import (
	"context"
	"iter"
	"slices"

	"github.com/gomaude/gomaude/core/module"
	"github.com/gomaude/gomaude/core/term"
	"github.com/gomaude/gomaude/meta/internal/axioms"
	"github.com/gomaude/gomaude/meta/internal/narrow"
)

// An Instance solves a reachability problem: under Substitution the start rewrites to Term, which
// is the normal form of the goal.
type Instance struct {
	Term         *term.Term
	Substitution term.Substitution // it leaves out the variables that stay as they are
	*NarrowingSolution
}

// Reach is Full Maude's narrowing search. It uses every rule that has no condition, makes the
// statements Coherent, and yields each solution once, in terms of the variables of start and goal.
// A state at the greatest depth is not taken for a normal form. Even with NoFolding, a state is left
// out if it has been met with the same instance of start.
func (m *Module) Reach(ctx context.Context, start *term.Term, g NarrowingGoal) iter.Seq2[*Instance, error] {
	if g.everyRule = true; g.Arrow == Normal && g.MaxDepth > 0 {
		g.MaxDepth--
	}
	if g.Folding == NoFolding {
		g.Folding = narrow.FoldRepeats
	}
	return func(yield func(*Instance, error) bool) {
		vars := axioms.Vars(start, g.Goal)
		seen := map[uint64][][]*term.Term{}
		for s, err := range m.narrowable().Narrowing([]*term.Term{start}, g).Solutions(ctx) {
			var values []*term.Term
			if err == nil {
				values, err = m.instantiate(ctx, s, vars)
			}
			if err != nil {
				yield(nil, err)
				return
			}
			var hash uint64
			for _, t := range values {
				hash = hash*31 + t.Hash()
			}
			if slices.ContainsFunc(seen[hash], func(old []*term.Term) bool { return slices.EqualFunc(old, values, term.Equal) }) {
				continue
			}
			seen[hash] = append(seen[hash], values)
			moved := slices.DeleteFunc(axioms.Bind(vars, values), func(b term.Binding) bool { return term.Equal(b.Var, b.Value) })
			if !yield(&Instance{values[len(vars)], moved, s}, nil) {
				return
			}
		}
	}
}

// narrowable is Coherent for just the statements that narrowing uses.
func (m *Module) narrowable() *Module {
	type narrowable struct{ *Module }
	return Memo(m, func() narrowable {
		return narrowable{m.With(func(f *module.Flat) {
			var variants, others []*module.Statement
			for _, e := range f.Equations {
				if e.Variant {
					variants = append(variants, e)
				} else {
					others = append(others, e)
				}
			}
			f.Rules, f.Equations = m.Extend(f.Rules), append(m.Extend(variants), others...)
		})}
	}).Module
}

// instantiate returns the normal values of vars in s, then the state. A fresh variable that is the
// value of one of vars gets that name back, and the others are numbered from #1.
func (m *Module) instantiate(ctx context.Context, s *NarrowingSolution, vars []*term.Term) (values []*term.Term, err error) {
	values = append(axioms.Instantiate(s.State.Substitution, vars), s.State.Term)
	fresh := axioms.NewFresh(m.Signature(), FreshAbove(vars...).After)
	values = axioms.Instantiate(s.Unifier, values)
	for i, t := range values {
		if values[i], err = m.Reduce(ctx, t); err != nil {
			return nil, err
		}
	}
	var names term.Substitution
	for i, v := range vars {
		if t := values[i]; t.IsVar() && t.Sort == v.Sort && names.Lookup(t) == nil {
			names = append(names, term.Binding{Var: t, Value: v})
		}
	}
	unnamed := slices.DeleteFunc(axioms.Vars(values...), func(v *term.Term) bool { return names.Lookup(v) != nil })
	return axioms.Instantiate(append(names, fresh.Rename(unnamed, axioms.Hash, 0)...), values), nil
}
