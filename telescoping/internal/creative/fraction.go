package creative

import (
	"math"
	"math/big"
	"slices"

	"github.com/staircase/staircase/internal/lists"
	"github.com/staircase/staircase/internal/parallel"
	"github.com/staircase/staircase/ore"
	"github.com/staircase/staircase/ore/poly"
)

// fraction is a polynomial times a product of powers of factors, of either sign.
// It need not be in lowest terms, so arithmetic takes no GCD, and common factors
// of a sum are never multiplied out. The zero value is 0.
type fraction struct {
	num  *atom
	exps exponents
}

func newFraction(num poly.Poly, exps exponents) fraction {
	if num.IsZero() {
		return fraction{}
	}
	return fraction{&atom{poly: num}, exps}
}

func (a fraction) isZero() bool { return a.num == nil }

func (t *table) mul(a, b fraction) fraction {
	switch {
	case a.isZero() || b.isZero():
		return fraction{}
	case a.num.poly.IsOne():
		return fraction{b.num, a.exps.times(b.exps)}
	case b.num.poly.IsOne():
		return fraction{a.num, a.exps.times(b.exps)}
	}
	return newFraction(t.product(a.num.poly, b.num.poly), a.exps.times(b.exps))
}

func (t *table) fromRat(r poly.Rat) fraction {
	if r.IsZero() {
		return fraction{}
	}
	return newFraction(r.Num(), t.inverse(r.DenFactors()))
}

// inFactors is fromRat with the numerator factored too. Products of such fractions are never multiplied out.
func (t *table) inFactors(r poly.Rat) fraction {
	unit, powers := poly.Factor(r.Num())
	e := t.inverse(r.DenFactors())
	for _, p := range powers {
		e.bump(t.intern(p.Base), p.Exp)
	}
	return newFraction(poly.BigInt(unit), e)
}

func (t *table) toRat(a fraction) (poly.Rat, error) {
	if a.isZero() {
		return poly.Rat{}, nil
	}
	unit, up := big.NewInt(1), make(exponents, len(a.exps))
	var den []poly.Power
	for id, e := range a.exps {
		if e >= 0 {
			up[id] = e
		} else if c, ok := t.factors[id].poly.Const(); ok {
			unit.Mul(unit, new(big.Int).Exp(c, big.NewInt(int64(-e)), nil))
		} else {
			den = append(den, poly.Power{Base: t.factors[id].poly, Exp: -e})
		}
	}
	return poly.FracFactored(t.expand(a.num.poly, up), unit, den)
}

// longProduct is the number of products of terms from which all cores take part.
const longProduct = 1 << 17

// product returns p·q. A long one is cut into slices by the degree in a variable.
// If it is stopped, it sets t.failure.
func (t *table) product(p, q poly.Poly) poly.Poly {
	if p.Len() < q.Len() {
		p, q = q, p
	}
	if t.failure != nil {
		return p
	}
	if q.Len() < 2 || p.Len() < longProduct/q.Len() {
		return p.Mul(q)
	}
	v := p.Vars()[0]
	coeffs := p.Coeffs(v)
	// Many slices of a very long product let it stop promptly.
	parts := make([]poly.Poly, max(parallel.Cores(), min(64, p.Len()/longProduct*q.Len()/64)))
	pieces, terms := make([][]poly.Poly, len(parts)), 0
	for d, c := range coeffs {
		i := min(terms*len(parts)/p.Len(), len(parts)-1)
		if pieces[i] == nil {
			pieces[i] = make([]poly.Poly, len(coeffs))
		}
		pieces[i][d], terms = c, terms+c.Len()
	}
	if err := parallel.All(t.ctx, len(parts), func(i int) error {
		parts[i] = poly.FromCoeffs(v, pieces[i]).Mul(q)
		return nil
	}); err != nil {
		t.failure = err
	}
	return poly.Sum(parts...)
}

// expand multiplies p by a product without negative exponents.
func (t *table) expand(p poly.Poly, e exponents) poly.Poly {
	const overhead = 32 // to write a term of a product costs as much as so many products of terms
	small := t.one.poly
	for id, n := range e {
		if n == 0 {
			continue
		}
		// Two products with p may cost less than one with a much larger factor.
		q := t.factors[id].poly.Pow(uint(n))
		if both := small.Mul(q); both.Len() > small.Len()+q.Len()+overhead && p.Len() > 4*both.Len() {
			p, small = t.product(p, small), q
		} else {
			small = both
		}
	}
	if small.IsOne() {
		return p
	}
	return t.product(p, small)
}

