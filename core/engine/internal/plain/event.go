package plain

// Telling a tracer of a step.

import (
	"context"
	"slices"

	"github.com/gomaude/gomaude/core/engine/internal/heap"
	"github.com/gomaude/gomaude/core/engine/internal/trace"
	"github.com/gomaude/gomaude/core/module"
	"github.com/gomaude/gomaude/core/term"
)

// observed is the step that the Tracer is being told of.
type observed struct {
	m        *Evaluator
	solution *Solution // nil if no statement takes the step
	redex    ref
}

// Trace tells the Tracer, if there is one, of a step that no statement takes.
func (m *Evaluator) Trace(e trace.Event, redex ref) { m.traceSolution(e, redex, nil) }

func (m *Evaluator) traceSolution(e trace.Event, redex ref, s *Solution) {
	if m.Tracer == nil {
		return
	}
	if len(m.reductions) > 0 {
		r := m.reduction()
		r.Focus = redex
		if e.Statement != nil && e.Statement.Kind == module.Rule {
			r.Applied = e.Kind == trace.AfterStep
		}
	}
	m.Flush()
	e.Observed, e.InCondition = &m.observed, m.conditions > 0
	m.event, m.observed = e, observed{m, s, redex}
	if err := m.Tracer(&m.event); err != nil {
		m.Abort(err)
	}
}

func (o *observed) exporter() *heap.Exporter { return new(o.m.NewTracingExporter()) }
func (o *observed) Flat() *module.Flat       { return o.m.Program.Flat }
func (o *observed) Note() *int               { return &o.solution.note }
func (o *observed) Redex() *term.Term        { return o.exporter().Term(o.redex) }

func (o *observed) Substitution() term.Substitution {
	if o.solution == nil {
		return nil
	}
	return o.solution.Substitution(o.exporter())
}

func (o *observed) Value(v *term.Term) *term.Term {
	if o.solution == nil {
		return nil
	}
	i := slices.IndexFunc(o.solution.Variables, func(w *term.Term) bool { return w != nil && term.Equal(v, w) })
	if i < 0 || o.solution.Values[i] == none {
		return nil
	}
	return o.exporter().Term(o.solution.Values[i])
}

func (o *observed) Symbol() *term.Symbol {
	if o.m.IsDraft(o.redex) {
		f, _, _ := o.m.DraftParts(o.redex)
		return f.Symbol
	}
	if f := o.m.SymbolOf(o.redex); f != nil {
		return f.Symbol
	}
	return nil
}

func (o *observed) Whole() *term.Term {
	if len(o.m.reductions) == 0 {
		return o.Redex()
	}
	return o.exporter().Whole(o.m.reduction())
}

func (o *observed) Stack() []trace.Task {
	if len(o.m.reductions) == 0 {
		return []trace.Task{{Term: o.Whole(), Flat: o.Flat()}}
	}
	var stack []trace.Task
	for m, ctx := o.m, o.m.Context(); m != nil; {
		ex := m.NewTracingExporter()
		for i := range slices.Backward(m.reductions) {
			if r := &m.reductions[i]; r.Focus != none {
				stack = append(stack, trace.Task{Term: ex.Whole(r), Flat: m.Program.Flat})
			}
		}
		stack[len(stack)-1].Reflected = true
		from, _ := ctx.Value(callerKey{}).(caller)
		m, ctx = from.machine, from.ctx
	}
	return stack
}

// callerKey finds, in the context of a traced Special, the machine that calls it.
type callerKey struct{}

// A caller is a machine that waits for a Special, with its own context.
type caller struct {
	machine *Evaluator
	ctx     context.Context
}

// SpecialContext returns the context for a Special, through which Stack finds m.
func (m *Evaluator) SpecialContext() context.Context {
	if m.Tracer == nil {
		return m.Context()
	}
	return context.WithValue(m.Context(), callerKey{}, caller{m, m.Context()})
}
