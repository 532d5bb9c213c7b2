// Package debug holds tracing, the print attribute, the profiler, break points and the debugger.
//
// All five watch the events of the engine's plain evaluator, through one observer for each
// computation. While all are off no observer is installed, so the compiled evaluator runs and
// they cost nothing. While only the print attribute is on, it runs what cannot print.
package debug

import (
	"github.com/gomaude/gomaude/core/engine"
	"github.com/gomaude/gomaude/core/module"
	"github.com/gomaude/gomaude/core/pretty"
	"github.com/gomaude/gomaude/fullmaude/internal/session"
)

// settings are the switches and selections of one session.
type settings struct {
	trace                       traceSettings
	attribute, attributeNewline bool
	profile, clearProfile       bool
	breaks                      bool
	breakPoints                 map[string]bool // operators and labels
}

// A debugger is the state of these tools in one session.
type debugger struct {
	session *session.Session
	settings
	trials int     // traced since the last computation started
	stops  []*stop // the computations that wait at the prompt, outermost first
}

// Register adds the commands and settings.
func Register(r *session.Registry) {
	d := &debugger{session: r.Session(), settings: settings{trace: defaultTrace(), attributeNewline: true, clearProfile: true}}
	d.trace.register(r)
	d.registerDebugger(r)
	d.registerProfiler(r)
	r.Flag("print attribute|attr", &d.attribute)
	r.Flag("print attribute|attr newline", &d.attributeNewline)
	r.BeforeRun(d.prepare)
}

func (s *settings) anyOn() bool { return s.trace.on || s.attribute || s.profile || s.breaks }

func (d *debugger) prepare(run *session.Run) {
	if inLoop := len(run.Call.Keywords) > 0 && run.Call.Keywords[0].Text == "("; !run.Continued && !inLoop {
		if d.trials = 0; d.clearProfile {
			profileOf(run.Module).clear()
		}
	}
	if d.anyOn() || run.Call.Debug {
		o := &observer{debugger: d, run: run, stepping: run.Call.Debug}
		run.Options.Tracer, run.Options.PrintsOnly = o.observe, o.printsOnly
	}
}

// An observer watches one computation.
type observer struct {
	*debugger
	run      *session.Run
	stepping bool // stop before the next step
	open     bool // a step has been traced up to its arrow

	// The printer for the last metamodule that took a step.
	metamodule  *module.Flat
	metaPrinter *pretty.Printer
}

func (o *observer) printsOnly() bool { return !o.trace.on && !o.profile && !o.breaks && !o.stepping }

func (o *observer) observe(e *engine.Event) error {
	if o.profile && e.Flat() == o.run.Module.Flat() {
		profileOf(o.run.Module).count(e)
	}
	if !startsStep(e) {
		if o.anyOn() || o.stepping {
			o.traceOutcome(e)
		}
		return nil
	}
	if o.attribute && e.Kind != engine.Trial {
		o.printAttribute(e)
	}
	if err := o.pause(e); err != nil {
		return err
	}
	if o.open = false; e.Kind == engine.Trial {
		*e.Note() = 0
	}
	if (o.trace.on || o.stepping) && o.trace.selects(e) {
		o.traceStart(e)
	}
	return nil
}

// startsStep reports whether the debugger may stop at e.
func startsStep(e *engine.Event) bool {
	switch e.Kind {
	case engine.Trial:
		return !e.Retry
	case engine.BeforeStep, engine.NarrowingStep, engine.VariantStep:
		return true
	}
	return false
}

// printer returns the printer for the module that takes a step, which under META-LEVEL is not
// that of the command.
func (o *observer) printer(flat *module.Flat) *pretty.Printer {
	if flat.Signature == o.run.Module.Signature() {
		return o.session.Printer(o.run.Module)
	}
	if flat != o.metamodule {
		o.metamodule, o.metaPrinter = flat, pretty.New(flat.Signature)
	}
	return o.session.Adopt(o.metaPrinter)
}

// printAttribute prints the items of the statement that is about to be applied.
func (o *observer) printAttribute(e *engine.Event) {
	a := attributesOf(e)
	if !a.HasPrint {
		return
	}
	var text []byte
	p := o.printer(e.Flat())
	for _, item := range a.Print {
		text = append(text, item.Text...)
		if item.Var == nil {
			continue
		}
		if value := e.Value(item.Var); value != nil {
			text = append(text, p.Result(value)...)
		} else {
			text = append(text, "(unbound)"...)
		}
	}
	if o.attributeNewline {
		text = append(text, '\n')
	}
	if o.session.Options.PrintToStderr {
		o.session.Stderr().Write(text)
	} else {
		o.session.Write(text)
	}
}
