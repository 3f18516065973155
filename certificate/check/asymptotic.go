package check

import (
	"math/big"
	"slices"

	"github.com/staircase/staircase/internal/lists"
	"github.com/staircase/staircase/ore/poly"
)

// Near a point or at infinity, a function is described in a small positive quantity ε: its distance
// from the point, or the reciprocal of its size. The description is a finite sum of pieces, each
// either exact or a bound on a remainder. Adding and multiplying them is interval arithmetic in
// orders of magnitude, so the result is true however few pieces are kept; with too few it is
// merely too weak to be of use. Every bound holds uniformly for parameters near their values.

// logEpsilon stands for log ε in a coefficient.
const logEpsilon = "#log"

// rate is the term coefficient/ε^order of an exponent.
type rate struct {
	order       *big.Rat
	coefficient poly.Rat
}

// scale is exp(the sum of phase)·ratio^(1/ε)·(1/ε)^(growth/ε). The highest order of phase is first.
type scale struct {
	phase         []rate
	ratio, growth poly.Rat
}

// precision says how much a piece tells. Each kind is weaker than those before it.
type precision int

const (
	exact    precision = iota
	smooth             // a bound up to logarithms, whose derivatives behave as those of a power
	rough              // a bound up to logarithms
	tempered           // a bound up to an unknown power of ε
	loose              // a bound up to exp(δ/ε), for every δ > 0
	wild               // a bound up to exp(K/ε), for some K
)

// piece is coefficient·ε^power·scale, or is bounded by a multiple of ε^power·|scale|.
type piece struct {
	scale
	power, coefficient poly.Rat
	precision
}

// expansion is a sum of pieces. The empty one is 0.
type expansion []piece

func monomial(coefficient, power poly.Rat) piece {
	return piece{scale{ratio: one}, power, coefficient, exact}
}

func constant(c poly.Rat) expansion {
	if c.IsZero() {
		return nil
	}
	return expansion{monomial(c, poly.Rat{})}
}

// bigO is the bound ε^power.
func bigO(power poly.Rat, p precision) expansion { return expansion{monomial(one, power)}.bound(p) }

func (a scale) trivial() bool { return len(a.phase) == 0 && a.ratio.IsOne() && a.growth.IsZero() }

func (a scale) equal(b scale) bool {
	return slices.EqualFunc(a.phase, b.phase, func(x, y rate) bool {
		return x.coefficient.Equal(y.coefficient) && (x.order == y.order || x.order.Cmp(y.order) == 0)
	}) && a.ratio.Equal(b.ratio) && a.growth.Equal(b.growth)
}

// isConstant reports whether m is exact and free of ε, but perhaps for logarithms.
func (m piece) isConstant() bool { return m.precision == exact && m.trivial() && m.power.IsZero() }

// bound forgets the coefficients.
func (x expansion) bound(p precision) expansion {
	x = slices.Clone(x)
	for i := range x {
		x[i].coefficient, x[i].precision = one, max(p, x[i].precision)
	}
	return x
}

func (s *scope) pieceProduct(a, b piece) piece {
	m := piece{scale{slices.Clone(a.phase), one, a.growth.Add(b.growth)}, a.power.Add(b.power), one, max(a.precision, b.precision)}
	if !a.ratio.IsOne() || !b.ratio.IsOne() {
		m.ratio = s.tidy(product(a.ratio, b.ratio))
	}
	if m.precision == exact {
		m.coefficient = s.tidy(product(a.coefficient, b.coefficient))
	}
	for _, r := range b.phase {
		i, found := slices.BinarySearchFunc(m.phase, r, func(x, y rate) int { return y.order.Cmp(x.order) })
		if !found {
			m.phase = slices.Insert(m.phase, i, r)
		} else if m.phase[i].coefficient = m.phase[i].coefficient.Add(r.coefficient); m.phase[i].coefficient.IsZero() {
			m.phase = slices.Delete(m.phase, i, i+1)
		}
	}
	return m
}

// piecePower returns m^e with the coefficient 1.
func (s *scope) piecePower(m piece, e poly.Rat) piece {
	result := piece{scale{nil, one, product(m.growth, e)}, product(m.power, e), one, m.precision}
	if !m.ratio.IsOne() {
		result.ratio = s.tidy(s.power(m.ratio, e))
	}
	for _, r := range m.phase {
		if !e.IsZero() {
			result.phase = append(result.phase, rate{r.order, s.tidy(product(r.coefficient, e))})
		}
	}
	return result
}

// gap returns by how many powers of ε the piece a is smaller than b, if that is a number.
func gap(a, b piece) (*big.Rat, bool) {
	if !a.equal(b.scale) {
		return nil, false
	}
	return a.power.Sub(b.power).Const()
}

