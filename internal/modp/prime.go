package modp

import (
	"math/bits"
	"sync"
)

var primes struct {
	sync.Mutex
	found []Field
}

// Prime returns the field of the i-th prime, from 0, of a fixed decreasing
// sequence just below 2^62. The first 90,000 are of the form c*2^40+1 with
// c < 2^22, which suits Fourier transforms and discrete logarithms.
func Prime(i int) Field {
	primes.Lock()
	defer primes.Unlock()
	for len(primes.found) <= i {
		n := uint64(1<<62 + 1)
		if k := len(primes.found); k > 0 {
			n = primes.found[k-1].p
		}
		for ok := false; !ok; ok = IsPrime(n) {
			if n > 1<<61+1 {
				n -= 1 << 40
			} else {
				n -= 2
			}
		}
		primes.found = append(primes.found, NewField(n))
	}
	return primes.found[i]
}

// IsPrime reports whether n, below 2^62, is prime. The Miller–Rabin test to the
// first twelve prime bases is a proof in that range [SorensonWebster2017].
func IsPrime(n uint64) bool {
	if n < 2 {
		return false
	}
	bases := [...]uint64{2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37}
	for _, b := range bases {
		if n%b == 0 {
			return n == b
		}
	}
	f := NewField(n)
	twos := bits.TrailingZeros64(n - 1)
	for _, b := range bases {
		x := f.Pow(b, (n-1)>>twos)
		if x == 1 {
			continue
		}
		for i := 1; i < twos && x != n-1; i++ {
			x = f.Mul(x, x)
		}
		if x != n-1 {
			return false
		}
	}
	return true
}
