package boundary

import (
	"fmt"
	"math/big"
	"slices"

	"github.com/staircase/staircase/internal/domain"
	"github.com/staircase/staircase/internal/lists"
	"github.com/staircase/staircase/internal/realroot"
	"github.com/staircase/staircase/internal/tree"
	"github.com/staircase/staircase/ore"
	"github.com/staircase/staircase/ore/expr"
	"github.com/staircase/staircase/ore/poly"
	"github.com/staircase/staircase/telescoping/internal/chain"
	"github.com/staircase/staircase/telescoping/internal/form"
	"github.com/staircase/staircase/telescoping/internal/record"
)

// Limits on the work at the boundaries of a sum.
const (
	maxClasses = 64   // residue classes
	maxWindow  = 2000 // terms added one by one
)

// line marks the k from low to high as unsafe. Both are linear in the integers, with the same slope.
type line struct{ low, high poly.Rat }

// window is a run of consecutive unsafe k.
type window struct{ first, last poly.Rat }

// lines returns the places near which the telescoping identity may fail at integers, and the facts
// that keep the range off the curves on which it may.
func (s *Settler) lines(f *chain.Function, r record.Relation, formal *form.Space) (lines []line, facts []poly.Rat) {
	k := f.Over
	region := s.NewSpace(append(slices.Clone(f.Integers), k), nil)
	var curves []poly.Poly
	// add marks the k for which the form passes between the levels as the identity is built up:
	// from k to k+1, and if shifted is set through the shifts of the telescoper.
	add := func(l poly.Rat, levels [2]*big.Rat, shifted bool) {
		if !l.Has(k) || !region.OnlyIntegers(l) {
			return
		}
		slope, _ := form.Slope(l, k)
		least, most := new(big.Rat), new(big.Rat)
		widen := func(by *big.Rat) {
			if by.Sign() < 0 {
				least.Add(least, by)
			} else {
				most.Add(most, by)
			}
		}
		widen(slope)
		for i, g := range f.Algebra.Generators() {
			if step, _ := form.Slope(l, g.Var); shifted && g.Shift && g.Var != k {
				widen(step.Mul(step, big.NewRat(int64(tree.Degree(r.Telescoper, i)), 1)))
			}
		}
		solve := func(value *big.Rat) poly.Rat {
			return form.Var(k).Sub(l.Sub(poly.Number(value)).Mul(poly.Number(new(big.Rat).Inv(slope))))
		}
		ends := line{solve(most.Sub(levels[0], most)), solve(least.Sub(levels[1], least))}
		if slope.Sign() < 0 {
			ends.low, ends.high = ends.high, ends.low
		}
		if !slices.ContainsFunc(lines, func(l line) bool { return l.low.Equal(ends.low) && l.high.Equal(ends.high) }) {
			lines = append(lines, ends)
		}
	}
	zero := [2]*big.Rat{new(big.Rat), new(big.Rat)}
	met := map[bool][]poly.Poly{}
	addFactors := func(powers []poly.Power, shifted bool) {
		for _, p := range slices.Concat(lists.Map(powers, func(p poly.Power) []poly.Poly { return form.Shadows(p.Base) })...) {
			if slices.ContainsFunc(met[shifted], p.Equal) {
				continue
			}
			if met[shifted] = append(met[shifted], p); form.IsLinear(p.Rat()) {
				add(p.Rat(), zero, shifted)
			} else if p.Has(k) && region.OnlyIntegers(p.Rat()) && len(p.Vars()) > 1 && !positiveCoefficients(p) && !slices.ContainsFunc(curves, p.Equal) {
				curves = append(curves, p)
			}
		}
	}
	for _, fact := range formal.Facts() {
		add(fact, [2]*big.Rat{big.NewRat(1, 1), new(big.Rat)}, true)
	}
	for _, p := range formal.Divisors() {
		if p.Has(k) {
			_, powers := poly.Factor(p)
			addFactors(powers, true)
		}
	}
	for _, m := range append([]ore.Matrix{{f.Row}}, f.System.Matrices...) {
		for _, c := range slices.Concat(m...) {
			_, powers := c.DenFactors()
			addFactors(powers, true)
		}
	}
	for _, c := range r.Certificate {
		_, powers := c.DenFactors()
		addFactors(powers, false)
	}
	for _, p := range curves {
		facts = append(facts, s.offCurve(f, p)...)
	}
	return lines, facts
}

// withinRange drops the lines that would call for residue classes though they leave the range, and
// returns the facts under which they have left it. Between the limits of the shifted sums every term is
// added by itself, so it is enough to be beyond the limit of one.
func (s *Settler) withinRange(f *chain.Function, r record.Relation, lines []line) (kept []line, facts []poly.Rat) {
	if len(f.Integers) != 1 {
		return lines, nil
	}
	region, terms := s.NewSpace(f.Integers, f.Direction), r.Telescoper.Terms()
	shift := form.Shifted(f.Algebra.Generators(), terms[len(terms)-1].Exp).Exprs()
	beyond := func(limit expr.Expr, end poly.Rat, sign int) bool {
		if form.Infinity(limit) != 0 {
			return false
		}
		gap := end.Sub(chain.LinearLimit(region, limit.Subst(shift))).Mul(form.Int(sign))
		if !region.OnlyIntegers(gap) || region.Weight(gap).Sign() <= 0 {
			return false
		}
		facts = append(facts, gap.Num().Rat())
		return true
	}
	kept = slices.DeleteFunc(lines, func(l line) bool {
		return !l.low.Diff(f.Integers[0]).Den().IsOne() && (beyond(f.Limits.Upper, l.low, 1) || beyond(f.Limits.Lower, l.high, -1))
	})
	return kept, facts
}

