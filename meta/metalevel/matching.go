package metalevel

// The descent functions that match a pattern or apply a rule.

import (
	"context"
	"iter"
	"math/big"

	"github.com/gomaude/gomaude/core/engine"
	"github.com/gomaude/gomaude/core/term"
	"github.com/gomaude/gomaude/meta"
	"github.com/gomaude/gomaude/meta/hooks"
)

func metaApply(c *call) metaterm {
	return c.nth(c.steps(meta.Where{}), "failure3Symbol", func(step engine.Found) metaterm {
		return c.join("resultTripleSymbol", c.upNode(step.Heap, step.Result), c.upSort(step.Sort(step.Result)), c.upValues(step))
	})
}

func metaXapply(c *call) metaterm {
	return c.nth(c.steps(c.where(4)), "failure4Symbol", func(step engine.Found) metaterm {
		return c.join("result4TupleSymbol", c.upNode(step.Heap, step.Result), c.upSort(step.Sort(step.Result)), c.upValues(step), c.upContext(step))
	})
}

func metaMatch(c *call) metaterm {
	return c.nth(c.matches(meta.Where{}), "noMatchSubstSymbol", c.upValues)
}

func metaXmatch(c *call) metaterm {
	return c.nth(c.matches(c.where(4)), "noMatchPairSymbol", func(match engine.Found) metaterm {
		return c.join("matchPairSymbol", c.upValues(match), c.upContext(match))
	})
}

// where returns the places between the depths of arguments i and i+1.
func (c *call) where(i int) meta.Where {
	return meta.Where{Extension: true, MinDepth: c.downIndex(c.arg(i)), MaxDepth: c.downDepth(c.arg(i + 1))}
}

// substitution brings down one whose values must have the sorts of their variables.
func (c *call) substitution(t *term.Term) term.Substitution {
	m := c.module()
	s := m.downSubstitution(t)
	for i, b := range s {
		s[i].Value = hooks.Must(m.Classify(c.ctx, b.Value))
		if !s[i].Value.Sort.Leq(b.Var.Sort) {
			hooks.Refuse("the value of %s has sort %s", b.Var, s[i].Value.Sort)
		}
	}
	return s
}

// application returns the rules that arguments 2 and 3 select. An empty label must select none,
// where Apply would take it for all.
func (c *call) application(w meta.Where) meta.Application {
	return meta.Application{Where: w, Label: c.downToken(c.arg(2)), Given: c.substitution(c.arg(3))}
}

// A finder visits matches or steps until visit returns false. It reads the arguments of its call
// before the first.
type finder func(ctx context.Context, visit func(engine.Found) bool) error

func (c *call) steps(where meta.Where) finder {
	return func(ctx context.Context, visit func(engine.Found) bool) error {
		return c.within(ctx, 1, func(w engine.Workspace, subject engine.Node) {
			if a := c.application(where); a.Label != "" {
				w.Apply(subject, &a, visit)
			}
		})
	}
}

func (c *call) matches(where meta.Where) finder {
	return func(ctx context.Context, visit func(engine.Found) bool) error {
		m, t := c.module(), downArg(c, plain{}, 1)
		return c.within(ctx, 2, func(w engine.Workspace, subject engine.Node) {
			if !where.Extension {
				sameKind(t.Sort, w.Sort(subject))
			}
			// A condition that uses an unbound variable never holds.
			if pattern, err := m.Program().Pattern(t, m.downCondition(c.arg(3)), nil); err == nil {
				w.Match(pattern, subject, where, visit)
			}
		})
	}
}

// nth returns what up makes of the solution whose number is the call's last argument, or else the
// constant of the hook failure.
func (c *call) nth(find finder, failure string, up func(engine.Found) metaterm) (result metaterm) {
	convert := func(found engine.Found) bool {
		result = up(found)
		return false
	}
	if meta.OptionsOf(c.ctx).Tracer == nil && c.wantsOnlyFirst(c.arg(c.arity()-1)) {
		hooks.Check(find(c.ctx, convert))
	} else if found, ok := solution(c, find.sequence); ok {
		convert(found)
	}
	if result == (metaterm{}) {
		return c.join(failure)
	}
	return result
}

func (find finder) sequence(ctx context.Context) iter.Seq2[engine.Found, error] {
	return func(yield func(engine.Found, error) bool) {
		more := true
		if err := find(ctx, func(found engine.Found) bool {
			more = yield(found, nil)
			return more
		}); err != nil && more {
			yield(engine.Found{}, err)
		}
	}
}

// upValues represents the substitution of a match.
func (c *call) upValues(found engine.Found) metaterm {
	assignments := make([]metaterm, 0, 8)
	for i, value := range found.Values {
		if value != 0 {
			assignments = append(assignments, c.join("assignmentSymbol", c.up(found.Vars[i]), c.upNode(found.Heap, value)))
		}
	}
	return c.join("substitutionSymbol", assignments...)
}

// upContext returns the Context around the portion that a match covers.
func (c *call) upContext(found engine.Found) metaterm {
	m, context := c.module(), c.join("holeSymbol")
	found.Context(func(f *term.Symbol, count *big.Int, args []engine.Node) {
		list := make([]metaterm, 0, 8)
		for _, a := range args {
			if a == 0 {
				list = append(list, context)
			} else {
				list = append(list, c.upNode(found.Heap, a))
			}
		}
		m.names.Lock()
		name := operatorName(m.converter, plain{}, f, count)
		m.names.Unlock()
		context = c.apply(c.metaTerm, metaterm{plain: name}, c.apply(c.metaArg, list...))
	})
	return context
}
