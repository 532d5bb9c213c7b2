package views

// This file defines Full Maude's module expressions TUPLE[n] and POWER[n].

import (
	"slices"
	"strconv"
	"strings"

	"github.com/gomaude/gomaude/core/module"
	"github.com/gomaude/gomaude/core/source"
	"github.com/gomaude/gomaude/core/term"
)

// The names of the built-in expressions of the kind module.Custom.
const (
	Tuple = "TUPLE[_]"
	Power = "POWER[_]"
)

// maxComponents bounds n, as the size of TUPLE[n] is quadratic in it.
const maxComponents = 1000

// productUnit returns the unit that e stands for, or nil if e is some other expression.
func productUnit(e *module.Expr) (*module.Unit, error) {
	if e.Name != Tuple && e.Name != Power || len(e.Operands) != 1 {
		return nil, nil
	}
	size := e.Operands[0]
	n, err := strconv.Atoi(size.Name)
	if size.Kind != module.Named || err != nil || n < 1 || n > maxComponents || strconv.Itoa(n) != size.Name {
		return nil, source.Errorf(e.Pos, "bad-size", "the size in %s must be a number from 1 to %d", e, maxComponents)
	}
	if e.Name == Tuple {
		return tupleUnit(n, e.Pos), nil
	}
	tuple := &module.Expr{Kind: module.Custom, Name: Tuple, Operands: e.Operands, Pos: e.Pos}
	operands := append([]*module.Expr{tuple}, slices.Repeat([]*module.Expr{module.NameExpr("X")}, n)...)
	return &module.Unit{
		Pos:        e.Pos,
		Parameters: []module.Parameter{{Name: "X", Theory: module.NameExpr("TRIV")}},
		Imports:    []module.Import{{Mode: module.Including, Expr: &module.Expr{Kind: module.Instantiation, Operands: operands}}},
	}, nil
}

func tupleUnit(n int, pos source.Pos) *module.Unit {
	u := &module.Unit{Pos: pos}
	names, components := make([]string, n), make([]module.Type, n)
	for i := range n {
		names[i] = "C" + strconv.Itoa(i+1)
		components[i].Name = names[i] + "$Elt"
		u.Parameters = append(u.Parameters, module.Parameter{Name: names[i], Theory: module.NameExpr("TRIV")})
	}
	tuple := module.Type{Name: structuredName("Tuple", names, ",")}
	constructor := "(_" + strings.Repeat(",_", n-1) + ")"
	u.Sorts = [][]module.Type{{tuple}}
	u.Ops = []module.OpDecl{{Names: []string{constructor}, Domain: components, Range: tuple, Ctor: true, Pos: pos}}
	var pattern *term.Term // the equations share it
	var over *term.Signature
	for i := range n {
		projection := "p" + strconv.Itoa(i+1) + "_"
		u.Ops = append(u.Ops, module.OpDecl{Names: []string{projection}, Domain: []module.Type{tuple}, Range: components[i], Pos: pos})
		u.Statements = append(u.Statements, module.StatementDecl{Statement: func(sig *term.Signature) (*module.Statement, error) {
			if over != sig {
				vars := make([]*term.Term, n)
				for j := range vars {
					vars[j] = sig.Var("V"+strconv.Itoa(j+1), sig.Sort(components[j].Name))
				}
				pattern, over = term.New(sig.Named(constructor)[0], vars...), sig
			}
			return &module.Statement{Kind: module.Equation, LHS: term.New(sig.Named(projection)[0], pattern), RHS: pattern.Args[i], Pos: pos}, nil
		}})
	}
	return u
}
