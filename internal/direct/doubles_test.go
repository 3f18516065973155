package direct

import (
	"math"
	"math/big"
	"math/rand/v2"
	"testing"
)

func TestBesselInDoublesAgreesWithBalls(t *testing.T) {
	const trials = 150
	random := rand.New(rand.NewPCG(7, 8))
	fine := &evaluator{ctx: t.Context(), mode: mode{200, shortFractions}, left: 1e12, program: NewProgram(nil)}
	quick := &evaluator{ctx: t.Context(), mode: mode{doublePrec, shortFractions}, left: 1e12, program: NewProgram(nil), estimated: true}
	machine := &evaluator{ctx: t.Context(), mode: mode{prec: Machine}, left: 1e12, program: NewProgram(nil)}
	kernels, taken := map[string]besselKind{"besselj": besselOfJ, "besseli": besselOfI, "besselk": besselOfK}, 0
	for i := range trials {
		n := fraction(big.NewRat(random.Int64N([]int64{3, 12, 50}[i%3]), []int64{1, 1, 2, 3, 7}[random.IntN(5)]))
		x := fraction(new(big.Rat).Mul(new(big.Rat).SetFloat64(math.Exp2([]float64{14, 7, 90}[i/3%3]*-random.Float64())), big.NewRat(1199, 3)))
		for name, kernel := range kernels {
			got, ok := quick.besselInDoubles(kernel, n, x)
			if !ok {
				continue
			}
			taken++
			want := fine.call(functions[name], arguments{n, x})
			if !fine.sub(got, want).mayVanish() || got.accuracy() < 72 || want.accuracy() < 150 {
				t.Errorf("%s(%v, %v) has %.0f bits, and is off by 2^%.0f of itself", name, n.rat(), x.float(), got.accuracy(), fine.sub(got.center(), want).log2()-want.log2())
			}
			if rough := machine.besselK(n, x); name == "besselk" && !fine.sub(rough, want).mayVanish() {
				t.Errorf("besselk(%v, %v) in machine arithmetic: %v, want %v", n.rat(), x.float(), rough, want.float())
			}
		}
	}
	if taken < 2*trials {
		t.Errorf("only %d values were taken in double-doubles", taken)
	}
}
