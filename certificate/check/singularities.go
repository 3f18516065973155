package check

import (
	"fmt"
	"slices"

	"github.com/staircase/staircase/internal/domain"
	"github.com/staircase/staircase/internal/lists"
	"github.com/staircase/staircase/ore/expr"
	"github.com/staircase/staircase/ore/poly"
)

func hasAny(e interface{ Has(name string) bool }, names []string) bool {
	return slices.ContainsFunc(names, e.Has)
}

// depends reports whether a formula has one of the names, or calls a step that has one as a parameter.
func (c *checker) depends(e expr.Expr, names []string) bool {
	if g := c.callee(e); g != nil && slices.ContainsFunc(g.parameters, func(v string) bool { return slices.Contains(names, v) }) {
		return true
	}
	return hasAny(e, names) || slices.ContainsFunc(e.Args(), func(arg expr.Expr) bool { return arg.Kind() != expr.KindSymbol && c.depends(arg, names) })
}

// singularities returns conditions under which a formula is analytic in some names. Most say that
// the base of a power or of a special function is not 0. What is asked of other names is needed.
func (a *analysis) singularities(e expr.Expr, names ...string) (d domain.Domain) {
	if a.poll(); !a.depends(e, names) {
		return nil
	}
	name, args := e.Name(), e.Args()
	if body, ok := inOthers(e); ok {
		return a.singularities(body, names...)
	}
	switch entry, isSpecial := specialTable[name]; {
	case e.Kind() == expr.KindPower:
		return a.singularPower(args[0], args[1], names)
	case e.Kind() != expr.KindCall, name == "exp":
	case name == "log":
		d = a.branchPoints(args[0], names)
	case name == "derivative":
		a.requirePlainDerivative(e)
		return a.singularities(args[0], names...)
	case isSpecial:
		d = a.singularSpecial(newSpecialCall(e, entry), names)
	case slices.Contains(gammaQuotients, name):
		d = a.gammaPoles(name, args, names)
	default:
		question := fmt.Sprint(e, names)
		return slices.Clip(recall(a, a.loci, question, func() domain.Domain {
			return a.sharedLocus(question, func() domain.Domain {
				b, body := a.open(e)
				return a.singularRange(b, body, names)
			})
		}))
	}
	return append(d, ofEach(args, func(arg expr.Expr) domain.Domain { return a.singularities(arg, names...) })...)
}

// beyondPoles is singularities for a formula that may have poles.
func (a *analysis) beyondPoles(e expr.Expr, v string) (d domain.Domain) {
	switch args := e.Args(); {
	case e.Kind() == expr.KindSum || e.Kind() == expr.KindProduct:
		return ofEach(args, func(arg expr.Expr) domain.Domain { return a.beyondPoles(arg, v) })
	case e.Kind() == expr.KindPower && !args[1].Has(v) && a.wholeValued(a.of(args[1])):
		return a.beyondPoles(args[0], v)
	}
	return a.singularities(e, v)
}

func (a *analysis) singularPower(base, exponent expr.Expr, names []string) domain.Domain {
	d := a.singularities(exponent, names...)
	if !a.depends(base, names) {
		return d
	}
	if hasAny(exponent, names) || !a.wholeValued(a.of(exponent)) {
		return slices.Concat(d, a.singularities(base, names...), a.branchPoints(base, names))
	}
	switch side := a.sign(a.of(exponent)); {
	case side.within(naught | above):
		return a.singularities(base, names...)
	case base.Kind() == expr.KindProduct:
		return append(d, ofEach(base.Args(), func(factor expr.Expr) domain.Domain { return a.singularPower(factor, exponent, names) })...)
	case side == below && base.Kind() == expr.KindCall && (base.Name() == "gamma" || base.Name() == "factorial"):
		return a.singularities(base.Args()[0], names...)
	}
	return slices.Concat(a.singularities(base, names...), a.zeros(base, names))
}

// branchPoints is zeros for the base of a root or a logarithm, which must not cross the cut.
func (a *analysis) branchPoints(base expr.Expr, names []string) domain.Domain {
	if x := a.of(base); !a.complex && a.imaginaryIn(x) {
		if re, im, ok := a.parts(x); !ok || !a.isPositive(re) && !a.isNonzero(im) {
			panic(undecided("a root of a complex formula"))
		}
	}
	return a.zeros(base, names)
}

