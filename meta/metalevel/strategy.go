package metalevel

import (
	"github.com/gomaude/gomaude/core/module"
	"github.com/gomaude/gomaude/core/term"
	"github.com/gomaude/gomaude/meta"
	"github.com/gomaude/gomaude/meta/hooks"
	"github.com/gomaude/gomaude/meta/internal/strategy"
)

func metaSrewrite(c *call) metaterm {
	return c.nth(failure2Op, (*call).startStrategy, func(c *call, h *harvest) metaterm { return c.resultNode(h.w.Heap, h.result) })
}

func (c *call) startStrategy(h *harvest) {
	order := c.Role(c.arg(3))
	if order != "breadthFirstSymbol" && order != "depthFirstSymbol" {
		hooks.Expected("breadthFirst or depthFirst", c.arg(3))
	}
	subject := c.down(h.w.Heap, 1)
	compiled := c.module().strategy(c.arg(2))
	h.next = strategy.Start(h.w, h.w.ReduceSubject(subject), compiled, order == "depthFirstSymbol").Next
}

// A knownStrategy is a metarepresented strategy, compiled.
type knownStrategy struct {
	term     *term.Term
	compiled *strategy.Strategy
}

// strategy brings one down, unless it has recently been.
func (m *reflected) strategy(t *term.Term) *strategy.Strategy {
	slot := &m.strategies[t.Hash()%uint64(len(m.strategies))]
	if known := slot.Load(); known != nil && term.Equal(known.term, t) {
		return known.compiled
	}
	library := meta.Memo(m.Module, func() *strategy.Library { return strategy.NewLibrary(m.Flat()) })
	compiled, err := library.Compile(m.downStrategy(t))
	if err != nil {
		hooks.Refuse("%v", err)
	}
	slot.Store(&knownStrategy{t, compiled})
	return compiled
}

// combinatorHook returns the op-hook of a combinator that has nothing but strategies under it.
func combinatorHook(k module.StrategyKind) string {
	return [...]string{
		module.Idle: "idleStratSymbol", module.Fail: "failStratSymbol", module.All: "allStratSymbol",
		module.Concat: "concatStratSymbol", module.Union: "unionStratSymbol", module.OrElse: "orelseStratSymbol",
		module.Star: "starStratSymbol", module.Plus: "plusStratSymbol", module.Bang: "normalizationStratSymbol",
		module.Branch: "conditionalStratSymbol", module.Not: "notStratSymbol", module.Test: "testStratSymbol",
		module.Try: "tryStratSymbol", module.One: "oneStratSymbol",
	}[k]
}

// matchHook returns the op-hook of a test or a matchrew.
func matchHook(k module.StrategyKind, scope module.MatchScope) string {
	if k == module.Match {
		return [...]string{"matchStratSymbol", "xmatchStratSymbol", "amatchStratSymbol"}[scope]
	}
	return [...]string{"matchrewStratSymbol", "xmatchrewStratSymbol", "amatchrewStratSymbol"}[scope]
}

func (c converter) upStrategy(s *module.Strategy) *term.Term {
	var t *term.Term
	switch subs := mapSlice(s.Subs, c.upStrategy); s.Kind {
	case module.ApplyRule:
		t = c.Make("applicationStratSymbol", c.upToken(s.Name), c.upSubstitution(s.Substitution), c.Make("stratListSymbol", subs...))
	case module.Call:
		t = c.upCall(s.Name, s.Args)
	case module.Match:
		t = c.Make(matchHook(s.Kind, s.Scope), c.upTerm(s.Pattern), c.upCondition(s.Condition))
	case module.MatchRew:
		for i, v := range s.Args {
			subs[i] = c.Make("usingStratSymbol", c.upTerm(v), subs[i])
		}
		t = c.Make(matchHook(s.Kind, s.Scope), c.upTerm(s.Pattern), c.upCondition(s.Condition), c.Make("usingListStratSymbol", subs...))
	default:
		t = c.Make(combinatorHook(s.Kind), subs...)
	}
	if s.Top {
		return c.Make("topStratSymbol", t)
	}
	return t
}

func (c converter) upCall(name string, args []*term.Term) *term.Term {
	return c.Make("callStratSymbol", c.upToken(name), c.upTermList(args))
}

// downStrategy checks the terms of a strategy, but not that what it calls is declared.
func (c converter) downStrategy(t *term.Term) *module.Strategy {
	role := c.Role(t)
	switch role {
	case "topStratSymbol":
		s := c.downStrategy(t.Args[0])
		if s.Kind != module.ApplyRule && s.Kind != module.All {
			hooks.Expected("a rule application", t.Args[0])
		}
		s.Top = true
		return s
	case "applicationStratSymbol":
		return &module.Strategy{
			Kind: module.ApplyRule, Name: c.downToken(t.Args[0]), Substitution: c.downSubstitution(t.Args[1]),
			Subs: downAll(c.vocabulary, "stratListSymbol", t.Args[2], c.downStrategy),
		}
	case "callStratSymbol":
		return c.downCall(t)
	case "orelseStratSymbol":
		return orElse(mapSlice(t.Args, c.downStrategy))
	}
	for k := module.Idle; k <= module.One && role != ""; k++ {
		if k == module.Match || k == module.MatchRew {
			for scope := module.AtTop; scope <= module.Anywhere; scope++ {
				if role == matchHook(k, scope) {
					return c.downMatch(t, k, scope)
				}
			}
		} else if role == combinatorHook(k) {
			return &module.Strategy{Kind: k, Subs: mapSlice(t.Args, c.downStrategy)}
		}
	}
	hooks.Expected("a strategy", t)
	return nil
}

func (c converter) downCall(t *term.Term) *module.Strategy {
	args := c.Args(t, "callStratSymbol", "a strategy call")
	return &module.Strategy{Kind: module.Call, Name: c.downToken(args[0]), Args: c.downTermList(args[1])}
}

// orElse nests what the associative _or-else_ of the metalevel has flattened.
func orElse(choices []*module.Strategy) *module.Strategy {
	if len(choices) == 1 {
		return choices[0]
	}
	return &module.Strategy{Kind: module.OrElse, Subs: []*module.Strategy{choices[0], orElse(choices[1:])}}
}

func (c converter) downMatch(t *term.Term, k module.StrategyKind, scope module.MatchScope) *module.Strategy {
	s := &module.Strategy{Kind: k, Scope: scope, Pattern: c.downTerm(t.Args[0]), Condition: c.downEqCondition(t.Args[1])}
	if k == module.MatchRew {
		for _, pair := range c.Items(t.Args[2], "usingListStratSymbol") {
			parts := c.Args(pair, "usingStratSymbol", "a variable with its strategy")
			s.Args, s.Subs = append(s.Args, c.downVariable(parts[0])), append(s.Subs, c.downStrategy(parts[1]))
		}
	}
	return s
}
