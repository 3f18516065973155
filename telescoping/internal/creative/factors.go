package creative

import (
	"context"
	"math/big"
	"slices"

	"github.com/staircase/staircase/internal/interp"
	"github.com/staircase/staircase/internal/linear"
	"github.com/staircase/staircase/internal/modp"
	"github.com/staircase/staircase/ore"
	"github.com/staircase/staircase/ore/poly"
)

// atom is a non-zero polynomial that remembers its image at the sample point.
type atom struct {
	poly  poly.Poly
	image modp.Poly
}

// table numbers the irreducible polynomials, and the integers, that occur as
// factors. It also holds the sample point: a residue for every variable but x.
type table struct {
	ctx     context.Context
	x       string
	f       modp.Field
	attempt int
	sample  linear.Sample
	// failure, once set, voids all later results: the sample point was unlucky,
	// or a product was stopped.
	failure error

	one     *atom
	factors []*atom
	shifts  map[move]multiple
	slopes  map[move]*atom
}

// move names a factor shifted, or differentiated, in a variable.
type move struct {
	id int
	g  ore.Generator
	by int
}

func newTable(ctx context.Context, x string, attempt int) *table {
	return &table{
		ctx: ctx, x: x, f: modp.Prime(attempt), attempt: attempt, sample: linear.NewSample(attempt),
		one: &atom{poly.Int(1), modp.Poly{1}}, shifts: map[move]multiple{}, slopes: map[move]*atom{},
	}
}

// image returns a at the sample point, as a polynomial in x.
func (t *table) image(a *atom) modp.Poly {
	if a.image != nil {
		return a.image
	}
	out := t.sample.Image(a.poly, t.x)
	if out.Lead() == 0 {
		t.failure, out[len(out)-1] = interp.ErrUnlucky, 1
	}
	a.image = out
	return out
}

// intern returns the number of a factor.
func (t *table) intern(p poly.Poly) int {
	for id, known := range t.factors {
		if known.poly.Equal(p) {
			return id
		}
	}
	a := &atom{poly: p}
	t.image(a)
	t.factors = append(t.factors, a)
	return len(t.factors) - 1
}

// degree returns the degree in x of a factor.
func (t *table) degree(id int) int { return t.factors[id].image.Degree() }

// multiple is a factor times a power of the base of a q-shift.
type multiple struct{ id, power int }

// shifted returns the factor as a discrete generator moves it that many times.
func (t *table) shifted(id int, g ore.Generator, by int) multiple {
	if by == 0 || !g.Moves(t.factors[id].poly.Rat()) {
		return multiple{id: id}
	}
	to, ok := t.shifts[move{id, g, by}]
	if !ok {
		r := g.Sigma(t.factors[id].poly.Rat(), by)
		p := r.Num()
		if g.Base != "" {
			coeffs := p.Coeffs(g.Base)
			low := slices.IndexFunc(coeffs, func(c poly.Poly) bool { return !c.IsZero() })
			p, to.power = poly.FromCoeffs(g.Base, coeffs[low:]), low-r.Den().Degree(g.Base)
		}
		to.id = t.intern(p)
		t.shifts[move{id, g, by}] = to
	}
	return to
}

// slope returns the derivative of a factor, or nil if it is zero.
func (t *table) slope(id int, v string) *atom {
	if !t.factors[id].poly.Has(v) {
		return nil
	}
	key := move{id: id, g: ore.Generator{Var: v}}
	if t.slopes[key] == nil {
		t.slopes[key] = &atom{poly: t.factors[id].poly.Diff(v)}
	}
	return t.slopes[key]
}

// inverse returns the exponents of 1/(unit·∏powers), for a positive unit.
func (t *table) inverse(unit *big.Int, powers []poly.Power) exponents {
	var e exponents
	if unit.BitLen() > 1 {
		e.bump(t.intern(poly.BigInt(unit)), -1)
	}
	for _, p := range powers {
		e.bump(t.intern(p.Base), -p.Exp)
	}
	return e
}

// exponents stands for a product of powers of factors. Missing entries are 0.
type exponents []int

func (e exponents) at(id int) int {
	if id < len(e) {
		return e[id]
	}
	return 0
}

// bump changes an exponent in place.
func (e *exponents) bump(id, by int) {
	if id >= len(*e) {
		*e = append(*e, make([]int, id+1-len(*e))...)
	}
	(*e)[id] += by
}

func (e exponents) combine(g exponents, op func(a, b int) int) exponents {
	out := make(exponents, max(len(e), len(g)))
	for id := range out {
		out[id] = op(e.at(id), g.at(id))
	}
	return out
}

func (e exponents) times(g exponents) exponents {
	return e.combine(g, func(a, b int) int { return a + b })
}

func (e exponents) over(g exponents) exponents {
	return e.combine(g, func(a, b int) int { return a - b })
}

func (e exponents) gcd(g exponents) exponents {
	return e.combine(g, func(a, b int) int { return min(a, b) })
}

// lower is gcd in place.
func (e *exponents) lower(g exponents) {
	for id := range max(len(*e), len(g)) {
		if by := g.at(id) - e.at(id); by < 0 || id >= len(*e) {
			e.bump(id, min(0, by))
		}
	}
}

func (e exponents) divides(g exponents) bool {
	for id := range max(len(e), len(g)) {
		if e.at(id) > g.at(id) {
			return false
		}
	}
	return true
}

// totalDegree returns the degree in x of the product.
func (t *table) totalDegree(e exponents) int {
	degree := 0
	for id, n := range e {
		degree += n * t.degree(id)
	}
	return degree
}

// shiftAll shifts every factor of the product.
func (t *table) shiftAll(e exponents, g ore.Generator) exponents {
	out := make(exponents, len(e), len(e)+4)
	for id, n := range e {
		if n == 0 {
			continue
		}
		to := t.shifted(id, g, 1)
		if out.bump(to.id, n); to.power != 0 {
			out.bump(t.intern(poly.Var(g.Base)), n*to.power)
		}
	}
	return out
}

// divideOut divides a by q as often as possible, but at most limit times.
func divideOut(f modp.Field, a, q modp.Poly, limit int) (rest modp.Poly, times int) {
	for ; times < limit && len(a) >= len(q) && (len(q) != 2 || vanishesAtRoot(f, a, q)); times++ {
		quotient, remainder := f.DivRem(a, q)
		if len(remainder) > 0 {
			break
		}
		a = quotient
	}
	return a, times
}

// vanishesAtRoot reports whether a linear q divides a. It takes no inverse.
func vanishesAtRoot(f modp.Field, a, q modp.Poly) bool {
	x, y, power, sum := f.Multiplier(f.Neg(q[0])), f.Multiplier(q[1]), uint64(1), uint64(0)
	for _, c := range slices.Backward(a) {
		sum, power = f.Add(f.MulBy(sum, x), f.Mul(c, power)), f.MulBy(power, y)
	}
	return sum == 0
}
