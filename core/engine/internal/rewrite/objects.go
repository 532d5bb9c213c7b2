package rewrite

// Object-message fair rewriting: in one visit to a configuration, every object is offered each
// of its messages, and then one other rule is tried.

import (
	"context"
	"fmt"
	"slices"

	"github.com/gomaude/gomaude/core/engine/internal/heap"
	"github.com/gomaude/gomaude/core/engine/internal/layout"
	"github.com/gomaude/gomaude/core/engine/internal/plan"
	"github.com/gomaude/gomaude/core/term"
)

// Outside is the external objects that a configuration with a portal talks to.
type Outside interface {
	// Send offers a message for which the configuration has no object.
	Send(ctx context.Context, message *term.Term) (accepted bool, err error)
	// Receive returns the messages that have arrived. With wait, it blocks until there is one,
	// unless none can come.
	Receive(ctx context.Context, wait bool) ([]*term.Term, error)
}

// objectRules sorts the rules of each configuration operator by the message that they consume.
type objectRules map[*symbol]*configuration

type configuration struct {
	objects   []*symbol
	byMessage map[*symbol][]*plan.Clause
	others    []*plan.Clause
	visits    int
}

func (r *Rewriting) configuration(f *symbol) *configuration {
	if c := r.objects[f]; c != nil {
		return c
	}
	p := r.m.Program
	c := &configuration{byMessage: map[*symbol][]*plan.Clause{}}
	for i := range p.Symbols {
		if g := &p.Symbols[i]; layout.IsObject(g.Symbol) && g.Range == f.Range {
			c.objects = append(c.objects, g)
		}
	}
	for _, rule := range p.Operator(f).Rules {
		if message := consumedMessage(f, rule.LHS); message != nil {
			c.byMessage[p.Symbol(message)] = append(c.byMessage[p.Symbol(message)], rule)
		} else {
			c.others = append(c.others, rule)
		}
	}
	if r.objects == nil {
		r.objects = objectRules{}
	}
	r.objects[f] = c
	return c
}

// consumedMessage returns the message of a left side that is one object and one message to it.
func consumedMessage(f *symbol, lhs *term.Term) *term.Symbol {
	if lhs.Symbol != f.Symbol || len(lhs.Args) != 2 {
		return nil
	}
	for i, object := range lhs.Args {
		if message := lhs.Args[1-i]; layout.IsObject(object.Symbol) && layout.IsMessage(message.Symbol) && term.Equal(object.Args[0], message.Args[0]) {
			return message.Symbol
		}
	}
	return nil
}

// A letter is a message and its rank in the configuration, which is negative if it came from outside.
type letter struct {
	message, to ref
	rank        int
}

// findObject returns the rank of the object of that name in a bag, or -1.
func (m *Machine) findObject(c *configuration, bag, name ref) int {
	for _, g := range c.objects {
		if rank, _, count := m.Seek(bag, &heap.Prefix{Top: g, Args: []ref{name}}); count > 0 {
			return rank
		}
	}
	return -1
}

// mail returns the messages in a configuration, and those from outside for its objects, in the
// order of their addressees; and whether it has a portal.
func (r *Rewriting) mail(c *configuration, bag ref) (letters []letter, portal bool) {
	m := r.m
	// The elements of one operator are neighbours, so each run of objects is passed in one search.
	for rank, n := 0, m.Length(bag); rank < n; rank++ {
		x, count := m.BagAt(bag, rank)
		switch g := m.SymbolOf(x); {
		case g == nil:
		case layout.IsMessage(g.Symbol):
			for range count {
				letters = append(letters, letter{x, m.Argument(x, 0), rank})
			}
		default:
			portal = portal || g.Portal || g.Name == "<>"
			rank = m.EndOfRun(bag, rank) - 1
		}
	}
	if portal = portal && r.outside != nil; portal {
		return r.withIncoming(c, bag, letters, none), true
	}
	m.sortByAddressee(letters)
	return letters, false
}

// withIncoming adds to letters the messages from outside for the objects of a configuration whose
// names come after a name, or for all if that is none. So, as in Maude, an object gets a reply in
// the visit that sent the request if its turn is yet to come.
func (r *Rewriting) withIncoming(c *configuration, bag ref, letters []letter, after ref) []letter {
	m := r.m
	r.incoming = slices.DeleteFunc(r.incoming, func(x ref) bool {
		due := m.Arity(x) > 0 && (after == none || m.Compare(m.Argument(x, 0), after) > 0) && m.findObject(c, bag, m.Argument(x, 0)) >= 0
		if due {
			letters = append(letters, letter{x, m.Argument(x, 0), -1})
		}
		return due
	})
	m.sortByAddressee(letters)
	return letters
}

