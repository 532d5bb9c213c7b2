package registry

import (
	"slices"
	"strings"

	"github.com/gomaude/gomaude/core/token"
)

// Flag makes "set keywords on ." and "set keywords off ." assign to value. The keywords are
// written as those of a Command.
func (t *Table[C]) Flag(keywords string, value *bool) {
	if !t.flags.add(keywords, value) {
		t.Taken("setting", keywords)
		return
	}
	t.flagList = append(t.flagList, keywords)
}

// Flags returns the keywords of the flags in the order of their addition.
func (t *Table[C]) Flags() []string { return slices.Clone(t.flagList) }

// IsOn reports whether the flag that these words name is on.
func (t *Table[C]) IsOn(words string) bool {
	value, _ := t.flags.longest(token.FromTexts(strings.Fields(words)))
	return value != nil && *value
}

// LookupFlag returns the flag whose keywords start tokens and how many those are, or nil.
func (t *Table[C]) LookupFlag(tokens []token.Token) (value *bool, length int) {
	return t.flags.longest(tokens)
}

// SuggestFlag returns the end of a message that names the flag that words may be a misspelling of.
func (t *Table[C]) SuggestFlag(words []token.Token) string { return t.flags.suggest(words) }
