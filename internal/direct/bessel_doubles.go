package direct

import "math"

// A besselKernel gives a Bessel function in double-doubles, the size beside which it is rounded, and its number of steps.
// For the first kind it leaves out the factor (x/2)^ν/Γ(ν+1), where ν is the fractional part of the order.
type besselKernel func(n, x double) (y double, size float64, steps int)

// besselKind is one of the functions that have a kernel.
type besselKind uint8

const (
	noBessel besselKind = iota
	besselOfJ
	besselOfI
	besselOfK
)

var besselKernels = [...]besselKernel{besselOfJ: besselJKernel, besselOfI: besselIKernel, besselOfK: besselKKernel}

// besselInDoubles applies a kernel, if the mode and the arguments allow it.
func (ev *evaluator) besselInDoubles(kind besselKind, n, x num) (num, bool) {
	if !ev.allowsDoubles() || !n.isExact() || x.sign() <= 0 {
		return lost, false
	}
	y := ev.shortBessel(kind, n, ev.shortOf(x))
	if !y.valid() {
		return lost, false
	}
	return ev.fromDouble(y.mid, y.rad), true
}

// kernelKey holds the kind, and the bits of the order and the argument.
type kernelKey [5]uint64

type kernelValue struct {
	y     double
	size  float64
	steps int
}

// shortBessel returns a Bessel function of an exact order. An integral and its derivatives ask for the same values.
func (ev *evaluator) shortBessel(kind besselKind, n num, x short) short {
	if k, ok := n.natural(); ok && x.mid.Hi < 0 && kind != besselOfK {
		return ev.shortBessel(kind, n, x.times(exactShort(-1))).times(exactShort(float64(1 - 2*(k&1))))
	}
	order, near := n.float(), x.mid.Hi
	if !(order >= 0 && order <= 50 && near < 400 && x.rad < near*0x1p-40) {
		return noShort
	}
	exactOrder, twos := ev.doubleOf(n), math.Abs(float64(math.Ilogb(near)))+1
	index := math.Floor(exactOrder.Hi)
	nu := exactOrder.Minus(single(index))
	if nu.Hi < 0 || near < 1 && (order+1)*twos > 400 {
		return noShort
	}
	fractional := kind != besselOfK && nu.Hi != 0
	key := kernelKey{uint64(kind), math.Float64bits(exactOrder.Hi), math.Float64bits(exactOrder.Lo), math.Float64bits(near), math.Float64bits(x.mid.Lo)}
	v, known := ev.program.kernels[key]
	if ev.left -= 6; !known {
		v.y, v.size, v.steps = besselKernels[kind](exactOrder, x.mid)
		if ev.left -= int64(v.steps); fractional {
			power := expDouble(nu.Mul(logDouble(x.mid.Mul(single(0.5)))))
			v.y, v.size = v.y.Mul(power), v.size*power.Hi
		}
		keep(&ev.program.kernels, key, v)
	}
	// The slope is below the size times 1 + (n+1)/x.
	y := short{v.y, v.size * (0x1p-100*(32+float64(v.steps)+near+twos*(order+1)) + 2*x.rad*(1+(order+1)/near))}
	if fractional {
		y = y.times(ev.shortOf(ev.overGamma(ev.plus(n, 1-int(index)))))
	}
	return y
}

// besselSeriesKernel sums the series of I_n, or for the sign −1 that of J_n, whose terms then must hardly cancel.
func besselSeriesKernel(sign float64, n, x double) (y double, size float64, steps int) {
	h, term := x.Mul(single(0.5)), single(1)
	for k := 0.0; k < math.Floor(n.Hi); k++ {
		term = term.Mul(h).Quo(n.Minus(single(k)))
	}
	square := h.Mul(h).Mul(single(sign))
	for k := 1.0; math.Abs(term.Hi) > size*0x1p-106; k++ {
		y, size, steps = y.Plus(term), size+math.Abs(term.Hi), steps+2
		term = term.Mul(square).Quo(n.Plus(single(k)).Mul(single(k)))
	}
	return y, size, steps + int(n.Hi)
}

func besselIKernel(n, x double) (double, float64, int) { return besselSeriesKernel(1, n, x) }

// besselJKernel is [evaluator.miller] in double-doubles.
func besselJKernel(n, x double) (y double, size float64, steps int) {
	if x.Hi*x.Hi < 8*(n.Hi+1) {
		return besselSeriesKernel(-1, n, x)
	}
	index := math.Floor(n.Hi)
	nu, slope := n.Minus(single(index)), single(2).Quo(x)
	top := 2 * math.Ceil((max(x.Hi, index)+18+14*math.Cbrt(x.Hi))/2)
	var above, next, sum double
	j := single(0x1p-400)
	for k := top; ; k-- {
		if k == index {
			y, next = j, above
		}
		if k == 0 {
			break
		}
		order := nu.Plus(single(k))
		switch half := k / 2; {
		case int(k)%2 != 0:
		case nu.Hi == 0:
			sum = sum.Plus(double{Hi: 2 * j.Hi, Lo: 2 * j.Lo})
		default:
			sum = sum.Mul(nu.Plus(single(half))).Quo(single(half + 1)).Plus(order.Mul(j))
		}
		above, j = j, order.Mul(slope).Mul(j).Minus(above)
	}
	sum = sum.Plus(j)
	return y.Quo(sum), (math.Abs(y.Hi) + math.Abs(next.Hi)) / math.Abs(sum.Hi), 2 * int(top)
}

// besselKKernel is [evaluator.quickBesselK] in double-doubles.
func besselKKernel(n, x double) (y double, size float64, steps int) {
	step := single(1 / math.Sqrt(60+4*(x.Hi+n.Hi)))
	// The factors hold exp(±t) and exp(±nt).
	ratios := [4]double{expDouble(step), expDouble(step.Mul(single(-1))), expDouble(step.Mul(n)), expDouble(step.Mul(n).Mul(single(-1)))}
	factors, half := ratios, x.Mul(single(-0.5))
	for y = single(1); ; steps += 4 {
		exponent := factors[0].Plus(factors[1]).Minus(single(2)).Mul(half)
		wave := factors[2].Plus(factors[3])
		term := single(math.Exp(exponent.Hi) * wave.Hi)
		if term.Hi < y.Hi*0x1p-106 && -exponent.Hi > n.Hi+1 {
			break
		} else if term.Hi > y.Hi*0x1p-58 {
			term, steps = expDouble(exponent).Mul(wave), steps+5
		}
		y = y.Plus(term)
		for i, ratio := range ratios {
			factors[i] = factors[i].Mul(ratio)
		}
	}
	y = y.Mul(step).Mul(single(0.5)).Mul(expDouble(x.Mul(single(-1))))
	return y, y.Hi, steps + 25
}
