package modp

import (
	"math/bits"
	"slices"
)

// The fast Fourier transform reduces a polynomial modulo x^n-1 to its remainders
// modulo the two factors x^(n/2)∓1, and so on down to its values at the roots of
// unity. Values multiply pointwise, and the transposed steps lead back. As in
// [Harvey2014], entries are kept below 4p rather than fully reduced.

// fourierLength is the length of the shorter factor from which PolyMul transforms.
const fourierLength = 200

// hasRootsOfUnity reports whether the field has a transform of length n, a power of 2.
func (f Field) hasRootsOfUnity(n int) bool { return (f.p-1)%uint64(n) == 0 }

// twiddles returns the first n/2 powers of a root of unity of order n, in the order
// of their exponents' reversed bits.
func (f Field) twiddles(n int) []Multiplier {
	generator := uint64(2)
	for f.Pow(generator, f.p/2) == 1 {
		generator++
	}
	out := append(make([]Multiplier, 0, n/2), f.Multiplier(1))
	for m := 1; m < n/2; m *= 2 {
		root := f.Pow(generator, f.p/uint64(4*m))
		for _, w := range out[:m] {
			out = append(out, f.Multiplier(f.MulBy(root, w)))
		}
	}
	return out
}

// lazyMul returns a*w modulo p, as a number below 2p.
func lazyMul(a uint64, w Multiplier, p uint64) uint64 {
	q, _ := bits.Mul64(a, w.quotient)
	return a*w.value - q*p
}

// leafLength is the length up to which a transform runs level by level.
const leafLength = 1024

// forward transforms a, which is node k of its level. Entries are below 4p.
func forward(a []uint64, twiddles []Multiplier, k int, p uint64) {
	for half := len(a) / 2; half > 0; half, k = half/2, 2*k {
		for at, node := 0, k; at < len(a); at, node = at+2*half, node+1 {
			w, low := twiddles[node], a[at:at+half]
			high := a[at+half:][:len(low)]
			for i, x := range low {
				x, y := min(x, x-2*p), lazyMul(high[i], w, p)
				low[i], high[i] = x+y, x-y+2*p
			}
		}
		if len(a) > leafLength {
			forward(a[:half], twiddles, 2*k, p)
			forward(a[half:], twiddles, 2*k+1, p)
			return
		}
	}
}

// backward is the transpose of forward. Entries are below 2p.
func backward(a []uint64, twiddles []Multiplier, k int, p uint64) {
	half := 1
	if len(a) > leafLength {
		half = len(a) / 2
		backward(a[:half], twiddles, 2*k, p)
		backward(a[half:], twiddles, 2*k+1, p)
	}
	for ; half < len(a); half *= 2 {
		for at, node := 0, k*(len(a)/(2*half)); at < len(a); at, node = at+2*half, node+1 {
			w, low := twiddles[node], a[at:at+half]
			high := a[at+half:][:len(low)]
			for i, x := range low {
				y := high[i]
				low[i], high[i] = min(x+y, x+y-2*p), lazyMul(x-y+2*p, w, p)
			}
		}
	}
}

// CyclicProduct sets a to a*b modulo x^n-1, and overwrites b. Both have the length
// n, a power of 2 that divides p-1.
func (f Field) CyclicProduct(a, b []uint64) {
	p, twiddles := f.p, f.twiddles(len(a))
	forward(a, twiddles, 0, p)
	forward(b, twiddles, 0, p)
	scale := f.Multiplier(f.Inv(uint64(len(a))))
	for i, x := range a {
		y := min(b[i], b[i]-2*p)
		a[i] = f.Mul(f.MulBy(x, scale), min(y, y-p))
	}
	backward(a, twiddles, 0, p)
	for i, x := range a {
		a[i] = min(x, x-p)
	}
	slices.Reverse(a[1:])
}
