package direct

import (
	"math"
	"slices"

	"github.com/staircase/staircase/internal/lists"
)

// This file integrates by the double exponential rules of Takahasi and Mori. A change of variable
// makes the integrand fall like exp(−e^u) towards both ends, whatever integrable singularity it has
// there, and the trapezoidal rule in u then doubles its digits when its step is halved. The difference
// of two rules is the estimate of the error. The first rule walks outward until the terms vanish, and
// so also finds out whether the integral diverges.

// stretch is a change of variable for one half of a range. Each gives the distance from a finite end.
type stretch uint8

const (
	inSegment  stretch = iota // 1/(1 + exp(π·sinh u)) of the length
	nearOnRay                 // exp(−π/2·sinh u)
	farOnRay                  // exp(π/2·sinh u)
	nearFading                // exp(−u − exp u), where the integrand falls exponentially along the ray
	farFading                 // exp(u − exp −u)
	plainExp                  // exp u, from which the others are made
	firstStep  = 0.5
	furthestU  = 13
	finestStep = 1.0 / (1 << 13)
)

func (s stretch) isFar() bool { return s == farOnRay || s == farFading }

type abscissa struct{ at, weight num }

type abscissaKey struct {
	stretch
	u    float64
	prec uint
}

func (ev *evaluator) abscissa(s stretch, u float64) abscissa {
	if ev.isMachine() && s < nearFading {
		grow := math.Exp(u)
		sinh, cosh := math.Pi/2*(grow-1/grow), math.Pi/2*(grow+1/grow)
		if s != inSegment {
			sinh, cosh = sinh/2, cosh/2
		}
		if s != farOnRay {
			sinh = -sinh
		}
		at := ev.exp(num{re: sinh}).center()
		if s == inSegment && at.big == nil {
			at.re, cosh = at.re/(1+at.re), cosh/(1+at.re)
		}
		return abscissa{at, ev.mul(at, num{re: cosh}).center()}
	}
	key := abscissaKey{s, u, ev.prec}
	x, known := ev.program.abscissas[key]
	if known {
		return x
	}
	var exponent, slope num
	if s >= nearFading {
		v := num{re: u}
		if s == nearFading {
			v.re = -u
		}
		shrink := ev.expOfStep(-v.re)
		exponent, slope = ev.sub(v, shrink), ev.plus(shrink, 1)
	} else {
		factor := ev.scaled(ev.pi(), -2)
		if s == inSegment {
			factor = ev.scaled(factor, 1)
		}
		grow, shrink := ev.expOfStep(u), ev.expOfStep(-u)
		if exponent, slope = ev.mul(factor, ev.sub(grow, shrink)), ev.mul(factor, ev.add(grow, shrink)); s != farOnRay {
			exponent = exponent.neg()
		}
	}
	at := ev.exp(exponent)
	if s == inSegment {
		inverse := ev.quo(one, ev.plus(at, 1))
		at, slope = ev.mul(at, inverse), ev.mul(slope, inverse)
	}
	x = abscissa{at.center(), ev.mul(at, slope).center()}
	ev.program.abscissas[key] = x
	return x
}

// expOfStep returns exp(u) for a point of a rule, from an earlier point and its last step.
func (ev *evaluator) expOfStep(u float64) num {
	key := abscissaKey{plainExp, u, ev.prec}
	x, known := ev.program.abscissas[key]
	if !known {
		if step := math.Copysign(math.Ldexp(1, math.Ilogb(u)+1-significant(u)), u); u != 0 && u != step {
			x.at = ev.mul(ev.expOfStep(u-step), ev.expOfStep(step))
		} else {
			x.at = ev.exp(num{re: u})
		}
		ev.program.abscissas[key] = x
	}
	return x.at
}

// anchor is a polynomial part of the integrand that vanishes at an end, expanded about that end.
// So 1 − t keeps its digits however close t is to 1.
type anchor struct {
	n *node
	p polynomial
}

// side is a half of a range.
type side struct {
	stretch
	end     num // with extra digits
	origin  num // the same in the present mode
	scale   num // signed, pointing into the range
	anchors []anchor
	// reach is where terms cease to be taken, and tail the binary logarithm of what is left out.
	reach, tail float64
	// cut says that the reach is where values were lost, not where they became negligible.
	cut bool
	// samples are the terms so far.
	samples []sample
	taper   taper
}

type sample struct {
	u, size float64 // size is the binary logarithm of the term
	// depth is |log2| of the distance, and density log2 of the integrand times the distance.
	depth, density, noise float64
	sign                  int
	term                  num
}

