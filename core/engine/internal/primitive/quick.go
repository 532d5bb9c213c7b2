package primitive

// The plainest cases of the commonest operators on floats and texts, computed on the arena. Going
// through package builtin's values costs several times as much as these operations do.

import (
	"math"
	"strconv"

	"github.com/gomaude/gomaude/core/engine/internal/layout"
)

// A quickOp returns none for every case that it leaves to package builtin.
type quickOp func(c *Calculator, b *Op, args []ref) ref

func quickOf(f *symbol, b *Op) quickOp {
	switch hook, code, arity := f.Special(), f.SpecialCode(), f.Arity(); {
	case hook == "FloatOpSymbol" && arity == 2 && b.float != nil:
		return quickFloat(code)
	case b.string == nil:
	case hook == "StringOpSymbol" && code == "+" && arity == 2:
		return quickConcatenation
	case hook == "StringOpSymbol" && code == "string" && arity == 2 && b.Succ != nil:
		return quickDecimal
	case hook == "StringOpSymbol" && code == "substr" && arity == 3 && b.Succ != nil:
		return quickSubstring
	case hook == "StringOpSymbol" && code == "length" && arity == 1 && b.Succ != nil:
		return quickLength
	case hook == "QuotedIdentifierOpSymbol" && code == "qid" && arity == 1 && b.qid != nil:
		return quickQid
	}
	return nil
}

func quickFloat(code string) quickOp {
	compute := func(op func(x, y float64) float64) quickOp {
		return func(c *Calculator, b *Op, args []ref) ref {
			if c.Head(args[0]) == b.float.Head && c.Head(args[1]) == b.float.Head {
				if z := op(c.Float(args[0]), c.Float(args[1])); !math.IsNaN(z) && !math.IsInf(z, 0) {
					return c.NewFloat(b.float, z)
				}
			}
			return none
		}
	}
	test := func(op func(x, y float64) bool) quickOp {
		return func(c *Calculator, b *Op, args []ref) ref {
			if c.Head(args[0]) == b.float.Head && c.Head(args[1]) == b.float.Head {
				return c.outcome(b, op(c.Float(args[0]), c.Float(args[1])))
			}
			return none
		}
	}
	switch code {
	case "+":
		return compute(func(x, y float64) float64 { return x + y })
	case "-":
		return compute(func(x, y float64) float64 { return x - y })
	case "*":
		return compute(func(x, y float64) float64 { return x * y })
	case "/":
		return compute(func(x, y float64) float64 { return x / y })
	case "<":
		return test(func(x, y float64) bool { return x < y })
	case "<=":
		return test(func(x, y float64) bool { return x <= y })
	case ">":
		return test(func(x, y float64) bool { return x > y })
	case ">=":
		return test(func(x, y float64) bool { return x >= y })
	}
	return nil
}

func quickConcatenation(c *Calculator, b *Op, args []ref) ref {
	if c.Head(args[0]) != b.string.Head || c.Head(args[1]) != b.string.Head {
		return none
	}
	return c.Concatenate(b.string, args[0], args[1])
}

func quickSubstring(c *Calculator, b *Op, args []ref) ref {
	if c.Head(args[0]) != b.string.Head || b.Succ != c.Numbers.Succ || !args[1].IsNatural() || !args[2].IsNatural() {
		return none
	}
	holder, from, n := c.Stretch(args[0])
	skip := min(n, args[1].Int())
	return c.NewStretch(b.string, holder, from+skip, min(n-skip, args[2].Int()))
}

func quickLength(c *Calculator, b *Op, args []ref) ref {
	if c.Head(args[0]) != b.string.Head || b.Succ != c.Numbers.Succ {
		return none
	}
	return c.NewInt(int64(len(c.BorrowText(args[0]))))
}

func quickDecimal(c *Calculator, b *Op, args []ref) ref {
	n, ok := c.Int64(args[0])
	if !ok || n < 0 || args[1] != layout.Small(10) || b.Succ != c.Numbers.Succ {
		return none
	}
	c.digits = strconv.AppendInt(c.digits[:0], n, 10)
	return c.NewTextOf(b.string, c.digits)
}

func quickQid(c *Calculator, b *Op, args []ref) ref {
	if c.Head(args[0]) != b.string.Head {
		return none
	}
	text := c.BorrowText(args[0])
	for _, char := range []byte(text) {
		if !('a' <= char|0x20 && char|0x20 <= 'z' || '0' <= char && char <= '9' || char == '-') {
			return none
		}
	}
	return c.NewText(b.qid, text)
}
