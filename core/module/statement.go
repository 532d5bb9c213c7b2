package module

import (
	"github.com/gomaude/gomaude/core/source"
	"github.com/gomaude/gomaude/core/term"
)

// StatementKind tells memberships, equations and rules apart.
type StatementKind uint8

// The kinds of statement.
const (
	Membership StatementKind = iota
	Equation
	Rule
)

// A Statement is a membership, an equation or a rule.
type Statement struct {
	Kind      StatementKind
	LHS       *term.Term
	RHS       *term.Term // nil in a membership
	Sort      *term.Sort // of a membership
	Condition Condition
	StatementAttributes
	Pos source.Pos
	// Rank, unless empty, says where the statement goes in a flat module that is ordered as Full
	// Maude orders it. Among equal ranks ParsedRHS decides, which is the right side as it was parsed.
	Rank      string
	ParsedRHS *term.Term
	// Written, unless nil, holds the right side and the condition before they were flattened.
	// See Canonical and AsWritten.
	Written *Statement
}

// StatementAttributes are a statement's label and what stands in its brackets.
type StatementAttributes struct {
	Label                              string
	Metadata                           string
	Nonexec, Owise, Variant, Narrowing bool
	// Inadmissible says that Nonexec was not written, but follows from a variable that is used
	// before it is bound. As in Maude, such a statement is neither imported nor lifted.
	Inadmissible bool
	DNT          bool // "do not transform": no completion of objects
	HasPrint     bool
	Print        []PrintItem
}

// A PrintItem is a variable of the print attribute or, if Var is nil, a string.
type PrintItem struct {
	Var  *term.Term
	Text string
}

// A Condition is a conjunction, solved from left to right.
type Condition []Fragment

// FragmentKind tells the four kinds of condition apart.
type FragmentKind uint8

// The kinds of fragment.
const (
	Equality   FragmentKind = iota // LHS = RHS
	SortTest                       // LHS : Sort
	Assignment                     // LHS := RHS
	Rewrite                        // LHS => RHS
)

// A Fragment is one conjunct of a condition.
type Fragment struct {
	Kind     FragmentKind
	LHS, RHS *term.Term
	Sort     *term.Sort
}

// AppendVars appends to vars the variables of c that it lacks.
func (c Condition) AppendVars(vars []*term.Term) []*term.Term {
	for _, f := range c {
		vars = term.AppendVars(vars, f.LHS)
		if f.RHS != nil {
			vars = term.AppendVars(vars, f.RHS)
		}
	}
	return vars
}

// Vars returns the variables of s in the order in which its substitutions are shown.
func (s *Statement) Vars() []*term.Term {
	vars := s.Condition.AppendVars(term.AppendVars(nil, s.LHS))
	if s.RHS != nil {
		vars = term.AppendVars(vars, s.RHS)
	}
	return vars
}
