package metalevel

import (
	"context"
	"errors"
	"iter"
	"math/big"
	"sync"

	"github.com/gomaude/gomaude/core/source"
	"github.com/gomaude/gomaude/core/term"
	"github.com/gomaude/gomaude/meta"
	"github.com/gomaude/gomaude/meta/hooks"
)

// symbolicFunction returns the descent functions that unify, narrow and call the SMT solver. The
// older forms, which take a Nat where the newer take a family of variables, share their code.
func symbolicFunction(name string) plainFunction {
	var f plainFunction
	switch name {
	case "metaUnify", "legacyMetaUnify":
		f = metaUnify((*meta.Module).Unify, false)
	case "metaDisjointUnify", "legacyMetaDisjointUnify":
		f = metaUnify((*meta.Module).Unify, true)
	case "metaIrredundantUnify":
		f = metaUnify((*meta.Module).IrredundantUnify, false)
	case "metaIrredundantDisjointUnify":
		f = metaUnify((*meta.Module).IrredundantUnify, true)
	case "metaGetVariant", "legacyMetaGetVariant":
		f = metaGetVariant(false)
	case "metaGetIrredundantVariant", "legacyMetaGetIrredundantVariant":
		f = metaGetVariant(true)
	case "metaVariantUnify", "legacyMetaVariantUnify":
		f = metaVariantUnify(false)
	case "metaVariantDisjointUnify", "legacyMetaVariantDisjointUnify":
		f = metaVariantUnify(true)
	case "metaVariantMatch":
		f = metaVariantMatch
	case "metaNarrowingApply":
		f = metaNarrowingApply
	case "metaNarrowingSearch":
		f = metaNarrowingSearch
	case "metaNarrowingSearchPath":
		f = metaNarrowingSearchPath
	case "metaNarrow":
		f = metaNarrow
	case "metaNarrow2":
		f = metaNarrowStates
	case "axCohComplete":
		f = axCohComplete
	case "metaNarrowSearch", "metaParamodulationSearch":
		f = metaNarrowSearch
	case "metaNarrowSearchPath":
		f = metaNarrowSearchPath
	case "metaCheck":
		f = metaCheck
	case "metaSmtSearch":
		f = metaSMTSearch
	default:
		return nil
	}
	return warning(f)
}

// warning makes f warn of a problem that is refused or undecided, and leave its call unreduced:
// any result would be taken for an answer.
func warning(f plainFunction) plainFunction {
	return func(c *call) (result *term.Term) {
		err := hooks.Try(func() { result = f(c) })
		if err == nil {
			return result
		}
		if d, ok := errors.AsType[*source.Diagnostic](err); ok && c.ctx.Err() == nil {
			c.level.report.Warnf(d.Pos, d.Code, "%s", d.Message)
		} else if errors.Is(err, meta.ErrUndecided) || errors.Is(err, meta.ErrNoSolver) {
			c.level.report.Warnf(source.Pos{}, "undecided", "%v", err)
		} else {
			hooks.Check(err)
		}
		return nil
	}
}

// The endings are the op-hooks of what a function returns past its last solution.
type endings struct{ complete, incomplete string }

// symbolicSolution returns the representation of the solution that the call asks for, or of the ending.
func symbolicSolution[T any](c *call, e endings, start func(context.Context) iter.Seq2[T, error], up func(T) *term.Term) *term.Term {
	var s T
	var ok bool
	err := hooks.Try(func() { s, ok = solution(c, start) })
	switch incomplete := errors.Is(err, meta.ErrIncomplete); {
	case incomplete && e.incomplete != "":
		c.warnIncomplete()
		return c.Make(e.incomplete)
	case incomplete, errors.Is(err, meta.ErrNotTopmost): // the result cannot say so
		c.level.report.Warnf(source.Pos{}, "incomplete", "%v", err)
		err = nil
	case ok && followsAGap(s):
		c.warnIncomplete()
	}
	if hooks.Check(err); !ok {
		return c.Make(e.complete)
	}
	return up(s)
}

// refusedIsEmpty makes a problem with an unsafe variable name or a reducible constraint have no
// solution, after a message, as Maude's variant functions do.
func refusedIsEmpty[T any](c *call, solutions iter.Seq2[T, error]) iter.Seq2[T, error] {
	report := c.level.report
	return func(yield func(T, error) bool) {
		for s, err := range solutions {
			switch d, _ := err.(*source.Diagnostic); {
			case d != nil && d.Code == "unsafe-variable":
				report.Warnf(d.Pos, d.Code, "%s", d.Message)
			case d != nil && d.Code == "reducible-constraint":
				report.Advisef(d.Pos, d.Code, "%s", d.Message)
			case !yield(s, err):
				return
			}
		}
	}
}

