package geometry

import (
	"math"
	"math/big"
)

// scalar is a real number of some working precision. Its methods return new values.
type scalar[T any] interface {
	add(T) T
	sub(T) T
	mul(T) T
	quo(T) T
	of(float64) T       // the argument, at the receiver's precision
	round(*big.Float) T // likewise
	log2() float64      // of the absolute value; -Inf for 0
	positive() bool
	big() *big.Float
}

// double is the unevaluated sum of two float64s [Dekker1971].
type double struct{ hi, lo float64 }

// doubleBits is the accuracy of one operation on doubles.
const doubleBits = 102

func twoSum(a, b float64) double {
	s := a + b
	v := s - a
	return double{s, (a - (s - v)) + (b - v)}
}

func renormalize(a, b float64) double {
	s := a + b
	return double{s, b - (s - a)}
}

func (a double) add(b double) double {
	s, t := twoSum(a.hi, b.hi), twoSum(a.lo, b.lo)
	s = renormalize(s.hi, s.lo+t.hi)
	return renormalize(s.hi, s.lo+t.lo)
}

func (a double) sub(b double) double { return a.add(double{-b.hi, -b.lo}) }

func (a double) mul(b double) double {
	p := float64(a.hi * b.hi) // the conversion forbids fusing this product into later sums
	return renormalize(p, math.FMA(a.hi, b.hi, -p)+(a.hi*b.lo+a.lo*b.hi))
}

func (a double) quo(b double) double {
	q := a.hi / b.hi
	return renormalize(q, a.sub(b.mul(double{hi: q})).hi/b.hi)
}

func (double) of(x float64) double { return double{hi: x} }

func (double) round(x *big.Float) double {
	hi, _ := x.Float64()
	lo, _ := new(big.Float).Sub(x, big.NewFloat(hi)).Float64()
	return double{hi, lo}
}

func (a double) log2() float64  { return math.Log2(math.Abs(a.hi)) }
func (a double) positive() bool { return a.hi > 0 }

func (a double) big() *big.Float {
	return new(big.Float).SetPrec(128).Add(big.NewFloat(a.hi), big.NewFloat(a.lo))
}

// long is a big float that is never modified.
type long struct{ x *big.Float }

func newLong(bits uint) long { return long{new(big.Float).SetPrec(bits)} }

func (a long) add(b long) long { return long{new(big.Float).Add(a.x, b.x)} }
func (a long) sub(b long) long { return long{new(big.Float).Sub(a.x, b.x)} }
func (a long) mul(b long) long { return long{new(big.Float).Mul(a.x, b.x)} }
func (a long) quo(b long) long { return long{new(big.Float).Quo(a.x, b.x)} }

func (a long) of(x float64) long       { return long{newLong(a.x.Prec()).x.SetFloat64(x)} }
func (a long) round(x *big.Float) long { return long{newLong(a.x.Prec()).x.Set(x)} }

func (a long) log2() float64 {
	var mantissa big.Float
	exponent := a.x.MantExp(&mantissa)
	m, _ := mantissa.Float64()
	return float64(exponent) + math.Log2(math.Abs(m))
}

func (a long) positive() bool  { return a.x.Sign() > 0 }
func (a long) big() *big.Float { return a.x }

// pair is a complex number.
type pair[T scalar[T]] struct{ re, im T }

func (a pair[T]) add(b pair[T]) pair[T] { return pair[T]{a.re.add(b.re), a.im.add(b.im)} }
func (a pair[T]) sub(b pair[T]) pair[T] { return pair[T]{a.re.sub(b.re), a.im.sub(b.im)} }
func (a pair[T]) scale(x T) pair[T]     { return pair[T]{a.re.mul(x), a.im.mul(x)} }
func (a pair[T]) conj() pair[T]         { return pair[T]{a.re, a.im.of(0).sub(a.im)} }
func (a pair[T]) norm() T               { return a.re.mul(a.re).add(a.im.mul(a.im)) }

func (a pair[T]) mul(b pair[T]) pair[T] {
	return pair[T]{a.re.mul(b.re).sub(a.im.mul(b.im)), a.re.mul(b.im).add(a.im.mul(b.re))}
}

// mulConj returns a times the conjugate of b.
func (a pair[T]) mulConj(b pair[T]) pair[T] {
	return pair[T]{a.re.mul(b.re).add(a.im.mul(b.im)), a.im.mul(b.re).sub(a.re.mul(b.im))}
}
