package direct

import (
	"math"
	"math/big"
	"math/bits"
)

// Package big reduces a sum or a product of fractions as a whole. Here only the parts that can have a common factor
// are compared, and one of those is mostly a single word.

var bigOne = big.NewInt(1)

// reduced returns a fraction that is in lowest terms already, up to the sign of its denominator. It keeps both integers' digits.
func reduced(top, bottom *big.Int) *big.Rat {
	z := new(big.Rat).SetInt64(0)
	if top.Sign() != 0 {
		if z.Num().SetBits(top.Bits()); top.Sign() != bottom.Sign() {
			z.Num().Neg(z.Num())
		}
		z.Denom().SetBits(bottom.Bits())
	}
	return z
}

// commonFactor returns the greatest common divisor of two integers other than 0, which must not be changed.
func commonFactor(a, b *big.Int) *big.Int {
	if len(a.Bits()) < len(b.Bits()) {
		a, b = b, a
	}
	if len(b.Bits()) > 1 {
		return new(big.Int).GCD(nil, nil, a, b)
	}
	x, y := uint(b.Bits()[0]), uint(0)
	for i := len(a.Bits()) - 1; i >= 0 && x > 1; i-- {
		_, y = bits.Div(y, uint(a.Bits()[i]), x)
	}
	for y != 0 {
		x, y = y, x%y
	}
	if x == 1 {
		return bigOne
	}
	return new(big.Int).SetUint64(uint64(x))
}

// divided returns a/d, or a itself for the d of coprime numbers.
func divided(a, d *big.Int) *big.Int {
	if d == bigOne {
		return a
	}
	return new(big.Int).Quo(a, d)
}

// crossProduct returns (a/b)·(c/d) for two fractions in lowest terms.
func crossProduct(a, b, c, d *big.Int) *big.Rat {
	if a.Sign() == 0 || c.Sign() == 0 {
		return new(big.Rat)
	}
	g, h := commonFactor(a, d), commonFactor(c, b)
	return reduced(new(big.Int).Mul(divided(a, g), divided(c, h)), new(big.Int).Mul(divided(b, h), divided(d, g)))
}

func mulRats(x, y *big.Rat) *big.Rat {
	if x.IsInt() && y.IsInt() {
		z := new(big.Rat)
		z.Num().Mul(x.Num(), y.Num())
		return z
	}
	return crossProduct(x.Num(), x.Denom(), y.Num(), y.Denom())
}

// quoRats divides by a fraction other than 0.
func quoRats(x, y *big.Rat) *big.Rat { return crossProduct(x.Num(), x.Denom(), y.Denom(), y.Num()) }

func addRats(x, y *big.Rat) *big.Rat {
	if x.IsInt() && y.IsInt() {
		z := new(big.Rat)
		z.Num().Add(x.Num(), y.Num())
		return z
	}
	g := commonFactor(x.Denom(), y.Denom())
	rest := divided(x.Denom(), g)
	top := new(big.Int).Mul(x.Num(), divided(y.Denom(), g))
	if top.Add(top, new(big.Int).Mul(y.Num(), rest)); top.Sign() == 0 {
		return new(big.Rat)
	}
	h := commonFactor(top, g)
	return reduced(divided(top, h), new(big.Int).Mul(rest, divided(y.Denom(), h)))
}

// floatRat returns a finite number other than 0 as a fraction.
func floatRat(x float64) *big.Rat {
	mantissa, twos := math.Frexp(x)
	top := int64(mantissa * (1 << 53))
	zeros := bits.TrailingZeros64(uint64(top))
	z := new(big.Rat).SetInt64(top >> zeros)
	if twos += zeros - 53; twos >= 0 {
		z.Num().Lsh(z.Num(), uint(twos))
	} else {
		z.Denom().Lsh(z.Denom(), uint(-twos))
	}
	return z
}
