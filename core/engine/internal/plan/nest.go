package plan

// The nests of associative operators that are reduced as they were written. The others are
// flattened, which gives the same result at less cost.

import (
	"slices"

	"github.com/gomaude/gomaude/core/module"
	"github.com/gomaude/gomaude/core/term"
)

// Nested returns the written term t in the shape in which it is reduced. matched is a left side or
// nil: a nest that it has as a subterm is reduced already, and is flattened so that it is recognized.
func (p *Module) Nested(t, matched *term.Term) *term.Term {
	if len(t.Args) == 0 {
		return t
	}
	if !p.Symbol(t.Symbol).KeepsNests {
		return t.WithArgs(p.appendNested(nil, t, matched))
	}
	if matched != nil && hasSubterm(matched, func(u *term.Term) bool { return u.Symbol == t.Symbol && term.Equal(u, term.Normalize(t)) }) {
		return term.Normalize(t)
	}
	return term.New(t.Symbol, p.appendNested(nil, t, matched)...)
}

// appendNested appends what Nested makes of the arguments of t.
func (p *Module) appendNested(args []*term.Term, t, matched *term.Term) []*term.Term {
	for _, a := range t.Args {
		if a.Symbol == t.Symbol && t.Symbol.Assoc && !p.Symbol(t.Symbol).KeepsNests {
			args = p.appendNested(args, a, matched)
		} else {
			args = append(args, p.Nested(a, matched))
		}
	}
	return args
}

// hasSubterm reports whether t has a proper subterm that passes a test.
func hasSubterm(t *term.Term, test func(*term.Term) bool) bool {
	return slices.ContainsFunc(t.Args, func(a *term.Term) bool { return test(a) || hasSubterm(a, test) })
}

// HasNest reports whether an instance of t can have a nest that is kept at its top.
func (p *Module) HasNest(t *term.Term) bool {
	return len(t.Args) > 0 && p.Symbol(t.Symbol).KeepsNests &&
		slices.ContainsFunc(t.Args, func(a *term.Term) bool { return a.IsVar() || a.Symbol == t.Symbol })
}

func (p *Module) hasNests(t *term.Term) bool { return p.HasNest(t) || hasSubterm(t, p.HasNest) }

// Body returns the right side and the condition of c in the shape in which they are reduced.
func (c *Clause) Body() (*term.Term, module.Condition) {
	if c.Written == nil || c.module == nil {
		return c.RHS, c.Condition
	}
	nested := func(t *term.Term) *term.Term {
		if t == nil {
			return nil
		}
		return c.module.Nested(t, c.LHS)
	}
	return nested(c.Written.RHS), c.Written.Condition.Map(func(pattern *term.Term) *term.Term { return pattern }, nested)
}
