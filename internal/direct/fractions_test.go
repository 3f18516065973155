package direct

import (
	"math"
	"math/big"
	"math/rand/v2"
	"testing"
)

func TestFractionsAgreeWithPackageBig(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	integer := func() *big.Int {
		n := big.NewInt(1)
		for range random.IntN(5) {
			n.Mul(n, big.NewInt([]int64{2, 6, 35, 1 << 40, math.MaxInt64, 1 + random.Int64N(1<<50)}[random.IntN(6)]))
		}
		return n
	}
	draw := func() *big.Rat {
		return new(big.Rat).SetFrac(new(big.Int).Mul(integer(), big.NewInt(random.Int64N(7)-3)), integer())
	}
	for range 3000 {
		x, y := draw(), draw()
		before := x.String() + y.String()
		same := func(operation string, got, want *big.Rat) {
			if got.String() != want.String() || x.String()+y.String() != before {
				t.Fatalf("%v %s %v: %v, want %v", x, operation, y, got, want)
			}
		}
		same("+", addRats(x, y), new(big.Rat).Add(x, y))
		same("*", mulRats(x, y), new(big.Rat).Mul(x, y))
		if y.Sign() != 0 {
			same("/", quoRats(x, y), new(big.Rat).Quo(x, y))
			f, _ := y.Float64()
			same("rounded", floatRat(f), new(big.Rat).SetFloat64(f))
		}
	}
}

func TestMomentsInIntegersAgreeWithFractions(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 6))
	draw := func() num { return fraction(big.NewRat(random.Int64N(41)-20, 1+random.Int64N(12))) }
	for range 200 {
		ev := &evaluator{ctx: t.Context(), mode: mode{128, longFractions}, left: 1e9}
		factors, p := make([]polynomial, random.IntN(4)), polynomial{one}
		for i := range factors {
			for range 1 + random.IntN(5) {
				factors[i] = append(factors[i], draw())
			}
			p = ev.polyMul(p, factors[i])
		}
		a, b, step := draw(), thirds(3*random.Int64N(20)-29), 1+random.IntN(2)
		first, want, moment := random.IntN(step), num{}, one
		ratio := func(k int) (num, num) { return ev.plus(a, k), ev.plus(b, k) }
		for k := first; k < len(p); k += step {
			want, moment = ev.add(want, ev.mul(p[k], moment)), ev.mul(moment, ev.quo(ratio(k)))
		}
		if got, ok := ev.exactMomentSum(factors, first, step, ratio); !ok || got.rat().Cmp(want.rat()) != 0 {
			t.Fatalf("%v from %d by %d: %v, want %v", factors, first, step, got.rat(), want.rat())
		}
	}
}
