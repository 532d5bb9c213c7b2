package bytecode

// The printer. A line has an instruction's results, its name, its operands, its modes in brackets,
// and where it goes when it fails.

import (
	"fmt"
	"math/big"
	"strconv"
	"strings"

	"github.com/gomaude/gomaude/core/engine/internal/bitset"
	"github.com/gomaude/gomaude/core/engine/internal/heap"
	"github.com/gomaude/gomaude/core/term"
)

// String names fn by its role and its operator.
func (fn *Function) String() string {
	if fn.Symbol == nil {
		return fn.Role.String()
	}
	return fn.Role.String() + " of " + fn.Symbol.Name
}

// Listing returns fn's code, one instruction a line. static gives the text of a term that is in the
// image of every heap, and ByHead the operators.
func (fn *Function) Listing(byHead []*symbol, static func(ref) string) string {
	var out strings.Builder
	params := make([]Reg, fn.Params)
	for i := range params {
		params[i] = Reg(1 + i)
	}
	fmt.Fprintf(&out, "%v (%s)\n", fn, registerList(params...))
	for i := range fn.Code {
		p := printer{in: &fn.Code[i], index: i, byHead: byHead, static: static}
		fmt.Fprintf(&out, "%4d  %s\n", i, p.line())
	}
	return out.String()
}

// A printer prints one instruction.
type printer struct {
	in     *Instr
	index  int
	byHead []*symbol
	static func(ref) string
}

func (p *printer) line() string {
	in, d := p.in, &descriptions[p.in.Op]
	var words []string
	add := func(word string) {
		if word != "" {
			words = append(words, word)
		}
	}
	if in.D != 0 {
		add(registerList(in.D, in.E) + " =")
	}
	add(d.name)
	if in.Symbol != nil {
		add(in.Symbol.Name)
	}
	if in.Callee != nil {
		add(in.Callee.String())
	}
	add(registerList(in.A, in.B))
	if len(in.Args) > 0 {
		add("(" + registerList(in.Args...) + ")")
	}
	add(p.constant(d.k, in.K))
	add(p.aux())
	if in.S != 0 {
		add("state " + registerList(in.S))
	}
	add(in.Mode.String())
	switch target := strconv.Itoa(p.index + int(in.Target)); {
	case in.Op == OpJump:
		add(target)
	case in.Op == OpYield:
		add("then " + target)
	case in.branches():
		add("else " + target)
	}
	return strings.Join(words, " ")
}

func registerList(registers ...Reg) string {
	var names []string
	for _, r := range registers {
		if r != 0 {
			names = append(names, fmt.Sprint("r", r))
		}
	}
	return strings.Join(names, ", ")
}

func (p *printer) constant(kind constantKind, k ref) string {
	switch {
	case kind == kUnused:
		return ""
	case kind == kHead:
		return p.byHead[k].Name
	case kind == kInteger:
		return fmt.Sprint("#", uint32(k))
	case k == none:
		return "none"
	case k.IsSmall():
		return strconv.Itoa(k.Int())
	}
	return p.static(k)
}

// aux returns the part of the large operand that the other operands do not show.
func (p *printer) aux() string {
	switch aux := p.in.Aux.(type) {
	case *Cases:
		kind := kStatic
		if p.in.Op == OpSwitchHead {
			kind = kHead
		}
		arms := make([]string, len(aux.Keys))
		for i, key := range aux.Keys {
			arms[i] = fmt.Sprintf("%s: %d", p.constant(kind, key), p.index+int(aux.Targets[i]))
		}
		return "{" + strings.Join(arms, ", ") + "}"
	case *SortTest:
		return sortList(aux.Kind, aux.Sorts)
	case *Selection:
		if aux.Top != nil {
			return "top " + aux.Top.Name
		}
		if aux.Sorts != nil {
			return sortList(p.in.Symbol.Range, aux.Sorts)
		}
	case *Portion:
		most := ""
		if aux.Most >= 0 {
			most = strconv.Itoa(aux.Most)
		}
		return fmt.Sprintf("size %d..%s %v", aux.Least, most, aux.Order)
	case Hands:
		return fmt.Sprintf("%d hands", len(aux))
	case *heap.Template:
		return aux.Term.String()
	case *big.Int:
		return aux.String()
	}
	return ""
}

func sortList(kind *term.Kind, sorts bitset.Set) string {
	var names []string
	for i := range sorts.All() {
		names = append(names, kind.Sorts[i].String())
	}
	return "{" + strings.Join(names, ", ") + "}"
}

// String returns the name that listings give to o.
func (o SizeOrder) String() string {
	return [...]string{SmallestFirst: "smallest first", EmptyLast: "empty last", LargestFirst: "largest first"}[o]
}

// String returns the modes in brackets, or nothing if there is none.
func (m Mode) String() string {
	var names []string
	for bit, name := range []string{"being rewritten", "may be number", "may be unsorted", "whole node", "collapsing", "innermost only", "vanishing", "backward"} {
		if m&(1<<bit) != 0 {
			names = append(names, name)
		}
	}
	if names == nil {
		return ""
	}
	return "[" + strings.Join(names, ", ") + "]"
}
