package tools_test

// This file writes random modules over the whole language. A module is a plain base and a few
// themes, each of which adds one feature of Maude to its declarations and to its grammar of terms.
// Few statements and few themes keep proofs frequent, and only a proof can be a wrong proof.

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
)

// A role says where the terms of a production may stand.
type role uint8

const (
	constructor role = 1 << iota // anywhere
	defined                      // at the top of a left side, and wherever terms are evaluated
	predefined                   // only wherever terms are evaluated
	anyRole     = constructor | defined | predefined
)

// A production makes terms of a sort. Its format has a %s for each argument.
type production struct {
	role   role
	sort   string
	format string
	args   []string
}

// A writer writes one module, called RANDOM.
type writer struct {
	*rand.Rand
	preamble, imports, declarations, statements string

	grammar    []production
	attributes map[string]string // of the operators of the base
	data       string            // the predefined sort in use, if any
	fragments  []func() string   // the forms of condition
	extras     []func()          // each writes statements, once the grammar is complete
	owise      bool

	bound map[string][]string // the variables that the statement has bound so far, by sort
}

var variableNames = map[string][]string{
	"Top": {"X", "Y", "Z"}, "Elt": {"E", "F"}, "Bool": {"B"}, "Data": {"M", "N"}, "Void": {"V", "W"},
}

func (w *writer) pick(choices ...string) string { return choices[w.IntN(len(choices))] }
func (w *writer) oneIn(n int) bool              { return w.IntN(n) == 0 }

func (w *writer) declare(format string, args ...any) {
	w.declarations += "  " + strings.ReplaceAll(fmt.Sprintf(format, args...), "Data", w.data) + "\n"
}

func (w *writer) state(format string, args ...any) {
	w.statements += "  " + strings.ReplaceAll(fmt.Sprintf(format, args...), "Data", w.data) + "\n"
}

func (w *writer) produce(r role, sort, format string, args ...string) {
	w.grammar = append(w.grammar, production{r, sort, format, args})
}

// op declares an operator in prefix form, and adds it to the grammar.
func (w *writer) op(r role, name, domain, sort string) {
	attributes := w.attributes[name]
	if r == constructor {
		attributes = strings.TrimSpace("ctor " + attributes)
	}
	if attributes != "" {
		attributes = "[" + attributes + "] "
	}
	w.declare("op %s : %s -> %s %s.", name, domain, sort, attributes)
	args := strings.Fields(domain)
	if len(args) > 0 {
		name += "(%s" + strings.Repeat(", %s", len(args)-1) + ")"
	}
	w.produce(r, sort, name, args...)
}

func (w *writer) productions(sort string, roles role, keep func(production) bool) []production {
	return slices.DeleteFunc(slices.Clone(w.grammar), func(p production) bool {
		return p.role&roles == 0 || sort != "" && p.sort != sort && (sort != "Top" || p.sort != "Elt") || !keep(p)
	})
}

func (w *writer) apply(p production, argument func(sort string) string) string {
	args := make([]any, len(p.args))
	for i, sort := range p.args {
		args[i] = argument(sort)
	}
	return fmt.Sprintf(p.format, args...)
}

// term returns a term of sort over the roles. variable gives a variable, or "" to go without.
func (w *writer) term(sort string, roles role, depth int, variable func(sort string) string) string {
	choices := w.productions(sort, roles, func(p production) bool { return depth > 0 || len(p.args) == 0 })
	if len(choices) == 0 || depth <= 0 && !w.oneIn(4) || w.oneIn(5) {
		if v := variable(sort); v != "" {
			return v
		}
	}
	if len(choices) == 0 {
		return variableNames[sort][0]
	}
	return w.apply(choices[w.IntN(len(choices))], func(sort string) string { return w.term(sort, roles, depth-1, variable) })
}

// bind returns a variable for a pattern, which is seldom one that is bound already.
func (w *writer) bind(sort string) string {
	if sort == "Top" && w.oneIn(6) {
		sort = "Elt"
	}
	names := variableNames[sort]
	name := names[len(w.bound[sort])%len(names)]
	if w.oneIn(12) {
		name = names[0]
	}
	w.bound[sort] = append(w.bound[sort], name)
	return name
}

// use returns a variable that is bound, and most often the latest.
func (w *writer) use(sort string) string {
	names := w.bound[sort]
	if sort == "Top" {
		names = slices.Concat(w.bound["Elt"], names)
	}
	if len(names) == 0 {
		return ""
	}
	return w.pick(names[len(names)-1], w.pick(names...))
}

func (w *writer) pattern(sort string, depth int) string {
	return w.term(sort, constructor, depth, w.bind)
}
func (w *writer) value(sort string, depth int) string { return w.term(sort, anyRole, depth, w.use) }

// leftSide starts a statement.
func (w *writer) leftSide(p production) string {
	w.bound = map[string][]string{}
	return w.apply(p, func(sort string) string { return w.pattern(sort, w.IntN(3)/2+w.IntN(3)/2) })
}

// generalLeftSide starts a statement that matches every term of p.
func (w *writer) generalLeftSide(p production) string {
	w.bound = map[string][]string{}
	return w.apply(p, func(sort string) string {
		name := variableNames[sort][len(w.bound[sort])]
		w.bound[sort] = append(w.bound[sort], name)
		return name
	})
}

