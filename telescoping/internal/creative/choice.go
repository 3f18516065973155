package creative

import (
	"slices"

	"github.com/staircase/staircase/internal/interp"
	"github.com/staircase/staircase/ore/poly"
)

// Where Δ(h·v) = 0 has rational solutions h, any of them may be added to a certificate. Each way to fix
// the choice asks that some value vanish, and so brings the denominators of that value into every
// coefficient. To cancel a pole takes the value of all other poles' factors there, with their
// multiplicities. To lower the degree takes only their leading coefficients, which are often monomials.

// manyUnknowns is the number of coefficients from which a short certificate matters more than few poles.
const manyUnknowns = 40

// choose picks among many certificates, given the one of least degree.
func (s *system) choose(lowest *solution, rows [][]fraction) (*solution, error) {
	found, err := s.withFewPoles(lowest, rows)
	if err != nil {
		return nil, err
	}
	if s.shrink(found); s.anyPoles && found != lowest && found.size() >= manyUnknowns && s.leadsAreShort(lowest.gauge) {
		if s.shrink(lowest); 4*lowest.size() <= 5*found.size() {
			found = lowest
		}
	}
	// The terms of the shrunken solution must be independent, so solve again.
	again, err := s.solveAtSample(found.ansatz, rows)
	if again == nil && err == nil {
		err = interp.ErrUnlucky
	}
	return again, err
}

// size returns the number of unknowns.
func (a ansatz) size() (n int) {
	for _, d := range a.degrees {
		n += d + 1
	}
	return n
}

// withFewPoles lowers the order of one pole after another for as long as a solution remains.
func (s *system) withFewPoles(found *solution, rows [][]fraction) (*solution, error) {
	for id := range s.factors {
		for !found.unique {
			order := 0
			for _, g := range found.gauge {
				order = min(order, g.at(id))
			}
			if order == 0 {
				break
			}
			a := ansatz{slices.Clone(found.gauge), slices.Clone(found.degrees)}
			for l, g := range a.gauge {
				if g.at(id) == order {
					a.gauge[l] = slices.Clone(g)
					a.gauge[l][id]++
					a.degrees[l] = max(-1, a.degrees[l]-s.degree(id))
				}
			}
			better, err := s.solveAtSample(a, rows)
			if err != nil {
				return nil, err
			}
			if better == nil {
				break
			}
			found = better
		}
	}
	return found, nil
}

// leadsAreShort reports whether the leading coefficient of the denominator is much shorter than the rest.
func (s *system) leadsAreShort(gauge []exponents) bool {
	var common exponents
	for _, g := range gauge {
		common = common.gcd(g)
	}
	leads, all := 0, 0
	for id, n := range common {
		if q := s.factors[id].poly; n < 0 && s.degree(id) > 0 {
			leads, all = leads-n*spread(q.Coeffs(s.x)[s.degree(id)], s.x), all-n*spread(q, s.x)
		}
	}
	return 2*leads < all
}

// spread adds up the differences between the highest and the lowest power of each variable but x.
func spread(p poly.Poly, x string) (sum int) {
	for _, v := range p.Vars() {
		if v != x {
			sum += p.Degree(v) - slices.IndexFunc(p.Coeffs(v), func(c poly.Poly) bool { return !c.IsZero() })
		}
	}
	return sum
}
