package local

import (
	"errors"

	"github.com/staircase/staircase/ore/poly"
	"github.com/staircase/staircase/telescoping/internal/form"
)

// ErrDiverges reports a limit, an integral or a series that does not exist.
var ErrDiverges = errors.New("it diverges")

// Limit is the value of a limit and what it needs.
type Limit struct {
	Value form.Form
	// Powers are exponents that must be positive, and Others the remaining inequalities.
	Powers, Others Conditions
	// loose says that a power is that of terms which were cut off, and which may cancel.
	loose bool
}

// refine runs an analysis with ever more terms until they suffice.
func (a Analyser) refine(p Place, analyse func(x *expansion) Limit) (limit Limit, err error) {
	for _, order := range []int{1, 2, 4, 8, 16} {
		x := &expansion{Analyser: a, place: p, order: order}
		err = form.Try(func() { limit = analyse(x) })
		if unknown := errors.Is(err, ErrUnknown); unknown && x.hopeless || !unknown && (err != nil || !limit.loose || order >= 8) {
			break
		}
	}
	return limit, err
}

// Limit returns the limit of f at the place.
func (a Analyser) Limit(f form.Form, p Place) (Limit, error) {
	return a.refine(p, func(x *expansion) Limit { return x.limit(x.form(f), 0) })
}

// Integrable returns the conditions under which f is absolutely integrable near the place.
func (a Analyser) Integrable(f form.Form, p Place) (Limit, error) {
	shift := 1
	if form.Infinity(p.At) != 0 {
		shift = -1
	}
	limit, err := a.refine(p, func(x *expansion) Limit { return x.limit(x.form(f), shift) })
	if err == nil && !limit.Value.IsZero() {
		err = ErrDiverges
	}
	return limit, err
}

// limit returns the limit of u^shift times the series.
func (x *expansion) limit(a series, shift int) Limit {
	limit := Limit{Others: x.conditions}
	var exact, bound bool // a term does not vanish
	for _, t := range a {
		power := t.power.Add(form.Int(shift))
		rate := form.FromRat(power)
		if len(t.growth) > 0 {
			rate = t.growth[0].coeff.Neg()
		}
		sign, known := Sign(rate)
		switch {
		case rate.Imaginary():
			bound = true
		case !known && len(t.growth) > 0:
			limit.Others = limit.Others.With(rate)
		case !known:
			if i, _ := limit.Powers.Excess(rate); i < 0 && t.bound && x.cut && form.Infinity(x.place.At) != 0 {
				limit.loose = true
			}
			limit.Powers = limit.Powers.With(rate)
		case sign > 0:
			if _, number := Approximate(rate.Expr()); !number && len(t.growth) > 0 {
				limit.Others = limit.Others.With(rate) // it must not be 0
			}
		case t.bound:
			bound, x.hopeless = true, x.hopeless || t.final && len(t.growth) == 0
		case sign == 0 && t.logs == 0:
			limit.Value = t.coeff
		case !x.Vanishes(t.coeff):
			exact = true
		}
	}
	switch {
	case exact:
		form.Fail(ErrDiverges)
	case bound:
		form.Fail(ErrUnknown)
	}
	return limit
}

// Powers returns exponents p such that f is at most the sum of the u^p, up to logarithms.
func (a Analyser) Powers(f form.Form, p Place) (powers []poly.Rat, err error) {
	defer form.Catch(&err)
	x := &expansion{Analyser: a, place: p, order: 2}
	for _, t := range x.form(f).bounded() {
		if len(t.growth) > 0 || x.essential && form.Infinity(p.At) == 0 {
			return nil, ErrUnknown
		}
		powers = append(powers, t.power)
	}
	return powers, nil
}
