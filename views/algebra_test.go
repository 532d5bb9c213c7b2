package views

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"sync"
	"testing"

	"github.com/gomaude/gomaude/core/module"
	"github.com/gomaude/gomaude/core/source"
	"github.com/gomaude/gomaude/core/term"
	"github.com/gomaude/gomaude/core/token"
)

// The language is tested by transcripts. These tests are of what only Go sees: identity, laziness
// and extension.

type database struct {
	units map[string]*module.Unit
	views map[string]*module.ViewUnit
}

func (db *database) Unit(name string) *module.Unit         { return db.units[name] }
func (db *database) ViewUnit(name string) *module.ViewUnit { return db.views[name] }

func (db *database) Names(views bool) []string {
	if views {
		return slices.Collect(maps.Keys(db.views))
	}
	return slices.Collect(maps.Keys(db.units))
}

func (db *database) add(u *module.Unit) *module.Unit {
	db.units[u.Name] = u
	return u
}

// unit returns a module with one sort, a constant of it, and these imports.
func unit(name, sort, constant string, imports ...*module.Expr) *module.Unit {
	u := &module.Unit{
		Name: name, Sorts: [][]module.Type{{{Name: sort}}},
		Ops: []module.OpDecl{{Names: []string{constant}, Range: module.Type{Name: sort}}},
	}
	for _, e := range imports {
		u.Imports = append(u.Imports, module.Import{Expr: e})
	}
	return u
}

var name = module.NameExpr

func instance(base *module.Expr, arguments ...*module.Expr) *module.Expr {
	return &module.Expr{Kind: module.Instantiation, Operands: append([]*module.Expr{base}, arguments...)}
}

func renameOps(base *module.Expr, pairs ...string) *module.Expr {
	e := &module.Expr{Kind: module.Renaming, Operands: []*module.Expr{base}}
	for pair := range slices.Chunk(pairs, 2) {
		e.Mappings = append(e.Mappings, module.Mapping{Kind: module.OpMapping, From: pair[0], To: pair[1]})
	}
	return e
}

func sumOf(operands ...*module.Expr) *module.Expr {
	return &module.Expr{Kind: module.Summation, Operands: operands}
}

// setUp returns an algebra with TRIV, the modules A and B, BOX{X :: TRIV} and a view V to A.
func setUp(t *testing.T, o Options) (*Algebra, *database) {
	db := &database{map[string]*module.Unit{}, map[string]*module.ViewUnit{}}
	db.add(&module.Unit{Kind: module.Theory, Name: "TRIV", Sorts: [][]module.Type{{{Name: "Elt"}}}})
	db.add(unit("A", "A", "a"))
	db.add(unit("B", "B", "b", name("A")))
	db.add(unit("BOX", "Box{X}", "empty{X}")).Parameters = []module.Parameter{{Name: "X", Theory: name("TRIV")}}
	db.views["V"] = &module.ViewUnit{Name: "V", From: name("TRIV"), To: name("A"), Mappings: []module.Mapping{{From: "Elt", To: "A"}}}
	o.Report = func(d *source.Diagnostic) {
		if d.Severity == source.Warning {
			t.Errorf("unexpected warning: %v", d)
		}
	}
	return New(db, o), db
}

func evaluate(t *testing.T, a *Algebra, e *module.Expr) *module.Module {
	t.Helper()
	m, err := a.Module(e)
	if err != nil {
		t.Fatalf("%s: %v", e, err)
	}
	return m
}

func TestEqualExpressionsShareTheirValue(t *testing.T) {
	a, _ := setUp(t, Options{})
	for _, pair := range [][2]*module.Expr{
		{sumOf(name("A"), name("B")), sumOf(name("B"), sumOf(name("A"), name("B")))},
		{sumOf(name("A"), name("A")), name("A")},
		{renameOps(name("B"), "a", "x", "b", "y"), renameOps(name("B"), "b", "y", "c", "z", "a", "x")},
		{renameOps(name("A"), "b", "y"), name("A")},
		{instance(name("BOX"), name("V")), instance(name("BOX"), name("V"))},
	} {
		if evaluate(t, a, pair[0]) != evaluate(t, a, pair[1]) {
			t.Errorf("%s and %s are different modules", pair[0], pair[1])
		}
	}
	if m := evaluate(t, a, renameOps(name("B"), "a", "x", "b", "y")); m.Parts[0] != evaluate(t, a, renameOps(name("A"), "a", "x")) {
		t.Errorf("%s does not share the renamed A", m.Name)
	}
}

