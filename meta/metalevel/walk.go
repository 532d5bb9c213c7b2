package metalevel

// A walk is what converting a term of any size and depth needs, in either direction. It runs under
// the lock of its converter's names, whose scratch space it uses.
type walk[From, To comparable] struct {
	converter
	from reader[From]
	to   builder[To]

	unread *[]From // the arguments of the terms that are open
	built  *[]To   // the images of those that are done

	// images is filled once the term has proved large, so that one with shared subterms converts
	// in time proportional to its memory, and a small one needs no table.
	images  map[From]To
	visited int // applications so far
	weight  int // the same, but counting each of images as one
	depth   int // on the current goroutine
}

const (
	smallTerm = 512
	// imageWeight is the number of applications from which a subterm is worth an entry in images.
	imageWeight = 8
	// stackDepth is how many levels one goroutine takes. Go ends the process if a stack overflows.
	stackDepth = 1 << 16
)

// stacks are the scratch space of walks, for one form of term.
type stacks[T any] struct{ unread, built []T }

func stacksOf[T any](n *names) *stacks[T] {
	if s, ok := any(&n.nodes).(*stacks[T]); ok {
		return s
	}
	return any(&n.terms).(*stacks[T])
}

func newWalk[From, To comparable](c converter, from reader[From], to builder[To]) walk[From, To] {
	unread, built := &stacksOf[From](c.names).unread, &stacksOf[To](c.names).built
	*unread, *built, c.names.operands = (*unread)[:0], (*built)[:0], c.names.operands[:0]
	return walk[From, To]{converter: c, from: from, to: to, unread: unread, built: built}
}

// pushArgs adds the arguments of t to the unread ones, and returns where they are.
func (w *walk[From, To]) pushArgs(t From) (first, end int) {
	first = len(*w.unread)
	*w.unread = w.from.AppendArgs(*w.unread, t)
	return first, len(*w.unread)
}

// enter starts on an application, and returns what leave needs.
func (w *walk[From, To]) enter() (weight int) {
	w.depth++
	w.visited++
	w.weight++
	return w.weight
}

// leave returns the image of t, and records it if t is large.
func (w *walk[From, To]) leave(weight int, t From, image To) To {
	w.depth--
	if w.visited > smallTerm && w.weight-weight >= imageWeight {
		if w.images == nil {
			w.images = map[From]To{}
		}
		w.images[t], w.weight = image, weight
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
