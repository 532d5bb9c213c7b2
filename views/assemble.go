package views

// This file assembles the signature of a module: first the sorts, then the operators, then the
// terms in the operators' attributes, each from the parts that the module imports and then from
// the module itself. That is Maude's order.

import (
	"cmp"
	"slices"

	"github.com/gomaude/gomaude/core/module"
	"github.com/gomaude/gomaude/core/source"
	"github.com/gomaude/gomaude/core/term"
)

// A contributor adds declarations to a signature, in stages.
type contributor interface {
	sorts(*assembler) error
	ops(*assembler) error
	// attach runs when the signature is closed, and adds what refers to its operators.
	attach(*assembler) error
}

// An assembler builds the Signature, All and Own of a module.
type assembler struct {
	m       *module.Module
	builder *term.Builder
	report  source.Reporter
}

// assemble completes m, whose parameters and imports are set. own, which may be nil, gives what
// the module itself declares.
func (ev *evaluator) assemble(m *module.Module, own contributor) error {
	a := &assembler{m: m, builder: term.NewBuilder(ev.Names), report: ev.Report}
	m.Signature = a.builder.Signature()
	collectParts(m)
	imported := make([]contributor, len(m.Parts))
	for i, part := range m.Parts {
		imported[i] = &copier{from: part, h: module.Morphism{From: part.Signature, To: m.Signature}}
	}
	a.reserve()
	all := &m.All
	stage := func(run func(contributor, *assembler) error) (before module.Declarations, err error) {
		for _, c := range imported {
			if err := run(c, a); err != nil {
				return before, err
			}
		}
		if before = *all; own != nil {
			err = run(own, a)
		}
		return before, err
	}

	before, err := stage(contributor.sorts)
	if err != nil {
		return err
	}
	m.Own.Sorts, m.Own.Subsorts = all.Sorts[len(before.Sorts):], all.Subsorts[len(before.Subsorts):]
	if err := a.builder.CloseSorts(); err != nil {
		return err
	}
	if before, err = stage(contributor.ops); err != nil {
		return err
	}
	m.Own.Ops, m.Own.Polymorphs = all.Ops[len(before.Ops):], all.Polymorphs[len(before.Polymorphs):]
	m.Own.Strategies = all.Strategies[len(before.Strategies):]
	if inMetatermOrder(m) {
		orderOperators(a.builder)
	}
	a.builder.Close()
	if before, err = stage(contributor.attach); err != nil {
		return err
	}
	m.Own.Classes = all.Classes[len(before.Classes):]
	groupBySupersort(m)
	m.Finish = finisher(m, ev.Report)
	return nil
}

// finisher returns the Finish of m.
func finisher(m *module.Module, report source.Reporter) func(*module.Flat) {
	return func(flat *module.Flat) {
		if inMetatermOrder(m) {
			orderStatements(flat)
		}
		checkSorts(m, flat, report)
	}
}

// reserve makes room for what the module will hold, judging by the modules that it is made from.
func (a *assembler) reserve() {
	sources := a.m.Parts
	if base := derivationOf(a.m).base; base != nil {
		sources = append(slices.Clip(sources), base)
	}
	ops, subsorts, largest := 0, 0, a.m.Signature
	for _, m := range sources {
		ops, subsorts = ops+len(m.Own.Ops), subsorts+len(m.Own.Subsorts)
		if len(m.Signature.Symbols) > len(largest.Symbols) {
			largest = m.Signature
		}
	}
	a.builder.Reserve(largest)
	a.m.All.Ops, a.m.All.Subsorts = make([]module.Op, 0, ops+ops/8), make([]module.Subsort, 0, subsorts+subsorts/8)
}

func collectParts(m *module.Module) {
	add := func(imported *module.Module) {
		if slices.Contains(m.Parts, imported) {
			return
		}
		for _, part := range imported.Parts {
			if !slices.Contains(m.Parts, part) {
				m.Parts = append(m.Parts, part)
			}
		}
		m.Parts = append(m.Parts, imported)
	}
	for _, p := range m.Parameters {
		add(p.Copy)
	}
	for _, i := range m.Imports {
		add(i.Module)
	}
}

// groupBySupersort puts m's own subsorts in the order in which Maude hands them to an importing
// module. There it decides how the sorts of a kind are numbered.
func groupBySupersort(m *module.Module) {
	if len(m.Own.Subsorts) < 2 {
		return
	}
	place := make(map[*term.Sort]int, len(m.All.Sorts))
	for i, s := range m.All.Sorts {
		place[s] = i
	}
	slices.SortStableFunc(m.Own.Subsorts, func(a, b module.Subsort) int { return cmp.Compare(place[a.Super], place[b.Super]) })
}

// sort declares a sort, unless there is one of that name.
func (a *assembler) sort(name string, pos source.Pos) *term.Sort {
	s := a.builder.Sort(name, pos)
	a.m.All.Sorts = a.m.Signature.Sorts
	return s
}

func (a *assembler) subsort(sub, super *term.Sort) {
	a.builder.Subsort(sub, super)
	a.m.All.Subsorts = append(a.m.All.Subsorts, module.Subsort{Sub: sub, Super: super})
}

