package tools_test

import (
	"fmt"
	"strings"
)

// themes holds the features that a random module may have. Those that choose the import come first.
var themes = []func(*writer){
	(*writer).numbers, (*writer).numbers, (*writer).orderedData, (*writer).orderedData, (*writer).renaming, (*writer).newTruthValue,
	(*writer).view, (*writer).descent, (*writer).statementsOnData,
	(*writer).emptySort, (*writer).axioms, (*writer).axioms, (*writer).matching, (*writer).conditions, (*writer).connectives,
	(*writer).memberships, (*writer).strategies, (*writer).lazyMemberships, (*writer).otherAttributes, (*writer).otherwise,
	(*writer).partiality, (*writer).equationsOnConstructors,
}

// useData imports a predefined sort with its literals and comparisons, unless there is one already.
func (w *writer) useData(imports, sort string, literals ...string) bool {
	if w.imports != "" {
		return false
	}
	w.imports, w.data = "including "+imports+" .", sort
	for _, literal := range literals {
		w.produce(constructor, "Data", literal)
	}
	for _, comparison := range []string{"<", "<=", ">", ">=", "=="} {
		w.produce(predefined, "Bool", "(%s "+comparison+" %s)", "Data", "Data")
	}
	if w.oneIn(2) {
		w.op(defined, "h", "Data", "Data")
	} else {
		w.extras = append(w.extras, func() { w.thresholds(literals) })
	}
	if w.oneIn(3) {
		w.op(constructor, "box", "Data", "Top")
	}
	if w.oneIn(2) {
		w.produce(predefined, "Data", "(if %s then %s else %s fi)", "Bool", "Data", "Data")
	}
	comparison := func() string {
		return fmt.Sprintf("(%s %s %s)", w.value("Data", w.IntN(5)/4), w.pick("<", "<=", ">", ">=", "<", ">", "=="), w.pick(literals...))
	}
	formula := func() string {
		return comparison() + w.pick(" and ", " and ", " or ", " or ", " xor ", " implies ", " /\\ ") + comparison()
	}
	w.fragments = append(w.fragments, comparison, formula)
	return true
}

// thresholds defines an operator on two ranges of the data, which may overlap or leave a gap.
func (w *writer) thresholds(literals []string) {
	below := "(M " + w.pick("<", "<=") + " " + w.pick(literals...) + ")"
	above := "(M " + w.pick(">", ">=") + " " + w.pick(literals...) + ")"
	w.declare("op range : Data -> Top .")
	w.produce(defined, "Top", "range(%s)", "Data")
	if w.oneIn(2) {
		w.state("ceq range(M) = a if %s .\n  ceq range(M) = e if %s .", below, above)
	} else {
		w.state("ceq range(M) = a if %s %s %s .\n  eq range(M) = e .", below, w.pick("and", "or"), above)
	}
}

func (w *writer) operations(formats ...string) {
	for _, format := range formats {
		if args := strings.Fields(strings.Repeat("Data ", strings.Count(format, "%s"))); w.oneIn(2) {
			w.produce(predefined, "Data", format, args...)
		}
	}
}

func (w *writer) naturals(imports string) {
	if w.useData(imports, "Nat", "0", "1", "3") {
		w.produce(constructor, "Data", "(s %s)", "Data")
		w.operations("(%s + %s)", "sd(%s, 1)", "(%s quo 2)", "(%s rem %s)", "min(%s, %s)", "(2 * %s)", "(%s >> 1)")
	}
}

func (w *writer) numbers() {
	switch w.IntN(4) {
	case 0:
		if w.useData("RAT", "Rat", "0", "1", "-1", "1/2") {
			w.operations("(%s + %s)", "(%s - 1)", "(%s / 2)", "floor(%s)", "abs(%s)", "(%s * %s)")
		}
	case 1:
		if w.useData("INT", "Int", "0", "1", "-1", "3") {
			w.operations("(%s + 1)", "(%s - %s)", "(- %s)", "(%s quo 2)", "(%s rem 2)", "abs(%s)", "max(%s, %s)", "(%s >> 1)")
		}
	default:
		w.naturals("NAT")
	}
}

func (w *writer) orderedData() {
	if w.oneIn(3) && w.useData("FLOAT", "Float", "0.0", "-0.0", "1.0", "-2.5") {
		w.operations("(%s + 1.0)", "(- %s)", "(%s / %s)", "floor(%s)")
	} else if w.useData("STRING", "String", `""`, `"a"`, `"Z"`, `"\351"`) {
		w.operations("(%s + %s)", "substr(%s, 1, 9)", "upperCase(%s)")
	}
}

