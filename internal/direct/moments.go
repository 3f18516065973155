package direct

import (
	"math/big"
	"slices"
)

// This file integrates a product of orthogonal polynomials against a classical weight, term by term
// through Euler's integrals. At a high degree that is exact where quadrature is slow, and loses the
// value among its waves.

func factorsOf(n *node) []*node {
	if n.op == opMul {
		return n.args
	}
	return []*node{n}
}

// mayBeWeighted reports whether n is a product of polynomials, some of a family, of powers of
// polynomials and of exponentials of polynomials.
func (n *node) mayBeWeighted(slot int) bool {
	family := false
	for _, f := range factorsOf(n) {
		if f.op == opPow && !f.args[1].has(slot) || f.op == opCall && f.fn == functions["exp"] {
			f = f.args[0]
		}
		if !f.mayBePolynomial(slot) {
			return false
		}
		family = family || f.op == opCall && f.has(slot)
	}
	return family
}

// weightedForm is an integrand p(u)·u^alpha·(1−u)^beta·exp(exponent(u)).
type weightedForm struct {
	// p is the product of the factors.
	factors     []polynomial
	exponent    polynomial
	alpha, beta num
	// scale is a constant factor, kept apart so that p stays exact.
	scale num
}

// weigh writes an integrand in that form, with a linear polynomial in u for its variable.
func (ev *evaluator) weigh(n *node, t polynomial) (w weightedForm, ok bool) {
	length := 1
	w.scale = one
	for _, f := range factorsOf(n.args[0]) {
		switch {
		case !f.has(n.slot):
			w.scale = ev.mul(w.scale, ev.eval(f))
			continue
		case f.op == opCall && f.fn.expansion == nil:
			q, ok := ev.expand(f.args[0], n.slot, t)
			if w.exponent = ev.polyAdd(w.exponent, q); !ok {
				return w, false
			}
			continue
		case f.op == opPow:
			power := ev.eval(f.args[1])
			if _, natural := power.natural(); natural {
				break
			}
			base, ok := ev.expand(f.args[0], n.slot, t)
			if base = base.trimmed(); len(base) > 1 && base[0].isZero() {
				base, w.alpha = base[1:], ev.add(w.alpha, power)
			}
			if len(base) == 2 && ev.add(base[0], base[1]).isZero() {
				base, w.beta = base[:1], ev.add(w.beta, power)
			}
			if !ok || len(base) != 1 || !base.isReal() || base[0].sign() <= 0 {
				return w, false
			}
			w.scale = ev.mul(w.scale, ev.pow(base[0], power))
			continue
		}
		q, ok := ev.expand(f, n.slot, t)
		if !ok || length+len(q) > ev.degreeLimit() {
			return w, false
		}
		w.factors, length = append(w.factors, q), length+len(q)-1
	}
	w.exponent = append(slices.Clone(w.exponent), make(polynomial, max(0, 3-len(w.exponent)))...)
	w.scale = ev.mul(w.scale, ev.exp(w.exponent[0]))
	return w, len(w.exponent) == 3 && w.exponent.isReal() && ev.less(one.neg(), w.alpha) && ev.less(one.neg(), w.beta) && ev.ok()
}

// momentSum returns the sum of p[k]·m(k) for k = first, first + step, ..., given the factors of p, m(first) and the
// quotients m(k+step)/m(k).
func (ev *evaluator) momentSum(factors []polynomial, first, step int, moment func() num, ratio func(k int) (above, below num)) num {
	sum, exact := ev.exactMomentSum(factors, first, step, ratio)
	if !exact {
		p := polynomial{one}
		for _, q := range factors {
			p = ev.polyMul(p, q)
		}
		for k := lastStep(len(p), first, step); k >= first && ev.ok(); k -= step {
			sum = ev.add(p[k], ev.mul(sum, ev.quo(ratio(k))))
		}
	}
	if sum.isZero() {
		return sum
	}
	return ev.mul(sum, moment())
}

// lastStep returns the last of first, first + step, ... that is below a length.
func lastStep(length, first, step int) int { return first + (length-first+step-1)/step*step - step }

