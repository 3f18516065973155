package law

import (
	"math"

	"github.com/staircase/staircase/bigseries"
)

// eps is the largest relative error of one float64 rounding.
const eps = 0x1p-53

// wide is the non-negative number m·2^e: a float64 that neither overflows nor
// underflows. m is 0 or within 2^±200, and is rescaled only when it leaves that range.
type wide struct {
	m float64
	e int
}

var wideOne = wide{m: 1}

func newWide(m float64, e int) wide {
	if 0x1p-200 < m && m < 0x1p200 {
		return wide{m, e}
	}
	return rescale(m, e)
}

func rescale(m float64, e int) wide {
	m, shift := math.Frexp(m)
	return wide{m, e + shift}
}

func (a wide) mul(b wide) wide { return newWide(a.m*b.m, a.e+b.e) }
func (a wide) quo(b wide) wide { return newWide(a.m/b.m, a.e-b.e) }

// times multiplies by a factor within 2^±800.
func (a wide) times(f float64) wide { return newWide(a.m*f, a.e) }

func (a wide) float() float64 { return a.m * pow2(a.e/2) * pow2(a.e-a.e/2) }
func (a wide) log2() float64  { return math.Log2(a.m) + float64(a.e) }

func (a wide) ball() bigseries.Ball { return bigseries.Float64(a.m).Ldexp(a.e) }

// pow2 returns 2^e, or 0 if that is not a normal number, or at most 2^1023.
func pow2(e int) float64 { return math.Float64frombits(uint64(min(max(e+1023, 0), 2046)) << 52) }

// wideExp returns e^(−y) for 0 ≤ y ≤ 10^15, to about two roundings.
func wideExp(y float64) wide {
	const (
		ln2Hi = 6243314768165359.0 / (1 << 53)
		ln2Lo = math.Ln2 - ln2Hi
	)
	k := math.Round(y * math.Log2E)
	return wide{math.Exp(math.FMA(k, ln2Hi, -y) + k*ln2Lo), -int(k)}
}

// product is (hi + lo)·2^e. It keeps the rounding errors of a long product, which
// would otherwise all point the same way.
type product struct {
	hi, lo float64
	e      int
}

func newProduct(hi, lo float64, e int) product {
	if 0x1p-200 < hi && hi < 0x1p200 {
		return product{hi, lo, e}
	}
	hi, shift := math.Frexp(hi)
	return product{hi, math.Ldexp(lo, -shift), e + shift}
}

// onePlus returns 1 + x + tiny, where tiny is below the last bit of x.
func onePlus(x, tiny float64) product {
	hi, lo := twoSum(1, x)
	hi, lo = twoSum(hi, lo+tiny)
	return newProduct(hi, lo, 0)
}

func (a product) mul(b product) product {
	hi := float64(a.hi * b.hi)
	return newProduct(hi, math.FMA(a.hi, b.hi, -hi)+a.hi*b.lo+a.lo*b.hi, a.e+b.e)
}

func (a product) inverse() product {
	hi := 1 / a.hi
	return product{hi, hi * (math.FMA(-hi, a.hi, 1) - hi*a.lo), -a.e}
}

func (a product) pow(n int) product {
	p := product{hi: 1}
	for ; n > 0; n >>= 1 {
		if n&1 == 1 {
			p = p.mul(a)
		}
		a = a.mul(a)
	}
	return p
}

func (a product) wide() wide { return wide{a.hi + a.lo, a.e} }

func factorial(n int) wide {
	p := product{hi: 1}
	for k := 2; k <= n; k++ {
		p = p.mul(product{hi: float64(k)})
	}
	return p.wide()
}

// twoSum returns a + b rounded, and the error of that rounding.
func twoSum(a, b float64) (sum, err float64) {
	sum = a + b
	shifted := sum - a
	return sum, (a - (sum - shifted)) + (b - shifted)
}

// tally is a compensated sum of non-negative terms. It also sums the terms' errors,
// and their derivatives with respect to the logarithm of one input.
type tally struct {
	hi, lo, err, slope float64
	e                  int
}

// add adds a term, given its relative error and its logarithmic derivative.
func (t *tally) add(term wide, relErr, slope float64) {
	if term.e != t.e {
		switch {
		case term.m == 0:
			return
		case term.e > t.e || t.hi == 0:
			f := pow2(t.e - term.e)
			*t = tally{t.hi * f, t.lo * f, t.err * f, t.slope * f, term.e}
		default:
			term.m *= pow2(term.e - t.e)
		}
	}
	hi, lo := twoSum(t.hi, term.m)
	t.hi, t.lo = hi, t.lo+lo
	t.err += term.m * relErr
	t.slope += term.m * slope
}

// absorbs reports whether a remainder of the given size is far below the rounding of t.
func (t *tally) absorbs(rest wide) bool {
	return rest.m == 0 || rest.m*pow2(rest.e-t.e) < t.hi*0x1p-60
}

// estimate returns the sum, for the given relative error of the input.
func (t *tally) estimate(inputErr float64) estimate {
	if t.hi == 0 {
		return estimate{}
	}
	return estimate{newWide(t.hi+t.lo, t.e), (t.err+math.Abs(t.slope)*inputErr)/t.hi + eps}
}

// estimate is a value with an estimate of its relative error.
type estimate struct {
	value  wide
	relErr float64
}

// plus returns e with a further relative error.
func (e estimate) plus(relErr float64) estimate { return estimate{e.value, e.relErr + relErr} }

// times multiplies e by a factor that has the given relative error.
func (e estimate) times(factor wide, relErr float64) estimate {
	return estimate{e.value.mul(factor), e.relErr + relErr + eps}
}

// below returns whole − e.
func (e estimate) below(whole float64) estimate {
	part := e.value.float()
	return estimate{newWide(whole-part, 0), (part*e.relErr + 2*eps) / math.Abs(whole-part)}
}
