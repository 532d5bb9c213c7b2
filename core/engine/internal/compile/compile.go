// Package compile turns statements into bytecode, one function at a time, when it is first called.
//
// Left sides become a backtracking automaton (tree.go, match.go), with one file for each equational
// theory behind the interface in theory.go. Right sides become direct calls (rhs.go).
package compile

import (
	"sync"
	"testing"

	"github.com/gomaude/gomaude/core/engine/internal/bytecode"
	"github.com/gomaude/gomaude/core/engine/internal/layout"
	"github.com/gomaude/gomaude/core/engine/internal/plan"
)

// Short names for what nearly every line uses.
type (
	ref    = layout.Ref
	symbol = layout.Symbol
	instr  = bytecode.Instr
	reg    = bytecode.Reg
)

const none = layout.None

// A Compiler compiles the functions of one module. It is safe for concurrent use.
type Compiler struct {
	mu sync.Mutex
	// buffers are as large as the longest function so far, and only the finished code is new.
	buffers [2][]instr
}

// Compile gives code to a function of p, unless it has some.
func (shared *Compiler) Compile(p *plan.Module, fn *bytecode.Function) {
	shared.mu.Lock()
	defer shared.mu.Unlock()
	if fn.IsCompiled() {
		return
	}
	c := &compiler{Module: p, fn: fn, latest: map[uint64]int{}}
	c.sections = [2][]instr{shared.buffers[0][:0], shared.buffers[1][:0]}
	c.newReg()   // the zero reg is none
	c.newLabel() // and so is the zero label
	c.body()
	usual := len(c.sections[0])
	c.sections[0] = append(c.sections[0], c.sections[1]...)
	fn.Link(c.sections[0], c.frame, func(l label) int32 { return int32(c.labels[l].index + c.labels[l].section*usual) })
	shared.buffers = c.sections
	if testing.Testing() {
		if err := fn.Verify(); err != nil {
			panic(err)
		}
	}
}

// body emits the code of the function's role.
func (c *compiler) body() {
	fn := c.fn
	switch f := fn.Symbol; fn.Role {
	case bytecode.RoleReducer, bytecode.RoleEquations:
		switch {
		case fn.Role == bytecode.RoleReducer && f.Memo:
			c.memoizer(f)
		case fn.Role == bytecode.RoleReducer && c.Operator(f).DefersEquations():
			r := c.reducerParams(f)
			c.tryBuiltin(&r)
			c.emit(instr{Op: bytecode.OpTailCall, Callee: c.Operator(f).Function(bytecode.RoleEquations), Args: r.inputs()})
		default:
			c.reducer(f)
		}
	case bytecode.RoleForcer:
		c.forcer(f)
	case bytecode.RoleClassifier:
		c.classifier(f)
	case bytecode.RoleRewriter:
		if source, ok := fn.Source.(*plan.RewriterSource); ok {
			c.siteRewriter(f, source)
		} else {
			c.rewriter(f, c.Operator(f).Rules)
		}
	case bytecode.RoleApplier:
		c.rewriter(f, []*plan.Clause{fn.Source.(*plan.Clause)})
	case bytecode.RoleMatcher:
		c.matcher(fn.Source.(*plan.MatcherSource))
	case bytecode.RoleSolver:
		c.solver(fn.Source.(*plan.Alternative))
	case bytecode.RoleEvaluator:
		c.evaluator(fn.Source.(*plan.Expression))
	}
}
