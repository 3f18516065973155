package shortball

import (
	"math"
	"slices"

	"github.com/staircase/staircase/internal/wide"
	"github.com/staircase/staircase/ore/poly"
)

// Polynomials are some polynomials in one variable, whose coefficients are polynomials in other names, in a form that
// takes numbers for those names quickly. They are immutable.
type Polynomials struct {
	Names     []string
	monomials []monomial // in the names, from 1 on
	terms     []term
	ends      []int // of each polynomial's coefficients
}

// A monomial is an earlier one times a name.
type monomial struct{ earlier, name int }

// A term adds a factor times a monomial to a coefficient.
type term struct {
	factor                Ball
	monomial, coefficient int
}

// NewPolynomials returns the list, as polynomials in v.
func NewPolynomials(list []poly.Poly, v string) *Polynomials {
	ps, known, first := &Polynomials{monomials: make([]monomial, 1)}, map[monomial]int{}, 0
	for _, p := range list {
		names, length := p.Vars(), 0
		for exponents, c := range p.Terms() {
			t := term{FromInt(c), 0, first}
			for k, name := range names {
				if name == v {
					t.coefficient += exponents[k]
					continue
				}
				if !slices.Contains(ps.Names, name) {
					ps.Names = append(ps.Names, name)
				}
				for range exponents[k] {
					m := monomial{t.monomial, slices.Index(ps.Names, name)}
					if t.monomial = known[m]; t.monomial == 0 {
						t.monomial, known[m], ps.monomials = len(ps.monomials), len(ps.monomials), append(ps.monomials, m)
					}
				}
			}
			ps.terms, length = append(ps.terms, t), max(length, t.coefficient-first+1)
		}
		first += length
		ps.ends = append(ps.ends, first)
	}
	return ps
}

// Values holds polynomials with numbers for their names. Its memory serves again.
type Values struct {
	Of                             [][]Ball // each from degree 0 up, without the highest coefficients that are exactly 0
	names, monomials, coefficients []Ball
}

// Set puts in a value for each name.
func (v *Values) Set(ps *Polynomials, value func(name string) Ball) {
	v.names, v.monomials, v.Of = v.names[:0], append(v.monomials[:0], Int(1)), v.Of[:0]
	for _, name := range ps.Names {
		v.names = append(v.names, value(name))
	}
	for _, m := range ps.monomials[1:] {
		v.monomials = append(v.monomials, v.monomials[m.earlier].Mul(v.names[m.name]))
	}
	v.coefficients = append(v.coefficients[:0], make([]Ball, ps.ends[len(ps.ends)-1])...)
	for i := range ps.terms {
		t := &ps.terms[i]
		v.coefficients[t.coefficient] = v.coefficients[t.coefficient].AddMul(t.factor, v.monomials[t.monomial])
	}
	first := 0
	for _, end := range ps.ends {
		p := v.coefficients[first:end]
		for len(p) > 0 && p[len(p)-1].IsZero() {
			p = p[:len(p)-1]
		}
		v.Of, first = append(v.Of, p), end
	}
}

// Horner returns Σ p[k]·n^k.
func Horner(p []Ball, n int) Ball {
	// With one exponent and a low degree, the roundings of a float64 sum can be added up beside it, and bounded once.
	x, plain := float64(n), len(p) <= 16 && n >= -1<<20 && n <= 1<<20
	var sum Ball
	size, r := 0.0, math.Abs(x)
	for k := len(p) - 1; k >= 0 && plain; k-- {
		c, product := &p[k], float64(sum.hi*x)
		s := wide.Sum(product, c.hi)
		sum.hi, sum.lo = s.Hi, sum.lo*x+(math.FMA(sum.hi, x, -product)+s.Lo+c.lo)
		sum.rad, size, plain = sum.rad*r+c.rad, size*r+math.Abs(c.hi), c.exp == 0
	}
	if plain {
		s := wide.Sum(sum.hi, sum.lo)
		if sum = (Ball{s.Hi, s.Lo, (sum.rad + float64(len(p)*len(p))*unit*size) * (up * up), 0}); sum.inRange() {
			return sum
		}
		return sum.settled()
	}
	sum = Ball{}
	for k := len(p) - 1; k >= 0; k-- {
		sum = p[k].AddMul(sum, Int(int64(n)))
	}
	return sum
}
