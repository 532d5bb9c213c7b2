package external

import (
	"context"
	"io/fs"
	"os"
	"path/filepath"
	"syscall"

	"github.com/gomaude/gomaude/core/term"
)

func manageDirectories(m message) bool {
	role := m.role()
	if role != "openDirectoryMsg" && role != "makeDirectoryMsg" && role != "removeDirectoryMsg" {
		return false
	}
	if !m.world.AllowDirectories {
		return m.forbid("directoryErrorMsg", "Directory operations disabled.", "-allow-dir")
	}
	path := m.path(0)
	switch role {
	case "makeDirectoryMsg":
		return m.conclude(os.Mkdir(path, 0o777), "directoryErrorMsg", "madeDirectoryMsg")
	case "removeDirectoryMsg":
		if info, err := os.Lstat(path); err == nil && !info.IsDir() {
			return m.complain("directoryErrorMsg", reason(syscall.ENOTDIR))
		}
		return m.conclude(os.Remove(path), "directoryErrorMsg", "removedDirectoryMsg")
	}
	entries, err := os.ReadDir(path)
	if err != nil {
		return m.complain("directoryErrorMsg", reason(err))
	}
	d := &directory{path: path, entries: []entry{{".", fs.ModeDir}, {"..", fs.ModeDir}}}
	for _, e := range entries {
		d.entries = append(d.entries, entry{e.Name(), e.Type()})
	}
	return m.reply("openedDirectoryMsg", m.open("directoryOidSymbol", d))
}

// A directory holds the entries, sorted by name, that have not been asked for yet.
type directory struct {
	path    string
	entries []entry
}

type entry struct {
	name string
	mode fs.FileMode
}

func (d *directory) receive(_ context.Context, m message) bool {
	switch m.role() {
	case "getDirectoryEntryMsg":
		if len(d.entries) == 0 {
			return m.reply("gotDirectoryEntryMsg", m.NewString(""), m.Make("endOfDirectorySymbol"))
		}
		e := d.entries[0]
		d.entries = d.entries[1:]
		entryType, err := d.typeOf(m, e)
		return m.conclude(err, "directoryErrorMsg", "gotDirectoryEntryMsg", m.NewString(e.name), entryType)
	case "closeDirectoryMsg":
		m.destroy()
		return m.reply("closedDirectoryMsg")
	}
	return false
}

func (d *directory) typeOf(m message, e entry) (*term.Term, error) {
	hook := "fileEntrySymbol"
	switch {
	case e.mode&fs.ModeSymlink != 0:
		target, err := os.Readlink(d.path + string(filepath.Separator) + e.name)
		return m.Make("symbolicLinkEntrySymbol", m.NewString(target)), err
	case e.mode.IsDir():
		hook = "directoryEntrySymbol"
	case e.mode&fs.ModeSocket != 0:
		hook = "socketEntrySymbol"
	case e.mode&fs.ModeNamedPipe != 0:
		hook = "pipeEntrySymbol"
	case e.mode&fs.ModeCharDevice != 0:
		hook = "charDeviceEntrySymbol"
	case e.mode&fs.ModeDevice != 0:
		hook = "blockDeviceEntrySymbol"
	}
	return m.Make(hook), nil
}

func (*directory) close() {}
