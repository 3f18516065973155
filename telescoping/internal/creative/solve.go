package creative

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/staircase/staircase/internal/interp"
	"github.com/staircase/staircase/internal/lists"
	"github.com/staircase/staircase/internal/mono"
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
// with few poles, and then one of low degree, unless the problem allows any poles.
func Solve(ctx context.Context, p Problem) (Result, error) {
	if err := p.validate(); err != nil {
		return Result{}, err
	}
	if !slices.ContainsFunc(p.Term, func(r poly.Rat) bool { return !r.IsZero() }) {
		one := Relation{Monomials: [][]int{make([]int, len(p.Keep))}, Coeffs: []poly.Poly{poly.Int(1)}, Certificate: make([]poly.Rat, len(p.Term))}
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

// telescopers finds the staircase, and the relations that the monomials above it lead. With an
// error it returns what it has so far.
func (s *system) telescopers(p Problem) (result Result, err error) {
	defer s.release()
	var rows [][]fraction // of the monomials of the staircase
	result.Staircase, err = mono.Climb(len(p.Keep), mono.DegRevLex, func(next mono.Product, stairs [][]int) (bool, error) {
		row, err := s.row(p, next, rows)
		if err = cmp.Or(err, s.failure); err != nil {
			return false, err
		}
		with, monomials := append(slices.Clip(rows), row), append(slices.Clip(stairs), next.Exp)
		found, err := s.search(with)
		switch {
		case s.failure != nil || err != nil:
			return false, cmp.Or(s.failure, err)
		case found != nil:
			relation, err := s.written(p, found, monomials, with)
			result.Relations = append(result.Relations, relation)
			return false, err
		case len(p.Keep) == 0:
			return false, s.verdict(ErrNoAntidifference)
		case len(rows) == min(existenceOrder, p.MaxOrder) && s.method.hopeless != nil && s.method.hopeless(s, p):
			return false, s.verdict(ErrNoTelescoper)
		case len(with) > p.MaxOrder:
			return false, &OrderError{p.MaxOrder, monomials}
		}
		rows = with
		return true, nil
	})
	return result, cmp.Or(err, s.failure)
}

// row returns the coordinates of a monomial applied to f.
func (s *system) row(p Problem, c mono.Product, rows [][]fraction) ([]fraction, error) {
	if c.Parent < 0 {
		return lists.Map(p.Term, s.fromRat), nil
	}
	row, err := s.apply(p.Keep[c.Generator], rows[c.Parent])
	return lists.Map(row, s.cancel), err
}
