// Package trstest helps to test what works on plain rewrite systems: it reads them, makes them up,
// and rewrites by brute force.
package trstest

import (
	"flag"
	"fmt"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"

	"github.com/gomaude/gomaude/tools/internal/trs"
)

var (
	seed    = flag.Uint64("seed", 1, "of the first random system")
	systems = flag.Uint64("systems", 0, "how many random systems to try, if not the usual number")
)

// Parse reads rules such as "f(s(x), y) -> f(x, y); a -> b". The letters from u to z are variables.
func Parse(text string) *trs.System {
	token := regexp.MustCompile(`\w+|[(,)]`)
	ops := map[string]*trs.Op{}
	var tokens []string
	next := func() string {
		first := tokens[0]
		tokens = tokens[1:]
		return first
	}
	var term func() *trs.Term
	term = func() *trs.Term {
		name := next()
		if len(name) == 1 && name >= "u" {
			return trs.Var(int32(name[0] - 'u'))
		}
		var args []*trs.Term
		if len(tokens) > 0 && tokens[0] == "(" {
			for next() != ")" {
				args = append(args, term())
			}
		}
		key := fmt.Sprint(name, "/", len(args))
		if ops[key] == nil {
			ops[key] = trs.NewOp(name, len(args))
		}
		return trs.New(ops[key], args...)
	}
	var rules []*trs.Rule
	for rule := range strings.SplitSeq(text, ";") {
		tokens = token.FindAllString(rule, -1)
		left := term()
		rules = append(rules, trs.NewRule(left, term()))
	}
	return trs.NewSystem(rules)
}

// Seeds returns those of the random systems to try: so many, unless the flags say otherwise.
func Seeds(usual uint64) (seeds []uint64) {
	if *systems > 0 {
		usual = *systems
	}
	for n := range usual {
		seeds = append(seeds, *seed+n)
	}
	return seeds
}

// A style is the operators of a random system, written as "name/arity". The more often one is
// listed, the more likely it is.
type style struct{ tops, patterns, results string }

var styles = []style{
	{"f/1 g/2 a/0 h/1", "f/1 g/2 a/0 b/0 h/1", "f/1 g/2 a/0 b/0 h/1"},             // anything
	{"f/1 g/2 g/2 p/1", "s/1 s/1 o/0 t/0", "f/1 g/2 g/2 p/1 p/1 s/1 s/1 o/0 t/0"}, // a program
	{"f/3 f/3 g/2 c/0", "a/0 b/0 s/1", "f/3 f/3 g/2 c/0 a/0 b/0 s/1"},             // copies and choices
	{"ap/2", "ap/2 ap/2 a/0 b/0", "ap/2 ap/2 ap/2 a/0 b/0"},                       // curried
	{"a/1 b/1", "a/1 b/1 c/1", "a/1 b/1 c/1"},                                     // strings
	{"a/0 b/0 c/0 f/1 g/2", "a/0 b/0 c/0 f/1", "a/0 b/0 c/0 f/1 g/2"},             // nearly ground
}

// Random returns the text of a small system.
func Random(seed uint64) string {
	r := rand.New(rand.NewPCG(seed, 0))
	style := styles[r.IntN(len(styles))]
	var term func(top, below string, depth int, leaf func() string) string
	term = func(top, below string, depth int, leaf func() string) string {
		ops := strings.Fields(top)
		name, arity, _ := strings.Cut(ops[r.IntN(len(ops))], "/")
		args := make([]string, arity[0]-'0')
		for i := range args {
			if depth == 0 || r.IntN(5) < 2 {
				args[i] = leaf()
			} else {
				args[i] = term(below, below, depth-1, leaf)
			}
		}
		if len(args) == 0 {
			return name
		}
		return name + "(" + strings.Join(args, ",") + ")"
	}
	rules := make([]string, 2+r.IntN(4))
	for i := range rules {
		var vars []string
		old := func() string {
			if len(vars) == 0 {
				return "a"
			}
			return vars[r.IntN(len(vars))]
		}
		left := term(style.tops, style.patterns, 1+r.IntN(2), func() string {
			if len(vars) == 6 || len(vars) > 0 && r.IntN(10) == 0 {
				return old()
			}
			vars = append(vars, string(rune('u'+len(vars))))
			return vars[len(vars)-1]
		})
		right := old()
		if r.IntN(5) > 0 {
			right = term(style.results, style.results, r.IntN(3), old)
		}
		rules[i] = left + " -> " + right
	}
	return strings.Join(rules, "; ")
}

