package creative

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/staircase/staircase/internal/interp"
	"github.com/staircase/staircase/ore/poly"
)

// Limits on the linear algebra; past them comes ErrTooLarge.
const (
	maxEntries      = 1 << 24 // in the matrix of an ansatz
	maxDispersion   = 1 << 16 // the distance between two poles of an orbit
	maxChain        = 1 << 10 // poles of the certificate in one orbit
	maxPlace        = 1 << 9  // the rank times the degree of a pole of the system
	maxSystemDegree = 1 << 10 // in x, of the entries and the determinant of its matrix
	maxDepth        = 1 << 10 // terms of a local expansion
)

// attempts is how many choices of points and primes are tried.
const attempts = 4

// Solve finds the telescopers of the problem, and checks each against its
// certificate in exact arithmetic. Among several certificates it prefers one
// with few poles, and then one of low degree.
func Solve(ctx context.Context, p Problem) (Result, error) {
	if err := p.validate(); err != nil {
		return Result{}, err
	}
	if !slices.ContainsFunc(p.Term, func(r poly.Rat) bool { return !r.IsZero() }) {
		one := Relation{[][]int{make([]int, len(p.Keep))}, []poly.Poly{poly.Int(1)}, make([]poly.Rat, len(p.Term))}
		return Result{Relations: []Relation{one}}, nil
	}
	for attempt := range attempts {
		result, err := newSystem(ctx, p, attempt).telescopers(p)
		switch {
		case err == nil:
			return result, nil
		case ctx.Err() != nil:
			return Result{}, fmt.Errorf("creative telescoping had reached order %d: %w", len(result.Staircase), ctx.Err())
		case errors.Is(err, ErrTooLarge):
			return Result{}, fmt.Errorf("creative telescoping at order %d: %w", len(result.Staircase), err)
		case !errors.Is(err, interp.ErrUnlucky):
			return Result{}, err
		}
	}
	return Result{}, errors.New("creative telescoping found no relation that passes the exact check")
}

// candidate is a monomial that is one generator times a monomial of the staircase.
type candidate struct {
	monomial          []int
	parent, generator int
}

// telescopers walks through the monomials in ascending order, as [FGLM1993]
// does. Each either joins the staircase or leads a relation. With an error it
// returns what it has so far.
func (s *system) telescopers(p Problem) (result Result, err error) {
	var rows [][]fraction // of the monomials of the staircase
	for queue := []candidate{{monomial: make([]int, len(p.Keep)), parent: -1}}; len(queue) > 0; {
		next := queue[0]
		queue = slices.DeleteFunc(queue, func(c candidate) bool { return slices.Equal(c.monomial, next.monomial) })
		row, err := s.row(p, next, rows)
		if err = cmp.Or(err, s.failure); err != nil {
			return result, err
		}
		with, monomials := append(slices.Clip(rows), row), append(slices.Clip(result.Staircase), next.monomial)
		found, err := s.search(with)
		switch {
		case s.failure != nil:
			return result, s.failure
		case err != nil:
			return result, err
		case found != nil:
			relation, err := s.relation(found, monomials, with)
			if err != nil {
				return result, err
			}
			result.Relations = append(result.Relations, relation)
		case len(p.Keep) == 0:
			return result, s.verdict(ErrNoAntidifference)
		case len(rows) == min(existenceOrder, p.MaxOrder) && s.hopeless(p):
			return result, s.verdict(ErrNoTelescoper)
		case len(with) > p.MaxOrder:
			return result, &OrderError{p.MaxOrder, monomials}
		default:
			rows, result.Staircase = with, monomials
			for g := range p.Keep {
				m := slices.Clone(next.monomial)
				m[g]++
				queue = append(queue, candidate{m, len(rows) - 1, g})
			}
			slices.SortStableFunc(queue, func(a, b candidate) int { return compareMonomials(a.monomial, b.monomial) })
		}
		queue = slices.DeleteFunc(queue, func(c candidate) bool {
			return slices.ContainsFunc(result.Relations, func(r Relation) bool { return divides(r.Monomials[0], c.monomial) })
		})
	}
	return result, s.failure
}

// row returns the coordinates of a monomial applied to f.
func (s *system) row(p Problem, c candidate, rows [][]fraction) ([]fraction, error) {
	if c.parent < 0 {
		row := make([]fraction, s.rank)
		for j, r := range p.Term {
			row[j] = s.fromRat(r)
		}
		return row, nil
	}
	row, err := s.apply(p.Keep[c.generator], rows[c.parent])
	for j, a := range row {
		row[j] = s.cancel(a)
	}
	return row, err
}

// compareMonomials is the degree reverse lexicographic order in which the first
// generator is the smallest.
func compareMonomials(a, b []int) int {
	difference := 0
	for i := range a {
		difference += a[i] - b[i]
	}
	if difference != 0 {
		return difference
	}
	return slices.Compare(b, a)
}

func divides(a, b []int) bool {
	for i := range a {
		if a[i] > b[i] {
			return false
		}
	}
	return true
}
