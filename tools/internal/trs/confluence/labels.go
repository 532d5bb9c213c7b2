package confluence

import (
	"slices"

	"github.com/gomaude/gomaude/tools/internal/sat"
	"github.com/gomaude/gomaude/tools/internal/trs"
)

// This file looks for labels on the rules that make every peak a decreasing diagram (van Oostrom,
// 2008). A peak whose steps have the labels k and m is one if, from the result of the step with k,
// there are steps below k, then at most one step up to m, and then steps below k or m; the same with
// k and m exchanged from the other result; and both end in one term.
//
// In a linear system those are single steps from critical pairs. In a left-linear one they are
// parallel steps from parallel critical pairs, and the middle step from the outer result may only
// touch variables of the inner redexes (Zankl, Felgenhauer and Middeldorp, 2015).
//
// The steps to the left and those to the right have a labelling each, which shows that the system
// commutes with itself (Shintani and Hirokawa, 2022).

type labelling map[*trs.Rule]sat.Tally

type labeller struct {
	*problem
	*sat.Solver
	budget *trs.Budget
	linear bool
}

func (p *problem) hasDecreasingLabels() bool {
	const maxLabel, maxPeaks = 5, 400
	l := &labeller{p, sat.New(), p.budget(), p.IsLinear()}
	var peaks []peak
	if l.linear {
		for _, c := range p.pairs {
			peaks = append(peaks, peak{outer: c.Outer.Rule, inner: []*trs.Rule{c.Inner.Rule}, byOuter: c.ByOuter, byInner: c.ByInner})
		}
	} else if all, complete := p.parallelPeaks(l.budget); complete {
		peaks = all
	} else {
		return false
	}
	if len(peaks) > maxPeaks {
		return false
	}
	left, right := labelling{}, labelling{}
	for _, r := range p.Rules {
		left[r], right[r] = l.Between(0, maxLabel), l.Between(0, maxLabel)
	}
	for _, k := range peaks {
		fromInner, fromOuter, ok := l.valley(k)
		if !ok {
			return false
		}
		l.require(k, fromInner, fromOuter, left, right)
		l.require(k, fromInner, fromOuter, right, left)
	}
	return l.SolveAssuming(p.ctx, 10*work[p.effort]) == sat.Satisfiable
}

// A slope is some reducts of a term, with the steps between them that lead away from it.
type slope struct {
	terms    []*trs.Term
	index    trs.Table[int]
	single   [][]edge // by target
	parallel [][]edge
}

type edge struct {
	from  int
	rules []*trs.Rule
}

// valley returns the reducts of the two results of k, up to a little beyond where they first meet.
func (l *labeller) valley(k peak) (fromInner, fromOuter *slope, ok bool) {
	a, b, ok := l.Join(k.byInner, k.byOuter, joinDistance, l.budget)
	if !ok {
		return nil, nil, false
	}
	distance := max(len(a), len(b)) + 2
	anywhere := func(parallelStep) bool { return true }
	among := func(step parallelStep) bool { return isSubset(step.vars, k.vars) }
	return l.slope(k.byInner, distance, anywhere), l.slope(k.byOuter, distance, among), l.budget.Spend(1)
}

func (l *labeller) slope(t *trs.Term, distance int, allowed func(parallelStep) bool) *slope {
	const maxTerms = 60
	reducts := l.Reducts(t)
	for more := true; more && len(reducts.Terms) < maxTerms; {
		_, more = reducts.Expand(distance, l.budget)
	}
	s := &slope{terms: reducts.Terms, single: make([][]edge, len(reducts.Terms)), parallel: make([][]edge, len(reducts.Terms))}
	for i, u := range s.terms {
		s.index.Add(u, i)
	}
	for i, u := range s.terms[:min(len(s.terms), maxTerms)] {
		for step, v := range l.Steps(u) {
			if j, ok := s.index.Get(v); l.budget.Spend(v.Size()) && ok && j > i {
				s.single[j] = append(s.single[j], edge{i, []*trs.Rule{step.Rule}})
			}
		}
		if l.linear {
			continue
		}
		steps, _ := parallelSteps(u, l.contract, l.budget)
		for _, step := range steps {
			if j, ok := s.index.Get(step.result); ok && j != i && allowed(step) {
				s.parallel[j] = append(s.parallel[j], edge{i, step.rules})
			}
		}
	}
	if l.linear {
		s.parallel = s.single
	}
	return s
}

// require asserts that k is decreasing, where its inner step has the one labelling and its outer
// step the other. The steps that close it have the labelling of the step that they are opposite to.
func (l *labeller) require(k peak, fromInner, fromOuter *slope, ofInner, ofOuter labelling) {
	inner, outer := sat.Exactly(0), ofOuter[k.outer]
	for _, r := range k.inner {
		inner = l.Max(inner, ofInner[r])
	}
	a, b := l.descend(fromInner, ofOuter, inner, outer), l.descend(fromOuter, ofInner, outer, inner)
	var meetings []sat.Lit
	for i, t := range fromInner.terms {
		if j, ok := fromOuter.index.Get(t); ok {
			meetings = append(meetings, l.And(a[i], b[j]))
		}
	}
	l.Assert(meetings...)
}

// descend returns for each term of s a literal that says that it is reached by steps below own, one
// step up to other, and steps below either.
func (l *labeller) descend(s *slope, labels labelling, own, other sat.Tally) []sat.Lit {
	// under returns the test for the rules whose label, plus gap, is at most bound.
	under := func(bound sat.Tally, gap int) func(*trs.Rule) sat.Lit {
		known := map[*trs.Rule]sat.Lit{}
		return func(r *trs.Rule) sat.Lit {
			if _, ok := known[r]; !ok {
				known[r] = l.Dominates(bound, labels[r].Plus(gap))
			}
			return known[r]
		}
	}
	// follow makes each term reached that an edge leads to from one of sources.
	follow := func(reached, sources []sat.Lit, edges [][]edge, allows func(*trs.Rule) sat.Lit) {
		for j := range reached {
			ways := []sat.Lit{reached[j]}
			for _, e := range edges[j] {
				way := sources[e.from]
				for _, r := range e.rules {
					way = l.And(way, allows(r))
				}
				ways = append(ways, way)
			}
			reached[j] = l.Or(ways...)
		}
	}
	first := slices.Repeat([]sat.Lit{sat.False}, len(s.terms))
	first[0] = sat.True
	follow(first, first, s.single, under(own, 1))
	last := slices.Clone(first)
	follow(last, first, s.parallel, under(other, 0))
	follow(last, last, s.single, under(l.Max(own, other), 1))
	return last
}
