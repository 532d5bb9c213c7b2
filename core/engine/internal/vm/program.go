package vm

import (
	"context"

	"github.com/gomaude/gomaude/core/engine/internal/bytecode"
	"github.com/gomaude/gomaude/core/engine/internal/compile"
	"github.com/gomaude/gomaude/core/engine/internal/plan"
	"github.com/gomaude/gomaude/core/module"
	"github.com/gomaude/gomaude/core/term"
)

// A Special computes a special operator on args in m's heap. It returns a plain term or a node, or
// neither to leave the call to the equations. args is scratch space, which it must copy first.
type Special func(ctx context.Context, m *Machine, args []ref) (*term.Term, ref, error)

// A Program is a module with the code that has been made for it so far. It is safe for concurrent use.
type Program struct {
	*plan.Module       // nil if err is set
	Err          error // says why the module cannot run

	specials map[*symbol]Special
	compiler compile.Compiler
	native   nativeCode
}

// NewProgram analyses flat. specials returns the Go code of an operator whose hook the engine does
// not know, or nil.
func NewProgram(flat *module.Flat, specials func(*term.Symbol) Special) *Program {
	p := &Program{specials: map[*symbol]Special{}}
	p.Module, p.Err = plan.NewModule(flat, func(f *symbol) bool {
		p.specials[f] = specials(f.Symbol)
		return p.specials[f] != nil
	})
	return p
}

// Ready compiles fn, unless that has been done, and returns it.
func (p *Program) Ready(fn *bytecode.Function) *bytecode.Function {
	if !fn.IsCompiled() {
		p.compiler.Compile(p.Module, fn)
	}
	return fn
}
