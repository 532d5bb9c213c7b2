package views

// Classes that have an attribute of one name share its operator, yet "attr C . a to b" is about C
// alone. So a translation can give such an operator an image for each class, and the class of the
// object in which an attribute stands decides which it gets.

import (
	"slices"

	"github.com/gomaude/gomaude/core/module"
	"github.com/gomaude/gomaude/core/term"
)

// A classImage is what becomes of an attribute in a class that declares it, and in its subclasses.
type classImage struct {
	class *term.Sort
	opImage
}

// declaringClasses returns the classes of m that declare the attribute f.
func declaringClasses(m *module.Module, f *term.Symbol) (classes []*term.Sort) {
	for _, c := range m.All.Classes {
		if slices.ContainsFunc(c.Attributes, func(a module.Attribute) bool { return a.Symbol == f }) && !slices.Contains(classes, c.Sort) {
			classes = append(classes, c.Sort)
		}
	}
	return classes
}

func (t *translation) mapAttribute(class *term.Sort, f *term.Symbol, image opImage) {
	if t.byClass == nil {
		t.byClass = map[*term.Symbol][]classImage{}
	}
	t.byClass[f] = append(t.byClass[f], classImage{class, image})
}

// mapsAttribute reports whether f has been given an image for that very class.
func (t *translation) mapsAttribute(class *term.Sort, f *term.Symbol) bool {
	return slices.ContainsFunc(t.byClass[f], func(image classImage) bool { return image.class == class })
}

// attribute returns the image of f in an object of a class. ok is false if the class has no say.
func (t *translation) attribute(class *term.Sort, f *term.Symbol) (image opImage, ok bool) {
	for _, exact := range [...]bool{true, false} {
		for _, image := range t.byClass[f] {
			if image.class == class || !exact && class.Leq(image.class) {
				return image.opImage, true
			}
		}
	}
	return t.op(f), false
}

// splits reports whether classes give f different images.
func (t *translation) splits(f *term.Symbol) bool {
	images := t.byClass[f]
	return slices.ContainsFunc(images, func(image classImage) bool { return !sameImage(image.opImage, images[0].opImage) })
}

// settleAttributes completes t, a translation of m, once all is mapped. The other classes get the
// ordinary image of an attribute. If there are none, that image becomes one that will be declared.
func (t *translation) settleAttributes(m *module.Module) {
	for f, images := range t.byClass {
		for _, class := range declaringClasses(m, f) {
			if !t.mapsAttribute(class, f) {
				t.mapAttribute(class, f, t.op(f))
			}
		}
		if !slices.ContainsFunc(t.byClass[f], func(image classImage) bool { return sameImage(image.opImage, t.op(f)) }) {
			t.ops[f] = images[0].opImage
		}
	}
}

// attributeSymbol returns the image under h, which t has made, of f in an object of a class.
func (t *translation) attributeSymbol(h *module.Morphism, class *term.Sort, f *term.Symbol) *term.Symbol {
	image, ok := t.attribute(class, f)
	if !ok {
		return h.Symbol(f)
	}
	named := module.Morphism{From: h.From, To: h.To, SortName: t.sort, OpName: func(*term.Symbol) string { return image.name }}
	return named.Symbol(f)
}

// owner returns the class for which m makes its own declaration number i, or nil.
func owner(m *module.Module, i int) *term.Sort {
	op := m.Own.Ops[i]
	if len(op.Decl().Domain) != 1 {
		return nil
	}
	attribute, earlier := module.Attribute{Symbol: op.Symbol, Sort: op.Decl().Domain[0]}, 0
	for _, other := range m.Own.Ops[:i] {
		if other.Symbol == op.Symbol && other.Decl().Domain[0] == attribute.Sort {
			earlier++
		}
	}
	var class *term.Sort
	for _, c := range m.Own.Classes {
		if slices.Contains(c.Attributes, attribute) && earlier >= 0 {
			class, earlier = c.Sort, earlier-1
		}
	}
	return class
}

func sameImage(a, b opImage) bool {
	if a.term == nil || b.term == nil {
		return a.term == b.term && a.name == b.name
	}
	return a.term.From.String() == b.term.From.String() && a.term.To.String() == b.term.To.String()
}
