// Package chain proves that a plain rewrite system terminates, in the dependency pair framework
// (Giesl, Thiemann, Schneider-Kamp and Falke, 2006).
//
// A system that does not terminate has an infinite chain: instances of dependency pairs, each
// leading to the next by steps below the top, whose arguments all terminate. Such a chain ends up in
// one cycle of the graph of pairs. A cycle loses pairs to the subterm criterion and to orders, or has
// its pairs transformed into more special ones, until none is left.
package chain

import (
	"context"
	"slices"

	"github.com/gomaude/gomaude/tools/internal/sat"
	"github.com/gomaude/gomaude/tools/internal/trs"
	"github.com/gomaude/gomaude/tools/internal/trs/order"
)

// A Prover works on one system, and keeps what it has found between calls of Advance.
type Prover struct {
	ctx       context.Context
	attempts  []*attempt // the last is on the system as it is
	confluent map[*trs.System]bool
}

// An attempt is a proof for a system whose termination implies that of the one in question.
type attempt struct {
	*Prover
	system  *trs.System
	inverse *trs.System
	cycles  []*cycle
	steps   []Step // that led to system
	supply  trs.Supply
	// The answers of mayFollow and applicable, for chains of any steps and for innermost ones.
	graphs [2]graph
}

// A cycle is a set of pairs, of which an infinite chain may use each infinitely often.
type cycle struct {
	pairs []*pair
	// innermost is set if the arguments of the left sides in a chain are normal forms.
	innermost bool
	depth     int // how many rounds of transformations have led to it
	searches  map[order.Template]*order.Search
	// tried has the work that each template was given in vain, or hopeless.
	tried  map[order.Template]int
	latest order.Template // that has removed pairs from the cycle that this one is a part of

	// If method is set, it has reduced the cycle to parts.
	method string
	parts  []*cycle
	// alternative is the cycle with its pairs transformed. It is enough to solve that.
	alternative *cycle
	examined    bool // whether the methods that need no solver have had their turn
	transformed bool // whether alternative has been worked out
}

// A Step of a proof is a method, and the rules that it dealt with.
type Step struct {
	Method string
	Rules  []*trs.Rule
}

// New returns a prover for the system.
func New(ctx context.Context, system *trs.System) *Prover {
	p := &Prover{ctx: ctx, confluent: map[*trs.System]bool{}}
	if uncurried := uncurry(system); uncurried != nil {
		p.attempts = append(p.attempts, p.begin(uncurried, Step{"uncurrying", system.Rules}))
	}
	p.attempts = append(p.attempts, p.begin(system))
	return p
}

func (p *Prover) begin(system *trs.System, steps ...Step) *attempt {
	a := &attempt{Prover: p, steps: steps}
	a.restart(system)
	return a
}

func (a *attempt) restart(system *trs.System) {
	a.system, a.inverse, a.graphs = system, system.Inverse(), [2]graph{}
	a.cycles = a.split(&cycle{}, markedPairs(system))
}

// Advance works on the proof with so much effort, and reports whether it is complete. It then
// returns its steps.
func (p *Prover) Advance(e Effort) (steps []Step, proved bool) {
	for _, a := range p.attempts {
		if a.advance(&plans[e]) && p.ctx.Err() == nil {
			return outline(slices.Clone(a.steps), a.cycles), true
		}
	}
	return nil, false
}

func (a *attempt) advance(plan *plan) bool {
	for !a.solveAll(a.cycles, plan) {
		if !a.removeRules(plan) {
			return false
		}
	}
	return true
}

