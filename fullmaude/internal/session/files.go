package session

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/gomaude/gomaude/core/module"
	"github.com/gomaude/gomaude/core/source"
	"github.com/gomaude/gomaude/core/term"
	"github.com/gomaude/gomaude/core/token"
	"github.com/gomaude/gomaude/fullmaude/internal/lexer"
	"github.com/gomaude/gomaude/prelude"
)

// files is a session's view of the file system. The working directory is the session's own: the
// process's is never changed.
type files struct {
	dir       string // "" until Dir is first asked
	pushed    []string
	loaded    map[string]time.Time // by path, when each file had last been modified
	fullMaude bool
}

// Dir returns the working directory. While a file is loaded, that is the file's folder.
func (s *Session) Dir() string {
	if s.dir == "" {
		s.dir, _ = filepath.Abs(s.Options.Dir) // if it has been removed, names stay relative
	}
	return s.dir
}

// Path returns the absolute form of a file name, which may start with "~/".
func (s *Session) Path(name string) string {
	if rest, ok := strings.CutPrefix(name, "~"); ok && (rest == "" || os.IsPathSeparator(rest[0])) {
		if home, err := os.UserHomeDir(); err == nil {
			return filepath.Join(home, rest)
		}
	}
	if filepath.IsAbs(name) {
		return name
	}
	return filepath.Join(s.Dir(), name)
}

// isSystemCommand reports whether word starts a command that ends with its line.
func isSystemCommand(word string) bool {
	switch word {
	case "load", "sload", "in", "eof", "quit", "q", "pwd", "cd", "pushd", "popd", "ls", "ll":
		return true
	}
	return false
}

var errNoFiles = errors.New("this session has no access to files")

// loadsTerm reports whether the word load, which has been read, starts Full Maude's command that
// enters a metamodule, and not the loading of a file.
func (s *Session) loadsTerm(in *input) bool {
	if in.Enclosed {
		return true
	}
	name := fileName(in.PeekLine())
	words := token.Split(name)
	if path, _ := locate(s.Path(name)); len(words) == 0 || s.Options.AllowLoad && path != "" {
		return false
	}
	if len(words) > 1 {
		return isUnitKeyword(words[0]) || words[1] == "(" || words[0] == "(" || words[0] == "in"
	}
	if !strings.HasSuffix(strings.TrimSpace(in.PeekLine()), " .") || prelude.Units(name) != nil {
		return false
	}
	m, err := s.Current()
	return err == nil && slices.ContainsFunc(m.Signature().Named(name), func(f *term.Symbol) bool {
		metamodules := m.Signature().Sort("Module")
		return metamodules != nil && f.Arity() == 0 && f.Range == metamodules.Kind
	})
}

func (s *Session) system(in *input, first token.Token) error {
	switch first.Text {
	case "quit", "q":
		return ErrQuit
	case "eof":
		s.pop()
		return nil
	}
	argument := fileName(in.RestOfLine())
	switch first.Text {
	case "load", "sload", "in":
		if argument == "" {
			return fmt.Errorf("%s needs the name of a file, on the same line", first.Text)
		}
		verbose := first.Text == "in" && (in.verbose || in.path == "") // a file that is loaded silently silences its own
		return s.load(argument, loadMode{verbose: verbose, once: first.Text == "sload", granted: s.Options.AllowLoad})
	}
	if !s.Options.AllowLoad {
		return errNoFiles
	}
	switch first.Text {
	case "pwd":
		s.Printf("%s\n", s.Dir())
	case "cd", "pushd":
		return s.changeDir(argument, first.Text == "pushd")
	case "popd":
		if len(s.pushed) == 0 {
			return errors.New("popd has no directory to go back to")
		}
		s.dir, s.pushed = s.pushed[len(s.pushed)-1], s.pushed[:len(s.pushed)-1]
		s.Printf("%s\n", s.dir)
	default:
		return s.list(argument, first.Text == "ll")
	}
	return nil
}

// fileName returns the name on the rest of a line, without quotes, a final period or a comment.
func fileName(line string) string {
	line = strings.TrimSpace(line)
	if quoted, ok := strings.CutPrefix(line, `"`); ok {
		if name, _, closed := strings.Cut(quoted, `"`); closed {
			return name
		}
	}
	line = " " + strings.NewReplacer("\t", " ", "\u00A0", " ").Replace(line)
	for _, comment := range []string{" ***", " ---"} {
		line, _, _ = strings.Cut(line, comment)
	}
	line = strings.TrimSpace(line)
	return strings.ReplaceAll(strings.TrimSpace(strings.TrimSuffix(line, " .")), `\ `, " ")
}

