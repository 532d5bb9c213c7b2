// Package grammar parses the fixed part of Maude's syntax: the heads and declarations of modules
// and views, and module expressions.
//
// The lexer has already cut a unit into declarations, so a fault in one never spoils the next.
// Each kind of declaration has a small participle grammar, built when it is first needed. Those
// define the syntax and find the faults, but the usual declarations are read without them (see
// direct.go), which keeps start-up short. Statements and other terms stay bubbles of tokens for
// the mixfix parser.
package grammar

import (
	"errors"
	"fmt"
	"strings"
	"sync"

	"github.com/alecthomas/participle/v2"
	plex "github.com/alecthomas/participle/v2/lexer"

	"github.com/gomaude/gomaude/core/source"
	"github.com/gomaude/gomaude/core/token"
	"github.com/gomaude/gomaude/fullmaude/internal/lexer"
)

// A Grammar parses units and module expressions.
type Grammar struct {
	// Report is told of the faults that spoil only one declaration or attribute.
	Report source.Reporter
	// Forms are the names of the mixfix module expressions, such as "CLOSE_UNDER_".
	Forms []string
}

// A rule parses the phrases that the tags of T describe.
type rule[T any] struct {
	what, form string                 // for messages
	direct     func(*direct, *T) bool // reads the usual cases; may be nil
	parser     func() *participle.Parser[T]
}

func newRule[T any](what, form string, usual func(*direct, *T) bool) rule[T] {
	return rule[T]{what, form, usual, sync.OnceValue(func() *participle.Parser[T] { return participle.MustBuild[T]() })}
}

// A syntaxError knows how many tokens were good.
type syntaxError struct {
	*source.Diagnostic
	index int
}

func (e *syntaxError) Unwrap() error { return e.Diagnostic }

// maxNesting bounds the brackets of a phrase, and so the depth of every recursion over it.
const maxNesting = 1000

// parse parses all of tokens, which must not be empty. Its error is a *syntaxError.
func (r rule[T]) parse(tokens []token.Token) (*T, error) {
	depth := 0
	for i, t := range tokens {
		if depth += token.Bracketing(t.Text); depth > maxNesting {
			return nil, &syntaxError{source.Errorf(t.Pos, "too-deep", "this %s nests more than %d brackets", r.what, maxNesting), i}
		}
	}
	if tree := r.parseDirectly(tokens); tree != nil {
		return tree, nil
	}
	return r.parseByTags(tokens)
}

// parseDirectly returns nil for a phrase that is unusual or wrong.
func (r rule[T]) parseDirectly(tokens []token.Token) *T {
	tree, d := new(T), &direct{tokens: tokens}
	if r.direct == nil || !r.direct(d, tree) || d.next < len(tokens) {
		return nil
	}
	return tree
}

func (r rule[T]) parseByTags(tokens []token.Token) (*T, error) {
	lex, _ := plex.Upgrade(&stream{tokens: tokens}) // a stream never fails
	tree, err := r.parser().ParseFromLexer(lex)
	if err == nil {
		return tree, nil
	}
	index := len(tokens)
	if fault, ok := errors.AsType[participle.Error](err); ok {
		index = fault.Position().Offset
	}
	return nil, &syntaxError{r.describe(tokens, index), index}
}

func (r rule[T]) describe(tokens []token.Token, index int) *source.Diagnostic {
	if d := missingBlank(tokens, index); d != nil {
		return d
	}
	if d := misspeltAttribute(tokens, index); d != nil {
		return d
	}
	pos, message := lexer.End(tokens[len(tokens)-1]), fmt.Sprintf("this %s ends too soon", r.what)
	if index < len(tokens) {
		pos, message = tokens[index].Pos, fmt.Sprintf("unexpected %s in this %s", tokens[index].Text, r.what)
	}
	return source.Errorf(pos, "syntax", "%s; the form is: %s", message, r.form)
}

// missingBlank looks for a separator that is needed but stuck to a name, as in "op f: A->B".
func missingBlank(tokens []token.Token, index int) *source.Diagnostic {
	var separators []string
	switch tokens[0].Text {
	case "op", "ops", "msg", "msgs":
		separators = []string{":", "->"}
	case "var", "vars", "class":
		separators = []string{":"}
	case "subsort", "subsorts", "subclass", "subclasses":
		separators = []string{"<"}
	case "strat", "strats":
		separators = []string{"@"}
	case "fmod", "mod", "smod", "omod", "view":
		separators = []string{"::"}
	}
	for _, separator := range separators {
		var stuck *token.Token
		for i, t := range tokens[:min(index+1, len(tokens))] {
			if t.Text == separator {
				stuck = nil
				break
			}
			if strings.Contains(t.Text, separator) && t.Text != "id:" && t.Text[0] != '"' {
				stuck = &tokens[i]
			}
		}
		if stuck != nil {
			return source.Errorf(stuck.Pos, "missing-blank", "%s needs a blank on each side, and %s is one word", separator, stuck.Text)
		}
	}
	return nil
}
