package vanish

import (
	"math/rand/v2"
	"testing"

	"github.com/staircase/staircase/ore/poly"
)

// Sums with small coefficients fit a word, whether they are sparse or dense.
func TestSmallCoefficients(t *testing.T) {
	r, vars := rand.New(rand.NewPCG(7, 7)), []string{"a", "b", "c"}
	for round := range 10 {
		a, b, v := randomPoly(r, vars, 1+40*round, 9, 0), randomPoly(r, vars, 1+r.IntN(30), 3, 0), vars[round%3]
		terms := []Term{
			{{Base: a.Diff(v).Mul(b).Mul(b).Add(a).Neg(), Exp: 1}}, {{Base: a, Exp: 1}},
			{{Base: a, Exp: 1, Diff: v}, {Base: b, Exp: 2}},
		}
		decide(t, true, terms)
		terms[1][0].Base = a.Add(randomPoly(r, vars, 1, 9, 0))
		decide(t, false, terms)
	}
}

// An error of 2^64 is 0 in a word, and one of 2^63 is not.
func TestMultipleOfTheWord(t *testing.T) {
	x := poly.Var("x")
	for _, n := range []uint{63, 64, 65} {
		half := x.Mul(poly.Int(2).Pow(n - 1))
		decide(t, false, []Term{{{Base: half.Add(poly.Int(1)), Exp: 1}}, {{Base: half.Sub(poly.Int(1)), Exp: 1}}})
		decide(t, true, []Term{{{Base: half.Add(poly.Int(1)), Exp: 1}}, {{Base: half.Neg(), Exp: 1}}, {{Base: poly.Int(-1), Exp: 1}}})
	}
}
