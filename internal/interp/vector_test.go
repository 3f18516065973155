package interp

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/staircase/staircase/internal/modp"
)

func randomPoly(random *rand.Rand, vars, terms, degree, words int) (p Poly) {
	for range terms {
		exp := make([]int, vars)
		for v := range exp {
			exp[v] = random.IntN(degree + 1)
		}
		p.Exps = append(p.Exps, exp)
	}
	slices.SortFunc(p.Exps, slices.Compare)
	p.Exps = slices.CompactFunc(p.Exps, slices.Equal)
	for range p.Exps {
		c := big.NewInt(1 + random.Int64N(99))
		for range words {
			c.Add(c.Lsh(c, 62), big.NewInt(random.Int64()))
		}
		if random.IntN(2) == 0 {
			c.Neg(c)
		}
		p.Coeffs = append(p.Coeffs, c)
	}
	return p
}

func (p Poly) eval(f modp.Field, point []uint64) (sum uint64) {
	for t, exp := range p.Exps {
		c := f.Big(p.Coeffs[t])
		for v, e := range exp {
			c = f.Mul(c, f.Pow(point[v], uint64(e)))
		}
		sum = f.Add(sum, c)
	}
	return sum
}

func quotients(vars int, den Poly, nums []Poly) Problem {
	return Problem{Vars: vars, Len: len(nums), NewProbe: func(f modp.Field) Probe {
		return func(point, out []uint64) bool {
			inverse := f.Inv(den.eval(f, point))
			for i, p := range nums {
				out[i] = f.Mul(p.eval(f, point), inverse)
			}
			return inverse != 0
		}
	}}
}

func TestVectorRecoversRandomFunctions(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for range 200 {
		vars, words := random.IntN(5), random.IntN(3)
		den := randomPoly(random, vars, 1+random.IntN(6), random.IntN(5), words)
		lead := den.Coeffs[len(den.Coeffs)-1]
		lead.Abs(lead)
		// With the numerator 1 among them, the functions are in lowest terms.
		nums := []Poly{{[][]int{make([]int, vars)}, []*big.Int{big.NewInt(1)}}}
		for range random.IntN(4) {
			nums = append(nums, randomPoly(random, vars, random.IntN(20), random.IntN(7), words))
		}
		gotDen, got, err := Vector(t.Context(), quotients(vars, den, nums))
		if err != nil || fmt.Sprint(gotDen, got) != fmt.Sprint(den, nums) {
			t.Fatalf("got %v %v, %v; want %v %v", gotDen, got, err, den, nums)
		}
	}
}

func TestVectorFailures(t *testing.T) {
	p := quotients(1, Poly{}, []Poly{{}})
	if _, _, err := Vector(t.Context(), p); !errors.Is(err, ErrUnlucky) {
		t.Errorf("singular everywhere: %v", err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, _, err := Vector(ctx, p); !errors.Is(err, context.Canceled) {
		t.Errorf("cancelled: %v", err)
	}
}