// removeRules drops the rules that decrease in a monotone order under which no rule grows, since
// an infinite reduction uses those only finitely often. It reports whether there were any.
func (a *attempt) removeRules(plan *plan) bool {
	system := a.system
	for _, t := range plan.monotone {
		search := order.ForRules(a.ctx, t, system.Rules)
		for len(system.Rules) > 0 {
			decreasing, answer := search.Find(system.Rules, plan.work)
			if answer != sat.Satisfiable {
				break
			}
			system = system.Without(func(r *trs.Rule) bool { return decreasing[r] })
		}
	}
	if system == a.system {
		return false
	}
	removed := a.system.Without(func(r *trs.Rule) bool { return slices.Contains(system.RulesOf(r.L.Op), r) })
	a.steps = append(a.steps, Step{"an interpretation that removes equations", removed.Rules})
	a.restart(system)
	return true
}

// Open returns the dependency pairs that an infinite chain may still use for ever, and the rules
// that it may use between them. They are among those of the system.
func (p *Prover) Open() (pairs []Pair, rules *trs.System) {
	a := p.attempts[len(p.attempts)-1]
	var visit func(c *cycle)
	visit = func(c *cycle) {
		switch {
		case c.isSolved():
		case c.method != "":
			for _, part := range c.parts {
				visit(part)
			}
		default:
			for _, q := range c.pairs {
				pairs = append(pairs, q.origin)
			}
		}
	}
	for _, c := range a.cycles {
		visit(c)
	}
	return pairs, a.system
}

func (c *cycle) isSolved() bool {
	if c.method != "" && !slices.ContainsFunc(c.parts, func(part *cycle) bool { return !part.isSolved() }) {
		return true
	}
	return c.alternative != nil && c.alternative.isSolved()
}

func outline(steps []Step, cycles []*cycle) []Step {
	for _, c := range cycles {
		step := Step{Method: c.method}
		for _, p := range c.pairs {
			step.Rules = append(step.Rules, p.origin.Rule)
		}
		if c.method == "" {
			step.Method, c = c.alternative.method, c.alternative
		}
		steps = outline(append(steps, step), c.parts)
	}
	return steps
}

// solveAll goes on after a failure only at first, to narrow down where a loop may be.
func (a *attempt) solveAll(cycles []*cycle, plan *plan) bool {
	all := true
	for _, c := range cycles {
		if all = a.solve(c, plan) && all; !all && (c.depth > 0 || plan != &plans[Glance]) {
			break
		}
	}
	return all
}

func (a *attempt) solve(c *cycle, plan *plan) bool {
	if c.method == "" && !c.examined {
		c.examined = true
		_ = a.bySubterms(c) || a.toInnermost(c)
	}
	if c.method == "" && c.depth > 0 && len(c.pairs) > plan.pairs {
		return false
	}
	if c.method == "" {
		a.byOrders(c, plan)
	}
	if c.method != "" {
		return a.solveAll(c.parts, plan)
	}
	if c.depth >= plan.depth || a.ctx.Err() != nil {
		return false
	}
	if !c.transformed {
		c.transformed, c.alternative = true, a.transform(c)
	}
	return c.alternative != nil && a.solve(c.alternative, plan)
}

// reduce records that a method leaves only these pairs of c.
func (a *attempt) reduce(c *cycle, method string, left []*pair) {
	c.method, c.parts, c.alternative, c.searches = method, a.split(c, left), nil, nil
}

// toInnermost keeps to chains in which every variable stands for a normal form. Normalizing the
// values of the variables keeps a chain a chain if each argument has only one normal form, and
// normal values make the arguments of the left sides normal (Thiemann, 2007).
func (a *attempt) toInnermost(c *cycle) bool {
	const work = 1_000_000
	if c.innermost || slices.ContainsFunc(c.pairs, func(p *pair) bool {
		return p.L.Any(func(t *trs.Term) bool { return !t.IsVar() && a.system.MayApply(t) })
	}) {
		return false
	}
	if _, known := a.confluent[a.system]; !known {
		a.confluent[a.system] = a.system.IsLocallyConfluent(trs.NewBudget(a.ctx, work))
	}
	if !a.confluent[a.system] {
		return false
	}
	c.method = "the switch to innermost rewriting"
	c.parts = a.split(&cycle{innermost: true, depth: c.depth}, c.pairs)
	return true
}
