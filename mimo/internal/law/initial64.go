package law

import (
	"context"
	"math"

	"github.com/staircase/staircase/internal/fault"
)

// Ray64 is a [Ray] in float64.
type Ray64 struct {
	NR, NT            int
	A, B, Gamma1, Arg float64
}

// rough is a float64 with an estimate of its absolute error.
type rough struct{ value, err float64 }

// plus returns a + f·b, allowing for two roundings in f.
func (a rough) plus(f float64, b rough) rough {
	term := f * b.value
	sum := a.value + term
	return rough{sum, a.err + math.Abs(f)*b.err + eps*(math.Abs(term)+math.Abs(sum))}
}

func (a rough) times(f float64) rough { return rough{}.plus(f, a) }

// Initial64 is [Initial] in float64, for the m.g.f., the density, the outage and the
// capacity. The derivatives are those in jet times 2^log2Scale. relErr estimates the
// largest relative error among them, taking the inputs as exact; it is large if one
// of them nearly vanishes. A derivative below 2^-1000 of the scale may come out as 0.
func Initial64(m Measure, ray Ray64, u float64, order int) (jet Jet[float64], log2Scale int, relErr float64, err error) {
	if err := checkRay(m, ray.NR, ray.NT, order); err != nil {
		return jet, 0, 0, err
	}
	p := Point{NR: ray.NR, NT: ray.NT, Gamma1: Float(ray.Gamma1), Arg: Float(ray.Arg)}
	if m == SEP || !(ray.A >= 0 && ray.B >= 0 && u >= 0) {
		return jet, 0, 0, fault.Input("no float64 series for the %v on this ray", m)
	}
	if err := p.Check(m); err != nil {
		return jet, 0, 0, err
	}
	if !p.fitsFloat64(m) || m == Outage && ray.Arg/ray.Gamma1 > maxQuotient {
		return jet, 0, 0, errFloatRange
	}
	k := newKernel64(m, &p)
	bound := rayBound{p.N(), p.NR, math.Log2(ray.A), math.Log2(ray.B), math.Log2(u), k.tangent}
	length, err := bound.length(order, 64)
	if err != nil {
		return jet, 0, 0, err
	}
	length += 2 // for the derivatives in s or t
	H, slopes := k.differences(length)
	jet.U, relErr = ray.derivatives(H, u, order)
	if slopes != nil {
		var slopeErr float64
		jet.Arg, slopeErr = ray.derivatives(slopes, u, order)
		relErr = max(relErr, slopeErr)
	}
	if math.IsNaN(relErr) {
		return Jet[float64]{}, 0, 0, errFloatRange
	}
	return jet, k.scale, relErr + k.start.relErr, nil
}

// kernel64 is a kernel in float64, whose values are in units of 2^scale.
type kernel64 struct {
	bounds
	point  *Point
	start  estimate // H_0
	second wide     // |H_1| for the outage; h_(−1) for the density
	scale  int
}

func newKernel64(m Measure, p *Point) kernel64 {
	// With x1 = 0 there is one weight, and nothing that could fail.
	ws, _ := newWeights(context.Background(), p.shape(), 1)
	k := kernel64{bounds: bounds{measure: m, n: p.N()}, point: p}
	k.start, _ = ws.measure(m, p)
	k.first = k.start.value.log2()
	y, yErr := quotient(p)
	switch m {
	case MGF:
		_, excess := mgfBase(p.Arg.view, p.Gamma1.view)
		k.excess = math.Log2(math.Abs(excess))
	case PDF:
		k.y, k.unit = y.float(), -math.Log2(p.Gamma1.view)
		if k.n > 1 {
			k.second = poisson(k.n-2, y, ws.factorial).times(float64(k.n) * float64(k.n-1)).quo(newWide(p.Gamma1.view, 0))
		}
	case Outage:
		k.y, k.second = y.float(), poisson(k.n, y, ws.factorial)
		k.first = k.second.log2()
		k.start.relErr += math.Abs(k.y-float64(k.n)) * yErr
	}
	if size := k.start.value; size.m != 0 {
		k.scale = rescale(size.m, size.e).e
	}
	return k
}

func (k kernel64) scaled(w wide) float64 { return wide{w.m, w.e - k.scale}.float() }

