// Package strategy runs Maude's strategy language.
//
// It follows Eker, Martí-Oliet, Meseguer, Rubio and Verdejo, "The Maude strategy language". A
// search is a pool of processes, each of which takes one small step at a time. The basic process
// is a term and a stack of strategies still to be applied to it; the others are cursors of the engine,
// which give one rewrite or match at each turn. A fair search runs the processes in turn, and a
// depth-first one always runs the newest.
//
// Processes belong to tasks. A task is a search within the search, for a combinator that has to
// know all the results of a strategy, or that there are none: the condition of "? :", a subterm of
// matchrew. Each task drops a process whose term and stack it has seen before. Stacks hold the
// values of variables, and a tail call leaves nothing on them, so cycles through iteration and
// through tail recursion end.
//
// Terms never leave the engine's heap. Each that a process or a stack holds has been kept there, so it
// never moves, and equal ones are the same node.
package strategy

import (
	"slices"

	"github.com/gomaude/gomaude/core/engine"
	"github.com/gomaude/gomaude/core/module"
)

// A Search finds the distinct results of a strategy on a term. It lasts as long as its workspace, and
// holds nothing else that needs closing.
type Search struct {
	w          *engine.Workspace
	depthFirst bool

	// A fair search runs its processes from next on, and then those that they have spawned. For a
	// depth-first one they are a stack, and spawned is only of the step in progress.
	processes, spawned []process
	next               int

	store
	returning Strategy // an idle that marks the end of a call
	lastTask  taskID
	spare     []*task       // that have ended, and that nothing refers to
	values    []engine.Node // scratch space
	solution  engine.Node   // found by the last step
}

// A process is a piece of work in a task.
type process struct {
	task   *task
	cursor *engine.Cursor // of an enumeration
	state                 // for an enumeration, the one that has started it
	kind   processKind
	stage  int32 // of the guided rule whose rewrite condition a cursor matches
}

type processKind uint8

const (
	decomposition processKind = iota // takes the next strategy off its stack
	// The enumerations.
	ruleSteps
	ruleHeads    // the matches of guided rules
	stageMatches // of what has been reached for a rewrite condition
	matches      // of a matchrew
	activations  // of the definitions of a named strategy
	// spent stands for an enumeration that is known to have no more. It still takes its turn, on which
	// the order of a fair search's solutions depends.
	spent
)

// Start begins a search from a reduced term, in the work of w.
func Start(w *engine.Workspace, subject engine.Node, strategy *Strategy, depthFirst bool) *Search {
	s := &Search{w: w, depthFirst: depthFirst, returning: Strategy{joins: true}, lastTask: 1}
	s.init()
	s.start(&task{role: root, id: s.lastTask}, subject, s.push(strategy, noValues, empty))
	return s
}

// Next returns the next result, or the zero Node if there is none. It runs in the work of the search's
// workspace, where it collects garbage.
func (s *Search) Next() engine.Node {
	for s.solution = 0; s.solution == 0; {
		p, ok := s.take()
		if !ok {
			break
		}
		s.w.Collect()
		switch {
		case p.task.ended:
			p.stop()
		case s.step(&p):
			s.spawned = append(s.spawned, p)
		default:
			s.finish(p.task)
		}
	}
	return s.solution
}

// take removes the process whose turn it is.
func (s *Search) take() (p process, ok bool) {
	if s.depthFirst {
		return s.takeNewest()
	}
	if s.next == len(s.processes) {
		s.processes, s.spawned, s.next = s.spawned, s.processes[:0], 0
	}
	if len(s.processes) == 0 {
		return p, false
	}
	s.next++
	return s.processes[s.next-1], true
}

func (s *Search) takeNewest() (p process, ok bool) {
	// What a task that has just been abandoned leaves on top would otherwise be buried until the end.
	for last := len(s.processes) - 1; last >= 0 && s.processes[last].task.ended; last-- {
		s.processes[last].stop()
		s.processes = s.processes[:last]
	}
	for _, p := range slices.Backward(s.spawned) {
		s.processes = append(s.processes, p)
	}
	last := len(s.processes) - 1
	if s.spawned = s.spawned[:0]; last < 0 {
		return p, false
	}
	p, s.processes = s.processes[last], s.processes[:last]
	return p, true
}

// stop frees what a process holds.
func (p *process) stop() {
	if p.cursor != nil {
		p.cursor.Close()
		p.cursor = nil
	}
}

// step does a bounded amount of the work of p, and reports whether any is left.
func (s *Search) step(p *process) (more bool) {
	if p.kind == decomposition {
		return s.decompose(p)
	}
	if p.kind == spent || !p.cursor.Next() {
		p.stop()
		return false
	}
	switch p.kind {
	case ruleSteps:
		s.start(p.task, p.cursor.Result(), s.top(p.stack).rest)
	case ruleHeads:
		s.startGuided(p)
	case stageMatches:
		s.solve(p.task, int(p.stage)+1, p.cursor)
	case matches:
		s.rewriteSubterms(p)
	case activations:
		s.activate(p, s.top(p.stack).strategy.procedure.definitions[p.cursor.Pattern()])
	}
	if p.cursor.IsSpent() {
		p.stop()
		p.kind = spent
	}
	return true
}

func (s *Search) spawn(p process) {
	p.task.pending++
	s.spawned = append(s.spawned, p)
}

// start has a stack of strategies applied to a reduced term.
func (s *Search) start(t *task, subject engine.Node, stack stack) {
	s.spawn(process{task: t, state: state{s.w.Keep(subject), stack}})
}

// enumerate has the solutions of the query on top of p's stack taken up, one at each turn.
func (s *Search) enumerate(kind processKind, p *process, given []engine.Node) *engine.Cursor {
	cursor := s.open(s.top(p.stack).strategy, p.subject, given)
	s.spawn(process{task: p.task, cursor: cursor, state: p.state, kind: kind})
	return cursor
}

// open returns a cursor on the query of a strategy.
func (s *Search) open(strategy *Strategy, subject engine.Node, given []engine.Node) *engine.Cursor {
	maxDepth := 0
	if isRule := strategy.Kind == module.All || strategy.Kind == module.ApplyRule; isRule && !strategy.Top || strategy.Scope == module.Anywhere {
		maxDepth = -1
	}
	return s.w.Solutions(strategy.query, subject, given, 0, maxDepth)
}

// evaluate returns the values of the terms of the strategy in f, until scratch space is next used.
func (s *Search) evaluate(f *frame) []engine.Node {
	s.values = s.values[:0]
	for _, e := range f.strategy.terms {
		s.values = append(s.values, s.w.Evaluate(e, s.valuesOf(f.env)))
	}
	return s.values
}
