package interp

import (
	"context"
	"errors"
	"math/big"
	"slices"

	"github.com/staircase/staircase/internal/fault"
	"github.com/staircase/staircase/internal/lanes"
	"github.com/staircase/staircase/internal/lists"
	"github.com/staircase/staircase/internal/modp"
	"github.com/staircase/staircase/internal/parallel"
)

// Poly is a polynomial over Z, with distinct monomials in any order. Polynomials may share their exponents.
type Poly struct {
	Exps   [][]int
	Coeffs []*big.Int
}

// ErrUnlucky reports a bad point or prime. Another attempt is likely to succeed.
var ErrUnlucky = errors.New("unlucky choice of evaluation points")

// ErrTooLarge reports a result past the limits on degree, terms or digits.
var ErrTooLarge = fault.Mark(fault.ErrLimit, errors.New("the result is too large"))

const (
	maxDegree = 1 << 12 // in one variable
	maxTerms  = 1 << 15 // in one polynomial, before its last variable
	maxValues = 1 << 25 // words in one table of values
	maxPrimes = 4600
)

// Vector returns the least common denominator of the outputs of the program, as functions of its inputs,
// and their numerators over it. Together they have no common factor, not even an integer. The attempt
// selects the points and the primes, and later ones are more cautious.
//
// The lattice, with a coordinate for each input, is a guess at one that has the differences of the
// exponents within each polynomial. A right guess saves points, and a wrong one does no harm.
func Vector(ctx context.Context, p *lanes.Program, lattice Lattice, attempt int) (den Poly, nums []Poly, err error) {
	var stages []stage
	var ahead scout
	workers, lift := make([]worker, parallel.Cores()), lifter{margin: 12 + 56*attempt}
	for done, tried, wrong := 0, 0, 0; done < maxPrimes; {
		for k := 0; done == 1 && k < len(stages); k++ {
			stages[k].refine(&stages[k].den, p.Size())
			stages[k].refine(&stages[k].num, p.Size())
		}
		// The more primes it has taken, the less is lost by trying several at once.
		images := make([]*zippel, min(len(workers), 1+done/6))
		solve := func(i int) (err error) {
			share := len(workers) / len(images)
			if images[i] = newZippel(ctx, p, attempt, done+i, workers[i*share:(i+1)*share]); done == 0 {
				return images[i].learn(lattice)
			}
			return images[i].repeat(stages)
		}
		if len(images) == 1 {
			err = solve(0)
		} else {
			err = parallel.All(ctx, len(images), solve)
		}
		if err != nil {
			return Poly{}, nil, err
		}
		stages = images[0].done
		for _, z := range images {
			lift.add(z.f.Field, z.coeffs)
			if done++; done <= tried+tried/32 {
				continue
			}
			if tried = done; !lift.scaled && ahead.value == nil && done >= scoutPrimes && pays(stages) {
				ahead.advance(p, &workers[0], 2*done+4)
			}
			for k := len(lift.factors); ahead.value != nil && k < done; k++ {
				lift.factors = append(lift.factors, ahead.factor(lift.fields[k], stages, z.terms[0], lift.residues[0][k]))
			}
			coeffs, err := lift.integers(ctx)
			if err != nil {
				return Poly{}, nil, err
			} else if coeffs == nil {
				continue
			}
			if newZippel(ctx, p, attempt, done, workers).agrees(stages, z.terms, coeffs) {
				polys := written(stages, z.terms, coeffs)
				return polys[0], polys[1:], nil
			}
			if wrong++; wrong > 3+done/16 {
				return Poly{}, nil, ErrUnlucky
			}
		}
	}
	return Poly{}, nil, ErrTooLarge
}

// Degree returns that of the numerators of [Vector] in one input, at a small part of its cost.
func Degree(ctx context.Context, p *lanes.Program, input, attempt int) (int, error) {
	found, err := newZippel(ctx, p, attempt, 0, make([]worker, 1)).explore(&grid{variable: input, lines: make([][]uint64, 1)})
	return found.num.Degree(), err
}

func written(stages []stage, terms [][]int32, coeffs [][]*big.Int) []Poly {
	polys, exps := make([]Poly, len(coeffs)), exponents(stages, func(k int) int { return stages[k].variable })
	for c := range polys {
		if len(stages) > 0 || coeffs[c][0].Sign() != 0 {
			polys[c] = Poly{lists.Map(terms[c], func(id int32) []int { return exps[id] }), coeffs[c]}
		}
	}
	return polys
}

// agrees reports whether the quotients of the polynomials by the first have the right values at the base point.
func (z *zippel) agrees(stages []stage, terms [][]int32, coeffs [][]*big.Int) bool {
	f, want := z.f, modp.Matrix(1, z.size)
	if !z.workers[0].machineFor(z.program).Run(f, [][]uint64{z.base}, want) {
		return false
	}
	var reducer modp.Reducer
	values, monomials := make([]uint64, len(terms)), monomialsAt(f.Field, stages, z.base)
	for c := range values {
		residues := z.workers[0].spare(len(coeffs[c]))
		for t, n := range coeffs[c] {
			residues[t] = reducer.Big(f.Field, n)
		}
		values[c] = value(f.Field, terms[c], residues, monomials)
	}
	f.Scale(want[0], values[0])
	return values[0] != 0 && slices.Equal(want[0], values[1:])
}
