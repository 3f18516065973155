package poly

import (
	"math/rand/v2"
	"testing"
)

func TestLinearFormsAreReplacedAsByHorner(t *testing.T) {
	random, names := rand.New(rand.NewPCG(1, 2)), []string{"a", "b", "c", "d"}
	form := func() Poly {
		p := Int(random.Int64N(5) - 2)
		for _, v := range names {
			p = p.Add(Var(v).Mul(Int((random.Int64N(3) - 1) << random.IntN(63))))
		}
		return p
	}
	for range 500 {
		p := form()
		var rs []replacement
		for _, v := range p.Vars() {
			if value := [...]Poly{{}, form(), form().Mul(form()), Var("a"), Var(v)}; random.IntN(3) > 0 {
				rs = append(rs, replacement{v, value[random.IntN(len(value))], one, 1})
			}
		}
		if got, want := p.replaced(rs), p.horner(rs); !got.Equal(want) {
			t.Fatalf("%s with %v is %s, want %s", p, rs, got, want)
		}
	}
}
