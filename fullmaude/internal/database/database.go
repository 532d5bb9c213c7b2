// Package database holds the modules and views that have been entered, as they were written.
//
// A Database is a pair of persistent radix trees, so every change gives a new value and leaves
// the old one whole. That is all there is to atomic redefinition, undo and snapshots.
package database

import (
	"cmp"
	"slices"

	iradix "github.com/hashicorp/go-immutable-radix/v2"

	"github.com/gomaude/gomaude/core/module"
)

// An Entry is a module, theory or view. Exactly one of its functions is set, and it always
// returns the same pointer, so that a predefined unit can be parsed on first use.
type Entry struct {
	Keyword, Name string // such as "fmod" and "NAT"
	Unit          func() *module.Unit
	View          func() *module.ViewUnit
	Library       bool // predefined
	Unlisted      bool // left out of Modules and Views, and replaced without remark

	order int
}

// OfUnit returns the entry for u.
func OfUnit(u *module.Unit) Entry {
	return Entry{Keyword: u.Kind.String(), Name: u.Name, Unit: func() *module.Unit { return u }}
}

// OfView returns the entry for v.
func OfView(v *module.ViewUnit) Entry {
	return Entry{Keyword: "view", Name: v.Name, View: func() *module.ViewUnit { return v }}
}

// A Database is immutable, and safe for concurrent use.
type Database struct {
	modules, views *iradix.Tree[*Entry]
	next           int // the order of the next name
}

// New returns an empty database.
func New() *Database { return &Database{modules: iradix.New[*Entry](), views: iradix.New[*Entry]()} }

// With returns d with more entries, which replace those of the same name.
func (d *Database) With(entries ...Entry) *Database {
	modules, views := d.modules.Txn(), d.views.Txn()
	order := d.next
	for _, e := range entries {
		tree := modules
		if e.View != nil {
			tree = views
		}
		if old, replaced := tree.Insert([]byte(e.Name), &e); replaced && !old.Unlisted {
			e.order = old.order
		} else {
			e.order = order
			order++
		}
	}
	return &Database{modules.Commit(), views.Commit(), order}
}

// Has reports whether e would replace an entry.
func (d *Database) Has(e Entry) bool {
	tree := d.modules
	if e.View != nil {
		tree = d.views
	}
	old, ok := tree.Get([]byte(e.Name))
	return ok && !old.Unlisted
}

// Unit returns the module or theory of that name, or nil.
func (d *Database) Unit(name string) *module.Unit {
	if e, ok := d.modules.Get([]byte(name)); ok {
		return e.Unit()
	}
	return nil
}

// ViewUnit returns the view of that name, or nil.
func (d *Database) ViewUnit(name string) *module.ViewUnit {
	if e, ok := d.views.Get([]byte(name)); ok {
		return e.View()
	}
	return nil
}

// Modules returns the modules and theories whose names start with prefix, in the order in which
// the names were first defined.
func (d *Database) Modules(prefix string) []*Entry { return list(d.modules, prefix) }

// Views is Modules for views.
func (d *Database) Views(prefix string) []*Entry { return list(d.views, prefix) }

// Names returns the names of the views, or else of the modules and theories.
func (d *Database) Names(views bool) []string {
	tree := d.modules
	if views {
		tree = d.views
	}
	var names []string
	for _, e := range list(tree, "") {
		names = append(names, e.Name)
	}
	return names
}

func list(tree *iradix.Tree[*Entry], prefix string) []*Entry {
	var entries []*Entry
	tree.Root().WalkPrefix([]byte(prefix), func(_ []byte, e *Entry) bool {
		if !e.Unlisted {
			entries = append(entries, e)
		}
		return false
	})
	slices.SortFunc(entries, func(a, b *Entry) int { return cmp.Compare(a.order, b.order) })
	return entries
}