// warnIncomplete warns once a module, for the programs that stop before the last solution or do
// not tell the two endings apart.
func (c *call) warnIncomplete() {
	type warned struct{ sync.Once }
	meta.Memo(c.module().Module, func() *warned { return new(warned) }).Do(func() {
		c.level.report.Warnf(source.Pos{}, "incomplete", "%v", meta.ErrIncomplete)
	})
}

func followsAGap(solution any) bool {
	switch s := solution.(type) {
	case *meta.Unifier:
		return s.Incomplete
	case *meta.Variant:
		return s.Incomplete
	case *meta.NarrowingSolution:
		return s.Incomplete
	}
	return false
}

// downFresh converts a family of variables to avoid, or the counter of an older form.
func (v *vocabulary) downFresh(t *term.Term) meta.Fresh {
	if t.Symbol != v.qid {
		return meta.Fresh{After: v.BigNat(t)}
	}
	text := v.qidText(t)
	if text != "#" && text != "%" && text != "@" {
		hooks.Expected("a family of variables: '#, '% or '@", t)
	}
	return meta.Fresh{Avoid: meta.Family(text[0])}
}

func (v *vocabulary) upFamily(f meta.Family) *term.Term { return v.newQid(string(rune(f))) }

// upFresh answers the argument asked with the family of a solution, or with the counter after it.
func (v *vocabulary) upFresh(asked *term.Term, family meta.Family, free int) (t *term.Term, legacy bool) {
	if asked.Symbol == v.qid {
		return v.upFamily(family), false
	}
	return term.NewNat(v.Op("succSymbol"), new(big.Int).Add(v.BigNat(asked), big.NewInt(int64(free)))), true
}

func (v *vocabulary) downVariantOptions(t *term.Term) (o meta.VariantOptions) {
	for _, option := range v.Items(t, "variantOptionSetSymbol") {
		switch {
		case v.Is(option, "delaySymbol"):
			o.Delay = true
		case v.Is(option, "filterSymbol"):
			o.Filter = true
		default:
			hooks.Expected("a variant option", option)
		}
	}
	return o
}

func (c converter) downPairs(t *term.Term, conjunctionHook, pairHook string) [][2]*term.Term {
	return downAll(c.vocabulary, conjunctionHook, t, func(pair *term.Term) [2]*term.Term {
		sides := c.Args(pair, pairHook, "a pair of terms")
		left, right := c.downPair(sides[0], sides[1])
		return [2]*term.Term{left, right}
	})
}

// unificationProblem converts argument 1, with the naming of argument fresh.
func (c *call) unificationProblem(disjoint bool, fresh int) meta.Problem {
	pairs := c.module().downPairs(c.args[1], "unificationConjunctionSymbol", "unificandPairSymbol")
	return meta.Problem{Pairs: pairs, Disjoint: disjoint, Fresh: c.downFresh(c.args[fresh])}
}

// An assignment is a binding with its representation.
type assignment struct {
	term.Binding
	image *term.Term
}

// upUnifier is upSubstitution with a memory, since the unifiers of a problem share most bindings.
func (c converter) upUnifier(s term.Substitution) *term.Term {
	c.names.Lock()
	defer c.names.Unlock()
	if c.names.assignments == nil {
		c.names.assignments = make([]assignment, 1<<12)
	}
	a := ascent[*term.Term, *term.Term]{walk: newWalk[*term.Term](c, c.metaterms(), nil), from: plain{}}
	images := make([]*term.Term, len(s))
	for i, b := range s {
		known := &c.names.assignments[(b.Var.Hash()^b.Value.Hash()>>7)%uint64(len(c.names.assignments))]
		if known.image == nil || !term.Equal(known.Var, b.Var) || !term.Equal(known.Value, b.Value) {
			*known = assignment{b, c.Make("assignmentSymbol", a.term(b.Var), a.term(b.Value))}
		}
		images[i] = known.image
	}
	return c.Make("substitutionSymbol", images...)
}

