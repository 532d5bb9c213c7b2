package pretty

import (
	"strings"

	"github.com/gomaude/gomaude/core/term"
	"github.com/gomaude/gomaude/core/token"
)

// A place is what a subterm needs to know about the text around it.
type place struct {
	prec        int // the greatest that may stand here without parentheses
	left, right captor
	kindKnown   bool // the context leaves only one kind possible
	laziness    laziness
}

// A captor is an operator next to a place, open on that side. It could take the nearest
// argument of the subterm for its own. The zero value is no operator.
type captor struct {
	prec int
	kind *term.Kind // of the open argument
}

// takes reports whether the captor and argument i of op could also be read the other way round,
// as an application of the captor that is argument i.
func (c captor) takes(op *operator, i int) bool {
	return c.kind == op.Domain[i] && c.prec <= op.gather[i]
}

// A frame is an application whose arguments are being printed.
type frame struct {
	term       *term.Term
	op         *operator
	next       int
	left       captor // what the outermost arguments inherit
	right      captor
	colour     colour
	laziness   laziness
	mixfix     bool
	enclosed   bool // in parentheses
	qualified  bool // in parentheses, with a sort after them
	kindsKnown bool // of the arguments
}

// top writes a whole term in its role.
func (w *writer) top(t *term.Term, role Role) {
	w.role = role
	switch {
	case role != Pattern && w.options.Graph:
		w.graph(t)
	case role != Pattern && w.options.Color && w.options.ANSI:
		w.colours = findStrangeness(t)
		w.term(t)
		w.colours = nil
	default:
		w.term(t)
	}
}

// term writes t where any precedence may stand.
func (w *writer) term(t *term.Term) { w.termAt(t, place{prec: term.MaxPrec}) }

// termOfKnownKind is term where the context, such as the other side of an equation, fixes the kind.
func (w *writer) termOfKnownKind(t *term.Term) {
	w.termAt(t, place{prec: term.MaxPrec, kindKnown: true})
}

func (w *writer) termAt(t *term.Term, at place) {
	w.open(t, at)
	for len(w.stack) > 0 && w.proceed() {
		f := &w.stack[len(w.stack)-1]
		if f.next == len(f.term.Args) {
			w.close(f)
			w.stack = w.stack[:len(w.stack)-1]
			continue
		}
		i := f.next
		f.next++
		at := place{prec: term.ArgumentPrec, kindKnown: f.kindsKnown}
		if w.colours != nil {
			at.laziness = f.laziness.below(f.op.Symbol, i)
		}
		if f.mixfix {
			w.beforeMixfixArgument(f, i, &at)
		} else if i > 0 {
			w.beforePrefixArgument(f, i)
		}
		w.open(f.term.Args[i], at)
	}
	if w.styled && !w.asTokens {
		w.text = append(w.text, reset...)
	}
	w.indent, w.styled, w.stack = 0, false, w.stack[:0]
}

// open writes t up to its first argument. If there is one, it leaves a frame for the rest.
func (w *writer) open(t *term.Term, at place) {
	if t.IsVar() {
		w.variable(t, at)
		return
	}
	op := w.operator(t.Symbol)
	if op.literal != token.Word && w.literal(t, op, at) {
		return
	}
	f := frame{term: t, op: op, laziness: at.laziness, colour: w.colourOf(t, at.laziness)}
	name, overloading := op.prefix, op.overloading
	iterated := op.Iter && t.Count().BitLen() > 1
	if iterated {
		name += "^" + w.decimal(t.Count())
		overloading = w.iterationOverloading(op.Symbol, name)
	}
	concealed := w.options.Conceal && w.options.Concealed[op.Name]
	f.qualified = !at.kindKnown && overloading.sameDomain || w.options.WithSorts && len(t.Args) == 0
	f.kindsKnown = !overloading.any || !overloading.sameRange && (at.kindKnown || f.qualified)
	f.mixfix = op.Tested != nil || op.runs != nil && w.options.Mixfix && !concealed && !iterated
	if f.mixfix && !f.qualified {
		f.enclosed = at.prec < op.prec || w.options.WithParens ||
			op.openLeft && at.left.takes(op, 0) || op.openRight && at.right.takes(op, op.Arity()-1)
		if !f.enclosed {
			f.left, f.right = at.left, at.right
		}
	}
	if f.enclosed || f.qualified {
		w.word("(")
	}
	if !f.mixfix {
		formatted := w.options.Format && op.runs == nil && len(op.Format) == 2 && !iterated
		if formatted {
			w.format(op.Format[0])
		}
		w.colouredWord(name, f.colour)
		if formatted {
			w.format(op.Format[1])
		}
	}
	switch {
	case len(t.Args) == 0:
		w.close(&f)
	case f.mixfix:
		w.stack = append(w.stack, f)
	case concealed:
		w.phrase("(...)")
		w.closeParenthesis(&f)
	default:
		w.word("(")
		w.stack = append(w.stack, f)
	}
}

