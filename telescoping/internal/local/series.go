package local

import (
	"errors"
	"math/big"
	"slices"
	"strings"

	"github.com/staircase/staircase/ore/poly"
	"github.com/staircase/staircase/telescoping/internal/form"
)

// ErrUnknown reports that the expansions known here do not settle the question.
var ErrUnknown = errors.New("its behaviour in the limit could not be worked out")

// term is coeff·exp(growth)·u^power·log(u)^logs, or if bound is set some function of at most that size.
type term struct {
	coeff  form.Form
	power  poly.Rat
	logs   int
	growth series // exact terms with negative powers
	bound  bool
	// final marks a bound that is all that is known of a function, and does not come of cutting a series off.
	final bool
}

type series []term

var one = form.FromRat(form.Int(1))

func constant(c form.Form) series { return series{{coeff: c}}.tidy() }

func (a series) key() string {
	var b strings.Builder
	for _, t := range a {
		b.WriteString(t.coeff.String() + "@" + t.power.String() + ";")
	}
	return b.String()
}

// compare orders two terms of the same growth from large to small, if their powers differ by a number.
func compare(a, b term) (int, bool) {
	if len(a.growth) != len(b.growth) {
		return 0, false
	}
	d := a.power.Sub(b.power)
	if d.Num().TotalDegree() > 0 || d.Den().TotalDegree() > 0 || len(a.growth) > 0 && a.growth.key() != b.growth.key() {
		return 0, false
	}
	if !d.IsZero() {
		return d.Num().Sign(), true
	}
	return b.logs - a.logs, true
}

// tidy merges like terms, and drops those that a bound covers. Comparable terms end up largest first.
func (a series) tidy() series {
	if len(a) == 0 {
		return nil
	}
	var classes []series
	for _, t := range a {
		i := slices.IndexFunc(classes, func(c series) bool { _, ok := compare(c[0], t); return ok })
		if i < 0 {
			i, classes = len(classes), append(classes, nil)
		}
		classes[i] = append(classes[i], t)
	}
	var result series
	for _, class := range classes {
		slices.SortStableFunc(class, func(a, b term) int { c, _ := compare(a, b); return c })
		for len(class) > 0 {
			t := class[0]
			for class = class[1:]; len(class) > 0; class = class[1:] {
				if c, _ := compare(t, class[0]); c != 0 {
					break
				}
				t.coeff, t.bound, t.final = t.coeff.Add(class[0].coeff), t.bound || class[0].bound, t.final || class[0].final
			}
			if t.bound {
				t.coeff, class = form.Form{}, nil
			}
			if t.bound || !t.coeff.IsZero() {
				result = append(result, t)
			}
		}
	}
	return result
}

func (a series) add(b series) series { return slices.Concat(a, b).tidy() }

// bounded forgets everything about a but its size.
func (a series) bounded() series {
	b := slices.Clone(a)
	for i := range b {
		b[i].bound, b[i].final = true, false
	}
	return b.tidy()
}

// finalBound is bounded for a series that is all that is known of a function.
func (a series) finalBound() series {
	b := slices.Clone(a)
	for i, t := range b {
		b[i].bound, b[i].final = true, !t.bound || t.final
	}
	return b.tidy()
}

func (x *expansion) mul(a, b series) series {
	var result series
	for _, p := range a {
		for _, q := range b {
			t := term{power: p.power.Add(q.power), logs: p.logs + q.logs, growth: p.growth.add(q.growth), bound: p.bound || q.bound}
			t.final = t.bound && p.bound == p.final && q.bound == q.final
			result = append(result, t)
		}
	}
	// A coefficient that a bound covers is not worked out.
	bounds := slices.DeleteFunc(slices.Clone(result), func(t term) bool { return !t.bound }).tidy()
	for i, t := range result {
		if !t.bound && !slices.ContainsFunc(bounds, func(o term) bool { c, ok := compare(o, t); return ok && c <= 0 }) {
			result[i].coeff = x.Mul(a[i/len(b)].coeff, b[i%len(b)].coeff)
		}
	}
	return result.tidy()
}

