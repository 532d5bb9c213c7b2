package termination

import (
	"context"

	"github.com/gomaude/gomaude/core/term"
	"github.com/gomaude/gomaude/tools/internal/spec"
	"github.com/gomaude/gomaude/tools/verdict"
)

// Refuter returns the test of whether the evaluation of a term leads to a loop. The search is
// shallow unless the engine itself does not come to an end.
func Refuter(ctx context.Context, s *spec.Spec) func(*term.Term) (verdict.Finding, bool) {
	shallow, deep := effort{depth: 3, terms: 120}, effort{depth: 200, terms: 8000}
	return func(t *term.Term) (verdict.Finding, bool) {
		c := newChecker(ctx, s, true)
		search := func(e effort) bool { return (&looper{checker: c, budget: e.terms}).start(t, e) }
		if !search(shallow) {
			if _, ends := s.Reduce(ctx, t); ends || !search(deep) {
				return verdict.Finding{}, false
			}
		}
		return c.result.Findings[0], true
	}
}
