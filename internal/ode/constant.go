package ode

import (
	"cmp"
	"context"
	"fmt"
	"math/big"

	"github.com/staircase/staircase/bigseries"
	"github.com/staircase/staircase/internal/complexball"
	"github.com/staircase/staircase/internal/continuation"
	"github.com/staircase/staircase/internal/direct"
	"github.com/staircase/staircase/internal/fault"
	"github.com/staircase/staircase/ore/expr"
	"github.com/staircase/staircase/ore/poly"
)

type ball = complexball.Ball

// maxConstantLoss is the number of bits that may cancel in a constant.
const maxConstantLoss = 1 << 14

// refined returns a value with prec right bits, or if it seems to be 0, within 2^-prec. It gives the last
// try if that takes too many bits.
func refined(prec uint, at func(prec uint) (ball, error)) (ball, error) {
	for extra := uint(32); ; extra *= 8 {
		b, err := at(prec + extra)
		if err != nil || b.IsExact() || extra >= maxConstantLoss || b.LeastLog2()-b.RadiusLog2() >= float64(prec) ||
			extra > 256 && b.MayVanish() && b.Log2() < -float64(prec) {
			return b, err
		}
	}
}

// An atom is a constant that polynomials hold as a variable of its name.
type atom struct {
	name     string
	relation poly.Poly // 0, or a polynomial in it and earlier atoms that vanishes
	compute  func(ctx context.Context, prec uint) (ball, error)
	value    ball // the best so far
	prec     uint
}

func (a *atom) at(ctx context.Context, prec uint) (ball, error) {
	if prec > a.prec && (a.prec == 0 || !a.value.IsExact()) {
		value, err := refined(prec, func(prec uint) (ball, error) { return a.compute(ctx, prec) })
		if err == nil && !value.IsFinite() {
			err = fault.Input("%s is not a finite number, or is out of range", fault.Brief(a.name))
		}
		if err != nil {
			return ball{}, err
		}
		a.value, a.prec = value, prec
	}
	return a.value, nil
}

// derivative returns, as an element, the derivative of a formula in a name at 0, or for a nil order the
// value of a constant formula. It is a fraction if exact arithmetic gives it, and otherwise one atom.
func (f *Field) derivative(ctx context.Context, name string, e expr.Expr, order map[string]int) (poly.Rat, error) {
	if f.atom(name) != nil {
		return poly.Var(name).Rat(), nil
	}
	at := map[string]*big.Rat{}
	for v := range order {
		at[v] = new(big.Rat)
	}
	program := direct.NewProgram(nil)
	formula, err := program.Compile(e, order)
	if err != nil {
		return poly.Rat{}, err
	}
	quick := direct.Budget(1e6)
	if values, err := program.ClosedAt(ctx, at, 128, &quick, formula); err == nil && values[0].Rat != nil && values[0].Proven {
		return poly.Number(values[0].Rat), nil
	}
	a := &atom{name: name, compute: func(ctx context.Context, prec uint) (ball, error) {
		if order == nil {
			if x, err := bigseries.Enclose(ctx, e, prec); err == nil && x.IsFinite() {
				return complexball.Real(x), nil
			}
		}
		budget := direct.DefaultBudget
		values, err := program.At(ctx, at, max(prec, 128), &budget, formula)
		switch {
		case direct.IsValueless(err):
			return ball{}, fault.Input("%s has no value: %w", fault.Brief(name), err)
		case err != nil:
			return ball{}, fmt.Errorf("%s: %w", fault.Brief(name), err)
		case !values[0].Proven:
			f.estimated = name
		}
		return ball{Re: values[0].Re, Im: values[0].Im}, nil
	}}
	f.atoms = append(f.atoms, a)
	return poly.Var(name).Rat(), nil
}

// evaluate encloses a polynomial in the atoms, working at a precision. It is exact if they are.
func (f *Field) evaluate(ctx context.Context, p poly.Poly, prec uint) (sum ball, err error) {
	values, working := make([]ball, len(p.Vars())), uint(continuation.Unrounded)
	for i, name := range p.Vars() {
		if values[i], err = f.atom(name).at(ctx, prec); err != nil {
			return sum, err
		}
		if !values[i].IsExact() {
			working = prec
		}
	}
	for exps, c := range p.Terms() {
		term := complexball.Real(bigseries.FromInt(c, working))
		for i, e := range exps {
			term = term.Mul(values[i].WithPrec(working).PowInt(int64(e)))
		}
		sum = sum.Add(term)
	}
	return sum, nil
}

// point returns an element with prec right bits, or exactly if it is a fraction or a Gaussian one.
func (f *Field) point(ctx context.Context, x poly.Rat, prec uint) (continuation.Point, error) {
	var parts [2]ball
	for i, p := range []poly.Poly{x.Num(), x.Den()} {
		if f.reduce(p).IsZero() {
			continue
		}
		var err error
		if parts[i], err = refined(prec, func(prec uint) (ball, error) { return f.evaluate(ctx, p, prec) }); err != nil {
			return continuation.Point{}, err
		}
	}
	if den, whole := x.Den().Const(); whole {
		return continuation.Point{Num: parts[0], Den: den}, nil
	}
	return continuation.At(parts[0].WithPrec(prec + 8).Quo(parts[1].WithPrec(prec + 8))), nil
}

func (f *Field) ball(ctx context.Context, x poly.Rat, prec uint) (ball, error) {
	p, err := f.point(ctx, x, prec)
	if err != nil {
		return ball{}, err
	}
	return p.Ball(prec + 8), nil
}

// polynomial returns the coefficients of p in v.
func (f *Field) polynomial(ctx context.Context, p poly.Poly, v string, prec uint) (q continuation.Poly, _ error) {
	for _, c := range p.Coeffs(v) {
		x, err := f.point(ctx, c.Rat(), prec)
		if err != nil {
			return nil, err
		}
		q = append(q, x.Num)
	}
	return q, nil
}

// Satisfies reports whether Σ weights[j]·values[j] is 0: exactly if all are fractions, and else to 300
// digits. If not, it gives the values[0] for which it would be, if there is one.
func (f *Field) Satisfies(ctx context.Context, weights, values []poly.Rat) (needed string, ok bool, err error) {
	const prec = 1024
	var rest poly.Rat
	for j := 1; j < len(weights); j++ {
		rest = rest.Sub(weights[j].Mul(values[j]))
	}
	defect, err := f.ball(ctx, weights[0].Mul(values[0]).Sub(rest), prec)
	if err != nil || defect.MayVanish() {
		return "", err == nil, cmp.Or(err, ctx.Err())
	}
	if free, err := f.vanishes(ctx, weights[0].Num()); free || err != nil {
		return "", false, err
	}
	rest, _ = rest.Div(weights[0])
	if x, exact := rest.Const(); exact {
		return NumberText(x), false, nil
	}
	value, err := f.ball(ctx, rest, 128)
	return value.String(), false, err
}
