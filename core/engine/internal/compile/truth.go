package compile

// Boolean connectives are associative and commutative operators defined by equations, so a general
// match would cost more than all the rest of a typical condition. On arguments that are all true
// or false, the matching is done once for each combination, and its outcome becomes a table entry.

import (
	"sync/atomic"

	"github.com/gomaude/gomaude/core/engine/internal/bytecode"
)

// maxTruthArguments bounds the size of a table.
const maxTruthArguments = 8

func (c *compiler) truthValues() (values [2]ref) {
	if sig := c.Flat.Signature; sig.True != nil && sig.False != nil {
		values = [2]ref{c.Symbol(sig.False).Constant, c.Symbol(sig.True).Constant}
	}
	return values
}

func (c *compiler) isConnective(f *symbol, arguments int) bool {
	values := c.truthValues()
	return f.Assoc && f.Comm && !f.Inert && f.EvalOrder == nil && !f.Memo && arguments <= maxTruthArguments &&
		values[0] != none && values[1] != none && f.Range == c.Flat.Signature.True.Range
}

func (c *compiler) connective(f *symbol, args []reg, tail bool) reg {
	table := &bytecode.TruthTable{Values: c.truthValues(), Rows: make([]atomic.Uint64, 1<<len(args))}
	j := c.newJoin(tail)
	j.arm(func() reg {
		return c.result(c.attempt(instr{Op: bytecode.OpTruthTable, Symbol: f, Args: args, Aux: table}), tail)
	})
	j.arm(func() reg { return c.apply(f, args, 0, tail) })
	return j.end()
}