// quadrature is the integral over one range.
type quadrature struct {
	*evaluator
	n     *node
	sides [2]side
	sum   num
	// peak is the binary logarithm of the largest term.
	peak float64
	// futile counts the values that more bits did not improve.
	futile int
	// settled is the stamp of the constants at the last term that had all bits.
	settled int64
}

func (ev *evaluator) anchors(n *node, end num) (list []anchor) {
	l := ev.program.landmarksOf(n)
	if len(l.singular) == 0 && len(l.steep) == 0 || len(l.polynomials) == 0 && !slices.ContainsFunc(l.singular, func(s singularity) bool { return s.base.op == opAdd }) {
		return nil
	}
	candidates := slices.Clone(l.polynomials)
	for _, s := range l.singular {
		if s.polynomial && s.base.op == opAdd {
			candidates = lists.AppendNew(candidates, s.base)
		}
	}
	ev.in(ev.setup(), func() {
		for _, c := range candidates {
			if ev.set(n.slot, end); end.isZero() || !ev.isSmall(c) {
				continue
			}
			if p, ok := ev.expand(c, n.slot, polynomial{end, one}); ok && len(p) <= maxRootDegree+1 {
				p = slices.Clone(p)
				for i := 0; i < len(p) && p[i].mayVanish() && !p[i].isLost(); i++ {
					p[i] = num{}
				}
				list = append(list, anchor{c, p})
			}
		}
	})
	for _, a := range list {
		for i, c := range a.p {
			a.p[i] = ev.lowered(c)
		}
	}
	return list
}

// isSmall reports whether the terms of a sum cancel.
func (ev *evaluator) isSmall(sum *node) bool {
	return sum.op == opAdd && !(ev.eval(sum).log2() > ev.eval(sum.args[0]).log2()-8)
}

// lowered returns a number in the form that is quickest in the present mode.
func (ev *evaluator) lowered(x num) num {
	if m, ok := ev.quick(x); ok {
		return m
	}
	return x
}

func (q *quadrature) integrand(s *side, origin, distance num) num {
	q.set(q.n.slot, q.add(origin, distance))
	if len(s.anchors) == 0 && q.takesDoubles(q.n) {
		if y := q.shortAt(q.n, q.shortOf(q.slots[q.n.slot])); y.valid() {
			return q.fromDouble(y.mid, y.rad)
		}
	}
	for _, a := range s.anchors {
		a.n.value, a.n.stamp = q.horner(a.p, distance), q.stamps[q.n.slot]
	}
	return q.eval(q.n.args[0])
}

func (q *quadrature) negligible(size float64) bool {
	return size < q.peak-q.goal()-10 || math.IsInf(size, -1)
}

// term returns the term of the rule at u, and false if its value is lost.
func (q *quadrature) term(s *side, u float64) (num, sample, bool) {
	x := q.abscissa(s.stretch, u)
	distance := q.mul(x.at, s.scale)
	y := q.tapered(s, u, distance)
	term := q.mul(y, x.weight)
	size, noise := term.log2(), term.errorLog2()
	q.left -= 10
	// More bits recover a lost value only within the digits of the end.
	recoverable := term.isLost() && math.Abs(x.at.log2()) < 2*float64(q.prec)+16 && !s.isFar()
	if q.err == nil && (recoverable || noise > max(size, q.peak)-q.goal()+2) && q.futile < 3 {
		extra := min(2*math.Abs(x.at.log2())+48, 4*float64(q.prec))
		if !y.mayVanish() {
			extra = min(extra, float64(q.prec)-y.accuracy()+24)
		}
		q.in(q.finer(uint(extra)), func() { y = q.integrand(s, s.end, q.mul(x.at, s.scale.center())) })
		if better := q.mul(y, x.weight); better.errorLog2() < noise-4 {
			term, size, noise = better, better.log2(), better.errorLog2()
		} else if u < 3 {
			q.futile++
		}
	}
	if q.err != nil || term.isLost() || u >= 2 && term.mayVanish() && !q.negligible(size-10) && size > s.outermost().size {
		return lost, sample{}, false
	}
	at := sample{term: term, u: u, size: size, noise: noise - size, sign: y.sign()}
	if term.mayVanish() && q.negligible(size-14) {
		at.size -= 14 // mere rounding, which no walk further out would reduce
	}
	if u >= 1 {
		depth := x.at.log2()
		at.depth, at.density = math.Abs(depth), y.log2()+depth
	}
	return term, at, true
}

