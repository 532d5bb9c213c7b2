package module

import (
	"slices"
	"strconv"
	"strings"

	"github.com/gomaude/gomaude/core/source"
	"github.com/gomaude/gomaude/core/term"
	"github.com/gomaude/gomaude/core/token"
)

// ExprKind is the top operation of a module expression.
type ExprKind uint8

// The operations, with the fields of Expr that each uses.
const (
	Named         ExprKind = iota // Name
	Summation                     // Operands[0] + Operands[1] + ...
	Renaming                      // Operands[0] * (Mappings)
	Instantiation                 // Operands[0]{Operands[1], ...}
	// Custom is any other syntax. Name has an underscore for each operand, as in "TUPLE[_]" or
	// "CLOSE_UNDER_", and an operand that is only a token is Named.
	Custom
)

// An Expr is a module expression. A view expression is an Expr too: the name of a view or of a
// parameter, or an Instantiation of a view.
type Expr struct {
	Kind     ExprKind
	Name     string
	Operands []*Expr
	Mappings []Mapping
	Pos      source.Pos
}

// NameExpr returns the expression that is just a name.
func NameExpr(name string) *Expr { return &Expr{Name: name} }

// String returns e as Maude prints it.
func (e *Expr) String() string {
	switch e.Kind {
	case Summation:
		return join(e.Operands, " + ")
	case Renaming:
		return e.Operands[0].within(e.Operands[0].Kind == Summation || e.Operands[0].IsOpen()) + " * (" + join(e.Mappings, ", ") + ")"
	case Instantiation:
		base := e.Operands[0]
		return base.within(base.Kind == Summation || base.Kind == Renaming || base.IsOpen()) + "{" + join(e.Operands[1:], ", ") + "}"
	case Custom:
		if !e.IsBracketed() {
			return e.mixfix()
		}
		text, rest := "", e.Name
		for _, operand := range e.Operands {
			before, after, _ := strings.Cut(rest, "_")
			text, rest = text+before+operand.String(), after
		}
		return text + rest
	}
	return e.Name
}

// IsBracketed reports whether e has the form NAME[a, ...].
func (e *Expr) IsBracketed() bool {
	name, ok := strings.CutSuffix(e.Name, "[_"+strings.Repeat(",_", max(len(e.Operands)-1, 0))+"]")
	return e.Kind == Custom && ok && token.IsWord(name) && name != "_"
}

// IsOpen reports whether e is a mixfix expression that is printed in parentheses as an operand.
func (e *Expr) IsOpen() bool {
	return e.Kind == Custom && (strings.HasPrefix(e.Name, "_") || !token.IsSpecial(e.Name[len(e.Name)-1]))
}

func (e *Expr) mixfix() string {
	var b strings.Builder
	pieces, operands := token.Pieces(e.Name), e.Operands
	special := func(i int) bool { return i >= 0 && i < len(pieces) && token.IsSpecial(pieces[i][0]) }
	for i, piece := range pieces {
		if i > 0 && !special(i) && pieces[i-1] != "(" && pieces[i-1] != "[" {
			b.WriteByte(' ')
		}
		if piece == "_" && len(operands) > 0 {
			operand := operands[0]
			loose := operand.Kind == Summation || operand.Kind == Renaming || operand.IsOpen()
			piece, operands = operand.within(loose && !(special(i-1) && special(i+1))), operands[1:]
		}
		b.WriteString(piece)
	}
	return b.String()
}

func (e *Expr) within(parentheses bool) string {
	if parentheses {
		return "(" + e.String() + ")"
	}
	return e.String()
}

func join[T interface{ String() string }](items []T, separator string) string {
	texts := make([]string, len(items))
	for i, item := range items {
		texts[i] = item.String()
	}
	return strings.Join(texts, separator)
}

// MappingKind says what an item of a renaming or view maps.
type MappingKind uint8

// The kinds of mapping. The last two occur only in views.
const (
	SortMapping MappingKind = iota
	OpMapping
	LabelMapping
	StratMapping
	ClassMapping
	AttrMapping
	MsgMapping
	OpToTerm
	StratToExpr
)

// Keyword returns the word that opens a mapping of kind k.
func (k MappingKind) Keyword() string {
	return [...]string{"sort", "op", "label", "strat", "class", "attr", "msg", "op", "strat"}[k]
}

// A Mapping is one item of a renaming or view.
type Mapping struct {
	Kind     MappingKind
	From, To string
	Pos      source.Pos

	// Typed says that an arity picks among the things named From. Range is also the subject of
	// a strategy and the type of an attribute.
	Typed  bool
	Domain []Type
	Range  Type
	Class  string // in Full Maude's "attr Class . From to To"

	// Syntax holds the new prec, gather, format and latex of a renamed operator.
	Syntax term.Attributes

	// The sides of OpToTerm. StratToExpr has its tokens here too or, from the metalevel, a
	// function that builds the call in the view's theory and the expression in its target.
	LHS, RHS   Bubble
	Msg        bool // OpToTerm was written with msg
	Strategies func(from, to *term.Signature) (call, expr *Strategy, err error)
}

// String returns m as Maude prints it in a renaming. An arity only picks kinds, and says so.
func (m Mapping) String() string {
	if m.Kind == OpMapping || m.Kind == MsgMapping {
		m.From, m.To = guarded(m.From, ":", "to"), guarded(m.To, ",", "[")
	}
	return m.text()
}

// InView is String for a mapping of a view, where other tokens would end a name too soon.
func (m Mapping) InView() string {
	if m.Kind == OpMapping || m.Kind == MsgMapping {
		m.From = guarded(m.From, ":", "to")
		if strings.HasPrefix(m.To, "term") && token.Split(m.To)[0] == "term" {
			m.To = "(" + m.To + ")"
		} else {
			m.To = guarded(m.To, ".")
		}
	}
	return m.text()
}

// guarded returns the name of an operator, in parentheses if it has one of these tokens outside any.
func guarded(name string, stops ...string) string {
	depth := 0
	for _, text := range token.Split(name) {
		switch {
		case text == "(":
			depth++
		case text == ")":
			depth--
		case depth == 0 && slices.Contains(stops, text):
			return "(" + name + ")"
		}
	}
	return name
}

func (m Mapping) text() string {
	kind := func(t Type) string {
		t.Kind = true
		return t.String()
	}
	text := m.Kind.Keyword() + " " + m.From
	if m.Class != "" {
		text = m.Kind.Keyword() + " " + m.Class + " . " + m.From
	}
	if m.Typed {
		text += " :"
		for _, t := range m.Domain {
			text += " " + kind(t)
		}
		switch m.Kind {
		case StratMapping:
			text += " @"
		case OpMapping, MsgMapping:
			text += " ->"
		}
		text += " " + kind(m.Range)
	}
	text += " to " + m.To
	var attrs []string
	if m.Syntax.HasPrec {
		attrs = append(attrs, "prec "+strconv.Itoa(m.Syntax.Prec))
	}
	if m.Syntax.Gather != "" {
		attrs = append(attrs, "gather ("+strings.Join(strings.Split(m.Syntax.Gather, ""), " ")+")")
	}
	if len(m.Syntax.Format) > 0 {
		attrs = append(attrs, "format ("+strings.Join(m.Syntax.Format, " ")+")")
	}
	if m.Syntax.Latex != "" {
		attrs = append(attrs, "latex ("+m.Syntax.Latex+")")
	}
	if len(attrs) > 0 {
		text += " [" + strings.Join(attrs, " ") + "]"
	}
	return text
}
