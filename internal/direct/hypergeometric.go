package direct

import (
	"math"
	"math/cmplx"
	"slices"

	"github.com/staircase/staircase/bigseries"
	"github.com/staircase/staircase/internal/lists"
)

// lastIndex returns the least n with −n among the parameters, if there is one.
func lastIndex(parameters []num) (last int, ends bool) {
	for _, p := range parameters {
		if n, ok := p.neg().natural(); ok && (!ends || n < last) {
			last, ends = n, true
		}
	}
	return last, ends
}

// termRatio returns the quotient of the terms k+1 and k of a hypergeometric series.
func (ev *evaluator) termRatio(a, b []num, x num, k int) num {
	top, bottom := one, whole(k+1)
	for _, p := range a {
		top = ev.mul(top, ev.plus(p, k))
	}
	for _, p := range b {
		bottom = ev.mul(bottom, ev.plus(p, k))
	}
	return ev.quo(ev.mul(top, x), bottom)
}

// hypergeometricSeries sums pFq(a; b; x), which must end or converge, with a bound on its tail.
func (ev *evaluator) hypergeometricSeries(a, b []num, x num) num {
	last, ends := lastIndex(a)
	if pole, has := lastIndex(b); has && (!ends || pole < last) {
		return ev.fail(undefined("a lower parameter of a hypergeometric series is an integer that is not positive"))
	}
	if x.isZero() {
		return one
	}
	if polynomial(a).isReal() && polynomial(b).isReal() && x.isReal() && (!ends || !x.isExact() || ev.exactBits <= shortFractions && last > 4) {
		if !ev.isMachine() {
			return ev.realSeries(a, b, x)
		}
		if sum, ok := ev.quickSeries(a, b, x); ok {
			return sum
		}
	}
	if !ends {
		defer func(m mode) { ev.mode = m }(ev.mode)
		ev.exactBits = 0
	}
	sum, term, size := one, one, math.Exp2(x.log2())
	for k := 0; (!ends || k < last) && ev.ok(); k++ {
		term = ev.mul(term, ev.termRatio(a, b, x, k))
		if sum = ev.add(sum, term); sum.isLost() {
			return lost
		}
		if ends || k%4 != 3 {
			continue
		}
		ev.left -= 8
		if small := max(sum.log2()-float64(ev.prec), sum.errorLog2()); term.log2() < small {
			if ratio := size * ratioBound(a, b, k+1); ratio < 1 && term.log2()-math.Log2(1-ratio) < small {
				return ev.widen(sum, term.log2()-math.Log2(1-ratio))
			}
		}
	}
	return sum
}

// quickSeries sums a real series in machine arithmetic, unless that overflows or a parameter is too near a pole.
func (ev *evaluator) quickSeries(a, b []num, x num) (num, bool) {
	var parameters [8]num
	all, ok := append(append(append(parameters[:0], a...), b...), x), true
	for i := 0; i < len(all) && ok; i++ {
		all[i], ok = all[i].machine()
	}
	a, b, x = all[:len(a)], all[len(a):len(all)-1], all[len(all)-1]
	sum, term, relative, rad := 1.0, 1.0, 0.0, 0.0
	for k := 0.0; ok && k < 1e4; k++ {
		ratio := x.re / (k + 1)
		relative += x.rad/math.Abs(x.re) + 2*ulp
		for i, p := range all[:len(all)-1] {
			factor := p.re + k
			if i >= len(a) {
				ratio /= factor
			} else if ratio *= factor; factor == 0 && p.rad == 0 {
				return rounded(sum, rad), true
			}
			relative += p.rad/math.Abs(factor) + ulp
		}
		term *= ratio
		sum += term
		rad += math.Abs(term)*relative*2 + ulp/2*math.Abs(sum)
		ev.left -= 2
		if !(relative < 0.5 && math.Abs(term) < greatest) {
			break
		}
		if math.Abs(term) < rad/4 {
			if bound := math.Abs(x.re) * ratioBound(a, b, int(k)+1); bound < 1 && math.Abs(term) < rad*(1-bound) {
				return rounded(sum, rad+math.Abs(term)/(1-bound)), term != 0 || k < 4
			}
		}
	}
	return lost, false
}

// realSeries leaves a series in real balls to package bigseries, once its length is known to be affordable.
func (ev *evaluator) realSeries(a, b []num, x num) num {
	length, peak := seriesLength(a, b, x, float64(ev.prec), float64(ev.left)/float64(ev.ballCost()))
	words := (float64(ev.prec) + peak) / 64
	work := (length + 12) * float64(3+len(a)+len(b)) * (8 + words + words*words/8)
	if !ev.afford(work) {
		return lost
	}
	ev.left -= int64(work)
	fine := func(p num) ball {
		re, _ := p.balls(ev.prec + uint(peak))
		return re
	}
	return ev.taken(bigseries.HypergeometricSeries(ev.ctx, lists.Map(a, fine), lists.Map(b, fine), ev.ball(x)))
}

