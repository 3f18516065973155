package poly

import (
	"iter"
	"math/big"
	"slices"

	"github.com/staircase/staircase/internal/fault"
)

// Poly is a polynomial with integer coefficients. The zero value is 0.
type Poly struct {
	ring  *ring    // may be nil if there are no terms
	exps  []uint64 // the packed monomials, in decreasing order
	coefs integers // none is 0
}

// maxDegree limits the exponents that FromTerms, FracFactored and Rat.Pow accept.
const maxDegree = 1 << 20

var (
	noExponents = []uint64{0}
	one         = constant(unity)
)

// smallCoefs holds the integers from -128 on, which constants share.
var smallCoefs = func() (all [256]int64) {
	for i := range all {
		all[i] = int64(i - len(all)/2)
	}
	return all
}()

func constant(c integer) Poly {
	if c.isZero() {
		return Poly{}
	}
	p := Poly{ring: scalars, exps: noExponents}
	if i := c.small + int64(len(smallCoefs)/2); c.large == nil && 0 <= i && i < int64(len(smallCoefs)) {
		p.coefs.small = smallCoefs[i : i+1 : i+1]
		return p
	}
	p.coefs.push(c)
	return p
}

// Int returns the constant n.
func Int(n int64) Poly { return constant(fromInt64(n)) }

// BigInt returns the constant n.
func BigInt(n *big.Int) Poly { return constant(fromBig(n)) }

// Var returns the variable with the given name.
func Var(name string) Poly { return varPower(name, 1) }

func varPower(name string, e int) Poly {
	return Poly{ringOf([]string{name}, e), []uint64{uint64(e)}, one.coefs}
}

// FromTerms returns the sum of the terms coeffs[t]·Π vars[i]^exps[t][i]. The
// variables are distinct and the exponents are between 0 and 2^20. Variables and
// terms may come in any order, and like terms are added.
func FromTerms(vars []string, exps [][]int, coeffs []*big.Int) (Poly, error) {
	sorted := slices.Compact(slices.Sorted(slices.Values(vars)))
	if len(sorted) != len(vars) {
		return Poly{}, fault.Input("the variables %q are not distinct", vars)
	}
	if len(exps) != len(coeffs) {
		return Poly{}, fault.Input("%d monomials but %d coefficients", len(exps), len(coeffs))
	}
	degree := 0
	for t, row := range exps {
		if len(row) != len(vars) || coeffs[t] == nil {
			return Poly{}, fault.Input("term %d needs a coefficient and %d exponents", t, len(vars))
		}
		for _, e := range row {
			if e < 0 || e > maxDegree {
				return Poly{}, fault.LimitIf(e > 0, "the exponent %d is not between 0 and %d", e, maxDegree)
			}
			degree = max(degree, e)
		}
	}
	r := ringOf(sorted, degree)
	p := Poly{r, make([]uint64, len(exps)*r.words), withRoom(len(exps))}
	for i, v := range vars {
		at := r.index(v)
		for t, row := range exps {
			r.raise(p.monomial(t), at, row[i])
		}
	}
	ordered := true
	for t, c := range coeffs {
		p.coefs.push(fromBig(c))
		ordered = ordered && c.Sign() != 0 && (t == 0 || slices.Compare(p.monomial(t-1), p.monomial(t)) > 0)
	}
	if ordered {
		return p, nil
	}
	return p.collected(), nil
}

// reserve returns an empty polynomial with room for n terms.
func (r *ring) reserve(n int) Poly {
	return Poly{r, make([]uint64, 0, n*r.words), withRoom(n)}
}

// push appends a term, unless it is 0, to a polynomial under construction.
func (p *Poly) push(m []uint64, c integer) {
	if c.isZero() {
		return
	}
	if len(m) == 1 { // spares a call of memmove
		p.exps = append(p.exps, m[0])
	} else {
		p.exps = append(p.exps, m...)
	}
	p.coefs.push(c)
}

// pushRaised is push, with e added to the exponent of variable i.
func (p *Poly) pushRaised(m []uint64, c integer, i, e int) {
	if !c.isZero() {
		p.push(m, c)
		p.ring.raise(p.monomial(p.Len()-1), i, e)
	}
}

// terms returns the terms of p with the indices from start up to end.
func (p *Poly) terms(start, end int) Poly {
	return Poly{p.ring, p.exps[start*p.ring.words : end*p.ring.words], p.coefs.slice(start, end)}
}

// Len returns the number of terms.
func (p Poly) Len() int { return len(p.coefs.small) }

// IsZero reports whether p is 0.
func (p Poly) IsZero() bool { return len(p.coefs.small) == 0 }

// IsOne reports whether p is 1.
func (p Poly) IsOne() bool { return p.Len() == 1 && p.coefs.at(0) == unity && p.isConst() }

func (p Poly) isConst() bool {
	return p.IsZero() || p.Len() == 1 && slices.Max(p.exps) == 0
}

// Const returns the value of p, or false if it has a variable.
func (p Poly) Const() (*big.Int, bool) {
	switch {
	case p.IsZero():
		return new(big.Int), true
	case p.isConst():
		return p.coefs.at(0).toBig(), true
	}
	return nil, false
}

// Sign returns the sign of the leading coefficient, or 0 if p is 0.
func (p Poly) Sign() int {
	if p.IsZero() {
		return 0
	}
	return p.coefs.at(0).sign()
}

// Equal reports whether p and q are the same polynomial.
func (p Poly) Equal(q Poly) bool {
	if !slices.Equal(p.coefs.small, q.coefs.small) || len(p.coefs.large) > 0 && p.coefs.compare(&q.coefs) != 0 {
		return false
	}
	p, q = align(p, q)
	return slices.Equal(p.exps, q.exps)
}

// Vars returns the variables that occur in p, sorted.
func (p Poly) Vars() []string {
	vars, _ := p.support(nil)
	return slices.Clip(vars)
}

// Has reports whether v occurs in p.
func (p Poly) Has(v string) bool { return p.Degree(v) > 0 }

// Degree returns the degree in v, which is -1 if p is 0.
func (p Poly) Degree(v string) int {
	if p.IsZero() {
		return -1
	}
	if i := p.ring.index(v); i >= 0 {
		return p.degree(i)
	}
	return 0
}

// TotalDegree returns the greatest sum of a term's exponents, or -1 if p is 0.
func (p Poly) TotalDegree() int {
	top := -1
	for t := range p.Len() {
		sum := 0
		for i := range p.ring.vars {
			sum += p.exponent(t, i)
		}
		top = max(top, sum)
	}
	return top
}

// Terms yields the exponents and the coefficient of each term, the leading term
// first. The exponents follow Vars. The caller may keep or change both values.
func (p Poly) Terms() iter.Seq2[[]int, *big.Int] {
	return func(yield func([]int, *big.Int) bool) {
		var places []int
		for _, v := range p.Vars() {
			places = append(places, p.ring.index(v))
		}
		n := len(places)
		exps := make([]int, n*p.Len())
		for t, c := range p.coefs.all() {
			row := exps[t*n : (t+1)*n : (t+1)*n]
			for k, i := range places {
				row[k] = p.exponent(t, i)
			}
			if !yield(row, c.toBig()) {
				return
			}
		}
	}
}

// height returns the number of bits of the largest coefficient.
func (p *Poly) height() int { return p.coefs.height() }
