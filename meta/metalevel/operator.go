package metalevel

import (
	"slices"
	"strings"

	"github.com/gomaude/gomaude/core/module"
	"github.com/gomaude/gomaude/core/term"
	"github.com/gomaude/gomaude/meta/hooks"
)

func operatorFlags(a *term.Attributes, ctor *bool) []flag {
	return []flag{
		{"ctorSymbol", ctor}, {"assocSymbol", &a.Assoc}, {"commSymbol", &a.Comm}, {"idemSymbol", &a.Idem},
		{"iterSymbol", &a.Iter}, {"memoSymbol", &a.Memo}, {"configSymbol", &a.Config}, {"objectSymbol", &a.Object},
		{"msgSymbol", &a.Message}, {"portalSymbol", &a.Portal}, {"pconstSymbol", &a.PConst},
	}
}

// upOp represents one declaration of f. That of a polymorph has nil at its polymorphic places,
// and takes the attributes of any instance.
func (c converter) upOp(f *term.Symbol, d *term.Declaration) *term.Term {
	upSort := func(s *term.Sort) *term.Term {
		if s == nil {
			return c.newQid("Universal")
		}
		return c.upType(s)
	}
	attrs := append(c.upFlags(operatorFlags(&f.Attributes, &d.Ctor)), c.upSyntax(&f.Attributes)...)
	attrs = c.appendMetadata(attrs, d.Metadata)
	for hook, places := range map[string][]int{"stratSymbol": f.Strategy, "frozenSymbol": slices.Sorted(slices.Values(f.Frozen)), "polySymbol": polyPlaces(f.Poly)} {
		if len(places) > 0 {
			attrs = append(attrs, c.Make(hook, upAll(c.vocabulary, "natListSymbol", places, func(i int) *term.Term { return c.NewInt(int64(i)) })))
		}
	}
	if f.Identity != nil {
		attrs = append(attrs, c.Make(identityHook(f.LeftID, f.RightID), c.upTerm(f.Identity)))
	}
	if len(f.IDHooks) > 0 {
		attrs = append(attrs, c.Make("specialSymbol", c.upHooks(f, d)))
	}
	domain := upAll(c.vocabulary, "qidListSymbol", d.Domain, upSort)
	return c.Make("opDeclSymbol", c.upName(f.Name), domain, upSort(d.Range), c.Make("attrSetSymbol", attrs...))
}

// polyPlaces orders the places of poly as Maude shows them: the arguments, then the range.
func polyPlaces(places []int) []int {
	sorted := slices.Sorted(slices.Values(places))
	if len(sorted) > 0 && sorted[0] == 0 {
		return append(sorted[1:], 0)
	}
	return sorted
}

func identityHook(left, right bool) string {
	switch {
	case left && right:
		return "idSymbol"
	case left:
		return "leftIdSymbol"
	}
	return "rightIdSymbol"
}

// upSyntax returns the attributes that a renaming may give too.
func (v *vocabulary) upSyntax(a *term.Attributes) (attrs []*term.Term) {
	if a.HasPrec {
		attrs = append(attrs, v.Make("precSymbol", v.NewInt(int64(a.Prec))))
	}
	if a.Gather != "" {
		attrs = append(attrs, v.Make("gatherSymbol", v.upTokens(strings.Split(a.Gather, ""))))
	}
	if len(a.Format) > 0 {
		attrs = append(attrs, v.Make("formatSymbol", v.upTokens(a.Format)))
	}
	if a.Latex != "" {
		attrs = append(attrs, v.Make("latexSymbol", v.NewString(a.Latex)))
	}
	return attrs
}

// downSyntax reports whether t is an attribute that a renaming may give too, and sets it in a.
func (v *vocabulary) downSyntax(t *term.Term, a *term.Attributes) bool {
	switch v.Role(t) {
	case "precSymbol":
		a.HasPrec, a.Prec = true, v.downIndex(t.Args[0])
	case "gatherSymbol":
		words := v.downTokens(t.Args[0])
		a.Gather = strings.Join(words, "")
		if len(a.Gather) != len(words) || strings.Trim(a.Gather, "eE&") != "" {
			hooks.Refuse("a gathering pattern is made of 'e, 'E and '&")
		}
	case "formatSymbol":
		a.Format = v.downTokens(t.Args[0])
		for _, word := range a.Format {
			if word != "d" && strings.Trim(word, formatLetters) != "" {
				hooks.Refuse("%s is not a format word", word)
			}
		}
	case "latexSymbol":
		a.Latex = v.Text(t.Args[0])
	default:
		return false
	}
	return true
}

