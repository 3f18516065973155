package check

import (
	"maps"
	"slices"

	"github.com/staircase/staircase/ore/poly"
)

// A certificate may be given in partial fractions, which are far shorter than their sum. A sum of
// rational functions of k is 0 if it has no pole in k and tends to 0 at infinity. At each pole only the
// terms that have it are added up.

// inFractions reports whether a certificate has many parts with one function.
func (r relation) inFractions() bool {
	const many = 8
	return len(r.certificate) >= many && every(r.certificate, func(p part) bool { return p.function.Equal(r.certificate[0].function) })
}

// fractions returns the terms of [scope.defect].
func (s *scope) fractions(f *function, r relation, at env) (terms []poly.Rat) {
	image := s.images(f, at, func(at env) poly.Rat { return s.value(f.term, at) })
	for _, t := range slices.Backward(r.telescoper) {
		terms = append(terms, product(s.coefficient(t.coefficient, at), image(t.orders)))
	}
	for _, p := range r.certificate {
		g := func(at env) poly.Rat { return product(s.coefficient(p.coefficient, at), s.value(p.function, at)) }
		if f.operation == "sum" {
			terms = append(terms, g(at), g(at.with(f.over, at.at(f.over).Add(one))).Neg())
		} else {
			terms = append(terms, s.diff(g(at), f.over).Neg())
		}
	}
	return terms
}

// cancelAtPoles reports whether the terms add up to 0, as rational functions of k and the other symbols and atoms.
func (s *scope) cancelAtPoles(terms []poly.Rat, k string) bool {
	const infinity = ""
	at, bases := map[string][]poly.Rat{}, map[string]poly.Poly{}
	degree := func(p poly.Poly) int { return p.Degree(k) }
	for _, t := range terms {
		_, powers := t.DenFactors()
		for _, p := range powers {
			if p.Base.Has(k) {
				pole := p.Base.String()
				at[pole], bases[pole] = append(at[pole], t), p.Base
			}
		}
		if degree(t.Num()) >= t.DenDegree(degree) {
			at[infinity] = append(at[infinity], t)
		}
	}
	return every(slices.Sorted(maps.Keys(at)), func(pole string) bool {
		s.poll()
		total := sum(at[pole])
		if pole == infinity {
			return degree(total.Num()) < total.DenDegree(degree)
		}
		_, powers := total.DenFactors()
		// A base of high degree may be reducible, and a part of it may be left.
		return !slices.ContainsFunc(powers, func(p poly.Power) bool { return poly.GCD(p.Base, bases[pole]).Has(k) })
	})
}
