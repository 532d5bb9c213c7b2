package main

import (
	"bufio"
	"bytes"
	"context"
	"errors"
	"io"
	"strings"
	"sync"
	"unicode/utf8"

	"github.com/chzyer/readline"

	"github.com/gomaude/gomaude/fullmaude"
)

const (
	// pastedTab stands in the edited line for a tab that must not complete a word. It is an em
	// space, so it looks blank.
	pastedTab = "\u2003"
)

// A terminal reads lines with editing, history and completion. It is also the session's Stdin.
type terminal struct {
	editor  *readline.Instance
	session *fullmaude.Session
	color   bool
	history history
	screen  screen

	mu sync.Mutex // held while a line is read
	keys
	continued  bool // the line is not the first of its input
	forProgram bool // the line is for the external object stdin
}

func openTerminal(input *bufio.Reader, stdout, stderr io.Writer, color bool) (t *terminal, err error) {
	t = &terminal{color: color, screen: screen{out: stdout}, keys: keys{input: input}, history: historyFile()}
	t.editor, err = readline.NewEx(&readline.Config{
		Stdin: io.NopCloser(&t.keys), Stdout: stdout, Stderr: stderr,
		HistoryLimit: historyLimit, AutoComplete: t,
		// The editor would save a line only after handing it over, when a program may be reading the next.
		DisableAutoSaveHistory: true,
		InterruptPrompt:        "^C", EOFPrompt: "\n",
	})
	if err != nil {
		return nil, err
	}
	for _, line := range t.history.load() {
		t.editor.SaveHistory(line) // with no file of its own, the editor cannot fail
	}
	return t, nil
}

// readCommand is a fullmaude.LineReader.
func (t *terminal) readCommand(prompt string) (string, error) {
	t.mu.Lock()
	defer t.mu.Unlock()
	if t.continued = prompt == fullmaude.ContinuedPrompt; t.color {
		prompt = "\x1b[1m" + prompt + "\x1b[0m"
	}
	return t.edit(context.Background(), prompt)
}

// Prompt shows the prompt of a program's getLine.
func (t *terminal) Prompt(prompt string) { io.WriteString(&t.screen, prompt) }

// ReadLine answers a program's getLine. What is typed to a program stays out of the history. As in
// Maude, a line that ends with a backslash goes on in the next.
func (t *terminal) ReadLine(ctx context.Context, prompt string) string {
	t.mu.Lock()
	defer t.mu.Unlock()
	t.forProgram = true
	defer func() { t.forProgram = false }()
	t.Prompt(prompt)
	line, err := t.edit(ctx, "")
	for err == nil && strings.HasSuffix(line, `\`) {
		var more string
		more, err = t.edit(ctx, fullmaude.ContinuedPrompt)
		line = line[:len(line)-1] + more
	}
	if err == nil {
		return line + "\n"
	}
	if errors.Is(err, fullmaude.ErrInterrupted) && ctx.Err() == nil {
		t.session.Interrupt() // while a line is edited, Ctrl-C is a key and not a signal
	}
	return ""
}

func (t *terminal) edit(ctx context.Context, prompt string) (string, error) {
	t.cancelled = ctx.Done()
	t.editor.SetPrompt(t.screen.takeLine() + prompt)
	line, err := t.editor.Readline()
	if errors.Is(err, readline.ErrInterrupt) {
		return "", fullmaude.ErrInterrupted
	}
	if err == nil {
		kept := line
		if t.forProgram {
			kept = "" // which only clears the entry that was being edited
		}
		t.editor.SaveHistory(kept)
		t.history.add(kept)
	}
	return strings.ReplaceAll(line, pastedTab, "\t"), err
}

// Do gives the editor the endings of the word before the cursor. At the start of a continued
// line, Tab indents.
func (t *terminal) Do(line []rune, cursor int) (endings [][]rune, wordLength int) {
	if t.forProgram {
		return [][]rune{[]rune(pastedTab)}, 0
	}
	before := strings.ReplaceAll(string(line[:cursor]), pastedTab, " ")
	if t.continued && strings.TrimSpace(before) == "" {
		return [][]rune{[]rune("  ")}, 0
	}
	word, completions := t.session.Complete(before, t.continued)
	for _, c := range completions {
		endings = append(endings, []rune(c[len(word):]))
	}
	return endings, utf8.RuneCountInString(word)
}

// A screen is the session's standard output. It remembers a line that has been left unfinished,
// which the editor would wipe when it draws its own.
type screen struct {
	out  io.Writer
	mu   sync.Mutex
	line []byte
}

// maxPrompt bounds the bytes of an unfinished line that is drawn again as part of a prompt.
const maxPrompt = 78

func (s *screen) Write(b []byte) (int, error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	last := bytes.LastIndexByte(b, '\n')
	if last >= 0 {
		s.line = s.line[:0]
	}
	if len(s.line) <= maxPrompt {
		s.line = append(s.line, b[last+1:]...)
	}
	return s.out.Write(b)
}

// takeLine returns the unfinished line, for the editor to draw again. A long one it ends instead.
func (s *screen) takeLine() string {
	s.mu.Lock()
	defer s.mu.Unlock()
	line := string(s.line)
	if s.line = s.line[:0]; len(line) > maxPrompt {
		io.WriteString(s.out, "\n")
		return ""
	}
	return line
}

// keys hands the editor one byte at a time, so that it can tell typing from pasting, and so that
// a wait for the next can be cancelled.
type keys struct {
	input     *bufio.Reader
	cancelled <-chan struct{}
	arrived   chan error // of a wait that has begun, and that outlives a cancellation
}

func (k *keys) Read(b []byte) (int, error) {
	if k.arrived == nil && k.input.Buffered() == 0 {
		arrived := make(chan error, 1)
		k.arrived = arrived
		go func() {
			_, err := k.input.Peek(1)
			arrived <- err
		}()
	}
	if k.arrived != nil {
		select {
		case <-k.cancelled:
			return copy(b, []byte{readline.CharInterrupt}), nil
		case err := <-k.arrived:
			if k.arrived = nil; err != nil {
				return 0, err
			}
		}
	}
	c, err := k.input.ReadByte()
	if c == '\t' && k.input.Buffered() > 0 { // more came with it, so it was pasted
		return copy(b, pastedTab), err
	}
	return copy(b, []byte{c}), err
}
