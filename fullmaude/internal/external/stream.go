package external

import (
	"context"
	"io"

	"github.com/gomaude/gomaude/meta/hooks"
)

// writeStream is the objects stdout and stderr.
func writeStream(m message) bool {
	if m.role() != "writeMsg" {
		return false
	}
	if m.text(0) == "" {
		return m.complain("streamErrorMsg", "Empty string.")
	}
	out := m.world.Stdout
	if m.term.Args[0].Symbol.SpecialCode() == "stderr" {
		out = m.world.Stderr
	}
	_, err := io.WriteString(out, m.text(0))
	return m.conclude(err, "streamErrorMsg", "wroteMsg")
}

// stdin reads one line at a time.
type stdin struct {
	reading *operation
	cancel  context.CancelFunc
}

func (s *stdin) receive(ctx context.Context, m message) bool {
	switch m.role() {
	case "getLineMsg":
		if s.reading.pending() {
			return false
		}
		prompt, line := m.text(0), ""
		hooks.Check(m.world.Flush()) // the prompt comes after what has been written
		if p, ok := m.world.Stdin.(prompter); ok {
			p.Prompt(prompt) // now, and so before what is written next
			prompt = ""
		}
		reading, cancel := context.WithCancel(m.world.life)
		s.cancel = cancel
		s.reading = m.world.start(func() {
			defer cancel()
			line = m.world.Stdin.ReadLine(reading, prompt)
		}, func() { m.reply("gotLineMsg", m.NewString(line)) }, nil)
		if m.world.BlockingStdin {
			hooks.Check(m.world.await(ctx, s.reading))
		}
		return true
	case "cancelGetLineMsg":
		if !s.reading.pending() {
			hooks.Refuse("no getLine is in progress")
		}
		s.close()
		return m.reply("canceledGetLineMsg")
	}
	return false
}

func (s *stdin) close() {
	if s.reading.pending() {
		s.reading.abandon()
		s.cancel()
	}
}
