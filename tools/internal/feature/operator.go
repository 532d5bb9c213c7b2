package feature

import (
	"reflect"
	"slices"
	"strings"

	"github.com/gomaude/gomaude/core/term"
	"github.com/gomaude/gomaude/tools/internal/spec"
	"github.com/gomaude/gomaude/views"
)

func (a *analysis) examineOperator(f *term.Symbol) {
	s, r := a.s, a.at(Use{Operator: f})
	if f.Tested != nil { // its attributes follow from that
		r.note(SortTest, spec.IsStrict(f))
		r.note(LazySortTest, !spec.IsStrict(f))
		return
	}
	for _, attribute := range attributesOf(f.Attributes) {
		// The hook of a built-in stands for its strategy and its polymorphism.
		r.note(attribute, f.Special() == "" || f.Polymorph == nil || attribute != Poly && attribute != Strat)
	}
	r.note(OneSidedID, f.LeftID != f.RightID && !f.Comm)
	r.note(hookOf(f), f.Special() != "")
	r.note(OwnHook, f.Special() != "" && !s.IsStandard(f))
	r.note(Merged, s.IsMerged(f))
	r.note(Library, slices.ContainsFunc(s.EquationsOf(f), s.Trusted))
	r.note(Parameter, s.IsAbstract(f))
	if f.Polymorph != nil {
		return
	}
	r.note(Resorted, s.IsResorted(f))
	r.note(WiderMatching, !s.IsDefined(f) && s.WidensMatching(f))
	r.note(Irregular, !views.IsRegular(f))
	for _, d := range f.Decls {
		r.note(KindLevel, d.Range.IsKind() || slices.ContainsFunc(d.Domain, (*term.Sort).IsKind))
	}
}

// attributesOf returns a feature for each field that is set in a struct of attributes. It goes by
// reflection so that a field which is not listed here cannot be overlooked.
func attributesOf(attributes any) []Feature {
	var features []Feature
	value := reflect.ValueOf(attributes)
	for i := range value.NumField() {
		if value.Field(i).IsZero() {
			continue
		}
		switch name := value.Type().Field(i).Name; name {
		case "IDHooks": // see hookOf
		case "LeftID", "RightID":
			features = append(features, Identity)
		case "Strategy":
			features = append(features, Strat)
		case "HasPrec", "Prec", "Gather", "Format", "Latex":
			features = append(features, Notation)
		case "Config", "Object", "Message", "Portal":
			features = append(features, ObjectMarking)
		case "Label", "Metadata", "HasPrint", "Print", "Variant", "Narrowing", "DNT":
			features = append(features, Annotation)
		default:
			features = append(features, Feature("the attribute "+strings.ToLower(name)))
		}
	}
	return features
}

// hookOf returns the feature that the first id-hook of f is.
func hookOf(f *term.Symbol) Feature {
	switch f.Special() {
	case "SystemTrue", "SystemFalse":
		return TruthValue
	case "BranchSymbol":
		return Branch
	case "EqualitySymbol":
		return Equality
	case "CommutativeDecomposeEqualitySymbol":
		return InitialEquality
	case "SuccSymbol", "MinusSymbol":
		return Numeral
	case "StringSymbol", "QuotedIdentifierSymbol", "FloatSymbol", "SMT_NumberSymbol":
		return Literal
	case "NumberOpSymbol", "ACU_NumberOpSymbol", "CUI_NumberOpSymbol", "DivisionSymbol", "RandomOpSymbol",
		"FloatOpSymbol", "StringOpSymbol", "QuotedIdentifierOpSymbol":
		return Arithmetic
	case "CounterSymbol":
		return Counter
	case "MetaLevelOpSymbol":
		if isQuery(f.SpecialCode()) {
			return MetaQuery
		}
	}
	if f.Special() != "" && !spec.IsBuiltin(f) {
		return Passive
	}
	return Feature(strings.TrimSpace("the built-in " + f.Special() + " " + f.SpecialCode()))
}

// isQuery reports whether the descent function with this code runs no statement. Those that ask
// for the sort of a term are not among them, since that runs memberships.
func isQuery(code string) bool {
	switch code {
	case "metaUpTerm", "metaUpModule", "metaUpImports", "metaUpSorts", "metaUpSubsortDecls", "metaUpOpDecls",
		"metaUpMbs", "metaUpEqs", "metaUpRls", "metaUpStratDecls", "metaUpSds", "metaUpView",
		"metaSortLeq", "metaSameKind", "metaLesserSorts", "metaGlbSorts", "metaCompleteName", "metaGetKind",
		"metaGetKinds", "metaMaximalSorts", "metaMinimalSorts", "metaMaximalAritySet",
		"metaWellFormedModule", "metaWellFormedTerm", "metaParse", "metaPrettyPrint", "metaPrintToString",
		"metaUnify", "metaDisjointUnify", "metaIrredundantUnify", "metaIrredundantDisjointUnify":
		return true
	}
	return false
}