// beforeMixfixArgument writes the tokens before argument i, and describes its place.
// The arguments of a flattened term are printed as a nest to the right.
func (w *writer) beforeMixfixArgument(f *frame, i int, at *place) {
	op, last := f.op, i == len(f.term.Args)-1
	slot := min(i, op.Arity()-1)
	w.run(op, slot, f.colour)
	if slot == op.Arity()-1 && !last {
		if w.nestsInParentheses(op) {
			w.word("(")
		}
		slot = 0
		w.run(op, 0, f.colour)
	}
	at.prec = op.gather[slot]
	switch {
	case slot == 0 && op.openLeft:
		at.left, at.right = f.left, captor{op.prec, op.Domain[0]}
	case last && op.openRight:
		at.left, at.right = captor{op.prec, op.Domain[slot]}, f.right
	}
}

// nestsInParentheses reports whether op cannot nest to the right, or could as well to the left.
func (w *writer) nestsInParentheses(op *operator) bool {
	return w.options.WithParens || op.gather[1] < op.prec || op.openLeft && op.openRight && op.gather[0] >= op.prec
}

func (w *writer) beforePrefixArgument(f *frame, i int) {
	w.phrase(", ")
	if f.op.Assoc && !w.options.Flat && i < len(f.term.Args)-1 {
		w.word(f.op.prefix)
		w.word("(")
	}
}

// close writes what follows the last argument.
func (w *writer) close(f *frame) {
	op := f.op
	nested := len(f.term.Args) - op.Arity()
	switch {
	case op.Tested != nil:
		w.phrase(" " + op.runs[1].pieces[0].token + " ")
		if w.asTokens {
			w.phrase(op.Tested.Name)
		} else { // the sort is part of the operator's syntax, where a blank follows a comma
			w.text = append(w.text, strings.ReplaceAll(op.Tested.Name, ",", ", ")...)
		}
	case f.mixfix:
		for range nested {
			w.run(op, op.Arity(), f.colour)
			if w.nestsInParentheses(op) {
				w.word(")")
			}
		}
		w.run(op, op.Arity(), f.colour)
	case len(f.term.Args) > 0:
		if w.options.Flat {
			nested = 0
		}
		for range nested + 1 {
			w.word(")")
		}
	}
	w.closeParenthesis(f)
}

func (w *writer) closeParenthesis(f *frame) {
	if f.qualified {
		w.qualify(f.term, f.op)
	} else if f.enclosed {
		w.word(")")
	}
}

// qualify ends the parentheses around t with a sort of its kind.
func (w *writer) qualify(t *term.Term, op *operator) {
	sort := t.Sort
	if w.role == Subject || sort.IsKind() {
		sort = op.greatest
	}
	w.word(")")
	w.sort(".", sort)
}

func (w *writer) variable(v *term.Term, at place) {
	name, c := v.VarName(), w.colourOf(v, at.laziness)
	w.text = append(w.text, c...)
	if w.options.WithAliases && w.aliases[name] == v.Sort {
		w.word(name)
	} else {
		w.sort(name+":", v.Sort)
	}
	if c != "" {
		w.text = append(w.text, reset...)
	}
}
