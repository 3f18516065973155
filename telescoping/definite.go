package telescoping

import (
	"fmt"
	"maps"
	"slices"

	"github.com/staircase/staircase/ore/expr"
	"github.com/staircase/staircase/ore/poly"
	"github.com/staircase/staircase/telescoping/internal/form"
	"github.com/staircase/staircase/telescoping/internal/local"
)

// attempt runs f and returns its failure, unless that is the end of the context.
func (s *solver) attempt(f func()) error {
	err := form.Try(f)
	if err != nil && s.ctx.Err() != nil {
		form.Fail(err)
	}
	return err
}

// closedForm evaluates the sums and integrals that are left in f, where they have antiderivatives
// or are Euler's integrals. Those with one range are joined first. The error says why one stays.
// The conditions that this needs are added to the step, which may be nil.
func (s *solver) closedForm(space *form.Space, f form.Form, step *Step) (value form.Form, err error) {
	terms, binders := map[string]expr.Expr{}, map[string]expr.Expr{}
	for _, t := range f.Terms() {
		whole := t.Monomial.Scale(t.Coeff)
		i := slices.IndexFunc(t.Factors, func(g form.Factor) bool {
			return g.Exp.IsOne() && (g.Base.Name() == "integral" || g.Base.Name() == "sum")
		})
		if i < 0 {
			value = value.Add(whole)
			continue
		}
		binder := t.Factors[i].Base
		args := binder.Args()
		scale := space.Mul(whole, space.Inverse(space.Of(binder)))
		if scale.Has(args[1].Name()) {
			value = value.Add(whole)
			continue
		}
		key := fmt.Sprint(binder.Name(), args[1:])
		terms[key], binders[key] = expr.Add(terms[key], expr.Mul(scale.Expr(), args[0])), binder
	}
	for _, key := range slices.Sorted(maps.Keys(binders)) {
		job := s.binderTask(rebuild(binders[key], append([]expr.Expr{terms[key]}, binders[key].Args()[1:]...)), nil)
		f := &function{}
		var part form.Form
		failure := s.attempt(func() {
			f = s.derive(job)
			part = space.Of(f.Relations[0].RHS).Scale(form.Must(f.Relations[0].Telescoper.Terms()[0].Coeff.Pow(-1)))
			if len(f.Assumptions)+len(f.Ranges) > 0 || slices.ContainsFunc(f.integers, func(v string) bool { return f.Start[v] > 0 }) {
				form.Fail(local.ErrUnknown)
			}
		})
		if failure != nil {
			f = &function{Step: Step{Operation: job.operation, Term: job.term, Over: job.over, Limits: job.limits}}
			if s.attempt(func() { part = s.euler(space, f) }) != nil {
				body, _ := f.Definition()
				part, err, f.Conditions = space.Of(body), failure, nil
			}
		}
		if value = value.Add(part); step != nil {
			step.Conditions = appendNew(step.Conditions, f.Conditions...)
		}
	}
	return value, err
}

// euler evaluates a sum of integrals of t^a·(1-t)^b from 0 to 1, or of t^a·exp(-c·t^p) from 0 or
// from -inf to inf.
func (s *solver) euler(space *form.Space, f *function) form.Form {
	t, lower, upper := f.Over, f.Limits.Lower, f.Limits.Upper
	beta, twoSided := upper.Equal(expr.Int(1)), form.Infinity(lower) < 0
	if f.Operation != Integral || !beta && form.Infinity(upper) <= 0 || !lower.Equal(expr.Expr{}) && (beta || !twoSided) {
		form.Fail(local.ErrUnknown)
	}
	var conditions local.Conditions
	need := func(r poly.Rat) {
		if sign, known := local.Sign(form.FromRat(r)); known && sign <= 0 {
			form.Fail(local.ErrDiverges)
		} else if !known {
			conditions = conditions.With(form.FromRat(r))
		}
	}
	var sum []form.Form
	for _, term := range space.Of(f.Term).Terms() {
		a, b, rate, constant := splitEuler(space, term, t)
		numerator := term.Coeff
		_, powers := term.Coeff.DenFactors()
		for _, p := range powers {
			if p.Base.Equal(poly.Var(t)) {
				a, numerator = a.Sub(form.Int(p.Exp)), numerator.Mul(form.Must(form.Var(t).Pow(p.Exp)))
			} else if p.Base.Equal(poly.Var(t).Sub(poly.Int(1))) {
				b, numerator = b.Sub(form.Int(p.Exp)), numerator.Mul(form.Must(form.Int(1).Sub(form.Var(t)).Pow(p.Exp)))
			}
		}
		p := rate.Num().Degree(t)
		c := form.Must(rate.Neg().Div(form.Must(form.Var(t).Pow(max(p, 0)))))
		if numerator.Den().Has(t) || beta && p >= 0 || !beta && (p < 1 || c.Has(t) || !b.IsZero()) || twoSided && (p%2 != 0 || !a.IsZero()) {
			form.Fail(local.ErrUnknown)
		}
		for j, coeff := range numerator.Num().Coeffs(t) {
			if coeff.IsZero() || twoSided && j%2 != 0 {
				continue
			}
			power := a.Add(form.Int(j + 1))
			text := "gamma(a/p)/(p*c^(a/p))"
			if need(power); beta {
				text = "gamma(a)*gamma(b+1)/gamma(a+b+1)"
				need(b.Add(form.Int(1)))
			} else if need(c); twoSided {
				text = "2*" + text
			}
			value := form.Formula(text, map[string]expr.Expr{"a": form.Expr(power), "b": form.Expr(b), "c": form.Expr(c), "p": expr.Int(int64(p))})
			sum = append(sum, space.Of(expr.Mul(constant, value)).Scale(form.Must(poly.Frac(coeff, numerator.Den()))))
		}
	}
	s.require(f, conditions)
	return form.Sum(sum...)
}

// splitEuler writes the monomial of a term as t^a·(1-t)^b·exp(rate)·constant.
func splitEuler(space *form.Space, term form.Term, t string) (a, b, rate poly.Rat, constant expr.Expr) {
	constant = expr.Int(1)
	for _, g := range term.Factors {
		whole := expr.Pow(g.Base, form.Expr(g.Exp))
		base, _ := expr.ToRat(g.Base)
		switch {
		case !whole.Has(t):
			constant = expr.Mul(constant, whole)
		case g.Exp.Has(t):
			form.Fail(local.ErrUnknown)
		case g.Base.Name() == "exp":
			var ok bool
			if rate, ok = space.Of(g.Base.Args()[0]).Rat(); !ok {
				form.Fail(local.ErrUnknown)
			}
		case base.Equal(form.Var(t)):
			a = a.Add(g.Exp)
		case base.Equal(form.Int(1).Sub(form.Var(t))):
			b = b.Add(g.Exp)
		case base.Equal(form.Var(t).Mul(form.Int(1).Sub(form.Var(t)))):
			a, b = a.Add(g.Exp), b.Add(g.Exp)
		default:
			form.Fail(local.ErrUnknown)
		}
	}
	return a, b, rate, constant
}
