package poly

import (
	"math/big"
	"slices"

	"github.com/staircase/staircase/internal/fault"
)

// Rat is a rational function in lowest terms: a quotient of coprime polynomials
// over the integers, whose denominator has a positive leading coefficient. The
// zero value is 0.
type Rat struct {
	num Poly
	den *denominator // nil for 1
}

// ErrDivisionByZero reports a denominator that is 0.
var ErrDivisionByZero = fault.Input("division by zero")

// Rat returns p as a rational function.
func (p Poly) Rat() Rat { return Rat{num: p} }

// Number returns the constant x.
func Number(x *big.Rat) Rat {
	return fraction{num: BigInt(x.Num()), unit: fromBig(x.Denom())}.rat()
}

// Frac returns num/den, or ErrDivisionByZero.
func Frac(num, den Poly) (Rat, error) { return num.Rat().Div(den.Rat()) }

// FracFactored returns num divided by unit and the powers in den, or
// ErrDivisionByZero. It is faster than Frac, and the result remembers the bases.
// They should be irreducible, because DenFactors returns them as they are; the
// value is right and in lowest terms even if they are not. The exponents are at
// most 2^20 in magnitude.
func FracFactored(num Poly, unit *big.Int, den []Power) (Rat, error) {
	c := fromBig(unit)
	var factors []factor
	for _, f := range den {
		switch {
		case f.Exp < -maxDegree || f.Exp > maxDegree:
			return Rat{}, fault.Limit("the exponent %d exceeds %d in magnitude", f.Exp, maxDegree)
		case f.Exp <= 0:
			num = num.timesPowers([]Power{{f.Base, -f.Exp}})
		case f.Base.IsZero():
			return Rat{}, ErrDivisionByZero
		default:
			content, p := f.Base.primitive()
			if c = c.mul(content.pow(f.Exp)); !p.isConst() {
				b := newBase(p, false)
				b.declared = true
				factors = append(factors, factor{b, f.Exp, true})
			}
		}
	}
	if c.isZero() {
		return Rat{}, ErrDivisionByZero
	}
	if c.sign() < 0 {
		num = num.Neg()
	}
	return fraction{num, c.abs(), product(nil, factors)}.cancelled().rat(), nil
}

// Num returns the numerator.
func (r Rat) Num() Poly { return r.num }

// Den returns the denominator.
func (r Rat) Den() Poly {
	d := r.den
	if d == nil {
		return one
	}
	d.once.Do(func() { d.expanded = one.timesPowers(powersOf(d.factors)).scaled(d.unit) })
	return d.expanded
}

// DenFactors returns Factor(r.Den()), usually at no cost.
func (r Rat) DenFactors() (*big.Int, []Power) {
	x := r.fraction()
	var out []Power
	for _, f := range x.factors {
		for _, g := range f.factored() {
			out = append(out, Power{g.Base, g.Exp * f.exp})
		}
	}
	return x.unit.toBig(), sortedPowers(out)
}

// DenPowers returns an integer and powers whose product is r.Den(), at no cost. The
// bases are coprime, and need not be irreducible.
func (r Rat) DenPowers() (*big.Int, []Power) {
	x := r.fraction()
	return x.unit.toBig(), powersOf(x.factors)
}

// IsZero reports whether r is 0.
func (r Rat) IsZero() bool { return r.num.IsZero() }

// IsOne reports whether r is 1.
func (r Rat) IsOne() bool { return r.den == nil && r.num.IsOne() }

// Equal reports whether r and s are the same function.
func (r Rat) Equal(s Rat) bool {
	x, y := r.fraction(), s.fraction()
	return x.unit.equal(y.unit) && x.num.Equal(y.num) &&
		!slices.ContainsFunc(commonBases(x.factors, y.factors), func(s shared) bool { return s.exp[0] != s.exp[1] })
}

// Const returns the value of r, or false if it has a variable.
func (r Rat) Const() (*big.Rat, bool) {
	x := r.fraction()
	if !x.num.isConst() || len(x.factors) > 0 {
		return nil, false
	}
	// The fraction is in lowest terms, so the GCD of SetFrac is spared.
	z := new(big.Rat).SetInt64(0)
	if !x.num.IsZero() {
		z.Num().Set(x.num.coefs.at(0).view(z.Num()))
		z.Denom().Set(x.unit.view(z.Denom()))
	}
	return z, true
}

// Vars returns the variables that occur in r, sorted.
func (r Rat) Vars() []string {
	if r.den == nil {
		return r.num.Vars()
	}
	vars, _ := r.num.support(nil)
	for _, f := range r.fraction().factors {
		vars, _ = f.poly.support(vars)
	}
	slices.Sort(vars)
	return slices.Compact(vars)
}

// Has reports whether v occurs in r.
func (r Rat) Has(v string) bool {
	return r.num.Has(v) || slices.ContainsFunc(r.fraction().factors, func(f factor) bool { return f.poly.Has(v) })
}