// overloaded returns the operator that a declaration of name with d's arity would join, or nil.
func (a *assembler) overloaded(name string, d *term.Declaration) *term.Symbol {
	for _, f := range a.m.Signature.Named(name) {
		if f.Range == d.Range.Kind && hasKinds(d.Domain, f.Domain) {
			return f
		}
	}
	return nil
}

func hasKinds(sorts []*term.Sort, kinds []*term.Kind) bool {
	return slices.EqualFunc(sorts, kinds, func(s *term.Sort, k *term.Kind) bool { return s.Kind == k })
}

func sameKinds(a, b []*term.Sort) bool {
	return slices.EqualFunc(a, b, func(s, t *term.Sort) bool { return s.Kind == t.Kind })
}

// op declares an operator. It fails if it overloads one that has other attributes.
func (a *assembler) op(name string, d term.Declaration, attrs *term.Attributes) (*term.Symbol, error) {
	f := a.builder.Op(name, d, *attrs)
	if len(f.Decls) == 1 {
		checkAmbiguity(a.m.Signature, f, a.report)
	} else if !compatible(&f.Attributes, attrs) {
		return nil, source.Errorf(d.Pos, "different-attributes",
			"this declaration of %s has different attributes from the one%s that it overloads in %s", name, where(f.Decls[0].Pos), a.m.Name)
	}
	if isBubble(f) {
		f.IDHooks = withDefinition(f.IDHooks, attrs.IDHooks, func(a, b term.IDHook) bool { return a.Name == b.Name && slices.Equal(a.Args, b.Args) })
	}
	a.m.All.Ops = append(a.m.All.Ops, module.Op{Symbol: f, Index: len(f.Decls) - 1})
	return f, nil
}

// isBubble reports whether each declaration of f can have hooks of its own, which are all kept.
func isBubble(f *term.Symbol) bool { return f.Special() == "Bubble" }

// withDefinition returns the hooks of a bubble with those of another declaration. A declaration that
// is copied from another module brings those of the ones before it too.
func withDefinition[H any](hooks, more []H, same func(a, b H) bool) []H {
	switch n := min(len(hooks), len(more)); {
	case !slices.EqualFunc(hooks[:n], more[:n], same):
		return slices.Concat(hooks, more)
	case len(more) > n:
		return slices.Clip(more)
	}
	return hooks
}

// where returns " at POS", or nothing for a declaration that has no position.
func where(pos source.Pos) string {
	if !pos.IsValid() {
		return ""
	}
	return " at " + pos.String()
}

// polymorph declares a polymorphic operator, unless the same one exists.
func (a *assembler) polymorph(name string, d term.Declaration, attrs *term.Attributes) *term.Polymorph {
	for _, p := range a.m.All.Polymorphs {
		if p.Name == name && p.Decl.Range == d.Range && slices.Equal(p.Decl.Domain, d.Domain) {
			return p
		}
	}
	p := a.builder.Polymorph(name, d, *attrs)
	a.m.All.Polymorphs = a.m.Signature.Polymorphs
	return p
}

func (a *assembler) strategy(d *module.StrategyDecl) {
	for _, other := range a.m.All.Strategies {
		if other.Name == d.Name && sameKinds(other.Domain, d.Domain) && other.Subject.Kind != d.Subject.Kind {
			a.report.Warnf(d.Pos, "strategy-clash", "strategy %s is also declared%s with the same arguments, for another kind of subject", d.Name, where(other.Pos))
			break
		}
	}
	a.m.All.Strategies = append(a.m.All.Strategies, d)
}

// attachments are the parts of a declaration that refer to operators.
type attachments struct {
	identity  *term.Term
	opHooks   []term.OpHook
	termHooks []term.TermHook
	imported  bool
}

// attach gives f the identity and the hooks that it does not have yet.
func (a *assembler) attach(f *term.Symbol, more attachments, pos source.Pos) {
	switch {
	case f.Identity == nil:
		f.Identity = more.identity
	case more.identity != nil && !term.Equal(f.Identity, more.identity):
		report := a.report.Warnf
		if more.imported {
			report = a.report.Advisef
		}
		report(pos, "identity-clash", "operator %s already has the identity %s in %s, so %s is ignored", f.Name, f.Identity, a.m.Name, more.identity)
	}
	if f.OpHooks == nil && f.TermHooks == nil {
		f.OpHooks, f.TermHooks = slices.Clip(more.opHooks), slices.Clip(more.termHooks)
		return
	}
	if isBubble(f) {
		f.OpHooks = withDefinition(f.OpHooks, more.opHooks, func(a, b term.OpHook) bool { return a == b })
		return
	}
	for _, h := range more.opHooks {
		if f.OpHook(h.Name) == nil {
			f.OpHooks = append(f.OpHooks, h)
		}
	}
	for _, h := range more.termHooks {
		if f.TermHook(h.Name) == nil {
			f.TermHooks = append(f.TermHooks, h)
		}
	}
}
