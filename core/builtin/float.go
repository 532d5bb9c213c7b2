package builtin

import (
	"cmp"
	"math"

	"github.com/gomaude/gomaude/core/builtin/internal/elementary"
)

func floatOp(code string, arity int) Func {
	if test := comparison(code); test != nil {
		return typed(arity, func(a []Value) (Value, bool, error) {
			return truth(test(cmp.Compare(a[0].Float, a[1].Float)))
		}, Float, Float)
	}
	if op := unaryFloatOp(code); op != nil && arity == 1 {
		return typed(arity, func(a []Value) (Value, bool, error) { return float(op(a[0].Float)) }, Float)
	}
	if op := binaryFloatOp(code); op != nil {
		return typed(arity, func(a []Value) (Value, bool, error) { return float(op(a[0].Float, a[1].Float)) }, Float, Float)
	}
	switch code {
	case "float":
		return typed(arity, rationalToFloat, Rational)
	case "rat":
		return typed(arity, floatToRational, Float)
	}
	return nil
}

// float returns x as a result. Maude has no NaN, and only one zero.
func float(x float64) (Value, bool, error) {
	if x == 0 {
		x = 0
	}
	return Value{Kind: Float, Float: x}, !math.IsNaN(x), nil
}

func unaryFloatOp(code string) func(float64) float64 {
	switch code {
	case "-":
		return func(x float64) float64 { return -x }
	case "abs":
		return math.Abs
	case "floor":
		return math.Floor
	case "ceiling":
		return math.Ceil
	case "sqrt":
		return math.Sqrt
	case "exp":
		return elementary.Exp
	case "log":
		return elementary.Log
	case "sin":
		return elementary.Sin
	case "cos":
		return elementary.Cos
	case "tan":
		return elementary.Tan
	case "asin":
		return elementary.Asin
	case "acos":
		return elementary.Acos
	case "atan":
		return elementary.Atan
	}
	return nil
}

func binaryFloatOp(code string) func(x, y float64) float64 {
	switch code {
	case "+":
		return func(x, y float64) float64 { return x + y }
	case "-":
		return func(x, y float64) float64 { return x - y }
	case "*":
		return func(x, y float64) float64 { return x * y }
	case "/":
		return floatQuotient
	case "rem":
		return math.Mod
	case "^":
		return floatPower
	case "min":
		return math.Min
	case "max":
		return math.Max
	case "atan":
		return elementary.Atan2
	}
	return nil
}

// floatQuotient is undefined on a zero divisor, whose sign would decide that of the result.
func floatQuotient(x, y float64) float64 {
	if y == 0 {
		return math.NaN()
	}
	return x / y
}

// floatPower is undefined where the sign of the result is: on a negative power of zero, and on a
// negative base whose exponent is not known to be odd or even.
func floatPower(x, y float64) float64 {
	z := elementary.Pow(x, y)
	hasParity := y == math.Trunc(y) && math.Abs(y) <= 1<<53
	if x == 0 && y < 0 || x < 0 && z != 0 && !hasParity {
		return math.NaN()
	}
	return z
}