// sum adds first the two terms that cost least to bring to one denominator, and so on. It overwrites the list.
func (t *table) sum(terms []fraction) fraction {
	const mostCompared = 12
	terms = slices.DeleteFunc(terms, fraction.isZero)
	for ; len(terms) > 1; terms = terms[:len(terms)-1] {
		last := len(terms) - 1
		first, second, least := last-1, last, math.MaxInt
		for i := max(0, len(terms)-mostCompared); i < last && last > 1; i++ {
			for j := i + 1; j <= last; j++ {
				if cost := t.costOfSum(terms[i], terms[j]); cost < least {
					first, second, least = i, j, cost
				}
			}
		}
		terms[first] = t.add(terms[first], terms[second])
		terms[second] = terms[last]
	}
	if len(terms) == 0 {
		return fraction{}
	}
	return terms[0]
}

// costOfSum estimates the terms of the factors by which the numerators have to be multiplied.
func (t *table) costOfSum(a, b fraction) (cost int) {
	for id := range max(len(a.exps), len(b.exps)) {
		gap := a.exps.at(id) - b.exps.at(id)
		cost += max(gap, -gap) * t.factors[id].poly.Len()
	}
	return cost
}

func (t *table) add(a, b fraction) fraction {
	if a.isZero() {
		return b
	}
	if b.isZero() {
		return a
	}
	common := a.exps.gcd(b.exps)
	return newFraction(t.expand(a.num.poly, a.exps.over(common)).Add(t.expand(b.num.poly, b.exps.over(common))), common)
}

func (t *table) shift(a fraction, g ore.Generator) fraction {
	if a.isZero() {
		return a
	}
	if !g.Moves(a.num.poly.Rat()) {
		return fraction{a.num, t.shiftAll(a.exps, g)}
	}
	return newFraction(g.Sigma(a.num.poly.Rat(), 1).Num(), t.shiftAll(a.exps, g))
}

// derivative returns two terms of a' + a·m. Gathering the small terms first saves products
// with the numerator of a.
func (t *table) derivative(a fraction, v string, m fraction) (own, rest fraction) {
	return newFraction(a.num.poly.Diff(v), a.exps), t.mul(a, t.add(m, t.logarithmicDerivative(a.exps, v)))
}

func (t *table) logarithmicDerivative(product exponents, v string) fraction {
	var terms []fraction
	for id, e := range product {
		if e != 0 && t.slope(id, v) != nil {
			var pole exponents
			pole.bump(id, -1)
			terms = append(terms, newFraction(t.slope(id, v).poly.Mul(poly.Int(int64(e))), pole))
		}
	}
	return lists.Balanced(terms, fraction{}, t.add)
}

// extract moves a factor out of the numerator, at most limit times.
func (t *table) extract(a fraction, id, limit int) fraction {
	q := t.factors[id]
	if a.isZero() || a.num.poly.Len() < min(2, q.poly.Len()) {
		return a
	}
	image := t.image(a.num)
	if t.degree(id) > 0 {
		image, limit = divideOut(t.f, image, q.image, limit)
	}
	num, times := a.num.poly, 0
	for ; times < limit; times++ {
		quotient, ok := num.Div(q.poly)
		if !ok {
			break
		}
		num = quotient
	}
	if times == 0 {
		return a
	}
	if t.degree(id) == 0 {
		image = t.f.PolyScale(image, t.f.Inv(t.f.Pow(q.image[0], uint64(times))))
	} else if times < limit {
		image = nil
	}
	exps := slices.Clone(a.exps)
	exps.bump(id, times)
	return fraction{&atom{num, image}, exps}
}

// cancel brings a to lowest terms.
func (t *table) cancel(a fraction) fraction {
	const long = 64 // terms
	if !a.isZero() && a.num.poly.Len() >= long {
		if reduced, ok := t.cancelAtOnce(a); ok {
			return reduced
		}
	}
	for id, e := range a.exps {
		if e < 0 {
			a = t.extract(a, id, -e)
		}
	}
	return a
}

// cancelAtOnce takes one division. The image shows which factors in x can cancel, and one coefficient which others.
func (t *table) cancelAtOnce(a fraction) (fraction, bool) {
	image, common := t.image(a.num), make(exponents, len(a.exps))
	var coefficient poly.Poly
	for id, e := range a.exps {
		q := t.factors[id]
		if e < 0 && t.degree(id) > 0 {
			image, common[id] = divideOut(t.f, image, q.image, -e)
		} else if e < 0 && coefficient.IsZero() {
			coefficient = slices.MaxFunc(a.num.poly.Coeffs(t.x), func(p, q poly.Poly) int { return p.Len() - q.Len() })
		}
		for ; t.degree(id) == 0 && common[id] < -e; common[id]++ {
			quotient, ok := coefficient.Div(q.poly)
			if !ok {
				break
			}
			coefficient, image = quotient, t.f.PolyScale(image, t.f.Inv(q.image[0]))
		}
	}
	num, ok := a.num.poly.Div(t.expand(t.one.poly, common))
	return fraction{&atom{num, image}, a.exps.times(common)}, ok
}
