package chain

import (
	"math"
	"slices"

	"github.com/gomaude/gomaude/tools/internal/sat"
	"github.com/gomaude/gomaude/tools/internal/sizechange"
	"github.com/gomaude/gomaude/tools/internal/trs"
	"github.com/gomaude/gomaude/tools/internal/trs/order"
)

// An Effort is how hard Advance tries. Each takes several times as long as the one before.
type Effort int

// The efforts.
const (
	Glance Effort = iota
	Moderate
	Thorough
	Utmost
)

// A plan says what is tried at one effort.
type plan struct {
	orders   []order.Template
	deep     []order.Template // for pairs that have been transformed
	monotone []order.Template // for removing rules
	work     int              // for one call of the solver
	depth    int              // of transformations
	pairs    int              // in a transformed cycle that is worth an order
}

var (
	additive    = order.Template{Algebra: order.Sum, Dimension: 1, Coefficient: 1, Constant: 2, Limit: 5}
	linear      = order.Template{Algebra: order.Sum, Dimension: 1, Coefficient: 2, Constant: 3, Limit: 12}
	subtracting = order.Template{Algebra: order.Sum, Dimension: 1, Least: -1, Coefficient: 1, Constant: 2, Limit: 4}
	halving     = order.Template{Algebra: order.Sum, Dimension: 1, Least: -2, Coefficient: 2, Constant: 2, Limit: 8}
	maximal     = order.Template{Algebra: order.Max, Dimension: 1, Coefficient: 3, Constant: 3, Limit: 7}
	mixed       = order.Template{Algebra: order.MaxSum, Dimension: 1, Constant: 2, Limit: 6}
	path        = order.Template{Algebra: order.Trivial, Path: true}
	maxPath     = order.Template{Algebra: order.Max, Dimension: 1, Coefficient: 2, Constant: 2, Limit: 5, Path: true}
	sumPath     = order.Template{Algebra: order.MaxSum, Dimension: 1, Constant: 2, Limit: 5, Path: true}
	matrices    = order.Template{Algebra: order.Sum, Dimension: 2, Coefficient: 1, Constant: 2, Limit: 4}
	matrices3   = order.Template{Algebra: order.Sum, Dimension: 3, Coefficient: 1, Constant: 1, Limit: 3}
	matrices4   = order.Template{Algebra: order.Sum, Dimension: 4, Coefficient: 1, Constant: 1, Limit: 3}
	arctic      = order.Template{Algebra: order.Max, Dimension: 2, Least: -1, Coefficient: 1, Constant: 1, Limit: 3}
	arctic3     = order.Template{Algebra: order.Max, Dimension: 3, Coefficient: 1, Constant: 1, Limit: 2}
)

var plans = [...]plan{
	Glance: {orders: []order.Template{additive, maximal}, work: 500_000},
	Moderate: {
		orders:   []order.Template{additive, maximal, path, subtracting, mixed, linear, maxPath, matrices},
		deep:     []order.Template{additive, subtracting},
		monotone: []order.Template{linear},
		work:     1_000_000, depth: 3, pairs: 30,
	},
	Thorough: {
		orders: []order.Template{additive, maximal, path, subtracting, mixed, linear, maxPath, matrices, arctic, matrices3, sumPath},
		deep:   []order.Template{additive, subtracting, maximal, halving},
		work:   4_000_000, depth: 5, pairs: 60,
	},
	Utmost: {
		orders:   []order.Template{additive, maximal, path, subtracting, mixed, linear, maxPath, matrices, arctic, matrices3, sumPath, halving, arctic3, matrices4},
		deep:     []order.Template{additive, subtracting, maximal, halving, path, matrices},
		monotone: []order.Template{matrices},
		work:     16_000_000, depth: 5, pairs: maxTransformed,
	},
}

// hopeless is the work that is recorded for a template that has no order for a cycle.
const hopeless = math.MaxInt

// byOrders removes the pairs that decrease in an order under which nothing grows.
func (a *attempt) byOrders(c *cycle, plan *plan) {
	templates := plan.orders
	if c.depth > 0 {
		templates = plan.deep
	}
	// What has removed some pairs of a cycle is likely to remove more.
	if i := slices.Index(templates, c.latest); i > 0 {
		templates = slices.Concat(templates[i:i+1], templates[:i], templates[i+1:])
	}
	rules := rulesOf(c.pairs)
	for _, t := range templates {
		if c.tried[t] >= plan.work || a.ctx.Err() != nil {
			continue
		}
		// A circuit that was made for far more pairs is slower to solve than a new one is to build.
		if c.searches[t] == nil || c.searches[t].Size() > 2*len(rules) {
			c.searches[t] = order.ForPairs(a.ctx, t, rules, a.usable(c.innermost, rules...), a.applicable(c.innermost))
		}
		decreasing, answer := c.searches[t].Find(rules, plan.work)
		switch answer {
		case sat.Satisfiable:
			c.latest = t
			a.reduce(c, t.String(), slices.DeleteFunc(slices.Clone(c.pairs), func(p *pair) bool { return decreasing[p.Rule] }))
			return
		case sat.Unsatisfiable:
			c.tried[t] = hopeless
		default:
			c.tried[t] = plan.work
		}
	}
}

// bySubterms measures a call by its arguments, in the subterm order. They terminate, so they cannot
// go on for ever to subterms and reducts.
func (a *attempt) bySubterms(c *cycle) bool {
	const maxPairs = 60 // for size change
	calls := make([]sizechange.Call[*trs.Op], len(c.pairs))
	for n, p := range c.pairs {
		calls[n] = sizechange.Call[*trs.Op]{From: p.L.Op, To: p.R.Op}
		for _, left := range p.L.Args {
			row := make([]sizechange.Change, len(p.R.Args))
			for j, right := range p.R.Args {
				if trs.Equal(left, right) {
					row[j] = sizechange.Weak
				} else if left.Contains(right) {
					row[j] = sizechange.Strict
				}
			}
			calls[n].Changes = append(calls[n].Changes, row)
		}
	}
	// What is smaller is bounded here, so there is one set of calls.
	if problems := sizechange.Project(a.ctx, calls); problems != nil {
		var left []*pair
		for _, n := range problems[0] {
			left = append(left, c.pairs[n])
		}
		a.reduce(c, "the subterm criterion", left)
		return true
	}
	mayFollow := func(i, j int) bool { return a.mayFollow(c.innermost, c.pairs[i], c.pairs[j]) }
	if len(calls) <= maxPairs && sizechange.DescendsForever(a.ctx, calls, mayFollow) {
		a.reduce(c, "size change", nil)
		return true
	}
	return false
}
