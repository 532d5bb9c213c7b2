package external

import (
	"bufio"
	"context"
	"io"
	"strings"
	"sync"
)

// Lines is a source of lines that a user types.
type Lines interface {
	// ReadLine shows a prompt and returns the next line with its line end. It returns "" at the
	// end of the input, or once ctx is done.
	ReadLine(ctx context.Context, prompt string) string
}

// A prompter is Lines that can show a prompt ahead of the ReadLine that it is for.
type prompter interface{ Prompt(prompt string) }

// An Input is a stream that commands and the object stdin take turns at. A read cannot be
// cancelled, so the line that an abandoned getLine was waiting for goes to whoever asks next.
type Input struct {
	prompts io.Writer

	mu      sync.Mutex
	reader  *bufio.Reader
	reading chan line // not nil while an abandoned read is in progress
	rest    line      // what Read had no room for
}

type line struct {
	text string
	err  error
}

// NewInput returns the input from r, which may be nil. Prompts are written to prompts.
func NewInput(r io.Reader, prompts io.Writer) *Input {
	if r == nil {
		r = strings.NewReader("")
	}
	return &Input{prompts: prompts, reader: bufio.NewReader(r)}
}

// ReadLine implements Lines.
func (in *Input) ReadLine(ctx context.Context, prompt string) string {
	in.mu.Lock()
	defer in.mu.Unlock()
	in.Prompt(prompt)
	return in.next(ctx.Done()).text
}

// Prompt shows a prompt.
func (in *Input) Prompt(prompt string) {
	if prompt != "" {
		io.WriteString(in.prompts, prompt) // whoever owns the stream learns of its errors
	}
}

// Read gives at most one line, so that a buffer in front of it takes nothing from ReadLine.
func (in *Input) Read(p []byte) (int, error) {
	in.mu.Lock()
	defer in.mu.Unlock()
	l := in.next(nil)
	n := copy(p, l.text)
	if n < len(l.text) {
		in.rest = line{l.text[n:], l.err}
		return n, nil
	}
	return n, l.err
}

func (in *Input) next(cancelled <-chan struct{}) (l line) {
	switch {
	case in.rest.text != "":
		l, in.rest = in.rest, line{}
		return l
	case in.reading == nil && cancelled == nil:
		return in.read()
	case in.reading == nil:
		reading := make(chan line, 1)
		in.reading = reading
		go func() { reading <- in.read() }()
	}
	select {
	case l = <-in.reading:
		in.reading = nil
	case <-cancelled:
	}
	return l
}

func (in *Input) read() (l line) {
	l.text, l.err = in.reader.ReadString('\n')
	return l
}