// split returns the terms of an algebraic function that grow, its constant term, and the rest.
func (a series) split() (large series, value form.Form, small series) {
	for _, t := range a {
		p, ok := t.power.Const()
		switch {
		case !ok || len(t.growth) > 0 || p.Sign() <= 0 && (t.bound || t.logs > 0):
			form.Fail(ErrUnknown)
		case p.Sign() < 0:
			large = append(large, t)
		case p.Sign() == 0:
			value = t.coeff
		default:
			small = append(small, t)
		}
	}
	return large, value, small
}

// leading writes a as t·(1+rest), with rest small.
func (x *expansion) leading(a series) (t term, rest series) {
	if len(a) == 0 || a[0].bound {
		form.Fail(ErrUnknown)
	}
	t = a[0]
	inverse := series{{coeff: x.Inverse(t.coeff), power: t.power.Neg()}}
	if len(t.growth) > 0 || t.logs > 0 {
		form.Fail(ErrUnknown)
	}
	large, value, rest := x.mul(a[1:], inverse).split()
	if len(large) > 0 || !value.IsZero() {
		form.Fail(ErrUnknown)
	}
	return t, rest
}

// compose returns Σ coeff(j)·small^j.
func (x *expansion) compose(coeff func(j int) form.Form, small series) series {
	result, power := constant(coeff(0)), small
	for j := 1; j < x.order && len(small) > 0; j++ {
		result, power = result.add(x.mul(constant(coeff(j)), power)), x.mul(power, small)
	}
	return result.add(power.bounded())
}

func (x *expansion) pow(a series, e poly.Rat) series {
	if n, ok := form.AsInt(e); ok && n >= 0 && (n <= 4 || len(a) > 0 && (a[0].bound || a[0].logs > 0)) {
		result := constant(one)
		for range n {
			result = x.mul(result, a)
		}
		return result
	}
	t, rest := x.leading(a)
	binomial := form.Int(1)
	tail := x.compose(func(j int) form.Form {
		if j > 0 {
			binomial = binomial.Mul(e.Sub(form.Int(j - 1))).Mul(form.Fraction(1, j))
		}
		return form.FromRat(binomial)
	}, rest)
	return x.mul(series{{coeff: x.root(t.coeff, e), power: t.power.Mul(e)}}, tail)
}

// root returns c^e.
func (x *expansion) root(c form.Form, e poly.Rat) form.Form {
	r, rational := c.Rat()
	result := one
	if rational && x.SplitSquares && !e.Den().IsOne() {
		_, powers := poly.Factor(r.Num().Mul(r.Den()))
		for _, p := range powers {
			if _, above := r.Num().Div(p.Base); p.Exp%2 == 0 {
				base, n := form.FromRat(p.Base.Rat()), map[bool]int{true: p.Exp, false: -p.Exp}[above]
				result = x.Mul(result, x.Power(base.Scale(form.Int(x.sign(base))), form.FromRat(e.Mul(form.Int(n)))))
				c = x.Mul(c, x.Pow(base, -n))
			}
		}
	}
	return x.Mul(result, x.Power(c, form.FromRat(e)))
}

func (x *expansion) exp(a series) series {
	large, value, small := a.split()
	tail := x.compose(func(j int) form.Form {
		return form.FromRat(poly.Number(new(big.Rat).SetFrac(big.NewInt(1), new(big.Int).MulRange(1, int64(j)))))
	}, small)
	return x.mul(series{{coeff: x.call("exp", value), growth: large}}, tail)
}

func (x *expansion) log(a series) series {
	t, rest := x.leading(a)
	tail := x.compose(func(j int) form.Form {
		if j == 0 {
			return x.call("log", t.coeff)
		}
		return form.FromRat(form.Fraction(2*(j%2)-1, j))
	}, rest)
	return tail.add(series{{coeff: form.FromRat(t.power), logs: 1}})
}