// condition returns the keyword and the condition of a statement, which may have none.
func (w *writer) condition(keyword string, forms []func() string) (string, string) {
	if len(forms) == 0 || w.oneIn(4) {
		return keyword, ""
	}
	text := " if " + forms[w.IntN(len(forms))]()
	if w.oneIn(5) {
		text += " /\\ " + forms[w.IntN(len(forms))]()
	}
	return "c" + keyword, text
}

// equation writes an equation for p. Its right side is often a value, or a call of p itself.
func (w *writer) equation(p production) {
	left := w.leftSide(p)
	keyword, condition := w.condition("eq", w.fragments)
	right := w.value(p.sort, w.IntN(3))
	switch w.IntN(3) {
	case 0:
		right = w.term(p.sort, constructor, 0, func(string) string { return "" })
	case 1:
		right = w.apply(p, func(sort string) string { return w.value(sort, w.IntN(3)/2) })
	}
	w.state("%s %s = %s%s .", keyword, left, right, condition)
}

// byCases defines p as programs often do: a general left side, told apart by conditions alone.
func (w *writer) byCases(p production) {
	for range 1 + w.IntN(2) {
		left, test := w.generalLeftSide(p), w.fragments[w.IntN(len(w.fragments))]()
		right := w.term(p.sort, constructor, 0, func(string) string { return "" })
		if strings.Contains(test, ":=") || w.oneIn(4) {
			right = w.apply(p, func(sort string) string { return w.value(sort, w.IntN(4)/3) })
		}
		w.state("ceq %s = %s if %s .", left, right, test)
	}
}

// define writes equations for p: some at random, and often one more that makes it total.
func (w *writer) define(p production, random int) {
	if random > 0 && len(w.fragments) > 0 && !w.oneIn(3) {
		w.byCases(p)
	} else {
		for range random {
			w.equation(p)
		}
	}
	if random > 0 && !w.owise && w.oneIn(2) {
		return
	}
	left := w.generalLeftSide(p)
	attributes := ""
	if w.owise {
		attributes = " [owise]"
	}
	w.state("eq %s = %s%s .", left, w.term(p.sort, constructor|predefined, w.IntN(3), w.use), attributes)
}

func (w *writer) rule() {
	tops := w.productions("", constructor|defined, func(p production) bool { return p.sort != "Bool" })
	p := tops[w.IntN(len(tops))]
	left := w.leftSide(p)
	rewrite := func() string { return w.value("Top", 0) + " => " + w.pattern("Top", 1) }
	keyword, condition := "rl", ""
	if w.oneIn(3) {
		keyword, condition = w.condition("rl", append(slices.Clip(w.fragments), rewrite))
	}
	w.state("%s %s => %s%s .", keyword, left, w.value(p.sort, w.IntN(2)), condition)
}

// randomModule returns the text of a module, and its writer.
func randomModule(seed uint64) (string, *writer) {
	w := &writer{Rand: rand.New(rand.NewPCG(seed, 11)), attributes: map[string]string{}}
	w.declare("sorts Elt Top . subsort Elt < Top .")
	chosen := w.Perm(len(themes))[:1+w.IntN(3)]
	slices.Sort(chosen)
	for _, i := range chosen {
		themes[i](w)
	}
	if w.imports == "" {
		w.imports = "including BOOL ."
	}
	w.op(constructor, "a", "", "Elt")
	w.op(constructor, "e", "", "Top")
	w.op(constructor, "c", "Top", w.pick("Top", "Top", "Elt"))
	w.op(constructor, "j", "Top Top", "Top")
	w.produce(constructor, "Bool", "true")
	w.produce(constructor, "Bool", "false")
	// The operators of the themes come first, and get most of the random equations.
	w.op(defined, "f", "Top", "Top")
	if w.attributes["g"] != "" || w.oneIn(4) {
		w.op(defined, "g", "Top Top", "Top")
	}
	for _, sort := range []string{"Top", "Elt", "Bool", "Data", "Void"} {
		if len(w.productions(sort, anyRole, func(production) bool { return true })) > 0 {
			w.declare("vars %s : %s .", strings.Join(variableNames[sort], " "), sort)
		}
	}
	for i, p := range w.productions("", defined, func(production) bool { return true }) {
		if i == 0 {
			w.define(p, 1+w.IntN(2))
		} else {
			w.define(p, w.IntN(3)/2)
		}
	}
	for _, extra := range w.extras {
		extra()
	}
	if w.oneIn(2) {
		w.rule()
	}
	return fmt.Sprintf("set include BOOL off .\n%smod RANDOM is\n  %s\n%s%sendm\n", w.preamble, w.imports, w.declarations, w.statements), w
}

// samples returns terms to try. They have variables only for a sort that has no ground term.
func (w *writer) samples(n int) []string {
	none := func(string) string { return "" }
	var terms []string
	for range n {
		p := w.grammar[w.IntN(len(w.grammar))]
		if calls := w.productions("", defined, func(production) bool { return true }); !w.oneIn(3) {
			p = calls[w.IntN(len(calls))]
		}
		roles := []role{constructor, constructor, anyRole}[w.IntN(3)]
		terms = append(terms, w.apply(p, func(sort string) string { return w.term(sort, roles, w.IntN(4), none) }))
	}
	slices.Sort(terms)
	return slices.Compact(terms)
}