// add returns the sum. Pieces that lie depth powers or more below another become bounds, and those
// that a bound covers are dropped.
func (l *local) add(terms ...expansion) expansion {
	const most = 300
	l.poll()
	var x expansion
	for _, m := range slices.Concat(terms...) {
		i := slices.IndexFunc(x, func(o piece) bool { return o.precision == m.precision && o.power.Equal(m.power) && o.equal(m.scale) })
		switch {
		case i < 0:
			if x = append(x, m); len(x) > most {
				panic(undecided("an expansion of so many terms"))
			}
		case m.precision == exact:
			x[i].coefficient = l.tidy(x[i].coefficient.Add(m.coefficient))
		}
	}
	x = slices.DeleteFunc(x, func(m piece) bool { return m.coefficient.IsZero() })
	if len(x) < 2 {
		return x
	}
	// Pieces whose powers differ by numbers form a class, and are measured from its first.
	class, height, lowest := make([]int, len(x)), make([]*big.Rat, len(x)), make([]*big.Rat, len(x))
	for i, m := range x {
		class[i] = i
		for j := 0; j < i && class[i] == i; j++ {
			if class[j] == j {
				if d, ok := gap(m, x[j]); ok {
					class[i], height[i] = j, d
				}
			}
		}
		if class[i] == i {
			height[i] = new(big.Rat)
		}
		if low := lowest[class[i]]; low == nil || height[i].Cmp(low) < 0 {
			lowest[class[i]] = height[i]
		}
	}
	depth := big.NewRat(int64(l.depth), 1)
	for i, m := range x {
		if low := lowest[class[i]]; low != height[i] && new(big.Rat).Sub(height[i], low).Cmp(depth) >= 0 {
			x[i] = expansion{m}.bound(smooth)[0]
		}
	}
	var kept expansion
	for i, m := range x {
		covered := false
		for j, o := range x {
			if !covered && j != i && class[j] == class[i] && o.precision >= max(m.precision, smooth) {
				d := height[i].Cmp(height[j])
				covered = d > 0 || d == 0 && (o.precision > m.precision || j < i)
			}
		}
		if !covered {
			kept = append(kept, m)
		}
	}
	return kept
}

func (l *local) times(x, y expansion) expansion {
	var terms expansion
	for _, a := range x {
		for _, b := range y {
			terms = append(terms, l.pieceProduct(a, b))
		}
	}
	return l.add(terms)
}

// vanishing reports whether the premises show that m tends to 0 faster than some power of ε.
func (l *local) vanishing(m piece) bool {
	if m.trivial() && m.precision <= rough {
		return l.decide(m.power) == above
	}
	return !l.sector && l.evident(func() { l.requireVanishing(m) })
}

// dominant writes x as m·(1+u), with m exact and u vanishing.
func (l *local) dominant(x expansion) (m piece, u expansion) {
	if len(x) == 0 {
		panic(undefined("a division by zero"))
	}
	for i, m := range x {
		if m.precision != exact || m.coefficient.Has(logEpsilon) {
			continue
		}
		inverse := l.piecePower(m, minusOne)
		inverse.coefficient, u = quotient(one, m.coefficient), nil
		for j, o := range x {
			if j != i {
				u = append(u, l.pieceProduct(o, inverse))
			}
		}
		if every(u, l.vanishing) {
			return m, u
		}
	}
	panic(undecided("a function without a leading term"))
}

// limit writes x as c+u with u vanishing, if it can.
func (l *local) limit(x expansion) (c poly.Rat, u expansion, ok bool) {
	for _, m := range x {
		switch {
		case m.isConstant() && !m.coefficient.Has(logEpsilon):
			c = m.coefficient
		case l.vanishing(m):
			u = append(u, m)
		default:
			return c, nil, false
		}
	}
	return c, u, true
}

// series returns the sum of coefficient(j)·u^j, for a vanishing u. It ends with a bound, after as many
// terms as the depth or at the first coefficient that has no value.
func (l *local) series(u expansion, coefficient func(j int) poly.Rat) expansion {
	var total expansion
	power, kind := constant(one), smooth
	if !every(u, func(m piece) bool { return m.trivial() }) {
		kind = rough
	}
	for j := 0; j < l.depth && len(power) > 0; j++ {
		var c poly.Rat
		if !computable(func() { c = l.tidy(coefficient(j)) }) {
			break
		}
		total, power = append(total, l.times(power, constant(c))...), l.times(power, u)
	}
	if kind == rough { // the waves in u must show in the bound, for they decide how its derivatives grow
		power = append(power, l.times(power, u)...)
	}
	return l.add(total, power.bound(kind))
}

// stiffness returns the highest order at which the scale depends on a name, or 0.
func (s *scope) stiffness(a scale, depends func(name string) bool) poly.Rat {
	order := new(big.Rat)
	if slices.ContainsFunc(s.free(a.ratio), depends) {
		order.SetInt64(1)
	}
	for _, r := range a.phase {
		if r.order.Cmp(order) > 0 && slices.ContainsFunc(s.free(r.coefficient), depends) {
			order = r.order
		}
	}
	return poly.Number(order)
}

// inEpsilon returns the derivative in ε of the expansion of a function of a continuous variable.
func (l *local) inEpsilon(x expansion) expansion {
	return l.derived(x, func(m piece) expansion {
		factor := expansion{monomial(m.power, minusOne)}
		if m.precision != exact {
			factor = bigO(minusOne, smooth)
		} else if m.coefficient.Has(logEpsilon) {
			factor[0].coefficient = m.power.Add(quotient(m.coefficient.Diff(logEpsilon), m.coefficient))
		}
		for _, r := range m.phase {
			order := poly.Number(r.order)
			factor = append(factor, monomial(product(r.coefficient, order.Neg()), minusOne.Sub(order)))
		}
		return factor
	})
}

// inParameter returns the derivative in a name, with ε held fixed.
func (l *local) inParameter(x expansion, v string) expansion {
	return l.derived(x, func(m piece) expansion {
		factor := bigO(poly.Rat{}, smooth)
		if m.precision == exact {
			factor = constant(quotient(l.diff(m.coefficient, v), m.coefficient).Add(l.diff(m.power, v).Mul(symbol(logEpsilon))))
		}
		for _, r := range m.phase {
			factor = append(factor, monomial(l.diff(r.coefficient, v), poly.Number(r.order).Neg()))
		}
		return factor
	})
}

// derived returns a derivative of x, given that of the logarithm of a piece.
func (l *local) derived(x expansion, logarithmic func(piece) expansion) expansion {
	return l.add(lists.Map(x, func(m piece) expansion { return l.times(expansion{m}, l.add(logarithmic(m))) })...)
}
