package interp

import (
	"errors"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"
)

// onLattice keeps the terms whose exponents have that weight modulo m, or exactly if m is 0.
func (p Poly) onLattice(weights []int, weight, m int) (out Poly) {
	for t, exps := range p.Exps {
		sum := -weight
		for v, e := range exps {
			sum += weights[v] * e
		}
		if sum == 0 || m > 0 && sum%m == 0 {
			out.Exps, out.Coeffs = append(out.Exps, exps), append(out.Coeffs, p.Coeffs[t])
		}
	}
	return out
}

// The functions are the same with the right lattice, with one that is too small, and with none.
func TestVectorOnLattices(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 3))
	for round := range 6 {
		m, weights := []int{4, 2, 0}[round%3], []int{1, random.IntN(3), -1}
		draw := func() Poly { return randomPoly(random, 3, 500, 6, round%2).onLattice(weights, random.IntN(3), m) }
		den, nums := draw(), []Poly{{[][]int{{0, 0, 0}}, []*big.Int{big.NewInt(1)}}, draw(), draw(), draw(), {}}
		if round >= 4 { // one term spoils the symmetry
			nums[2].Exps, nums[2].Coeffs = append(nums[2].Exps, []int{8, 3, 1}), append(nums[2].Coeffs, big.NewInt(5))
		}
		right := make(Lattice, 3)
		for _, v := range [][]int{{1, 0, 1}, {0, 1, weights[1]}, {0, 0, m}} {
			right.Add(v)
		}
		for _, lattice := range []Lattice{right, {{3, 0, 0}, {0, 2, 1}, nil}, {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}} {
			gotDen, got, err := Vector(t.Context(), quotients(3, den, nums), lattice, 0)
			if err != nil || !slices.EqualFunc(terms(gotDen, got), terms(den, nums), slices.Equal) {
				t.Errorf("round %d with %v: %v", round, lattice, err)
			}
		}
	}
}

func TestLatticeClasses(t *testing.T) {
	l := make(Lattice, 2)
	l.Add([]int{-6, 2})
	l.Add([]int{4, -4})
	var box [][]int
	for i := range 16 * 16 {
		box = append(box, []int{i/16 - 8, i%16 - 8})
	}
	if _, count := l.classes(box); count != 16 || l.Full() {
		t.Errorf("%v has %d classes, and its determinant is 16", l, count)
	}
	if of, _ := l.classes([][]int{{1, 1}, {-1, -1}, {1, 3}}); !slices.Equal(of, []int{0, 0, 1}) {
		t.Errorf("classes %v", of)
	}
	if got := l.Within(); !slices.Equal(got[0], []int{8}) {
		t.Errorf("the vectors with a first entry 0 are those of %v", got)
	}
}

// A coefficient that the first prime divides is missed by it. That must not pass unnoticed.
func TestVectorNoticesAMissedTerm(t *testing.T) {
	hidden := new(big.Int).SetUint64(newZippel(t.Context(), quotients(0, Poly{}, nil), 0, 0, make([]worker, 1)).f.P())
	den := Poly{[][]int{{0, 0}, {1, 1}}, []*big.Int{big.NewInt(1), big.NewInt(3)}}
	nums := []Poly{{[][]int{{2, 2}, {1, 0}, {0, 0}}, []*big.Int{new(big.Int).Lsh(big.NewInt(5), 90), hidden, big.NewInt(7)}}}
	if _, _, err := Vector(t.Context(), quotients(2, den, nums), make(Lattice, 2), 0); !errors.Is(err, ErrUnlucky) {
		t.Errorf("the first attempt: %v", err)
	}
	gotDen, got, err := Vector(t.Context(), quotients(2, den, nums), make(Lattice, 2), 1)
	if err != nil || !slices.EqualFunc(terms(gotDen, got), terms(den, nums), slices.Equal) {
		t.Errorf("the second attempt: %v", err)
	}
}
