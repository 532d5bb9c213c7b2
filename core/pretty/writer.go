package pretty

import (
	"io"
	"strings"

	"github.com/gomaude/gomaude/core/term"
	"github.com/gomaude/gomaude/core/token"
)

// chunkSize is how much text is made between two writes of Fprint, or two calls of a guard.
const chunkSize = 32 << 10

// A writer is one act of printing. It gathers text or, for the metalevel, tokens.
type writer struct {
	*Printer
	asTokens bool
	text     []byte
	tokens   []string

	drain   io.Writer // takes the text chunk by chunk, if set
	checked int       // the length of text at the end of the last chunk
	err     error

	role    Role
	colours map[*term.Term]bool // see findStrangeness; nil unless the term is being coloured
	indent  int                 // what the format letter i gives
	styled  bool                // a format has changed the colours
	stack   []frame
}

// word writes one token.
func (w *writer) word(tok string) {
	if w.asTokens {
		w.tokens = append(w.tokens, token.QidText(tok))
	} else {
		w.text = append(w.text, tok...)
	}
}

// phrase writes fixed syntax, such as " using " or ", ". Blanks around it are no tokens.
func (w *writer) phrase(text string) {
	if !w.asTokens {
		w.text = append(w.text, text...)
		return
	}
	for _, tok := range token.Split(text) {
		w.word(tok)
	}
}

// colouredWord writes a token in a colour, which may be none.
func (w *writer) colouredWord(tok string, c colour) {
	if c == "" {
		w.word(tok)
		return
	}
	w.text = append(append(append(w.text, c...), tok...), reset...)
}

// sort writes a sort or a kind, joined to a prefix such as "X:" or ".". Without mixfix, the name of
// a sort is one token whatever braces it has.
func (w *writer) sort(prefix string, s *term.Sort) {
	if !w.asTokens {
		w.text = append(append(w.text, prefix...), s.Name...)
		return
	}
	switch {
	case w.options.Mixfix:
		w.phrase(prefix + s.Name)
	case s.IsKind():
		w.phrase(prefix + "[")
		for i, maximal := range s.Kind.Maximal {
			if i > 0 {
				w.word(",")
			}
			w.word(token.Backquote(maximal.Name))
		}
		w.word("]")
	default:
		w.word(prefix + token.Backquote(s.Name))
	}
}

// run writes the tokens between two arguments of op.
func (w *writer) run(op *operator, i int, c colour) {
	formatted := w.options.Format && op.Format != nil
	if !formatted && !w.asTokens && c == "" {
		w.text = append(w.text, op.runs[i].text...)
		return
	}
	for _, p := range op.runs[i].pieces {
		settled := formatted && (w.format(p.format) || p.afterComma)
		if !settled && p.spaced && !w.asTokens {
			w.text = append(w.text, ' ')
		}
		if p.token != "" {
			w.colouredWord(p.token, c)
		}
	}
}

// format obeys one word of a format attribute, and reports whether that gave white space.
func (w *writer) format(word string) (spaced bool) {
	for _, letter := range []byte(word) {
		switch letter {
		case 'd':
		case '+':
			w.indent++
		case '-':
			w.indent = max(w.indent-1, 0)
		case 'i':
			for range w.indent {
				w.control('s', " ")
			}
			spaced = spaced || w.indent > 0
		case 's', 't', 'n':
			i := strings.IndexByte("stn", letter)
			w.control(letter, " \t\n"[i:i+1])
			spaced = true
		default:
			if code := Escape(letter); code != "" && (w.asTokens || w.options.ANSI && w.colours == nil) {
				w.control(letter, code)
				w.styled = true
			}
		}
	}
	return spaced
}

// control writes what a format letter stands for. As a token it is the letter, escaped.
func (w *writer) control(letter byte, text string) {
	if w.asTokens {
		w.tokens = append(w.tokens, `\`+string(letter))
	} else {
		w.text = append(w.text, text...)
	}
}

// proceed reports whether to go on. After each chunk it empties the text into the drain, and
// asks the guard.
func (w *writer) proceed() bool {
	if w.err != nil || len(w.text) < w.checked+chunkSize {
		return w.err == nil
	}
	if w.drain != nil {
		_, w.err = w.drain.Write(w.text)
		w.text = w.text[:0]
	}
	if w.checked = len(w.text); w.err == nil && w.guard != nil {
		if w.err = w.guard(len(w.text)); w.err != nil {
			w.text = append(w.text, "..."...)
		}
	}
	return w.err == nil
}
