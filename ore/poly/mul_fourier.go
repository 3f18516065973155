package poly

import (
	"math/big"
	"math/bits"

	"github.com/staircase/staircase/internal/modp"
)

// Long dense polynomials are multiplied by Kronecker substitution: the exponents
// of a term and the place of a digit in its coefficient are read as one index, in a
// mixed radix so wide that nothing carries. That leaves one product of univariate
// polynomials with word coefficients, which is formed by Fourier transforms modulo
// three primes ([GathenGerhard2013], sections 8.3 and 8.4).

// fourierLimit is the greatest length of a transform, which takes 40 bytes an entry.
const fourierLimit = 1 << 23

// fourierLength returns the length of the transforms for a product of the given
// degrees, or 0 if the product term by term promises to be faster. The factors
// have m and n digits, and pairs is the product of their lengths.
func fourierLength(degrees []int, m, n int, pairs float64) int {
	if pairs < 1000 || bits.UintSize < 64 {
		return 0
	}
	cells := m + n - 1
	for _, d := range degrees {
		if d >= fourierLimit/cells {
			return 0
		}
		cells *= d + 1
	}
	// The costs are measured, in units of one product of digits in an accumulator.
	levels, digitPairs := bits.Len(uint(cells-1)), float64(m)*float64(n)
	if float64(int(1)<<levels*(6*levels+30)) > pairs*min(digitPairs, 20+digitPairs/4) {
		return 0
	}
	return 1 << levels
}

// spread returns the digits of p at their indices.
func (p Poly) spread(degrees []int, stride, length int, out []uint64, f modp.Field) []uint64 {
	out = grown(out, length)
	clear(out)
	var digits []int64
	for t, c := range p.coefs.all() {
		at := 0
		for i, d := range degrees {
			at = at*(d+1) + p.exponent(t, i)
		}
		digits = c.appendDigits(digits[:0])
		for k, digit := range digits {
			out[at*stride+k] = f.Int(digit)
		}
	}
	return out
}

// mulFourier returns p*q, whose degrees are given and fit their common ring.
func mulFourier(p, q Poly, degrees []int, stride, length int) Poly {
	var images [3][]uint64
	var spare []uint64
	for k := range images {
		f := modp.Prime(k)
		images[k], spare = p.spread(degrees, stride, length, nil, f), q.spread(degrees, stride, length, spare, f)
		f.CyclicProduct(images[k], spare)
	}
	cells := 1
	for _, d := range degrees {
		cells *= d + 1
	}
	out, digits, m := p.ring.reserve(p.Len()+q.Len()), make([]triple, stride), make([]uint64, p.ring.words)
	combine := newTripleCRT()
	var scratch big.Int
	for cell := cells - 1; cell >= 0; cell-- {
		empty := true
		for k := range digits {
			if at := cell*stride + k; images[0][at]|images[1][at]|images[2][at] != 0 {
				digits[k], empty = combine(images[0][at], images[1][at], images[2][at]), false
			}
		}
		if empty {
			continue
		}
		clear(m)
		for i, rest := len(degrees)-1, cell; i >= 0; i-- {
			p.ring.raise(m, i, rest%(degrees[i]+1))
			rest /= degrees[i] + 1
		}
		out.push(m, takeDigits(digits, &scratch))
	}
	return out
}

// newTripleCRT returns the map from residues modulo the first three primes to the
// integer v0 + p0·v1 + p0·p1·v2 of least magnitude.
func newTripleCRT() func(r0, r1, r2 uint64) triple {
	f0, f1, f2 := modp.Prime(0), modp.Prime(1), modp.Prime(2)
	p0, p1 := int64(f0.P()), int64(f1.P())
	by01, by02, by12 := f1.Multiplier(f1.Inv(f1.Int(p0))), f2.Multiplier(f2.Inv(f2.Int(p0))), f2.Multiplier(f2.Inv(f2.Int(p1)))
	high, low := mulSigned(p0, p1)
	high += low >> 63 // so that low counts as signed
	return func(r0, r1, r2 uint64) triple {
		v0 := f0.Signed(r0)
		v1 := f1.Signed(f1.MulBy(f1.Sub(r1, f1.Int(v0)), by01))
		v2 := f2.Signed(f2.MulBy(f2.Sub(f2.MulBy(f2.Sub(r2, f2.Int(v0)), by02), f2.Int(v1)), by12))
		var t triple
		t.high, t.middle = mulSigned(v2, int64(high))
		t.addProduct(v0, 1)
		t.addProduct(v1, p0)
		t.addProduct(v2, int64(low))
		return t
	}
}