func TestUnusedExpressionsAreForgotten(t *testing.T) {
	a, _ := setUp(t, Options{})
	renamed := func(i int) *module.Module { return evaluate(t, a, renameOps(name("B"), "a", "x"+strconv.Itoa(i))) }
	held := renamed(0)
	for i := range 20 * keptDerived {
		if renamed(i); i%keptDerived == 0 {
			runtime.GC()
		}
	}
	if n := len(a.derived.entries); n > 8*keptDerived {
		t.Errorf("%d derived modules are kept", n)
	}
	if renamed(0) != held {
		t.Errorf("%s, which is in use, was made again", held.Name)
	}
}

func TestRedefinitionRebuildsOnlyDependents(t *testing.T) {
	a, db := setUp(t, Options{})
	db.add(unit("USER", "U", "u", instance(name("BOX"), name("V"))))
	expressions := []*module.Expr{name("BOX"), name("B"), name("USER")}
	var before []*module.Module
	for _, e := range expressions {
		before = append(before, evaluate(t, a, e))
	}
	db.add(unit("A", "A", "other"))
	a.Use(db)
	for i, e := range expressions {
		m := evaluate(t, a, e)
		if dependent := i > 0; (m != before[i]) != dependent || (m.Signature.Named("other") != nil) != dependent {
			t.Errorf("%s: rebuilt is %v, want %v", e, m != before[i], dependent)
		}
	}
	if before[1].Signature.Named("a") == nil {
		t.Error("the old value of B has changed")
	}
}

func TestLibraryStatementsAreReadOnDemand(t *testing.T) {
	a, db := setUp(t, Options{})
	reads := 0
	u := db.add(unit("LAZY", "L", "l"))
	u.Library = true
	u.Statements = []module.StatementDecl{{Statement: func(sig *term.Signature) (*module.Statement, error) {
		reads++
		l := term.New(sig.Named("l")[0])
		return &module.Statement{Kind: module.Equation, LHS: l, RHS: l}, nil
	}}}
	renamed := evaluate(t, a, renameOps(name("LAZY"), "l", "m"))
	sum := evaluate(t, a, sumOf(name("LAZY"), name("A")))
	if reads != 0 {
		t.Fatal("the statement was read before it was needed")
	}
	if got := renamed.Flat().Equations[0].LHS.String() + sum.Flat().Equations[0].LHS.String(); got != "ml" || reads != 1 {
		t.Errorf("got the left sides %s after %d readings", got, reads)
	}
}

func TestStrictUnitIsNotPatched(t *testing.T) {
	a, _ := setUp(t, Options{})
	u := unit("M", "S", "s")
	u.Strict, u.Ops[0].Range.Name = true, "Absent"
	if _, err := a.Build(u); err == nil || !strings.Contains(err.Error(), "undeclared sort Absent") {
		t.Errorf("got %v", err)
	}
}

func TestCustomExpression(t *testing.T) {
	calls, fail := 0, false
	// TWIN[M] adds to M a primed twin of each of its constants.
	a, db := setUp(t, Options{Custom: func(e *module.Expr, r module.Resolver) (*module.Unit, error) {
		if calls++; fail {
			return nil, errors.New("interrupted")
		}
		m, err := r.Module(e.Operands[0])
		if err != nil {
			return nil, err
		}
		u := &module.Unit{Imports: []module.Import{{Expr: e.Operands[0]}}}
		for _, op := range m.All.Ops {
			u.Ops = append(u.Ops, module.OpDecl{Names: []string{op.Symbol.Name + "'"}, Range: module.TypeOf(op.Decl().Range)})
		}
		return u, nil
	}})
	twin := &module.Expr{Kind: module.Custom, Name: "TWIN[_]", Operands: []*module.Expr{name("A")}}
	db.add(unit("USER", "U", "u", renameOps(twin, "a'", "z")))
	check := func(constant string, wantCalls int) {
		t.Helper()
		if m := evaluate(t, a, name("USER")); m.Signature.Named(constant) == nil || calls != wantCalls {
			t.Errorf("want the constant %s after %d calls, got %v after %d", constant, wantCalls, m.Signature.Symbols, calls)
		}
	}
	check("z", 1)
	db.add(unit("UNRELATED", "R", "r"))
	a.Use(db)
	check("z", 1)

	db.add(unit("A", "A", "c"))
	a.Use(db)
	fail = true
	if _, err := a.Module(name("USER")); err == nil {
		t.Error("the extension's failure was lost")
	}
	fail, calls = false, 0
	check("c'", 1)
}

