package law

import (
	"math"
	"testing"

	"pgregory.net/rapid"

	"github.com/staircase/staircase/bigseries"
)

func (r Ray64) balls() Ray {
	f := bigseries.Float64
	return Ray{r.NR, r.NT, f(r.A), f(r.B), f(r.Gamma1), f(r.Arg)}
}

func TestInitialMatchesReference(t *testing.T) {
	for _, r := range referenceRows(t) {
		p := r.point
		if p.X1.view+p.X2.view > 60 {
			continue
		}
		at := func(x Real) ball { b, _ := x.Ball(600); return b }
		jet, err := Initial(t.Context(), r.measure, Ray{p.NR, p.NT, at(p.X1), at(p.X2), at(p.Gamma1), at(p.Arg)}, whole(1), 0, 200)
		if err != nil || !jet.U[0].Overlaps(r.value) || jet.U[0].Accuracy() < 150 {
			t.Errorf("%s: got %v, %v, want %v", describe(r.measure, p), jet.U, err, r.value)
		}
	}
}

func TestInitialDerivativesAreDifferenceQuotients(t *testing.T) {
	const prec, shift = 400, 100
	step := whole(1).Ldexp(-shift).WithPrec(prec)
	for _, m := range []Measure{MGF, PDF, Outage, Capacity} {
		for _, r := range []Ray64{{6, 4, 0.3, 1, 2.5, 0.25}, {4, 4, 1, 0, 0.5, 0}, {5, 4, 1, 2, 0.5, 0}, {3, 1, 1, 0, 0.5, 1.5}} {
			at := func(du, darg ball) Jet[ball] {
				ray := r.balls()
				ray.Arg = ray.Arg.Add(darg)
				jet, err := Initial(t.Context(), m, ray, bigseries.Float64(0.5).Add(du), 4, prec)
				if err != nil {
					t.Fatal(err)
				}
				return jet
			}
			here, alongU, alongArg := at(ball{}, ball{}), at(step, ball{}), at(ball{}, step)
			check := func(what string, k int, moved, want ball) {
				if got := moved.Sub(here.U[k]).Ldexp(shift); got.Sub(want).Log2() > max(want.Log2(), 0)-80 {
					t.Errorf("%v on %v: ∂%s of derivative %d is %v, but its difference quotient is %v", m, r, what, k, want, got)
				}
			}
			for k := range 4 {
				check("u", k, alongU.U[k], here.U[k+1])
				if m == MGF || m == PDF {
					check("arg", k, alongArg.U[k], here.Arg[k])
				}
			}
		}
	}
}

func logUniform(t *rapid.T, low, high float64, label string) float64 {
	const steps = 1 << 20
	// Multiplying spreads rapid's small integers over the whole range.
	i := rapid.IntRange(0, steps-1).Draw(t, label) * 648055 % steps
	return low * math.Pow(high/low, float64(i)/steps)
}

func TestInitial64StaysWithinItsEstimate(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		m := Measure(rapid.IntRange(0, 3).Draw(t, "measure"))
		nt, n := int(logUniform(t, 2, 400, "nt")), int(logUniform(t, 1, 300, "n"))
		r := Ray64{nt + n - 1, nt, logUniform(t, 1e-8, 1, "a"), float64(rapid.IntRange(0, 1).Draw(t, "b")),
			logUniform(t, 1e-2, 1e5, "gamma"), logUniform(t, 1e-3, 5, "arg")}
		if m == MGF {
			r.Arg = (0.5 - r.Arg) / r.Gamma1
		}
		u := logUniform(t, 1e-3, 1, "u")
		got, scale, relErr, err := Initial64(m, r, u, 6)
		want, err2 := Initial(t.Context(), m, r.balls(), bigseries.Float64(u), 6, 80)
		if err != nil || err2 != nil || len(got.Arg) != len(want.Arg) {
			t.Fatal(err, err2, got, want)
		}
		if (m == Capacity || m == MGF && r.Arg < 0) && relErr > 1e-12 {
			t.Errorf("%v on %v: the error %g is large although nothing cancels", m, r, relErr)
		}
		wants := append(want.U, want.Arg...)
		for k, v := range append(got.U, got.Arg...) {
			if off := bigseries.Float64(v).Ldexp(scale).Quo(wants[k].Center()).AddInt(-1); off.Log2() > math.Log2(relErr) {
				t.Errorf("%v on %v at %v, component %d: off by %v, estimated %g", m, r, u, k, off, relErr)
			}
		}
	})
}

func BenchmarkInitial(b *testing.B) {
	r := Ray64{60, 40, 0.025, 1, 0.49, 6.6}
	for _, m := range []Measure{Outage, Capacity} {
		b.Run(m.String()+"/float64", func(b *testing.B) {
			for b.Loop() {
				if _, _, _, err := Initial64(m, r, 0.5, 6); err != nil {
					b.Fatal(err)
				}
			}
		})
		b.Run(m.String()+"/100digits", func(b *testing.B) {
			for b.Loop() {
				if _, err := Initial(b.Context(), m, r.balls(), bigseries.Float64(0.5), 6, 340); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}

func TestInitialNearThePoleOfTheMGF(t *testing.T) {
	s := whole(1).WithPrec(200).Sub(whole(1).Ldexp(-150))
	jet, err := Initial(t.Context(), MGF, Ray{6, 4, whole(1).Ldexp(-200), whole(1), whole(1), s}, bigseries.Float64(0.5), 1, 64)
	if err != nil || jet.U[0].Accuracy() < 60 || math.Abs(jet.U[0].Log2()-450) > 1e-9 {
		t.Errorf("got %v, %v, want 2^450", jet.U, err)
	}
}
