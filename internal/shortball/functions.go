package shortball

import (
	"math"

	"github.com/staircase/staircase/internal/wide"
)

// ln2 is the natural logarithm of 2.
var ln2 = Ball{hi: ln2Hi, lo: math.Ln2 - ln2Hi, rad: unit}

const (
	ln2Hi = 6243314768165359.0 / (1 << 53)
	// maxShape limits the work of the gamma functions.
	maxShape = 20_000
)

// Exp returns e^a, for |a| < 10^8.
func (a Ball) Exp() Ball {
	const halvings, terms = 4, 13
	x := a.Mid().Float64()
	if !(math.Abs(x) < 1e8) {
		return Unbounded()
	}
	k := int64(math.Round(x * math.Log2E))
	r := a.Sub(ln2.Mul(Int(k))).Ldexp(-halvings)
	if !(r.Bound().Float64() < 0.022) {
		return Unbounded()
	}
	// The sum is terms! times the Taylor polynomial, whose rest is below 2^-100.
	sum, factor := Int(1), int64(1)
	for n := int64(terms); n > 0; n-- {
		factor *= n
		sum = Int(factor).AddMul(sum, r)
	}
	return sum.Quo(Int(factor)).Widen(Ball{hi: 0x1p-100}).PowInt(1 << halvings).Ldexp(int(k))
}

// Log returns the natural logarithm of a positive a, to about 2^-90 of the larger of itself and 1.
func (a Ball) Log() Ball {
	if a.Sign() <= 0 {
		return Unbounded()
	}
	guess := Ball{hi: a.Mid().Log2() * math.Ln2}.settled()
	d := a.Mul(guess.Neg().Exp()).Sub(Int(1))
	if !(d.Log2() < -1) {
		return Unbounded()
	}
	square := d.Mul(d)
	return guess.Add(d.Sub(square.Ldexp(-1)).Widen(square.Mul(d)))
}

// Pow returns a^b, for a positive a or a whole b.
func (a Ball) Pow(b Ball) Ball {
	if n, whole := b.Whole(); whole {
		return a.PowInt(n)
	}
	return a.Log().Mul(b).Exp()
}

// Gamma returns Γ(a), for a whole a from 1 to 20,000.
func (a Ball) Gamma() Ball {
	n, whole := a.Whole()
	if !whole || n < 1 || n > maxShape {
		return Unbounded()
	}
	product, part := Int(1), int64(1)
	for k := int64(2); k < n; k++ {
		if part >= 1<<53/maxShape {
			product, part = product.Mul(Int(part)), 1
		}
		part *= k
	}
	return product.Mul(Int(part))
}

// LowerGamma returns the integral of t^(a−1)·e^(−t) from 0 to x, to about 70 bits, for an a that Gamma takes and x > 0.
//
// It is x^a·e^(−x)·Σ x^k/(a)_(k+1) [DLMF, 8.7.1], or for a large x, Γ(a) less x^(a−1)·e^(−x)·Σ (a−1)⋯(a−k)/x^k
// [DLMF, 8.4.8]. In both sums the ratios of the terms fall, so the rest is below a geometric series.
func (a Ball) LowerGamma(x Ball) Ball {
	n, whole := a.Whole()
	if !whole || n < 1 || n > maxShape || x.Sign() <= 0 || !x.Within(0x1p-60) {
		return Unbounded()
	}
	near, front := x.Mid().Float64(), x.PowInt(n-1).Mul(x.Neg().Exp())
	// The number of terms, and the first one left out times a bound on that series.
	count := func(ratio func(k int64) float64) (k int64, rest Ball) {
		for term := 1.0; ; k++ {
			r := ratio(k+1) * (1 + 0x1p-30)
			if term *= r; term < 0x1p-72*(1-r) {
				return k, Ball{hi: 0x1p-71}
			}
		}
	}
	// Horner's rule, on a fraction so that it needs no division.
	sum, den := Int(1), Int(1)
	if near < float64(n) {
		k, rest := count(func(k int64) float64 { return near / float64(n+k) })
		for ; k > 0; k-- {
			den = den.Mul(Int(n + k))
			sum = den.AddMul(sum, x)
		}
		return sum.Quo(den).Widen(rest).Mul(front).Mul(x).Quo(a)
	}
	k, rest := count(func(k int64) float64 { return float64(n-k) / near })
	for ; k > 0; k-- {
		den = den.Mul(x)
		sum = den.AddMul(sum, Int(n-k))
	}
	return a.Gamma().Sub(sum.Quo(den).Widen(rest).Mul(front))
}

// euler is Euler's constant.
var euler = Ball{hi: eulerHi, lo: 0.57721566490153286060651209008240243104215933593992 - eulerHi, rad: unit}

const eulerHi = 5199096506725913.0 / (1 << 53)

// ScaledExpInt returns e^x·E_n(x), for n ≥ 1 and x > 0.
//
// For a small x it sums E₁(x) = −γ − log x − Σ (−x)^k/(k·k!), and goes on by k·E_(k+1) = e^(−x) − x·E_k [DLMF, 6.6.2 and
// 8.19.12]. Otherwise it takes 1/(x + n/(1 + 1/(x + (n+1)/(1 + 2/(x + ...))))) [DLMF, 8.19.17], whose elements are
// positive, so that the value lies between any two successive convergents.
func (x Ball) ScaledExpInt(n int) Ball {
	near := x.Mid().Float64()
	if n < 1 || n > maxShape || x.Sign() <= 0 || !x.Within(0x1p-60) {
		return Unbounded()
	}
	if near < 3 {
		sum, power := euler.Add(x.Log()), x.Neg()
		for k := int64(1); k < 3 || power.Bound().Exp() > -100; k++ {
			sum, power = sum.Add(power.Quo(Int(k))), power.Mul(x).Quo(Int(-k-1))
		}
		value := sum.Widen(power).Neg().Mul(x.Exp()) // the terms alternate and fall
		for k := 1; k < n; k++ {
			value = Int(1).AddMul(x.Neg(), value).Quo(Int(int64(k)))
		}
		return value
	}
	p0, q0, p1, q1 := Ball{}, Int(1), Int(1), x
	numerators := wide.Of(1, 0)
	for k := int64(1); k < 1000; k++ {
		p0, q0 = p1.AddMul(p0, Int(int64(n)+k-1)), q1.AddMul(q0, Int(int64(n)+k-1))
		p1, q1 = x.Mul(p0).AddMul(p1, Int(k)), x.Mul(q0).AddMul(q1, Int(k))
		// The convergents differ by the product of the numerators over q0·q1.
		if numerators = numerators.Times(float64((int64(n) + k - 1) * k)); numerators.Exp() < q0.Mid().Mul(p1.Mid()).Exp()-94 {
			value := p1.Quo(q1)
			return value.Widen(value.Ldexp(-92))
		}
	}
	return Unbounded()
}
