// Package external holds the objects outside a configuration that erewrite lets it talk to:
// standard streams, files, directories, sockets, processes, timers, random number generators and
// meta-interpreters.
//
// A World is the external objects of one erewrite. They are touched only by the goroutine that
// rewrites. Whatever may block runs on a goroutine of its own, and hands back a function that the
// rewriting goroutine calls when it next asks for messages.
package external

import (
	"cmp"
	"context"
	"errors"
	"io"
	"sync"
	"time"

	"github.com/gomaude/gomaude/core/source"
	"github.com/gomaude/gomaude/core/term"
	"github.com/gomaude/gomaude/meta/hooks"
)

// Config is what a session grants to its external objects.
type Config struct {
	AllowFiles, AllowDirectories, AllowProcesses, AllowSockets bool

	// ListenHost is the address that server sockets listen on. The empty one is all of them.
	ListenHost string

	// Path returns the file that a name stands for, from the session's directory.
	Path           func(name string) string
	Stdin          Lines
	BlockingStdin  bool // getLine is answered before anything else is rewritten
	Stdout, Stderr io.Writer
	// Flush shows what has been written to Stdout. It is called before every wait.
	Flush  func() error
	Report source.Reporter
}

// An object is an external object. It refuses a malformed message through package hooks.
type object interface {
	// receive reports false for a message that must stay in the configuration.
	receive(ctx context.Context, m message) bool
	close()
}

// An address is the name of an object: a manager, or an operator such as file on a number.
type address struct {
	symbol *term.Symbol
	number int64
}

type resident struct {
	object
	hooks *hooks.Table
}

// A World implements engine.Outside.
type World struct {
	*Config
	newHost func() Host
	life    context.Context // done once the world is closed
	end     context.CancelFunc

	objects     map[address]resident
	descriptors map[int64]bool // the numbers of open files, directories and sockets
	replies     []*term.Term
	waiting     int // for how many operations a reply is still due

	mu       sync.Mutex // guards finished and closed
	finished []func()
	closed   bool
	wake     chan struct{}
}

// New returns a world with no objects but the managers. newHost gives each meta-interpreter what
// it has of its own.
func New(c *Config, newHost func() Host) *World {
	w := &World{Config: c, newHost: newHost, objects: map[address]resident{}, descriptors: map[int64]bool{}, wake: make(chan struct{}, 1)}
	w.life, w.end = context.WithCancel(context.Background())
	return w
}

// Close ends every object, and with them every operation in progress.
func (w *World) Close() {
	w.end()
	for _, r := range w.objects {
		r.close()
	}
	w.mu.Lock()
	w.closed = true
	w.mu.Unlock()
	w.collect() // so that what has just been opened, such as a connection, is closed too
	clear(w.objects)
}

// Send offers a message to the external object that its first argument names.
func (w *World) Send(ctx context.Context, t *term.Term) (accepted bool, err error) {
	if len(t.Args) < 2 {
		return false, nil
	}
	r, ok := w.find(t.Args[0])
	if !ok {
		return false, nil
	}
	err = hooks.Try(func() { accepted = r.receive(ctx, message{r.hooks, t, w}) })
	if refusal, ok := errors.AsType[*hooks.Refusal](err); ok {
		w.Report.Advisef(source.Pos{}, "declined-message", "%s declines %s: %s", t.Args[0], t.Symbol.Name, refusal.Reason)
		return false, nil
	}
	return accepted, cmp.Or(err, ctx.Err()) // a wait that was cut short is no error of the file
}

func (w *World) find(name *term.Term) (resident, bool) {
	a, ok := addressOf(name)
	if !ok {
		return resident{}, false
	}
	r, ok := w.objects[a]
	if !ok && len(name.Args) == 0 {
		if manager := newManager(name.Symbol); manager != nil {
			r, ok = resident{manager, hooks.Of(name.Symbol)}, true
			w.objects[a] = r
		}
	}
	return r, ok
}