// differences returns H_m for m < count, and for the m.g.f. and the density their
// derivatives in the argument.
func (k kernel64) differences(count int) (H, slopes []rough) {
	H = make([]rough, count)
	H[0].value = k.scaled(k.start.value)
	gamma := k.point.Gamma1.view
	switch k.measure {
	case MGF:
		base, excess := mgfBase(k.point.Arg.view, gamma)
		q := base.wide().float()
		slopes = append(slopes, H[0].times(float64(k.n)*q*gamma))
		for m := 1; m < count; m++ {
			H[m] = H[m-1].times(excess)
			slopes = append(slopes, H[m].times(float64(k.n)).plus(float64(m)*q, H[m-1]).times(q*gamma))
		}
	case PDF:
		for m := 1; m < count; m++ {
			H[m] = signedLaguerre(m, k.n, k.y).times(H[0].value)
		}
		before := rough{value: k.scaled(k.second)}.times(1)
		for m := range count {
			before = H[m].plus(-1, before)
			slopes = append(slopes, before.times(-1/gamma))
		}
	case Outage:
		for m := 1; m < count; m++ {
			H[m] = signedLaguerre(m-1, k.n+1, k.y).times(-k.scaled(k.second))
		}
	case Capacity:
		k.capacityDifferences(H)
	}
	return H, slopes
}

// signedLaguerre returns (−1)^m·1F1(−m; n; y).
func signedLaguerre(m, n int, y float64) rough {
	sum := rough{value: 1}
	for i := m - 1; i >= 0; i-- {
		sum = rough{value: 1}.plus(float64(i-m)*y/float64((n+i)*(i+1)), sum)
	}
	sum.value *= float64(1 - 2*(m&1))
	return sum
}

// capacityDifferences sets H_m = −∫ (−v/(1+v))^m·(1+v)^(−N)·e^(−v/Γ1) dv/(v·ln 2) for
// m ≥ 1. The integrand is analytic and decays at both ends, so the trapezoidal
// rule in log v converges geometrically [TrefethenWeideman2014].
func (k kernel64) capacityDifferences(H []rough) {
	const step = 0.125
	a, n := 1/k.point.Gamma1.view, float64(k.n)
	lost := make([]float64, len(H))
	for t := -40.0; ; t += step {
		v := math.Exp(t) / (n + a)
		decay := n*math.Log1p(v) + a*v
		if decay > float64(50+3*len(H)) {
			break
		}
		term, ratio := -math.Exp(-decay), -v/(1+v)
		for m := 1; m < len(H) && math.Abs(term) > 1e-280; m++ {
			term *= ratio
			sum, lo := twoSum(H[m].value, term)
			H[m].value, lost[m] = sum, lost[m]+lo
		}
	}
	for m := 1; m < len(H); m++ {
		value := math.Ldexp((H[m].value+lost[m])*step*math.Log2E, -k.scale)
		// The rule's own error grows as the integrand sharpens.
		rule := math.Exp(-2 * math.Pi * math.Pi / (step * step * float64(m+10)))
		H[m] = rough{value, math.Abs(value) * (eps*float64(8+2*m) + rule)}
	}
}

// derivatives follows [Ray.derivatives], and returns the largest relative error too,
// which is NaN after an overflow.
func (ray Ray64) derivatives(c []rough, u float64, order int) ([]float64, float64) {
	factor := 1.0
	for m := 1; m < len(c); m++ {
		factor *= ray.A * float64(ray.NR-ray.NT+m) / float64(m*(ray.NR+m-1))
		c[m] = c[m].times(factor)
		c[m].err += eps * float64(m) * math.Abs(c[m].value)
	}
	for n := 2; n < len(c) && ray.B != 0; n++ {
		for m := len(c) - 1; m >= n; m-- {
			c[m] = c[m].plus(-ray.B/float64(ray.NR+m-1), c[m-1])
		}
	}
	out, relErr := make([]float64, order+1), 0.0
	factor = 1
	for k := range out {
		for n := len(c) - 2; n >= k; n-- {
			c[n] = c[n].plus(u, c[n+1])
		}
		out[k] = c[k].value * factor
		if c[k].err != 0 {
			relErr = max(relErr, c[k].err/math.Abs(c[k].value))
		}
		factor *= float64(k + 1)
	}
	return out, relErr
}
