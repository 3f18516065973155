package law

import (
	"math"
	"math/big"

	"github.com/staircase/staircase/bigseries"
	"github.com/staircase/staircase/internal/shortball"
)

// Real is a real number that can be had to any precision, with a float64 view
// that costs nothing. Its sign is known exactly. The zero value is 0.
type Real struct {
	view   float64
	relErr float64
	rat    *big.Rat
	at     func(prec uint) (bigseries.Ball, error)
}

// Float returns the exact value of the finite number x.
func Float(x float64) Real { return Real{view: x} }

// Exact returns the number r, which the caller must not change afterwards.
func Exact(r *big.Rat) Real {
	view, exact := shortball.Nearest(r)
	if exact {
		return Real{view: view, rat: r}
	}
	return newReal(Real{view: view, relErr: 0x1p-53, rat: r}, r.Sign())
}

// Lazy returns a number that is not 0. It differs from view by at most
// relErr·|view|, and has the sign of view, even if that has underflowed to ±0.
// at(prec) must be safe for concurrent use and enclose the number with a relative
// radius near 2^-prec; it is called only when view is not accurate enough.
func Lazy(view, relErr float64, at func(prec uint) (bigseries.Ball, error)) Real {
	return newReal(Real{view: view, relErr: relErr, at: at}, int(math.Copysign(1, view)))
}

// newReal keeps the view finite and non-zero, and marks it if it is out of range.
func newReal(r Real, sign int) Real {
	const least = 0x1p-1022
	if size := math.Abs(r.view); size < least || size > math.MaxFloat64 {
		r.view, r.relErr = float64(sign)*min(max(size, least), math.MaxFloat64), math.Inf(1)
	}
	return r
}

// Float64 returns the float64 view, which is finite, and 0 only if r is.
func (r Real) Float64() float64 { return r.view }

// RelErr bounds the relative error of the view. It is +Inf if r is outside the
// range of float64.
func (r Real) RelErr() float64 { return r.relErr }

// IsZero reports whether r is exactly 0.
func (r Real) IsZero() bool { return r.view == 0 }

// Rat returns r as a fraction, which the caller must not change, if it is known
// to be one.
func (r Real) Rat() (*big.Rat, bool) {
	if r.rat == nil && r.at == nil {
		return new(big.Rat).SetFloat64(r.view), true
	}
	return r.rat, r.rat != nil
}

// Ball encloses r in a ball of the given precision.
func (r Real) Ball(prec uint) (bigseries.Ball, error) {
	switch {
	case r.rat != nil:
		return bigseries.FromRat(r.rat, prec), nil
	case r.at != nil:
		b, err := r.at(prec)
		return b.WithPrec(prec), err
	}
	return bigseries.Float64(r.view).WithPrec(prec), nil
}

// Balls encloses two numbers at one precision.
func Balls(a, b Real, prec uint) (x, y bigseries.Ball, err error) {
	if x, err = a.Ball(prec); err == nil {
		y, err = b.Ball(prec)
	}
	return x, y, err
}
