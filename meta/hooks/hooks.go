// Package hooks lets Go code read and build the terms that a special operator exchanges with
// Maude code, by the names of the operator's hooks. It is not a stable API.
//
// Taking a term apart can fail at every step. So that callers read like the grammar they check,
// a failure unwinds by panic to the nearest Try, as in go/parser.
package hooks

import (
	"fmt"
	"math"
	"math/big"

	"github.com/gomaude/gomaude/core/term"
)

// A Table holds the hooks of one special operator. It is immutable.
type Table struct {
	ops   map[string]*term.Symbol
	roles map[*term.Symbol]string
	terms map[string]*term.Term
}

// Of returns the hooks of f, with those of the operator that its hook shareWith names.
func Of(f *term.Symbol) *Table {
	h := &Table{map[string]*term.Symbol{}, map[*term.Symbol]string{}, map[string]*term.Term{}}
	h.add(f)
	if shared := f.OpHook("shareWith"); shared != nil {
		h.add(shared)
	}
	return h
}

func (h *Table) add(f *term.Symbol) {
	for _, hook := range f.OpHooks {
		h.ops[hook.Name] = hook.Symbol
		if _, named := h.roles[hook.Symbol]; !named {
			h.roles[hook.Symbol] = hook.Name
		}
	}
	for _, hook := range f.TermHooks {
		h.terms[hook.Name] = hook.Term
	}
}

// Op returns the operator of an op-hook.
func (h *Table) Op(hook string) *term.Symbol {
	f := h.ops[hook]
	if f == nil {
		Refuse("the op-hook %s is missing", hook)
	}
	return f
}

// Find is Op, but returns nil if there is no such hook.
func (h *Table) Find(hook string) *term.Symbol { return h.ops[hook] }

// Term returns the term of a term-hook.
func (h *Table) Term(hook string) *term.Term {
	t := h.terms[hook]
	if t == nil {
		Refuse("the term-hook %s is missing", hook)
	}
	return t
}

// Role returns the name of the first op-hook that holds t's top operator, or "".
func (h *Table) Role(t *term.Term) string { return h.roles[t.Symbol] }

// Is reports whether the top operator of t is that of the op-hook.
func (h *Table) Is(t *term.Term, hook string) bool {
	return t.Symbol != nil && t.Symbol == h.ops[hook]
}

// Make applies the operator of an op-hook. An associative one takes any number of arguments.
func (h *Table) Make(hook string, args ...*term.Term) *term.Term {
	f := h.Op(hook)
	if f.Assoc && len(args) == 0 && f.Identity == nil || !f.Assoc && len(args) != f.Arity() {
		Refuse("the op-hook %s has the wrong number of arguments", hook)
	}
	return term.Apply(f, args...)
}

// Args returns the arguments of t, which must be built by the operator of the op-hook. what
// names such terms, for the message.
func (h *Table) Args(t *term.Term, hook, what string) []*term.Term {
	if !h.Is(t, hook) {
		Expected(what, t)
	}
	return t.Args
}

// Items returns the elements of t as a list or set built by the operator of the op-hook.
func (h *Table) Items(t *term.Term, hook string) []*term.Term {
	switch f := h.Op(hook); {
	case t.Symbol == f:
		return t.Args
	case f.Identity != nil && t.Symbol == f.Identity.Symbol:
		return nil
	}
	return []*term.Term{t}
}

// NewBool returns true or false.
func (h *Table) NewBool(b bool) *term.Term {
	if b {
		return h.Term("trueTerm")
	}
	return h.Term("falseTerm")
}

// Bool returns the value of true or false.
func (h *Table) Bool(t *term.Term) bool {
	value := term.Equal(t, h.NewBool(true))
	if !value && !term.Equal(t, h.NewBool(false)) {
		Expected("a truth value", t)
	}
	return value
}

// NewInt returns a number. A negative one needs the op-hook minusSymbol.
func (h *Table) NewInt(n int64) *term.Term {
	magnitude := big.NewInt(n)
	t := term.NewNat(h.Op("succSymbol"), magnitude.Abs(magnitude))
	if n < 0 {
		return h.Make("minusSymbol", t)
	}
	return t
}

// BigNat returns the value of a natural number. Do not modify it.
func (h *Table) BigNat(t *term.Term) *big.Int {
	n, ok := t.Nat(h.Op("succSymbol"))
	if !ok {
		Expected("a natural number", t)
	}
	return n
}

// Nat returns the value of a natural number, or the greatest int64 if it is greater.
func (h *Table) Nat(t *term.Term) int64 {
	if zero := h.Op("succSymbol").TermHook("zeroTerm"); zero != nil && t.Symbol == zero.Symbol {
		return 0
	}
	if n := h.BigNat(t); n.IsInt64() {
		return n.Int64()
	}
	return math.MaxInt64
}

// Int is Nat for numbers that may be negative.
func (h *Table) Int(t *term.Term) int64 {
	if h.Is(t, "minusSymbol") {
		return -h.Nat(t.Args[0])
	}
	return h.Nat(t)
}

// NewString returns a string literal.
func (h *Table) NewString(s string) *term.Term { return term.NewText(h.Op("stringSymbol"), s) }

// Text returns the bytes of a string literal.
func (h *Table) Text(t *term.Term) string {
	s, ok := t.Text()
	if !ok || !h.Is(t, "stringSymbol") {
		Expected("a string", t)
	}
	return s
}

// A Refusal says why a term is not what a special operator or an external object can work on.
type Refusal struct{ Reason string }

func (r *Refusal) Error() string { return r.Reason }

// unwinding carries an error from Check to Try.
type unwinding struct{ err error }

// Try runs f, and returns the error with which Refuse, Expected, Check or Must ended it.
func Try(f func()) (err error) {
	defer func() {
		switch r := recover().(type) {
		case nil:
		case unwinding:
			err = r.err
		default:
			panic(r)
		}
	}()
	f()
	return nil
}

// Check ends the enclosing Try if err is not nil.
func Check(err error) {
	if err != nil {
		panic(unwinding{err})
	}
}

// Must returns value, unless err ends the enclosing Try.
func Must[T any](value T, err error) T {
	Check(err)
	return value
}

// Refuse ends the enclosing Try with a Refusal.
func Refuse(format string, args ...any) { Check(&Refusal{fmt.Sprintf(format, args...)}) }

// Expected refuses t, which is not what was expected. Only its top is named, as it may be huge.
func Expected(what string, t *term.Term) {
	if len(t.Args) == 0 {
		Refuse("%s is not %s", t, what)
	}
	Refuse("%s(...) is not %s", t.Symbol.Name, what)
}