// seriesLength returns about the number of terms of a series down to 2^-bits, or more than most, and
// the binary logarithm of the largest.
func seriesLength(a, b []num, x num, bits, most float64) (length, peak float64) {
	near := make([]float64, len(a)+len(b))
	for i, p := range slices.Concat(a, b) {
		if near[i] = p.float(); i >= len(a) {
			length = max(length, -near[i])
		}
	}
	last, ends := lastIndex(a)
	size, step := 0.0, x.log2()
	for k := 0.0; k <= most; k++ {
		ratio := 1 / (k + 1)
		for i := range len(a) + len(b) {
			if factor := max(math.Abs(near[i]+k), ulp); i < len(a) {
				ratio *= factor
			} else {
				ratio /= factor
			}
		}
		size += math.Log2(ratio) + step
		if peak = max(peak, size); size < -bits && k >= length || ends && k >= float64(last) {
			return k, peak
		}
	}
	return math.Inf(1), peak
}

// ratioBound bounds the quotients of terms from k on, without the argument. Once Re b + k > 0, the
// quotient (|a| + n)/(Re b + n) stays below the larger of 1 and its value at k.
func ratioBound(a, b []num, k int) float64 {
	below := append(make([]float64, 0, 4), float64(k+1))
	for _, p := range b {
		below = append(below, p.float()-p.radius()+float64(k))
	}
	if slices.Sort(below); !(below[0] > 0.5) {
		return math.Inf(1)
	}
	bound := 1.001
	for i, low := range below {
		if i < len(a) {
			bound *= max(1, (a[i].modulus()+float64(k))/low)
		} else {
			bound /= low
		}
	}
	return bound
}

// asymptotic sums the divergent series 2F0(a, b; ; x), if its terms fall to the precision before
// they rise. The first term left out estimates the error.
func (ev *evaluator) asymptotic(a, b, x num) (num, bool) {
	even, odd, ok := ev.asymptoticParts(a, b, x, 1)
	if !ok {
		return lost, false
	}
	return ev.add(even, odd), true
}

// asymptoticParts returns the sums of the even and of the odd terms, in each of which the terms take
// powers of a sign.
func (ev *evaluator) asymptoticParts(a, b, x num, sign int) (even, odd num, ok bool) {
	goal := float64(ev.prec)
	if ev.prec <= Coarse {
		goal = 40
	}
	if ev.isMachine() && a.isPlain() && b.isPlain() && x.isPlain() {
		return ev.plainAsymptoticParts(a, b, x, float64(sign), goal)
	}
	// The sizes of the terms show how many there are to take, if any number will do.
	p, q, size := a.complex(), b.complex(), math.Exp2(max(x.log2(), -900))
	length, height, twos := 0, 1.0, 0.0
	for ; ; length++ {
		k := complex(float64(length), 0)
		ratio := cmplx.Abs((p+k)*(q+k)) * size / (real(k) + 1)
		if height < 0x1p-64 {
			height, twos = height*0x1p64, twos-64
		}
		if height *= ratio; height == 0 || twos+float64(math.Ilogb(height)) < -float64(ev.prec) {
			break
		}
		if ratio >= 1 && twos+math.Log2(height) < -goal {
			break
		} else if ratio >= 1 && (twos+math.Log2(height) > goal/4 || length > 8*int(ev.prec)) || math.IsNaN(height) {
			return lost, lost, false
		}
		ev.left--
	}
	defer func(m mode) { ev.mode = m }(ev.mode)
	// The series is that of the integral of (1−xt)^(−b) against a gamma density. Where that is real, the
	// next term bounds Taylor's remainder.
	bounded := sign > 0 && x.isReal() && x.sign() < 0 && a.isReal() && b.isReal() &&
		max(a.sign(), b.sign()) > 0 && min(a.float(), b.float())+float64(length) > 0
	ev.exactBits, ev.estimated = 0, ev.estimated || !bounded
	sums, term := [2]num{one}, one
	for k := 0; k <= length && ev.ok(); k++ {
		term = ev.mul(term, ev.mul(x, ev.over(ev.mul(ev.plus(a, k), ev.plus(b, k)), k+1)))
		if k&1 == 1 && sign < 0 {
			term = term.neg()
		}
		if k < length {
			sums[1-k&1] = ev.add(sums[1-k&1], term)
		}
	}
	return ev.widen(sums[0], term.log2()+3), ev.widen(sums[1], term.log2()+3), ev.ok()
}

