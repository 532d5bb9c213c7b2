package smt

import (
	"context"
	"fmt"
	"math/big"
	"slices"
	"strings"

	"github.com/gomaude/gomaude/core/source"
	"github.com/gomaude/gomaude/core/term"
)

// The id-hooks of SMT operators and numbers.
const (
	operatorHook = "SMT_Symbol"
	numberHook   = "SMT_NumberSymbol"
)

// A Logic is the SMT sorts and operators of one signature. It is immutable.
type Logic struct {
	sorts    map[*term.Sort]string // the names in SMT-LIB
	equality map[*term.Kind]*term.Symbol
	and      *term.Symbol
	truth    *term.Term
}

// NewLogic finds them by their hooks, so they may have been renamed.
func NewLogic(sig *term.Signature) *Logic {
	l := &Logic{sorts: map[*term.Sort]string{}, equality: map[*term.Kind]*term.Symbol{}}
	for _, f := range sig.Symbols {
		if !isSMT(f) {
			continue
		}
		switch sort := f.Decls[0].Range; f.SpecialCode() {
		case "integers":
			l.sorts[sort] = "Int"
		case "reals":
			l.sorts[sort] = "Real"
		case "true":
			l.sorts[sort], l.truth = "Bool", term.Apply(f)
		case "and":
			l.and = f
		case "===":
			l.equality[f.Domain[0]] = f
		}
	}
	return l
}

func isSMT(f *term.Symbol) bool { return f.Special() == operatorHook || f.Special() == numberHook }

func invalid(format string, args ...any) error {
	return source.Errorf(source.Pos{}, "not-smt", format, args...)
}

// Satisfiable asks s about a formula.
func (l *Logic) Satisfiable(ctx context.Context, s *Solver, formula *term.Term) (bool, error) {
	if l.truth == nil || formula.Sort.Kind != l.truth.Sort.Kind {
		return false, invalid("a term of sort %s is not an SMT formula, whose sort is Boolean (from \"load smt\")", formula.Sort)
	}
	t := &translation{Logic: l, uses: map[*term.Term]int{}, names: map[*term.Term]string{}, declared: map[term.VarKey]bool{}}
	t.count(formula)
	var assertion strings.Builder
	if err := t.write(&assertion, formula); err != nil {
		return false, err
	}
	fmt.Fprintf(&t.script, "(assert %s)\n", &assertion)
	return s.ask(ctx, t.script.String(), t.nonlinear)
}

// A translation writes one formula in SMT-LIB. A shared subterm is defined once, so the script is
// as long as the formula is in memory.
type translation struct {
	*Logic
	script    strings.Builder // the declarations and definitions
	uses      map[*term.Term]int
	names     map[*term.Term]string
	declared  map[term.VarKey]bool
	nonlinear bool // it multiplies or divides by what is no literal
}

func (t *translation) count(u *term.Term) {
	if t.uses[u]++; t.uses[u] == 1 {
		for _, a := range u.Args {
			t.count(a)
		}
	}
}

func (t *translation) write(b *strings.Builder, u *term.Term) error {
	sort := t.sorts[u.Sort]
	switch {
	case !u.IsVar() && !isSMT(u.Symbol):
		return invalid("%s is not an SMT operator", u.Symbol.Name)
	case u.IsVar() && sort == "":
		return invalid("the variable %s does not have an SMT sort", u)
	case u.IsVar():
		name := quote(u.VarName() + ":" + u.Sort.Name)
		if !t.declared[u.Key()] {
			t.declared[u.Key()] = true
			fmt.Fprintf(&t.script, "(declare-const %s %s)\n", name, sort)
		}
		b.WriteString(name)
		return nil
	case u.IsLiteral():
		x, _ := u.SMTNumber()
		b.WriteString(number(x, sort == "Real"))
		return nil
	case len(u.Args) == 0 || t.uses[u] == 1 || sort == "":
		return t.writeApplication(b, u)
	}
	if t.names[u] == "" {
		var body strings.Builder
		if err := t.writeApplication(&body, u); err != nil {
			return err
		}
		t.names[u] = fmt.Sprintf("shared%d", len(t.names))
		fmt.Fprintf(&t.script, "(define-fun %s () %s %s)\n", t.names[u], sort, &body)
	}
	b.WriteString(t.names[u])
	return nil
}

func (t *translation) writeApplication(b *strings.Builder, u *term.Term) error {
	code, closing := u.Symbol.SpecialCode(), ")"
	switch code {
	case "true", "false":
		b.WriteString(code)
		return nil
	case "not", "and", "or", "xor", "ite", "-", "+", "<", "<=", ">", ">=":
	case "*":
		t.nonlinear = t.nonlinear || !slices.ContainsFunc(u.Args, (*term.Term).IsLiteral)
	case "/", "div", "mod":
		t.nonlinear = t.nonlinear || !u.Args[len(u.Args)-1].IsLiteral()
	case "implies":
		code = "=>"
	case "===":
		code = "="
	case "=/==":
		code = "distinct"
	case "toReal":
		code = "to_real"
	case "toInteger":
		code = "to_int"
	case "isInteger":
		code = "is_int"
	case "divisible":
		if n, ok := u.Args[1].SMTNumber(); !ok || n.Sign() <= 0 {
			return invalid("the second argument of %s must be a positive number", u.Symbol.Name)
		}
		code, closing = "= 0 (mod", "))"
	default:
		return invalid("the SMT operator %s has the unknown hook %q", u.Symbol.Name, code)
	}
	b.WriteString("(" + code)
	for _, a := range u.Args {
		b.WriteByte(' ')
		if err := t.write(b, a); err != nil {
			return err
		}
	}
	b.WriteString(closing)
	return nil
}

// quote returns a symbol of SMT-LIB that no other name gets and that holds no syntax. It starts
// with a letter, since solvers keep names that start with @ or a period for themselves.
func quote(name string) string {
	var b strings.Builder
	b.WriteString("|v ")
	for _, c := range []byte(name) {
		if c <= ' ' || c > '~' || c == '|' || c == '\\' || c == '%' {
			fmt.Fprintf(&b, "%%%02x", c)
		} else {
			b.WriteByte(c)
		}
	}
	return b.String() + "|"
}

func number(x *big.Rat, isReal bool) string {
	text := new(big.Int).Abs(x.Num()).String()
	if isReal {
		text = fmt.Sprintf("(/ %s.0 %s.0)", text, x.Denom())
	}
	if x.Sign() < 0 {
		return "(- " + text + ")"
	}
	return text
}
