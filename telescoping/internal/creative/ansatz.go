package creative

import (
	"errors"
	"slices"

	"github.com/staircase/staircase/internal/modp"
)

// ansatz gives the shape of a certificate: component l is the product gauge[l]
// times a polynomial in x of degree at most degrees[l].
type ansatz struct {
	gauge   []exponents
	degrees []int
}

// solution is a relation at the sample point.
type solution struct {
	ansatz
	polys  []modp.Poly
	coeffs []uint64 // of all rows but the last
	unique bool
}

// singularities lists the factors in x at which the matrix or a row has a pole.
func (s *system) singularities(rows [][]fraction) []int {
	out := slices.Clone(s.poles)
	for _, row := range rows {
		for _, a := range row {
			for id, e := range a.exps {
				if e < 0 && s.degree(id) > 0 && !slices.Contains(out, id) {
					out = append(out, id)
				}
			}
		}
	}
	return out
}

// least returns the minimum of measure over each column of the rows.
func (s *system) least(rows [][]fraction, measure func(fraction) int) []int {
	out := slices.Repeat([]int{unbounded}, s.rank)
	for _, row := range rows {
		for j, a := range row {
			if !a.isZero() {
				out[j] = min(out[j], measure(a))
			}
		}
	}
	return out
}

// valuations bounds the valuation at a factor of any combination of the rows.
func (s *system) valuations(rows [][]fraction, id int) []int {
	return s.least(rows, func(a fraction) int { return a.exps.at(id) })
}

// derivativePoles returns, for each component, a factor of every solution.
func (s *system) derivativePoles(rows [][]fraction, modest bool) ([]exponents, error) {
	var common exponents
	for _, id := range s.singularities(rows) {
		right := s.valuations(rows, id)
		if !slices.Contains(s.poles, id) {
			common.bump(id, slices.Min(right)+1)
			continue
		}
		if s.places[id] == nil {
			if s.rank*s.degree(id) > maxPlace {
				return nil, ErrTooLarge
			}
			p, err := s.analyse(s.motion, func(depth int) []*recurrence { return s.atFactor(s.factors[id].image, depth) })
			if err != nil {
				return nil, err
			}
			s.places[id] = p
		}
		common.bump(id, s.places[id].bound(right, modest))
	}
	return slices.Repeat([]exponents{common}, s.rank), nil
}

// bound returns an ansatz that holds every certificate for the rows, which are
// not all zero; or, if modest, a smaller one.
func (s *system) bound(rows [][]fraction, modest bool) (a ansatz, err error) {
	if s.infinity == nil {
		if s.infinity, err = s.analyse(s.reciprocal, s.atInfinity); err != nil {
			return a, err
		}
	}
	a.gauge, err = s.method.poles(s, rows, modest)
	degree := -s.infinity.bound(s.least(rows, func(r fraction) int {
		return -s.image(r.num).Degree() - s.totalDegree(r.exps)
	}), modest)
	for _, g := range a.gauge {
		a.degrees = append(a.degrees, max(-1, degree-s.totalDegree(g)))
	}
	return a, err
}

// search looks for a relation that has the last row in it. It returns nil if
// there is none.
func (s *system) search(rows [][]fraction) (*solution, error) {
	try := func(modest bool) (*solution, error) {
		a, err := s.bound(rows, modest)
		if err != nil {
			return nil, err
		}
		return s.solveAtSample(a, rows)
	}
	found, err := try(false)
	if errors.Is(err, ErrTooLarge) {
		// A smaller ansatz can still show that a relation exists, but not that none does.
		if found, err = try(true); found == nil && err == nil {
			err = ErrTooLarge
		}
	}
	if found == nil || err != nil {
		return nil, err
	}
	if found.unique {
		s.shrink(found)
		return found, nil
	}
	return s.choose(found, rows)
}

// solveAtSample returns the solution of least degree in the ansatz, or nil.
func (s *system) solveAtSample(a ansatz, rows [][]fraction) (*solution, error) {
	e, err := s.newEquation(a, rows, nil)
	if err != nil {
		return nil, err
	}
	values := make([]uint64, len(e.unknowns)+len(rows)-1)
	solved, independent := s.atSample(e).solve(values)
	if !solved {
		return nil, s.ctx.Err()
	}
	out := &solution{a, make([]modp.Poly, s.rank), values[len(e.unknowns):], independent}
	for l, d := range a.degrees {
		out.polys[l] = make(modp.Poly, d+1)
	}
	for i, u := range e.unknowns {
		out.polys[u.component][u.degree] = values[i]
	}
	for l, p := range out.polys {
		out.polys[l] = modp.Trim(p)
	}
	return out, nil
}

// shrink moves every known factor of the polynomials into the gauge.
func (s *system) shrink(found *solution) {
	found.ansatz = ansatz{slices.Clone(found.gauge), make([]int, s.rank)}
	for l, p := range found.polys {
		g := slices.Clone(found.gauge[l])
		for id, q := range s.factors {
			if s.degree(id) > 0 && len(p) > 1 {
				var times int
				p, times = divideOut(s.f, p, q.image, unbounded)
				g.bump(id, times)
			}
		}
		found.gauge[l], found.polys[l], found.degrees[l] = g, p, p.Degree()
	}
}
