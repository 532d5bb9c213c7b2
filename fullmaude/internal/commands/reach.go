package commands

import (
	"context"
	"iter"
	"slices"
	"strings"

	"github.com/gomaude/gomaude/core/mixfix"
	"github.com/gomaude/gomaude/core/module"
	"github.com/gomaude/gomaude/core/pretty"
	"github.com/gomaude/gomaude/core/term"
	"github.com/gomaude/gomaude/core/token"
	"github.com/gomaude/gomaude/fullmaude/internal/session"
	"github.com/gomaude/gomaude/meta"
	"github.com/gomaude/gomaude/oo"
)

// This file is Full Maude's narrowing search: search with one of the arrows ~>1, ~>+, ~>* and ~>!.

// narrowingArrow returns the index of such an arrow, or -1 if there is none or an ordinary one too.
func narrowingArrow(tokens []token.Token) int {
	index := func(prefix string) int {
		return slices.IndexFunc(tokens, func(t token.Token) bool {
			last, ok := strings.CutPrefix(t.Text, prefix)
			return ok && len(last) == 1 && strings.Contains("1+*!#", last)
		})
	}
	if index("=>") >= 0 {
		return -1
	}
	return index("~>")
}

func narrowingSearch(ctx context.Context, c *session.Call) error {
	c.Args = slices.Clone(c.Args)
	arrow := &c.Args[narrowingArrow(c.Args)].Text
	written := *arrow
	*arrow = "=" + written[1:]
	limit, depth := searchBounds(c)
	m, err := c.In()
	if err != nil {
		return err
	}
	request, err := c.Parse(ctx, mixfix.SearchForm)
	if err != nil {
		return err
	}
	if c.Dialect().CompletesGoals {
		request.Pattern, request.Condition = oo.CompletePattern(m.Definition(), request.Pattern, request.Condition)
	}
	start, condition := term.Normalize(request.Subject), normalized(request.Condition)
	goal := meta.NarrowingGoal{Arrow: arrowOf(request.Arrow), Goal: term.Normalize(request.Pattern), MaxDepth: int(depth)}
	if len(condition) > 0 { // it may use the variables of both terms
		if _, err := m.Program().Pattern(nil, condition, term.AppendVars(term.AppendVars(nil, start), goal.Goal)); err != nil {
			return err
		}
	}
	echo(c, "search", [2]int64{limit, depth}, func() string {
		p := c.Session.Printer(m)
		return p.Subject(term.Arrange(request.Subject)) + " " + written + " " + p.Term(request.Pattern) + suchThat(p, request.Condition)
	})
	l := &listing[reached]{
		solutions: func(ctx context.Context) iter.Seq2[reached, error] { return reach(ctx, m, start, goal, condition) },
		title:     numbered[reached]("Solution"), none: "No solution.", noMore: "No more solutions.",
		print: func(c *session.Call, p *pretty.Printer, a reached) {
			p = p.WithVars(nil) // Full Maude gives every variable its sort
			c.Printf("%s", p.Substitution(a.substitution))
			if len(a.open) > 0 {
				c.Printf("provided that %s\n", p.Condition(a.open))
			}
		},
		incomplete: func(a reached) bool { return a.incomplete },
	}
	return l.run(ctx, c, limit, nil)
}

// A reached is a solution of a narrowing search, for the values of its free variables under which
// open holds.
type reached struct {
	substitution term.Substitution
	open         module.Condition
	incomplete   bool
}

// reach yields the solutions of a narrowing search that the condition does not rule out.
func reach(ctx context.Context, m *meta.Module, start *term.Term, goal meta.NarrowingGoal, condition module.Condition) iter.Seq2[reached, error] {
	return func(yield func(reached, error) bool) {
		both := term.AppendVars(term.AppendVars(nil, start), goal.Goal)
		for s, err := range m.Reach(ctx, start, goal) {
			if err != nil {
				yield(reached{}, err)
				return
			}
			var free []*term.Term
			for _, v := range both {
				free = term.AppendVars(free, s.Substitution.Apply(v))
			}
			closed, open := splitCondition(condition.Map(s.Substitution.Apply, s.Substitution.Apply), free)
			if len(closed) == 0 {
				if !yield(reached{s.Substitution, open, s.Incomplete}, nil) {
					return
				}
				continue
			}
			for match, err := range m.Solve(ctx, closed, nil) {
				if err != nil {
					yield(reached{}, err)
					return
				}
				more := match.Substitution
				if !yield(reached{slices.Concat(s.Substitution, more), open.Map(more.Apply, more.Apply), s.Incomplete}, nil) {
					return
				}
			}
		}
	}
}

// splitCondition parts the fragments that can be decided from those that depend on free variables.
// Reducing those would be unsound: X =/= 0 gives true, though X may be 0.
func splitCondition(c module.Condition, free []*term.Term) (closed, open module.Condition) {
	var bound []*term.Term // by the closed fragments
	in := func(vars []*term.Term) func(*term.Term) bool {
		return func(v *term.Term) bool {
			return slices.ContainsFunc(vars, func(w *term.Term) bool { return term.Equal(v, w) })
		}
	}
	for _, f := range c {
		if vars := (module.Condition{f}).AppendVars(nil); slices.ContainsFunc(vars, in(free)) {
			open, free = append(open, f), append(free, slices.DeleteFunc(vars, in(bound))...)
		} else {
			closed, bound = append(closed, f), append(bound, vars...)
		}
	}
	return closed, open
}
