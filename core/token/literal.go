package token

import (
	"math/big"
	"strconv"
	"strings"
)

// A Class is what a token can stand for by its spelling alone.
type Class uint8

// The classes, with examples.
const (
	Word     Class = iota // anything else
	Zero                  // 0
	Natural               // 42, but not zero
	Negative              // -42
	Rational              // 1/2, -1/2, 0/1
	Float                 // 1.5, 1e10, Infinity
	String                // "text"
	Qid                   // 'name
	Variable              // X:Nat, and the X: of X:[Nat]
	Iterated              // s_^42
)

// Classify returns the class of a token.
func Classify(text string) Class {
	switch {
	case text == "":
		return Word
	case text[0] == '\'':
		return Qid
	case text[0] == '"' && stringLength(text) == len(text):
		return String
	case isVariable(text):
		if _, count := CutIteration(text); count == "" {
			return Variable
		}
		return Iterated
	}
	if _, count := CutIteration(text); count != "" {
		return Iterated
	}
	if c := text[0]; c > '9' && c != 'I' || c == '"' {
		return Word
	}
	return numberClass(text)
}

// isVariable reports whether text has a colon after its first character, and after a string that starts it.
func isVariable(text string) bool {
	colon := strings.LastIndexByte(text, ':')
	return colon > 0 && (text[0] != '"' || colon >= stringLength(text))
}

func numberClass(text string) Class {
	digits, negative := strings.CutPrefix(text, "-")
	if allDigits(digits) {
		switch {
		case strings.Trim(digits, "0") == "":
			return Zero
		case negative:
			return Negative
		}
		return Natural
	}
	if above, below, ok := strings.Cut(digits, "/"); ok && isPositive(below) &&
		(isPositive(above) || above == "0" && !negative) {
		return Rational
	}
	if _, ok := ParseFloat(text); ok {
		return Float
	}
	return Word
}

func isPositive(digits string) bool { return allDigits(digits) && digits[0] != '0' }

// CutIteration splits a token such as "s_^42" into the operator and the count. The count is empty
// for any other token.
func CutIteration(text string) (name, count string) {
	if i := strings.LastIndexByte(text, '^'); i > 0 && isPositive(text[i+1:]) {
		return text[:i], text[i+1:]
	}
	return text, ""
}

// CutVariable splits a token of class Variable at its last colon.
func CutVariable(text string) (name, sort string) {
	i := strings.LastIndexByte(text, ':')
	return text[:i], text[i+1:]
}

// Integer returns the value of decimal digits with an optional sign, or nil for other text.
func Integer(text string) *big.Int {
	if n, err := strconv.ParseInt(text, 10, 64); err == nil {
		return big.NewInt(n)
	}
	n, _ := new(big.Int).SetString(text, 10)
	return n
}
