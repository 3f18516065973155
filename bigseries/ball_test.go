package bigseries

import (
	"errors"
	"flag"
	"math"
	"math/big"
	"sync"
	"testing"

	"github.com/cockroachdb/apd/v3"
	"pgregory.net/rapid"

	"github.com/staircase/staircase/internal/fault"
)

func init() { _ = flag.Set("rapid.seed", "1") }

func rat(text string) *big.Rat {
	r, ok := new(big.Rat).SetString(text)
	if !ok {
		panic("not a number: " + text)
	}
	return r
}

// ends returns the ends of a finite ball exactly.
func ends(b Ball) (low, high *big.Rat) {
	mid, _ := b.Mid().Rat(nil)
	rad, _ := b.Rad().Rat(nil)
	return new(big.Rat).Sub(mid, rad), mid.Add(mid, rad)
}

func holds(b Ball, r *big.Rat) bool {
	if !b.IsFinite() {
		return true
	}
	low, high := ends(b)
	return low.Cmp(r) <= 0 && r.Cmp(high) <= 0
}

// drawBall returns a ball of size up to 2^maxLog, and one of its ends or its midpoint.
func drawBall(t *rapid.T, maxLog int) (Ball, *big.Rat) {
	r := big.NewRat(rapid.Int64Range(-1<<40, 1<<40).Draw(t, "num"), rapid.Int64Range(1, 1<<40).Draw(t, "den"))
	b := FromRat(r, uint(rapid.IntRange(1, 400).Draw(t, "prec")))
	if !holds(b, r) {
		t.Fatalf("%v does not hold %v", b, r)
	}
	if !b.IsZero() {
		b = b.Ldexp(maxLog - int(b.size.e) - rapid.IntRange(0, 600).Draw(t, "shift"))
	}
	if rapid.Bool().Draw(t, "wide") {
		b = b.Widen(b.Ldexp(1 - rapid.IntRange(0, 100).Draw(t, "width")))
	}
	low, high := ends(b)
	mid, _ := b.Mid().Rat(nil)
	return b, rapid.SampledFrom([]*big.Rat{low, mid, high}).Draw(t, "point")
}

func TestArithmeticHoldsTheExactResult(t *testing.T) {
	for range 10 {
		rapid.Check(t, func(t *rapid.T) {
			a, x := drawBall(t, 100)
			b, y := drawBall(t, 100)
			expect := func(name string, got Ball, want *big.Rat) {
				if !holds(got, want) {
					t.Fatalf("%s of %v and %v gives %v, without %v", name, a, b, got, want.FloatString(40))
				}
			}
			expect("Add", a.Add(b), new(big.Rat).Add(x, y))
			expect("Sub", a.Sub(b), new(big.Rat).Sub(x, y))
			expect("Mul", a.Mul(b), new(big.Rat).Mul(x, y))
			expect("Abs", a.Abs(), new(big.Rat).Abs(x))
			expect("WithPrec", a.WithPrec(70), x)
			expect("Hull", Hull(a, b), y)
			expect("Bound", Ball{}.Widen(a.Bound()), x)
			expect("PowInt", a.PowInt(3), new(big.Rat).Mul(x, new(big.Rat).Mul(x, x)))
			if y.Sign() != 0 {
				expect("Quo", a.Quo(b), new(big.Rat).Quo(x, y))
			}
			if a.Sign() != 0 && a.Sign() != x.Sign() {
				t.Fatalf("%v has the sign %d, but holds %v", a, a.Sign(), x)
			}
			if root := a.Sqrt(); root.IsFinite() {
				low, high := ends(root)
				if low.Sign() > 0 && low.Mul(low, low).Cmp(x) > 0 || high.Mul(high, high).Cmp(x) < 0 {
					t.Fatalf("the root of %v is not in %v", x, root)
				}
			}
		})
	}
}

func TestDecimalIsWithinOneUnit(t *testing.T) {
	for range 5 {
		rapid.Check(t, func(t *rapid.T) {
			a, x := drawBall(t, 300)
			digits := rapid.IntRange(1, 60).Draw(t, "digits")
			d, err := a.Decimal(digits)
			if err != nil {
				if !errors.Is(err, ErrTooWide) || a.Accuracy() >= float64(Bits(digits)) {
					t.Fatalf("%d digits of %v: %v", digits, a, err)
				}
				return
			}
			off := new(big.Rat).Sub(rat(d.String()), x)
			if off.Abs(off).Cmp(rat(apd.New(1, d.Exponent).String())) > 0 || !a.IsZero() && d.NumDigits() != int64(digits) {
				t.Fatalf("%d digits of %v are %v", digits, x.FloatString(80), d)
			}
			if !holds(FromDecimal(d, 80), rat(d.String())) {
				t.Fatalf("%v is read as %v", d, FromDecimal(d, 80))
			}
		})
	}
}

func TestText(t *testing.T) {
	for _, c := range []struct {
		ball   Ball
		digits int
		want   string
	}{
		{Ball{}, 5, "0"},
		{Int(1000), 2, "1.0e+3"},
		{FromRat(rat("-0.99996"), 64), 4, "-1.000e+0"},
		{FromRat(rat("0.99994"), 64), 4, "9.999e-1"},
		{Int(2).PowInt(-1e8), 10, "2.713950239e-30103000"},
		{Int(1).Widen(Float64(0.01)), 2, "1.0e+0"},
		{Int(1).Widen(Float64(0.02)), 3, ""},
		{Ball{}.Widen(Float64(1e-90)), 1, ""},
		{Unbounded(), 1, ""},
	} {
		if got, err := c.ball.Text(c.digits); got != c.want || errors.Is(err, ErrTooWide) != (c.want == "") {
			t.Errorf("%d digits of %v: got %q, %v, want %q", c.digits, c.ball, got, err, c.want)
		}
	}
	if _, err := Int(1).Text(0); !fault.IsInput(err) {
		t.Errorf("0 digits: %v", err)
	}
}

