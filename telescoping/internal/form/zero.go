package form

import (
	"math/big"
	"slices"

	"github.com/staircase/staircase/ore/poly"
)

// Vanishes reports whether f is zero once its denominators that are not rational are cleared, if
// need be by the reflection and multiplication formulas of the gamma function [DLMF, 5.5].
func (s *Space) Vanishes(f Form) bool {
	if f = s.cleared(f); len(f.terms) < 2 {
		return f.IsZero()
	}
	facts, divisors := s.facts, s.divisors // the two formulas hold wherever f has a value
	defer func() { s.facts, s.divisors = facts, divisors }()
	g, changed := s.splitGammas(f)
	return changed && s.cleared(g).IsZero()
}

// cleared returns f times its denominators that are not rational.
func (s *Space) cleared(f Form) Form {
	isDenominator := func(g factor) bool {
		n, ok := AsInt(g.exp)
		return g.kind == kindBase && ok && n < 0
	}
	for range 64 {
		var den *atom
		for _, t := range f.terms {
			if i := slices.IndexFunc(t.mono.factors, isDenominator); i >= 0 {
				den = t.mono.factors[i].atom
			}
		}
		if den == nil {
			break
		}
		var terms []Form
		for _, t := range f.terms {
			by := den.arg
			if slices.ContainsFunc(t.mono.factors, func(g factor) bool { return g.key == den.key }) {
				by = den.form()
			}
			terms = append(terms, s.mul(Form{[]term{t}}, by))
		}
		f = Sum(terms...)
	}
	return f
}

// pace writes the part of x that is not constant as a positive number times a primitive form, up to sign.
func pace(x poly.Rat) (size *big.Rat, direction string) {
	if x = x.Sub(poly.Number(ConstantTerm(x))); x.IsZero() {
		return big.NewRat(1, 1), ""
	}
	size = content(x)
	return size, Must(x.Div(poly.Number(size))).Mul(Int(x.Num().Sign())).String()
}

// splitGammas rewrites the gamma functions whose arguments move in one direction so that all move
// forwards at the same pace.
func (s *Space) splitGammas(f Form) (result Form, changed bool) {
	const mostParts = 12
	slowest := map[string]*big.Rat{}
	for _, t := range f.terms {
		for _, g := range t.mono.factors {
			if x, _ := g.arg.Rat(); g.kind == kindGamma {
				if size, direction := pace(x); slowest[direction] == nil || size.Cmp(slowest[direction]) < 0 {
					slowest[direction] = size
				}
			}
		}
	}
	var split func(x poly.Rat) Form
	split = func(x poly.Rat) Form {
		c, numeric := x.Const()
		backwards := x.Num().Sign() < 0 && !s.IsInteger(x)
		if numeric {
			backwards = c.Cmp(big.NewRat(1, 2)) > 0 // an atom's argument is below 1
		}
		if backwards {
			changed = true
			return s.mul(s.Inverse(s.trig("sin", FromRat(x.Mul(pi)))), s.Inverse(split(ratOne.Sub(x)))).Scale(pi)
		}
		size, direction := pace(x)
		m, whole := AsInt(poly.Number(size.Quo(size, slowest[direction])))
		if !whole || m == 1 || m > mostParts {
			return s.gamma(x)
		}
		changed = true
		value := s.mul(s.Power(FromRat(pi.Mul(Int(2))), FromRat(Fraction(1-m, 2))), s.Power(FromRat(Int(m)), FromRat(x.Sub(half))))
		for j := range m {
			part := x.Add(Int(j)).Mul(Fraction(1, m))
			value = s.mul(value, s.gamma(part))
		}
		return value
	}
	for _, t := range f.terms {
		product := FromRat(t.coeff)
		for _, g := range t.mono.factors {
			if x, _ := g.arg.Rat(); g.kind == kindGamma {
				n, _ := AsInt(g.exp)
				product = s.mul(product, s.Pow(split(x), n))
			} else {
				product = s.mul(product, g.form())
			}
		}
		result = result.Add(product)
	}
	return result, changed
}
