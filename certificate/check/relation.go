package check

import (
	"slices"

	"github.com/staircase/staircase/ore/expr"
	"github.com/staircase/staircase/ore/poly"
)

// checkRelations confirms all that a step states.
func (c *checker) checkRelations(f *function) {
	if f.domain().Has(f.over) {
		refuse("a condition depends on %s", f.over)
	}
	if c.format == 1 {
		c.inherit(f, f.term)
		c.requirePoint(f.domain(), f.generic().integers)
	}
	c.checkExistence(f)
	var parts []part
	shared := newIdentities(c.formalScope(f), f)
	for i, r := range f.relations {
		if reason, refused := catch[refusal](func() {
			if c.checkRelation(f, r, shared); f.operation == "contour" {
				r.certificate = c.withoutResidue(f, r)
			}
		}); refused {
			refuse("relation %d: %s", i+1, reason)
		}
		parts = append(parts, r.certificate...)
	}
	if f.operation == "invlaplace" || f.operation == "contour" {
		c.checkPath(f, parts)
	}
}

// formalScope returns a scope for the certificate identities of f.
func (c *checker) formalScope(f *function) *scope {
	s := c.scope(f.generic())
	s.formal = len(f.start) > 0 || f.operation == "sum"
	return s
}

// checkRelation confirms one relation of f, whose function is not yet among the known ones.
func (c *checker) checkRelation(f *function, r relation, shared *identities) {
	isZero := func(e expr.Expr) bool { return e.Equal(expr.Expr{}) }
	switch {
	case f.operation == "" && len(r.certificate) > 0:
		refuse("it has a certificate, and nothing to telescope")
	case !f.limited && (!every([]expr.Expr{r.lower, r.upper, r.inner}, isZero) || !isZero(r.rhs) && f.operation != "contour"):
		refuse("it has a right-hand side, and no limits for one to come from")
	case f.operation == "sum" && !isZero(r.inner):
		refuse("only an integral has inner boundary terms")
	}
	if f.operation == "sum" && f.limited && len(f.arguments)+len(f.start)+len(r.certificate) == 0 && c.addsUp(f, r) {
		return
	}
	// A formula in integers may obey its relation in each region, and yet not formally: binomial(0,n+1) does.
	piecewise := f.operation == "" && len(f.start) > 0
	formally := func() bool {
		if c.cancelsByShifts(f, r) || shared.satisfies(r, nil, c.formalScope(f)) {
			return true
		}
		t := c.formalScope(f)
		t.writesShort = true
		return t.formal && t.satisfies(f, r, nil)
	}
	if !piecewise && !formally() {
		refuse("the certificate identity does not hold")
	}
	before := len(c.report.Assumed)
	switch {
	case f.limited && f.operation == "sum":
		c.everywhere(f, c.reduced(f, r))
	case f.limited:
		c.everywhere(f, func(s *scope) poly.Rat { return s.integralDefect(f, r) })
	case len(f.start) > 0 && f.operation != "sum":
		c.everywhere(f, func(s *scope) poly.Rat { return s.settle(func() poly.Rat { return s.defect(f, r, s.point) }) })
	}
	if piecewise && len(c.report.Assumed) > before && !formally() {
		panic(undecided("a relation that follows from the earlier ones neither formally nor case by case"))
	}
}

// checkPath confirms that the certificate terms of a contour or of an inverse transform leave nothing.
func (c *checker) checkPath(f *function, parts []part) {
	var terms []expr.Expr
	for _, p := range parts {
		if p.rational == nil {
			p.function = expr.Mul(p.function, p.formula)
		}
		if !slices.ContainsFunc(terms, p.function.Equal) {
			terms = append(terms, p.function)
		}
	}
	c.argueEverywhere(f, "the certificate terms leave nothing along the path of the "+f.operation, func(a *analysis) {
		for _, term := range terms {
			if f.operation == "contour" {
				a.requireOnCircle(f.at(a.point), placed(term, a.point), true)
			} else {
				a.requireBromwich(f.over, placed(term, a.point))
			}
		}
	})
}

// withoutResidue confirms that the right-hand side of a contour integral is what the multiples of
// log(t) in its certificate gain on the way round. It returns the other parts.
func (c *checker) withoutResidue(f *function, r relation) (rest []part) {
	gain := expr.Neg(r.rhs)
	for _, p := range r.certificate {
		if p.function.Equal(expr.Call("log", expr.Sym(f.over))) && !p.formula.Has(f.over) {
			gain = expr.Add(gain, expr.Mul(p.formula, fixed("2*pi*sqrt(-1)")))
		} else {
			rest = append(rest, p)
		}
	}
	if s := c.scope(f.generic()); !s.vanishes(func() poly.Rat { return s.value(gain, nil) }) {
		refuse("the right-hand side is not that of the residue at 0")
	}
	return rest
}

// checkExistence confirms that the calls of f meet their conditions, and that f converges.
func (c *checker) checkExistence(f *function) {
	calls := slices.ContainsFunc(f.formulas(), c.takesAnalysis)
	if calls {
		c.argueEverywhere(f, "the sums and integrals in its formulas converge, and the steps that it calls are called within their conditions",
			func(a *analysis) { a.requireStepCalls(f) })
	}
	if f.infinite() {
		c.argueEverywhere(f, map[string]string{
			"sum":        "the sum over " + f.over + " converges, and may be differentiated term by term",
			"integral":   "the integral over " + f.over + " converges and may be differentiated under the sign",
			"invlaplace": "the inverse Laplace transform exists and may be differentiated under the sign",
			"contour":    "the term is analytic, with one value, on the circle",
		}[f.operation], func(a *analysis) { a.stepConverges(f) })
	}
	f.conditional = calls || f.infinite() || slices.ContainsFunc(f.conditions, f.bindsCalls)
}

// argueEverywhere is [scope.argue] for every integer point of the domain of f.
func (c *checker) argueEverywhere(f *function, statement string, argument func(a *analysis)) {
	c.everywhere(f, func(s *scope) poly.Rat {
		s.argue(f, statement, argument)
		return poly.Rat{}
	})
}
