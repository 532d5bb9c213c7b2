package plan

// Patterns that come from outside the module: of match, of search and of strategies.

import (
	"fmt"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/gomaude/gomaude/core/module"
	"github.com/gomaude/gomaude/core/term"
)

// A Pattern is a compiled term with a condition. It can be used by every machine of its program.
type Pattern struct {
	Whole    *Clause                  // matches without extension
	extended sync.Map                 // of *symbol to *clause
	queries  [2]atomic.Pointer[Query] // without extension, and with it
}

// A PatternCache holds the last pattern of each hash. The zero value is empty.
type PatternCache struct{ slots atomic.Pointer[patternSlots] }

type patternSlots [256]atomic.Pointer[Pattern]

// Compile prepares t and its condition; t may be nil, to solve the condition alone. bound lists
// the variables that will be given values from outside. It fails if the condition uses a variable
// before it is bound.
func (cache *PatternCache) Compile(t *term.Term, c module.Condition, bound []*term.Term) (*Pattern, error) {
	if t == nil || len(bound) > 0 {
		return newPattern(t, c, bound)
	}
	// A metaprogram tends to bring the same patterns again, and compiling costs many matches.
	if cache.slots.Load() == nil {
		cache.slots.CompareAndSwap(nil, new(patternSlots))
	}
	slot := &cache.slots.Load()[t.Hash()%uint64(len(patternSlots{}))]
	if known := slot.Load(); known != nil && term.Equal(known.Whole.LHS, t) && slices.EqualFunc(known.Whole.Condition, c, sameFragment) {
		return known, nil
	}
	pattern, err := newPattern(t, slices.Clone(c), nil)
	if err == nil {
		slot.Store(pattern)
	}
	return pattern, err
}

func sameFragment(f, g module.Fragment) bool {
	return f.Kind == g.Kind && f.Sort == g.Sort && term.Equal(f.LHS, g.LHS) && (f.Kind == module.SortTest || term.Equal(f.RHS, g.RHS))
}

func newPattern(t *term.Term, c module.Condition, bound []*term.Term) (*Pattern, error) {
	whole := &Clause{Statement: &module.Statement{Kind: module.Rule, LHS: t, Condition: c}, given: bound, IsPattern: true}
	if v := whole.unbound(); v != nil {
		return nil, fmt.Errorf("variable %v is used before it is bound in the condition", v)
	}
	return &Pattern{Whole: whole}, nil
}

// Query returns the query for the matches of p, with the values of all its variables. With extension,
// it is one of places.
func (p *Pattern) Query(extension bool) *Query {
	cached := &p.queries[0]
	if extension {
		cached = &p.queries[1]
	}
	if cached.Load() == nil {
		c := p.Whole
		patterns := []QueryPattern{{Term: c.LHS, Condition: c.Condition, Outputs: c.Plan(false).Variables}}
		cached.CompareAndSwap(nil, &Query{Patterns: patterns, Given: c.given, Extension: extension, Places: extension})
	}
	return cached.Load()
}

// ClauseFor returns the clause that matches p against terms headed by f, which may be nil.
func (p *Pattern) ClauseFor(program *Module, f *symbol, extension bool) *Clause {
	if t := p.Whole.LHS; !extension || t == nil || f == nil || !f.HasExtension() || !program.CanBecome(t, f.Symbol) {
		return p.Whole
	}
	c, ok := p.extended.Load(f)
	if !ok {
		c, _ = p.extended.LoadOrStore(f, &Clause{Statement: p.Whole.Statement, Symbol: f, given: p.Whole.given, IsPattern: true})
	}
	return c.(*Clause)
}