func (s *Session) changeDir(name string, push bool) error {
	if name == "" {
		name = "~"
	}
	path := s.Path(name)
	if info, err := os.Stat(path); err != nil || !info.IsDir() {
		return fmt.Errorf("there is no directory %s", name)
	}
	if push {
		s.pushed = append(s.pushed, s.Dir())
	}
	s.dir = path
	return nil
}

// list is the command ls. It runs no other program, so it knows only the flags -l, -a and -F.
func (s *Session) list(arguments string, long bool) error {
	var flags string
	names := slices.DeleteFunc(strings.Fields(arguments), func(word string) bool {
		if word[0] == '-' {
			flags += word[1:]
		}
		return word[0] == '-'
	})
	if unknown := strings.Trim(flags, "laF"); unknown != "" {
		return fmt.Errorf("ls has no flag -%c, only -l, -a and -F", unknown[0])
	}
	if len(names) == 0 {
		names = []string{"."}
	}
	for _, name := range names {
		infos, err := s.infos(name)
		if err != nil {
			return err
		}
		for _, info := range infos {
			entry := info.Name()
			if entry[0] == '.' && !strings.Contains(flags, "a") {
				continue
			}
			if info.IsDir() && strings.Contains(flags, "F") {
				entry += "/"
			}
			if long || strings.Contains(flags, "l") {
				entry = fmt.Sprintf("%v %9d %s %s", info.Mode(), info.Size(), info.ModTime().Format(time.DateTime), entry)
			}
			s.Printf("%s\n", entry)
		}
	}
	return nil
}

// infos describes the entries of a folder, or the files that a pattern matches.
func (s *Session) infos(name string) ([]fs.FileInfo, error) {
	pattern := s.Path(name)
	if info, err := os.Stat(pattern); err == nil && info.IsDir() {
		pattern = filepath.Join(pattern, "*")
	} else if matches, _ := filepath.Glob(pattern); matches == nil {
		return nil, fmt.Errorf("there is no file %s", name)
	}
	paths, err := filepath.Glob(pattern)
	var infos []fs.FileInfo
	for _, path := range paths {
		if info, err := os.Lstat(path); err == nil {
			infos = append(infos, info)
		}
	}
	return infos, err
}

type loadMode struct {
	verbose bool // "in"
	once    bool // "sload": not if it has been loaded and has not changed since
	granted bool // the file system may be used
}

// load pushes a file on the stack of inputs, or enters a library. A file beside the loading one
// comes first, then the embedded libraries, then the files of the library path.
func (s *Session) load(name string, mode loadMode) error {
	var folder string
	if mode.granted {
		var path string
		if path, folder = locate(s.Path(name)); path != "" {
			return s.loadFile(path, mode)
		}
	}
	library := strings.TrimSuffix(name, ".maude")
	if !isFullMaude(library) && s.loadLibrary(library, mode.once) {
		return nil
	}
	if text, ok := s.Registry.libraries[library]; ok {
		if _, seen := s.loaded[library]; !seen || !mode.once {
			s.markLoaded(library, time.Time{})
			s.push(library+".maude", text)
		}
		return nil
	}
	if mode.granted && !filepath.IsAbs(name) {
		for _, dir := range s.Options.LibraryPath {
			if path, _ := locate(filepath.Join(s.Path(dir), name)); path != "" {
				return s.loadFile(path, mode)
			}
		}
	}
	switch {
	case isFullMaude(library):
		s.loadLibrary(fullMaudeLibrary, true)
		s.RestartFullMaude()
		return nil
	case !mode.granted:
		return errNoFiles
	case folder != "":
		return source.Errorf(source.Pos{}, "no-file", "cannot load %s: it is a folder", name)
	}
	return source.Errorf(source.Pos{}, "no-file", "cannot find the file %s, here or on MAUDE_LIB", name)
}

