package commands

import (
	"context"
	"iter"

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
	pattern, err := m.Pattern(request.Pattern, normalized(request.Condition))
	if err != nil {
		return err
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
