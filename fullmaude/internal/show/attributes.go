package show

import (
	"fmt"
	"slices"
	"strings"

	"github.com/gomaude/gomaude/core/term"
	"github.com/gomaude/gomaude/core/token"
)

// attributes gathers what stands in the brackets of a declaration.
type attributes []string

// String returns the brackets with a blank before them, or "" if they would be empty.
func (a attributes) String() string {
	if len(a) == 0 {
		return ""
	}
	return " [" + strings.Join(a, " ") + "]"
}

func (a *attributes) flag(present bool, text string) {
	if present {
		*a = append(*a, text)
	}
}

func (a *attributes) list(keyword string, items []string) {
	a.flag(len(items) > 0, keyword+" ("+strings.Join(items, " ")+")")
}

func (a *attributes) numbers(keyword string, numbers []int) {
	a.list(keyword, strings.Fields(strings.Trim(fmt.Sprint(numbers), "[]")))
}

// poly lists the arguments in order, and then the 0 of the range.
func (a *attributes) poly(places []int) {
	if places = slices.Sorted(slices.Values(places)); len(places) > 0 && places[0] == 0 {
		places = append(places[1:], 0)
	}
	a.numbers("poly", places)
}

// flags adds the attributes that come first in every listing.
func (a *attributes) flags(f *term.Attributes, withMessage bool) {
	a.flag(f.Assoc, "assoc")
	a.flag(f.Comm, "comm")
	a.flag(f.Iter, "iter")
	a.flag(f.Message && withMessage, "msg")
	a.flag(f.Object, "obj")
	a.flag(f.Portal, "portal")
}

func (a *attributes) identity(left, right bool, text string) {
	switch {
	case text == "":
	case left && right:
		*a = append(*a, "id: "+text)
	case left:
		*a = append(*a, "left id: "+text)
	case right:
		*a = append(*a, "right id: "+text)
	}
}

func (a *attributes) syntax(hasPrec bool, prec int, gather string, format []string) {
	a.flag(hasPrec, fmt.Sprint("prec ", prec))
	a.list("gather", strings.Split(gather, ""))
	a.list("format", format)
}

func (a *attributes) metadata(text string) { a.flag(text != "", "metadata "+token.Quote(text)) }

func (a *attributes) special(hooks []string) {
	const newLine = "\n    "
	a.flag(len(hooks) > 0, "special ("+newLine+strings.Join(hooks, newLine)+")")
}

func idHooks(hooks []term.IDHook) []string {
	var texts []string
	for _, h := range hooks {
		text := "id-hook " + h.Name
		if len(h.Args) > 0 {
			text += " (" + strings.Join(h.Args, " ") + ")"
		}
		texts = append(texts, text)
	}
	return texts
}

func opHook(name, op, domain, result string) string {
	if slices.Contains(token.Split(op), ":") { // which would end the name, even in parentheses
		op = token.Backquote(op)
	}
	return "op-hook " + name + " (" + op + " : " + domain + "~> " + result + ")"
}

func termHook(name, text string) string { return "term-hook " + name + " (" + text + ")" }

// declaredName returns the name of an operator as a declaration needs it: in parentheses if it
// holds a colon, or if it has several tokens and stands among other names.
func declaredName(name string, amongOthers bool) string {
	if tokens := token.Split(name); slices.Contains(tokens, ":") || amongOthers && len(tokens) > 1 {
		return "(" + name + ")"
	}
	return name
}

// upTo returns 1, 2, ..., n.
func upTo(n int) []int {
	numbers := make([]int, n)
	for i := range numbers {
		numbers[i] = i + 1
	}
	return numbers
}
