package poly

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"
)

// source draws random polynomials.
type source struct {
	*rand.Rand
	vars   []string
	degree int // in each variable
	bits   int
}

func newSource(seed uint64, vars, degree, bits int) source {
	s := source{Rand: rand.New(rand.NewPCG(seed, 1)), degree: degree, bits: bits}
	for i := range vars {
		s.vars = append(s.vars, fmt.Sprintf("x%d", i))
	}
	return s
}

// forSeeds runs check with sources of up to the given number of variables and
// degree, whose coefficients straddle the size of a word.
func forSeeds(t *testing.T, n, vars, degree int, check func(t *testing.T, s source)) {
	t.Helper()
	if testing.Short() {
		n = n/5 + 1
	}
	for seed := range uint64(n) {
		r := rand.New(rand.NewPCG(seed, 2))
		s := newSource(seed, 1+r.IntN(vars), 1+r.IntN(degree), []int{1, 2, 4, 4, 30, 62, 63, 64, 127, 128, 150, 500}[r.IntN(12)])
		if !t.Run(fmt.Sprint(seed), func(t *testing.T) { check(t, s) }) {
			return
		}
	}
}

func (s source) integer() *big.Int {
	n := new(big.Int)
	for range s.bits/64 + 1 {
		n.Lsh(n, 64).Add(n, new(big.Int).SetUint64(s.Uint64()))
	}
	n.Rsh(n, uint(64-s.bits%64)).Add(n, big.NewInt(1))
	switch s.IntN(8) {
	case 0:
		n.SetInt64(1)
	case 1:
		n.Lsh(big.NewInt(1), uint(s.bits))
	case 2:
		n.Lsh(big.NewInt(1), uint(s.bits)).Sub(n, big.NewInt(1))
	}
	if s.IntN(2) == 0 {
		n.Neg(n)
	}
	return n
}

// poly returns a nonzero polynomial with at most the given number of terms.
func (s source) poly(terms int) Poly {
	vars := slices.DeleteFunc(slices.Clone(s.vars), func(string) bool { return s.IntN(6) == 0 })
	return s.polyIn(vars, 1+s.IntN(terms))
}

func (s source) polyIn(vars []string, terms int) Poly {
	var exps [][]int
	var coeffs []*big.Int
	for range terms {
		row := make([]int, len(vars))
		for i := range row {
			row[i] = s.IntN(s.degree + 1)
		}
		exps, coeffs = append(exps, row), append(coeffs, s.integer())
	}
	if p := must(FromTerms(vars, exps, coeffs)); !p.IsZero() {
		return p
	}
	return one
}

func (s source) linear() Poly {
	p := Int(s.Int64N(21) - 10).Add(Var(s.variable()).Mul(Int(7)))
	for _, v := range s.vars {
		p = p.Add(Var(v).Mul(Int(s.Int64N(5) - 2)))
	}
	return p
}

func (s source) variable() string { return s.vars[s.IntN(len(s.vars))] }

func (s source) point() map[string]*big.Rat {
	at := map[string]*big.Rat{}
	for _, v := range s.vars {
		at[v] = big.NewRat(s.Int64N(1<<20)+1000, 1)
	}
	return at
}

// value evaluates p term by term.
func value(p Poly, at map[string]*big.Rat) *big.Rat {
	sum, vars := new(big.Rat), p.Vars()
	for exps, c := range p.Terms() {
		den := big.NewInt(1)
		for i, e := range exps {
			x, n := at[vars[i]], big.NewInt(int64(e))
			c.Mul(c, new(big.Int).Exp(x.Num(), n, nil))
			den.Mul(den, new(big.Int).Exp(x.Denom(), n, nil))
		}
		sum.Add(sum, new(big.Rat).SetFrac(c, den))
	}
	return sum
}

func must[T any](x T, err error) T {
	if err != nil {
		panic(err)
	}
	return x
}

// expect fails unless got is want and is well formed.
func expect(t *testing.T, what string, got, want Poly) {
	t.Helper()
	for i, c := range got.coefs.all() {
		if c.isZero() || (c.large != nil) != (c.bitLen() > 63) || i > 0 && slices.Compare(got.monomial(i-1), got.monomial(i)) <= 0 {
			t.Fatalf("%s: term %d of %v is malformed", what, i, got)
		}
	}
	if !got.Equal(want) || got.String() != want.String() {
		t.Fatalf("%s: got %v, want %v", what, got, want)
	}
}
