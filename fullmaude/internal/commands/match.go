package commands

import (
	"context"
	"iter"
	"slices"

	"github.com/gomaude/gomaude/core/mixfix"
	"github.com/gomaude/gomaude/core/term"
	"github.com/gomaude/gomaude/fullmaude/internal/session"
	"github.com/gomaude/gomaude/meta"
)

func registerMatch(r *session.Registry) {
	const usage = "[[MATCHES]] [in MODULE :] PATTERN <=? TERM [such that CONDITION] ."
	r.Command(session.Command{
		Keywords: "match", Usage: usage, Debuggable: true,
		Help:    "Lists the ways in which a pattern matches a whole term, modulo the equational attributes.",
		Example: "match in NAT : M:Nat + N:Nat <=? 1 + 2 .",
		Run:     match,
	})
	r.Command(session.Command{
		Keywords: "xmatch", Usage: usage, Debuggable: true,
		Help:    "Is match with extension: the pattern may match a part of an associative or iterated term.",
		Example: "xmatch in NAT : 1 + N:Nat <=? 1 + 2 + 3 .",
		Run:     match,
	})
}

func match(ctx context.Context, c *session.Call) error {
	name := c.Keywords[0].Text
	limit, _ := c.Bounds(1)
	m, err := c.In()
	if err != nil {
		return err
	}
	request, err := c.Parse(ctx, mixfix.MatchForm)
	if err != nil {
		return err
	}
	request.Pattern = term.Normalize(request.Pattern)
	var pattern *meta.Pattern
	if name == "xmatch" || len(request.Condition) > 0 || !needsNoEngine(m, request.Pattern) {
		if pattern, err = m.Pattern(request.Pattern, normalized(request.Condition)); err != nil {
			return err
		}
	}
	echo(c, name, [2]int64{limit, meta.Unbounded}, func() string {
		p := c.Session.Printer(m)
		return p.Term(request.Pattern) + " <=? " + p.Subject(term.Arrange(request.Subject)) + suchThat(p, request.Condition)
	})
	ctx, run := c.Start(ctx)
	subject, err := m.Classify(ctx, term.Normalize(request.Subject))
	if err != nil {
		return err
	}
	where := meta.Where{Extension: name == "xmatch"}
	matches := &answers[*meta.Match]{solutions: func(ctx context.Context) iter.Seq2[*meta.Match, error] {
		if pattern == nil {
			return matchOnce(ctx, m, request.Pattern, subject)
		}
		return pattern.Match(ctx, subject, where)
	}}
	found := 0
	extended := name == "xmatch" && !subject.IsVar() && (subject.Symbol.Assoc || subject.Symbol.Iter)
	advance := func(ctx context.Context, c *session.Call, limit int64) error {
		p := c.Session.Printer(m)
		ended, err := matches.take(ctx, limit, func(match *meta.Match) bool {
			if found == 0 {
				run.PrintDecisionTime()
			} else if request.Pattern.IsGround() && len(request.Condition) == 0 {
				return false // it would be shown the same way at each place where it occurs
			}
			found++
			c.Printf("\nMatcher %d\n", found)
			if extended && match.Whole {
				c.Printf("Matched portion = (whole)\n")
			} else if extended {
				c.Printf("Matched portion = %s\n", p.Result(match.Portion))
			}
			c.Printf("%s", p.Substitution(match.Substitution))
			return true
		})
		if run.Exhausted = ended; ended && err == nil && found == 0 {
			run.PrintDecisionTime()
			c.Printf("No match.\n")
		}
		return err
	}
	return c.Keep(ctx, limit, &session.Continuation{Run: run, Continue: advance, Close: matches.close})
}

// needsNoEngine reports whether the matches of a pattern depend on nothing but the declared sorts,
// associativity and commutativity.
func needsNoEngine(m *meta.Module, pattern *term.Term) bool {
	var simple func(t *term.Term) bool
	simple = func(t *term.Term) bool {
		if t.IsVar() {
			return true
		}
		f := t.Symbol
		return f.Identity == nil && !f.Idem && (!f.Iter || t.IsGround()) && !slices.ContainsFunc(t.Args, func(a *term.Term) bool { return !simple(a) })
	}
	const maxSymbols = 64 // a larger pattern may need the engine's better search
	return len(m.Flat().Memberships) == 0 && !pattern.Exceeds(maxSymbols) && simple(pattern)
}

// matchOnce is Module.Match for a pattern that needs no engine. To compile a pattern for one use
// costs more than to match it, so that is done only if there are several matches, for their order.
func matchOnce(ctx context.Context, m *meta.Module, pattern, subject *term.Term) iter.Seq2[*meta.Match, error] {
	var only *meta.Match
	for found, err := range m.Instances(ctx, []*term.Term{pattern}, []*term.Term{subject}) {
		if err != nil || only != nil {
			return m.Match(ctx, pattern, subject, nil, meta.Where{})
		}
		only = new(meta.Match)
		for _, v := range term.AppendVars(nil, pattern) {
			only.Substitution = append(only.Substitution, term.Binding{Var: v, Value: found.Apply(v)})
		}
	}
	return func(yield func(*meta.Match, error) bool) {
		if only != nil {
			yield(only, nil)
		}
	}
}
