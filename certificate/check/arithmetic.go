package check

import (
	"math"
	"math/big"
	"math/bits"
	"slices"

	"github.com/staircase/staircase/internal/lists"
	"github.com/staircase/staircase/internal/realroot"
	"github.com/staircase/staircase/ore/poly"
)

// Limits on one operation. A short formula can stand for a huge polynomial.
const (
	maxDegree = 5000
	maxBits   = 1 << 21
	maxWork   = 1e8 // products of two terms
)

var one = integer(1)

func integer(n int) poly.Rat { return poly.Int(int64(n)).Rat() }

func fraction(p, q int64) poly.Rat { return poly.Number(big.NewRat(p, q)) }

func symbol(name string) poly.Rat { return poly.Var(name).Rat() }

// asInt returns r if it is an integer. One too large to count with is past the limits.
func asInt(r poly.Rat) (int, bool) {
	c, ok := r.Const()
	if !ok || !c.IsInt() {
		return 0, false
	}
	if c.Num().BitLen() > 30 {
		malformed("the number %s is too large for its place", brief(c.RatString()))
	}
	return int(c.Num().Int64()), true
}

func isWholeNumber(r poly.Rat) bool { return r.Den().IsOne() && len(r.Vars()) == 0 }

func floorOf(c *big.Rat) poly.Rat { return poly.BigInt(realroot.Floor(c)).Rat() }

// slope returns the coefficient of v in a linear form.
func slope(l poly.Rat, v string) *big.Rat {
	c, _ := l.Diff(v).Const()
	return c
}

// intercept returns the constant term of a polynomial with rational coefficients.
func intercept(l poly.Rat) *big.Rat {
	var p poly.Poly
	for exps, c := range l.Num().View() {
		if !slices.ContainsFunc(exps, positive) {
			p = poly.BigInt(c)
		}
	}
	c, _ := quotient(p.Rat(), l.Den().Rat()).Const()
	return c
}

func size(r poly.Rat) float64 { return float64(r.Num().Len() + r.Den().Len() - 1) }

func degree(r poly.Rat) int { return max(r.Num().TotalDegree(), r.DenDegree(poly.Poly.TotalDegree)) }

func tooLarge() { malformed("a formula is too large to multiply out") }

// denominatorBits bounds the logarithm of the number of terms of a denominator, without multiplying it out.
func denominatorBits(r poly.Rat) int {
	return r.DenDegree(func(p poly.Poly) int { return bits.Len(uint(p.Len() - 1)) })
}

func product(a, b poly.Rat) poly.Rat {
	most := func(r poly.Rat) float64 { return float64(r.Num().Len()) + math.Ldexp(1, denominatorBits(r)) }
	if most(a)*most(b) > maxWork && size(a)*size(b) > maxWork || degree(a)+degree(b) > 4*maxDegree {
		tooLarge()
	}
	return a.Mul(b)
}

// quotient divides as rational functions do, without asking where the divisor vanishes.
func quotient(a, b poly.Rat) poly.Rat {
	inverse, err := b.Pow(-1)
	if err != nil {
		panic(undefined("a division by zero"))
	}
	return product(a, inverse)
}

func height(r poly.Rat) float64 {
	bits := 0
	for _, p := range []poly.Poly{r.Num(), r.Den()} {
		for _, c := range p.View() {
			bits = max(bits, c.BitLen()-1)
		}
	}
	return float64(bits) + math.Log2(max(size(r), 1))
}

// raised returns r^n by squaring.
func raised(r poly.Rat, n int) poly.Rat {
	switch {
	case n < 0:
		return raised(quotient(one, r), -n)
	case n == 0:
		return one
	case n == 1:
		return r
	}
	bits := height(r) * float64(n)
	if bits > maxBits || degree(r)*n > maxDegree {
		tooLarge()
	}
	half := raised(r, n/2)
	if size(half)*size(half)*(1+bits/64) > maxWork/4 {
		tooLarge()
	}
	return product(half.Mul(half), raised(r, n%2))
}

// replaced substitutes into r as into a rational function.
func replaced(r poly.Rat, values env) poly.Rat {
	terms, bits, used := 1.0, 0.0, env{}
	for _, v := range r.Vars() {
		if value, ok := values[v]; ok && !value.Equal(symbol(v)) {
			d := float64(max(r.Num().Degree(v), r.DenDegree(func(p poly.Poly) int { return p.Degree(v) })))
			// The d-th power of a sum of m terms has at most binomial(d+m-1, d) terms.
			for i, m := 1.0, max(size(value)-1, 0); i <= min(d, m); i++ {
				terms *= (max(d, m) + i) / i
			}
			used[v], bits = value, bits+d*height(value)
		}
	}
	if len(used) == 0 {
		return r
	}
	if bits > maxBits || terms*(1+bits/64) > maxWork/4 {
		tooLarge()
	}
	if result, ok := translated(r, used); ok {
		return result
	}
	result, err := r.Subst(used)
	if err != nil {
		panic(undefined("a division by zero"))
	}
	return result
}