func TestUndefinedResultsAreUnbounded(t *testing.T) {
	around := Ball{}.Widen(Int(1))
	huge := Int(2).PowInt(1 << 29)
	for name, b := range map[string]Ball{
		"1/0": Int(1).QuoInt(0), "1/±1": Int(1).Quo(around), "√−1": Int(-1).Sqrt(), "√±1": around.Sqrt(),
		"log 0": Ball{}.Log(), "log −1": Int(-1).Log(), "(−1)^½": Int(-1).Pow(Float64(0.5)), "0^−1": Ball{}.PowInt(-1),
		"NaN": Float64(math.NaN()), "Inf": FromFloat(new(big.Float).SetInf(false)), "overflow": huge.Mul(huge).Mul(huge),
		"e^1e30": Float64(1e30).Exp(), "0·∞": Ball{}.Mul(Unbounded()), "∞−∞": Unbounded().Sub(Unbounded()),
		"e^∞": Unbounded().Exp(), "decimal NaN": FromDecimal(&apd.Decimal{Form: apd.NaN}, 64), "2^2^40": Int(1).Ldexp(1 << 40),
	} {
		if b.IsFinite() || b.Sign() != 0 || b.Accuracy() > 0 || b.String() != "0 ± inf" {
			t.Errorf("%s = %v", name, b)
		}
	}
}

func TestExtremeExponents(t *testing.T) {
	tiny := Int(2).PowInt(-1 << 29)
	for name, b := range map[string]Ball{"underflow": tiny.Mul(tiny).Mul(tiny), "e^−1e30": Float64(-1e30).Exp(), "2^−2^40": Int(1).Ldexp(-1 << 40)} {
		if b.IsZero() || b.Sign() != 0 || b.Log2() > -1e9 {
			t.Errorf("%s = %v, want a tiny ball around 0", name, b)
		}
	}
	// Aligning these would take 64 MB each time.
	if allocs := testing.AllocsPerRun(100, func() { Int(1).Add(tiny) }); allocs > 4 || Int(1).Sub(tiny).IsExact() {
		t.Errorf("1 − 2^−2^29 = %v, with %v allocations", Int(1).Sub(tiny), allocs)
	}
}

var elementary = map[string]func(Ball) Ball{
	"exp": Ball.Exp, "log": Ball.Log, "atan": Ball.Atan,
	"sin": func(x Ball) Ball { s, _ := x.SinCos(); return s },
	"cos": func(x Ball) Ball { _, c := x.SinCos(); return c },
}

func TestElementaryFunctionsHoldAFinerResult(t *testing.T) {
	float := map[string]func(float64) float64{"exp": math.Exp, "log": math.Log, "atan": math.Atan, "sin": math.Sin, "cos": math.Cos}
	for name, f := range elementary {
		t.Run(name, rapid.MakeCheck(func(t *rapid.T) {
			a, x := drawBall(t, 9)
			got, fine := f(a), f(FromRat(x, 1500))
			if !fine.IsFinite() {
				return
			}
			if !got.Overlaps(fine) || f(a.Center()).Accuracy() < float64(a.Prec())-4 && a.Sign() > 0 {
				t.Fatalf("%s(%v) = %v, but %v at one of its points", name, a, got, fine)
			}
			near, _ := x.Float64()
			if want := float[name](near); math.Abs(fine.Float64()-want) > 1e-12*max(math.Abs(want), 1) {
				t.Fatalf("%s(%v) = %v, want %v", name, near, fine, want)
			}
		}))
	}
}

func TestElementaryIdentities(t *testing.T) {
	for _, prec := range []uint{64, 700, 5000} { // the last starts its logarithms from bigfloat
		same := func(name string, a, b Ball) {
			if !a.Overlaps(b) || min(a.Accuracy(), b.Accuracy()) < float64(prec)-16 {
				t.Errorf("%s at %d bits: %v and %v", name, prec, a, b)
			}
		}
		// bigfloat's Exp fails near −745·2^j.
		for _, text := range []string{"-745", "-1490", "-2979", "1/3", "709.9"} {
			x := FromRat(rat(text), prec)
			same("log exp "+text, x.Exp().Log(), x)
		}
		one := Int(1).WithPrec(prec)
		sin, _ := Pi(prec).QuoInt(6).SinCos()
		same("sin π/6", sin, Float64(0.5))
		same("4 atan 1", one.Atan().Ldexp(2), Pi(prec))
		same("2^½", one.Ldexp(1).Pow(Float64(0.5)), one.Ldexp(1).Sqrt())
		small := one.Ldexp(1 - int(prec))
		same("log near 1", one.Add(small).Log(), small.Sub(small.Mul(small).Ldexp(-1)).Widen(small.PowInt(3)))
	}
}

func TestConcurrentUse(t *testing.T) {
	shared := FromRat(rat("22/7"), 4200)
	var wg sync.WaitGroup
	for i := range 4 {
		wg.Go(func() {
			prec := uint(5200 + 700*i)
			if !shared.Log().Exp().Overlaps(shared) || !Pi(prec).Overlaps(Int(1).WithPrec(prec).Atan().Ldexp(2)) {
				t.Errorf("wrong values at %d bits", prec)
			}
		})
	}
	wg.Wait()
}