// Rewrites returns what one step makes of t. It shares no code with the systems' own rewriting.
func Rewrites(system *trs.System, t *trs.Term) (results []*trs.Term) {
	for _, r := range system.Rules {
		if values := map[int32]*trs.Term{}; match(r.L, t, values) {
			results = append(results, r.R.MapVars(func(v *trs.Term) *trs.Term { return values[v.Var] }))
		}
	}
	for i, a := range t.Args {
		for _, u := range Rewrites(system, a) {
			args := slices.Clone(t.Args)
			args[i] = u
			results = append(results, trs.New(t.Op, args...))
		}
	}
	return results
}

// IsInstance reports whether t is an instance of pattern.
func IsInstance(t, pattern *trs.Term) bool { return match(pattern, t, map[int32]*trs.Term{}) }

func match(pattern, t *trs.Term, values map[int32]*trs.Term) bool {
	if !pattern.IsVar() {
		return pattern.Op == t.Op && slices.EqualFunc(pattern.Args, t.Args, func(p, u *trs.Term) bool { return match(p, u, values) })
	}
	if values[pattern.Var] == nil {
		values[pattern.Var] = t
	}
	return trs.Equal(values[pattern.Var], t)
}

// A Graph is the reducts of a term, nearest first, and the steps between them.
type Graph struct {
	Terms    []*trs.Term
	Next     [][]int // for those of Terms that have been rewritten
	Complete bool
}

// Explore returns the graph of t, up to about so many terms.
func Explore(system *trs.System, t *trs.Term, limit int) *Graph {
	const maxSize = 60
	g := &Graph{Terms: []*trs.Term{t}}
	var index trs.Table[int]
	index.Add(t, 0)
	for i := 0; i < len(g.Terms); i++ {
		if len(g.Terms) > limit || g.Terms[i].Size() > maxSize {
			return g
		}
		var next []int
		for _, u := range Rewrites(system, g.Terms[i]) {
			if index.Add(u, len(g.Terms)) {
				g.Terms = append(g.Terms, u)
			}
			j, _ := index.Get(u)
			next = append(next, j)
		}
		g.Next = append(g.Next, next)
	}
	g.Complete = true
	return g
}

// Reached returns which terms some steps of g lead to from the one with this index.
func (g *Graph) Reached(from int) []bool {
	reached := make([]bool, len(g.Terms))
	for pending := []int{from}; len(pending) > 0; pending = pending[1:] {
		if pending[0] >= len(g.Next) {
			continue
		}
		for _, j := range g.Next[pending[0]] {
			if !reached[j] {
				reached[j], pending = true, append(pending, j)
			}
		}
	}
	return reached
}

// Samples returns the sides of the rules, and so many of their instances by parts of the rules.
func Samples(system *trs.System, n int) []*trs.Term {
	r := rand.New(rand.NewPCG(1, 1))
	var sides, parts []*trs.Term
	for _, rule := range system.Rules {
		sides = append(sides, rule.L, rule.R)
		for _, side := range []*trs.Term{rule.L, rule.R} {
			for _, part := range side.AllPositions() {
				parts = append(parts, part)
			}
		}
	}
	samples := slices.Clone(sides)
	instance := func(t *trs.Term) *trs.Term {
		values := map[int32]*trs.Term{}
		return t.MapVars(func(v *trs.Term) *trs.Term {
			if values[v.Var] == nil {
				values[v.Var] = parts[r.IntN(len(parts))]
			}
			return values[v.Var]
		})
	}
	for i := range n {
		t := instance(sides[r.IntN(len(sides))])
		if i%2 == 1 {
			t = instance(t)
		}
		samples = append(samples, t)
	}
	return samples
}
