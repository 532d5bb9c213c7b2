package views

import (
	"slices"
	"sync"

	"github.com/gomaude/gomaude/core/module"
	"github.com/gomaude/gomaude/core/source"
	"github.com/gomaude/gomaude/core/term"
)

// if_then_else_fi has a declaration for each sort, so it is not preregular on a kind where two sorts
// have no least common supersort. Most such kinds never meet a conditional, so as in Maude the
// warning waits until a statement or a command has one.

// conditionals holds the irregular instances of a module that have not been warned of.
type conditionals struct {
	mu       sync.Mutex
	unwarned map[*term.Symbol][2]*term.Sort // with the sorts of two branches that show it
}

func conditionalsOf(m *module.Module) *conditionals {
	return module.Memo(m, func() *conditionals {
		c := new(conditionals)
		for _, p := range m.All.Polymorphs {
			for _, f := range p.Instances {
				if f.Special() != "BranchSymbol" {
					break
				}
				if pair, found := pairWithoutJoin(f.Range); found {
					if c.unwarned == nil {
						c.unwarned = map[*term.Symbol][2]*term.Sort{}
					}
					c.unwarned[f] = pair
				}
			}
		}
		return c
	})
}

// pairWithoutJoin looks for two sorts that have common supersorts, but no least one. A sort with
// one direct supersort has the same ones in common as that, so only the others are tried.
func pairWithoutJoin(k *term.Kind) (pair [2]*term.Sort, found bool) {
	var forks []*term.Sort
	for _, s := range k.Sorts[1:] {
		if len(s.Supersorts) > 1 {
			forks = append(forks, s)
		}
	}
	for i, a := range forks {
		for _, b := range forks[:i] {
			var least *term.Sort
			for _, s := range slices.Backward(k.Sorts[1:]) { // subsorts first
				switch {
				case !a.Leq(s) || !b.Leq(s):
				case least == nil:
					least = s
				case !least.Leq(s):
					return [2]*term.Sort{b, a}, true
				}
			}
		}
	}
	return pair, false
}

// CheckConditionals warns, once for each kind of m, if terms have a conditional that is not
// preregular. Any of the terms may be nil.
func CheckConditionals(m *module.Module, pos source.Pos, report source.Reporter, terms ...*term.Term) {
	c := conditionalsOf(m)
	c.mu.Lock()
	defer c.mu.Unlock()
	if len(c.unwarned) == 0 {
		return
	}
	for work := slices.Clone(terms); len(work) > 0; {
		t := work[len(work)-1]
		if work = work[:len(work)-1]; t == nil {
			continue
		}
		if pair, ok := c.unwarned[t.Symbol]; ok {
			delete(c.unwarned, t.Symbol)
			report.Warnf(pos, "not-preregular", "%s is not preregular: it has no least sort on branches of the sorts %s", t.Symbol.Name, sortNames(pair[:]))
		}
		work = append(work, t.Args...)
	}
}

// checkStatementConditionals is CheckConditionals for the statements of m.
func checkStatementConditionals(m *module.Module, flat *module.Flat, report source.Reporter) {
	for _, list := range [...][]*module.Statement{flat.Memberships, flat.Equations, flat.Rules} {
		for _, s := range list {
			CheckConditionals(m, s.Pos, report, s.LHS, s.RHS)
			for _, f := range s.Condition {
				CheckConditionals(m, s.Pos, report, f.LHS, f.RHS)
			}
		}
	}
}