func (s *side) outermost() sample {
	if len(s.samples) == 0 {
		return sample{size: math.Inf(1)}
	}
	return s.samples[len(s.samples)-1]
}

// outerTerm is term for a point so far out that the integrand may be out of reach there.
func (q *quadrature) outerTerm(s *side, u float64, work int64) (term num, at sample, ok bool) {
	q.sparingly(work, func() { term, at, ok = q.term(s, u) })
	return term, at, ok
}

// walk takes the terms of the first rule on one side.
func (q *quadrature) walk(s *side, from float64) {
	s.tail = math.Inf(-1)
	start, quiet := q.left, 0
	for u := from; q.ok(); u += firstStep {
		var term num
		var at sample
		ok := u <= furthestU
		work := 100_000 + 50*(start-q.left)/int64(1+len(s.samples))
		if u < 2 {
			term, at, ok = q.term(s, u)
		} else if ok {
			term, at, ok = q.outerTerm(s, u, work)
		}
		if !ok {
			s.reach, s.cut = u, quiet == 0
			return
		}
		q.sum, q.peak, s.samples = q.add(q.sum, term), max(q.peak, at.size), append(s.samples, at)
		if quiet++; !q.negligible(at.size) {
			quiet = 0
		}
		if u >= 7 && s.rising() {
			s.reach, s.cut = u+firstStep, true
			return
		}
		if s.reach = u; u >= 3 && quiet >= 1 && !s.rising() && (u >= 5 || !q.lurks(s, work)) {
			return
		}
	}
}

// lurks reports whether something that is negligible so far fails to fall further out.
func (q *quadrature) lurks(s *side, work int64) bool {
	if s.stretch >= nearFading || s.stretch != farOnRay && len(q.program.landmarksOf(q.n).singular) == 0 {
		return false
	}
	u := 5.0
	if s.stretch != inSegment {
		u = 5.5
	}
	futile := q.futile
	q.futile = math.MaxInt32
	defer func() { q.futile = futile }()
	_, first, ok := q.outerTerm(s, u, work/8)
	if !ok || first.noise > -8 || first.density < -first.depth*3/4+q.peak {
		return false
	}
	_, second, ok := q.outerTerm(s, u+firstStep, work/8)
	return ok && second.noise < -8 && (second.density > first.density-1 || !q.negligible(first.size))
}

// rising reports whether the integrand times the distance has not fallen over the last samples, and
// has kept its sign.
func (s *side) rising() bool {
	n := len(s.samples)
	if n < 5 {
		return false
	}
	last, before := s.samples[n-1], s.samples[n-2]
	slack := 8*math.Exp2(max(last.noise, before.noise)) + 1e-14*(last.depth+math.Abs(last.density)) + math.Exp2(4-before.depth)
	return last.noise < -4 && last.density >= before.density-min(slack, 0.1) && last.sign == before.sign && last.sign == s.samples[n-3].sign
}

// judge estimates what lies beyond a side that was cut short, as if the integrand were a power there.
func (q *quadrature) judge(s *side) {
	if !s.cut {
		return
	}
	slices.SortFunc(s.samples, func(a, b sample) int { return int(math.Copysign(1, a.u-b.u)) })
	n := len(s.samples)
	if n < 4 {
		q.fail(cannotTell("an integrand cannot be evaluated"))
		return
	}
	last, before := s.samples[n-1], s.samples[n-2]
	power := (before.density - last.density) / (last.depth - before.depth)
	switch {
	case s.rising() && last.depth > 12 && !q.oscillates(s, last.u):
		q.fail(errIntegralDiverges)
	case q.negligible(last.size):
	case power > 1e-4 && last.size < before.size:
		s.tail = max(last.size, last.density-math.Log2(power)) + 2
	default:
		q.fail(cannotTell("cannot tell whether an integral converges"))
	}
}

// oscillates reports whether some phase of the integrand is large at u.
func (q *quadrature) oscillates(s *side, u float64) bool {
	q.set(q.n.slot, q.add(s.origin, q.mul(q.abscissa(s.stretch, u).at, s.scale)))
	return slices.ContainsFunc(q.program.landmarksOf(q.n).phases, func(phase *node) bool {
		re, _ := q.eval(phase).parts()
		return !(re.log2() < 10)
	})
}

// trim pulls in the reach to the first of the negligible terms at the outside.
func (q *quadrature) trim(s *side, step float64) {
	if s.cut {
		return
	}
	last := 0.0
	for _, at := range s.samples {
		if !q.negligible(at.size) {
			last = max(last, at.u)
		}
	}
	s.reach = min(s.reach, last+step)
}

