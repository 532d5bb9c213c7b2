package metalevel

import (
	"sync/atomic"

	"github.com/gomaude/gomaude/core/module"
	"github.com/gomaude/gomaude/core/term"
	"github.com/gomaude/gomaude/meta/hooks"
)

// moduleHook returns the op-hook of a kind of module. An object-oriented one is a system module.
func moduleHook(k module.Kind) string {
	prefix := "f"
	if k.Is(module.Strategic) {
		prefix = "s"
	} else if k.Is(module.System) {
		prefix = ""
	}
	if k.Is(module.Theory) {
		return prefix + "thSymbol"
	}
	return prefix + "modSymbol"
}

// The arguments of the constructors of modules, which have the first seven, eight or ten.
const (
	headerPart = iota
	importsPart
	sortsPart
	subsortsPart
	opsPart
	membershipsPart
	equationsPart
	rulesPart
	strategiesPart
	definitionsPart
)

// A unitReader makes a Unit or a ViewUnit of its representation. The terms in it are converted
// later, by functions that the resolver calls once it has built their signature.
type unitReader struct {
	*vocabulary
	level *Level
	last  atomic.Pointer[converter]
}

// on returns a converter for sig, the same one while the signature is the same.
func (r *unitReader) on(sig *term.Signature) converter {
	c := r.last.Load()
	if c == nil || c.sig != sig {
		fresh := r.converter(sig)
		c = &fresh
		r.last.Store(c)
	}
	return *c
}

// deferred makes a conversion wait for its signature.
func deferred[T any](r *unitReader, convert func(converter) T) func(*term.Signature) (T, error) {
	return func(sig *term.Signature) (value T, err error) {
		err = hooks.Try(func() { value = convert(r.on(sig).asWritten()) })
		return value, err
	}
}

func (r *unitReader) bubble(t *term.Term) module.Bubble {
	return module.Bubble{Build: deferred(r, func(c converter) *term.Term { return c.downTerm(t) })}
}

func (r *unitReader) kind(t *term.Term) module.Kind {
	for _, base := range [...]module.Kind{module.Functional, module.System, module.Strategic} {
		for _, k := range [...]module.Kind{base, base | module.Theory} {
			if r.Is(t, moduleHook(k)) {
				return k
			}
		}
	}
	hooks.Expected("a module", t)
	return 0
}

func (r *unitReader) unit(t *term.Term) *module.Unit {
	u := &module.Unit{Kind: r.kind(t), Strict: true}
	u.Name, u.Parameters = r.header(t.Args[headerPart])
	u.Imports = downAll(r.vocabulary, "importListSymbol", t.Args[importsPart], r.importation)
	if sorts := downAll(r.vocabulary, "sortSetSymbol", t.Args[sortsPart], r.downSortName); len(sorts) > 0 {
		u.Sorts = [][]module.Type{sorts}
	}
	u.Subsorts = downAll(r.vocabulary, "subsortDeclSetSymbol", t.Args[subsortsPart], r.subsort)
	u.Ops = downAll(r.vocabulary, "opDeclSetSymbol", t.Args[opsPart], r.op)
	u.Statements = r.allStatements(t, u.Kind)
	if u.Kind.Is(module.Strategic) {
		u.Strategies = downAll(r.vocabulary, "stratDeclSetSymbol", t.Args[strategiesPart], r.strategyDecl)
	}
	return u
}

// allStatements returns those of a metamodule of this kind.
func (r *unitReader) allStatements(t *term.Term, kind module.Kind) []module.StatementDecl {
	all := r.statements(t.Args[membershipsPart], module.Membership)
	all = append(all, r.statements(t.Args[equationsPart], module.Equation)...)
	if kind.Is(module.System) {
		all = append(all, r.statements(t.Args[rulesPart], module.Rule)...)
	}
	if kind.Is(module.Strategic) {
		all = append(all, downAll(r.vocabulary, "stratDefSetSymbol", t.Args[definitionsPart], r.definition)...)
	}
	return all
}

// declareTheSame reports whether two metamodules differ at most in their statements.
func declareTheSame(a, b *term.Term) bool {
	if a.Symbol != b.Symbol {
		return false
	}
	for part := range a.Args {
		if (part <= opsPart || part == strategiesPart) && !term.Equal(a.Args[part], b.Args[part]) {
			return false
		}
	}
	return true
}

func (r *unitReader) subsort(t *term.Term) [][]module.Type {
	args := r.Args(t, "subsortSymbol", "a subsort declaration")
	return [][]module.Type{{r.downSortName(args[0])}, {r.downSortName(args[1])}}
}

func statementSetHook(k module.StatementKind) string {
	return [...]string{"membAxSetSymbol", "equationSetSymbol", "ruleSetSymbol"}[k]
}

func (r *unitReader) statements(set *term.Term, k module.StatementKind) []module.StatementDecl {
	return downAll(r.vocabulary, statementSetHook(k), set, func(t *term.Term) module.StatementDecl {
		return module.StatementDecl{Statement: deferred(r, func(c converter) *module.Statement { return c.downStatement(t, k) })}
	})
}

func (r *unitReader) definition(t *term.Term) module.StatementDecl {
	return module.StatementDecl{Definition: deferred(r, func(c converter) *module.StrategyDef { return c.downDefinition(t) })}
}

func (r *unitReader) strategyDecl(t *term.Term) module.StratDecl {
	args := r.Args(t, "stratDeclSymbol", "a strategy declaration")
	d := module.StratDecl{Names: []string{r.downToken(args[0])}, Domain: r.downTypeNames(args[1]), Subject: r.downTypeName(args[2])}
	for _, attr := range r.Items(args[3], "attrSetSymbol") {
		d.Metadata = r.Text(r.Args(attr, "metadataSymbol", "an attribute of a strategy")[0])
	}
	return d
}
