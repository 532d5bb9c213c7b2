package pretty

import (
	"strings"

	"github.com/gomaude/gomaude/core/token"
)

// A WordLayout joins the texts of quoted identifiers, with blanks between words. It
// obeys \n, \t, \s and \\. The zero value is that of a loop's output.
type WordLayout struct {
	Color       bool // obey the escapes of colours, in place of dropping them
	Punctuation Spacing
}

// A Spacing says where blanks stand around punctuation.
type Spacing uint8

// The spacings, each with its layout of "f ( a , b ) or { c } d".
const (
	Tight   Spacing = iota // f(a,b)or{c}d, as a loop prints
	Airy                   // f(a, b) or{c} d
	Leading                // f (a ,b )or{ c }d, as printTokens does
)

// around reports whether a mark takes the blank that a word before it has left, and leaves one itself.
func (s Spacing) around(mark string) (before, after bool) {
	switch s {
	case Airy:
		return false, !strings.Contains("([{", mark)
	case Leading:
		return mark != "{", mark == "{"
	}
	return false, false
}

// Join lays the words out.
func (l WordLayout) Join(words []string) string {
	var b strings.Builder
	blank, styled := false, false
	for _, word := range words {
		escape := byte(0)
		if len(word) == 2 && word[0] == '\\' {
			escape = word[1]
		}
		switch word = token.FromQid(word); {
		case escape == 'n' || escape == 't' || escape == 's':
			b.WriteByte("\n\t "[strings.IndexByte("nts", escape)])
			blank = false
		case Escape(escape) != "":
			if l.Color {
				b.WriteString(Escape(escape))
				styled = escape != 'o'
			}
		case len(word) == 1 && token.IsSpecial(word[0]):
			before, after := l.Punctuation.around(word)
			if blank && before {
				b.WriteByte(' ')
			}
			b.WriteString(word)
			blank = after
		default:
			if blank {
				b.WriteByte(' ')
			}
			if escape == '\\' {
				word = `\`
			}
			b.WriteString(word)
			blank = true
		}
	}
	if styled {
		b.WriteString(reset)
	}
	return b.String()
}
