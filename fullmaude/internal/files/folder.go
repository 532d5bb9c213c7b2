// Package files is a session's view of the file system: its working folder, the names that the
// commands load and ls take, and the reading of a file's text.
package files

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// A Folder is a working folder. It is the session's own: the process's is never changed.
type Folder struct {
	start  string   // as it was given
	dir    string   // "" until Dir is first asked
	pushed []string // by pushd, the latest last
}

// NewFolder returns a Folder that starts at dir, or at the process's if that is "".
func NewFolder(dir string) *Folder { return &Folder{start: dir} }

// Dir returns the absolute name of the folder.
func (f *Folder) Dir() string {
	if f.dir == "" {
		f.dir, _ = filepath.Abs(f.start) // if it has been removed, names stay relative
	}
	return f.dir
}

// Path returns the absolute form of a file name, which may start with "~/".
func (f *Folder) Path(name string) string {
	if rest, ok := strings.CutPrefix(name, "~"); ok && (rest == "" || os.IsPathSeparator(rest[0])) {
		if home, err := os.UserHomeDir(); err == nil {
			return filepath.Join(home, rest)
		}
	}
	if filepath.IsAbs(name) {
		return name
	}
	return filepath.Join(f.base(name), name)
}

// base returns what a name that is not absolute starts from. On Windows, /a is at the root of the drive.
func (f *Folder) base(name string) string {
	if f.Dir() == "" || name != "" && os.IsPathSeparator(name[0]) {
		return filepath.VolumeName(f.Dir())
	}
	return f.Dir() + string(filepath.Separator)
}

// Change is the command cd.
func (f *Folder) Change(name string) error {
	path := f.Path(cmp.Or(name, "~"))
	if info, err := os.Stat(path); err != nil || !info.IsDir() {
		return fmt.Errorf("there is no directory %s", cmp.Or(name, "~"))
	}
	f.dir = path
	return nil
}

// Push is the command pushd.
func (f *Folder) Push(name string) error {
	before := f.Dir()
	if err := f.Change(name); err != nil {
		return err
	}
	f.pushed = append(slices.Clip(f.pushed), before)
	return nil
}

// Pop is the command popd.
func (f *Folder) Pop() error {
	if len(f.pushed) == 0 {
		return errors.New("popd has no directory to go back to")
	}
	last := len(f.pushed) - 1
	f.dir, f.pushed = f.pushed[last], f.pushed[:last]
	return nil
}

// Visit pushes dir for as long as a file there is read. leave goes back, and drops what the file
// has pushed.
func (f *Folder) Visit(dir string) (leave func()) {
	before, pushed := f.Dir(), f.pushed
	f.dir, f.pushed = dir, append(slices.Clip(pushed), before)
	return func() { f.dir, f.pushed = before, pushed }
}

// Literal is Path for a name that a program gives, which must reach the system as it is written:
// "absent/../x" names nothing, and "link/../x" need not be x.
func (f *Folder) Literal(name string) string {
	if name == "" || filepath.IsAbs(name) {
		return name
	}
	return f.base(name) + name
}

// Short returns a path as messages give it: from where the session started, if that is shorter.
func (f *Folder) Short(path string) string {
	if start, err := filepath.Abs(f.start); err == nil {
		if relative, err := filepath.Rel(start, path); err == nil && len(relative) < len(path) {
			return relative
		}
	}
	return path
}
