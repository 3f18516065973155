package creative

import (
	"cmp"
	"context"
	"fmt"

	"github.com/staircase/staircase/internal/modp"
)

// system is a problem with its rational functions in factored form.
type system struct {
	*table
	over     Var
	rank     int
	matrices map[string][][]fraction

	// At the sample point, entry (l, j) of the matrix of x is cleared[l][j]/dens[j].
	cleared [][]modp.Poly
	dens    []modp.Poly
	poles   []int // the factors in x of these denominators

	infinity *place
	places   map[int]*place // for a derivation, by factor
	orbits   *orbits        // for a shift
}

func (p Problem) validate() error {
	rank, seen := len(p.Term), map[string]bool{}
	for _, v := range append([]Var{p.Over}, p.Keep...) {
		if seen[v.Name] {
			return fmt.Errorf("the variable %s is named twice", v.Name)
		}
		seen[v.Name] = true
		m := p.Matrices[v.Name]
		square := len(m) == rank
		for _, row := range m {
			square = square && len(row) == rank
		}
		if !square {
			return fmt.Errorf("the matrix of %s is not %d×%d", v.Name, rank, rank)
		}
	}
	return nil
}

func newSystem(ctx context.Context, p Problem, attempt int) *system {
	s := &system{
		table: newTable(ctx, p.Over.Name, attempt), over: p.Over, rank: len(p.Term),
		matrices: map[string][][]fraction{}, places: map[int]*place{},
	}
	for _, v := range append([]Var{p.Over}, p.Keep...) {
		m := matrix[fraction](s.rank, s.rank)
		for l, row := range p.Matrices[v.Name] {
			for j, r := range row {
				m[l][j] = s.fromRat(r)
			}
		}
		s.matrices[v.Name] = m
	}
	s.failure = cmp.Or(s.clearDenominators(), s.failure)
	return s
}

func matrix[T any](rows, cols int) [][]T {
	flat, out := make([]T, rows*cols), make([][]T, rows)
	for i := range out {
		out[i] = flat[i*cols : (i+1)*cols : (i+1)*cols]
	}
	return out
}

func (s *system) clearDenominators() error {
	m := s.matrices[s.x]
	s.cleared, s.dens = matrix[modp.Poly](s.rank, s.rank), make([]modp.Poly, s.rank)
	times := func(p modp.Poly, e exponents) modp.Poly {
		for id, n := range e {
			for range n {
				p = s.f.PolyMul(p, s.factors[id].image)
			}
		}
		return p
	}
	var all exponents
	for j := range s.rank {
		var common exponents
		for l := range m {
			common = common.gcd(m[l][j].exps)
		}
		for l := range m {
			if !m[l][j].isZero() && max(s.image(m[l][j].num).Degree(), -s.totalDegree(common)) > maxSystemDegree {
				return ErrTooLarge
			}
		}
		s.dens[j], all = times(modp.Poly{1}, exponents{}.over(common)), all.gcd(common)
		for l := range m {
			if !m[l][j].isZero() {
				s.cleared[l][j] = times(s.image(m[l][j].num), m[l][j].exps.over(common))
			}
		}
	}
	for id, e := range all {
		if e < 0 && s.degree(id) > 0 {
			s.poles = append(s.poles, id)
		}
	}
	return nil
}

// apply returns the coordinates of ∂(row·v), not in lowest terms.
func (s *system) apply(v Var, row []fraction) ([]fraction, error) {
	m, out := s.matrices[v.Name], make([]fraction, s.rank)
	for l, a := range row {
		if a.isZero() {
			continue
		}
		if v.Shift {
			a = s.shift(a, v.Name)
		}
		for j, entry := range m[l] {
			if err := s.ctx.Err(); err != nil {
				return nil, err
			}
			if j == l && !v.Shift {
				out[j] = s.add(out[j], s.derivative(a, v.Name, entry))
			} else {
				out[j] = s.add(out[j], s.mul(a, entry))
			}
		}
	}
	return out, nil
}

// holds reports whether Σ coeffs[i]·rows[i]·v = Δ(certificate·v), exactly.
func (s *system) holds(coeffs []fraction, rows [][]fraction, certificate []fraction) (bool, error) {
	right, err := s.apply(s.over, certificate)
	if err != nil {
		return false, err
	}
	for j, total := range right {
		if s.over.Shift {
			total = s.add(total, certificate[j].neg())
		}
		var left fraction
		for i, row := range rows {
			if err := s.ctx.Err(); err != nil {
				return false, err
			}
			left = s.add(left, s.mul(coeffs[i].neg(), row[j]))
		}
		if !s.add(left, total).isZero() {
			return false, s.failure
		}
	}
	return s.failure == nil, s.failure
}
