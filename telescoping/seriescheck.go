package telescoping

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/staircase/staircase/ore"
	"github.com/staircase/staircase/ore/expr"
	"github.com/staircase/staircase/telescoping/internal/form"
	"github.com/staircase/staircase/telescoping/internal/local"
)

// ErrInconclusive reports that [CheckSeries] could neither confirm nor refute the operators.
var ErrInconclusive = errors.New("the Taylor coefficients could not be compared")

// CheckSeries confirms, without the derivation, that operators annihilate e. It expands e from
// its definition at 0 in the first variable of their algebra, with the parameters at unrelated
// rational values and any other variables symbolic, and applies the operators. Sums, integrals
// and transforms are taken term by term. It returns the number of coefficients that it used.
func CheckSeries(ctx context.Context, e expr.Expr, operators []ore.Operator, opts Options) (terms int, err error) {
	if len(operators) == 0 {
		return 0, ErrInconclusive
	}
	var wrong error
	err = form.Try(func() {
		generators := operators[0].Algebra().Generators()
		s := newSolver(ctx, opts, e)
		c := expander{solver: s, Analyser: local.Analyser{Space: s.space(nil, nil)}, z: generators[0].Var}
		if len(discrete(generators)) > 0 {
			form.Fail(errors.New("a variable is discrete"))
		}
		e = s.writeOut(e)
		parameters := sampleParameters(slices.DeleteFunc(e.Free(), func(v string) bool { return slices.Contains(variables(generators), v) }))
		for _, p := range operators {
			for _, t := range p.Primitive().Terms() {
				// Enough for each monomial of each operator to act on a coefficient.
				c.n = max(c.n, p.Order()+t.Coeff.Num().Degree(c.z)+3)
			}
		}
		terms = c.n
		coeffs := c.expand(e.Subst(parameters.Exprs()))
		for _, p := range operators {
			if j := c.firstResidue(p.Primitive(), parameters, coeffs); j >= 0 {
				wrong = fmt.Errorf("an operator fails on the coefficient of %s^%d of the series", c.z, j)
				return
			}
		}
	})
	switch {
	case ctx.Err() != nil:
		return 0, ctx.Err()
	case err != nil:
		return 0, fmt.Errorf("%w: %s", ErrInconclusive, err.Error())
	}
	return terms, wrong
}

// firstResidue returns the first power of z at which p applied to the series is not 0, or -1.
func (c expander) firstResidue(p ore.Operator, parameters form.Point, coeffs []form.Form) int {
	generators := p.Algebra().Generators()
	residues := make([][]form.Form, c.n-degree(p, 0))
	for _, t := range p.Terms() {
		image := slices.Clone(coeffs)
		for g := 1; g < len(generators); g++ {
			for range t.Exp[g] {
				for j := range image {
					image[j] = c.Diff(image[j], generators[g].Var)
				}
			}
		}
		for range t.Exp[0] {
			image = image[1:]
			for j := range image {
				image[j] = image[j].Scale(form.Int(j + 1))
			}
		}
		for i, scale := range form.Must(c.Taylor(c.Of(form.Expr(t.Coeff).Subst(parameters.Exprs())), c.z, c.n)) {
			for j := i; j < len(residues) && !scale.IsZero(); j++ {
				residues[j] = append(residues[j], c.Mul(scale, image[j-i]))
			}
		}
	}
	return slices.IndexFunc(residues, func(terms []form.Form) bool {
		return !c.Vanishes(form.Must(c.closedForm(c.Space, form.Sum(terms...), nil)))
	})
}
