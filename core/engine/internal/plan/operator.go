package plan

import (
	"slices"
	"sync/atomic"

	"github.com/gomaude/gomaude/core/engine/internal/bytecode"
	"github.com/gomaude/gomaude/core/engine/internal/primitive"
	"github.com/gomaude/gomaude/core/term"
)

// An Operator is the statements, the built-in and the code of one symbol.
type Operator struct {
	Symbol *symbol
	// The statements whose left side can match a term headed by this operator, in the order in
	// which they are tried. rules holds the executable ones among AllRules.
	Equations, Memberships, Rules, AllRules []*Clause
	Builtin                                 *primitive.Op // nil for an ordinary operator

	lowerSorts []*term.Sort // that memberships might give
	// functions is made when the operator is first evaluated, which most never are.
	functions atomic.Pointer[[bytecode.RoleRewriter + 1]bytecode.Function]
}

// Function returns the operator's function of a role. It may not have been compiled yet.
func (op *Operator) Function(r bytecode.Role) *bytecode.Function {
	if functions := op.functions.Load(); functions != nil {
		return &functions[r]
	}
	return op.firstFunction(r)
}

func (op *Operator) firstFunction(r bytecode.Role) *bytecode.Function {
	functions := new([bytecode.RoleRewriter + 1]bytecode.Function)
	for i := range functions {
		functions[i].Role, functions[i].Symbol = bytecode.Role(i), op.Symbol
	}
	op.functions.CompareAndSwap(nil, functions)
	return &op.functions.Load()[r]
}

// IsBranch reports whether the operator is if_then_else_fi, or has its hook.
func (op *Operator) IsBranch() bool { return op.Builtin != nil && op.Builtin.Kind == primitive.Branch }

// EquationsAt returns the equations to try at a 0 of the strategy: owise ones wait for the last.
func (op *Operator) EquationsAt(last bool) []*Clause {
	switch owise := slices.IndexFunc(op.Equations, func(c *Clause) bool { return c.Owise }); {
	case !last && op.IsBranch():
		return nil
	case !last && owise >= 0:
		return op.Equations[:owise]
	}
	return op.Equations
}

// finish tells an operator's symbol what follows from its statements.
func (p *Module) finish(op *Operator, isSpecial func(*symbol) bool) {
	f := op.Symbol
	op.Builtin = primitive.Of(p.Signature, f, isSpecial)
	f.HasMemberships, f.HasRules = len(op.Memberships) > 0, len(op.Rules) > 0
	f.EvalOrder, f.IsString = op.strategy(), f.Special() == "StringSymbol"
	f.KeepsNests = f.Assoc && f.EvalOrder == nil && len(op.Equations) > 0
	if succ := f.OpHook("succSymbol"); f.Special() == "CounterSymbol" {
		f.IsCounter = succ != nil && succ.Iter && succ.TermHook("zeroTerm") != nil
	}
	f.Inert = len(op.Equations)+len(op.Memberships) == 0 && op.Builtin == nil && !f.Memo &&
		(f.EvalOrder == nil || slices.Index(f.EvalOrder, 0) == len(f.EvalOrder)-1 && !p.HasMemberships)
	if f.IsString {
		f.ConstantSort = f.TextSort("").Index
	} else if f.Arity() == 0 {
		f.ConstantSort = f.ResultSort().Index
	}
	if !f.Inert {
		f.ConstantFlags = p.ThunkFlags
	} else if f.Special() == "QuotedIdentifierSymbol" {
		f.Interned = map[string]ref{}
	}
}

// strategy returns the operator's evaluation strategy without repetitions, ending at the top.
func (op *Operator) strategy() []int {
	f := op.Symbol
	declared := f.Strategy
	if op.IsBranch() {
		// The branches are reduced only if the condition chooses none of them.
		declared = []int{1, 0}
		for i := 2; i <= f.Arity(); i++ {
			declared = append(declared, i)
		}
	}
	if len(declared) == 0 || f.Arity() == 0 {
		return nil
	}
	var steps []int
	for _, step := range append(slices.Clone(declared), 0) {
		switch {
		case step == 0 && (len(steps) == 0 || steps[len(steps)-1] != 0):
			steps = append(steps, 0)
		case step < 1 || step > f.Arity() || slices.Contains(steps, step):
		case f.Assoc || f.Comm: // no argument has a place of its own
			steps = append(steps, 1, 2)
		default:
			steps = append(steps, step)
		}
	}
	if slices.Index(steps, 0) == f.Arity() && slices.IsSorted(steps[:f.Arity()]) {
		return nil
	}
	return steps
}

// DefersEquations reports whether the equations are compiled only once the built-in has failed.
func (op *Operator) DefersEquations() bool {
	return op.Builtin != nil && len(op.Equations) > 0 && op.Symbol.EvalOrder == nil && !op.Symbol.Memo
}