// addressOf reports false for a term that cannot name an external object.
func addressOf(name *term.Term) (a address, ok bool) {
	switch {
	case name.IsVar() || len(name.Args) > 1:
		return a, false
	case len(name.Args) == 0:
		return address{symbol: name.Symbol}, true
	}
	n := name.Args[0]
	switch {
	case n.IsVar():
		return a, false
	case n.Symbol.Special() != "SuccSymbol":
		return address{symbol: name.Symbol}, n.Symbol.Name == "0"
	}
	value, ok := n.Nat(n.Symbol)
	if !ok || !value.IsInt64() {
		return a, false
	}
	return address{name.Symbol, value.Int64()}, true
}

// newManager returns the object that a special constant names, or nil.
func newManager(f *term.Symbol) object {
	switch f.Special() {
	case "StreamManagerSymbol":
		if f.SpecialCode() == "stdin" {
			return new(stdin)
		}
		return manager(writeStream)
	case "FileManagerSymbol":
		return fileManager{}
	case "DirectoryManagerSymbol":
		return manager(manageDirectories)
	case "SocketManagerSymbol":
		return manager(manageSockets)
	case "ProcessManagerSymbol":
		return manager(manageProcesses)
	case "TimeManagerSymbol":
		return manager(manageTime)
	case "PrngManagerSymbol":
		return manager(manageGenerators)
	case "InterpreterManagerSymbol":
		return manager(manageInterpreters)
	}
	return nil
}

// A manager is an object with no state, which makes others.
type manager func(message) bool

func (f manager) receive(_ context.Context, m message) bool { return f(m) }
func (manager) close()                                      {}

// fileManager is a manager that may have to wait.
type fileManager struct{}

func (fileManager) receive(ctx context.Context, m message) bool { return manageFiles(ctx, m) }
func (fileManager) close()                                      {}

// pollInterval is how often a wait asks its context for an error, which is all that some give.
const pollInterval = 25 * time.Millisecond

// Receive returns the replies that have arrived. With wait, it blocks for one if any is due.
func (w *World) Receive(ctx context.Context, wait bool) ([]*term.Term, error) {
	for {
		if err := errors.Join(w.collect(), ctx.Err()); err != nil {
			return nil, err
		}
		if len(w.replies) > 0 || !wait || w.waiting == 0 {
			replies := w.replies
			w.replies = nil
			return replies, nil
		}
		if err := w.Flush(); err != nil {
			return nil, err
		}
		w.pause()
	}
}

// await returns once o is complete.
func (w *World) await(ctx context.Context, o *operation) error {
	for {
		if err := errors.Join(w.collect(), ctx.Err()); err != nil || !o.pending() {
			return err
		}
		w.pause()
	}
}

// pause returns when an operation has finished, or it is time to ask the context again.
func (w *World) pause() {
	select {
	case <-w.wake:
	case <-time.After(pollInterval):
	}
}

// collect completes the operations that have finished.
func (w *World) collect() (err error) {
	w.mu.Lock()
	finished := w.finished
	w.finished = nil
	w.mu.Unlock()
	for _, complete := range finished {
		err = errors.Join(err, hooks.Try(complete))
	}
	return err
}

// An operation is something slow for which a reply is due.
type operation struct {
	world     *World
	abandoned bool
}

// start runs work on a goroutine. Then the rewriting goroutine calls complete, unless the
// operation has been abandoned or the world closed; in that case discard, if not nil, is called
// to release what work has acquired.
func (w *World) start(work, complete, discard func()) *operation {
	o := &operation{world: w}
	if discard == nil {
		discard = func() {}
	}
	w.waiting++
	go func() {
		work()
		w.mu.Lock()
		defer w.mu.Unlock()
		if w.closed {
			discard()
			return
		}
		w.finished = append(w.finished, func() {
			if o.abandoned || w.closed {
				discard()
				return
			}
			o.abandon()
			complete()
		})
		select {
		case w.wake <- struct{}{}:
		default:
		}
	}()
	return o
}

// abandon says that no reply is due any more. o may be nil.
func (o *operation) abandon() {
	if o.pending() {
		o.abandoned = true
		o.world.waiting--
	}
}

// pending reports whether o, which may be nil, is still in progress.
func (o *operation) pending() bool { return o != nil && !o.abandoned }
