// Package dialect lists the ways in which input in parentheses differs from input without.
//
// There is one language. But programs that were written for the original Full Maude rely on some
// of its habits, so input in parentheses keeps those. Each is a field of Dialect, and code tests
// that field, never the parentheses.
//
// It is not a stable API.
package dialect

import "github.com/gomaude/gomaude/core/module"

// A Dialect says which of Full Maude's habits hold. The zero value is Core Maude.
type Dialect struct {
	// Imports.

	// KindFollowsImports makes a unit a system or strategy module if what it takes in needs that.
	KindFollowsImports bool
	// ImportsAnyKind lets a module import a theory, whose declarations then count as a module's.
	ImportsAnyKind bool
	// ProtectsTheories takes any import of a theory for an inclusion, with no warning.
	ProtectsTheories bool
	// TheoriesGetBool adds BOOL to a theory that uses the sort Bool and does not import it.
	TheoriesGetBool bool
	// LoadsModelChecker loads that library when one of its modules is imported.
	LoadsModelChecker bool

	// Declarations.

	// BorrowsSorts leaves a sort that a unit does not declare to the modules that use it, with no warning.
	BorrowsSorts bool
	// AnyName lets the name of a sort hold a colon or a period, and that of a view braces.
	AnyName bool
	// RepeatsDeclarations lets a sort or a variable be declared again, with no warning.
	RepeatsDeclarations bool
	// DittoLooksAhead lets ditto refer to a later declaration.
	DittoLooksAhead bool
	// OverloadsParameters lets an operator of a parameter's theory be overloaded, with no warning.
	OverloadsParameters bool
	// UnusedViewParameters lets a view have a parameter that its target does not use.
	UnusedViewParameters bool
	// MetatermOrder orders operators and statements as their metaterms are, not as they are written.
	MetatermOrder bool

	// Objects.

	// ClassesAnywhere makes any unit object-oriented that declares a class or a message.
	ClassesAnywhere bool
	// ClassOfObject gives an object-oriented module the operator class.
	ClassOfObject bool
	// CompletesAllObjects completes the objects of every statement, by the book's chapter 21.
	CompletesAllObjects bool
	// CompletesGoals completes the objects in the pattern of a search too.
	CompletesGoals bool

	// Commands.

	// InHoldsOnce makes "in M :" hold for one command, where Core Maude selects M.
	InHoldsOnce bool
	// ZeroIsNoBound takes "search [0]" to ask for all solutions.
	ZeroIsNoBound bool
	// LoadsTerms makes load enter a metamodule, and never a file.
	LoadsTerms bool

	// Answers.

	// SortedVariables prints every variable with its sort.
	SortedVariables bool
	// GreatestSorts qualifies an overloaded operator in a result by its greatest sort.
	GreatestSorts bool
	// ReducesUnfinishedPass reduces the term that a bounded frewrite leaves in the middle of a pass.
	ReducesUnfinishedPass bool
	// ShowsClasses shows an instance of an object-oriented module with its classes, not desugared.
	ShowsClasses bool
	// EndsWithEmptyLine prints one after each answer.
	EndsWithEmptyLine bool
}

// Of returns the dialect of input in parentheses, or else Core Maude's.
func Of(parenthesized bool) Dialect {
	if !parenthesized {
		return Dialect{}
	}
	return Dialect{
		KindFollowsImports: true, ImportsAnyKind: true, ProtectsTheories: true, TheoriesGetBool: true, LoadsModelChecker: true,
		BorrowsSorts: true, AnyName: true, RepeatsDeclarations: true, DittoLooksAhead: true,
		OverloadsParameters: true, UnusedViewParameters: true, MetatermOrder: true,
		ClassesAnywhere: true, ClassOfObject: true, CompletesAllObjects: true, CompletesGoals: true,
		InHoldsOnce: true, ZeroIsNoBound: true, LoadsTerms: true,
		SortedVariables: true, GreatestSorts: true, ReducesUnfinishedPass: true, ShowsClasses: true, EndsWithEmptyLine: true,
	}
}

// OfUnit returns the dialect of a module or theory. An extension cannot always know the kind that
// the unit it generates needs, so that follows the imports too.
func OfUnit(u *module.Unit) Dialect {
	d := Of(u.Parenthesized)
	d.KindFollowsImports = d.KindFollowsImports || u.Generated
	return d
}

// OfView returns the dialect of a view.
func OfView(v *module.ViewUnit) Dialect { return Of(v.Parenthesized) }
