package files

import (
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"
)

// List is the command ls. It runs no other program, so it knows only the flags -l, -a and -F.
func (f *Folder) List(out io.Writer, arguments string, long bool) error {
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
		infos, err := f.infos(name)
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
			fmt.Fprintln(out, entry)
		}
	}
	return nil
}

// infos describes the entries of a folder, or the files that a pattern matches.
func (f *Folder) infos(name string) ([]fs.FileInfo, error) {
	pattern := f.Path(name)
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
