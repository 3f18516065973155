package telescoping

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"

	"github.com/staircase/staircase/ore"
	"github.com/staircase/staircase/ore/expr"
	"github.com/staircase/staircase/ore/poly"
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
		c := seriesCheck{solver: s, Analyser: local.Analyser{Space: s.space(nil, nil)}, z: generators[0].Var}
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

type seriesCheck struct {
	*solver
	local.Analyser
	z string
	n int // coefficients
}

func allZero(coeffs []form.Form) bool {
	return !slices.ContainsFunc(coeffs, func(f form.Form) bool { return !f.IsZero() })
}

func (c seriesCheck) expand(e expr.Expr) []form.Form {
	coeffs := make([]form.Form, c.n)
	accumulate := func(more []form.Form) {
		for j := range coeffs {
			coeffs[j] = coeffs[j].Add(more[j])
		}
	}
	args := e.Args()
	switch {
	case !contains(e, func(part expr.Expr) bool { return isBinder(part) && part.Has(c.z) }):
		return form.Must(c.Taylor(c.Of(e), c.z, c.n))
	case e.Kind() == expr.KindSum:
		for _, a := range args {
			accumulate(c.expand(a))
		}
	case e.Kind() == expr.KindProduct:
		left, right := c.expand(args[0]), c.expand(expr.Mul(args[1:]...))
		for j := range coeffs {
			terms := make([]form.Form, j+1)
			for i := range terms {
				terms[i] = c.Mul(left[i], right[j-i])
			}
			coeffs[j] = form.Sum(terms...)
		}
	case !isBinder(e) || slices.ContainsFunc(args[2:], func(a expr.Expr) bool { return a.Has(c.z) }):
		form.Fail(fmt.Errorf("%s cannot be expanded term by term", form.Brief(e)))
	case e.Name() == "sum":
		for _, term := range c.summands(args[0], args[1].Name(), args[2], args[3]) {
			accumulate(term)
		}
	default:
		job := c.binderTask(e, nil)
		if e.Name() == "invlaplace" {
			job.term = args[0].Subst(map[string]expr.Expr{args[1].Name(): expr.Sym(job.over)})
		}
		for j, f := range c.expand(job.term) {
			switch {
			case f.IsZero():
			case e.Name() == "invlaplace":
				coeffs[j] = c.invert(f, job.over, args[2])
			default:
				coeffs[j] = c.Of(expr.Call("integral", f.Expr(), expr.Sym(job.over), job.limits.Lower, job.limits.Upper))
			}
		}
	}
	return coeffs
}

// summands expands the terms of a sum; of an infinite one, until they are of too high an order.
func (c seriesCheck) summands(body expr.Expr, k string, lower, upper expr.Expr) (terms [][]form.Form) {
	const quiet = 3 // terms of too high an order in a row
	first, ok := c.Of(lower).Integer()
	last, bounded := first+2*c.n+quiet, form.Infinity(upper) == 0
	if bounded && ok {
		last, ok = c.Of(upper).Integer()
	}
	for i, zeros := first, 0; ok && i <= last; i++ {
		// The factors that hold the variable come first, so that a term of high order costs nothing.
		var moving, fixed []expr.Expr
		for _, f := range factors(body.Subst(map[string]expr.Expr{k: expr.Int(int64(i))})) {
			if f.Has(c.z) {
				moving = append(moving, f)
			} else {
				fixed = append(fixed, f)
			}
		}
		term := c.expand(expr.Mul(moving...))
		if zeros++; !allZero(term) {
			scale := c.Of(expr.Mul(fixed...))
			for j := range term {
				term[j] = c.Mul(term[j], scale)
			}
			terms, zeros = append(terms, term), 0
		}
		if !bounded && zeros >= quiet && len(terms) > 0 {
			return terms
		}
	}
	if !ok || !bounded {
		form.Fail(fmt.Errorf("the sum over %s is no power series in %s", k, c.z))
	}
	return terms
}

