package interp

import (
	"context"
	"errors"
	"math/big"
	"math/rand/v2"

	"github.com/staircase/staircase/internal/modp"
)

// Probe writes the values of the functions at point into out. It returns false
// if the point is singular. One goroutine calls it at a time.
type Probe func(point, out []uint64) bool

// Problem describes Len rational functions of Vars variables.
type Problem struct {
	Vars, Len int
	// NewProbe returns an evaluator modulo a prime. Several goroutines may
	// call it at once.
	NewProbe func(modp.Field) Probe
	// Attempt selects the points and the primes. Later attempts are more cautious.
	Attempt int
}

// Poly is a polynomial over Z, with its terms in ascending lexicographic order.
type Poly struct {
	Exps   [][]int
	Coeffs []*big.Int
}

// ErrUnlucky reports a bad point or prime. Another attempt is likely to succeed.
var ErrUnlucky = errors.New("unlucky choice of evaluation points")

// ErrTooLarge reports a result past the limits on degree, terms or digits.
var ErrTooLarge = errors.New("the result is too large")

const (
	maxDegree = 1 << 13 // in one variable
	maxValues = 1 << 27 // words in one table of values
	maxPrimes = 1 << 12
)

// Vector returns the least common denominator of the functions and their
// numerators over it. Together they have no common factor, not even an integer.
func Vector(ctx context.Context, p Problem) (den Poly, nums []Poly, err error) {
	random := rand.New(rand.NewPCG(uint64(p.Attempt), 0x5eed))
	degrees := make([]degree, 0, p.Vars)
	lift := lifter{margin: 20 + 62*p.Attempt}
	for i := range maxPrimes {
		z := newZippel(ctx, p, modp.Prime(i+p.Attempt*(p.Attempt+15)), random)
		if degrees, err = z.run(degrees); err != nil {
			return Poly{}, nil, err
		}
		if err := lift.add(ctx, z.f, z.polys); err != nil {
			return Poly{}, nil, err
		}
		polys, err := lift.integers(ctx)
		if err != nil {
			return Poly{}, nil, err
		}
		if polys != nil {
			return polys[0], polys[1:], nil
		}
	}
	return Poly{}, nil, ErrTooLarge
}
