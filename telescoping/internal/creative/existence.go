package creative

import (
	"maps"
	"math/big"
	"slices"
	"strings"

	"github.com/staircase/staircase/ore"
	"github.com/staircase/staircase/ore/poly"
)

// A hypergeometric term is a rational function times a product whose factors are
// periodic: some power of the kept operator maps each into its own orbit. Suppose
// that on an orbit that is not periodic the rational function has one pole that
// is deeper than the others. A difference Δg has at least two deepest poles on
// each orbit, so this pole cannot be summed away, and the kept operator only
// moves it to ever new orbits, or deepens it. Then no telescoper exists:
// [Abramov2003] for a shift, [Chen2015] for a derivation.

// existenceOrder is the order at which the search asks whether it can succeed.
// The question takes a factorisation, which costs more than the first orders do.
const existenceOrder = 6

// hopeless reports whether that criterion rules out a telescoper. It knows no kept generator but
// those two.
func (s *system) hopeless(p Problem) bool {
	if s.rank != 1 || len(p.Keep) != 1 || !strings.Contains("SD", p.Keep[0].Letter()) || p.Keep[0].Base != "" || p.Matrices[s.over.Var][0][0].IsZero() {
		return false
	}
	term, ratio := s.inFactors(p.Term[0]).exps, s.inFactors(p.Matrices[s.over.Var][0][0]).exps
	for base, q := range s.factors {
		if term.at(base) >= 0 && ratio.at(base) == 0 || periodic(q.poly, s.x, p.Keep[0]) {
			continue
		}
		orbit := map[int]int{}
		for id := range s.factors {
			if i, ok := s.distance(base, id); ok {
				orbit[i] = id
			}
		}
		if hasDeepestPole(orbit, term, ratio) {
			return true
		}
	}
	return false
}

// hasDeepestPole reports whether term·v, with v(x+1) = ratio·v, has a pole on
// the orbit that is deeper than all others.
func hasDeepestPole(orbit map[int]int, term, ratio exponents) bool {
	level, deepest, count := 0, 0, 0 // level is the valuation of v
	note := func(valuation, times int) {
		if times > 0 && valuation < deepest {
			deepest, count = valuation, times
		} else if valuation == deepest {
			count += times
		}
	}
	positions := slices.Sorted(maps.Keys(orbit))
	for n, i := range positions {
		if n > 0 {
			note(level, i-positions[n-1]-1)
		}
		level -= ratio.at(orbit[i])
		note(level+term.at(orbit[i]), 1)
	}
	return level == 0 && deepest < 0 && count == 1
}

// periodic reports whether q lacks one of the variables or, if both are
// discrete, depends on them only through a combination with integer coefficients.
func periodic(q poly.Poly, x string, keep ore.Generator) bool {
	if !q.Has(x) || !q.Has(keep.Var) {
		return true
	}
	slope, err := poly.Frac(q.Diff(keep.Var), q.Diff(x))
	return err == nil && keep.Discrete() && len(slope.Vars()) == 0
}

// verdict returns err, which says that no solution exists, unless the system has
// an integer so large that an exponent or a distance may have gone unrecognised.
func (s *system) verdict(err error) error {
	atoms := slices.Clone(s.factors)
	for _, a := range slices.Concat(s.matrices[s.over.Var]...) {
		if !a.isZero() {
			atoms = append(atoms, a.num)
		}
	}
	for _, a := range atoms {
		if s.dilates() && a.poly.Degree(s.over.Base) > maxLogarithm/4 {
			return ErrTooLarge
		}
		if s.over.Discrete() && s.rank == 1 && !a.poly.Has(s.x) {
			continue // the base of a power
		}
		for _, c := range a.poly.Terms() {
			if c.CmpAbs(big.NewInt(maxInteger/2)) > 0 {
				return ErrTooLarge
			}
		}
	}
	return err
}
