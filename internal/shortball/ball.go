package shortball

import (
	"math"
	"math/big"
	"math/bits"

	"github.com/staircase/staircase/bigseries"
	"github.com/staircase/staircase/internal/wide"
)

// A Ball is (hi + lo ± rad)·2^exp. The zero value is the exact number 0.
//
// |hi| + rad is 0 or between 1/far and far, and hi is 0 or above 1/far², so that no operation leaves the range of float64.
// What underflows in lo or rad is far below the error that an inexact operation adds.
type Ball struct {
	hi, lo, rad float64
	exp         int64
}

const (
	far = 0x1p200
	// unit bounds the error of one operation on midpoints, over the size of a product or of the terms of a sum.
	unit = 0x1p-100
	// up covers the roundings in a radius, and the part of lo in a size.
	up     = 1 + 0x1p-48
	maxExp = 1 << 28
)

// Unbounded returns the ball that holds every real number.
func Unbounded() Ball { return Ball{rad: math.Inf(1)} }

// inRange reports whether a result can stand as it is.
func (a Ball) inRange() bool {
	return a.hi*a.hi > 1/(far*far) && a.hi*a.hi+a.rad*a.rad < far*far/2 && uint64(a.exp+maxExp) < 2*maxExp
}

// settled restores the ranges of a result. Its exponent becomes a multiple of 256, so that most sums have equal ones.
func (a Ball) settled() Ball {
	size := math.Abs(a.hi) + a.rad
	if size == 0 {
		return Ball{}
	}
	if !(size < 0x1p1000 && size > 0x1p-800) || a.exp > maxExp || a.exp < -maxExp {
		return Unbounded()
	}
	exp := (wide.Of(size, a.exp).Exp() + 128) &^ 255
	shift := a.exp - exp
	if math.Abs(a.hi) < size/far {
		return Ball{rad: wide.Ldexp(size*up, shift), exp: exp}
	}
	return Ball{wide.Ldexp(a.hi, shift), wide.Ldexp(a.lo, shift), wide.Ldexp(a.rad, shift), exp}
}

// Int returns the exact ball n, for |n| ≤ 2^53.
func Int(n int64) Ball { return Ball{hi: float64(n)} }

// FromInt returns a ball that holds n.
func FromInt(n *big.Int) Ball {
	const half = 32
	var b Ball
	if n.IsInt64() && n.BitLen() <= 53 {
		return Int(n.Int64())
	}
	words := n.Bits()
	drop := max(len(words)-192/bits.UintSize, 0)
	for k := len(words) - 1; k >= drop; k-- {
		word := wide.Sum(float64(uint64(words[k])>>half<<half), float64(uint32(words[k])))
		b = Ball{hi: word.Hi, lo: word.Lo}.AddMul(b, Ball{hi: 1 << bits.UintSize})
	}
	if drop > 0 {
		b = b.Widen(Int(1)).Ldexp(drop * bits.UintSize)
	}
	if n.Sign() < 0 {
		return b.Neg()
	}
	return b
}

// FromRat returns a ball that holds r.
func FromRat(r *big.Rat) Ball {
	if r.IsInt() {
		return FromInt(r.Num())
	}
	return FromInt(r.Num()).Quo(FromInt(r.Denom()))
}

// Nearest is [big.Rat.Float64], in one division where that serves.
func Nearest(r *big.Rat) (x float64, exact bool) {
	if num, den := r.Num(), r.Denom(); num.BitLen() <= 53 && den.BitLen() <= 53 {
		return float64(num.Int64()) / float64(den.Int64()), den.Int64()&(den.Int64()-1) == 0
	}
	return r.Float64()
}

// Long returns a ball of the given precision that holds a.
func (a Ball) Long(prec uint) bigseries.Ball {
	b := bigseries.Float64(a.hi).WithPrec(prec)
	if prec > 56 {
		b = b.Add(bigseries.Float64(a.lo))
	} else {
		a.rad = (a.rad + math.Abs(a.lo)) * up
	}
	if b = b.Widen(bigseries.Float64(a.rad)); a.exp != 0 {
		return b.Ldexp(int(a.exp))
	}
	return b
}

// Mid returns the midpoint, rounded.
func (a Ball) Mid() wide.Float { return wide.Of(a.hi, a.exp) }

// Bound returns about the largest absolute value in a.
func (a Ball) Bound() wide.Float { return wide.Of(math.Abs(a.hi)+a.rad, a.exp) }

// IsZero reports whether a is exactly 0.
func (a Ball) IsZero() bool { return a.hi == 0 && a.rad == 0 }

// Within reports whether the radius is at most that part of the midpoint's size.
func (a Ball) Within(part float64) bool { return a.rad <= part*math.Abs(a.hi) }

// Sign returns +1 if a is certainly positive, −1 if it is certainly negative, and otherwise 0.
func (a Ball) Sign() int {
	switch {
	case a.hi > a.rad*up:
		return 1
	case -a.hi > a.rad*up:
		return -1
	}
	return 0
}

// Log2 returns the binary logarithm of the largest absolute value in a, or up to 0.09 more.
func (a Ball) Log2() float64 {
	size := math.Abs(a.hi) + a.rad
	if size == 0 || size > math.MaxFloat64 {
		return math.Log(size)
	}
	// The bits of a float64 are its logarithm, interpolated between the powers of 2.
	return float64(int64(math.Float64bits(size)))*0x1p-52 - 1023 + 0.0861 + float64(a.exp)
}

