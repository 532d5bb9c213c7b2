package registry

import (
	"slices"
	"strings"

	"github.com/gomaude/gomaude/core/source"
	"github.com/gomaude/gomaude/core/token"
)

// phrases maps runs of keywords to values. Each is filed under its first word alone, and the rest
// is split only when that word is met, which keeps registration out of the start-up time.
type phrases[T any] struct {
	byFirst map[string][]phrase[T]
}

type phrase[T any] struct {
	rest  string
	value T
}

// add reports false if the keywords are taken.
func (p *phrases[T]) add(keywords string, value T) bool {
	if p.byFirst == nil {
		p.byFirst = map[string][]phrase[T]{}
	}
	first, rest, _ := strings.Cut(keywords, " ")
	for _, word := range synonyms(first) {
		if slices.ContainsFunc(p.byFirst[word], func(old phrase[T]) bool { return old.rest == rest }) {
			return false
		}
	}
	for _, word := range synonyms(first) {
		p.byFirst[word] = append(p.byFirst[word], phrase[T]{rest, value})
	}
	return true
}

// longest returns the value of the longest phrase that starts tokens, and its length or 0.
func (p *phrases[T]) longest(tokens []token.Token) (value T, length int) {
	if len(tokens) == 0 {
		return value, 0
	}
	for _, candidate := range p.byFirst[tokens[0].Text] {
		if n := matchWords(candidate.rest, tokens[1:]); n >= 0 && n+1 > length {
			value, length = candidate.value, n+1
		}
	}
	return value, length
}

// suggest names the phrase that these words may be a misspelling of.
func (p *phrases[T]) suggest(words []token.Token) string {
	var spellings []string
	for first, candidates := range p.byFirst {
		for _, c := range candidates {
			spelt := []string{first}
			for word := range strings.FieldsSeq(c.rest) {
				spelt = append(spelt, synonyms(word)[0])
			}
			spellings = append(spellings, strings.Join(spelt[:min(len(spelt), len(words))], " "))
		}
	}
	return source.Suggest(token.Join(words), slices.Values(spellings))
}

// matchWords returns the number of words, if tokens start with them, or -1.
func matchWords(words string, tokens []token.Token) int {
	n := 0
	for word := range strings.FieldsSeq(words) {
		if n == len(tokens) || !slices.Contains(synonyms(word), tokens[n].Text) {
			return -1
		}
		n++
	}
	return n
}

// overlaps reports whether some input starts with both runs of keywords.
func overlaps(a, b string) bool {
	as, bs := strings.Fields(a), strings.Fields(b)
	for i := range min(len(as), len(bs)) {
		if !slices.ContainsFunc(synonyms(as[i]), func(word string) bool { return slices.Contains(synonyms(bs[i]), word) }) {
			return false
		}
	}
	return true
}

// synonyms returns the words between bars. A keyword that starts or ends with a bar, such as |-,
// is one word.
func synonyms(keyword string) []string {
	if strings.HasPrefix(keyword, "|") || strings.HasSuffix(keyword, "|") {
		return []string{keyword}
	}
	return strings.Split(keyword, "|")
}
