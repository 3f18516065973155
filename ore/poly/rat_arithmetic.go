package poly

import (
	"slices"

	"github.com/staircase/staircase/internal/fault"
)

// Neg returns -r.
func (r Rat) Neg() Rat { return Rat{r.num.Neg(), r.den} }

// Add returns r+s.
func (r Rat) Add(s Rat) Rat {
	switch {
	case r.IsZero():
		return s
	case s.IsZero():
		return r
	case r.den == nil && s.den == nil:
		return r.num.Add(s.num).Rat()
	}
	return r.fraction().add(s.fraction()).cancelled().rat()
}

// Sub returns r-s.
func (r Rat) Sub(s Rat) Rat { return r.Add(s.Neg()) }

// SumRats returns the sum of its arguments. It is faster than repeated Add,
// because it cancels only once.
func SumRats(terms ...Rat) Rat {
	if len(terms) == 1 {
		return terms[0]
	}
	xs := make([]fraction, len(terms))
	for i, r := range terms {
		xs[i] = r.fraction()
	}
	return balanced(xs, fraction{}, fraction.add).cancelled().rat()
}

// add returns x+y over the least common denominator. A base can cancel only if it
// has the same exponent in both [Henrici1956], or could before.
func (x fraction) add(y fraction) fraction {
	if x.num.IsZero() {
		return y
	}
	if y.num.IsZero() {
		return x
	}
	var missing [2][]Power
	list := commonBases(x.factors, y.factors)
	factors := make([]factor, len(list))
	for i, s := range list {
		high := 0
		if s.exp[1] > s.exp[0] {
			high = 1
		}
		gap := s.exp[high] - s.exp[1-high]
		if gap > 0 {
			missing[1-high] = append(missing[1-high], Power{s.poly, gap})
		}
		factors[i] = factor{s.base, s.exp[high], gap == 0 || s.suspect[high]}
	}
	g := x.unit.gcd(y.unit)
	forX, forY := y.unit.over(g), x.unit.over(g)
	num := x.num.scaled(forX).timesPowers(missing[0]).Add(y.num.scaled(forY).timesPowers(missing[1]))
	return fraction{num, x.unit.mul(forX), factors}
}

// Mul returns r*s.
func (r Rat) Mul(s Rat) Rat {
	switch {
	case r.IsZero() || s.IsOne():
		return r
	case s.IsZero() || r.IsOne():
		return s
	case r.den == nil && s.den == nil:
		return r.num.Mul(s.num).Rat()
	}
	// Each numerator can cancel only against the bases that its own denominator lacks.
	x, y := r.fraction(), s.fraction()
	across := func(num Poly, own []factor, other fraction) fraction {
		if len(other.factors) == 0 && other.unit == unity {
			return fraction{num, unity, nil}
		}
		factors := slices.Clone(other.factors)
		for i, f := range factors {
			factors[i].suspect = !slices.ContainsFunc(own, func(g factor) bool { return g.equal(f.base) })
		}
		return fraction{num, other.unit, factors}.cancelled()
	}
	x, y = across(x.num, x.factors, y), across(y.num, y.factors, x)
	return fraction{x.num.Mul(y.num), x.unit.mul(y.unit), product(x.factors, y.factors)}.rat()
}

// Div returns r/s, or ErrDivisionByZero.
func (r Rat) Div(s Rat) (Rat, error) {
	if s.IsZero() {
		return Rat{}, ErrDivisionByZero
	}
	if r.IsZero() || s.IsOne() {
		return r, nil
	}
	if s.den == nil && s.num.isConst() {
		c := s.num.coefs.at(0)
		return r.Mul(fraction{Int(int64(c.sign())), c.abs(), nil}.rat()), nil
	}
	if r.IsOne() && s.den == nil {
		return reciprocal(s.num).rat(), nil
	}
	// The numerators cancel against each other, and so do the denominators.
	x, y := r.fraction(), s.fraction()
	g := GCD(x.num, y.num)
	out := reciprocal(y.num.over(g))
	var up []Power
	var down []factor
	for _, s := range commonBases(x.factors, y.factors) {
		if e := s.exp[0] - s.exp[1]; e > 0 {
			down = append(down, factor{base: s.base, exp: e})
		} else if e < 0 {
			up = append(up, Power{s.poly, -e})
		}
	}
	c := x.unit.gcd(y.unit)
	num := x.num.over(g).scaled(y.unit.over(c).mul(out.num.coefs.at(0))).timesPowers(up)
	return fraction{num, out.unit.mul(x.unit.over(c)), product(down, out.factors)}.rat(), nil
}

