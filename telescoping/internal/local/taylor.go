package local

import (
	"errors"
	"slices"

	"github.com/staircase/staircase/ore/poly"
	"github.com/staircase/staircase/telescoping/internal/form"
)

var errNoSeries = errors.New("it is no power series there")

// Taylor returns the first n Taylor coefficients of f as v falls to 0. The rest is a series of
// higher powers, which may have fractional exponents and logarithms.
func (a Analyser) Taylor(f form.Form, v string, n int) ([]form.Form, error) {
	return a.taylor(f, v, n, func(poly.Rat) bool { return false })
}

// Frobenius is Taylor for a solution of a differential equation with the given exponents. Powers
// that are no numbers may occur, if they cancel up to the last exponent that is a number away.
func (a Analyser) Frobenius(f form.Form, v string, n int, exponents []poly.Rat) ([]form.Form, error) {
	return a.taylor(f, v, n, func(power poly.Rat) bool {
		return !slices.ContainsFunc(exponents, func(e poly.Rat) bool {
			gap, ok := e.Sub(power).Const()
			return ok && gap.Sign() >= 0
		})
	})
}

// taylor ignores the remainders whose powers are no numbers and are harmless.
func (a Analyser) taylor(f form.Form, v string, n int, harmless func(power poly.Rat) bool) (coeffs []form.Form, err error) {
	for _, spare := range []int{0, 4, 16} { // for terms that cancel against a pole
		x := &expansion{Analyser: a, place: Place{Var: v, Side: 1}, order: n + spare}
		if err = form.Try(func() { coeffs = x.coefficients(x.form(f), n, harmless) }); !errors.Is(err, ErrUnknown) {
			break
		}
	}
	return coeffs, err
}

func (x *expansion) coefficients(a series, n int, harmless func(poly.Rat) bool) []form.Form {
	coeffs := make([]form.Form, n)
	for _, t := range a {
		j, whole := form.AsInt(t.power)
		past, numeric := t.power.Sub(form.Int(n)).Const()
		switch {
		case x.essential || len(t.growth) > 0:
			form.Fail(errNoSeries)
		case t.bound && (numeric && past.Sign() >= 0 || !numeric && harmless(t.power)):
		case t.bound:
			form.Fail(ErrUnknown)
		case whole && j >= 0 && t.logs == 0:
			if j < n {
				coeffs[j] = t.coeff
			}
		case !x.Vanishes(t.coeff):
			form.Fail(errNoSeries)
		}
	}
	return coeffs
}
