package main

import (
	"os"
	"path/filepath"
	"strings"
)

const historyLimit = 2000

// A history is the name of the file that keeps lines between runs, or "" for none. The editor could
// keep it, but would make it readable to all when it shortens it. A file that cannot be read or
// written is no reason to stop, so errors are dropped.
type history string

// ownerOnly is the mode of the file, which may hold secrets.
const ownerOnly = 0o600

func historyFile() history {
	name, set := os.LookupEnv("GOMAUDE_HISTORY")
	if home, err := os.UserHomeDir(); !set && err == nil {
		name = filepath.Join(home, ".gomaude_history")
	}
	return history(name)
}

// load returns the latest lines, and shortens the file to those.
func (h history) load() []string {
	info, err := os.Stat(string(h))
	if err != nil || !info.Mode().IsRegular() {
		return nil
	}
	if info.Mode().Perm()&^ownerOnly != 0 {
		os.Chmod(string(h), ownerOnly)
	}
	data, _ := os.ReadFile(string(h))
	lines := strings.FieldsFunc(string(data), func(r rune) bool { return r == '\n' })
	if len(lines) > historyLimit {
		lines = lines[len(lines)-historyLimit:]
		os.WriteFile(string(h), []byte(strings.Join(lines, "\n")+"\n"), ownerOnly)
	}
	return lines
}

// add appends a line, unless it is blank.
func (h history) add(line string) {
	if strings.TrimSpace(line) == "" {
		return
	}
	if file, err := os.OpenFile(string(h), os.O_CREATE|os.O_WRONLY|os.O_APPEND, ownerOnly); err == nil {
		file.WriteString(line + "\n")
		file.Close()
	}
}
