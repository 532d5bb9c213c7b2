package session

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"sync"

	"github.com/gomaude/gomaude/core/engine"
	"github.com/gomaude/gomaude/core/term"
	"github.com/gomaude/gomaude/core/token"
	"github.com/gomaude/gomaude/meta"
)

// A Plugin adds to the language of a session. It runs once for each session, so the variables
// that its callbacks close over are that session's own. It should do no more than register,
// since it is part of every start-up.
type Plugin func(*Registry)

// A Registry holds what plugins have added to one session. A clash between two additions is
// reported as a warning, and the earlier one stays.
type Registry struct {
	session     *Session
	commands    phrases[*Command]
	listed      []*Command
	flags       phrases[*bool]
	flagList    []string
	specials    map[string]func(*term.Symbol) engine.Special
	prepare     []func(*Run)
	observe     []func(*Outcome)
	outside     func(context.Context, *meta.Module) engine.Outside
	closers     []func()
	libraries   map[string]string
	expressions sync.Map // of *Expression, by key; modules are built on any goroutine
	forms       []string // the Mixfix of those that have one
	looping     func() bool
	loop        func(context.Context, *Call) error
}

// Session returns the session that r belongs to, for callbacks to keep. It is not a stable API.
func (r *Registry) Session() *Session { return r.session }

// A Command is input that starts with some keywords and ends with a period.
type Command struct {
	// Keywords are separated by blanks, and a bar separates synonyms: "show kinds|components".
	// The command with the longest run of matching keywords gets the input.
	Keywords string
	// Usage, Help and Example are for the command help: what follows the keywords, what the
	// command does in a sentence or two, and a whole input that uses it.
	Usage, Help, Example string
	// Debuggable lets "debug" stand before the keywords.
	Debuggable bool
	// EndsWithLine says that the command, whose keyword is a single word, needs no period.
	EndsWithLine bool
	// Run carries the command out. Its error is shown as a warning.
	Run func(context.Context, *Call) error

	owner      string                 // the module that added it, if one did
	end        string                 // the keyword that ends it, if a period does not
	accepts    func(word string) bool // see Accepting
	expression *Expression            // that it only lists
}

// Command adds a command.
func (r *Registry) Command(c Command) {
	if !r.commands.add(c.Keywords, &c) {
		r.clash("command", c.Keywords)
		return
	}
	r.listed = append(r.listed, &c)
}

// Describe lists for help, and keeps the keywords of, input that something else carries out.
func (r *Registry) Describe(c Command) { r.listed = append(r.listed, &c) }

// Commands returns the commands in the order of their addition. The kinds of unit are among them,
// and so are the module expressions, which have no Run.
func (r *Registry) Commands() []*Command { return slices.Clone(r.listed) }

// Flag makes "set keywords on ." and "set keywords off ." assign to value. The keywords are
// written as those of a Command.
func (r *Registry) Flag(keywords string, value *bool) {
	if !r.flags.add(keywords, value) {
		r.clash("setting", keywords)
		return
	}
	r.flagList = append(r.flagList, keywords)
}

// Flags returns the keywords of the flags in the order of their addition.
func (r *Registry) Flags() []string { return slices.Clone(r.flagList) }

// IsOn reports whether the flag that these words name is on.
func (r *Registry) IsOn(words string) bool {
	value, _ := r.flags.longest(token.FromTexts(strings.Fields(words)))
	return value != nil && *value
}

// Special gives the code of the operators whose first id-hook has this name. bind is called at
// most once for each such operator of a module, and may return nil to leave it to its equations.
func (r *Registry) Special(hook string, bind func(*term.Symbol) engine.Special) {
	if r.specials[hook] != nil {
		r.clash("special operator", hook)
		return
	}
	r.specials[hook] = bind
}

// BeforeRun has f called when a command starts or continues a computation, to set its options.
func (r *Registry) BeforeRun(f func(*Run)) { r.prepare = append(r.prepare, f) }

// Observe has f told what the rewriting commands are asked and what they answer, for a log.
// stop ends that, for f and for the observers that came after it.
func (r *Registry) Observe(f func(*Outcome)) (stop func()) {
	earlier := len(r.observe)
	r.observe = append(r.observe, f)
	return func() { r.observe = r.observe[:earlier] }
}

// Outside gives the external objects. open is called whenever erewrite starts in a module.
func (r *Registry) Outside(open func(context.Context, *meta.Module) engine.Outside) {
	r.outside = open
}

// Loop hands input in parentheses to run, as the Args of a Call, whenever running holds.
func (r *Registry) Loop(running func() bool, run func(context.Context, *Call) error) {
	r.looping, r.loop = running, run
}

// OnClose has f called when the session is closed.
func (r *Registry) OnClose(f func()) { r.closers = append(r.closers, f) }

func (r *Registry) clash(what, name string) {
	r.session.Warn(fmt.Errorf("the %s %q is already defined, so the new one is ignored", what, name))
}
