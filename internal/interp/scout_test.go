package interp

import (
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"
)

// Long coefficients send out the scout. Its first point may be a pole, and the ratio there may be 0 or cancel.
func TestVectorWithLongCoefficients(t *testing.T) {
	random := rand.New(rand.NewPCG(6, 6))
	vanishAtOne := func(p Poly) {
		p.Coeffs[0].SetInt64(0)
		for _, c := range p.Coeffs[1:] {
			p.Coeffs[0].Sub(p.Coeffs[0], c)
		}
	}
	for round := range 4 {
		den, last := randomPoly(random, 1, 30, 100, 9), randomPoly(random, 1, 90, 110, 9)
		nums := []Poly{{[][]int{{0}}, []*big.Int{big.NewInt(1)}}, last}
		switch round {
		case 1:
			vanishAtOne(den)
		case 2:
			vanishAtOne(last)
		case 3:
			for _, c := range slices.Concat(den.Coeffs, last.Coeffs) {
				c.Lsh(c, 70)
			}
		}
		gotDen, got, err := Vector(t.Context(), quotients(1, den, nums), Lattice{{1}}, 0)
		if err != nil || !slices.EqualFunc(terms(gotDen, got), terms(den, nums), slices.Equal) {
			t.Errorf("round %d: %v", round, err)
		}
	}
}

func TestScoutFindsTheValueOfTheDenominator(t *testing.T) {
	long := new(big.Int).Lsh(big.NewInt(1), 500)
	den := Poly{[][]int{{0}, {1}}, []*big.Int{new(big.Int).Neg(long), long}} // 0 at 1
	p := quotients(1, den, []Poly{{[][]int{{0}}, []*big.Int{new(big.Int).Exp(big.NewInt(3), big.NewInt(300), nil)}}})
	var s scout
	var w worker
	if s.advance(p, &w, 12); s.value != nil {
		t.Errorf("too few primes gave %v", s.value)
	}
	if s.advance(p, &w, 20); s.value == nil || s.value.CmpAbs(long) != 0 {
		t.Errorf("got %v at %v", s.value, s.point)
	}
}
