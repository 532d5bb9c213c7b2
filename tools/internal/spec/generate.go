package spec

import (
	"context"
	"iter"
	"math/big"
	"math/rand/v2"
	"slices"

	"github.com/gomaude/gomaude/core/module"
	"github.com/gomaude/gomaude/core/term"
)

// A Supply says which terms to generate. Both have variables for the values of parameters.
type Supply bool

// The supplies.
const (
	Values   Supply = false // constructor terms in normal form
	AnyTerms Supply = true  // also with the user's defined operators, and not reduced
)

type request struct {
	sort   *term.Sort
	size   int
	supply Supply
}

const (
	maxGenerated   = 28 // the size of a generated term
	perDeclaration = 24 // terms of one size from one declaration
)

// Smallest returns up to n terms of sort, in order of size.
func (s *Spec) Smallest(ctx context.Context, sort *term.Sort, supply Supply, n int) []*term.Term {
	var terms []*term.Term
	var seen Table[bool]
	for size := 1; size <= maxGenerated && len(terms) < n && ctx.Err() == nil; size++ {
		for _, t := range s.ofSize(ctx, request{sort, size, supply}) {
			if len(terms) < n && seen.Add(t, true) {
				terms = append(terms, t)
			}
		}
	}
	return terms
}

func (s *Spec) ofSize(ctx context.Context, r request) []*term.Term {
	if known, ok := s.generated[r]; ok || ctx.Err() != nil {
		return known
	}
	var groups [][]*term.Term
	add := func(candidates iter.Seq[*term.Term]) {
		var group []*term.Term
		tried := 0
		for t := range candidates {
			if t, ok := s.admit(ctx, t, r); ok && !slices.ContainsFunc(group, Is(t)) {
				group = append(group, t)
			}
			if tried++; len(group) == perDeclaration || tried == 10*perDeclaration {
				break
			}
		}
		groups = append(groups, group)
	}
	add(slices.Values(s.atoms(r)))
	for _, f := range s.inKind[r.sort.Kind] {
		if IsLiteral(f) || f.Polymorph != nil && IsBuiltin(f) || !s.MayHaveSort(f, r.sort) {
			continue
		}
		wanted := s.HasConstructor(f) || bool(r.supply) && !s.Untouched(f) && !IsBuiltin(f)
		for _, d := range f.Decls {
			if wanted && !s.Required(&d) && (d.Range.Leq(r.sort) || s.soft[r.sort]) {
				add(func(yield func(*term.Term) bool) { s.compose(ctx, f, d.Domain, nil, r.size-1, r.supply, yield) })
			}
		}
	}
	// The groups take turns, so that a prefix has some of every operator.
	var terms []*term.Term
	for i := range perDeclaration {
		for _, group := range groups {
			if i < len(group) {
				terms = append(terms, group[i])
			}
		}
	}
	if terms = Distinct(terms); ctx.Err() == nil {
		s.generated[r] = terms
	}
	return terms
}

func (s *Spec) admit(ctx context.Context, t *term.Term, r request) (*term.Term, bool) {
	if r.supply == Values && !t.IsVar() && (!s.ConstructorAtTop(t) || s.IsDefined(t.Symbol) && !s.IsNormal(ctx, t)) {
		return nil, false
	}
	if len(s.Memberships) > 0 {
		var ok bool
		if t, ok = s.Classify(ctx, t); !ok {
			return nil, false
		}
	}
	return t, t.Sort.Leq(r.sort)
}

// compose yields f on args and on further arguments whose sizes add up to size.
func (s *Spec) compose(ctx context.Context, f *term.Symbol, domain []*term.Sort, args []*term.Term, size int, supply Supply, yield func(*term.Term) bool) (more bool) {
	if len(domain) == 0 {
		return size > 0 || yield(term.Apply(f, slices.Clone(args)...))
	}
	for first := 1; first <= size-len(domain)+1; first++ {
		if !s.fits(ctx, domain[1:], size-first, supply) {
			continue
		}
		for _, a := range s.ofSize(ctx, request{domain[0], first, supply}) {
			if !s.compose(ctx, f, domain[1:], append(args, a), size-first, supply, yield) {
				return false
			}
		}
	}
	return true
}

// fits reports whether there are arguments of these sorts whose sizes add up to size.
func (s *Spec) fits(ctx context.Context, domain []*term.Sort, size int, supply Supply) bool {
	sums := uint64(1) // bit n: the arguments so far can have size n
	for i, sort := range domain {
		var next uint64
		for n := 1; n <= size-len(domain)+1; n++ {
			if (i < len(domain)-1 || sums>>(size-n)&1 != 0) && len(s.ofSize(ctx, request{sort, n, supply})) > 0 {
				next |= sums << n
			}
		}
		sums = next
	}
	return sums>>size&1 != 0
}