// plainAsymptoticParts is [evaluator.asymptoticParts] for real machine numbers, in one pass.
func (ev *evaluator) plainAsymptoticParts(a, b, x num, sign, goal float64) (even, odd num, ok bool) {
	sums, term, noise := [2]num{one}, 1.0, 0.0
	enough, hopeless := math.Ldexp(1, -int(goal)), math.Ldexp(1, int(goal)/4)
	for k := 0; ; k++ {
		p, q, inverse := a.re+float64(k), b.re+float64(k), 1/float64(k+1)
		ratio := p * q * x.re * inverse
		bound := (math.Abs(p) + a.rad) * (math.Abs(q) + b.rad) * (math.Abs(x.re) + x.rad) * inverse
		noise = noise*bound + math.Abs(term)*(bound-math.Abs(ratio)+3*ulp*bound)
		if term *= ratio; k&1 == 1 {
			term *= sign
		}
		ev.left -= 2
		switch size := math.Abs(term) + noise; {
		case size < ulp/2 || bound >= 1 && size < enough:
			sums[0].rad, sums[1].rad, ev.estimated = sums[0].rad+8*size, sums[1].rad+8*size, true
			return sums[0], sums[1], ev.ok()
		case bound >= 1 && !(size <= hopeless) || k > 8*Machine || math.IsNaN(size):
			return lost, lost, false
		}
		sum := &sums[1-k&1]
		sum.re += term
		sum.rad += noise + ulp/2*math.Abs(sum.re)
	}
}

func (ev *evaluator) hyp0f1(b, x num) num {
	if x.isReal() && x.log2() > 7 && !b.isPole() && !x.mayVanish() {
		bessel, root := ev.besselI, x
		if x.sign() < 0 {
			bessel, root = ev.besselJ, x.neg()
		}
		root = ev.sqrt(root)
		return ev.product(ev.gamma(b), ev.pow(root, ev.sub(one, b)), bessel(ev.plus(b, -1), ev.times(root, 2)))
	}
	return ev.hypergeometricSeries(nil, []num{b}, x)
}

// affordable reports whether the budget holds a series that has about |x| terms.
func (ev *evaluator) affordable(x num) bool {
	if x.log2() > 20 {
		ev.fail(cannotTell("the argument of a special function is too large for its parameters"))
	}
	return ev.ok()
}

// hyp1f1 uses the expansion at infinity [DLMF, 13.7.2], or the series after Kummer's transformation.
func (ev *evaluator) hyp1f1(a, b, x num) num {
	rest := ev.sub(b, a)
	if a.isPole() || b.isPole() {
		return ev.hypergeometricSeries([]num{a}, []num{b}, x)
	}
	if x.log2() > 5 && !rest.isPole() && !x.mayVanish() {
		inverse := ev.quo(one, x)
		if growing, ok := ev.asymptotic(ev.sub(one, a), rest, inverse); ok {
			if algebraic, ok := ev.asymptotic(a, ev.sub(one, rest), inverse.neg()); ok {
				growing = ev.mul(ev.product(growing, ev.exp(x), ev.pow(x, rest.neg())), ev.overGamma(a))
				algebraic = ev.product(algebraic, ev.pow(x.neg(), a.neg()), ev.overGamma(rest))
				y := ev.mul(ev.gamma(b), ev.add(growing, algebraic))
				if x.isReal() && a.isReal() && b.isReal() {
					y, _ = y.parts()
				}
				return y
			}
		}
	}
	switch {
	case !rest.isPole() && !ev.affordable(x):
		return lost
	case x.sign() < 0 || rest.isPole():
		return ev.mul(ev.exp(x), ev.hypergeometricSeries([]num{rest}, []num{b}, x.neg()))
	}
	return ev.hypergeometricSeries([]num{a}, []num{b}, x)
}

