package engine

// Evaluation on the nodes of a Heap: the counterparts of the methods of Machine on plain terms.

import (
	"context"

	"github.com/gomaude/gomaude/core/engine/internal/plan"
	"github.com/gomaude/gomaude/core/engine/internal/rewrite"
	"github.com/gomaude/gomaude/core/term"
)

// A Workspace is a Heap in which terms can also be evaluated, and solutions be enumerated. All its
// methods but Do and Close are for the work of Do, to which an error such as an interrupt unwinds.
// Its nodes stay where they are until Collect.
type Workspace struct {
	Heap
	core    *rewrite.Machine
	machine *Machine
	err     error // that has ended the work for good
}

// Open returns the workspace of m, which may not be used in any other way until that is closed.
func (m *Machine) Open() *Workspace {
	core := m.ready()
	core.OpenSpace()
	if m.workspace == nil {
		m.workspace = new(Workspace)
	}
	*m.workspace = Workspace{Heap: Heap{&core.Machine}, core: core, machine: m}
	return m.workspace
}

// Do runs work under ctx, and under the machine's options as they are now. After an error, w can only
// be closed.
func (w *Workspace) Do(ctx context.Context, work func()) error {
	if w.err == nil {
		w.core.Options = w.machine.Options
		w.err = w.core.Guard(ctx, work)
	}
	return w.err
}

// Close drops the nodes, the cursors and the places.
func (w *Workspace) Close() { w.core.CloseSpace(w.err != nil) }

// Abort ends the work with err.
func (w *Workspace) Abort(err error) { w.m.Abort(err) }

// Reduce returns the normal form of n.
func (w *Workspace) Reduce(n Node) Node { return w.m.Reduce(n) }

// ReduceSubject is Reduce for the term that a computation starts from. As in Maude, a trace shows its
// equal subterms being reduced once.
func (w *Workspace) ReduceSubject(n Node) Node { return w.m.Reduce(w.core.AsSubject(n)) }

// ReduceWritten is ReduceSubject for a plain term, whose nests are reduced from the inside out.
func (w *Workspace) ReduceWritten(t *term.Term) Node { return w.m.Reduce(w.core.ImportSubject(t)) }

// Classify returns n, unreduced, with the sort that memberships give.
func (w *Workspace) Classify(n Node) Node { return w.m.Classify(n) }

// Rewrite lets run rewrite n, and returns the normal form of what it comes to.
func (w *Workspace) Rewrite(n Node, run func(*Rewriting) error) Node {
	return w.core.RewriteNode(w.ReduceSubject(n), run)
}

// NewExpression prepares t, all of whose variables are among the inputs, for Evaluate and Place.Fill.
func NewExpression(t *term.Term, inputs []*term.Term) *Expression {
	return plan.NewExpression(t, inputs)
}

// Evaluate returns the normal form of e on the values of its inputs.
func (w *Workspace) Evaluate(e *Expression, values []Node) Node { return w.core.Evaluate(e, values) }

// Solutions opens a cursor on the positions of subject between two depths, of which the second is
// negative for no bound. A query of rules needs the subject and the given values reduced.
func (w *Workspace) Solutions(q *Query, subject Node, given []Node, minDepth, maxDepth int) *Cursor {
	return w.core.OpenCursor(q, subject, given, minDepth, maxDepth)
}

// Keep returns the node that stands for every term equal to n. It never moves. That costs only the
// part of n that has not been kept before.
func (w *Workspace) Keep(n Node) Node { return w.core.Keep(n) }

// Collect heeds interrupts, and drops garbage if there is enough. The nodes that stay valid are those
// that have been kept, those of open cursors, and those in held places.
func (w *Workspace) Collect() { w.core.Collect() }

// Tick heeds interrupts.
func (w *Workspace) Tick() { w.m.Tick() }

// CountRule counts the step of a rule that the caller has taken with Place.Fill.
func (w *Workspace) CountRule() { w.m.Stats.Rules++ }

// IsTraced reports whether there is a Tracer.
func (w *Workspace) IsTraced() bool { return w.m.Tracer != nil }

// Trace tells the Tracer of an event that has a Report.
func (w *Workspace) Trace(e Event) {
	w.m.Flush()
	e.Report.Flat = w.machine.program.flat
	if err := w.m.Tracer(&e); err != nil {
		w.m.Abort(err)
	}
}