func (c converter) upHooks(f *term.Symbol, d *term.Declaration) *term.Term {
	var all []*term.Term
	for i, h := range f.IDHooks {
		if i == 0 && h.Name == "QuotedIdentifierSymbol" { // each declaration has its own argument
			h.Args = strings.Fields(d.QidClass)
		}
		all = append(all, c.Make("idHookSymbol", c.upToken(h.Name), c.upTokens(h.Args)))
	}
	for _, h := range f.OpHooks {
		first := &h.Symbol.Decls[0]
		all = append(all, c.Make("opHookSymbol", c.upToken(h.Name), c.upName(h.Symbol.Name), c.upTypeList(mapSlice(first.Domain, someSort)), c.upType(someSort(first.Range))))
	}
	for _, h := range f.TermHooks {
		all = append(all, c.Make("termHookSymbol", c.upToken(h.Name), c.upTerm(h.Term)))
	}
	return c.Make("hookListSymbol", all...)
}

func (r *unitReader) op(t *term.Term) module.OpDecl {
	args := r.Args(t, "opDeclSymbol", "an operator declaration")
	d := module.OpDecl{Names: []string{r.downName(args[0])}, Domain: r.downTypeNames(args[1]), Range: r.downTypeName(args[2])}
	arity := len(d.Domain)
	for _, attr := range r.Items(args[3], "attrSetSymbol") {
		switch role := r.Role(attr); role {
		case "idSymbol", "leftIdSymbol", "rightIdSymbol":
			d.LeftID, d.RightID = d.LeftID || role != "rightIdSymbol", d.RightID || role != "leftIdSymbol"
			d.Identity = r.bubble(attr.Args[0])
		case "stratSymbol":
			d.Strategy = r.places(attr, 0, arity)
		case "frozenSymbol":
			d.Frozen = r.places(attr, 1, arity)
		case "polySymbol":
			d.Poly = r.places(attr, 0, arity)
		case "metadataSymbol":
			d.Metadata = r.Text(attr.Args[0])
		case "specialSymbol":
			for _, h := range r.Items(attr.Args[0], "hookListSymbol") {
				r.hook(h, &d)
			}
		default:
			if !r.downSyntax(attr, &d.Attributes) {
				r.downFlag(attr, operatorFlags(&d.Attributes, &d.Ctor), "an attribute of an operator")
			}
		}
	}
	if d.Gather != "" && len(d.Gather) != arity {
		hooks.Refuse("the gathering pattern of %s does not fit its %d arguments", d.Names[0], arity)
	}
	return d
}

// places returns the argument numbers of an attribute, which must lie between least and arity.
func (r *unitReader) places(attr *term.Term, least, arity int) []int {
	places := downAll(r.vocabulary, "natListSymbol", attr.Args[0], r.downIndex)
	for _, i := range places {
		if i < least || i > arity {
			hooks.Refuse("%s names the argument %d of an operator that has %d", attr.Symbol.Name, i, arity)
		}
	}
	return places
}

func (r *unitReader) hook(t *term.Term, d *module.OpDecl) {
	switch r.Role(t) {
	case "idHookSymbol":
		d.IDHooks = append(d.IDHooks, term.IDHook{Name: r.downToken(t.Args[0]), Args: r.downTokens(t.Args[1])})
	case "opHookSymbol":
		d.OpHooks = append(d.OpHooks, module.OpHookDecl{
			Name: r.downToken(t.Args[0]), Op: r.downName(t.Args[1]), Domain: r.downTypeNames(t.Args[2]), Range: r.downTypeName(t.Args[3]),
		})
	case "termHookSymbol":
		d.TermHooks = append(d.TermHooks, module.TermHookDecl{Name: r.downToken(t.Args[0]), Term: r.bubble(t.Args[1])})
	default:
		hooks.Expected("a hook", t)
	}
}

// formatLetters are those of spacing, style and colour that a format word is made of.
const formatLetters = "+-sint!?ufxhprgybmcwPRGYBMCWo"
