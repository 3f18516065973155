package poly

import (
	"math/big"
	"slices"
)

// Content returns the greatest common divisor of the coefficients. It is
// positive unless p is 0.
func (p Poly) Content() *big.Int { return p.contentWith(integer{}).toBig() }

// contentWith returns the greatest common divisor of g and the coefficients.
func (p Poly) contentWith(g integer) integer {
	if p.IsZero() || g == unity {
		return g.abs()
	}
	g = g.gcd(p.coefs.at(p.Len() - 1))
	var scratch, q, r big.Int
	for _, c := range p.coefs.all() {
		if g == unity {
			break
		}
		if c.large != nil {
			if q.QuoRem(c.large, g.view(&scratch), &r); r.Sign() == 0 {
				continue
			}
			c = fromBig(&r)
		}
		g = g.gcd(c)
	}
	return g
}

// primitive splits p, which is not 0, into an integer and a polynomial with
// content 1 and a positive leading coefficient.
func (p Poly) primitive() (integer, Poly) {
	c := p.contentWith(integer{})
	if p.Sign() < 0 {
		c = c.neg()
	}
	p, _ = p.quoInteger(c)
	return c, p
}

// normalized returns the polynomial of primitive.
func (p Poly) normalized() Poly {
	_, p = p.primitive()
	return p
}

func (p Poly) abs() Poly {
	if p.Sign() < 0 {
		return p.Neg()
	}
	return p
}

// monomialContent returns the greatest monomial that divides p, which is not 0.
func (p Poly) monomialContent() []uint64 {
	m := make([]uint64, p.ring.words)
	for i := range p.ring.vars {
		least := p.ring.limit
		for t := p.Len() - 1; t >= 0 && least > 0; t-- {
			least = min(least, p.exponent(t, i))
		}
		p.ring.raise(m, i, least)
	}
	return m
}

// contentIn returns the normalized greatest common divisor of the coefficients
// of v.
func (p Poly) contentIn(v string) Poly {
	if !p.Has(v) {
		return p.normalized()
	}
	return gcdOfAll(p.coefficientsIn(p.ring.index(v)))
}

// primitiveIn returns p, normalized, without its factors that are free of v.
func (p Poly) primitiveIn(v string) Poly { return p.over(p.contentIn(v)).normalized() }

// gcdOfAll returns the normalized greatest common divisor of nonzero polynomials,
// which it sorts.
func gcdOfAll(ps []Poly) Poly {
	slices.SortStableFunc(ps, func(a, b Poly) int { return a.Len() - b.Len() })
	g := ps[0].normalized()
	for _, p := range ps[1:] {
		if g.isConst() {
			break
		}
		g = gcdPrimitive(g, p)
	}
	return g
}