// atoms returns the terms that no declaration builds at that size: values of parameters, literals,
// and the numbers around those that the statements mention.
func (s *Spec) atoms(r request) []*term.Term {
	var atoms []*term.Term
	for _, sort := range r.sort.Kind.Sorts {
		if s.IsParameter(sort) && r.size <= 3 {
			atoms = append(atoms, s.Signature.Var(string(rune('A'+r.size-1)), sort))
		}
	}
	for _, f := range s.inKind[r.sort.Kind] {
		if samples := Literals(f); r.size <= len(samples) {
			atoms = append(atoms, samples[r.size-1])
		}
	}
	const mentionedSize = 4
	if r.size == mentionedSize {
		type key struct{}
		atoms = append(atoms, Memo(s, key{}, s.mentioned)...)
	}
	return Filter(atoms, func(t *term.Term) bool { return t.Sort.Kind == r.sort.Kind })
}

// Literals returns a few literals of f, if it has any.
func Literals(f *term.Symbol) []*term.Term {
	text := func(text string) *term.Term { return term.NewText(f, text) }
	switch f.Special() {
	case "StringSymbol":
		return Map([]string{"", "a", "b", "ab", "z"}, text)
	case "QuotedIdentifierSymbol":
		return Map([]string{"a", "b", "c", "a.S", "X:S", "`[S`]"}, text)
	case "FloatSymbol":
		return Map([]float64{0, 1, -1, 0.5, 2}, func(x float64) *term.Term { return term.NewFloat(f, x) })
	case "SMT_NumberSymbol":
		return Map([]int64{0, 1}, func(n int64) *term.Term { return term.NewSMTNumber(f, big.NewRat(n, 1)) })
	}
	return nil
}

func (s *Spec) mentioned() []*term.Term {
	var found []*term.Term
	note := func(t *term.Term) bool {
		if t.IsLiteral() {
			found = append(found, t)
		} else if n, ok := s.Integer(t); ok && n.BitLen() > 1 {
			for _, offset := range []int64{0, 1, -1} {
				found = append(found, s.Numeral(new(big.Int).Add(n, big.NewInt(offset))))
			}
		}
		return false
	}
	for _, st := range s.Own(slices.Concat[[]*module.Statement](s.Equations, s.Memberships, s.Rules)) {
		for _, t := range Terms(st) {
			Contains(t, note)
		}
	}
	return Distinct(found)
}

// Integer returns the value of t if it is a built-in integer. Do not modify it.
func (s *Spec) Integer(t *term.Term) (*big.Int, bool) {
	if s.Successor == nil || t.IsVar() {
		return nil, false
	}
	if t.Symbol == s.Minus {
		if n, ok := t.Args[0].Nat(s.Successor); ok && n.Sign() > 0 {
			return new(big.Int).Neg(n), true
		}
	}
	return t.Nat(s.Successor)
}

// Numeral is the inverse of Integer.
func (s *Spec) Numeral(n *big.Int) *term.Term {
	if n.Sign() < 0 {
		return term.Apply(s.Minus, term.NewNat(s.Successor, new(big.Int).Neg(n)))
	}
	return term.NewNat(s.Successor, n)
}

// Instances yields up to limit substitutions of small terms for vars: half of them in order of
// size, and the rest drawn with a fixed seed.
func (s *Spec) Instances(ctx context.Context, vars []*term.Term, supply Supply, limit int) iter.Seq[term.Substitution] {
	const poolSize = 60
	return func(yield func(term.Substitution) bool) {
		pools, total, deepest := make([][]*term.Term, len(vars)), 1, 0
		for i, v := range vars {
			if pools[i] = s.Smallest(ctx, v.Sort, supply, min(poolSize, limit)); len(pools[i]) == 0 {
				return
			}
			total, deepest = min(total*len(pools[i]), limit+1), deepest+len(pools[i])-1
		}
		choice, count, stopped := make([]int, len(vars)), 0, false
		emit := func() {
			sub := make(term.Substitution, len(vars))
			for i, v := range vars {
				sub[i] = term.Binding{Var: v, Value: pools[i][choice[i]]}
			}
			count++
			stopped = ctx.Err() != nil || !yield(sub)
		}
		ordered := limit
		if total > limit {
			ordered = (limit + 1) / 2
		}
		var spread func(i, sum, room int)
		spread = func(i, sum, room int) { // room is the most that the pools from i on can add up to
			if i == len(vars) {
				emit()
				return
			}
			room -= len(pools[i]) - 1
			for choice[i] = max(0, sum-room); choice[i] <= min(sum, len(pools[i])-1) && count < ordered && !stopped; choice[i]++ {
				spread(i+1, sum-choice[i], room)
			}
		}
		for sum := 0; sum <= deepest && count < ordered && !stopped; sum++ {
			spread(0, sum, deepest)
		}
		random := rand.New(rand.NewPCG(1, 1))
		for total > limit && count < limit && !stopped {
			reach := 2 << random.IntN(6)
			for i := range choice {
				choice[i] = random.IntN(min(reach, len(pools[i])))
			}
			emit()
		}
	}
}
