package shortball

import (
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/staircase/staircase/bigseries"
	"github.com/staircase/staircase/ore/poly"
)

const prec = 2000

// encloses fails unless a holds the value, and has at least the accuracy.
func encloses(t *testing.T, what string, a Ball, want bigseries.Ball, accuracy float64) {
	t.Helper()
	for _, p := range []uint{53, prec} {
		if !a.Long(p).Overlaps(want) || a.Accuracy() < accuracy {
			t.Fatalf("%s: got %v with %.0f bits, want %v", what, a.Long(p), a.Accuracy(), want.WithPrec(128))
		}
	}
}

// Random formulas, on numbers of every size, with sums that cancel.
func TestArithmetic(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	type pair struct {
		short Ball
		long  bigseries.Ball
	}
	for range 400 {
		var pool []pair
		for range 4 {
			x := big.NewRat(r.Int64N(1<<r.IntN(63))-r.Int64N(9), 1+r.Int64N(1<<(r.IntN(3)*30)))
			x.Mul(x, new(big.Rat).SetInt(new(big.Int).Exp(big.NewInt(3), big.NewInt(int64(r.IntN(2)*r.IntN(200))), nil)))
			e := []int{0, 0, 0, 130, -199, 700, -5000}[r.IntN(7)]
			pool = append(pool, pair{FromRat(x).Ldexp(e), bigseries.FromRat(x, prec).Ldexp(e)})
			encloses(t, x.String(), pool[len(pool)-1].short, pool[len(pool)-1].long, 94)
		}
		for range 12 {
			a, b, c, n := pool[r.IntN(len(pool))], pool[r.IntN(len(pool))], pool[r.IntN(len(pool))], r.IntN(41)-20
			least := min(a.short.Accuracy(), b.short.Accuracy(), 100) - 3
			if least < 20 {
				least = -1e9
			}
			results := []pair{
				{a.short.Mul(b.short), a.long.Mul(b.long)},
				{a.short.Add(b.short), a.long.Add(b.long)},
				{a.short.Add(b.short).Sub(a.short), b.long},
				{a.short.Quo(b.short), a.long.Quo(b.long)},
				{c.short.AddMul(a.short, b.short), c.long.Add(a.long.Mul(b.long))},
				{a.short.Mul(b.short).Neg().AddMul(a.short, b.short), bigseries.Ball{}},
				{a.short.PowInt(int64(n / 8)), a.long.PowInt(int64(n / 8))},
				{Horner([]Ball{a.short, b.short, c.short}, n), c.long.MulInt(int64(n)).Add(b.long).MulInt(int64(n)).Add(a.long)},
			}
			if more := a.short.Log2() - a.short.Bound().Log2(); more < 0 || more > 0.09 {
				t.Fatalf("log2 of %v is off by %v", a.short, more)
			}
			if least > 0 {
				encloses(t, "product", results[0].short, results[0].long, least)
			}
			for k, p := range results {
				if !p.short.Long(prec).Overlaps(p.long) || p.short.Sign()*p.long.Sign() < 0 {
					t.Fatalf("operation %d on %v, %v, %v: got %v, want %v", k, a.short, b.short, c.short, p.short, p.long.WithPrec(128))
				}
			}
			if p := results[r.IntN(len(results))]; p.long.IsFinite() {
				pool = append(pool, p)
			}
		}
	}
}

func TestFunctions(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	for range 200 {
		n := 1 + r.Int64N(1<<r.IntN(11))
		ratio := big.NewRat((1+r.Int64N(2000))*n, []int64{1000, 999, 77, 1e9}[r.IntN(4)])
		a, x, long := Int(n), FromRat(ratio), bigseries.FromRat(ratio, 200)
		gamma, _ := bigseries.Gamma(t.Context(), bigseries.Int(n).WithPrec(200))
		lower, _ := bigseries.LowerGamma(t.Context(), bigseries.Int(n), long)
		encloses(t, "exp", x.Neg().Exp(), long.Neg().Exp(), 78)
		encloses(t, "log", x.Log(), long.Log(), 78)
		encloses(t, "power", a.Pow(x), bigseries.Int(n).Pow(long), 70)
		order := 1 + r.IntN(int(min(ratio.Num().Int64()/ratio.Denom().Int64()+1, 50)))
		integral, _ := bigseries.ScaledExpInt(t.Context(), order, long)
		encloses(t, "exponential integral", x.ScaledExpInt(order), integral, 80)
		encloses(t, "gamma", a.Gamma(), gamma, 88)
		encloses(t, "lower gamma", a.LowerGamma(x), lower, 66)
	}
	half := FromRat(big.NewRat(1, 2))
	for k, b := range []Ball{
		half.Gamma(), Int(0).Gamma(), half.LowerGamma(half), Int(2).LowerGamma(Int(-1)), Int(-1).Log(), Int(-1).Pow(half), Int(1e9).Exp(),
		Int(1).Quo(Ball{}), Int(3).PowInt(1 << 40), Unbounded().Mul(Ball{}), Int(1).Ldexp(5000).Add(Unbounded()), Int(1).Ldexp(-5000).Add(Unbounded()),
	} {
		if b.Long(64).IsFinite() {
			t.Errorf("case %d: got %v", k, b)
		}
	}
}

func TestPolynomials(t *testing.T) {
	a, b, x := poly.Var("a"), poly.Var("b"), poly.Var("x")
	ps := NewPolynomials([]poly.Poly{a.Sub(poly.Int(3)).Mul(x.Pow(2)).Add(a.Pow(2).Mul(b).Mul(x)).Sub(b), {}, b.Pow(3)}, "x")
	var v Values
	for range 2 {
		v.Set(ps, func(name string) Ball { return map[string]Ball{"a": Int(3), "b": FromRat(big.NewRat(1, 7))}[name] })
		if len(v.Of) != 3 || len(v.Of[0]) != 2 || len(v.Of[1]) != 0 || len(v.Of[2]) != 1 {
			t.Fatal(v.Of)
		}
		encloses(t, "constant", v.Of[0][0], bigseries.FromRat(big.NewRat(-1, 7), prec), 95)
		encloses(t, "linear", v.Of[0][1], bigseries.FromRat(big.NewRat(9, 7), prec), 95)
		encloses(t, "cube", v.Of[2][0], bigseries.FromRat(big.NewRat(1, 343), prec), 95)
	}
}

func TestNearest(t *testing.T) {
	for _, r := range []*big.Rat{big.NewRat(1, 3), big.NewRat(-5, 8), new(big.Rat), big.NewRat(1<<53+1, 2), big.NewRat(7, 1<<60)} {
		x, exact := Nearest(r)
		if y, ok := r.Float64(); x != y || exact != ok {
			t.Errorf("%v: got %v, %v", r, x, exact)
		}
	}
}
