package origin

import (
	"fmt"
	"math"
	"math/big"
	"math/bits"
	"slices"

	"github.com/staircase/staircase/bigseries"
	"github.com/staircase/staircase/internal/lists"
	"github.com/staircase/staircase/internal/shortball"
	"github.com/staircase/staircase/ore/poly"
)

// Index is the name of the index in a recurrence.
const Index = "n"

// relations holds the coefficients p_i of a recurrence, and their derivatives in the argument.
type relations struct {
	terms     [][][]term // by the order of the derivative, and i
	names     []string   // of the parameters
	degrees   []int      // in each of them
	monomials [][]int
	degree    int                    // in the index
	short     *shortball.Polynomials // all the p_i, order by order
}

// A term is coefficient·n^power times one of the monomials in the parameters.
type term struct {
	coefficient     *big.Int
	power, monomial int
}

func newRelations(p []poly.Poly, argument string, count int) relations {
	var r relations
	for _, c := range p {
		r.names, r.degree = lists.AppendNew(r.names, lists.Without(c.Vars(), Index)...), max(r.degree, c.Degree(Index))
	}
	r.degrees = make([]int, len(r.names))
	known := map[string]int{}
	var all []poly.Poly
	for range count {
		all = append(all, p...)
		r.terms = append(r.terms, lists.Map(p, func(c poly.Poly) (terms []term) {
			for exponents, coefficient := range c.Terms() {
				t, monomial := term{coefficient: new(big.Int).Set(coefficient)}, make([]int, len(r.names))
				for v, name := range c.Vars() {
					if i := slices.Index(r.names, name); i < 0 {
						t.power = exponents[v]
					} else {
						monomial[i], r.degrees[i] = exponents[v], max(r.degrees[i], exponents[v])
					}
				}
				key := fmt.Sprint(monomial)
				if _, ok := known[key]; !ok {
					known[key], r.monomials = len(r.monomials), append(r.monomials, monomial)
				}
				t.monomial = known[key]
				terms = append(terms, t)
			}
			return terms
		}))
		p = lists.Map(p, func(c poly.Poly) poly.Poly { return c.Diff(argument) })
	}
	r.short = shortball.NewPolynomials(all, Index)
	return r
}

// A polynomial in the index lists its coefficients from degree 0 up.
type polynomial []big.Int

// with puts in the parameters, and clears their denominators.
func (r relations) with(at map[string]*big.Rat) [][]polynomial {
	powers := make([][]*big.Int, len(r.names))
	for v, name := range r.names {
		for e := range r.degrees[v] + 1 {
			x := new(big.Int).Exp(at[name].Num(), big.NewInt(int64(e)), nil)
			powers[v] = append(powers[v], x.Mul(x, new(big.Int).Exp(at[name].Denom(), big.NewInt(int64(r.degrees[v]-e)), nil)))
		}
	}
	values := lists.Map(r.monomials, func(exponents []int) *big.Int {
		x := big.NewInt(1)
		for v, e := range exponents {
			x.Mul(x, powers[v][e])
		}
		return x
	})
	var product big.Int
	return lists.Map(r.terms, func(level [][]term) []polynomial {
		return lists.Map(level, func(terms []term) polynomial {
			p := make(polynomial, r.degree+1)
			for _, t := range terms {
				p[t.power].Add(&p[t.power], product.Mul(t.coefficient, values[t.monomial]))
			}
			return p
		})
	})
}

// An exactRecurrence gives its values as balls of one precision.
type exactRecurrence struct {
	p    [][]polynomial
	prec uint
}

func (r exactRecurrence) at(values []ball, k, n int) {
	index, scratch := big.NewInt(int64(n)), new(big.Int)
	for i, p := range r.p[k] {
		values[i] = bigseries.FromInt(p.at(scratch, index), r.prec)
	}
}

func (r exactRecurrence) from(n int) func(k, i int) float64 {
	index := big.NewInt(int64(n))
	lead := r.p[0][len(r.p[0])-1].shifted(index)
	return func(k, i int) float64 { return quotient(r.p[k][i].shifted(index), lead) }
}

// at sets value to p(n), and returns it.
func (p polynomial) at(value, n *big.Int) *big.Int {
	var product big.Int
	value.SetInt64(0)
	for k := len(p) - 1; k >= 0; k-- {
		value.Add(product.Mul(value, n), &p[k])
	}
	return value
}

// shifted returns p(n + x) as a polynomial in x.
func (p polynomial) shifted(n *big.Int) polynomial {
	q := make(polynomial, len(p))
	room := 2 + len(p) // words: one allocation serves all the sums
	for k := range p {
		room = max(room, len(p[k].Bits())+2+len(p)/2)
	}
	words := make([]big.Word, room*len(p))
	for k := range q {
		q[k].SetBits(words[k*room : k*room : (k+1)*room]).Set(&p[k])
	}
	var product big.Int
	for done := range q {
		for k := len(q) - 2; k >= done; k-- {
			q[k].Add(&q[k], product.Mul(&q[k+1], n))
		}
	}
	return q
}

// quotient bounds log2 of |p(x)/lead(x)| for all x ≥ 0. It is +Inf unless lead has coefficients of one sign,
// the constant one among them, wherever p has one.
func quotient(p, lead polynomial) float64 {
	bound := math.Inf(-1)
	for k := range lead {
		if lead[0].Sign() == 0 || lead[k].Sign() == -lead[0].Sign() {
			return math.Inf(1)
		}
		if p[k].Sign() != 0 {
			bound = max(bound, log2(&p[k])-log2(&lead[k]))
		}
	}
	return bound
}

// log2 returns log2 |x| to nine digits, for an x that is not 0.
func log2(x *big.Int) float64 {
	words := x.Bits()
	top, last := 0.0, len(words)-1
	if last > 0 {
		top = math.Ldexp(float64(words[last-1]), -bits.UintSize)
	}
	return math.Log2(top+float64(words[last])) + float64(last*bits.UintSize)
}