// Accuracy returns about log2(|midpoint|/radius). It is +Inf for an exact ball.
func (a Ball) Accuracy() float64 {
	if a.rad == 0 {
		return math.Inf(1)
	}
	return math.Log(math.Abs(a.hi)/a.rad) * math.Log2E
}

// Center returns the midpoint as an exact ball.
func (a Ball) Center() Ball { return Ball{a.hi, a.lo, 0, a.exp}.settled() }

// Whole returns a as an integer, if it is exactly one of at most 2^30.
func (a Ball) Whole() (int64, bool) {
	x := wide.Ldexp(a.hi, a.exp)
	return int64(x), a.rad == 0 && a.lo == 0 && math.Abs(x) <= 1<<30 && x == math.Trunc(x) && (x != 0 || a.hi == 0)
}

// Widen returns a with its radius increased by the largest absolute value in e.
func (a Ball) Widen(e Ball) Ball { return a.Add(Ball{rad: (math.Abs(e.hi) + e.rad) * up, exp: e.exp}) }

// Neg returns −a.
func (a Ball) Neg() Ball { return Ball{-a.hi, -a.lo, a.rad, a.exp} }

// Ldexp returns a·2^e.
func (a Ball) Ldexp(e int) Ball { return Ball{a.hi, a.lo, a.rad, a.exp + int64(e)}.settled() }

// Add returns a + b.
func (a Ball) Add(b Ball) Ball {
	if a.exp != b.exp {
		return a.addApart(b)
	}
	sum := wide.Sum(a.hi, b.hi)
	rad := a.rad + b.rad
	if a.lo != 0 || b.lo != 0 {
		sum, rad = wide.Sum(sum.Hi, sum.Lo+(a.lo+b.lo)), rad+unit*(math.Abs(a.hi)+math.Abs(b.hi))
	}
	if a = (Ball{sum.Hi, sum.Lo, rad * up, a.exp}); a.inRange() {
		return a
	}
	return a.settled()
}

// addApart adds balls with different exponents.
func (a Ball) addApart(b Ball) Ball {
	if a.IsZero() || a.exp < b.exp && !b.IsZero() {
		a, b = b, a
	}
	switch gap := a.exp - b.exp; {
	case b.IsZero():
		return a
	case !(b.rad < far):
		return Unbounded()
	case gap > 600:
		return Ball{a.hi, a.lo, a.rad*up + unit*(math.Abs(a.hi)+a.rad), a.exp}.settled()
	default:
		scale := wide.Ldexp(1, -gap)
		return a.Add(Ball{b.hi * scale, b.lo * scale, b.rad*scale + unit*math.Abs(a.hi), a.exp})
	}
}

// Sub returns a − b.
func (a Ball) Sub(b Ball) Ball { return a.Add(b.Neg()) }

// Mul returns a·b.
func (a Ball) Mul(b Ball) Ball {
	p := float64(a.hi * b.hi) // the conversion forbids fusing this product into later sums
	rest := math.FMA(a.hi, b.hi, -p)
	rad := (math.Abs(a.hi)+a.rad)*b.rad + math.Abs(b.hi)*a.rad
	if a.lo != 0 || b.lo != 0 {
		rest += a.hi*b.lo + a.lo*b.hi
		hi := p + rest
		p, rest, rad = hi, rest-(hi-p), rad+unit*math.Abs(p)
	}
	if a = (Ball{p, rest, rad * up, a.exp + b.exp}); a.inRange() {
		return a
	}
	return a.settled()
}

// AddMul returns c + a·b.
func (c Ball) AddMul(a, b Ball) Ball {
	if c.exp != a.exp+b.exp {
		return c.Add(a.Mul(b))
	}
	p := float64(a.hi * b.hi)
	rest, sum := math.FMA(a.hi, b.hi, -p), wide.Sum(c.hi, p)
	rad := c.rad + (math.Abs(a.hi)+a.rad)*b.rad + math.Abs(b.hi)*a.rad
	if a.lo != 0 || b.lo != 0 || c.lo != 0 || rest != 0 {
		sum = wide.Sum(sum.Hi, sum.Lo+(c.lo+(rest+(a.hi*b.lo+a.lo*b.hi))))
		rad += unit * (math.Abs(c.hi) + math.Abs(p))
	}
	if c = (Ball{sum.Hi, sum.Lo, rad * up, c.exp}); c.inRange() {
		return c
	}
	return c.settled()
}

// Quo returns a/b, which is unbounded if b may be 0.
func (a Ball) Quo(b Ball) Ball {
	least := math.Abs(b.hi) - b.rad*up
	if !(least > math.Abs(b.hi)/16) {
		return Unbounded()
	}
	q := a.hi / b.hi
	remainder := math.FMA(-q, b.hi, a.hi)
	rad := (a.rad + math.Abs(q)*b.rad) / least * (up * up * up)
	rest := 0.0
	if remainder != 0 || a.lo != 0 || b.lo != 0 {
		rest = (remainder + a.lo - q*b.lo) / b.hi
		hi := q + rest
		q, rest, rad = hi, rest-(hi-q), rad+unit*math.Abs(q)
	}
	if a = (Ball{q, rest, rad, a.exp - b.exp}); a.inRange() {
		return a
	}
	return a.settled()
}

// PowInt returns a^n, with 0^0 = 1.
func (a Ball) PowInt(n int64) Ball {
	k := uint64(n)
	if n < 0 {
		a, k = Int(1).Quo(a), -k
	}
	p := Int(1)
	for ; k > 0; k >>= 1 {
		if k&1 == 1 {
			p = p.Mul(a)
		}
		if k > 1 {
			a = a.Mul(a)
		}
	}
	return p
}
