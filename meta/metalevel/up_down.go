package metalevel

import (
	"github.com/gomaude/gomaude/core/term"
)

// levelFunction returns the functions that move between levels, and that test whether they can.
func levelFunction(name string) function {
	switch name {
	case "metaUpModule":
		return upModule
	case "metaFlatten":
		return flatten
	case "metaUpImports":
		return upPart(importsPart)
	case "metaUpSorts":
		return upPart(sortsPart)
	case "metaUpSubsortDecls":
		return upPart(subsortsPart)
	case "metaUpOpDecls":
		return upPart(opsPart)
	case "metaUpMbs":
		return upPart(membershipsPart)
	case "metaUpEqs":
		return upPart(equationsPart)
	case "metaUpRls":
		return upPart(rulesPart)
	case "metaUpStratDecls":
		return upPart(strategiesPart)
	case "metaUpSds":
		return upPart(definitionsPart)
	case "metaUpView":
		return upView
	case "metaUpTerm":
		return upTerm
	case "metaDownTerm":
		return downTerm
	case "metaWellFormedModule":
		return func(c *call) *term.Term { return c.NewBool(c.attempt(func() { c.module() })) }
	case "metaWellFormedTerm":
		return func(c *call) *term.Term {
			m := c.module()
			return c.NewBool(c.attempt(func() { m.downTerm(c.args[1]) }))
		}
	case "metaWellFormedSubstitution":
		return func(c *call) *term.Term {
			c.module()
			return c.NewBool(c.attempt(func() { c.substitution(c.args[1]) }))
		}
	}
	return nil
}

// callerTerms returns the converter for the terms of the module in which the call stands.
func (c *call) callerTerms() converter { return c.self(c.machine.Program().Flat().Signature) }

func upTerm(c *call) *term.Term { return c.callerTerms().upTerm(c.args[0]) }

// downTerm returns its second argument if the first is no term of that kind.
func downTerm(c *call) *term.Term {
	var t *term.Term
	if c.attempt(func() {
		t = c.callerTerms().downTerm(c.args[0])
		sameKind(t.Sort, c.args[1].Sort)
	}) {
		return t
	}
	return c.args[1]
}
