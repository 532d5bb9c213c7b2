package trs

// A Substitution binds distinct variables.
type Substitution []Binding

// A Binding gives the variable with a number a value.
type Binding struct {
	Var   int32
	Value *Term
}

// Lookup returns the value of a variable, or nil.
func (s Substitution) Lookup(v int32) *Term {
	for _, b := range s {
		if b.Var == v {
			return b.Value
		}
	}
	return nil
}

// Apply returns the instance of t.
func (s Substitution) Apply(t *Term) *Term {
	switch {
	case t.ground || len(s) == 0:
		return t
	case !t.IsVar():
		return t.MapArgs(s.Apply)
	}
	if value := s.Lookup(t.Var); value != nil {
		return value
	}
	return t
}

// Clash reports whether a and b have different operators at some position.
func Clash(a, b *Term) bool {
	switch {
	case a.IsVar() || b.IsVar():
		return false
	case a.Op != b.Op || a.ground && b.ground && a.hash != b.hash:
		return true
	}
	for i := range a.Args {
		if Clash(a.Args[i], b.Args[i]) {
			return true
		}
	}
	return false
}

// Match returns the substitution that turns pattern into subject. The two may share variables.
func Match(pattern, subject *Term) (Substitution, bool) {
	if pattern.size > subject.size || Clash(pattern, subject) {
		return nil, false
	}
	return Substitution(nil).Match(pattern, subject)
}

// Match extends s, by appending, so that it turns pattern into subject.
func (s Substitution) Match(pattern, subject *Term) (Substitution, bool) {
	if pattern.IsVar() {
		if value := s.Lookup(pattern.Var); value != nil {
			return s, Equal(value, subject)
		}
		return append(s, Binding{pattern.Var, subject}), true
	}
	ok := pattern.Op == subject.Op
	for i := 0; ok && i < len(pattern.Args); i++ {
		s, ok = s.Match(pattern.Args[i], subject.Args[i])
	}
	return s, ok
}

// Unify returns a most general unifier. Where it has the choice, it binds the variable of b.
func Unify(a, b *Term) (Substitution, bool) {
	if Clash(a, b) {
		return nil, false
	}
	s := make(Substitution, 0, 4)
	ok := s.unify(a, b)
	return s, ok
}

// unify keeps s idempotent: no value has a variable that is bound.
func (s *Substitution) unify(a, b *Term) bool {
	if a.IsVar() {
		a = s.Apply(a)
	}
	if b.IsVar() {
		b = s.Apply(b)
	}
	switch {
	case b.IsVar():
		return s.bind(b, s.Apply(a))
	case a.IsVar():
		return s.bind(a, s.Apply(b))
	case a.Op != b.Op:
		return false
	}
	for i := range a.Args {
		if !s.unify(a.Args[i], b.Args[i]) {
			return false
		}
	}
	return true
}

func (s *Substitution) bind(v, value *Term) bool {
	if value.Contains(v) {
		return value.IsVar()
	}
	*s = append(*s, Binding{v.Var, value})
	last := len(*s) - 1
	for i := range last {
		(*s)[i].Value = (*s)[last:].Apply((*s)[i].Value)
	}
	return true
}

// A Renaming numbers variables from 0, in the order in which it meets them.
type Renaming struct{ seen Substitution }

// Apply returns t with its variables renamed.
func (r *Renaming) Apply(t *Term) *Term {
	return t.MapVars(func(v *Term) *Term {
		renamed := r.seen.Lookup(v.Var)
		if renamed == nil {
			if renamed = v; int(v.Var) != len(r.seen) {
				renamed = Var(int32(len(r.seen)))
			}
			r.seen = append(r.seen, Binding{v.Var, renamed})
		}
		if renamed.Var == v.Var {
			return v // so that a term that needs no renaming is not copied
		}
		return renamed
	})
}

// Count returns the number of variables that r has met.
func (r *Renaming) Count() int { return len(r.seen) }

// Apart returns t with negative variables for its natural ones. Rules and the terms that they work
// on have only natural ones, so that is all that it takes to keep one from another.
func Apart(t *Term) *Term {
	return t.MapVars(func(v *Term) *Term { return Var(-1 - v.Var) })
}

// A Supply makes variables that no rule has, nor any term that has been through a Renaming.
type Supply struct{ used int32 }

// Fresh returns the next variable.
func (s *Supply) Fresh() *Term {
	s.used++
	return Var(2*MaxSize + s.used)
}
