package modp

import "math/big"

// CRT recovers a vector of integers from its residues modulo distinct primes.
// The zero value has seen no prime.
type CRT struct {
	modulus big.Int
	values  []*big.Int // in (-modulus/2, modulus/2)
}

// Add takes in the residues modulo a further odd prime, and reports whether the
// values so far had them already. A vector that is shorter than another, earlier
// or later, counts as padded with zeros.
func (c *CRT) Add(f Field, residues []uint64) (stable bool) {
	stable = c.modulus.Sign() != 0
	if !stable {
		c.modulus.SetInt64(1)
	}
	for len(c.values) < len(residues) {
		c.values = append(c.values, new(big.Int))
	}
	inv := f.Multiplier(f.Inv(f.Big(&c.modulus)))
	var digit, step big.Int
	for i, v := range c.values {
		var r uint64
		if i < len(residues) {
			r = residues[i]
		}
		if d := f.MulBy(f.Sub(r, f.Big(v)), inv); d != 0 {
			stable = false
			v.Add(v, step.Mul(&c.modulus, digit.SetInt64(f.Signed(d))))
		}
	}
	c.modulus.Mul(&c.modulus, digit.SetUint64(f.p))
	return stable
}

// Modulus returns the product of the primes so far. The caller must not change
// it, and the next Add does.
func (c *CRT) Modulus() *big.Int { return &c.modulus }

// Values returns the integers of least magnitude that have the given residues.
// The caller must not change them, and the next Add does.
func (c *CRT) Values() []*big.Int { return c.values }

// Signed returns the integer of least magnitude with the residue a.
func (f Field) Signed(a uint64) int64 {
	if a > f.p/2 {
		return int64(a) - int64(f.p)
	}
	return int64(a)
}

// Fraction returns the fraction num/den with the residue a, |num| ≤ bound and
// 0 < den ≤ bound, or false if there is none. It is unique if 2*bound² < p.
func (f Field) Fraction(a uint64, bound int64) (num, den int64, ok bool) {
	r0, r1 := int64(f.p), int64(a)
	t0, t1 := int64(0), int64(1)
	for r1 > bound {
		q := r0 / r1
		r0, r1 = r1, r0-q*r1
		t0, t1 = t1, t0-q*t1
	}
	if t1 < 0 {
		r1, t1 = -r1, -t1
	}
	return r1, t1, t1 <= bound
}

// Rational returns the one fraction that is congruent to a modulo m and whose
// numerator and denominator are at most sqrt(m/2) in magnitude, or false if there
// is none. It stops the extended Euclidean algorithm halfway [Wang1981].
func Rational(a, m *big.Int) (*big.Rat, bool) {
	bound := new(big.Int).Rsh(m, 1)
	bound.Sqrt(bound)
	r0, r1 := new(big.Int).Set(m), new(big.Int).Mod(a, m)
	t0, t1 := new(big.Int), big.NewInt(1)
	var q, product big.Int
	for r1.Cmp(bound) > 0 {
		q.QuoRem(r0, r1, r0)
		t0.Sub(t0, product.Mul(&q, t1))
		r0, r1, t0, t1 = r1, r0, t1, t0
	}
	if t1.CmpAbs(bound) > 0 {
		return nil, false
	}
	out := new(big.Rat).SetFrac(r1, t1)
	if out.Denom().CmpAbs(t1) != 0 {
		return nil, false
	}
	return out, true
}
