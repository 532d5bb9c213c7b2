package external

import (
	"errors"
	"io"
	"strings"
	"syscall"

	"github.com/gomaude/gomaude/core/source"
	"github.com/gomaude/gomaude/core/term"
	"github.com/gomaude/gomaude/meta/hooks"
)

// A message is a term sent to an external object, with the hooks of that object's manager. Its
// first two arguments are the addressee and the sender.
type message struct {
	*hooks.Table
	term  *term.Term
	world *World
}

// role returns the name of the op-hook that says what the message asks for.
func (m message) role() string { return m.Role(m.term) }

// arg returns argument i, counting from 0 after the addressee and the sender.
func (m message) arg(i int) *term.Term { return m.term.Args[2+i] }

func (m message) text(i int) string { return m.Text(m.arg(i)) }

// path returns the file that argument i names.
func (m message) path(i int) string {
	return m.world.Path(m.text(i))
}

// reply sends an answer back. It returns true, for "accepted".
func (m message) reply(hook string, args ...*term.Term) bool {
	reply := m.Make(hook, append([]*term.Term{m.term.Args[1], m.term.Args[0]}, args...)...)
	m.world.replies = append(m.world.replies, reply)
	return true
}

// complain replies with a message, such as fileError, that holds a reason.
func (m message) complain(hook, reason string) bool { return m.reply(hook, m.NewString(reason)) }

// conclude replies with success, or with failure and the reason for err if there is one.
func (m message) conclude(err error, failure, success string, args ...*term.Term) bool {
	if err != nil {
		return m.complain(failure, reason(err))
	}
	return m.reply(success, args...)
}

// forbid answers a message that needs a flag which was not given.
func (m message) forbid(hook, reason, flag string) bool {
	m.world.Report.Advisef(source.Pos{}, "not-allowed", "%s is refused without %s", m.term.Symbol.Name, flag)
	return m.complain(hook, reason)
}

// reason words an error as C's strerror does, which is what Maude programs compare with.
func reason(err error) string {
	if errors.Is(err, io.EOF) {
		return ""
	}
	if errno, ok := errors.AsType[syscall.Errno](err); ok {
		err = errno
	}
	text := err.Error()
	return strings.ToUpper(text[:1]) + text[1:]
}

// firstDescriptor is the number that Maude gives to the first file that a loaded program opens.
const firstDescriptor = 4

// open enters a file, directory or socket. They share their numbers, as descriptors do.
func (m message) open(oidHook string, o object) *term.Term {
	n := int64(firstDescriptor)
	for m.world.descriptors[n] {
		n++
	}
	m.world.descriptors[n] = true
	return m.enter(oidHook, n, descriptor{o, m.world, n})
}

// A descriptor is an object that gives its number back when it is closed.
type descriptor struct {
	object
	world  *World
	number int64
}

func (d descriptor) close() {
	delete(d.world.descriptors, d.number)
	d.object.close()
}

// create enters an object under the first number from 0 that none of its sort has.
func (m message) create(oidHook string, o object) *term.Term {
	a := address{symbol: m.Op(oidHook)}
	for m.world.objects[a].object != nil {
		a.number++
	}
	return m.enter(oidHook, a.number, o)
}

func (m message) enter(oidHook string, n int64, o object) *term.Term {
	m.world.objects[address{m.Op(oidHook), n}] = resident{o, m.Table}
	return m.Make(oidHook, m.NewInt(n))
}

// destroy closes the addressee, whose name may then be used again.
func (m message) destroy() {
	a, _ := addressOf(m.term.Args[0])
	if r, ok := m.world.objects[a]; ok {
		delete(m.world.objects, a)
		r.close()
	}
}