// renaming makes predefined operators trade names, or gives two of them one name.
func (w *writer) renaming() {
	w.naturals("NAT * (" + w.pick(
		"op _and_ to _or_, op _or_ to _and_", "op _and_ to _or_, op _or_ to _and_", "op _<_ to _>_, op _>_ to _<_",
		"op _+_ to _*_, op _*_ to _+_", "op _quo_ to _rem_, op _rem_ to _quo_", "op min to max, op max to min", "op max to min",
	) + ")")
}

func (w *writer) newTruthValue() {
	if w.imports != "" {
		return
	}
	w.imports = "extending TRUTH ."
	w.op(constructor, "maybe", "", "Bool")
	w.op(defined, "test", "Bool", "Top")
	w.produce(predefined, "Top", "(if %s then %s else %s fi)", "Bool", "Top", "Top")
}

// view sorts lists by an order that may be partial, or may not even terminate.
func (w *writer) view() {
	if w.imports != "" {
		return
	}
	equations := w.pick("", "eq below(K, K) = false . eq below(lo, hi) = true . eq below(hi, lo) = false .",
		"eq below(K, L) = K == lo and L == hi .", "eq below(lo, K) = true .", "eq below(K, L) = not below(L, K) .")
	w.preamble = fmt.Sprintf("fmod KEY is including BOOL . sort Key . ops lo hi : -> Key [ctor] . op below : Key Key %s Bool . vars K L : Key . %s endfm\n"+
		"view Key from STRICT-TOTAL-ORDER to KEY is sort Elt to Key . op _<_ to below . endv\n", w.pick("->", "~>"), equations)
	w.imports, w.data = "including SORTABLE-LIST{Key} .", "List{Key}"
	for _, list := range []string{"nil", "lo", "(hi lo)"} {
		w.produce(constructor, "Data", list)
	}
	w.produce(predefined, "Data", "sort(%s)", "Data")
	w.produce(predefined, "Data", "append(%s, %s)", "Data", "Data")
}

// descent has conditions ask the metalevel about the module itself.
func (w *writer) descent() {
	if w.imports != "" {
		return
	}
	w.imports = "including META-LEVEL ."
	subject := w.pick("e", "c(e)", "f(e)")
	quoted := map[string]string{"e": "'e.Top", "c(e)": "'c['e.Top]", "f(e)": "'f['e.Top]"}[subject]
	args := "(upModule('RANDOM, false), " + quoted + ")"
	question := w.pick("leastSort"+args+" =/= 'Elt", "getType(metaReduce"+args+") =/= 'Elt", "wellFormed"+args,
		"getType(metaNormalize"+args+") =/= 'Elt", "downTerm("+quoted+", a) = a", "upTerm("+subject+") == "+quoted)
	ask := func() string { return question }
	w.fragments = append(w.fragments, ask)
	w.extras = append(w.extras, func() { w.membership(w.pick(subject, subject, "c(X)"), ask) })
}

// statementsOnData gives the predefined sorts new equations, values and declarations.
func (w *writer) statementsOnData() {
	if w.numbers(); w.data != "Nat" && w.data != "Int" && w.data != "Rat" {
		return
	}
	switch w.IntN(5) {
	case 0:
		w.op(constructor, "huge", "", "Data")
		w.extras = append(w.extras, func() { w.state("eq %s = %s .", w.pick("huge + N", "s huge", "min(huge, N)"), w.pick("huge", "0")) })
	case 1:
		w.declare("op %s [ditto] .", w.pick("sd : Nat Nat -> NzNat", "_quo_ : Nat Nat -> Nat", "_rem_ : Nat NzNat -> Zero"))
		w.produce(predefined, "Data", "sd(%s, %s)", "Data", "Data")
		w.produce(predefined, "Data", "(%s quo %s)", "Data", "Data")
	default:
		w.extras = append(w.extras, func() {
			w.state("eq %s .", w.pick("3 = "+w.pick("1 + 2", "1 + 1", "1"), "true = "+w.pick("0 < 1", "0 == 0"), "N + 0 = N", "N + N = 2 * N", "sd(N, N) = 1"))
		})
	}
}

