package strategy

// This file holds tasks, and what each kind does with its results.

import (
	"math"

	"github.com/gomaude/gomaude/core/engine"
	"github.com/gomaude/gomaude/core/module"
)

// A task gathers the results of its processes.
type task struct {
	parent                *task
	child, next, previous *task // its first child, and its siblings
	id                    taskID
	pending               int32 // processes and children
	role                  role
	ended                 bool
	succeeded             bool // it has had a result
	seen                  stateSet

	origin  state           // the one that the task works for
	index   int             // of a part's variable, of a guided rule, or of a stage
	place   *engine.Place   // the match of a group or an application, or the values of a stage
	results [][]engine.Node // of a group of several parts, by part
}

// A taskID tells a task from all others of its search, unless they have run out.
type taskID uint32

const anonymous taskID = 0

// A role says what a task is for.
type role uint8

const (
	root        role = iota
	condition        // the first strategy of a combinator that depends on whether that has a result
	group            // one match of a matchrew; it has no processes of its own
	part             // one subterm of that match
	application      // one match of a guided rule
	stage            // one rewrite condition of that rule
)

// subtask returns a new task within t. The caller starts a process or a task in it.
func (s *Search) subtask(t *task, role role, origin state) *task {
	var child *task
	if last := len(s.spare) - 1; last >= 0 {
		child, s.spare = s.spare[last], s.spare[:last]
	} else {
		child = new(task)
	}
	*child = task{parent: t, next: t.child, role: role, origin: origin}
	if s.lastTask < math.MaxUint32 {
		s.lastTask++
		child.id = s.lastTask
	}
	if t.child != nil {
		t.child.previous = child
	}
	t.child = child
	t.pending++
	return child
}

// found takes a result of t.
func (s *Search) found(t *task, result engine.Node) {
	t.succeeded = true
	switch t.role {
	case root:
		s.solution = result
	case condition:
		s.succeed(t, result)
	case part:
		s.combine(t, result)
	case stage:
		s.matchStage(t, result)
	}
}

// failed acts on a task that has ended with no result.
func (s *Search) failed(t *task) {
	switch t.role {
	case condition:
		s.fail(t)
	case part:
		s.abandon(t.parent)
	}
}

// maxSpare bounds the tasks that a search keeps to spare Go's collector.
const maxSpare = 256

// finish notes that a process or a child of t is done.
func (s *Search) finish(t *task) {
	for t != nil && !t.ended {
		t.pending--
		if t.pending > 0 {
			return
		}
		t.detach()
		t.end()
		if !t.succeeded {
			s.failed(t)
		}
		if len(s.spare) < maxSpare {
			s.spare = append(s.spare, t)
		}
		t = t.parent
	}
}

// abandon ends a task whose other results are of no use. Its processes go when their turn comes.
func (s *Search) abandon(t *task) {
	t.detach()
	for doomed := append(make([]*task, 0, 8), t); len(doomed) > 0; {
		last := len(doomed) - 1
		d := doomed[last]
		doomed = doomed[:last]
		for child := d.child; child != nil; child = child.next {
			doomed = append(doomed, child)
		}
		d.end()
	}
	s.finish(t.parent)
}

// detach takes t from the children of its parent.
func (t *task) detach() {
	if t.next != nil {
		t.next.previous = t.previous
	}
	if t.previous != nil {
		t.previous.next = t.next
	} else if t.parent != nil {
		t.parent.child = t.next
	}
}

// end frees what t holds.
func (t *task) end() {
	if t.place != nil {
		t.place.Release()
	}
	t.ended, t.child, t.seen, t.place, t.results = true, nil, stateSet{}, nil, nil
}

// branch runs the combinator on top of a stack, which depends on whether its first strategy has a result.
func (s *Search) branch(t *task, at state) {
	f := s.top(at.stack)
	s.start(s.subtask(t, condition, at), at.subject, s.push(f.strategy.subs[0], f.env, empty))
}

// succeed goes on from a result of a condition.
func (s *Search) succeed(t *task, result engine.Node) {
	f := s.top(t.origin.stack)
	kind := f.strategy.Kind
	switch kind {
	case module.Branch:
		s.start(t.parent, result, s.push(f.strategy.subs[1], f.env, f.rest))
	case module.OrElse, module.Try, module.One:
		s.start(t.parent, result, f.rest)
	case module.Test:
		s.start(t.parent, t.origin.subject, f.rest)
	case module.Bang:
		if again := (state{result, t.origin.stack}); s.isNew(t.parent, again) {
			s.branch(t.parent, again)
		}
	}
	if kind == module.Not || kind == module.Test || kind == module.One {
		s.abandon(t)
	}
}

// fail goes on from a condition that has no result.
func (s *Search) fail(t *task) {
	switch f := s.top(t.origin.stack); f.strategy.Kind {
	case module.Branch, module.OrElse:
		s.start(t.parent, t.origin.subject, s.push(f.strategy.subs[len(f.strategy.subs)-1], f.env, f.rest))
	case module.Not, module.Try, module.Bang:
		s.start(t.parent, t.origin.subject, f.rest)
	}
}
