package ore

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/staircase/staircase/ore/poly"
)

// The derivatives and shifts of the function row·v are again rows, in a space of finite dimension, so there are
// linear relations among them. The algorithm of [FGLM1993] visits the monomials in ascending order. One whose
// row is independent of the rows before it lies under the staircase. One whose row is dependent gives an
// operator of the reduced Gröbner basis, and its multiples need no visit. [ChyzakSalvy1998] carries this over to
// Ore algebras.
//
// Independence is tested at one point modulo a prime, where it is cheap and proves independence in general.
// Only a dependence is solved for exactly. If that fails, the point was unlucky and another is taken.

var errUnlucky = errors.New("no suitable point for the modular test was found")

// Annihilator returns the ideal of the operators that annihilate row·v for every solution v. The system must
// be integrable; see [System.CheckIntegrable].
func (s System) Annihilator(ctx context.Context, row []poly.Rat, order Order) (Ideal, error) {
	if err := errors.Join(order.check(), s.check(len(row))); err != nil {
		return Ideal{}, err
	}
	const attempts = 8
	for attempt := range attempts {
		if id, err := s.fglm(ctx, row, order, newSpan(attempt)); !errors.Is(err, errUnlucky) {
			return id, err
		}
	}
	return Ideal{}, errUnlucky
}

// A candidate is a generator times a monomial under the staircase, whose row is parent.
type candidate struct {
	exp       []int
	generator int
	parent    []poly.Rat
}

func (s System) fglm(ctx context.Context, start []poly.Rat, order Order, seen *span) (Ideal, error) {
	var (
		stairs, leads [][]int
		rows          Matrix
		basis         []Operator
	)
	stopped := func(err error) (Ideal, error) {
		if ctx.Err() != nil {
			err = fmt.Errorf("the rank is from %d to %d: %w", len(stairs), len(start), err)
		}
		return Ideal{}, err
	}
	queue := []candidate{{s.Algebra.origin(), -1, start}}
	for len(queue) > 0 {
		if err := ctx.Err(); err != nil {
			return stopped(err)
		}
		c := queue[0]
		queue = queue[1:]
		if dividesAny(leads, c.exp) {
			continue
		}
		row := c.parent
		if c.generator >= 0 {
			row = s.Apply(c.generator, row)
		}
		support, dependent, err := seen.add(row)
		if err != nil {
			return stopped(err)
		}
		if dependent {
			terms, err := relation(ctx, c.exp, row, support, stairs, rows)
			if err != nil {
				return stopped(err)
			}
			leads, basis = append(leads, c.exp), append(basis, Operator{s.Algebra, order, terms})
			continue
		}
		stairs, rows = append(stairs, c.exp), append(rows, row)
		for i := range s.Matrices {
			next := step(c.exp, i, 1)
			k, found := slices.BinarySearchFunc(queue, next, func(c candidate, m []int) int { return order.compare(c.exp, m) })
			if !found {
				queue = slices.Insert(queue, k, candidate{next, i, row})
			}
		}
	}
	return newIdeal(s.Algebra, order, basis, false), nil
}

// relation returns the terms of the primitive operator that relates the row of the monomial m to the rows whose
// indices are in support.
func relation(ctx context.Context, m []int, row []poly.Rat, support []int, stairs [][]int, rows Matrix) ([]Term, error) {
	var equations Matrix
	for j, c := range row {
		equation := make([]poly.Rat, 0, len(support)+1)
		for _, k := range support {
			equation = append(equation, rows[k][j])
		}
		if equation = append(equation, c); slices.ContainsFunc(equation, func(c poly.Rat) bool { return !c.IsZero() }) {
			equations = append(equations, equation)
		}
	}
	if len(equations) == 0 {
		return []Term{{m, one}}, nil
	}
	kernel, err := poly.Nullspace(ctx, equations)
	if err != nil {
		return nil, err
	}
	if len(kernel) == 0 {
		return nil, errUnlucky
	}
	x := kernel[0]
	sign := integer(x[len(support)].Sign())
	terms := []Term{{m, times(sign, x[len(support)].Rat())}}
	for i, k := range slices.Backward(support) {
		terms = append(terms, Term{stairs[k], times(sign, x[i].Rat())})
	}
	return terms, nil
}
