package dialect

import (
	"slices"

	"github.com/staircase/staircase/internal/lazy"
	"github.com/staircase/staircase/internal/tree"
	"github.com/staircase/staircase/ore/expr"
)

// Other systems give some texts another meaning than the plain syntax would.

var (
	algebraSystem = lazy.Regexp(`\b(Eq|Sum|Integral|Product|Rational|Abs)\(|\*\*|\.\.|%|\boo\b|\binfinity\b`)
	capitalI      = lazy.Regexp(`I($|[^_])`)
)

// withConstants puts in the constants for which the source of a claim has no other name: I in an algebra system,
// i in LaTeX, and there also a γ that stands beside functions but in none.
func (c Claim) withConstants(text string) Claim {
	style, both, values := styleOf(text), expr.Call("", c.Left, c.Right), map[string]expr.Expr{}
	if both.Has("I") && (style.latex && !capitalI().MatchString(text) || !style.latex && (style.mathematica || algebraSystem().MatchString(text))) {
		values["I"] = expr.Call("sqrt", expr.Int(-1))
	}
	if both.Has("E") && style.mathematica {
		values["E"] = expr.Call("exp", expr.Int(1))
	}
	if style.latex && both.Has("gamma") {
		calls, inside := false, false
		tree.Visit(expr.Sub(c.Left, c.Right), func(e expr.Expr) {
			calls = calls || e.Kind() == expr.KindCall
			inside = inside || e.Has("gamma") && (e.Kind() == expr.KindCall || e.Kind() == expr.KindPower && !e.Args()[1].Equal(expr.Int(2)))
		})
		if calls && !inside {
			values["gamma"] = expr.Neg(expr.Call("digamma", expr.Int(1)))
		}
	}
	if len(values) > 0 {
		c.Left, c.Right, c.Foreign = c.Left.Subst(values), c.Right.Subst(values), true
	}
	return c
}

// counted returns a sum or a product over a range of another system's. Those step by 1 from the lower limit, whole
// or not, and some subtract the terms of a range that runs backwards.
func (p *parser) counted(t token, binder, term, variable, from, to string, subtracts bool) node {
	if lower, err := expr.Parse(from); err == nil && binder != "integral" {
		if r, err := expr.ToRat(lower); err == nil && r.Den().TotalDegree() == 0 && !r.Den().IsOne() {
			return p.refuse(t.column, "a %s from %s is unclear: move its variable, so that it starts at an integer", binder, lower)
		}
		if length, err := expr.Parse(to + "-" + from + "+1"); err == nil && subtracts && isBackwards(length) {
			return p.refuse(t.column, "this range runs backwards, which systems read differently: write the %s with rising limits", binder)
		}
	}
	return call(binder, term, variable, from, to)
}

// isBackwards reports whether the length of a range is negative, or becomes so as its names grow.
func isBackwards(length expr.Expr) bool {
	r, err := expr.ToRat(length)
	if err != nil || r.IsZero() {
		return false
	}
	for exponents, c := range r.Num().Terms() {
		if c.Sign() > 0 && (r.Num().Len() == 1 || slices.Max(append(exponents, 0)) > 0) {
			return false
		}
	}
	return true
}

// atMixedNumber reports whether a whole number was read, and a fraction of two numbers follows.
func (p *parser) atMixedNumber() bool {
	numeral := func(ahead int) bool { return p.peek(ahead).kind == number }
	return p.peek(-1).kind == number && (p.at < 2 || !p.peek(-2).is("^", "_")) && p.peek(0).is(`\frac`) &&
		(numeral(1) || numeral(2) && p.peek(3).is("}") && numeral(5) && p.peek(6).is("}"))
}
