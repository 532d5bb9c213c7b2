package strategy

import (
	"iter"

	"github.com/gomaude/gomaude/core/coroutine"
)

// An enumeration of the engine holds a machine while it is suspended. Up to maxSuspended are left
// so, and do no work before it is asked for. Any more are read ahead, which usually ends them.
const (
	maxSuspended = 32
	readAhead    = 256
)

// A worker is a coroutine that runs one enumeration after another. A new one for each would spend
// more time on growing its stack than on matching.
type worker struct {
	job       func(pause func() bool) // nil when it is done; it returns once pause is false
	cancelled bool
	resume    func() (struct{}, bool)
	end       func()
}

func (s *search) hire(job func(pause func() bool)) *worker {
	s.suspended++
	if last := len(s.idle) - 1; last >= 0 {
		w := s.idle[last]
		s.idle, w.job, w.cancelled = s.idle[:last], job, false
		return w
	}
	w := &worker{job: job}
	w.resume, w.end = coroutine.Pull(func(yield func(struct{}) bool) {
		pause := func() bool { return yield(struct{}{}) && !w.cancelled }
		for more := true; more; more = yield(struct{}{}) {
			w.job(pause)
			w.job = nil
		}
	})
	return w
}

// dismiss ends the job of w, which has been started, and keeps w for the next.
func (s *search) dismiss(w *worker) {
	if w.cancelled = true; w.job != nil {
		w.resume()
	}
	if s.suspended--; len(s.idle) < maxSuspended {
		s.idle = append(s.idle, w)
	} else {
		w.end()
	}
}

// An enumerator is the process that takes one item of a sequence at each step.
type enumerator[T any] struct {
	items iter.Seq2[T, error] // nil once started
	use   func(*task, T)

	worker *worker // nil unless suspended
	wanted int     // items before the worker pauses
	ahead  []T
}

// each has use called on the items of a sequence, one at each turn of a new process.
func each[T any](s *search, t *task, items iter.Seq2[T, error], use func(*task, T)) {
	s.spawn(t, &enumerator[T]{items: items, use: use})
}

func (e *enumerator[T]) step(s *search, t *task) bool {
	e.wanted = 1
	if items := e.items; items != nil {
		e.items, e.worker = nil, s.hire(func(pause func() bool) {
			for item, err := range items {
				if !s.check(err) {
					return
				}
				if e.ahead = append(e.ahead, item); len(e.ahead) == e.wanted && !pause() {
					return
				}
			}
		})
		if s.suspended > maxSuspended && s.machine.Tracer == nil {
			e.wanted = readAhead
		}
	}
	if e.worker != nil && len(e.ahead) == 0 {
		if e.worker.resume(); e.worker.job == nil {
			e.stop(s)
		}
	}
	if len(e.ahead) == 0 {
		return false
	}
	item := e.ahead[0]
	e.ahead = e.ahead[1:]
	e.use(t, item)
	return true
}

func (e *enumerator[T]) stop(s *search) {
	if e.worker != nil {
		s.dismiss(e.worker)
		e.worker = nil
	}
}