func (m *Machine) sortByAddressee(letters []letter) {
	slices.SortStableFunc(letters, func(a, b letter) int { return m.Compare(a.to, b.to) })
}

// checkNames warns of two objects with one name. That takes a look at every object, so it
// is done less and less often as the visits go on.
func (r *Rewriting) checkNames(c *configuration, bag ref) {
	m := r.m
	const alwaysChecked = 4096 // elements, over all visits
	c.visits++
	if m.Warn == nil || c.visits*m.Length(bag) > alwaysChecked && c.visits&(c.visits-1) != 0 {
		return
	}
	for rank := range m.Length(bag) {
		x, count := m.BagAt(bag, rank)
		if g := m.SymbolOf(x); g != nil && layout.IsObject(g.Symbol) && (count > 1 || m.findObject(c, bag, m.Word(x, 1)) != rank) {
			m.Warn(fmt.Sprintf("two objects are named %v, and only one of them gets messages", m.Export(m.Word(x, 1))))
		}
	}
}

// deliver makes one visit to a configuration, and returns what it becomes, or none.
func (r *Rewriting) deliver(f *symbol, bag ref) ref {
	m, c := r.m, r.configuration(f)
	letters, portal := r.mail(c, bag)
	r.checkNames(c, bag)
	var taken []heap.Take
	var added []ref
	for len(letters) > 0 {
		n := 1
		for n < len(letters) && m.Equal(letters[n].to, letters[0].to) {
			n++
		}
		rank := m.findObject(c, bag, letters[0].to)
		object := none
		if rank >= 0 {
			object, _ = m.BagAt(bag, rank)
		}
		before, to, sent := object, letters[0].to, false
		for _, l := range letters[:n] {
			consumed := rank < 0 && portal && r.send(l.message)
			sent = sent || consumed
			if rules := c.byMessage[m.SymbolOf(l.message)]; object != none && rules != nil {
				pair, _ := m.Make(f, []ref{object, l.message}, 0)
				if result := r.inTurn(rules, pair, true); result != none {
					var rest ref
					object, rest = m.takeObject(c, f, m.Reduce(result), l.to)
					added, consumed = append(added, rest), true
				}
			}
			if consumed && l.rank >= 0 {
				taken = append(taken, heap.Take{Rank: l.rank, Count: 1})
			} else if !consumed && l.rank < 0 {
				added = append(added, l.message)
			}
		}
		if object != before {
			taken = append(taken, heap.Take{Rank: rank, Count: 1})
			if object != none {
				added = append(added, object)
			}
		}
		if letters = letters[n:]; sent && r.receive(false) {
			letters = r.withIncoming(c, bag, letters, to)
		}
	}
	if len(taken)+len(added) == 0 {
		return r.inTurn(c.others, bag, true)
	}
	slices.SortFunc(taken, func(a, b heap.Take) int { return b.Rank - a.Rank })
	added = append(added, m.BagWithout(f, bag, taken, m.PortionFlags(f, bag, true)))
	bag = m.Reduce(m.rebuild(bag, added, !m.IsPlain()))
	if m.Head(bag) == f.Head {
		if result := r.inTurn(c.others, bag, true); result != none {
			return result
		}
	}
	return bag
}

// takeObject splits a configuration into the object of that name, or none, and an open bag.
func (m *Machine) takeObject(c *configuration, f *symbol, t, name ref) (object, rest ref) {
	bag := m.Open(f, t)
	rank := m.findObject(c, bag, name)
	if rank < 0 {
		return none, bag
	}
	object, _ = m.BagAt(bag, rank)
	return object, m.BagWithout(f, bag, []heap.Take{{Rank: rank, Count: 1}}, m.PortionFlags(f, bag, false))
}

func (r *Rewriting) send(message ref) bool {
	r.m.Flush()
	accepted, err := r.outside.Send(r.m.Context(), r.m.ExportCached(message))
	if err != nil {
		r.m.Abort(err)
	}
	return accepted
}

// receive reports whether a message has come from outside.
func (r *Rewriting) receive(wait bool) bool {
	if r.outside == nil {
		return false
	}
	messages, err := r.outside.Receive(r.m.Context(), wait)
	if err != nil {
		r.m.Abort(err)
	}
	for _, message := range messages {
		r.incoming = append(r.incoming, r.m.Reduce(r.m.Import(message)))
	}
	return len(messages) > 0
}
