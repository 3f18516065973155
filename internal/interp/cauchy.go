package interp

import "github.com/staircase/staircase/internal/modp"

// cauchy fits a univariate rational function to values, one point at a time.
//
// The pairs (n, d) with n(x) = y·d(x) at every point (x, y) so far form a module
// of rank two, and cauchy keeps a basis of least degrees [BeckermannLabahn1994].
// At a new point, the smaller pair cancels the error of the other and is then
// multiplied by X − x. Once there are enough points, one pair is the function
// itself, and has no error any more.
type cauchy struct {
	f      modp.Field
	pairs  [2]pair
	powers []uint64
}

type pair struct {
	num, den modp.Poly
	weight   int // max(deg num, deg den + excess)
}

// reset begins a function. It expects a numerator whose degree is greater by excess
// than that of the denominator. If so, it needs no more points than there are unknowns.
func (c *cauchy) reset(f modp.Field, excess int) {
	a, b := c.pairs[0], c.pairs[1]
	c.f, c.pairs = f, [2]pair{{a.num[:0], append(a.den[:0], 1), excess}, {append(b.num[:0], 1), b.den[:0], 0}}
}

// best returns the smaller pair.
func (c *cauchy) best() *pair {
	if c.pairs[1].weight < c.pairs[0].weight {
		return &c.pairs[1]
	}
	return &c.pairs[0]
}

// add takes in a point, unless the smaller pair fits it already.
func (c *cauchy) add(x, y uint64) (fits bool) {
	f, small, large := c.f, &c.pairs[0], &c.pairs[1]
	if c.best() != small {
		small, large = large, small
	}
	m, power := f.Multiplier(x), uint64(1)
	c.powers = c.powers[:0]
	for range max(len(small.num), len(small.den), len(large.num), len(large.den)) {
		c.powers, power = append(c.powers, power), f.MulBy(power, m)
	}
	e0 := f.Sub(f.Dot(small.num, c.powers), f.Mul(y, f.Dot(small.den, c.powers)))
	if e0 == 0 {
		return true
	}
	e1 := f.Sub(f.Mul(y, f.Dot(large.den, c.powers)), f.Dot(large.num, c.powers))
	large.num, large.den = c.combine(large.num, e0, small.num, e1), c.combine(large.den, e0, small.den, e1)
	small.num, small.den = c.vanish(small.num, m), c.vanish(small.den, m)
	small.weight++
	return false
}

// combine overwrites a with s·a + t·b.
func (c *cauchy) combine(a modp.Poly, s uint64, b modp.Poly, t uint64) modp.Poly {
	c.f.Scale(a, s)
	for len(a) < len(b) {
		a = append(a, 0)
	}
	c.f.AddMul(a, b, t)
	return modp.Trim(a)
}

// vanish overwrites a with (X − x)·a.
func (c *cauchy) vanish(a modp.Poly, x modp.Multiplier) modp.Poly {
	if len(a) == 0 {
		return a
	}
	var below uint64
	for i, v := range a {
		a[i], below = c.f.Sub(below, c.f.MulBy(v, x)), v
	}
	return append(a, below)
}
