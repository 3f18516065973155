package direct

import "math"

// A besselKernel gives a Bessel function in double-doubles, the size beside which it is rounded, and its number of steps.
// For the first kind it leaves out the factor (x/2)^ν/Γ(ν+1), where ν is the fractional part of the order.
type besselKernel func(n, x double) (y double, size float64, steps int)

// besselInDoubles applies a kernel, if the mode and the arguments allow it.
func (ev *evaluator) besselInDoubles(kernel besselKernel, firstKind bool, n, x num) (num, bool) {
	if ev.isMachine() || ev.prec > doublePrec || !ev.estimated || ev.provenOnly || !n.isExact() || !x.isReal() || x.sign() <= 0 || x.accuracy() < 40 {
		return lost, false
	}
	order, near := n.float(), x.float()
	if !(order >= 0 && order <= 50 && near < 400 && (order+1)*math.Log2(near) > -400) {
		return lost, false
	}
	exactOrder, at := ev.doubleOf(n), ev.doubleOf(x)
	index := math.Floor(exactOrder.Hi)
	nu := exactOrder.Sub(single(index))
	if nu.Hi < 0 {
		return lost, false
	}
	y, size, steps := kernel(exactOrder, at)
	ev.left -= int64(steps)
	power := single(1)
	if firstKind && nu.Hi != 0 {
		power = expDouble(nu.Mul(logDouble(at.Mul(single(0.5)))))
	}
	// The slope is below the size times 1 + (n+1)/x.
	noise := 0x1p-100*(32+float64(steps)+near+math.Abs(math.Log(near))*(order+1)) + 2*x.radius()*(1+(order+1)/near)
	value := ev.fromDouble(y.Mul(power), noise*size*power.Hi)
	if firstKind && nu.Hi != 0 {
		value = ev.mul(value, ev.overGamma(ev.plus(n, 1-int(index))))
	}
	return value, true
}

// besselSeriesKernel sums the series of I_n, or for the sign −1 that of J_n, whose terms then must hardly cancel.
func besselSeriesKernel(sign float64, n, x double) (y double, size float64, steps int) {
	h, term := x.Mul(single(0.5)), single(1)
	for k := 0.0; k < math.Floor(n.Hi); k++ {
		term = term.Mul(h).Quo(n.Sub(single(k)))
	}
	square := h.Mul(h).Mul(single(sign))
	for k := 1.0; math.Abs(term.Hi) > size*0x1p-106; k++ {
		y, size, steps = y.Add(term), size+math.Abs(term.Hi), steps+2
		term = term.Mul(square).Quo(n.Add(single(k)).Mul(single(k)))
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
	nu, slope := n.Sub(single(index)), single(2).Quo(x)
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
		order := nu.Add(single(k))
		switch half := k / 2; {
		case int(k)%2 != 0:
		case nu.Hi == 0:
			sum = sum.Add(j.Mul(single(2)))
		default:
			sum = sum.Mul(nu.Add(single(half))).Quo(single(half + 1)).Add(order.Mul(j))
		}
		above, j = j, order.Mul(slope).Mul(j).Sub(above)
	}
	sum = sum.Add(j)
	return y.Quo(sum), (math.Abs(y.Hi) + math.Abs(next.Hi)) / math.Abs(sum.Hi), 2 * int(top)
}

// besselKKernel is [evaluator.quickBesselK] in double-doubles.
func besselKKernel(n, x double) (y double, size float64, steps int) {
	step := single(1 / math.Sqrt(60+4*(x.Hi+n.Hi)))
	// The factors hold exp(±t) and exp(±nt).
	ratios := [4]double{expDouble(step), expDouble(step.Mul(single(-1))), expDouble(step.Mul(n)), expDouble(step.Mul(n).Mul(single(-1)))}
	factors, half := ratios, x.Mul(single(-0.5))
	for y = single(1); ; steps += 4 {
		exponent := factors[0].Add(factors[1]).Sub(single(2)).Mul(half)
		wave := factors[2].Add(factors[3])
		term := single(math.Exp(exponent.Hi) * wave.Hi)
		if term.Hi < y.Hi*0x1p-106 && -exponent.Hi > n.Hi+1 {
			break
		} else if term.Hi > y.Hi*0x1p-58 {
			term, steps = expDouble(exponent).Mul(wave), steps+10
		}
		y = y.Add(term)
		for i, ratio := range ratios {
			factors[i] = factors[i].Mul(ratio)
		}
	}
	y = y.Mul(step).Mul(single(0.5)).Mul(expDouble(x.Mul(single(-1))))
	return y, y.Hi, steps + 50
}