// invert transforms a sum of powers of one linear function of s: (as+b)^(-ν) is the transform of
// t^(ν-1)·exp(-bt/a)/(a^ν·Γ(ν)).
func (c seriesCheck) invert(f form.Form, s string, t expr.Expr) form.Form {
	var terms []form.Form
	for _, term := range f.Terms() {
		var base poly.Poly
		var exponent poly.Rat
		var constant []expr.Expr
		for _, g := range term.Factors {
			r, rational := c.Of(g.Base).Rat()
			switch {
			case !g.Base.Has(s) && !g.Exp.Has(s):
				constant = append(constant, expr.Pow(g.Base, form.Expr(g.Exp)))
			case rational && base.IsZero() && r.Den().IsOne():
				base, exponent = r.Num(), g.Exp
			default:
				form.Fail(fmt.Errorf("the transform of %s is not known", g.Base))
			}
		}
		_, powers := term.Coeff.DenFactors()
		if i := slices.IndexFunc(powers, func(p poly.Power) bool { return p.Base.Has(s) }); i >= 0 && base.IsZero() {
			base = powers[i].Base
		}
		line := base.Coeffs(s)
		if len(line) != 2 {
			form.Fail(errors.New("a term is no power of a linear function"))
		}
		// With s standing for as+b, the coefficient must be a Laurent polynomial.
		laurent := form.Must(term.Coeff.Subst(form.Point{s: form.Must(poly.Frac(poly.Var(s).Sub(line[0]), line[1]))}))
		den := laurent.Den().Coeffs(s)
		if slices.ContainsFunc(den[:len(den)-1], func(p poly.Poly) bool { return !p.IsZero() }) {
			form.Fail(errors.New("a term has several singular points"))
		}
		for j, p := range laurent.Num().Coeffs(s) {
			nu := form.Int(len(den) - 1 - j).Sub(exponent)
			image := form.Formula("t^(v-1)*exp(-b*t/a)/(a^v*gamma(v))", map[string]expr.Expr{
				"t": t, "v": form.Expr(nu), "a": form.Expr(line[1].Rat()), "b": form.Expr(line[0].Rat()),
			})
			terms = append(terms, c.Of(expr.Mul(append(constant, image)...)).Scale(form.Must(poly.Frac(p, den[len(den)-1]))))
		}
	}
	return form.Sum(terms...)
}

// firstResidue returns the first power of z at which p applied to the series is not 0, or -1.
func (c seriesCheck) firstResidue(p ore.Operator, parameters form.Point, coeffs []form.Form) int {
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
	return slices.IndexFunc(residues, func(terms []form.Form) bool { return !c.Vanishes(c.integrate(form.Sum(terms...))) })
}

// integrate joins the integrals in f that have the same range, and evaluates them by their
// antiderivatives.
func (c seriesCheck) integrate(f form.Form) form.Form {
	var rest form.Form
	integrands, ranges := map[string]form.Form{}, map[string][]expr.Expr{}
	for _, t := range f.Terms() {
		i := slices.IndexFunc(t.Factors, func(g form.Factor) bool { return g.Base.Name() == "integral" && g.Exp.IsOne() })
		if i < 0 {
			rest = rest.Add(t.Monomial.Scale(t.Coeff))
			continue
		}
		args := t.Factors[i].Base.Args()
		key := fmt.Sprint(args[1:])
		scale := c.Mul(t.Monomial, c.Inverse(c.Of(t.Factors[i].Base))).Scale(t.Coeff)
		integrands[key], ranges[key] = integrands[key].Add(c.Mul(scale, c.Of(args[0]))), args[1:]
	}
	for _, key := range slices.Sorted(maps.Keys(ranges)) {
		r := ranges[key]
		value := c.derive(task{operation: Integral, term: integrands[key].Expr(), over: r[0].Name(), limits: &Limits{r[1], r[2]}})
		relation := value.Relations[0]
		rest = rest.Add(c.Of(relation.RHS).Scale(form.Must(relation.Telescoper.Terms()[0].Coeff.Pow(-1))))
	}
	return rest
}
