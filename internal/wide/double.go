package wide

import (
	"math"
	"math/big"
)

// A Double is the unevaluated sum of two float64s [Dekker1971].
type Double struct{ Hi, Lo float64 }

// DoubleBits is the accuracy of one operation on Doubles.
const DoubleBits = 102

// Sum returns a + b exactly: the rounded sum, and the error of that rounding.
func Sum(a, b float64) Double {
	s := a + b
	v := s - a
	return Double{s, (a - (s - v)) + (b - v)}
}

func renormalize(a, b float64) Double {
	s := a + b
	return Double{s, b - (s - a)}
}

// Add returns a + b.
func (a Double) Add(b Double) Double {
	s, t := Sum(a.Hi, b.Hi), Sum(a.Lo, b.Lo)
	s = renormalize(s.Hi, s.Lo+t.Hi)
	return renormalize(s.Hi, s.Lo+t.Lo)
}

// Sub returns a − b.
func (a Double) Sub(b Double) Double { return a.Add(Double{-b.Hi, -b.Lo}) }

// Plus is a quicker Add, which is accurate beside its operands, though not beside a result that cancels.
func (a Double) Plus(b Double) Double {
	s := Sum(a.Hi, b.Hi)
	return renormalize(s.Hi, s.Lo+(a.Lo+b.Lo))
}

// Minus is to Sub what Plus is to Add.
func (a Double) Minus(b Double) Double { return a.Plus(Double{-b.Hi, -b.Lo}) }

// Mul returns a·b.
func (a Double) Mul(b Double) Double {
	p := float64(a.Hi * b.Hi) // the conversion forbids fusing this product into later sums
	return renormalize(p, math.FMA(a.Hi, b.Hi, -p)+(a.Hi*b.Lo+a.Lo*b.Hi))
}

// Quo returns a/b.
func (a Double) Quo(b Double) Double {
	q := a.Hi / b.Hi
	return renormalize(q, a.Sub(b.Mul(Double{Hi: q})).Hi/b.Hi)
}

// Of returns x. Like Round it is a method, so that generic code can call it.
func (Double) Of(x float64) Double { return Double{Hi: x} }

// Round returns the Double next to x.
func (Double) Round(x *big.Float) Double {
	hi, _ := x.Float64()
	lo, _ := new(big.Float).Sub(x, big.NewFloat(hi)).Float64()
	return Double{hi, lo}
}

// Log2 returns log2 |a|.
func (a Double) Log2() float64 { return math.Log2(math.Abs(a.Hi)) }

// Positive reports whether a > 0.
func (a Double) Positive() bool { return a.Hi > 0 }

// Big returns a to 128 bits.
func (a Double) Big() *big.Float {
	return new(big.Float).SetPrec(128).Add(big.NewFloat(a.Hi), big.NewFloat(a.Lo))
}
