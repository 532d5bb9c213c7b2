// Package engine runs one flat module. It is not a stable API.
//
// It is the front of the packages under internal, which docs/architecture.md lists. Terms live in an
// arena with a copying collector. Each operator's statements are compiled on first use to register
// bytecode, which an interpreter or machine code executes.
//
// Every term that goes in is canonical (term.Normalize), and so is every term that comes out.
// Variables in a subject behave as constants. The context of a call is polled through Err only.
package engine

import (
	"context"
	"sync"

	"github.com/gomaude/gomaude/core/engine/internal/bytecode"
	"github.com/gomaude/gomaude/core/engine/internal/layout"
	"github.com/gomaude/gomaude/core/engine/internal/plan"
	"github.com/gomaude/gomaude/core/engine/internal/rewrite"
	"github.com/gomaude/gomaude/core/engine/internal/vm"
	"github.com/gomaude/gomaude/core/module"
	"github.com/gomaude/gomaude/core/term"
)

// A Program is a flat module, compiled one operator at a time on first use. It is safe for
// concurrent use, and cheap to make.
type Program struct {
	flat      *module.Flat
	code      func() *vm.Program // analyses the module, the first time
	idle      sync.Pool          // of machines with empty heaps
	explorers sync.Pool          // of those that have been set up for a Graph
	patterns  plan.PatternCache
}

// Compile prepares flat for execution. specials returns the Go code for a special operator that
// the engine does not have built in, or nil; it may itself be nil.
func Compile(flat *module.Flat, specials func(*term.Symbol) Special) *Program {
	p := &Program{flat: flat}
	p.code = sync.OnceValue(func() *vm.Program {
		return vm.NewProgram(flat, func(f *term.Symbol) vm.Special {
			if specials == nil {
				return nil
			}
			return p.adapt(f, specials(f))
		})
	})
	return p
}

// Flat returns the module that p runs.
func (p *Program) Flat() *module.Flat { return p.flat }

// Pattern compiles t and its condition; t may be nil, to solve the condition alone. bound lists
// the variables that will be given values from outside. It fails if the condition uses a variable
// before it is bound.
func (p *Program) Pattern(t *term.Term, c module.Condition, bound []*term.Term) (*Pattern, error) {
	return p.patterns.Compile(t, c, bound)
}

// Listing returns the bytecode of the statements that apply at the top of f: one function for its
// equations, one for its memberships and one for its rules, as far as it has any.
func (p *Program) Listing(ctx context.Context, f *term.Symbol) (listing string, err error) {
	m := rewrite.NewMachine(p.code(), Options{Tier: Bytecode})
	err = m.Guard(ctx, func() {
		op := m.Operator(m.Symbol(f))
		static := func(t layout.Ref) string { return m.Export(t).String() }
		add := func(r bytecode.Role, wanted bool) {
			if wanted {
				listing += m.Program.Ready(op.Function(r)).Listing(m.ByHead, static)
			}
		}
		add(bytecode.RoleReducer, !op.Symbol.Inert)
		add(bytecode.RoleEquations, op.DefersEquations() || f.Memo)
		add(bytecode.RoleClassifier, op.Symbol.HasMemberships)
		add(bytecode.RoleRewriter, op.Symbol.HasRules)
	})
	return listing, err
}
