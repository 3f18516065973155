package interp

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/staircase/staircase/internal/lanes"
	"github.com/staircase/staircase/internal/lists"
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

func (p Poly) value(b *lanes.Builder) lanes.Value {
	var sum []lanes.Product
	for t, exp := range p.Exps {
		monomial := lanes.One
		for v, e := range exp {
			for range e {
				monomial = b.Mul(monomial, b.Input(v))
			}
		}
		sum = append(sum, lanes.Product{b.Big(p.Coeffs[t]), monomial})
	}
	return b.Sum(sum...)
}

func quotients(vars int, den Poly, nums []Poly) *lanes.Program {
	b := new(lanes.Builder)
	b.Reset(vars)
	inverse := b.Inverse(den.value(b))
	return b.Program(lists.Map(nums, func(p Poly) lanes.Value { return b.Mul(p.value(b), inverse) }))
}

// terms spells the polynomials, divided by the sign of the first numerator.
func terms(den Poly, nums []Poly) [][]string {
	sign := big.NewInt(int64(nums[0].Coeffs[0].Sign()))
	return lists.Map(append([]Poly{den}, nums...), func(p Poly) (list []string) {
		for t, exp := range p.Exps {
			list = append(list, fmt.Sprint(exp, new(big.Int).Mul(sign, p.Coeffs[t])))
		}
		slices.Sort(list)
		return list
	})
}

func TestVectorRecoversRandomFunctions(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for range 200 {
		vars, words := random.IntN(5), random.IntN(3)
		den := randomPoly(random, vars, 1+random.IntN(6), random.IntN(5), words)
		// With the numerator 1 among them, the functions are in lowest terms.
		nums := []Poly{{[][]int{make([]int, vars)}, []*big.Int{big.NewInt(1)}}}
		for range random.IntN(4) {
			nums = append(nums, randomPoly(random, vars, random.IntN(20), random.IntN(7), words))
		}
		gotDen, got, err := Vector(t.Context(), quotients(vars, den, nums), make(Lattice, vars), 0)
		if err != nil || !slices.EqualFunc(terms(gotDen, got), terms(den, nums), slices.Equal) {
			t.Fatalf("got %v %v, %v; want %v %v", gotDen, got, err, den, nums)
		}
	}
}

// Many functions share the work on a denominator, unless they are multiples of a few.
func TestVectorWithHighDegrees(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 2))
	for _, distinct := range []int{0, 1, 14} {
		den, nums := randomPoly(random, 2, 40, 20, 2), []Poly{{[][]int{{0, 0}}, []*big.Int{big.NewInt(1)}}}
		for range distinct {
			nums = append(nums, randomPoly(random, 2, 60, 25, 2))
		}
		nums = append(nums, slices.Repeat(nums[len(nums)-1:], 14-distinct)...)
		gotDen, got, err := Vector(t.Context(), quotients(2, den, nums), Lattice{{1, 0}, {0, 1}}, 0)
		if err != nil || !slices.EqualFunc(terms(gotDen, got), terms(den, nums), slices.Equal) {
			t.Errorf("%d distinct functions: %v", distinct, err)
		}
	}
}

func TestVectorFailures(t *testing.T) {
	p := quotients(1, Poly{}, []Poly{{[][]int{{1}}, []*big.Int{big.NewInt(1)}}})
	if _, _, err := Vector(t.Context(), p, Lattice{{1}}, 0); !errors.Is(err, ErrUnlucky) {
		t.Errorf("singular everywhere: %v", err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, _, err := Vector(ctx, p, Lattice{{1}}, 0); !errors.Is(err, context.Canceled) {
		t.Errorf("cancelled: %v", err)
	}
}
