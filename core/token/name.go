package token

import "strings"

// Name returns the plain spelling of the operator or sort that is written as these tokens.
func Name(tokens []Token) string {
	if len(tokens) == 1 {
		return Plain(tokens[0].Text)
	}
	var pieces []string
	for _, t := range tokens {
		pieces = appendPieces(pieces, t.Text)
	}
	return joinPieces(pieces, false)
}

// Plain returns the plain spelling of a backquoted name.
func Plain(name string) string {
	if strings.IndexByte(name, '`') < 0 {
		return name
	}
	return joinPieces(Pieces(name), false)
}

// Backquote returns the spelling of a plain name as a single token.
func Backquote(name string) string {
	if asItStands(name) == len(name) {
		return name
	}
	var room [64]byte
	return string(AppendBackquoted(room[:0], name))
}

// AppendBackquoted appends Backquote(name) to out.
func AppendBackquoted(out []byte, name string) []byte {
	n := asItStands(name)
	if n < len(name) && strings.ContainsAny(name, " \"`") {
		return append(out, joinPieces(Pieces(name), true)...)
	}
	for ; n < len(name); n = asItStands(name) {
		out, name = append(append(out, name[:n]...), '`', name[n]), name[n+1:]
	}
	return append(out, name...)
}

// needsBackquote holds the blank and what IsSpecial accepts. It is never modified.
var needsBackquote = [256]bool{' ': true, '(': true, ')': true, '[': true, ']': true, '{': true, '}': true, ',': true}

// asItStands returns the length of the start of a plain name that needs no backquote.
func asItStands(name string) int {
	for i, c := range []byte(name) {
		if needsBackquote[c] {
			return i
		}
	}
	return len(name)
}

// Pieces cuts a plain or backquoted name into the tokens of its mixfix form, with "_" at the
// place of each argument: "_[_]" gives _ [ _ ].
func Pieces(name string) []string { return appendPieces(make([]string, 0, min(len(name), 8)), name) }

// SortPieces cuts the plain name of a sort into tokens: "List{Nat}" gives List { Nat }. An
// underscore is an ordinary character here.
func SortPieces(name string) []string { return Split(name) }

// IsWord reports whether a plain name is one piece, and needs no backquote as a token.
func IsWord(name string) bool {
	return name != "" && !IsSpecial(name[0]) && pieceLength(name) == len(name)
}

// Underscores returns the number of places for arguments in a name.
func Underscores(name string) int {
	n := 0
	for i := 0; i < len(name); i += max(pieceLength(name[i:]), 1) {
		if name[i] == '_' {
			n++
		}
	}
	return n
}

// Balanced reports whether the parentheses in a name pair up. If not, it can have no mixfix form.
func Balanced(name string) bool {
	if !strings.ContainsAny(name, "()") {
		return true
	}
	depth := 0
	for _, piece := range Pieces(name) {
		switch piece {
		case "(":
			depth++
		case ")":
			depth--
		}
		if depth < 0 {
			return false
		}
	}
	return depth == 0
}

func appendPieces(pieces []string, name string) []string {
	for name != "" {
		n := pieceLength(name)
		if n > 0 {
			pieces = append(pieces, name[:n])
		}
		name = name[max(n, 1):]
	}
	return pieces
}

// pieceLength returns the length of the piece that name starts with, or 0 at a separator.
func pieceLength(name string) int {
	for i := 0; i < len(name); i++ {
		switch c := name[i]; {
		case c == '"':
			i += max(stringLength(name[i:])-1, 0)
		case c == ' ' || c == '`':
			return i
		case standsAlone(c):
			return max(i, 1)
		}
	}
	return len(name)
}

func standsAlone(c byte) bool { return c == '_' || IsSpecial(c) }

func joinPieces(pieces []string, backquoted bool) string {
	var b strings.Builder
	for i, p := range pieces {
		betweenWords := i > 0 && !standsAlone(p[0]) && !standsAlone(pieces[i-1][0])
		switch {
		case backquoted && (betweenWords || IsSpecial(p[0])):
			b.WriteByte('`')
		case betweenWords:
			b.WriteByte(' ')
		}
		b.WriteString(p)
	}
	return b.String()
}

// QidText returns the text of the quoted identifier that stands for a token, without its quote.
func QidText(tok string) string {
	if len(tok) == 1 && IsSpecial(tok[0]) {
		return "`" + tok
	}
	return tok
}

// FromQid returns the token that a quoted identifier with this text stands for.
func FromQid(text string) string {
	if len(text) == 2 && text[0] == '`' && IsSpecial(text[1]) {
		return text[1:]
	}
	return text
}
