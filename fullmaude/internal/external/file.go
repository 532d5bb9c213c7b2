package external

import (
	"bufio"
	"context"
	"errors"
	"io"
	"os"
	"strings"
	"syscall"
	"time"

	"github.com/gomaude/gomaude/fullmaude/internal/files"
)

func manageFiles(ctx context.Context, m message) bool {
	role := m.role()
	if role != "openFileMsg" && role != "removeFileMsg" && role != "makeLinkMsg" {
		return false
	}
	if !m.world.AllowFiles {
		return m.forbid("fileErrorMsg", "File operations disabled.", "-allow-files")
	}
	switch role {
	case "openFileMsg":
		return openFile(ctx, m)
	case "removeFileMsg":
		if info, err := os.Lstat(m.path(0)); err == nil && info.IsDir() {
			return m.complain("fileErrorMsg", reason(syscall.EISDIR))
		}
		return m.conclude(os.Remove(m.path(0)), "fileErrorMsg", "removedFileMsg")
	}
	switch m.Role(m.arg(2)) {
	case "hardSymbol":
		return m.conclude(os.Link(m.path(0), m.path(1)), "fileErrorMsg", "madeLinkMsg")
	case "symbolicSymbol":
		return m.conclude(os.Symlink(m.text(0), m.path(1)), "fileErrorMsg", "madeLinkMsg")
	}
	return m.complain("fileErrorMsg", "Bad link type.")
}

// openFile takes the modes of C's fopen.
func openFile(ctx context.Context, m message) bool {
	mode, both := strings.CutSuffix(strings.Replace(m.text(1), "b", "", 1), "+")
	flags, ok := map[string]int{"r": 0, "w": os.O_CREATE | os.O_TRUNC, "a": os.O_CREATE | os.O_APPEND}[mode]
	switch {
	case !ok:
		return m.complain("fileErrorMsg", "Bad mode.")
	case both:
		flags |= os.O_RDWR
	case mode != "r":
		flags |= os.O_WRONLY
	}
	handle, err := files.Open(ctx, m.path(0), flags)
	if err != nil {
		return m.complain("fileErrorMsg", reason(err))
	}
	f := &file{handle: handle}
	if both || mode == "r" {
		f.in = bufio.NewReader(handle)
	}
	if both || mode != "r" {
		f.out = bufio.NewWriter(handle)
	}
	return m.reply("openedFileMsg", m.open("fileOidSymbol", f))
}

// A file is buffered in the directions in which it is open. At most one buffer holds bytes.
type file struct {
	handle *files.File
	in     *bufio.Reader
	out    *bufio.Writer
}

func (f *file) receive(ctx context.Context, m message) bool {
	f.handle.Context = ctx
	switch role := m.role(); role {
	case "getLineMsg", "getCharsMsg":
		if f.in == nil {
			return m.complain("fileErrorMsg", "File not open for reading.")
		}
		return f.read(m)
	case "writeMsg", "flushMsg":
		if f.out == nil {
			return m.complain("fileErrorMsg", "File not open for writing.")
		}
		if role == "flushMsg" {
			return m.conclude(f.flush(), "fileErrorMsg", "flushedMsg")
		}
		if m.text(0) == "" {
			return m.complain("fileErrorMsg", "Bad characters.")
		}
		return m.conclude(f.write(m.text(0)), "fileErrorMsg", "wroteMsg")
	case "setPositionMsg":
		whence, ok := map[string]int{"startSymbol": io.SeekStart, "currentSymbol": io.SeekCurrent, "endSymbol": io.SeekEnd}[m.Role(m.arg(1))]
		if !ok {
			return m.complain("fileErrorMsg", "Bad base.")
		}
		_, err := f.seek(m.Int(m.arg(0)), whence)
		return m.conclude(err, "fileErrorMsg", "positionSetMsg")
	case "getPositionMsg":
		position, err := f.seek(0, io.SeekCurrent)
		return m.conclude(err, "fileErrorMsg", "positionGotMsg", m.NewInt(position))
	case "closeFileMsg":
		err := f.flush()
		m.destroy()
		return m.conclude(err, "fileErrorMsg", "closedFileMsg")
	}
	return false
}

// read answers with what is left, perhaps nothing, at the end of the file.
func (f *file) read(m message) bool {
	if err := f.flush(); err != nil {
		return m.complain("fileErrorMsg", reason(err))
	}
	if m.role() == "getCharsMsg" {
		data, err := io.ReadAll(io.LimitReader(f.in, m.Nat(m.arg(0))))
		return m.conclude(err, "fileErrorMsg", "gotCharsMsg", m.NewString(string(data)))
	}
	line, err := f.in.ReadString('\n')
	if errors.Is(err, io.EOF) {
		err = nil
	}
	return m.conclude(err, "fileErrorMsg", "gotLineMsg", m.NewString(line))
}

func (f *file) write(text string) error {
	if f.in != nil && f.in.Buffered() > 0 {
		if _, err := f.seek(0, io.SeekCurrent); err != nil {
			return err
		}
	}
	_, err := f.out.WriteString(text)
	return err
}

func (f *file) flush() error {
	if f.out == nil {
		return nil
	}
	return f.out.Flush()
}

// seek moves from where the program believes that it is, and empties the buffers.
func (f *file) seek(offset int64, whence int) (int64, error) {
	if err := f.flush(); err != nil {
		return 0, err
	}
	if f.in != nil && whence == io.SeekCurrent {
		offset -= int64(f.in.Buffered())
	}
	position, err := f.handle.Seek(offset, whence)
	if err == nil && f.in != nil {
		f.in.Reset(f.handle)
	}
	return position, err
}

// lastFlush is how long a pipe that is closed with its world has to take what is buffered.
const lastFlush = 500 * time.Millisecond

func (f *file) close() {
	ctx, cancel := context.WithTimeout(context.Background(), lastFlush)
	defer cancel()
	f.handle.Context = ctx
	f.flush() // closeFile has reported its error, and otherwise there is nobody left to tell
	f.handle.Close()
}