func (w *writer) emptySort() {
	w.declare("sort Void .")
	w.op(defined, "u", "Void", "Void")
	w.op([]role{constructor, defined}[w.IntN(2)], "t", "Void", "Void")
}

func (w *writer) axioms() {
	w.attributes["j"] = w.pick("comm", "assoc", "assoc comm", "assoc comm id: e", "assoc id: e", "comm id: e", "id: e",
		"left id: e", "assoc right id: e", "idem", "comm idem")
}

func (w *writer) matching() {
	if w.attributes["j"] == "" {
		w.axioms()
	}
	w.fragments = append(w.fragments, func() string {
		subject := w.value("Top", w.IntN(3)/2)
		if w.oneIn(3) {
			return w.pattern("Top", 1) + " := " + subject
		}
		return "j(" + w.pattern("Top", 0) + ", " + w.pattern("Top", 0) + ") := " + subject
	})
}

func (w *writer) conditions() {
	w.op(defined, "p", "Top", "Bool")
	w.fragments = append(w.fragments,
		func() string { return w.value("Top", 1) + " = " + w.value("Top", 0) },
		func() string { return w.value("Top", 1) + " : Elt" },
		func() string { return w.value("Bool", 1) + " = " + w.pick("true", "false") })
}

func (w *writer) connectives() {
	w.produce(predefined, "Bool", "(%s == %s)", "Top", "Top")
	w.produce(predefined, "Bool", "(%s :: Elt)", "Top")
	w.produce(predefined, "Top", "(if %s then %s else %s fi)", "Bool", "Top", "Top")
	if !strings.Contains(w.imports, "TRUTH") {
		w.produce(predefined, "Bool", "(not %s)", "Bool")
		w.produce(predefined, "Bool", "(%s "+w.pick("and", "or", "xor")+" %s)", "Bool", "Bool")
	}
	w.fragments = append(w.fragments, func() string { return w.value("Bool", 2) })
}

// membership writes one for left, which has no variable but X.
func (w *writer) membership(left string, forms ...func() string) {
	w.bound = map[string][]string{}
	if strings.Contains(left, "X") {
		w.bound["Top"] = []string{"X"}
	}
	keyword, condition := w.condition("mb", forms)
	w.state("%s %s : Elt%s .", keyword, left, condition)
}

func (w *writer) memberships() {
	w.extras = append(w.extras, func() {
		equality := func() string { return w.value("Top", 1) + " = " + w.value("Top", 0) }
		w.membership(w.pick("e", "c(X)", "c(e)", "f(X)", "j(a, X)", "X"), append(w.fragments, equality)...)
	})
}

func (w *writer) strategies() {
	switch w.IntN(3) {
	case 0:
		w.attributes["c"] = "strat (0)"
	case 1:
		w.attributes["f"] = w.pick("strat (0)", "strat (0 1 0)")
	default:
		w.attributes["g"] = w.pick("strat (1 0)", "strat (2 0)", "strat (1 0 2 0)", "strat (0 1 2)")
	}
}

func (w *writer) lazyMemberships() {
	w.attributes["c"] = "strat (0)"
	w.extras = append(w.extras, func() {
		w.membership(w.pick("e", "j(a, X)"), func() string { return w.pick("f", "c") + "(c(" + w.value("Top", 1) + ")) = " + w.value("Top", 0) })
	})
}

func (w *writer) otherAttributes() {
	name := w.pick("c", "f", "g")
	w.attributes[name] += " " + w.pick("frozen", "memo", map[string]string{"c": "frozen", "f": "frozen", "g": "comm"}[name])
	if w.attributes["c"] == "" && w.oneIn(2) {
		w.attributes["c"] = "iter"
	}
}

func (w *writer) otherwise() { w.owise = true }

func (w *writer) partiality() {
	w.declare("op k : Top ~> Top . var K : [Top] .")
	w.produce(predefined, "Top", "k(%s)", "Top")
	w.extras = append(w.extras, func() {
		w.state("%s .", w.pick("eq k(a) = e", "eq k(K) = K", "eq f(K) = a", "mb k(a) : Top", "eq k(c(X)) = k(X)", "cmb k(X) : Elt if X : Elt"))
	})
}

func (w *writer) equationsOnConstructors() {
	w.extras = append(w.extras, func() {
		w.equation(production{constructor, "Top", w.pick("j(%s, %s)", "j(c(%s), %s)", "c(j(%s, %s))"), []string{"Top", "Top"}})
	})
}
