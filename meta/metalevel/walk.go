package metalevel

import (
	"github.com/gomaude/gomaude/core/engine"
	"github.com/gomaude/gomaude/core/term"
)

// A walk is what converting a term of any size and depth needs, in either direction. It runs under
// the lock of its converter's names, whose scratch space it uses.
type walk[From, To comparable] struct {
	converter
	to builder[To]

	unread *[]From // the arguments of the terms that are open
	built  *[]To   // the images of those that are done

	// images is filled once the term has proved large, so that one with shared subterms converts
	// in time proportional to its memory, and a small one needs no table. It may have come with those
	// of earlier walks.
	images memory[From, To]
	offer  lastingMemory[From, To] // to be used as images, or nil
	large  bool

	visited int // subterms so far
	weight  int // the same, but counting each of images as one
	depth   int // on the current goroutine
}

const (
	smallTerm = 512
	// imageWeight is the number of subterms from which a term is worth an entry in images.
	imageWeight = 12
	// stackDepth is how many levels one goroutine takes. Go ends the process if a stack overflows.
	stackDepth = 1 << 16
)

// A memory holds the images of terms.
type memory[From, To any] interface {
	// recall returns the zero To for a term that it has no image of.
	recall(From) To
	// note returns the image, or an equal one to use in its place.
	note(t From, image To, weight int) To
}

// A lastingMemory outlives a walk. It may decline to serve one.
type lastingMemory[From, To any] interface {
	memory[From, To]
	IsEmpty() bool
	Admits() bool
	// near returns the memory for small terms, or nil.
	near() nearMemory[From, To]
}

// A nearMemory holds the latest image of each hash, however small the term.
type nearMemory[From, To any] interface {
	slot(From) *nearImage[From, To]
}

type nearImage[From, To any] struct {
	from From
	to   To
}

// nearNodes is a nearMemory from one heap to another. It is valid for these epochs of the two.
type nearNodes struct {
	objectEpoch, callerEpoch uint64
	images                   [61]nearImage[engine.Node, engine.Node] // a prime, since nodes tend to be of few sizes
}

func (n *nearNodes) slot(t engine.Node) *nearImage[engine.Node, engine.Node] {
	return &n.images[t/2%engine.Node(len(n.images))]
}

type imageMap[From comparable, To any] map[From]To

func (m imageMap[From, To]) recall(t From) To { return m[t] }

func (m imageMap[From, To]) note(t From, image To, _ int) To {
	m[t] = image
	return image
}

// sharedImages is the memory of the ascents of one reply of a meta-interpreter.
type sharedImages struct {
	imageMap[engine.Node, *term.Term]
}

func (s *sharedImages) IsEmpty() bool { return s.imageMap == nil }

func (s *sharedImages) Admits() bool {
	if s.imageMap == nil {
		s.imageMap = imageMap[engine.Node, *term.Term]{}
	}
	return true
}

func (*sharedImages) near() nearMemory[engine.Node, *term.Term] { return nil }

// downward and upward are a bridge as the memory of a descent and of an ascent.
type (
	downward struct {
		engine.Bridge
		small *nearNodes // nil unless the terms that go up are likely to share their parts
	}
	upward downward
)

func (*downward) near() nearMemory[engine.Node, engine.Node] { return nil }

func (b *upward) near() nearMemory[engine.Node, engine.Node] {
	if b.small == nil {
		return nil
	}
	return b.small
}

func (b *downward) recall(meta engine.Node) engine.Node { return b.Down(meta) }
func (b *upward) recall(t engine.Node) engine.Node      { return b.Up(t) }

func (b *downward) note(meta, t engine.Node, weight int) engine.Node {
	b.AddDown(meta, t, weight)
	return t
}

func (b *upward) note(t, meta engine.Node, weight int) engine.Node { return b.AddUp(t, meta, weight) }

// stacks are the scratch space of walks, for one form of term.
type stacks[T any] struct{ unread, built []T }

func stacksOf[T any](n *names) *stacks[T] {
	if s, ok := any(&n.nodes).(*stacks[T]); ok {
		return s
	}
	return any(&n.terms).(*stacks[T])
}

func newWalk[From, To comparable](c converter, to builder[To], offer lastingMemory[From, To]) walk[From, To] {
	w := walk[From, To]{converter: c, to: to, unread: &stacksOf[From](c.names).unread, built: &stacksOf[To](c.names).built, offer: offer}
	*w.unread, *w.built, c.names.operands = (*w.unread)[:0], (*w.built)[:0], c.names.operands[:0]
	if offer != nil && !offer.IsEmpty() {
		w.images = offer
	}
	return w
}

// recall returns the image of t if there is one, which shows that the term is large.
func (w *walk[From, To]) recall(t From) (image To, ok bool) {
	if w.images == nil {
		return image, false
	}
	var none To
	image = w.images.recall(t)
	w.large = w.large || image != none
	return image, image != none
}

// enter starts on an application to so many arguments, and returns what leave needs.
func (w *walk[From, To]) enter(args int) (weight int) {
	w.depth++
	w.visited += args
	w.weight += args
	return w.weight - args
}

// leave returns the image of t, and records it if t is large.
func (w *walk[From, To]) leave(weight int, t From, image To) To {
	w.depth--
	if !w.large && w.visited > smallTerm {
		w.large, w.images = true, w.offer
		if w.offer == nil || !w.offer.Admits() {
			w.images = imageMap[From, To]{}
		}
	}
	if w.large && w.weight-weight >= imageWeight {
		image = w.images.note(t, image, w.weight-weight)
		w.weight = weight
	}
	return image
}

// onNewStack returns what convert does, which goes on with a walk from another goroutine.
func onNewStack[T any](convert func() T) (result T) {
	done := make(chan any)
	go func() {
		defer func() { done <- recover() }()
		result = convert()
	}()
	if unwinding := <-done; unwinding != nil {
		panic(unwinding)
	}
	return result
}
