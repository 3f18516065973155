package direct

import (
	"math/big"
	"slices"
)

// polynomial lists coefficients from degree 0 up.
type polynomial []num

// maxDegree bounds the polynomials that are multiplied out.
const maxDegree = 1500

// degreeLimit is lower in machine arithmetic, where a longer polynomial would cancel all its digits.
func (ev *evaluator) degreeLimit() int {
	if ev.isMachine() {
		return 64
	}
	return maxDegree
}

func (p polynomial) trimmed() polynomial {
	for len(p) > 0 && p[len(p)-1].isZero() {
		p = p[:len(p)-1]
	}
	return p
}

// mayBePolynomial reports whether n is a polynomial in a slot, given that its exponents and degrees
// turn out to be natural numbers.
func (n *node) mayBePolynomial(slot int) bool { return n.polynomialIn(slot, map[*node]bool{}) }

func (n *node) polynomialIn(slot int, passed map[*node]bool) bool {
	if !n.has(slot) || passed[n] {
		return true
	}
	variable := n.args
	switch n.op {
	case opVariable, opAdd, opMul:
	case opPow:
		if _, natural := n.args[1].value.natural(); n.args[1].op == opNumber && !natural {
			return false
		}
		variable = n.args[:1]
	case opSum:
		if n.inexact {
			return false
		}
		variable = n.args[:1]
	case opCall:
		if n.fn.expansion == nil {
			return false
		}
		variable = n.args[len(n.args)-1:]
	default:
		return false
	}
	for _, a := range n.args {
		if a.has(slot) && (!slices.Contains(variable, a) || !a.polynomialIn(slot, passed)) {
			return false
		}
	}
	passed[n] = true
	return true
}

// expand multiplies out a node that may be a polynomial in a slot, with the polynomial x for the slot.
func (ev *evaluator) expand(n *node, slot int, x polynomial) (p polynomial, ok bool) {
	if !n.has(slot) {
		return polynomial{ev.eval(n)}.trimmed(), ev.ok()
	}
	ev.left -= 10
	switch n.op {
	case opVariable:
		return x, true
	case opAdd, opMul:
		for i, a := range n.args {
			q, ok := ev.expand(a, slot, x)
			switch {
			case !ok || n.op == opMul && len(p)+len(q) > ev.degreeLimit():
				return nil, false
			case i == 0:
				p = q
			case n.op == opAdd:
				p = ev.polyAdd(p, q)
			default:
				p = ev.polyMul(p, q)
			}
		}
		return p, ev.ok()
	case opPow:
		k, natural := ev.eval(n.args[1]).natural()
		if !natural || k > ev.degreeLimit() || n.args[1].has(slot) {
			return nil, false
		}
		base, ok := ev.expand(n.args[0], slot, x)
		if !ok || k*(len(base)-1) > ev.degreeLimit() {
			return nil, false
		}
		return ev.polyPow(base, k), ev.ok()
	case opSum:
		before, stamp := ev.slots[n.slot], ev.stamps[n.slot]
		defer func() { ev.slots[n.slot], ev.stamps[n.slot] = before, stamp }()
		for k, last := ev.sumLimit(n.args[1], -1), ev.sumLimit(n.args[2], 1); k <= last && ev.ok(); k++ {
			ev.set(n.slot, whole(k))
			q, ok := ev.expand(n.args[0], slot, x)
			if !ok {
				return nil, false
			}
			p = ev.polyAdd(p, q)
		}
		return p, ev.ok()
	}
	var args arguments
	last := len(n.args) - 1
	for i, a := range n.args[:last] {
		args[i] = ev.eval(a)
	}
	if p, ok = ev.expand(n.args[last], slot, x); !ok {
		return nil, false
	}
	// The shifts of a formula, at neighbouring points, ask for the same few polynomials.
	key, plain := expansionKey{n.fn, args, ev.mode, [2]num{}}, len(p) == 2
	if copy(key.argument[:], p); slices.ContainsFunc(slices.Concat(args[:], p), func(x num) bool { return x.big != nil }) {
		plain = false
	}
	if known, ok := ev.program.expansions[key]; ok && plain {
		ev.left -= known.work
		return slices.Clone(known.polynomial), ev.ok()
	}
	before := ev.left
	if p, ok = n.fn.expansion(ev, args, p); ok && plain && ev.ok() && ev.staysExact(p) && len(ev.program.expansions) < maxRemembered/16 {
		ev.program.expansions[key] = knownExpansion{slices.Clone(p), before - ev.left}
	}
	return p, ok && ev.ok()
}

type expansionKey struct {
	fn *function
	arguments
	mode
	argument [2]num
}

// knownExpansion is paid for at each use, so that what a budget allows does not depend on the order of the points.
type knownExpansion struct {
	polynomial
	work int64
}

var identity = polynomial{{}, one}

func (ev *evaluator) polyAdd(p, q polynomial) polynomial {
	if len(p) < len(q) {
		p, q = q, p
	}
	p = slices.Clone(p)
	for i, c := range q {
		p[i] = ev.add(p[i], c)
	}
	return p.trimmed()
}