// fades reports whether the first rule shows an integrand that falls exponentially along a ray, at a moderate distance.
func (q *quadrature) fades() bool {
	s := &q.sides[1]
	if !q.isFine() || s.stretch != farOnRay || s.cut || q.sides[0].cut || q.err != nil {
		return false
	}
	q.trim(s, firstStep)
	last := s.outermost()
	return s.reach > firstStep && s.reach <= 2.5 && last.density < q.peak-200*last.depth
}

// missOfWiderRule returns the binary logarithm of the distance of a sum from that of the rule with 3/2 of its step.
// Where the rule with twice the step was nearly right, this confirms the sum with a third of the points of a halving.
func (q *quadrature) missOfWiderRule(sum num, step float64) float64 {
	if !q.isFine() || q.sides[0].cut || q.sides[1].cut {
		return math.Inf(1)
	}
	var wider num
	for i := range q.sides {
		s := &q.sides[i]
		for _, at := range s.samples {
			if math.Mod(at.u, 3*step) == 0 {
				wider = q.add(wider, at.term)
			}
		}
		for u := 1.5 * step; u < s.reach; u += 3 * step {
			term, _, ok := q.term(s, u)
			if wider = q.add(wider, term); !ok {
				_ = q.forgive() // the next halving meets the point again
				return math.Inf(1)
			}
		}
	}
	return q.sub(sum, q.mul(wider, num{re: 1.5 * step})).log2()
}

// tanhSinh applies the rules, and also reports whether they fell short of the goal.
func (ev *evaluator) tanhSinh(n *node, first, second side) (sum num, short bool) {
	q := quadrature{evaluator: ev, n: n, sides: [2]side{first, second}, peak: math.Inf(-1)}
	for i := range q.sides {
		s := &q.sides[i]
		s.origin = ev.lowered(s.end)
		q.walk(s, float64(i)*firstStep)
	}
	if q.fades() {
		first.stretch, second.stretch = nearFading, farFading
		return ev.tanhSinh(n, first, second)
	}
	for i := range q.sides {
		if s := &q.sides[i]; s.cut && (s.rising() || len(s.samples) < 4) {
			if s.reach < 2 && ev.err == nil {
				return lost, false
			}
			q.judge(s)
		}
	}
	before, gap, stalled := ev.mul(q.sum, num{re: firstStep}), math.Inf(1), 0
	for step := firstStep / 2; step >= finestStep && ev.ok(); step /= 2 {
		for i := range q.sides {
			s := &q.sides[i]
			if ev.isFine() && (s.isFar() || s.end.isZero()) && !s.cut {
				s.taper = newTaper(s.samples)
			}
			for u := step; u < s.reach && ev.ok(); u += 2 * step {
				term, at, ok := q.term(s, u)
				if !ok && u+2*step > s.reach && u > 2 {
					_ = ev.forgive() // the outermost point is left to the tail
					s.reach = u
					break
				}
				q.sum, q.peak, s.samples = q.add(q.sum, term), max(q.peak, at.size), append(s.samples, at)
			}
			q.trim(s, step)
		}
		if sum = ev.mul(q.sum, num{re: step}); sum.isLost() {
			return lost, false
		}
		floor := max(max(q.peak+math.Log2(step), sum.log2())-ev.goal(), sum.errorLog2()+2)
		for i := range q.sides {
			if s := &q.sides[i]; s.cut {
				q.judge(s)
				floor = max(floor, s.tail)
			}
		}
		last := gap
		if gap = ev.sub(sum, before).log2(); gap > last-2 && gap < sum.log2()-16 {
			stalled++
		}
		if gained := q.peak - gap; gap > floor && gained > 0.8*(q.peak-floor) && gained > 1.8*(q.peak-last) && step <= firstStep/8 {
			gap = min(gap, q.missOfWiderRule(sum, step))
		}
		if step <= firstStep/4 && (gap <= floor || stalled >= 3) {
			sum = ev.widen(ev.widen(sum, max(gap, q.peak-ev.goal()-8)), max(q.sides[0].tail, q.sides[1].tail))
			if stalled >= 3 {
				sum = ev.widen(sum, last+3)
			}
			return ev.product(sum, first.scale, whole(first.scale.sign())), stalled >= 3 || max(q.sides[0].tail, q.sides[1].tail) > q.peak-ev.goal()+8
		}
		before = sum
	}
	return ev.fail(cannotTell("the quadrature of an integral does not settle")), true
}