// Pow returns r^n. By convention 0^0 is 1, and a negative power of 0 is
// ErrDivisionByZero. The exponent, and the degree of the result, are at most 2^20
// in magnitude.
func (r Rat) Pow(n int) (Rat, error) {
	degree := 0
	for _, f := range r.fraction().factors {
		degree += f.exp * f.poly.TotalDegree()
	}
	if limit := maxDegree / max(1, degree, r.num.TotalDegree()); n < -limit || n > limit {
		return Rat{}, fault.Limit("the exponent %d is too large: a power's degree is at most %d", n, maxDegree)
	}
	if n == 0 {
		return one.Rat(), nil
	}
	if n < 0 {
		var err error
		if r, err = one.Rat().Div(r); err != nil {
			return Rat{}, err
		}
		n = -n
	}
	return r.power(n), nil
}

// power returns r^n, for positive n.
func (r Rat) power(n int) Rat {
	if n == 1 {
		return r
	}
	x := r.fraction()
	factors := slices.Clone(x.factors)
	for i := range factors {
		factors[i].exp *= n
	}
	return fraction{x.num.Pow(uint(n)), x.unit.pow(n), factors}.rat()
}

// Diff returns the derivative with respect to v.
func (r Rat) Diff(v string) Rat {
	// With B the product of the bases that have v, the numerator is
	// num'·B - num·Σ exp·base'·B/base. No irreducible one of them divides it.
	x := r.fraction()
	factors := suspected(x.factors)
	all, sum := one, Poly{}
	for i, f := range factors {
		if f.poly.Has(v) {
			sum = sum.Mul(f.poly).Add(f.poly.Diff(v).scaled(integer{small: int64(f.exp)}).Mul(all))
			all = all.Mul(f.poly)
			factors[i] = factor{f.base, f.exp + 1, !f.irreducible}
		}
	}
	return fraction{x.num.Diff(v).Mul(all).Sub(x.num.Mul(sum)), x.unit, factors}.cancelled().rat()
}

// Shift returns r with v replaced by v+by.
func (r Rat) Shift(v string, by int) Rat {
	if by == 0 || !r.Has(v) {
		return r
	}
	x := r.fraction()
	factors := slices.Clone(x.factors)
	for i, f := range factors {
		if f.poly.Has(v) {
			factors[i].base = newBase(f.poly.Shift(v, by), f.irreducible)
			factors[i].declared = f.declared
		}
	}
	return fraction{x.num.Shift(v, by), x.unit, factors}.rat()
}

// Subst returns r with the given variables replaced, all at once, or
// ErrDivisionByZero if its denominator becomes 0.
func (r Rat) Subst(values map[string]Rat) (Rat, error) {
	x := r.fraction()
	if len(x.factors) == 0 && x.num.isConst() {
		return r, nil
	}
	var kept []factor
	scale := one.Rat()
	for _, f := range x.factors {
		value, changed := f.poly.substRats(values)
		if !changed {
			kept = append(kept, f)
			continue
		}
		inverse, err := one.Rat().Div(value)
		if err != nil {
			return Rat{}, err
		}
		scale = scale.Mul(inverse.power(f.exp))
	}
	num, changed := x.num.substRats(values)
	if !changed && len(kept) == len(x.factors) {
		return r, nil
	}
	return num.Mul(scale.Mul(fraction{one, x.unit, kept}.rat())), nil
}

// substRats returns p with the given variables replaced, and whether that may
// change it.
func (p Poly) substRats(values map[string]Rat) (Rat, bool) {
	rs, scale := make([]replacement, 0, 4), one.Rat()
	vars, _ := p.support(make([]string, 0, 8))
	for _, v := range vars {
		value, ok := values[v]
		if !ok || value.den == nil && value.num.isVariable(v) {
			continue
		}
		degree := p.Degree(v)
		if rs = append(rs, replacement{v, value.num, value.Den(), degree}); value.den != nil {
			scale = scale.Mul(Rat{one, value.den}.power(degree))
		}
	}
	if len(rs) == 0 {
		return p.Rat(), false
	}
	return p.replaced(rs).Rat().Mul(scale), true
}
