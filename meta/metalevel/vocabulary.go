package metalevel

import (
	"math"
	"sync"
	"sync/atomic"

	"github.com/gomaude/gomaude/core/module"
	"github.com/gomaude/gomaude/core/term"
	"github.com/gomaude/gomaude/core/token"
	"github.com/gomaude/gomaude/meta"
	"github.com/gomaude/gomaude/meta/hooks"
)

// A vocabulary is the operators with which one module that imports META-LEVEL represents things.
// Its methods convert what does not depend on the signature of an object module.
type vocabulary struct {
	*hooks.Table
	owner                  *term.Symbol // the operator that has the hooks
	qid, metaTerm, metaArg *term.Symbol // the hooks that every metaterm needs
	modules                *term.Kind   // nil if the hooks have none
	metatermSorts          *metatermSorts
	constructors           [constructorCount]struct {
		op    *term.Symbol              // nil if there is no such hook
		alone atomic.Pointer[term.Term] // on no arguments, once that has been asked for
	}

	ownOnce sync.Once
	own     converter
}

func newVocabulary(f *term.Symbol) *vocabulary {
	h := hooks.Of(f)
	v := &vocabulary{Table: h, owner: f, qid: h.Op("qidSymbol"), metaTerm: h.Op("metaTermSymbol"), metaArg: h.Op("metaArgSymbol")}
	if v.metaTerm.Arity() != 2 || !v.metaTerm.Free() || !v.metaArg.Assoc || v.qid.Special() != "QuotedIdentifierSymbol" {
		hooks.Refuse("the op-hooks of %s are not those of META-TERM", f.Name)
	}
	for i := range v.constructors {
		v.constructors[i].op = h.Find(constructor(i).hook())
	}
	if module := h.Find("fmodSymbol"); module != nil {
		v.modules = module.Range
	}
	v.metatermSorts = &metatermSorts{newSortTable(v.metaTerm), newSortTable(v.metaArg)}
	return v
}

// A constructor is an op-hook that results are built with so often that it is not looked up by name.
type constructor uint8

const (
	ambiguityOp constructor = iota
	assignmentOp
	failure2Op
	failure3Op
	failure4Op
	holeOp
	matchPairOp
	noMatchPairOp
	noMatchSubstOp
	result4TupleOp
	resultPairOp
	resultTripleOp
	substitutionOp
	constructorCount
)

func (k constructor) hook() string {
	return [...]string{
		ambiguityOp:    "ambiguitySymbol",
		assignmentOp:   "assignmentSymbol",
		failure2Op:     "failure2Symbol",
		failure3Op:     "failure3Symbol",
		failure4Op:     "failure4Symbol",
		holeOp:         "holeSymbol",
		matchPairOp:    "matchPairSymbol",
		noMatchPairOp:  "noMatchPairSymbol",
		noMatchSubstOp: "noMatchSubstSymbol",
		result4TupleOp: "result4TupleSymbol",
		resultPairOp:   "resultPairSymbol",
		resultTripleOp: "resultTripleSymbol",
		substitutionOp: "substitutionSymbol",
	}[k]
}

// metaterms returns the builder of the plain metaterms that go up.
func (v *vocabulary) metaterms() builder[*term.Term] {
	return plainMetaterms{metatermSorts: v.metatermSorts}
}

// self returns the converter for the terms of the vocabulary's own signature.
func (v *vocabulary) self(sig *term.Signature) converter {
	v.ownOnce.Do(func() { v.own = v.converter(sig) })
	return v.own
}

// newQid returns the quoted identifier that has this text after its quote.
func (v *vocabulary) newQid(text string) *term.Term { return term.NewText(v.qid, text) }

func (v *vocabulary) qidText(t *term.Term) string {
	text, ok := t.Text()
	if !ok || t.Symbol != v.qid {
		hooks.Expected("a quoted identifier", t)
	}
	return text
}

// upName and downName convert the name of a sort or an operator.
func (v *vocabulary) upName(name string) *term.Term { return v.newQid(token.Backquote(name)) }
func (v *vocabulary) downName(t *term.Term) string  { return token.Plain(v.qidText(t)) }

// upToken and downToken convert one token, such as a label or the name of a module.
func (v *vocabulary) upToken(text string) *term.Term { return v.newQid(token.QidText(text)) }
func (v *vocabulary) downToken(t *term.Term) string  { return token.FromQid(v.qidText(t)) }

func (v *vocabulary) upTokens(texts []string) *term.Term {
	return upAll(v, "qidListSymbol", texts, v.upToken)
}

func (v *vocabulary) downTokens(t *term.Term) []string {
	return downAll(v, "qidListSymbol", t, v.downToken)
}

// downBound returns a Bound, with meta.Unbounded for unbounded.
func (v *vocabulary) downBound(t *term.Term) int64 {
	if v.Is(t, "unboundedSymbol") {
		return meta.Unbounded
	}
	return v.Nat(t)
}

// downIndex returns a natural number as an int, or the greatest that is one on every machine.
func (v *vocabulary) downIndex(t *term.Term) int { return int(min(v.Nat(t), math.MaxInt32)) }

// downDepth is downBound for the depth of a term or of a search.
func (v *vocabulary) downDepth(t *term.Term) int { return int(min(v.downBound(t), math.MaxInt32)) }

// upTypeName and downTypeName convert the name of a sort or a kind.
func (v *vocabulary) upTypeName(t module.Type) *term.Term { return v.upName(t.String()) }
func (v *vocabulary) downTypeName(t *term.Term) module.Type {
	return parseType(v.downName(t))
}

func (v *vocabulary) upTypeNames(types []module.Type) *term.Term {
	return upAll(v, "qidListSymbol", types, v.upTypeName)
}

func (v *vocabulary) downTypeNames(t *term.Term) []module.Type {
	return downAll(v, "qidListSymbol", t, v.downTypeName)
}

// downSortName is downTypeName where a kind may not stand.
func (v *vocabulary) downSortName(t *term.Term) module.Type {
	if token.QidClass(v.qidText(t)) != "sortQid" {
		hooks.Expected("a sort", t)
	}
	return v.downTypeName(t)
}

// parseType reads "Nat" or "[Map{Nat,Nat},Nat]".
func parseType(name string) module.Type {
	if len(name) < 3 || name[0] != '[' || name[len(name)-1] != ']' {
		return module.Type{Name: name}
	}
	var sorts []string
	depth, start := 0, 1
	for i := 1; i < len(name)-1; i++ {
		switch name[i] {
		case '{':
			depth++
		case '}':
			depth--
		case ',':
			if depth == 0 {
				sorts, start = append(sorts, name[start:i]), i+1
			}
		}
	}
	sorts = append(sorts, name[start:len(name)-1])
	return module.Type{Name: sorts[0], Others: sorts[1:], Kind: true}
}

// upAll builds the list or set of an op-hook from the representations of items.
func upAll[T any](v *vocabulary, hook string, items []T, up func(T) *term.Term) *term.Term {
	return v.Make(hook, mapSlice(items, up)...)
}

// downAll converts each element of the list or set of an op-hook.
func downAll[T any](v *vocabulary, hook string, t *term.Term, down func(*term.Term) T) []T {
	return mapSlice(v.Items(t, hook), down)
}

func mapSlice[T, U any](items []T, f func(T) U) []U {
	if len(items) == 0 {
		return nil
	}
	images := make([]U, len(items))
	for i, item := range items {
		images[i] = f(item)
	}
	return images
}
