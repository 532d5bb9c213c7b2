package chain

import (
	"slices"

	"github.com/gomaude/gomaude/tools/internal/trs"
)

// An application is a binary operator, read as applying one of its arguments to the other.
type application struct {
	op   *trs.Op
	head int // the argument that is applied
	// partial has, for an operator f, those that stand for f applied to 0, 1, ... more arguments.
	partial map[*trs.Op][]*trs.Op
	heads   []*trs.Op // the keys of partial, in a fixed order
}

// uncurry returns nil, or a system that terminates only if this one does. In it, an operator that
// most rules have at the top has given way to one operator for each thing that it is applied to
// (Hirokawa, Middeldorp and Zankl, 2013; Sternagel and Thiemann, 2011).
func uncurry(system *trs.System) *trs.System {
	most := slices.IndexFunc(system.Rules, func(r *trs.Rule) bool {
		return r.L.Op.Arity == 2 && 2*len(system.RulesOf(r.L.Op)) > len(system.Rules)
	})
	if most < 0 {
		return nil
	}
	for head := range 2 {
		a := &application{op: system.Rules[most].L.Op, head: head, partial: map[*trs.Op][]*trs.Op{}}
		// Otherwise the form of a redex would depend on the value of a variable.
		appliesVariable := func(t *trs.Term) bool { return t.Op == a.op && t.Args[head].IsVar() }
		if !slices.ContainsFunc(system.Rules, func(r *trs.Rule) bool { return r.L.Any(appliesVariable) }) {
			return a.uncurry(system)
		}
	}
	return nil
}

func (a *application) apply(function, argument *trs.Term) *trs.Term {
	if a.head == 0 {
		return trs.New(a.op, function, argument)
	}
	return trs.New(a.op, argument, function)
}

// spine returns the term that is applied in t, and to what.
func (a *application) spine(t *trs.Term) (head *trs.Term, args []*trs.Term) {
	for ; t.Op == a.op; t = t.Args[a.head] {
		args = append(args, t.Args[1-a.head])
	}
	slices.Reverse(args)
	return t, args
}

// note makes the operators for all that is applied in t.
func (a *application) note(t *trs.Term) {
	head, args := a.spine(t)
	if f := head.Op; f != nil {
		if a.partial[f] == nil {
			a.partial[f], a.heads = []*trs.Op{f}, append(a.heads, f)
		}
		for n := len(a.partial[f]); n <= len(args); n++ {
			a.partial[f] = append(a.partial[f], trs.NewOp(f.Name, f.Arity+n))
		}
	}
	for _, arg := range slices.Concat(head.Args, args) {
		a.note(arg)
	}
}

// flatten returns the normal form of t under the rules that uncurry.
func (a *application) flatten(t *trs.Term) *trs.Term {
	head, args := a.spine(t)
	for i := range args {
		args[i] = a.flatten(args[i])
	}
	if head = head.MapArgs(a.flatten); !head.IsVar() {
		n := min(len(args), len(a.partial[head.Op])-1)
		head, args = trs.New(a.partial[head.Op][n], slices.Concat(head.Args, args[:n])...), args[n:]
	}
	for _, arg := range args {
		head = a.apply(head, arg)
	}
	return head
}

func (a *application) uncurry(system *trs.System) *trs.System {
	for _, r := range system.Rules {
		a.note(r.L)
		a.note(r.R)
	}
	var rules []*trs.Rule
	var supply trs.Supply
	for _, r := range system.Rules {
		// A redex that is applied to more disappears in a wider operator, which needs a rule too.
		left, right := r.L, r.R
		head, args := a.spine(left)
		for range a.partial[head.Op][len(args):] {
			rules = append(rules, trs.NewRule(a.flatten(left), a.flatten(right)))
			x := supply.Fresh()
			left, right = a.apply(left, x), a.apply(right, x)
		}
	}
	for _, f := range a.heads {
		for n, wider := range a.partial[f][1:] {
			args := make([]*trs.Term, wider.Arity)
			for i := range args {
				args[i] = supply.Fresh()
			}
			last := len(args) - 1
			rules = append(rules, trs.NewRule(a.apply(trs.New(a.partial[f][n], args[:last]...), args[last]), trs.New(wider, args...)))
		}
	}
	return trs.NewSystem(rules)
}
