package realroot

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/staircase/staircase/ore/poly"
)

func TestIntegersAgreeWithFactors(t *testing.T) {
	random, x := rand.New(rand.NewPCG(1, 2)), poly.Var("x")
	for range 400 {
		p := poly.Int(1<<31 - 1 - random.Int64N(2))
		for range 1 + random.IntN(8) {
			reach := []int64{2, 30, 5000}[random.IntN(5)/2]
			p = p.Mul(x.Pow(1 + random.UintN(4)/3).Mul(poly.Int(1 + random.Int64N(5)/3)).Add(poly.Int(random.Int64N(2*reach) - reach)))
		}
		var want []*big.Int
		for _, r := range Rational(p, "x") {
			if r.Value.IsInt() {
				want = append(want, r.Value.Num())
			}
		}
		if got := Integers(p, "x"); fmt.Sprint(got) != fmt.Sprint(want) {
			t.Fatalf("%v: %v, want %v", p, got, want)
		}
	}
}