// exactMomentSum is momentSum for m(first) = 1 in integers, with one reduction at the end. It takes short polynomials only.
func (ev *evaluator) exactMomentSum(factors []polynomial, first, step int, ratio func(k int) (above, below num)) (num, bool) {
	const longest, mostWords = 100, 16
	p, bottom := []big.Int{*big.NewInt(1)}, big.NewInt(1)
	var term big.Int
	for _, q := range factors {
		if len(q) == 0 || len(p)+len(q) > longest || !ev.staysExact(q) {
			return num{}, false
		}
		tops, below, words := q.cleared()
		if words > mostWords {
			return num{}, false
		}
		next := make([]big.Int, len(p)+len(q)-1)
		for i := range p {
			for j, c := range tops {
				next[i+j].Add(&next[i+j], term.Mul(&p[i], c))
			}
		}
		ev.left -= int64(len(p)*len(q)*(20+words) + 100*len(q))
		p, bottom = next, bottom.Mul(bottom, below)
	}
	sum, scale, factor := new(big.Int), big.NewInt(1), new(big.Int)
	for k := lastStep(len(p), first, step); k >= first; k -= step {
		above, below := ratio(k)
		if !above.isExact() || !below.isExact() || below.isZero() || above.length()+below.length() > 64*mostWords {
			return num{}, false
		}
		a, b := above.rat(), below.rat()
		scale.Set(term.Mul(scale, factor.Mul(a.Denom(), b.Num())))
		sum.Set(term.Mul(sum, factor.Mul(a.Num(), b.Denom())))
		sum.Add(sum, term.Mul(&p[k], scale))
		ev.left -= int64(200 + 4*len(sum.Bits()))
	}
	return fraction(new(big.Rat).SetFrac(sum, bottom.Mul(bottom, scale))), true
}

// gammaMoments integrates p(u)·u^alpha·exp(−rate·u^power) from 0 to ∞, over the coefficients from
// first on in steps of the power.
func (ev *evaluator) gammaMoments(w weightedForm, first, power int) num {
	rate := w.exponent[power].neg()
	shape := func(k int) num { return ev.over(ev.plus(w.alpha, k+1), power) }
	return ev.mul(w.scale, ev.momentSum(w.factors, first, power,
		func() num { return ev.quo(ev.gamma(shape(first)), ev.times(ev.pow(rate, shape(first)), power)) },
		func(k int) (num, num) { return shape(k), rate }))
}

// weightedIntegral reports false if the integrand has no classical weight on its range.
func (ev *evaluator) weightedIntegral(n *node) (num, bool) {
	switch lower, upper := n.args[1].infinite(), n.args[2].infinite(); {
	case lower == 0 && upper == 0:
		b := ev.eval(n.args[2])
		length := ev.sub(b, ev.eval(n.args[1]))
		w, ok := ev.weigh(n, polynomial{b, length.neg()})
		if !ok || !w.exponent[1].isZero() || !w.exponent[2].isZero() || !b.isReal() || !length.isReal() {
			return lost, false
		}
		alpha, beta := ev.plus(w.alpha, 1), ev.plus(w.beta, 1)
		both := ev.add(alpha, beta)
		return ev.product(w.scale, length, ev.momentSum(w.factors, 0, 1,
			func() num { return ev.product(ev.gamma(alpha), ev.gamma(beta), ev.overGamma(both)) },
			func(k int) (num, num) { return ev.plus(alpha, k), ev.plus(both, k) })), true
	case lower == 0 && upper > 0:
		w, ok := ev.weigh(n, polynomial{ev.eval(n.args[1]), one})
		switch {
		case !ok || !w.beta.isZero():
		case w.exponent[2].isZero() && w.exponent[1].sign() < 0:
			return ev.gammaMoments(w, 0, 1), true
		case w.exponent[1].isZero() && w.exponent[2].sign() < 0:
			return ev.add(ev.gammaMoments(w, 0, 2), ev.gammaMoments(w, 1, 2)), true
		}
	case lower < 0 && upper > 0:
		if slices.ContainsFunc(factorsOf(n.args[0]), func(f *node) bool {
			return f.op == opPow && f.has(n.slot) && !ev.harmless(singularity{exponent: f.args[1]}, n.slot)
		}) {
			return lost, false
		}
		w, ok := ev.weigh(n, identity)
		if ok && w.exponent[2].sign() < 0 && !w.exponent[1].isZero() {
			w, ok = ev.weigh(n, polynomial{ev.quo(w.exponent[1], ev.times(w.exponent[2], -2)), one})
		}
		if ok && w.exponent[2].sign() < 0 && w.exponent[1].isZero() {
			return ev.times(ev.gammaMoments(w, 0, 2), 2), true
		}
	}
	return lost, false
}
