package poly

import (
	"math/big"
	"math/bits"

	"github.com/staircase/staircase/internal/modp"
)

// remaindering recovers a polynomial, up to a constant factor, from its images
// modulo primes.
type remaindering struct {
	value   Poly
	modulus integer // 0 before the first prime
	primes  int
}

// spareBits is the margin between the coefficients and the modulus at which a
// value is worth testing.
const spareBits = 8

// add takes in an image, and returns a candidate if there is a likely one.
func (c *remaindering) add(f modp.Field, image Poly) (Poly, bool) {
	prime := integer{small: int64(f.P())}
	if c.modulus.isZero() {
		c.value, c.modulus = image, prime
	} else {
		gap, inv := image.Sub(c.value), f.Inv(c.modulus.mod(f))
		step := gap.space().reserve(gap.Len())
		for t, residue := range gap.residues(f) {
			step.push(gap.monomial(t), c.modulus.mul(integer{small: f.Signed(f.Mul(residue, inv))}))
		}
		c.value, c.modulus = c.value.Add(step), c.modulus.mul(prime)
	}
	if c.primes++; c.value.height()+spareBits < c.modulus.bitLen() {
		return c.value, true
	}
	if bits.OnesCount(uint(c.primes)) == 1 {
		return c.withoutContent()
	}
	return Poly{}, false
}

// withoutContent returns the polynomial if its primitive part is so much smaller
// than itself that the ratios of its coefficients are known already.
func (c *remaindering) withoutContent() (Poly, bool) {
	m := c.modulus.toBig()
	scale := new(big.Int).ModInverse(c.value.coefs.at(0).toBig(), m)
	if scale == nil {
		return Poly{}, false
	}
	half := m.BitLen()/2 - spareBits
	scaled := func(a integer) *big.Int { return centered(a.mul(fromBig(scale)).toBig(), m) }
	denominator := 0 // its bits
	for t := c.value.Len() - 1; t > 0; t-- {
		if r := scaled(c.value.coefs.at(t)); r.BitLen() > half {
			ratio, ok := modp.Rational(r, m)
			if !ok || ratio.Num().BitLen() > half {
				return Poly{}, false
			}
			if denominator += ratio.Denom().BitLen(); denominator > half {
				return Poly{}, false
			}
			scale.Mul(scale, ratio.Denom())
		}
	}
	return c.value.mapped(func(a integer) integer { return adopt(scaled(a)) }), true
}

// divisorBits bounds the height of the divisors of p times a divisor of its
// leading coefficient, with room to spare, by the Mahler measure.
func (p Poly) divisorBits() int {
	n := 2*(p.height()+bits.Len(uint(p.Len()))) + 128
	for _, d := range p.degrees(nil) {
		n += d
	}
	return n
}