func TestInterruptedBuildIsNotKept(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	a, db := setUp(t, Options{Context: func() context.Context { return ctx }})
	db.units["A"].Statements = []module.StatementDecl{{Tokens: token.FromTexts([]string{"eq", "a", "=", "a"})}}
	if _, err := a.Module(name("B")); !errors.Is(err, context.Canceled) {
		t.Fatalf("got %v", err)
	}
	ctx = t.Context()
	if got := len(evaluate(t, a, name("B")).Flat().Equations); got != 1 {
		t.Errorf("got %d equations", got)
	}
}

func TestTupleCanBeInterrupted(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	a, _ := setUp(t, Options{Context: func() context.Context { return ctx }})
	power := &module.Expr{Kind: module.Custom, Name: Power, Operands: []*module.Expr{name("3")}}
	if _, err := a.Module(power); !errors.Is(err, context.Canceled) {
		t.Fatalf("got %v", err)
	}
	ctx = t.Context()
	if got := len(evaluate(t, a, power).Flat().Equations); got != 3 {
		t.Errorf("got %d equations", got)
	}
}

func TestCycleOfImports(t *testing.T) {
	a, db := setUp(t, Options{})
	db.add(unit("A", "A", "a", name("B")))
	for _, start := range []string{"A", "B"} {
		if _, err := a.Module(name(start)); err == nil || !strings.Contains(err.Error(), "depends on itself") {
			t.Errorf("%s: got %v", start, err)
		}
	}
}

func TestConcurrentEvaluationsAgree(t *testing.T) {
	a, db := setUp(t, Options{})
	top := "B"
	for i := range 20 {
		u := unit(fmt.Sprint("M", i), fmt.Sprint("S", i), fmt.Sprint("c", i), name(top), instance(name("BOX"), name("V")))
		u.Statements = []module.StatementDecl{{Tokens: token.FromTexts([]string{"eq", "a", "=", "a"})}}
		top = db.add(u).Name
	}
	results := make([]*module.Module, 8)
	var group sync.WaitGroup
	for i := range results {
		group.Go(func() {
			if results[i], _ = a.Module(name(top)); results[i] != nil {
				results[i].Flat()
			}
		})
	}
	group.Wait()
	if len(slices.Compact(results)) != 1 || results[0] == nil || len(results[0].Flat().Equations) != 20 {
		t.Errorf("got %v", results)
	}
}

func TestSubstituteName(t *testing.T) {
	view := func(text string) *module.View { return &module.View{Derivation: &resolvedView{text: text}} }
	all := bindings{
		{parameter: module.ParameterTheory{Name: "X"}, view: view("Set{Nat}")},
		{parameter: module.ParameterTheory{Name: "Y"}, qualifier: "X"},
		{parameter: module.ParameterTheory{Name: "Z"}, view: view("ORDER"), qualifier: "Z"},
	}
	for written, want := range map[string]string{
		"X":                "X",
		"{X}":              "{X}",
		"Map{X,Y}":         "Map{Set{Nat},X}",
		"Map{Z,Y}":         "Map{ORDER,X}{Z}",
		"List{Pair{Z,Z}}":  "List{Pair{ORDER,ORDER}{Z,Z}}",
		"List{V}{X}":       "List{V}{Set{Nat}}",
		"T{A{X}{Y},Other}": "T{A{Set{Nat}}{X},Other}",
	} {
		if got := substituteName(written, all); got != want {
			t.Errorf("%s: got %s, want %s", written, got, want)
		}
	}
}
