package creative

import (
	"errors"
	"math/big"
	"slices"

	"github.com/staircase/staircase/internal/interp"
	"github.com/staircase/staircase/internal/linear"
	"github.com/staircase/staircase/internal/lists"
	"github.com/staircase/staircase/internal/vanish"
	"github.com/staircase/staircase/ore/poly"
)

// written is [system.relation] in the shortest form that the problem allows.
func (s *system) written(p Problem, found *solution, monomials [][]int, rows [][]fraction) (Relation, error) {
	apart := p.Compact && s.prefersFractions(found)
	if p.Compact && !apart && s.prefersShifts(p, found) {
		if r, err := s.byMoments(p, found, rows); !errors.Is(err, errNoReduction) && !errors.Is(err, ErrTooLarge) {
			return r, err
		}
	}
	return s.relation(found, monomials, rows, apart)
}

// relation recovers over Q the relation that was found at the sample point, and
// checks it. rows holds the coordinates of the monomials applied to f.
// If apart is set, the certificate comes in partial fractions.
func (s *system) relation(found *solution, monomials [][]int, rows [][]fraction, apart bool) (Relation, error) {
	var out Relation
	var used [][]fraction
	for i, row := range rows {
		if i == len(found.coeffs) || found.coeffs[i] != 0 {
			out.Monomials, used = append(out.Monomials, monomials[i]), append(used, row)
		}
	}
	e, err := s.newEquation(found.ansatz, used, found)
	if err != nil {
		return Relation{}, err
	}
	coeffs, polys, err := s.interpolate(e, used, apart)
	if err != nil {
		return Relation{}, err
	}
	scale := s.makePrimitive(coeffs, polys)
	slices.Reverse(out.Monomials)
	if out.Coeffs = lists.Reversed(coeffs); apart {
		out.Fractions, err = s.fractions(coeffs, used)
		return out, err
	}
	out.Certificate = make([]poly.Rat, s.rank)
	for l, p := range polys {
		if out.Certificate[l], err = s.toRat(newFraction(p, found.gauge[l].times(scale))); err != nil {
			return Relation{}, err
		}
	}
	return out, vanish.Prove(s.ctx, func() error {
		left := lists.Map(coeffs, func(c poly.Poly) fraction { return newFraction(c, nil) })
		return s.verify(left, used, lists.Map(out.Certificate, s.fromRat))
	})
}

// interpolate returns the coefficients of the right sides and, unless these are wanted alone, the unknown
// polynomials. The rows, if there are any, hint at a symmetry.
func (s *system) interpolate(e *equation, rows [][]fraction, alone bool) (coeffs, polys []poly.Poly, err error) {
	unknowns := e.unknowns
	if alone {
		unknowns = nil
	}
	program, inputs, err := s.newBlackBox(e, len(e.unknowns)-len(unknowns))
	if err != nil {
		return nil, nil, err
	}
	den, nums, err := interp.Vector(s.ctx, program, s.symmetry(rows, inputs), s.attempt)
	if errors.Is(err, interp.ErrTooLarge) {
		err = ErrTooLarge
	}
	if err != nil {
		return nil, nil, err
	}
	coeffs, polys = make([]poly.Poly, len(e.right)), make([]poly.Poly, len(e.degrees))
	for i, p := range slices.Concat(nums[len(unknowns):], []interp.Poly{den}) {
		if coeffs[i], err = poly.FromTerms(inputs, p.Exps, p.Coeffs); err != nil {
			return nil, nil, err
		}
		if i < len(coeffs)-1 {
			coeffs[i] = coeffs[i].Neg()
		}
	}
	vars := append(slices.Clone(inputs), s.x)
	for l := range polys {
		count := 0
		for i, u := range unknowns {
			if u.component == l {
				count += len(nums[i].Exps)
			}
		}
		exps, values := make([][]int, 0, count), make([]*big.Int, 0, count)
		for i, u := range unknowns {
			if u.component != l {
				continue
			}
			flat := make([]int, 0, len(nums[i].Exps)*len(vars))
			for _, exp := range nums[i].Exps {
				flat = append(append(flat, exp...), u.degree)
				exps = append(exps, flat[len(flat)-len(vars):])
			}
			values = append(values, nums[i].Coeffs...)
		}
		if polys[l], err = poly.FromTerms(vars, exps, values); err != nil {
			return nil, nil, err
		}
	}
	return coeffs, polys, nil
}

// symmetry returns the lattice of the differences of exponents in the numerators of the rows, at any one
// power of x. A symmetry of the problem shows in them, since they are in lowest terms.
func (s *system) symmetry(rows [][]fraction, vars []string) interp.Lattice {
	const sampled = 32 // terms of a numerator
	vars = slices.Concat([]string{s.x}, vars)
	lattice, first, v := make(interp.Lattice, len(vars)), make([]int, len(vars)), make([]int, len(vars))
	for _, a := range slices.Backward(slices.Concat(rows...)) {
		if a.isZero() || len(vars) < 3 || lattice.Full() {
			continue
		}
		places := lists.Map(a.num.poly.Vars(), func(name string) int { return slices.Index(vars, name) })
		t, stride := 0, a.num.poly.Len()/sampled|1
		for exps := range a.num.poly.View() {
			if t == 0 {
				copy(first, exps)
			} else if t%stride == 0 {
				clear(v)
				for i, e := range exps {
					v[places[i]] = e - first[i]
				}
				lattice.Add(v)
			}
			t++
		}
	}
	return lattice.Within()
}

// makePrimitive divides the coefficients by their common factor, in place, and
// returns the inverse of that factor, by which the certificate must be multiplied.
func (s *system) makePrimitive(coeffs, polys []poly.Poly) exponents {
	if coeffs[len(coeffs)-1].Sign() < 0 {
		for _, list := range [][]poly.Poly{coeffs, polys} {
			for i, p := range list {
				list[i] = p.Neg()
			}
		}
	}
	byLength := slices.SortedFunc(slices.Values(coeffs), func(a, b poly.Poly) int { return a.Len() - b.Len() })
	common, quotients := linear.Content(byLength[:min(2, len(coeffs))]), make([]poly.Poly, len(coeffs))
	for i := 0; !common.IsOne(); i++ {
		if i == len(coeffs) {
			copy(coeffs, quotients)
			return s.inverseOf(common)
		}
		var divides bool
		if quotients[i], divides = coeffs[i].Div(common); !divides {
			common, i = poly.GCD(common, coeffs[i]), -1
		}
	}
	return nil
}

// inverseOf returns the exponents of 1/p, for a p free of x with a positive sign. Most of its factors are known.
func (t *table) inverseOf(p poly.Poly) exponents {
	a := newFraction(p, nil)
	for id, q := range t.factors {
		if _, constant := q.poly.Const(); !constant && t.degree(id) == 0 && q.poly.Sign() > 0 {
			a = t.extract(a, id, unbounded)
		}
	}
	return t.inverse(poly.Factor(a.num.poly)).over(a.exps)
}