func (ev *evaluator) polyMul(p, q polynomial) polynomial {
	if len(p) == 0 || len(q) == 0 {
		return nil
	}
	if min(len(p), len(q)) > 6 && ev.staysExact(p) && ev.staysExact(q) {
		return ev.exactProduct(p, q)
	}
	r := make(polynomial, len(p)+len(q)-1)
	for i, a := range p {
		for j := 0; j < len(q) && !a.isZero() && ev.ok(); j++ {
			r[i+j] = ev.add(r[i+j], ev.mul(a, q[j]))
		}
	}
	return r
}

func (ev *evaluator) staysExact(p polynomial) bool {
	return ev.exactBits > shortFractions && !slices.ContainsFunc(p, func(c num) bool { return !c.isExact() })
}

// cleared returns an exact polynomial as integers over a denominator, and their greatest length in words.
func (p polynomial) cleared() (tops []*big.Int, bottom *big.Int, words int) {
	bottom = big.NewInt(1)
	var scratch big.Int
	rats := make([]*big.Rat, len(p))
	for i, c := range p {
		if rats[i] = c.rat(); scratch.Rem(bottom, rats[i].Denom()).Sign() != 0 {
			scratch.GCD(nil, nil, bottom, rats[i].Denom())
			bottom.Mul(bottom, scratch.Quo(rats[i].Denom(), &scratch))
		}
	}
	for _, r := range rats {
		top := new(big.Int).Quo(bottom, r.Denom())
		tops, words = append(tops, top.Mul(top, r.Num())), max(words, len(top.Bits()))
	}
	return tops, bottom, words
}

// exactProduct multiplies in integers, which spares a reduction for each pair of coefficients.
func (ev *evaluator) exactProduct(p, q polynomial) polynomial {
	a, bottom, wordsA := p.cleared()
	b, other, wordsB := q.cleared()
	bottom.Mul(bottom, other)
	r := make(polynomial, len(p)+len(q)-1)
	var term big.Int
	for k := 0; k < len(r) && ev.ok(); k++ {
		sum := new(big.Int)
		for i := max(0, k-len(b)+1); i <= min(k, len(a)-1); i++ {
			if a[i].Sign() != 0 && b[k-i].Sign() != 0 {
				sum.Add(sum, term.Mul(a[i], b[k-i]))
				ev.left -= int64(4 + wordsA*wordsB/10)
			}
		}
		if sum.Sign() != 0 {
			r[k] = fraction(new(big.Rat).SetFrac(sum, bottom))
			ev.left -= int64(100 + 20*(wordsA+wordsB))
		}
	}
	return r
}

func (ev *evaluator) polyPow(base polynomial, k int) polynomial {
	p := polynomial{one}
	for ; k > 0; k >>= 1 {
		if k&1 == 1 {
			p = ev.polyMul(p, base)
		}
		if k > 1 {
			base = ev.polyMul(base, base)
		}
	}
	return p
}

// compose returns p(x).
func (ev *evaluator) compose(p, x polynomial) (r polynomial, ok bool) {
	if slices.Equal(x, identity) {
		return p, true
	}
	if (len(p)-1)*(len(x)-1) > ev.degreeLimit() {
		return nil, false
	}
	if len(x) == 2 && len(p) > 8 && ev.staysExact(p) && ev.staysExact(x) {
		return ev.exactShift(p, x), true
	}
	for _, c := range slices.Backward(p) {
		r = ev.polyAdd(ev.polyMul(r, x), polynomial{c})
	}
	return r, true
}

// exactShift composes with a linear polynomial in integers.
func (ev *evaluator) exactShift(p, x polynomial) polynomial {
	tops, bottom, words := p.cleared()
	line, below, _ := x.cleared()
	sum, power, spare := []*big.Int{tops[len(p)-1]}, big.NewInt(1), new(big.Int)
	for k := len(p) - 2; k >= 0 && ev.ok(); k-- {
		sum = append(sum, new(big.Int))
		for i := len(sum) - 1; i > 0; i-- {
			sum[i].Add(sum[i].Mul(sum[i], line[0]), spare.Mul(sum[i-1], line[1]))
		}
		sum[0].Add(sum[0].Mul(sum[0], line[0]), spare.Mul(tops[k], power.Mul(power, below)))
		ev.left -= int64(len(sum) * (8 + (words+len(power.Bits()))/3))
	}
	bottom.Mul(bottom, power)
	r := make(polynomial, len(sum))
	for i := 0; i < len(r) && ev.ok(); i++ {
		r[i] = fraction(new(big.Rat).SetFrac(sum[i], bottom))
		ev.left -= int64(100 + 40*len(sum[i].Bits()))
	}
	return r
}

func (ev *evaluator) horner(p polynomial, x num) (y num) {
	for i := len(p) - 1; i >= 0 && ev.err == nil; i-- {
		y = ev.add(ev.mul(y, x), p[i])
	}
	return y
}

func (ev *evaluator) slope(p polynomial) (d polynomial) {
	for i := 1; i < len(p); i++ {
		d = append(d, ev.times(p[i], i))
	}
	return d
}

// area returns the integral of p from a to b.
func (ev *evaluator) area(p polynomial, a, b num) num {
	primitive := make(polynomial, len(p)+1)
	for i, c := range p {
		primitive[i+1] = ev.over(c, i+1)
	}
	return ev.sub(ev.horner(primitive, b), ev.horner(primitive, a))
}
