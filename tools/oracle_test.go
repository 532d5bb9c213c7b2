package tools_test

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/gomaude/gomaude/core/module"
	"github.com/gomaude/gomaude/core/term"
	"github.com/gomaude/gomaude/fullmaude"
	"github.com/gomaude/gomaude/meta"
	"github.com/gomaude/gomaude/tools"
	"github.com/gomaude/gomaude/tools/verdict"
)

// An oracle looks for a term that contradicts a proof, in a module with any features. It shares no
// code with the checkers: it makes one step by hand, and leaves the rest to the engine.
type oracle struct {
	ctx         context.Context
	m, backward *meta.Module
	runaways    int // terms on which the engine has come to no end
}

// errEndless is what an oracle panics with if the engine comes to no end.
var errEndless = errors.New("does not terminate")

// A leash ends once the engine has polled it so often, which does not depend on the machine.
type leash struct {
	context.Context
	polls int
}

func (l *leash) Err() error {
	if l.polls--; l.polls < 0 {
		return errEndless
	}
	return nil
}

func (o *oracle) bounded() context.Context {
	return meta.WithOptions(&leash{o.ctx, 200}, meta.Options{MaxMemory: 32 << 20})
}

func ended[T any](value T, err error) T {
	if err != nil {
		panic(errEndless)
	}
	return value
}

func isLazy(f *term.Symbol, i int) bool {
	return f.Strategy != nil && f.Special() == "" && !slices.Contains(f.Strategy, i+1)
}

// normal reduces t, and its lazy arguments too. It returns nil if those unfold on and on.
func (o *oracle) normal(m *meta.Module, t *term.Term, fuel int) *term.Term {
	if t = ended(m.Reduce(o.bounded(), t)); fuel == 0 {
		return nil
	}
	if !contains(t, func(u *term.Term) bool { return !u.IsVar() && u.Symbol.Strategy != nil }) {
		return t
	}
	args := make([]*term.Term, len(t.Args))
	for i, a := range t.Args {
		if args[i] = o.normal(m, a, fuel-1); args[i] == nil {
			return nil
		}
	}
	if next := t.WithArgs(args); !term.Equal(next, t) {
		return o.normal(m, next, fuel-1)
	}
	return t
}

func contains(t *term.Term, test func(*term.Term) bool) bool {
	return test(t) || slices.ContainsFunc(t.Args, func(a *term.Term) bool { return contains(a, test) })
}

// steps returns the results of one of the statements, below the arguments that enter allows.
func (o *oracle) steps(statements []*module.Statement, t *term.Term, enter func(*term.Symbol, int) bool) (results []*term.Term) {
	for _, st := range statements {
		if st.Owise || st.Nonexec || st.Pos.File != "random" || st.LHS.Sort.Kind != t.Sort.Kind {
			continue
		}
		for match, err := range o.m.Match(o.bounded(), st.LHS, t, st.Condition, meta.Where{Extension: true}) {
			results = append(results, term.Normalize(ended(match, err).Context(match.Substitution.Apply(st.RHS))))
		}
	}
	if !t.IsVar() && t.Symbol.Iter && t.Count().BitLen() > 1 && t.Count().BitLen() < 5 && enter(t.Symbol, 0) {
		t = term.New(t.Symbol, term.Iterate(t.Symbol, new(big.Int).Sub(t.Count(), big.NewInt(1)), t.Args[0]))
	}
	for i, a := range t.Args {
		if enter(t.Symbol, i) {
			for _, result := range o.steps(statements, a, enter) {
				results = append(results, t.Replace([]int{i}, result))
			}
		}
	}
	return results
}

// isReduced reports whether the engine reduces argument i of f whatever the other arguments are.
func isReduced(f *term.Symbol, i int) bool {
	return f.Special() == "BranchSymbol" && i == 0 || f.Special() != "BranchSymbol" && (f.Strategy == nil || f.Strategy[0] == i+1)
}

func mayRewrite(f *term.Symbol, i int) bool {
	return !f.IsFrozen(i) && f.Tested == nil && (f.Decls[0].Ctor || f.Polymorph == nil && f.Decls[0].Pos.File == "random")
}

func isCall(t *term.Term) bool { return !t.IsVar() && !t.IsLiteral() && !t.Symbol.Decls[0].Ctor }

// suspendsCall reports whether a constructor has a call in a lazy argument.
func suspendsCall(t *term.Term) bool {
	return !t.IsVar() && !isCall(t) && len(t.Args) == 1 && isLazy(t.Symbol, 0) && contains(t.Args[0], isCall)
}

