package hgm

import (
	"math"
	"math/big"

	"github.com/staircase/staircase/bigseries"
)

// A wide is the number m·2^e: a float64 whose range has no practical limit.
// It need not be normalised.
type wide struct {
	m float64
	e int64
}

// tinyExp stands for the binary exponent of 0. It is far below that of any
// big.Float, and sums of many of them do not overflow.
const tinyExp int64 = -1 << 40

// exp returns the least e with |w| < 2^e, or tinyExp for 0.
func (w wide) exp() int64 {
	if w.m == 0 {
		return tinyExp
	}
	if biased := int64(math.Float64bits(w.m) >> 52 & 0x7ff); biased != 0 {
		return w.e + biased - 1022
	}
	_, e := math.Frexp(w.m)
	return w.e + int64(e)
}

// over returns w/2^e.
func (w wide) over(e int64) float64 { return ldexp(w.m, w.e-e) }

func (w wide) log2() float64 { return math.Log2(math.Abs(w.m)) + float64(w.e) }

// ball returns w as an exact ball. What is below the range of big.Float becomes 0.
func (w wide) ball() bigseries.Ball {
	switch e := w.exp(); {
	case e < big.MinExp:
		return bigseries.Ball{}
	case e > big.MaxExp:
		return bigseries.Unbounded()
	}
	return bigseries.Float64(w.m).Ldexp(int(w.e))
}

func ldexp(x float64, e int64) float64 {
	if -1022 <= e && e <= 1023 {
		return x * math.Float64frombits(uint64(e+1023)<<52)
	}
	return math.Ldexp(x, int(min(max(e, -4096), 4096)))
}

func wideFloat(x *big.Float) wide {
	var mant big.Float
	e := x.MantExp(&mant)
	m, _ := mant.Float64()
	return wide{m, int64(e)}
}

func wideInt(x *big.Int) wide {
	drop := max(x.BitLen()-512, 0)
	if drop > 0 {
		x = new(big.Int).Rsh(x, uint(drop))
	}
	m, _ := x.Float64()
	m, e := math.Frexp(m)
	return wide{m, int64(drop + e)}
}

func wideRat(x *big.Rat) wide { return wideInt(x.Num()).quo(wideInt(x.Denom())) }

func (w wide) quo(v wide) wide { return wide{w.m / v.m, w.e - v.e} }

// scaleFloat multiplies x by 2^e in place.
func scaleFloat(x *big.Float, e int64) *big.Float {
	if e < -1<<31 || x.Sign() == 0 {
		return x.SetInt64(0)
	}
	return x.SetMantExp(x, int(e))
}

// pow2 returns 2^e.
func pow2(e int64) *big.Rat {
	p := new(big.Int).Lsh(big.NewInt(1), uint(max(e, -e)))
	if e < 0 {
		return new(big.Rat).SetFrac(big.NewInt(1), p)
	}
	return new(big.Rat).SetInt(p)
}

// roundToGrid returns the nearest multiple of 2^e that is at most x, or with up
// set, at least x.
func roundToGrid(x *big.Rat, e int64, up bool) *big.Rat {
	unit := pow2(e)
	q := new(big.Rat).Quo(x, unit)
	n := new(big.Int).Div(q.Num(), q.Denom())
	if up && !q.IsInt() {
		n.Add(n, big.NewInt(1))
	}
	return q.Mul(q.SetInt(n), unit)
}

func ratSub(a, b *big.Rat) *big.Rat { return new(big.Rat).Sub(a, b) }

func ratAdd(a, b *big.Rat) *big.Rat { return new(big.Rat).Add(a, b) }

// log2Distance returns log2 |a − b|.
func log2Distance(a, b *big.Rat) float64 { return wideRat(ratSub(a, b)).log2() }

func isFinite(x float64) bool { return x-x == 0 }