// offCurve returns facts under which a polynomial is 0 at no integer point of the range, or assumes that.
func (s *Settler) offCurve(f *chain.Function, p poly.Poly) []poly.Rat {
	if chain.Finite(f.Limits) {
		region := s.NewSpace(f.Integers, f.Direction)
		lower, upper := chain.LinearLimit(region, f.Limits.Lower), chain.LinearLimit(region, f.Limits.Upper)
		// Beside the ends lie windows, in which the divisors are met one by one.
		if by, ok := (domain.Strip{Counters: f.Integers, Index: f.Over, Lower: lower, Upper: upper}).Margin(p); ok {
			return lists.Map(f.Integers, func(v string) poly.Rat { return form.Var(v).Sub(form.Int(by - 1)) })
		}
	}
	f.Assumptions = lists.AppendNew(f.Assumptions, fmt.Sprintf("%s is not 0 at any integer point of the range", p))
	return nil
}

// positiveCoefficients reports whether p is evidently positive for large values of its variables.
func positiveCoefficients(p poly.Poly) bool {
	for exps, c := range p.Terms() {
		if c.Sign() < 0 || slices.ContainsFunc(exps, func(e int) bool { return e%2 != 0 }) {
			return false
		}
	}
	return true
}

// round returns the ceiling or the floor of a linear form whose slopes are integers.
func round(r poly.Rat, up bool) poly.Rat {
	c := form.ConstantTerm(r)
	n := realroot.Floor(c)
	if up {
		n = realroot.Ceil(c)
	}
	return r.Sub(poly.Number(c)).Add(poly.BigInt(n).Rat())
}

func (u *summation) inClass(r poly.Rat) poly.Rat { return form.Must(r.Subst(u.class)) }

func (u *summation) roundLimits() {
	for _, t := range u.relation.Telescoper.Terms() {
		var ends [2]poly.Rat
		for side, limit := range []expr.Expr{u.f.Limits.Lower, u.f.Limits.Upper} {
			if u.infinite[side] = form.Infinity(limit) != 0; !u.infinite[side] {
				shifted := limit.Subst(form.Shifted(u.generators(), t.Exp).Exprs())
				ends[side] = round(u.inClass(chain.LinearLimit(u.region, shifted)), side == 0)
			}
		}
		u.limits = append(u.limits, ends)
	}
}

// compare orders two linear forms for large integers.
func (u *summation) compare(a, b poly.Rat) int {
	d := a.Sub(b)
	if sign := u.region.Weight(d).Sign(); sign != 0 {
		return sign
	}
	return form.ConstantTerm(d).Sign()
}

// windows returns the unsafe k within the limits, in order. The limits count as unsafe.
func (u *summation) windows(lines []line) []window {
	var ends [2]window
	var list []window
	for side := range ends {
		if !u.infinite[side] {
			all := lists.Map(u.limits, func(l [2]poly.Rat) poly.Rat { return l[side] })
			ends[side] = window{slices.MinFunc(all, u.compare), slices.MaxFunc(all, u.compare)}
			list = append(list, ends[side])
		}
	}
	for _, l := range lines {
		if w := (window{round(u.inClass(l.low), true), round(u.inClass(l.high), false)}); u.compare(w.first, w.last) <= 0 {
			list = append(list, w)
		}
	}
	if u.infinite[0] && u.infinite[1] {
		list = append(list, window{})
	}
	slices.SortFunc(list, func(a, b window) int { return u.compare(a.first, b.first) })
	one := form.Int(1)
	atLeast := func(a, b poly.Rat) bool { return u.region.Positive(a.Sub(b).Add(one)) }
	var windows []window
	for _, w := range list {
		if !u.infinite[0] && !atLeast(w.first, ends[0].first) {
			w.first = ends[0].first
		}
		if !u.infinite[1] && !atLeast(ends[1].last, w.last) {
			w.last = ends[1].last
		}
		switch last := len(windows) - 1; {
		case !atLeast(w.last, w.first):
		case last < 0 || u.compare(w.first, windows[last].last.Add(one)) > 0:
			windows = append(windows, w)
		case u.compare(w.last, windows[last].last) > 0:
			windows[last].last = w.last
		}
	}
	for _, w := range windows {
		if n, ok := form.AsInt(w.last.Sub(w.first)); !ok || n > maxWindow {
			form.Fail(fmt.Errorf("more than %d terms of the sum over %s would have to be added one by one", maxWindow, u.f.Over))
		}
	}
	return windows
}