// contradict says how t shows that p fails, or returns "".
func (o *oracle) contradict(p verdict.Property, t *term.Term) (complaint string) {
	defer func() {
		switch bug := recover(); {
		case bug == nil:
		case bug != errEndless:
			panic(bug)
		case p == verdict.Termination:
			complaint = errEndless.Error()
		default: // the other properties do not forbid that
			o.runaways++
		}
	}()
	const fuel = 12
	equations := o.m.Flat().Equations
	switch p {
	case verdict.Termination:
		for _, u := range append(o.steps(equations, t, isReduced), t) {
			ended(o.m.Reduce(o.bounded(), u))
			ended(o.backward.Reduce(o.bounded(), u))
		}
	case verdict.ChurchRosser:
		first, sort := o.normal(o.m, t, fuel), ended(o.m.Classify(o.bounded(), t)).Sort
		for _, u := range append(o.steps(equations, t, isReduced), t) {
			if other := o.normal(o.backward, u, fuel); first != nil && other != nil && (!term.Equal(first, other) || !other.Sort.Leq(sort)) {
				return fmt.Sprintf("has the sort %s, and gives %v and %v : %s", sort, first, other, other.Sort)
			}
		}
	case verdict.Completeness:
		sorted := t.IsGround() && !contains(t, suspendsCall) && !contains(t, func(u *term.Term) bool { return ended(o.m.Classify(o.bounded(), u)).Sort.IsKind() })
		if normal := ended(o.m.Reduce(o.bounded(), t)); sorted && contains(normal, isCall) {
			return fmt.Sprintf("gives %v", normal)
		}
	case verdict.Coherence, verdict.GroundCoherence:
		successors := func(t *term.Term, enter func(*term.Symbol, int) bool) (all []*term.Term) {
			for _, u := range o.steps(o.m.Flat().Rules, t, enter) {
				if all = append(all, o.normal(o.m, u, fuel)); slices.Contains(all, nil) {
					panic(errEndless)
				}
			}
			return all
		}
		replies := successors(ended(o.m.Reduce(o.bounded(), t)), func(f *term.Symbol, i int) bool { return !f.IsFrozen(i) })
		for _, u := range successors(t, mayRewrite) {
			if (t.IsGround() || p == verdict.Coherence) && !slices.ContainsFunc(replies, func(reply *term.Term) bool { return term.Equal(u, reply) }) {
				return fmt.Sprintf("rewrites to %v, and its normal form does not", u)
			}
		}
	}
	return ""
}

// TestRandomModulesGetNoWrongProof fails if a proof is contradicted, be it by the oracle or by the
// checker's own attack. So the attack cannot hide an unsound technique.
func TestRandomModulesGetNoWrongProof(t *testing.T) {
	const samples = 80
	counts, wanted := map[string]int{}, regexp.MustCompile(*having)
	for seed := *firstSeed; seed < *firstSeed+uint64(*specifications) && !(*failFast && t.Failed()); seed++ {
		text, w := randomModule(seed)
		if !wanted.MatchString(text) {
			continue
		}
		session := fullmaude.New(fullmaude.Options{NoAdvise: true}, tools.Register)
		if err := session.Exec(t.Context(), "random", text); err != nil {
			t.Fatalf("seed %d: %v\n%s", seed, err, text)
		}
		m := moduleOf(t, session, "RANDOM")
		checker, o := tools.NewChecker(m, *limit), &oracle{ctx: t.Context(), m: m, backward: reversed(m)}
		var terms []*term.Term
		for _, sample := range w.samples(samples) {
			u, err := m.Parse(t.Context(), sample)
			if err != nil {
				t.Fatalf("seed %d: %s: %v\n%s", seed, sample, err, text)
			}
			terms = append(terms, u)
		}
		for _, p := range verdict.Properties() {
			r := checker.Check(t.Context(), p)
			counts[fmt.Sprint(p, " ", r.Verdict)]++
			if complaint := o.review(r, terms); complaint != "" {
				t.Errorf("seed %d: %s%s\n%s", seed, r.Text(), complaint, text)
				break
			}
			if p == verdict.ChurchRosser && checker.Check(t.Context(), verdict.Termination).Verdict != verdict.Holds {
				break // the others rest on it
			}
		}
		session.Close()
	}
	requireBothVerdicts(t, counts, verdict.Properties()[:3])
}

func (o *oracle) review(r *verdict.Result, terms []*term.Term) string {
	if r.Bug != "" {
		return "the checker reports a bug"
	}
	const maxRunaways = 5
	o.runaways = 0
	for _, u := range terms {
		if r.Verdict != verdict.Holds || o.runaways > maxRunaways {
			break
		}
		if complaint := o.contradict(r.Property, u); complaint != "" {
			return strings.Join([]string{"but", o.m.Print(u), complaint}, " ")
		}
	}
	return ""
}
