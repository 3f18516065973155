package modp

import (
	"math/big"
	"math/bits"
)

// Field is the integers modulo a prime below 2^62. Products are reduced with a
// precomputed reciprocal of the prime ([MollerGranlund2011], Algorithm 4), so
// residues need no conversion to a special form.
type Field struct {
	p          uint64
	reciprocal uint64 // floor((2^128-1) / (p<<shift)) - 2^64
	shift      uint   // leading zeros of p
}

// NewField returns the field of p elements. The caller vouches that p is a
// prime below 2^62.
func NewField(p uint64) Field {
	shift := uint(bits.LeadingZeros64(p))
	d := p << shift
	reciprocal, _ := bits.Div64(^d, ^uint64(0), d)
	return Field{p, reciprocal, shift}
}

// P returns the prime.
func (f Field) P() uint64 { return f.p }

// Add returns a+b.
func (f Field) Add(a, b uint64) uint64 { return f.Sub(a, f.p-b) }

// Sub returns a-b.
func (f Field) Sub(a, b uint64) uint64 {
	d := a - b
	return d + f.p&uint64(int64(d)>>63)
}

// Neg returns -a.
func (f Field) Neg(a uint64) uint64 { return f.Sub(0, a) }

// Mul returns a*b.
func (f Field) Mul(a, b uint64) uint64 {
	s := f.shift & 63
	hi, lo := bits.Mul64(a, b<<s)
	return remainder(hi, lo, f.p<<s, f.reciprocal) >> s
}

// remainder returns hi*2^64+lo modulo d, for d ≥ 2^63 and hi < d.
func remainder(hi, lo, d, reciprocal uint64) uint64 {
	q1, q0 := bits.Mul64(hi, reciprocal)
	q0, carry := bits.Add64(q0, lo, 0)
	r := lo - (q1+hi+carry+1)*d
	if r > q0 {
		r += d
	}
	return min(r, r-d)
}

// Reduce returns hi*2^64+lo modulo p, for hi < p.
func (f Field) Reduce(hi, lo uint64) uint64 {
	s := f.shift & 63
	return remainder(hi<<s|lo>>((64-s)&63), lo<<s, f.p<<s, f.reciprocal) >> s
}

// Pow returns a^e.
func (f Field) Pow(a, e uint64) uint64 {
	r := uint64(1)
	for ; e > 0; e >>= 1 {
		if e&1 == 1 {
			r = f.Mul(r, a)
		}
		if e > 1 {
			a = f.Mul(a, a)
		}
	}
	return r
}

// Inv returns 1/a, or 0 if a is 0.
func (f Field) Inv(a uint64) uint64 {
	r0, r1 := f.p, a
	t0, t1 := int64(0), int64(1)
	for r1 != 0 {
		q := r0 / r1
		r0, r1 = r1, r0-q*r1
		t0, t1 = t1, t0-int64(q)*t1
	}
	return f.Int(t0)
}

// Int returns the residue of n.
func (f Field) Int(n int64) uint64 {
	if r := uint64(n) + f.p&uint64(n>>63); r < f.p {
		return r
	}
	r := n % int64(f.p)
	return uint64(r) + f.p&uint64(r>>63)
}

// Big returns the residue of n.
func (f Field) Big(n *big.Int) uint64 {
	var r uint64
	words := n.Bits()
	for i := len(words) - 1; i >= 0; i-- {
		if bits.UintSize == 64 {
			r = f.Reduce(r, uint64(words[i]))
		} else {
			r = f.Reduce(r>>32, r<<32|uint64(words[i]))
		}
	}
	if n.Sign() < 0 {
		return f.Neg(r)
	}
	return r
}

// Rat returns the residue of r, or false if p divides its denominator.
func (f Field) Rat(r *big.Rat) (uint64, bool) {
	den := f.Big(r.Denom())
	return f.Mul(f.Big(r.Num()), f.Inv(den)), den != 0
}

// Multiplier is a residue prepared for many multiplications: Shoup's method, as
// described in [Harvey2014].
type Multiplier struct{ value, quotient uint64 }

// Multiplier prepares c.
func (f Field) Multiplier(c uint64) Multiplier {
	q, _ := bits.Div64(c, 0, f.p)
	return Multiplier{c, q}
}

// MulBy returns a*m. The word a need not be reduced.
func (f Field) MulBy(a uint64, m Multiplier) uint64 {
	q, _ := bits.Mul64(a, m.quotient)
	r := a*m.value - q*f.p - f.p
	return r + f.p&uint64(int64(r)>>63)
}
