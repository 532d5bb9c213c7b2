package session

// This file expands Full Maude's upModule(M) and upTerm(M, t), whose arguments are not terms of
// the module in which they stand, into tokens that are.

import (
	"context"
	"slices"

	"github.com/gomaude/gomaude/core/module"
	"github.com/gomaude/gomaude/core/term"
	"github.com/gomaude/gomaude/core/token"
	"github.com/gomaude/gomaude/meta"
	"github.com/gomaude/gomaude/meta/hooks"
)

// declares reports whether a module has an operator of that name and arity.
type declares func(name string, arity int) bool

func declaredIn(m *meta.Module) declares {
	return func(name string, arity int) bool {
		return slices.ContainsFunc(m.Signature().Named(name), func(f *term.Symbol) bool { return f.Arity() == arity })
	}
}

// declaredFor is declaredIn for a unit that has not been built.
func (s *Session) declaredFor(u *module.Unit) declares {
	return func(name string, arity int) bool {
		return slices.ContainsFunc(u.Ops, func(d module.OpDecl) bool { return len(d.Domain) == arity && slices.Contains(d.Names, name) }) ||
			slices.ContainsFunc(u.Imports, func(i module.Import) bool {
				m, err := s.environment.Evaluate(i.Expr)
				return err == nil && declaredIn(m)(name, arity)
			})
	}
}

// expandStatements expands the statements of u, and drops with a warning those where that fails.
func (s *Session) expandStatements(ctx context.Context, u *module.Unit) {
	declared, kept := s.declaredFor(u), u.Statements[:0]
	for _, d := range u.Statements {
		tokens, err := s.expandUps(ctx, d.Tokens, declared)
		if err != nil {
			s.warnAt(d.Tokens[0].Pos, err)
			continue
		}
		kept = append(kept, module.StatementDecl{Tokens: tokens})
	}
	u.Statements = kept
}

// expandUps returns tokens with each use of the two functions expanded. A module that has an
// operator of the same name and arity keeps that one.
func (s *Session) expandUps(ctx context.Context, tokens []token.Token, declared declares) ([]token.Token, error) {
	for i := 0; i+1 < len(tokens); i++ {
		name := tokens[i]
		if name.Text != "upModule" && name.Text != "upTerm" || tokens[i+1].Text != "(" {
			continue
		}
		length := indexOutside(tokens[i+1:], ")")
		if length < 2 {
			continue
		}
		inside := tokens[i+2 : i+1+length]
		var texts []string
		var err error
		switch comma := firstComma(inside); {
		case name.Text == "upModule" && comma < 0 && !declared("upModule", 1):
			texts, err = s.upModule(inside)
		case name.Text == "upTerm" && comma > 0 && !declared("upTerm", 2) && s.namesModule(firstWord(inside)):
			texts, err = s.upTerm(ctx, inside[:comma], inside[comma+1:])
		}
		if err != nil {
			return nil, err
		}
		if texts != nil {
			expansion := token.FromTexts(texts)
			for j := range expansion {
				expansion[j].Pos = name.Pos
			}
			tokens = slices.Concat(tokens[:i], expansion, tokens[i+2+length:])
			i += len(expansion) - 1
		}
	}
	return tokens, nil
}

// firstWord returns the first token after any opening parentheses.
func firstWord(tokens []token.Token) string {
	return tokens[max(0, slices.IndexFunc(tokens, func(t token.Token) bool { return t.Text != "(" }))].Text
}

// namesModule reports whether a module expression can start with word. Otherwise a comma after
// it is more likely part of a term, as in upTerm(a, b) where _,_ is an operator.
func (s *Session) namesModule(word string) bool {
	return s.Registry.StartsExpression(word) || s.database.Unit(word) != nil
}

// firstComma returns the index of the first comma outside all brackets, or -1.
func firstComma(tokens []token.Token) int {
	depth := 0
	return slices.IndexFunc(tokens, func(t token.Token) bool {
		depth += token.Bracketing(t.Text)
		return depth == 0 && t.Text == ","
	})
}

// upModule leaves the work to Core Maude's function, so the result follows a redefinition.
func (s *Session) upModule(expression []token.Token) ([]string, error) {
	e, err := s.ParseExpr(expression)
	if err == nil {
		_, err = s.environment.Evaluate(e)
	}
	if err != nil {
		return nil, err
	}
	return []string{"upModule", "(", "'" + s.level.NameOf(e), ",", "true", ")"}, nil
}

func (s *Session) upTerm(ctx context.Context, expression, tokens []token.Token) (texts []string, err error) {
	err = hooks.Try(func() {
		m := hooks.Must(s.environment.Evaluate(hooks.Must(s.ParseExpr(expression))))
		tokens = hooks.Must(s.expandUps(ctx, tokens, declaredIn(m)))
		t := hooks.Must(m.Parser().Term(ctx, tokens, nil, s.Report))
		level := hooks.Must(s.environment.Module("META-LEVEL"))
		image := hooks.Must(s.level.Mirror(level.Signature())).UpTerm(m.Signature(), t)
		texts = token.Split("(" + level.Print(image) + ")")
	})
	return texts, err
}
