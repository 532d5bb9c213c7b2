package views

// Full Maude lets a theory use a sort that it neither declares nor imports. The sort is borrowed:
// like one of an imported module, it keeps its name in a parameter, and a view cannot map it. It
// becomes one with the sort of that name in the modules that use the theory.

import (
	"slices"

	"github.com/gomaude/gomaude/core/dialect"
	"github.com/gomaude/gomaude/core/module"
)

// borrows reports whether u borrows an undeclared sort. Elt is always meant to be a theory's own.
func borrows(u *module.Unit, sort string) bool {
	return dialect.OfUnit(u).BorrowsSorts && u.Kind.Is(module.Theory) && sort != "Elt"
}

// leavesToImporter reports whether u is a module whose undeclared sort may be one that an importer declares.
func leavesToImporter(u *module.Unit) bool {
	return dialect.OfUnit(u).BorrowsSorts && !u.Kind.Is(module.Theory) && !u.Strict
}

// isBorrowed reports whether one of some theories borrows a sort, and none declares it.
func isBorrowed(theories []*module.Module, sort string) bool {
	borrowed := false
	for _, theory := range theories {
		if slices.Contains(borrowedSorts(theory), sort) {
			borrowed = true
		} else if slices.Contains(theory.Own.Sorts, theory.Signature.Sort(sort)) {
			return false
		}
	}
	return borrowed
}

// borrowedSorts returns the sorts that a theory itself borrows.
func borrowedSorts(theory *module.Module) []string {
	d := derivationOf(theory)
	if d.base == nil {
		return d.borrowed
	}
	sorts := slices.Clone(borrowedSorts(d.base))
	for i, s := range sorts {
		if j := slices.IndexFunc(d.mappings, func(m module.Mapping) bool { return m.Kind == module.SortMapping && m.From == s }); j >= 0 {
			sorts[i] = d.mappings[j].To
		}
	}
	return sorts
}

// lacksBool reports whether an operator or an attribute of u has the sort Bool, which neither u nor
// an import declares. Such a theory gets BOOL, so that its axioms can use true and false too.
func lacksBool(m *module.Module, u *module.Unit) bool {
	isBool := func(t module.Type) bool { return t.Name == "Bool" }
	types := slices.Concat(slices.Concat(u.Subsorts...)...)
	for _, op := range u.Ops {
		types = append(append(types, op.Domain...), op.Range)
	}
	for _, class := range u.Classes {
		for _, a := range class.Attributes {
			types = append(types, a.Type)
		}
	}
	return slices.ContainsFunc(types, isBool) && !slices.ContainsFunc(slices.Concat(u.Sorts...), isBool) &&
		!slices.ContainsFunc(m.Imports, func(i module.Imported) bool { return i.Module.Signature.Sort("Bool") != nil })
}