func (c *call) unifier(disjoint bool, fresh int, start func(context.Context) iter.Seq2[*meta.Unifier, error]) *term.Term {
	e := endings{"noUnifierPairSymbol", "noUnifierIncompletePairSymbol"}
	if disjoint {
		e = endings{"noUnifierTripleSymbol", "noUnifierIncompleteTripleSymbol"}
	}
	return symbolicSolution(c, e, start, func(u *meta.Unifier) *term.Term {
		m := c.module()
		names, legacy := c.upFresh(c.args[fresh], u.Family, u.Free)
		switch left := m.upUnifier(u.Substitution); {
		case disjoint && legacy:
			return c.Make("legacyUnificationTripleSymbol", left, m.upUnifier(u.Right), names)
		case disjoint:
			return c.Make("unificationTripleSymbol", left, m.upUnifier(u.Right), names)
		case legacy:
			return c.Make("legacyUnificationPairSymbol", left, names)
		default:
			return c.Make("matchPairSymbol", left, names) // one operator makes both kinds of pair
		}
	})
}

func metaUnify(unify func(*meta.Module, context.Context, meta.Problem) iter.Seq2[*meta.Unifier, error], disjoint bool) plainFunction {
	return func(c *call) *term.Term {
		return c.unifier(disjoint, 2, func(ctx context.Context) iter.Seq2[*meta.Unifier, error] {
			return unify(c.module().Module, ctx, c.unificationProblem(disjoint, 2))
		})
	}
}

func metaVariantUnify(disjoint bool) plainFunction {
	return func(c *call) *term.Term {
		return c.unifier(disjoint, 3, func(ctx context.Context) iter.Seq2[*meta.Unifier, error] {
			m, p := c.module(), c.unificationProblem(disjoint, 3)
			p.Irreducible = m.downTermList(c.args[2])
			var o meta.VariantOptions
			if len(c.args) > 5 {
				o = c.downVariantOptions(c.args[4])
			}
			return refusedIsEmpty(c, m.VariantUnify(ctx, p, o))
		})
	}
}

func metaGetVariant(irredundant bool) plainFunction {
	return func(c *call) *term.Term {
		m := c.module()
		start := func(ctx context.Context) iter.Seq2[*meta.Variant, error] {
			return refusedIsEmpty(c, m.Variants(ctx, meta.VariantQuery{
				Term: m.downTerm(c.args[1]), Irreducible: m.downTermList(c.args[2]),
				Irredundant: irredundant, Fresh: c.downFresh(c.args[3]),
			}))
		}
		return symbolicSolution(c, endings{"noVariantSymbol", "noVariantIncompleteSymbol"}, start, func(v *meta.Variant) *term.Term {
			hook, parent := "variantSymbol", c.Make("noParentSymbol")
			if v.Parent >= 0 {
				parent = c.NewInt(int64(v.Parent))
			}
			names, legacy := c.upFresh(c.args[3], v.Family, v.Free)
			if legacy {
				hook = "legacyVariantSymbol"
			}
			return c.Make(hook, m.upTerm(v.Term), m.upSubstitution(v.Substitution), names, parent, c.NewBool(v.MoreInLayer))
		})
	}
}

func metaVariantMatch(c *call) *term.Term {
	m := c.module()
	start := func(ctx context.Context) iter.Seq2[term.Substitution, error] {
		// These two must be well formed, but change nothing.
		c.downFresh(c.args[3])
		c.downVariantOptions(c.args[4])
		pairs := m.downPairs(c.args[1], "matchingConjunctionSymbol", "patternSubjectPairSymbol")
		return refusedIsEmpty(c, m.VariantMatch(ctx, meta.Problem{Pairs: pairs, Irreducible: m.downTermList(c.args[2])}))
	}
	return symbolicSolution(c, endings{"noMatchSubstSymbol", "noMatchIncompleteSubstSymbol"}, start, m.upSubstitution)
}

func metaCheck(c *call) *term.Term {
	m := c.module()
	return c.NewBool(hooks.Must(m.Satisfiable(c.ctx, m.downTerm(c.args[1]))))
}

func metaSMTSearch(c *call) *term.Term {
	m := c.module()
	start := func(ctx context.Context) iter.Seq2[*meta.SMTSolution, error] {
		subject, pattern := m.downPair(c.args[1], c.args[2])
		goal := meta.Goal{Arrow: c.downArrow(c.args[4]), Pattern: pattern, Condition: m.downEqCondition(c.args[3]), MaxDepth: c.downDepth(c.args[6])}
		search, err := m.SMTSearch(subject, goal, c.BigNat(c.args[5]))
		if err != nil {
			hooks.Refuse("%v", err)
		}
		return search.Solutions(ctx)
	}
	return symbolicSolution(c, endings{complete: "smtFailureSymbol"}, start, func(s *meta.SMTSolution) *term.Term {
		last := term.NewNat(c.Op("succSymbol"), s.LastVariable)
		return c.Make("smtResultSymbol", m.upTerm(s.Term), m.upSubstitution(s.Substitution), m.upTerm(s.Constraint), last)
	})
}
