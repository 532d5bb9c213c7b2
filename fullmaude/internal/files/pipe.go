package files

import (
	"context"
	"errors"
	"io/fs"
	"os"
	"time"
)

// Opening, reading or writing a named pipe or a device waits for another process. This file makes
// those waits end with the command.

// pollInterval is how often a wait asks its context for an error, which is all that some give.
const pollInterval = 25 * time.Millisecond

// A File is an open file whose waits heed a context.
type File struct {
	handle *os.File // not embedded, so that no copy goes round Read and Write
	// Context ends a wait of Read or Write with its error. Set it anew for each command.
	Context context.Context
	regular bool // so it never waits
}

// Open is os.OpenFile that gives up when ctx ends.
func Open(ctx context.Context, path string, flags int) (*File, error) {
	type outcome struct {
		file *os.File
		err  error
	}
	open := func() outcome {
		file, err := os.OpenFile(path, flags, 0o666)
		return outcome{file, err}
	}
	info, err := os.Stat(path)
	regular := err != nil || info.Mode().IsRegular()
	result := func(o outcome) (*File, error) {
		if o.err != nil {
			return nil, o.err
		}
		return &File{o.file, ctx, regular}, nil
	}
	if regular {
		return result(open())
	}
	opened := make(chan outcome, 1)
	go func() { opened <- open() }()
	for ctx.Err() == nil {
		select {
		case o := <-opened:
			return result(o)
		case <-time.After(pollInterval):
		}
	}
	go func() {
		// The open that is still waiting would take the pipe's next partner, so it gets one now.
		if info.Mode()&fs.ModeNamedPipe != 0 {
			if partner, err := os.OpenFile(path, os.O_RDWR, 0); err == nil {
				defer partner.Close()
			}
		}
		if o := <-opened; o.err == nil {
			o.file.Close()
		}
	}()
	return nil, ctx.Err()
}

func (f *File) Read(b []byte) (n int, err error) {
	for f.mayWait() {
		if n, err = f.handle.Read(b); !errors.Is(err, os.ErrDeadlineExceeded) {
			return n, err
		}
	}
	return 0, f.Context.Err()
}

func (f *File) Write(b []byte) (written int, err error) {
	for f.mayWait() {
		n, err := f.handle.Write(b[written:])
		if written += n; !errors.Is(err, os.ErrDeadlineExceeded) {
			return written, err
		}
	}
	return written, f.Context.Err()
}

// Seek is that of os.File.
func (f *File) Seek(offset int64, whence int) (int64, error) { return f.handle.Seek(offset, whence) }

// Close is that of os.File.
func (f *File) Close() error { return f.handle.Close() }

// mayWait reports whether to try again, and bounds the time of the next try.
func (f *File) mayWait() bool {
	if f.regular {
		return true
	}
	f.handle.SetDeadline(time.Now().Add(pollInterval)) // a device that has none does not wait either
	return f.Context.Err() == nil
}
