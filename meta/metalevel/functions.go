package metalevel

import "github.com/gomaude/gomaude/core/term"

// A function is the code of a descent function. It returns the zero metaterm to leave the call
// unreduced.
type function func(*call) metaterm

// A plainFunction works on plain terms alone: it finds them in the call's args, and returns one or nil.
type plainFunction func(*call) *term.Term

func (f plainFunction) run(c *call) metaterm {
	c.readArgs()
	return metaterm{plain: f(c)}
}

// functionNamed returns the descent function that the argument of an id-hook names, or nil.
func functionNamed(name string) function {
	switch name {
	case "metaReduce":
		return metaReduce
	case "metaNormalize":
		return metaNormalize
	case "metaRewrite":
		return metaRewrite
	case "metaFrewrite":
		return metaFrewrite
	case "metaApply":
		return metaApply
	case "metaXapply":
		return metaXapply
	case "metaMatch":
		return metaMatch
	case "metaXmatch":
		return metaXmatch
	case "metaSearch":
		return metaSearch
	case "metaSearchPath":
		return metaSearchPath
	case "metaSrewrite":
		return metaSrewrite
	case "metaLeastSort":
		return metaLeastSort
	case "metaParse":
		return metaParse
	case "metaUpTerm":
		return metaUpTerm
	case "metaDownTerm":
		return metaDownTerm
	}
	if f := ascentFunction(name); f != nil {
		return f
	}
	for _, group := range [...]func(string) plainFunction{sortFunction, syntaxFunction, levelFunction, symbolicFunction} {
		if f := group(name); f != nil {
			return f.run
		}
	}
	return nil
}
