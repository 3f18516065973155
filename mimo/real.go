package mimo

import (
	"math"
	"math/big"
	"strconv"
	"strings"

	"github.com/staircase/staircase/bigseries"
	"github.com/staircase/staircase/mimo/internal/law"
)

// This file does arithmetic on law.Real: in float64 at once, and in balls when a method asks for more.

// isZero reports whether the decimal is 0. Its float64 may be 0 when it is not.
func (n Number) isZero() bool {
	if n.float != 0 {
		return false
	}
	rest := strings.TrimLeft(n.text, "+-0.")
	return rest == "" || rest[0] == 'e' || rest[0] == 'E'
}

// rat returns the decimal of a Number that is given and finite.
func (n Number) rat() *big.Rat {
	whole, fraction, _ := strings.Cut(n.text, ".")
	if len(n.text) > 18 || !allDigits(fraction) {
		r, _ := new(big.Rat).SetString(n.text)
		return r
	}
	// A short decimal is reduced with no long arithmetic.
	num, _ := strconv.ParseInt(whole+fraction, 10, 64)
	den := int64(1)
	for range len(fraction) {
		for _, prime := range [...]int64{2, 5} {
			if num%prime == 0 {
				num /= prime
			} else {
				den *= prime
			}
		}
	}
	r := new(big.Rat).SetInt64(num)
	r.Denom().SetInt64(den) // which is r's own, now that it is set
	return r
}

// real returns the value that n stands for. If fraction is set, a method can see that the value is rational;
// that costs a microsecond.
func (n Number) real(fraction bool) law.Real {
	switch {
	case n.isZero() && n.db:
		return law.Float(1)
	case n.isZero():
		return law.Real{}
	case n.db:
		return fromDB(n.float, func(prec uint) bigseries.Ball { return bigseries.FromRat(n.rat(), prec) })
	case len(n.text) < 16 && allDigits(unsigned(n.text)):
		return law.Float(n.float)
	case fraction:
		return law.Exact(n.rat())
	}
	return law.Lazy(n.float, unit, func(prec uint) (bigseries.Ball, error) { return bigseries.FromRat(n.rat(), prec), nil })
}

// fromDB returns 10^(x/10), given x as a float64 and to any precision.
func fromDB(view float64, x func(prec uint) bigseries.Ball) law.Real {
	y := view * (math.Ln10 / 10)
	return law.Lazy(math.Exp(y), (3*math.Abs(y)+2)*unit, func(prec uint) (bigseries.Ball, error) {
		return x(prec + 16).Mul(bigseries.Int(10).WithPrec(prec + 16).Log()).QuoInt(10).Exp(), nil
	})
}

// unit is the unit roundoff of float64.
const unit = 0x1p-53

// combine returns op(a, b), given its float64 view. The factor 1.01 covers errors of the second order.
func combine(a, b law.Real, view, relErr float64, op func(x, y bigseries.Ball) bigseries.Ball) law.Real {
	return law.Lazy(view, 1.01*(relErr+unit), func(prec uint) (bigseries.Ball, error) {
		x, y, err := law.Balls(a, b, prec+2)
		return op(x, y), err
	})
}

func isOne(a law.Real) bool { return a.Float64() == 1 && a.RelErr() == 0 }

func product(a, b law.Real) law.Real {
	switch {
	case a.IsZero() || isOne(b):
		return a
	case b.IsZero() || isOne(a):
		return b
	}
	return combine(a, b, a.Float64()*b.Float64(), a.RelErr()+b.RelErr(), bigseries.Ball.Mul)
}

// quotient returns a/b, where b is not 0.
func quotient(a, b law.Real) law.Real {
	if a.IsZero() || isOne(b) {
		return a
	}
	return combine(a, b, a.Float64()/b.Float64(), a.RelErr()+b.RelErr(), bigseries.Ball.Quo)
}

// plus returns a + b, where neither is negative.
func plus(a, b law.Real) law.Real {
	switch {
	case a.IsZero():
		return b
	case b.IsZero():
		return a
	}
	return combine(a, b, a.Float64()+b.Float64(), max(a.RelErr(), b.RelErr()), bigseries.Ball.Add)
}

// bitsPerSymbol returns log2 m.
func bitsPerSymbol(m int) law.Real {
	if m&(m-1) == 0 {
		return law.Float(math.Round(math.Log2(float64(m))))
	}
	return law.Lazy(math.Log2(float64(m)), 4*unit, func(prec uint) (bigseries.Ball, error) {
		return bigseries.Int(int64(m)).WithPrec(prec + 8).Log().Quo(bigseries.Int(2).WithPrec(prec + 8).Log()), nil
	})
}