// zeros returns conditions under which a formula is not 0 where it is analytic.
func (a *analysis) zeros(e expr.Expr, names []string) (d domain.Domain) {
	args := e.Args()
	switch call := e.Kind() == expr.KindCall; {
	case !a.depends(e, names), call && (e.Name() == "exp" || e.Name() == "gamma" || e.Name() == "factorial"):
		return nil
	case e.Kind() == expr.KindProduct:
		return ofEach(args, func(factor expr.Expr) domain.Domain { return a.zeros(factor, names) })
	case e.Kind() == expr.KindPower, call && e.Name() == "sqrt":
		return a.zeros(args[0], names)
	case call && e.Name() == "pochhammer":
		return domain.Domain{domain.Positive.Of(args[0])}
	}
	return domain.Domain{domain.Nonzero.Of(e)}
}

// gammaPoles keeps the argument of the gamma function in the numerator to the right of its poles.
func (a *analysis) gammaPoles(name string, args []expr.Expr, names []string) domain.Domain {
	top := expr.Add(args[0], expr.Int(1))
	if len(args) == 2 && !hasAny(args[1], names) {
		if k := a.of(args[1]); a.wholeValued(k) && (name == "binomial" || a.sign(k).within(naught|above)) {
			return nil
		}
	}
	if name == "gamma" || name == "pochhammer" {
		top = expr.Add(args...)
	}
	return domain.Domain{domain.Positive.Of(top)}
}

func (a *analysis) singularSpecial(c specialCall, names []string) (d domain.Domain) {
	if c.poles != "" && hasAny(c.read(c.poles), names) {
		d = append(d, domain.Positive.Of(c.read(c.poles)))
	}
	if !hasAny(c.values["x"], names) {
		return d
	}
	for _, f := range a.nearForms(c) {
		if f.analytic {
			continue
		}
		if a.complex && f.base != "x" {
			panic(undecided("the other branches of a special function"))
		}
		d = append(d, a.branchPoints(c.read(f.base), names)...)
	}
	return d
}

// singularRange is singularities for a sum, an integral or a transform. Each is
// analytic where its term is, if it converges uniformly for complex values nearby.
func (a *analysis) singularRange(b binder, body expr.Expr, names []string) (d domain.Domain) {
	if b.operation == "" {
		return a.singularities(body, names...)
	}
	moving := hasAny(b.lower, names) || hasAny(b.upper, names)
	if moving && b.operation != "integral" || a.complex && b.operation != "sum" {
		panic(undecided("the singular points of the " + b.operation + " over " + b.over))
	}
	all := a.gather(func() { a.varying(names, func() { a.converges(b, body) }) })
	var inner domain.Domain
	a.inside(b, func() { inner = a.singularities(body, names...) })
	for _, c := range inner {
		// Those that move with a continuous variable were met in showing convergence.
		if b.operation == "sum" {
			all = append(all, c.For(b.span()))
		} else if !c.Has(b.over) {
			all = append(all, c)
		}
	}
	if moving {
		all = slices.Concat(all, a.singularities(b.lower, names...), a.singularities(b.upper, names...), a.emptying(b, body))
	}
	for _, c := range all {
		if hasAny(c, names) || a.depends(c.Formula, names) {
			d = append(d, c)
		} else {
			a.need(c)
		}
	}
	return d
}

// emptying keeps the limits of an integral apart, unless its term is analytic where they meet.
func (a *analysis) emptying(b binder, body expr.Expr) domain.Domain {
	if b.lower.Has("inf") || b.upper.Has("inf") {
		return nil
	}
	for _, c := range a.singularities(body, b.over) {
		at := func(end expr.Expr) bool { return a.implies(c.Subst(map[string]expr.Expr{b.over: end})) }
		if !at(b.lower) && !at(b.upper) {
			return domain.Domain{domain.Nonzero.Of(expr.Sub(b.upper, b.lower))}
		}
	}
	return nil
}

// analyticAt reports whether conditions on v can hold at a point, and then needs that they do.
func (a *analysis) analyticAt(conditions func() domain.Domain, v string, point poly.Rat) bool {
	return a.succeeds(func() {
		for _, c := range conditions() {
			if c = c.Subst(map[string]expr.Expr{v: a.formula(point)}); c.Relation == domain.Nonzero && len(c.Every) == 0 {
				a.needNonzero(a.of(c.Formula))
			} else {
				a.need(c)
			}
		}
	})
}

// ofEach joins the conditions that are found for some formulas.
func ofEach(list []expr.Expr, find func(expr.Expr) domain.Domain) domain.Domain {
	return slices.Concat(lists.Map(list, find)...)
}
