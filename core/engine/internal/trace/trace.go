// Package trace says what a tracer is told about a step.
package trace

import (
	"cmp"

	"github.com/gomaude/gomaude/core/module"
	"github.com/gomaude/gomaude/core/term"
)

// EventKind says what a Tracer is told.
type EventKind uint8

// The events, in the words of Maude's trace.
const (
	BeforeStep     EventKind = iota // a statement, built-in or memo entry is about to be applied
	AfterStep                       // it has replaced the redex; none follows for a membership
	Trial                           // the left side of a conditional statement has matched, or with Retry is asked for more
	TrialSuccess                    // its condition holds
	TrialFailure                    // it does not, for this match
	TrialExhausted                  // there is no other match
	FragmentStart                   // Retry tells solving from re-solving
	FragmentSuccess
	FragmentFailure
	NarrowingStep // only in a Report
	VariantStep   // only in a Report
)

// An Event is one step of the plain evaluator. It is valid until the Tracer returns.
type Event struct {
	Kind       EventKind
	Statement  *module.Statement   // nil for a built-in or a memo entry
	Definition *module.StrategyDef // in a Report of a strategy call or its trial, in place of Statement
	Memo       bool                // the step takes a memoized result
	Rule       bool                // the step is a rule, or a built-in one such as counter
	Fragment   int                 // index in the statement's condition
	Retry      bool
	// InCondition reports whether the step is part of solving a condition.
	InCondition bool
	// Report is set if the step is not the engine's. Its sender calls the Tracer itself.
	Report *Report

	// Observed is set otherwise.
	Observed Observed
}

// A Report describes a step that is taken outside the engine: by a strategy, by narrowing or by
// a symbolic search. The methods of its Event answer from it.
type Report struct {
	Flat         *module.Flat
	Substitution term.Substitution
	Redex        *term.Term // in AfterStep what replaced it, and in a strategy call the subject
	Whole        *term.Term // the term that holds Redex; nil if that is Redex itself
	Note         int        // see Event.Note: use one Report for all the events of a trial

	Call *module.Strategy // of a strategy, with the values of its arguments

	// A narrowing step has no AfterStep.
	SubjectBindings     term.Substitution
	Replacement, Result *term.Term // of Redex and of Whole
}

// A Task is the whole term of a reduction in progress.
type Task struct {
	Term *term.Term
	Flat *module.Flat
	// Reflected says that a special operator in the next task asked for it, and not a condition.
	Reflected bool
}

// Observed is a step of an evaluator. Its methods are those of Event, and make plain terms only
// when they are called.
type Observed interface {
	Flat() *module.Flat
	Note() *int
	Substitution() term.Substitution
	Value(v *term.Term) *term.Term
	Symbol() *term.Symbol
	Redex() *term.Term
	Whole() *term.Term
	Stack() []Task
}

// Flat returns the module that takes the step.
func (e *Event) Flat() *module.Flat {
	if e.Report != nil {
		return e.Report.Flat
	}
	return e.Observed.Flat()
}

// Note returns a cell, at first zero, that the Tracer may use from a Trial until the next one of
// the same statement and subject. It is only for the events of trials and fragments.
func (e *Event) Note() *int {
	if e.Report != nil {
		return &e.Report.Note
	}
	return e.Observed.Note()
}

// Substitution returns the statement's variables, with nil values for those not yet bound.
func (e *Event) Substitution() term.Substitution {
	if e.Report != nil {
		return e.Report.Substitution
	}
	return e.Observed.Substitution()
}

// Value returns the value of one variable of the statement, or nil. It costs nothing for the others.
func (e *Event) Value(v *term.Term) *term.Term {
	if e.Report != nil {
		return e.Report.Substitution.Lookup(v)
	}
	return e.Observed.Value(v)
}

// Symbol returns the top operator of Redex, at no cost; nil for a variable.
func (e *Event) Symbol() *term.Symbol {
	if e.Report != nil {
		return e.Report.Redex.Symbol
	}
	return e.Observed.Symbol()
}

// Redex returns the subterm being rewritten or, in AfterStep, what replaced it.
func (e *Event) Redex() *term.Term {
	if e.Report != nil {
		return e.Report.Redex
	}
	return e.Observed.Redex()
}

// Whole returns the whole term of the innermost reduction.
func (e *Event) Whole() *term.Term {
	if e.Report != nil {
		return cmp.Or(e.Report.Whole, e.Report.Redex)
	}
	return e.Observed.Whole()
}

// Stack returns the reductions in progress, innermost first. There is at least one.
func (e *Event) Stack() []Task {
	if e.Report != nil {
		return []Task{{Term: e.Whole(), Flat: e.Flat()}}
	}
	return e.Observed.Stack()
}
