package rewrite

// Rewriting deep inside a term. Where the top has no statement of its own, and only one argument can
// have a redex, no step can change that top or depend on it. So it is set aside, and the steps cost
// only what lies below.

// A link is a node that has been set aside, and the argument in which rewriting goes on.
type link struct {
	node ref
	arg  int
}

// sink sets aside as much of the term as it can. No pass may be under way.
func (r *Rewriting) sink() {
	for m := r.m; m.Tracer == nil && r.outside == nil; {
		arg := m.soleCandidate(r.term)
		if arg < 0 {
			return
		}
		r.spine, r.term = append(r.spine, link{r.term, arg}), m.Word(r.term, 1+arg)
	}
}

// soleCandidate returns the one argument that may have a redex, if t's top can be set aside, or else -1.
func (m *Machine) soleCandidate(t ref) int {
	f := m.SymbolOf(t)
	if f == nil || f.HasRules || !f.Inert || f.IsCounter || f.Config || f.EvalOrder != nil || m.TakesNode(f) {
		return -1
	}
	arg, _ := m.NextCandidate(f, t, 0, 0)
	if arg < 0 {
		return -1
	}
	if other, _ := m.NextCandidate(f, t, arg+1, 0); other >= 0 {
		return -1
	}
	return arg
}

// surface undoes sink. A pass that is under way then starts at the top.
func (r *Rewriting) surface() {
	m := r.m
	var above []visit
	if len(r.visits) > 0 {
		above = make([]visit, len(r.spine))
	}
	var args []ref
	for i := len(r.spine) - 1; i >= 0; i-- {
		l := r.spine[i]
		args = m.AppendArguments(args[:0], l.node, false)
		args[l.arg] = r.term
		r.term = m.Build(m.SymbolOf(l.node), args, 0)
		if above != nil {
			above[i], args = visit{node: r.term, args: args, next: l.arg, eager: true, open: true}, nil
		}
	}
	r.spine, r.visits = r.spine[:0], append(above, r.visits...)
}
