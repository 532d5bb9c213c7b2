// Package strategy runs Maude's strategy language.
//
// It follows Eker, Martí-Oliet, Meseguer, Rubio and Verdejo, "The Maude strategy language". A
// search is a pool of processes, each of which takes one small step at a time. The basic process
// is a term and a stack of strategies still to be applied to it. A fair search runs the processes
// in turn, and a depth-first one always runs the newest.
//
// Processes belong to tasks. A task is a search within the search, for a combinator that has to
// know all the results of a strategy, or that there are none: the condition of "? :", a subterm of
// matchrew. Each task drops a process whose term and stack it has seen before. Stacks hold the
// values of variables, and a tail call leaves nothing on them, so cycles through iteration and
// through tail recursion end.
package strategy

import (
	"context"
	"iter"

	"github.com/gomaude/gomaude/core/engine"
	"github.com/gomaude/gomaude/core/term"
)

// A process is a piece of work in a task.
type process interface {
	// step does a bounded amount of the work, and reports whether any is left.
	step(s *search, t *task) (more bool)
	// stop frees what a process holds that will not be run to its end.
	stop(s *search)
}

type job struct {
	process
	task *task
}

// A task gathers the results of its processes.
type task struct {
	parent   *task
	children []*task
	place    int // among the parent's children
	pending  int // processes and children
	ended    bool
	seen     table[state]

	found     func(result *term.Term)
	exhausted func() // called once there can be no more results; may be nil
}

type search struct {
	ctx        context.Context
	machine    *engine.Machine
	depthFirst bool

	jobs    []job // the queue or the stack
	spawned []job // by the step in progress
	store
	returning Strategy // an idle that marks the end of a call
	suspended int      // enumerations that hold a machine
	idle      []*worker
	solutions []*term.Term
	err       error
}

// Run yields the distinct results of a strategy on a term, which it first reduces.
func Run(ctx context.Context, m *engine.Machine, subject *term.Term, strategy *Strategy, depthFirst bool) iter.Seq2[*term.Term, error] {
	return func(yield func(*term.Term, error) bool) {
		s := &search{ctx: ctx, machine: m, depthFirst: depthFirst}
		defer s.close()
		root := &task{found: func(t *term.Term) { s.solutions = append(s.solutions, t) }}
		s.start(root, s.reduce(subject), s.push(strategy, nil, nil))
		s.schedule()
		for steps := 0; len(s.jobs) > 0 && s.err == nil; steps++ {
			if s.step(); steps%256 == 0 {
				s.check(ctx.Err())
			}
			for ; len(s.solutions) > 0 && s.err == nil; s.solutions = s.solutions[1:] {
				if !yield(s.solutions[0], nil) {
					return
				}
			}
		}
		if s.err != nil {
			yield(nil, s.err)
		}
	}
}

// check keeps the first error, which ends the search after the current step. It reports whether
// there is none.
func (s *search) check(err error) bool {
	if s.err == nil {
		s.err = err
	}
	return s.err == nil
}

func (s *search) reduce(t *term.Term) *term.Term {
	reduced, err := s.machine.Reduce(s.ctx, t)
	if !s.check(err) {
		return t
	}
	return reduced
}

// value returns the reduced instance of t.
func (s *search) value(t *term.Term, env *environment) *term.Term {
	return s.reduce(env.bindings().Apply(t))
}

func (s *search) step() {
	var j job
	if last := len(s.jobs) - 1; s.depthFirst {
		j, s.jobs[last], s.jobs = s.jobs[last], job{}, s.jobs[:last]
	} else {
		j, s.jobs[0], s.jobs = s.jobs[0], job{}, s.jobs[1:]
	}
	switch {
	case j.task.ended:
		j.stop(s)
	case j.step(s, j.task):
		s.spawned = append(s.spawned, j)
	default:
		s.finish(j.task)
	}
	s.schedule()
}

// schedule makes the new jobs the next or the last to run, in the order of their creation.
func (s *search) schedule() {
	for i := range s.spawned {
		if s.depthFirst {
			i = len(s.spawned) - 1 - i
		}
		s.jobs = append(s.jobs, s.spawned[i])
	}
	s.spawned = s.spawned[:0]
}

func (s *search) close() {
	for _, j := range s.jobs {
		j.stop(s)
	}
	for _, w := range s.idle {
		w.end()
	}
}

func (s *search) spawn(t *task, p process) {
	t.pending++
	s.spawned = append(s.spawned, job{p, t})
}

// start has a stack of strategies applied to a reduced term.
func (s *search) start(t *task, subject *term.Term, stack *frame) {
	s.spawn(t, &decomposition{state{s.share(subject), stack}})
}

// subtask returns a new task within t. The caller sets its callbacks, and starts a process in it.
func (t *task) subtask() *task {
	child := &task{parent: t, place: len(t.children)}
	t.children = append(t.children, child)
	t.pending++
	return child
}

// detach takes t from the children of its parent, unless that has been abandoned.
func (t *task) detach() {
	siblings := t.parent.children
	if last := len(siblings) - 1; t.place <= last && siblings[t.place] == t {
		siblings[t.place], siblings[last].place = siblings[last], t.place
		siblings[last], t.parent.children = nil, siblings[:last]
	}
}

// isNew reports whether t meets a state for the first time.
func (t *task) isNew(at state) bool {
	hash := at.hash()
	if t.seen.find(hash, func(known state) bool { return known == at }) == at {
		return false
	}
	t.seen.add(hash, at)
	return true
}

// finish notes that a process or a child of t is done.
func (s *search) finish(t *task) {
	for ; t != nil && !t.ended; t = t.parent {
		if t.pending--; t.pending > 0 {
			return
		}
		if t.ended, t.seen = true, (table[state]{}); t.exhausted != nil {
			t.exhausted()
		}
		if t.parent != nil {
			t.detach()
		}
	}
}

// abandon ends a task whose other results are of no use. Its processes go when their turn comes.
func (s *search) abandon(t *task) {
	for doomed := []*task{t}; len(doomed) > 0; doomed = doomed[1:] {
		d := doomed[0]
		doomed = append(doomed, d.children...)
		d.ended, d.children, d.seen = true, nil, table[state]{}
	}
	t.detach()
	s.finish(t.parent)
}
