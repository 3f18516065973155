package ore

import (
	"context"
	"slices"

	"github.com/staircase/staircase/internal/fault"
	"github.com/staircase/staircase/ore/poly"
)

// Each closure property builds a first-order system in which the new function is a row, and leaves the rest to
// System.Annihilator [ChyzakSalvy1998]. For a sum the vector joins the two vectors; for a product it holds all
// products of their entries; for a power, all monomials of that degree in the entries.

// systems returns the systems of two ideals, with the matrices in id's order of generators, and their ranks.
func (id Ideal) systems(ctx context.Context, other Ideal) (a, b []Matrix, m, n int, err error) {
	if len(id.alg.gens) != len(other.alg.gens) || !id.alg.union(other.alg).Equal(id.alg) {
		return nil, nil, 0, 0, fault.Input("the ideals have different generators: (%v) and (%v)", id.alg, other.alg)
	}
	s, first, err := id.system(ctx)
	if err != nil {
		return nil, nil, 0, 0, err
	}
	t, second, err := other.system(ctx)
	if err != nil {
		return nil, nil, 0, 0, err
	}
	for _, g := range id.alg.gens {
		b = append(b, t.Matrices[other.alg.index(g.Var)])
	}
	return s.Matrices, b, len(first), len(second), nil
}

// Sum returns the annihilator of f+g, for all solutions f of id and g of other: the ideals' intersection.
// Like the other closure operations, it needs finite ranks and keeps id's order.
func (id Ideal) Sum(ctx context.Context, other Ideal) (Ideal, error) {
	a, b, m, n, err := id.systems(ctx, other)
	if err == nil {
		err = checkRank(m + n)
	}
	if err != nil {
		return Ideal{}, err
	}
	s := System{Algebra: id.alg}
	for g := range a {
		blocks := newMatrix(m + n)
		for i, row := range a[g] {
			copy(blocks[i], row)
		}
		for i, row := range b[g] {
			copy(blocks[m+i][m:], row)
		}
		s.Matrices = append(s.Matrices, blocks)
	}
	return s.Annihilator(ctx, slices.Concat(firstUnit(m), firstUnit(n)), id.order)
}

// Product returns the annihilator of f*g, for all solutions f of id and g of other.
func (id Ideal) Product(ctx context.Context, other Ideal) (Ideal, error) {
	a, b, m, n, err := id.systems(ctx, other)
	if err == nil {
		err = checkRank(m * n)
	}
	if err != nil {
		return Ideal{}, err
	}
	s := System{Algebra: id.alg}
	for g, generator := range id.alg.gens {
		tensor := newMatrix(m * n)
		for r, row := range tensor {
			if err := ctx.Err(); err != nil {
				return Ideal{}, err
			}
			i, j := r/n, r%n
			for k, c := range a[g][i] {
				if !generator.Shift {
					row[k*n+j] = c
				} else if !c.IsZero() {
					addScaledRow(row[k*n:], c, b[g][j])
				}
			}
			if !generator.Shift {
				addScaledRow(row[i*n:], one, b[g][j])
			}
		}
		s.Matrices = append(s.Matrices, tensor)
	}
	return s.Annihilator(ctx, firstUnit(m*n), id.order)
}

// Power returns the annihilator of f^k, for all solutions f.
func (id Ideal) Power(ctx context.Context, k int) (Ideal, error) {
	if k < 0 || k > maxOrder {
		return Ideal{}, fault.Input("the power must be from 0 to %d, not %d", maxOrder, k)
	}
	base, stairs, err := id.system(ctx)
	if err != nil {
		return Ideal{}, err
	}
	size := 1
	for i := 1; i <= k; i++ {
		size = size * (len(stairs) - 1 + i) / i
		if err := checkRank(size); err != nil {
			return Ideal{}, err
		}
	}
	monomials := monomialsOfDegree(len(stairs), k)
	places := map[string]int{}
	for i, m := range monomials {
		places[key(m)] = i
	}
	s := System{Algebra: id.alg}
	for g, generator := range id.alg.gens {
		image := differentiateMonomial
		if generator.Shift {
			image = shiftMonomial
		}
		matrix := newMatrix(size)
		for i, m := range monomials {
			if err := ctx.Err(); err != nil {
				return Ideal{}, err
			}
			for _, t := range image(m, base.Matrices[g]) {
				matrix[i][places[key(t.Exp)]] = t.Coeff
			}
		}
		s.Matrices = append(s.Matrices, matrix)
	}
	return s.Annihilator(ctx, firstUnit(size), id.order)
}

// monomialsOfDegree lists the monomials of degree k in n variables, from the first variable's power on.
func monomialsOfDegree(n, k int) [][]int {
	switch {
	case k == 0:
		return [][]int{make([]int, n)}
	case n == 0:
		return nil
	}
	var all [][]int
	for e := k; e >= 0; e-- {
		for _, rest := range monomialsOfDegree(n-1, k-e) {
			all = append(all, slices.Concat([]int{e}, rest))
		}
	}
	return all
}

// addTimesForm adds t times the linear form with the coefficients in row.
func (s *accumulator) addTimesForm(t Term, row []poly.Rat) {
	for j, c := range row {
		if !c.IsZero() {
			s.add(step(t.Exp, j, 1), times(t.Coeff, c))
		}
	}
}

// differentiateMonomial returns the derivative of the monomial m in the entries of v, where v' = matrix·v.
func differentiateMonomial(m []int, matrix Matrix) []Term {
	sum := accumulator{}
	for i, e := range m {
		if e > 0 {
			sum.addTimesForm(Term{step(m, i, -1), integer(e)}, matrix[i])
		}
	}
	return sum.operator(Algebra{}).terms
}

// shiftMonomial returns the monomial m in the entries of matrix·v.
func shiftMonomial(m []int, matrix Matrix) []Term {
	product := []Term{{make([]int, len(m)), one}}
	for i, e := range m {
		for range e {
			sum := accumulator{}
			for _, t := range product {
				sum.addTimesForm(t, matrix[i])
			}
			product = sum.operator(Algebra{}).terms
		}
	}
	return product
}

// Apply returns the annihilator of p applied to f, for all solutions f.
func (id Ideal) Apply(ctx context.Context, p Operator) (Ideal, error) {
	s, stairs, err := id.system(ctx)
	if err != nil {
		return Ideal{}, err
	}
	r, err := id.Reduce(ctx, p)
	if err != nil {
		return Ideal{}, err
	}
	row := make([]poly.Rat, len(stairs))
	for _, t := range r.terms {
		row[id.place(stairs, t.Exp)] = t.Coeff
	}
	return s.Annihilator(ctx, row, id.order)
}
