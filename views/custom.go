package views

// This file evaluates the module expressions that an extension, or Full Maude, has added. Such an
// expression may use parameters of the enclosing module. Nothing is known of what the extension does
// with its operands, so binding the parameters evaluates it again, on operands with the arguments
// in their place: F[LIST{X}] becomes F[LIST{Nat}].

import (
	"slices"
	"strings"

	"github.com/gomaude/gomaude/core/module"
	"github.com/gomaude/gomaude/core/source"
)

// BadValue is the code of the fault that a custom expression stands for a unit that cannot be built.
const BadValue = "bad-value"

// usedBy returns the parameters that occur in the operands of e.
func (s scope) usedBy(e *module.Expr) (used scope) {
	for _, p := range s {
		if mentions(e, p.Name) {
			used = append(used, p)
		}
	}
	return used
}

// mentions reports whether a parameter is an argument anywhere in e, or qualifies a name there.
func mentions(e *module.Expr, parameter string) bool {
	for i, operand := range e.Operands {
		isArgument := e.Kind == module.Instantiation && i > 0 && operand.Name == parameter
		if operand.Kind == module.Named && (isArgument || strings.HasPrefix(operand.Name, parameter+"$")) || mentions(operand, parameter) {
			return true
		}
	}
	return false
}

// qualify returns the key of a name that stands under these parameters.
func (s scope) qualify(name string) string {
	for _, p := range s {
		name += ", " + derivationOf(p.Copy).key
	}
	return name
}

// scoped is the resolver of a custom expression, which knows the parameters that it uses.
type scoped struct {
	*evaluator
	enclosing scope
}

func (r scoped) Module(e *module.Expr) (*module.Module, error) { return r.module(e, r.enclosing) }
func (r scoped) View(e *module.Expr) (*module.View, error)     { return r.view(e, r.enclosing) }

func (r scoped) Build(u *module.Unit) (*module.Module, error) {
	return r.buildModule(u, module.NameExpr(u.Name), &derivation{key: u.Name, enclosing: r.enclosing})
}

// custom builds the value of e, which uses all the enclosing parameters.
func (ev *evaluator) custom(e *module.Expr, enclosing scope) (*module.Module, error) {
	u, err := productUnit(e)
	if u == nil && err == nil && ev.Custom != nil {
		u, err = ev.Custom(e, scoped{ev, enclosing})
	}
	if err != nil {
		return nil, err
	}
	if u == nil {
		return nil, source.Errorf(e.Pos, "no-such-expression", "there is no module expression of the form %s", e.Name)
	}
	named := *u
	named.Name = e.String()
	d := &derivation{key: enclosing.qualify(named.Name), enclosing: enclosing}
	for _, p := range enclosing {
		if slices.ContainsFunc(u.Parameters, func(own module.Parameter) bool { return own.Name == p.Name }) {
			return nil, source.Errorf(e.Pos, "bound-operand", "%s has a parameter %s of its own, so give the one in its operands another name", e, p.Name)
		}
		d.bound = append(d.bound, p.Name)
	}
	m, err := ev.buildModule(&named, e, d)
	if err != nil && e.Pos.IsValid() && ev.Context().Err() == nil {
		message := err.Error()
		if fault, ok := err.(*source.Diagnostic); ok && (!fault.Pos.IsValid() || fault.Pos == e.Pos) {
			message = fault.Message
		}
		err = source.Errorf(e.Pos, BadValue, "in the value of %s: %s", e, message)
	}
	return m, err
}

// rebindCustom is rebind for the value of a custom expression.
func (ev *evaluator) rebindCustom(m *module.Module, all bindings) (*module.Module, error) {
	before := derivationOf(m).enclosing
	var after scope
	add := func(name string, theory *module.Module) error {
		p, err := ev.parameter(name, theory)
		if after.find(name) == nil {
			after = append(after, p)
		}
		return err
	}
	for _, p := range before {
		var err error
		switch b := all.find(p.Name); {
		case b == nil:
			err = add(p.Name, p.Theory)
		case b.qualifier != "":
			err = add(b.qualifier, b.target())
		default:
			err = eachBound(b.view, add)
		}
		if err != nil {
			return nil, err
		}
	}
	e := *m.Expr
	e.Operands = slices.Clone(e.Operands)
	for i, operand := range e.Operands {
		var err error
		if e.Operands[i], err = ev.rebindOperand(operand, before, all); err != nil {
			return nil, err
		}
	}
	return ev.module(&e, after)
}