// translated substitutes, if each variable only moves by a small integer.
func translated(r poly.Rat, values env) (poly.Rat, bool) {
	steps := map[string]int{}
	for v, value := range values {
		by, ok := value.Sub(symbol(v)).Const()
		if !ok || !by.IsInt() || by.Num().BitLen() > 30 {
			return r, false
		}
		steps[v] = int(by.Num().Int64())
	}
	for v, by := range steps {
		r = r.Shift(v, by)
	}
	return r, true
}

// rising returns x(x+1)…(x+n-1).
func rising(x poly.Rat, n int) poly.Rat {
	if n < 2 {
		return raised(x, n)
	}
	if bits := float64(n) * (height(x) + math.Log2(float64(n))); bits > maxBits || degree(x)*n > maxDegree/4 {
		tooLarge()
	}
	a, b := rising(x, n/2), rising(x.Add(integer(n/2)), n-n/2)
	if size(a)*size(b)*(1+height(a)/64) > maxWork/4 {
		tooLarge()
	}
	return a.Mul(b)
}

// leading returns the leading monomial of p, and its coefficient.
func leading(p poly.Poly) (poly.Poly, *big.Int) {
	for exps, c := range p.Terms() {
		monomial, _ := poly.FromTerms(p.Vars(), [][]int{exps}, []*big.Int{big.NewInt(1)})
		return monomial, c
	}
	return p, new(big.Int)
}

// factors returns r as a rational number times powers of irreducible polynomials.
func factors(r poly.Rat) (*big.Rat, []poly.Power) {
	if degree(r) > maxDegree/10 && size(r) > 1 {
		tooLarge()
	}
	top, powers := poly.Factor(r.Num())
	bottom, below := r.DenFactors()
	for _, p := range below {
		powers = append(powers, poly.Power{Base: p.Base, Exp: -p.Exp})
	}
	return new(big.Rat).SetFrac(top, bottom), powers
}

// irreducible returns the distinct irreducible factors of the numerator of r.
func irreducible(r poly.Rat) []poly.Poly {
	_, powers := factors(r.Num().Rat())
	return lists.Map(powers, func(p poly.Power) poly.Poly { return p.Base })
}

// linearRoot returns the root of p, if that is linear in v.
func linearRoot(p poly.Poly, v string) (root poly.Rat, ok bool) {
	if c := p.Coeffs(v); len(c) == 2 {
		return quotient(c[0].Rat(), c[1].Rat()).Neg(), true
	}
	return root, false
}

// linearRoots returns the roots of the factors of the numerator of r that are linear in v.
func linearRoots(r poly.Rat, v string) (roots []poly.Rat) {
	for _, p := range irreducible(r) {
		if root, ok := linearRoot(p, v); ok {
			roots = append(roots, root)
		}
	}
	return roots
}

// lowestTerm returns the lowest power of v in the series of r at 0, and its coefficient.
func lowestTerm(r poly.Rat, v string) (int, poly.Rat) {
	nonzero := func(c poly.Poly) bool { return !c.IsZero() }
	top, bottom := r.Num().Coeffs(v), r.Den().Coeffs(v)
	i, j := slices.IndexFunc(top, nonzero), slices.IndexFunc(bottom, nonzero)
	return i - j, quotient(top[i].Rat(), bottom[j].Rat())
}

// inPowers returns the coefficients of v^0, v^1, ... in r, whose denominator is free of v.
func inPowers(r poly.Rat, v string) []poly.Rat {
	return lists.Map(r.Num().Coeffs(v), func(c poly.Poly) poly.Rat { return quotient(c.Rat(), r.Den().Rat()) })
}

// primes returns |c| as a product of powers of small primes and of what they leave.
func primes(c *big.Rat) (powers []poly.Power) {
	for sign, n := range map[int]*big.Int{1: new(big.Int).Abs(c.Num()), -1: new(big.Int).Set(c.Denom())} {
		if n.BitLen() > maxDegree {
			tooLarge()
		}
		for p := int64(2); p < 1<<16 && n.BitLen() > 1; p++ {
			exp := 0
			for q, rest := new(big.Int), new(big.Int); ; exp++ {
				if q.QuoRem(n, big.NewInt(p), rest); rest.Sign() != 0 {
					break
				}
				n.Set(q)
			}
			if exp > 0 {
				powers = append(powers, poly.Power{Base: poly.Int(p), Exp: sign * exp})
			}
		}
		if n.BitLen() > 1 {
			powers = append(powers, poly.Power{Base: poly.BigInt(n), Exp: sign})
		}
	}
	return powers
}
