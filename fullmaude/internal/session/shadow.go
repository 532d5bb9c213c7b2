package session

import (
	"slices"
	"strings"

	"github.com/gomaude/gomaude/core/source"
	"github.com/gomaude/gomaude/core/token"
)

// warnIfShadowing warns if the last keyword of a call, or an earlier one, could also be a name that
// a command with fewer keywords takes.
func (s *Session) warnIfShadowing(command *Command, keywords []token.Token) {
	for rest := keywords[:len(keywords)-1]; ; {
		shorter, n := s.Registry.Lookup(rest)
		if shorter == nil {
			return
		}
		if word := keywords[n]; (command.IsAdded() || shorter.IsAdded()) && s.mayMean(shorter, word.Text) {
			source.Reporter(s.Report).Warnf(word.Pos, "shadowed-name",
				"%s is taken as a keyword of the command %s, but is also a name; to give it to %s, put what follows %[3]s in parentheses",
				word.Text, token.Join(keywords), token.Join(keywords[:n]))
			return
		}
		rest = rest[:n-1]
	}
}

// mayMean reports whether word is now a name that c can start its arguments with.
func (s *Session) mayMean(c *Command, word string) bool {
	usage := strings.ToUpper(strings.ReplaceAll(c.Usage, "in MODULE", ""))
	shows := func(holes ...string) bool {
		return slices.ContainsFunc(holes, func(hole string) bool { return strings.Contains(usage, hole) })
	}
	if shows("MODULE") && s.namesModule(word) {
		return true
	}
	if !shows("TERM", "FORMULA", "PATTERN", "CONDITION", "VARIABLE") {
		return false
	}
	m, _ := s.Current() // an unusable module has no names
	return m != nil && mayStartTerm(m, word)
}