// eachBound calls f on the enclosing parameters that occur in an instance of a view.
func eachBound(v *module.View, f func(name string, theory *module.Module) error) error {
	r := resolved(v)
	if r.base == nil {
		return nil
	}
	for i, a := range r.arguments {
		var err error
		if a.view != nil {
			err = eachBound(a.view, f)
		} else if a.parameter != "" {
			err = f(a.parameter, r.base.Parameters[i].Theory)
		}
		if err != nil {
			return err
		}
	}
	return eachBound(r.base, f)
}

// rebindOperand rebinds a module, a view, or else the name of a sort.
func (ev *evaluator) rebindOperand(e *module.Expr, enclosing scope, all bindings) (*module.Expr, error) {
	if e.Kind == module.Named {
		name, sort, _ := strings.Cut(e.Name, "$")
		b := all.find(name)
		if b == nil || sort == "" {
			return module.NameExpr(substituteName(e.Name, all)), nil
		}
		if b.view != nil {
			sort = resolved(b.view).names.sort(sort)
		}
		return module.NameExpr(qualification(b.qualifier, b.target()).sort(sort)), nil
	}
	if len(enclosing.usedBy(e)) == 0 {
		return e, nil
	}
	if m, err := ev.module(e, enclosing); err == nil {
		if m, err = ev.rebind(m, all); err != nil {
			return nil, err
		}
		return m.Expr, nil
	}
	if v, err := ev.view(e, enclosing); err == nil {
		if v, err = ev.rebindView(v, all); err != nil {
			return nil, err
		}
		return resolved(v).expr, nil
	}
	return structuredExpr(substituteName(strings.ReplaceAll(e.String(), ", ", ","), all)), nil
}

// structuredExpr returns the expression that a name such as Map{Nat,List{X}} is parsed as.
func structuredExpr(name string) *module.Expr {
	head, items := splitName(name)
	if items == nil {
		return module.NameExpr(name)
	}
	e := &module.Expr{Kind: module.Instantiation, Operands: []*module.Expr{structuredExpr(head)}}
	for _, item := range items {
		e.Operands = append(e.Operands, structuredExpr(item))
	}
	return e
}

// reboundCustoms returns the values that the custom expressions under m take when it is
// instantiated. They may change while m and the arguments stay the same.
func (ev *evaluator) reboundCustoms(m *module.Module, all bindings) (values []any, err error) {
	for _, part := range withParts(m) {
		if custom := customBase(part); custom != nil {
			if custom, err = ev.rebind(custom, all); err != nil {
				return nil, err
			}
			values = append(values, custom)
		}
	}
	return values, nil
}

// customBase returns the value of a custom expression with bound parameters, if m is one or a copy
// of one.
func customBase(m *module.Module) *module.Module {
	for m != nil && derivationOf(m).enclosing == nil {
		m = derivationOf(m).base
	}
	return m
}

// instantiateOperands reads F[M]{V} as F[M{V}], for a custom expression whose value has no
// parameters. It returns the arguments that the operands have no use for.
func (ev *evaluator) instantiateOperands(e *module.Expr, arguments []*module.Expr, enclosing scope) (*module.Expr, []*module.Expr) {
	instance := *e
	instance.Operands = slices.Clone(e.Operands)
	for i, operand := range e.Operands {
		m, err := ev.module(operand, enclosing)
		if err != nil {
			continue // a token, or a sort
		}
		if n := len(m.Parameters); n > 0 && n <= len(arguments) {
			instance.Operands[i] = &module.Expr{Kind: module.Instantiation, Operands: append([]*module.Expr{operand}, arguments[:n]...), Pos: operand.Pos}
			arguments = arguments[n:]
		} else if n == 0 && operand.Kind == module.Custom {
			instance.Operands[i], arguments = ev.instantiateOperands(operand, arguments, enclosing)
		}
	}
	return &instance, arguments
}