// RestartFullMaude does what is left of starting Full Maude, which is built in: it prints the
// banner and, as the original does, selects CONVERSION.
func (s *Session) RestartFullMaude() {
	s.Printf("\n\t    Full Maude 3.5.1 (built in)\n\n")
	s.Suspend(nil)
	if !s.Options.NoPrelude {
		s.loadLibrary("narrowing", true)
		s.current = module.NameExpr("CONVERSION")
	}
	s.fullMaude = true
}

// FullMaudeLoaded reports whether RestartFullMaude has been called.
func (s *Session) FullMaudeLoaded() bool { return s.fullMaude }

// isFullMaude reports whether a file name is that of Full Maude, perhaps with a folder or a version.
func isFullMaude(name string) bool {
	version, ok := strings.CutPrefix(filepath.Base(name), "full-maude")
	return ok && strings.Trim(version, "0123456789.-") == ""
}

// locate tries a path with each extension. folder is set if it met one.
func locate(path string) (file, folder string) {
	for _, extension := range []string{"", ".maude", ".fm", ".obj"} {
		switch info, err := os.Stat(path + extension); {
		case err != nil:
		case info.IsDir():
			folder = path + extension
		default:
			return path + extension, ""
		}
	}
	return "", folder
}

func (s *Session) loadFile(path string, mode loadMode) error {
	info, err := os.Stat(path)
	if err != nil {
		return err
	}
	if when, ok := s.loaded[path]; ok && mode.once && when.Equal(info.ModTime()) {
		return nil
	}
	if cycle := s.cycle(info); cycle != nil {
		return source.Errorf(source.Pos{}, "load-cycle", "%s is not loaded again, because it would load itself: %s",
			filepath.Base(path), strings.Join(append(cycle, cycle[0]), " loads "))
	}
	name := s.displayName(path)
	text, guessed, err := readText(path)
	if err != nil {
		return fmt.Errorf("cannot load %s: %w", name, err)
	}
	if guessed {
		source.Reporter(s.Report).Advisef(source.Pos{}, "encoding", "%s is not UTF-8, so it is read as Windows-1252", name)
	}
	s.markLoaded(path, info.ModTime())
	announced := mode.verbose && s.top().verbose
	in := s.push(name, text)
	if in.path, in.verbose = path, mode.verbose; announced {
		in.announced = name
		s.Printf("Reading in file: %q\n", name)
	}
	if mode.verbose {
		in.Echo = func(comment string) { s.Printf("%s%s\n", separator, comment) }
	}
	if info.Mode().IsRegular() { // not a pipe, such as /dev/stdin
		s.dir = filepath.Dir(path)
	}
	return nil
}

func (f *files) markLoaded(name string, modified time.Time) {
	if f.loaded == nil {
		f.loaded = map[string]time.Time{}
	}
	f.loaded[name] = modified
}

// cycle returns the names of the files being loaded from this one on, or nil if it is not one.
func (s *Session) cycle(file fs.FileInfo) (names []string) {
	for _, in := range s.inputs {
		if in.path == "" {
			continue
		}
		if info, err := os.Stat(in.path); names != nil || err == nil && os.SameFile(info, file) {
			names = append(names, filepath.Base(in.path))
		}
	}
	return names
}

// displayName returns a path as messages give it: from where the session started, if that is shorter.
func (s *Session) displayName(path string) string {
	if start, err := filepath.Abs(s.Options.Dir); err == nil {
		if relative, err := filepath.Rel(start, path); err == nil && len(relative) < len(path) {
			return relative
		}
	}
	return path
}

// maxFileSize keeps a device that never ends from filling the memory.
const maxFileSize = 256 << 20

func readText(path string) (text string, guessed bool, err error) {
	f, err := os.Open(path)
	if err != nil {
		return "", false, errors.Unwrap(err) // the caller names the file
	}
	defer f.Close()
	r := bufio.NewReader(f)
	head, _ := r.Peek(1024) // a short file is no error, and any other comes again below
	if _, _, err := lexer.Decode(head); err != nil {
		return "", false, err
	}
	var data bytes.Buffer
	if info, err := f.Stat(); err == nil {
		data.Grow(int(min(info.Size(), maxFileSize)) + bytes.MinRead)
	}
	if _, err = data.ReadFrom(io.LimitReader(r, maxFileSize)); err == nil && data.Len() == maxFileSize {
		err = fmt.Errorf("it is larger than %d MB", maxFileSize>>20)
	}
	if err != nil {
		return "", false, err
	}
	return lexer.Decode(data.Bytes())
}