// hyp2f1 takes the series in whichever of x, x/(x−1), 1−x, 1/(1−x) and 1/x is small [DLMF, §15.8].
// On the cut x > 1 it is the limit from below, as the principal value of (1−x)^a is.
func (ev *evaluator) hyp2f1(a, b, c, x num) num {
	series := func(a, b, c, x num) num { return ev.hypergeometricSeries([]num{a, b}, []num{c}, x) }
	if a.isPole() || b.isPole() || c.isPole() || x.log2() < -0.6 {
		return series(a, b, c, x)
	}
	rest, ca, cb := ev.sub(one, x), ev.sub(c, a), ev.sub(c, b)
	excess := ev.sub(ca, b)
	switch {
	case rest.isZero() && excess.sign() > 0:
		return ev.mul(ev.product(ev.gamma(c), ev.gamma(excess), ev.overGamma(ca)), ev.overGamma(cb))
	case rest.isZero() && (excess.sign() < 0 || excess.isZero()):
		return ev.fail(undefined("hyp2f1 is infinite at 1"))
	case rest.mayVanish():
		return lost
	case ca.isPole() || cb.isPole():
		return ev.mul(ev.pow(rest, excess), series(ca, cb, c, x))
	}
	// The connection formulas cost more, and much more where they are limits.
	size, gap := x.log2(), rest.log2()
	enough := -0.25
	if _, degenerate := excess.integer(); degenerate || ev.sub(a, b).isZero() {
		enough = -0.1
	}
	switch best := min(gap, -gap, -size); {
	case size-gap < min(size, max(best, enough), -0.01):
		return ev.mul(ev.pow(rest, a.neg()), series(a, cb, c, ev.quo(x.neg(), rest)))
	case size < min(max(best, enough), -0.01):
		return series(a, b, c, x)
	case best > -0.01:
		return ev.fail(cannotTell("hyp2f1 has no quick series at this argument"))
	case best == gap:
		return ev.limit(excess, func(shift num) num {
			a := ev.add(a, shift)
			ca, cb := ev.sub(c, a), ev.sub(c, b)
			s := ev.sub(ca, b)
			regular := ev.product(ev.mul(ev.gamma(s), ev.overGamma(ca)), ev.overGamma(cb), series(a, b, ev.sub(one, s), rest))
			singular := ev.product(ev.mul(ev.gamma(s.neg()), ev.overGamma(a)), ev.overGamma(b), series(ca, cb, ev.plus(s, 1), rest))
			return ev.mul(ev.gamma(c), ev.add(regular, ev.mul(singular, ev.pow(rest, s))))
		}, &a, &b, &c, &rest)
	default:
		return ev.limit(ev.sub(a, b), func(shift num) num {
			branch := func(a, b num) num {
				weight, lower := ev.product(ev.gamma(ev.sub(b, a)), ev.overGamma(b), ev.overGamma(ev.sub(c, a))), ev.plus(ev.sub(a, b), 1)
				if best == -gap {
					return ev.product(weight, ev.pow(rest, a.neg()), series(a, ev.sub(c, b), lower, ev.quo(one, rest)))
				}
				return ev.product(weight, ev.pow(x.neg(), a.neg()), series(a, ev.plus(ev.sub(a, c), 1), lower, ev.quo(one, x)))
			}
			a := ev.add(a, shift)
			return ev.mul(ev.gamma(c), ev.add(branch(a, b), branch(b, a)))
		}, &a, &b, &c, &x, &rest)
	}
}

// limit returns f(0), for a formula whose poles cancel if critical is an integer. Balls then take a tiny
// shift at twice the precision, with the inputs at their midpoints, whose errors the poles would magnify.
func (ev *evaluator) limit(critical num, f func(shift num) num, inputs ...*num) num {
	if !ev.sub(critical, num{re: math.Round(critical.float())}).mayVanish() {
		return f(num{})
	}
	if ev.isMachine() {
		// Interpolation from both sides. The formula holds a power of its last input to the shift.
		step := -10 - int(math.Log2(1+math.Abs(inputs[len(inputs)-1].log2())))
		mean := func(e int) num { return ev.midway(f(powerOfTwo(e)), f(powerOfTwo(e).neg())) }
		near := mean(step)
		correction := ev.over(ev.sub(near, mean(step+1)), 3)
		return ev.widen(ev.add(near, correction), max(correction.log2()-16, 2*correction.log2()-near.log2()+2))
	}
	// A second value, at another shift and with the inputs moved by their errors, gives the error.
	before, shift, moved := ev.mode, powerOfTwo(-int(ev.prec)-24), make([]num, len(inputs))
	ev.mode, ev.estimated = mode{2*ev.prec + 64, 8 * int(ev.prec)}, true
	for i, x := range inputs {
		moved[i], *x = ev.offCenter(*x, i), x.center()
	}
	y := f(shift)
	for i, x := range inputs {
		*x = moved[i]
	}
	gap := ev.sub(y, f(shift.neg()))
	ev.mode = before
	return ev.widen(y, gap.log2()+4)
}

// expandHypergeometric returns a series that ends as a polynomial.
func (ev *evaluator) expandHypergeometric(a []num, b num, x polynomial) (polynomial, bool) {
	last, ends := lastIndex(a)
	if !ends || last > ev.degreeLimit() {
		return nil, false
	}
	p := polynomial{one}
	for k := range last {
		p = append(p, ev.mul(p[k], ev.termRatio(a, []num{b}, one, k)))
	}
	return ev.compose(p, x)
}
