package poly

import (
	"maps"
	"math/big"
	"math/bits"
	"slices"

	"github.com/staircase/staircase/internal/modp"
)

// A univariate polynomial is factored as in [Zassenhaus1969]: modulo a small
// prime, then modulo a power of it that exceeds the coefficients of any true
// factor; and then products of the modular factors are tried as divisors. The
// degree of a true factor is a sum of degrees of modular factors for every prime,
// and a few primes usually leave no such degree, which proves irreducibility.

const (
	firstSmallPrime = 101
	// idlePrimes is the number of primes in a row that may rule out no degree.
	idlePrimes = 4
	// subsetBudget limits the work on subsets. One that passes the test of its
	// second coefficient is charged constantCost for each member.
	subsetBudget = 1 << 26
	constantCost = 16
)

// factorUnivariate returns the irreducible factors of a normalized square-free
// polynomial in one variable.
func factorUnivariate(p Poly) []Poly {
	a := p.dense()
	n := len(a) - 1
	if n == 1 {
		return []Poly{p}
	}
	f, factors, degrees := modularFactors(a)
	if len(factors) < 2 {
		return []Poly{p}
	}
	// A factor, scaled to the leading coefficient of p, has its coefficient of
	// x^k below binomial(n, k) times the Euclidean norm of p.
	norm := p.height() + bits.Len(uint(n))
	traceBits := norm + bits.Len(uint(n))
	moduli := liftingModuli(f, max(norm+n+2, traceBits+64))
	m := moduli[len(moduli)-1]
	inverse := make(dense, 1)
	inverse[0].ModInverse(&a[n], m)
	s := subsetSearch{rest: p, v: p.Vars()[0], modulus: m, degrees: degrees, budget: subsetBudget}
	s.lifted = henselLift(f, mulAdd(nil, 1, a, inverse, m), factors, moduli)
	var out []Poly
	for size := 1; 2*size <= len(s.lifted) && s.budget > 0; {
		if factor, ok := s.find(size); ok {
			out = append(out, factor)
		} else {
			size++
		}
	}
	return append(out, s.rest)
}

// modularFactors returns a prime modulo which a stays square-free and has few
// factors, those factors, and the set of degrees that a true factor may have. It
// returns no factors if a is irreducible.
func modularFactors(a dense) (best modp.Field, factors []modp.Poly, degrees *big.Int) {
	n := len(a) - 1
	var bestParts map[int]modp.Poly
	fewest := n + 1
	degrees = big.NewInt(-1)
	for prime, idle := uint64(firstSmallPrime), 0; idle < max(idlePrimes, min(fewest, 24)-4); prime += 2 {
		if !modp.IsPrime(prime) {
			continue
		}
		f := modp.NewField(prime)
		image := a.mod(f)
		if image.Degree() != n || len(f.GCD(image, f.Derivative(image))) > 1 {
			continue
		}
		parts, sums, count := f.DistinctDegree(image), big.NewInt(1), 0
		for d, part := range parts {
			for range part.Degree() / d {
				sums.Or(sums, new(big.Int).Lsh(sums, uint(d)))
				count++
			}
		}
		if idle++; sums.And(sums, degrees).Cmp(degrees) != 0 {
			degrees, idle = sums, 0
		}
		if int(new(big.Int).Rsh(degrees, 1).TrailingZeroBits()) == n-1 {
			return f, nil, degrees
		}
		if count < fewest {
			best, bestParts, fewest = f, parts, count
		}
	}
	for _, d := range slices.Sorted(maps.Keys(bestParts)) {
		factors = append(factors, best.EqualDegree(bestParts[d], d)...)
	}
	return best, factors, degrees
}

// subsetSearch looks for true factors among the products of lifted ones.
type subsetSearch struct {
	rest    Poly
	v       string
	lifted  []dense // the monic factors of rest modulo modulus
	modulus *big.Int
	degrees *big.Int
	budget  int
}

// find splits off a factor that is the product of size lifted factors.
//
// The second coefficient of a product is the sum of those of its members, and in a
// true factor it is below 2^-64 of the modulus. As fractions of the modulus in
// fixed point, these sums reject nearly every subset with one addition.
func (s *subsetSearch) find(size int) (factor Poly, ok bool) {
	lead := s.rest.coefs.at(0).toBig()
	traces := make([]uint64, len(s.lifted))
	for i, g := range s.lifted {
		t := new(big.Int).Mul(lead, &g[len(g)-2])
		traces[i] = t.Quo(t.Lsh(t.Mod(t, s.modulus), 64), s.modulus).Uint64()
	}
	chosen := make([]int, size)
	var extend func(depth, from, degree int, trace uint64) bool
	extend = func(depth, from, degree int, trace uint64) bool {
		s.budget--
		if depth == size {
			if slack := uint64(size + 2); trace+slack <= 2*slack && s.degrees.Bit(degree) == 1 {
				factor, ok = s.try(lead, chosen)
			}
			return ok
		}
		for i := from; i <= len(traces)-size+depth && s.budget > 0; i++ {
			chosen[depth] = i
			if extend(depth+1, i+1, degree+len(s.lifted[i])-1, trace+traces[i]) {
				return true
			}
		}
		return false
	}
	extend(0, 0, 0, 0)
	return factor, ok
}

// try splits off the product of the chosen lifted factors if it is a true one.
func (s *subsetSearch) try(lead *big.Int, chosen []int) (Poly, bool) {
	s.budget -= constantCost * len(chosen) * len(s.modulus.Bits())
	product := make(dense, 1)
	last := product[0].Set(lead)
	for _, i := range chosen {
		last.Mod(last.Mul(last, &s.lifted[i][0]), s.modulus)
	}
	if t := s.rest.Len() - 1; slices.Max(s.rest.monomial(t)) == 0 {
		c := adopt(centered(last, s.modulus))
		if c.isZero() {
			return Poly{}, false
		}
		if _, ok := s.rest.coefs.at(t).mul(s.rest.coefs.at(0)).quo(c); !ok {
			return Poly{}, false
		}
	}
	last.Set(lead)
	for _, i := range chosen {
		product = mulAdd(nil, 1, product, s.lifted[i], s.modulus)
	}
	s.budget -= len(product) * len(product) * len(s.modulus.Bits())
	factor := product.sparse(s.v, s.modulus).normalized()
	if newProbe(s.rest).multiplicity(newProbe(factor), 1) == 0 {
		return Poly{}, false
	}
	rest, ok := s.rest.quo(factor)
	if ok {
		s.rest = rest
		for _, i := range slices.Backward(chosen) {
			s.lifted = slices.Delete(s.lifted, i, i+1)
		}
	}
	return factor, ok
}
