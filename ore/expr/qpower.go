package expr

import (
	"errors"
	"slices"

	"github.com/staircase/staircase/internal/fault"
	"github.com/staircase/staircase/internal/qpower"
	"github.com/staircase/staircase/ore/poly"
)

// ToRatIn is [ToRat] that takes powers of the bases too, if their exponents are linear with whole coefficients.
// The power q^n becomes a variable named (q^(n)), which [FromRat] and [Factored] write out again.
func ToRatIn(e Expr, bases ...string) (poly.Rat, error) {
	n := e.node()
	if r := n.converted.Load(); r != nil {
		return *r, nil
	}
	if names := e.Free(); len(names) > maxNames {
		return poly.Rat{}, fault.Limit("%d different names are past the limit of %d", len(names), maxNames)
	}
	c := converter{budget: maxWork, bases: bases}
	r, err := c.convert(e)
	if err == nil && n.kind == KindSum && n.polynomial {
		n.converted.Store(new(r))
	}
	return r, err
}

// basePower converts a power of a power of one of the bases. It reports whether e is one.
func (c *converter) basePower(e Expr, exponent poly.Rat) (r poly.Rat, ok bool, err error) {
	at := slices.IndexFunc(c.bases, e.n.args[0].Has)
	if at < 0 {
		return r, false, nil
	}
	if r, err = c.convert(e.n.args[0]); err != nil || r.IsZero() {
		return r, false, nil
	}
	rest, inner := qpower.Extract(r, c.bases[at])
	if r, err = qpower.Power(c.bases[at], exponent.Mul(inner.Rat())); !rest.IsOne() || errors.Is(err, qpower.ErrNotRational) {
		return r, false, nil
	} else if err != nil {
		return r, true, fault.At(e.pos, "%w", err)
	}
	return r, true, nil
}

// fromPowers is fromPoly for a polynomial with powers among its variables. Each term has one power of each base.
func fromPowers(p poly.Poly) Expr {
	vars := p.Vars()
	var bases []string
	for _, name := range vars {
		if base, _, ok := qpower.Split(name); ok && !slices.Contains(bases, base) {
			bases = append(bases, base)
		}
	}
	terms := make([]Expr, 0, p.Len())
	for exps, coeff := range p.Terms() {
		factors, exponents := []Expr{fromPoly(poly.BigInt(coeff))}, make([][]Expr, len(bases))
		for i, n := range exps {
			base, v, isPower := qpower.Split(vars[i])
			switch {
			case n == 0:
			case isPower:
				at := slices.Index(bases, base)
				exponents[at] = append(exponents[at], Mul(Int(int64(n)), Sym(v)))
			case slices.Contains(bases, vars[i]):
				at := slices.Index(bases, vars[i])
				exponents[at] = append(exponents[at], Int(int64(n)))
			default:
				factors = append(factors, Pow(Sym(vars[i]), Int(int64(n))))
			}
		}
		for i, parts := range exponents {
			if len(parts) > 0 {
				factors = append(factors, Pow(Sym(bases[i]), Add(parts...)))
			}
		}
		terms = append(terms, Mul(factors...))
	}
	return Add(terms...)
}
