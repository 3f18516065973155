package telescoping

import (
	"maps"
	"math/big"
	"slices"

	"github.com/staircase/staircase/internal/fault"
	"github.com/staircase/staircase/ore"
	"github.com/staircase/staircase/ore/expr"
	"github.com/staircase/staircase/ore/poly"
	"github.com/staircase/staircase/telescoping/internal/form"
)

// direction weighs the integer variables. Far out along it, every linear form has a known sign.
type direction map[string]*big.Rat

// with extends a direction to more integers. The new weights are unrelated, so that
// no linear form with small coefficients vanishes on them.
func (d direction) with(integers []string) direction {
	d = maps.Clone(d)
	if d == nil {
		d = direction{}
	}
	for _, v := range integers {
		if _, ok := d[v]; !ok {
			d[v] = new(big.Rat).SetInt(new(big.Int).Exp(big.NewInt(1009), big.NewInt(int64(len(d))), nil))
		}
	}
	return d
}

// orient chooses the variables that are taken for large integers, and their direction.
//
// A discrete argument on which the limits of a finite sum do not depend, while they depend on
// something else, is left a free parameter if the term is continuous in it. The result then holds
// for all of its values, whatever their order with the limits.
func (s *solver) orient(f *function, job task) {
	f.integers = discrete(job.arguments)
	if job.operation == Sum && job.limits != nil {
		inLimits := appendNew(job.limits.Lower.Free(), job.limits.Upper.Free()...)
		for _, g := range append(slices.Clone(job.arguments), ore.Generator{Var: job.over}) {
			if !g.Shift && slices.Contains(inLimits, g.Var) {
				form.Fail(fault.Input("the limits of the sum over %s cannot depend on %s", job.over, g.Var))
			}
		}
		if len(inLimits) > 0 && form.Infinity(job.limits.Lower) == 0 && form.Infinity(job.limits.Upper) == 0 {
			f.integers = slices.DeleteFunc(f.integers, func(v string) bool { return s.continuousIn(job.term, v) })
		}
		f.integers = appendNew(f.integers, inLimits...)
	}
	if job.operation != Sum && job.limits != nil && (job.limits.Lower.Has(job.over) || job.limits.Upper.Has(job.over)) {
		form.Fail(fault.Input("the limits of the integral over %s cannot depend on %[1]s", job.over))
	}
	for _, v := range s.whole {
		if job.term.Has(v) || job.limits != nil && (job.limits.Lower.Has(v) || job.limits.Upper.Has(v)) {
			f.integers = appendNew(f.integers, v)
		}
	}
	f.direction = job.direction.with(f.integers)
	if job.operation == Sum && job.limits != nil && len(job.direction) == 0 && len(f.integers) > 1 {
		if first := f.direction; s.empty(f) {
			if f.direction = (direction{}).with(reversed(f.integers)); s.empty(f) {
				f.direction = first
			}
		}
	}
}

// empty reports whether, in its direction, the sum has no terms or a typical one is 0 or undefined.
func (s *solver) empty(f *function) bool {
	low, high := s.span(f)
	var term form.Form
	err := s.attempt(func() { term = s.space(append(slices.Clone(f.integers), f.Over), s.within(f)).Of(s.writeOut(f.Term)) })
	return low.Cmp(high) > 0 || err != nil || term.IsZero()
}

// continuousIn reports whether the value of e at an integer v is the limit of its values nearby.
func (s *solver) continuousIn(e expr.Expr, v string) bool {
	return !contains(e, func(part expr.Expr) bool {
		switch part.Name() {
		case "exp", "sin", "cos", "factorial", "gamma", "":
			return false
		case "binomial", "pochhammer":
			return part.Args()[1].Has(v)
		}
		return part.Kind() == expr.KindCall && part.Has(v)
	})
}

// span returns the weights of the limits of a sum.
func (s *solver) span(f *function) (low, high *big.Rat) {
	region := s.space(f.integers, f.direction)
	far := big.NewRat(1, 1)
	for _, w := range f.direction {
		far.Add(far, new(big.Rat).Abs(w))
	}
	weight := func(limit expr.Expr) *big.Rat {
		if sign := form.Infinity(limit); sign != 0 {
			return new(big.Rat).Mul(far, big.NewRat(int64(sign)*1_000_003, 1))
		}
		return region.Weight(linearLimit(region, limit))
	}
	return weight(f.Limits.Lower), weight(f.Limits.Upper)
}

func linearLimit(space *form.Space, limit expr.Expr) poly.Rat {
	r, ok := space.Of(limit).Rat()
	if !ok || !form.IsLinear(r) || r.Has("pi") {
		form.Fail(fault.Input("the limit %s of a sum must be linear, with rational coefficients", form.Brief(limit)))
	}
	return r
}

// within returns the direction of f, and for a sum a weight inside the positive part of its range.
func (s *solver) within(f *function) direction {
	d := maps.Clone(f.direction)
	if f.Operation == Sum && f.Limits != nil {
		low, high := s.span(f)
		if low.Sign() < 0 {
			low.SetInt64(0)
		}
		if high.Cmp(low) <= 0 {
			high.Add(low, big.NewRat(1, 1013))
		}
		d[f.Over] = between(low, high)
	}
	return d
}

// between returns a weight between two others that is no simple combination of them.
func between(low, high *big.Rat) *big.Rat {
	w := new(big.Rat).Sub(high, low)
	return w.Add(low, w.Mul(w, big.NewRat(381_973, 1_000_033)))
}
