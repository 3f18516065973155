package expr

import (
	"maps"
	"math/big"
	"slices"

	"github.com/staircase/staircase/internal/fault"
	"github.com/staircase/staircase/internal/lists"
	"github.com/staircase/staircase/internal/qpower"
	"github.com/staircase/staircase/ore/poly"
)

// ToRat returns the rational function that e stands for. It is an error if e holds a call, pi, inf, or a power
// that is not an integer, if it divides by zero, or if it is past the package's limits. A polynomial that is
// written out takes time in proportion to its length.
func ToRat(e Expr) (poly.Rat, error) { return ToRatIn(e) }

type converter struct {
	budget float64  // the work that expanding may still take
	bases  []string // whose powers are variables
}

func (c *converter) convert(e Expr) (poly.Rat, error) {
	switch n := e.node(); {
	case n.kind == KindNumber:
		return poly.Number(n.value), nil
	case n.kind == KindSymbol && !isConstant(n.name):
		return poly.Var(n.name).Rat(), nil
	case n.packed != nil:
		return n.packed.poly.Rat(), nil
	case n.kind == KindSum:
		return c.sum(e)
	case n.kind == KindProduct:
		return c.product(e, n.args)
	case n.kind == KindPower && n.args[1].Kind() == KindNumber && n.args[1].node().value.IsInt():
		return c.power(e)
	case n.kind == KindPower && n.args[1].Kind() != KindNumber:
		// An exponent such as n-n+2 is an integer only once it is worked out.
		if r, err := c.convert(n.args[1]); err == nil {
			if v, ok := r.Const(); ok {
				return c.convert(Pow(n.args[0], Number(v)).at(e.pos))
			}
			if power, ok, err := c.basePower(e, r); ok {
				return power, err
			}
		}
	}
	return poly.Rat{}, fault.At(e.pos, "%s is not a rational function", fault.Brief(e.String()))
}

func (c *converter) sum(e Expr) (poly.Rat, error) {
	monomials := map[string][]Expr{} // by the denominator of their coefficient
	var polynomials, fractions []poly.Rat
	for _, term := range e.n.args {
		if k, factors := term.coefficient(); isMonomial(factors) {
			den := ""
			if !k.IsInt() {
				den = string(k.Denom().Bytes())
			}
			monomials[den] = append(monomials[den], term)
			continue
		}
		r, err := c.convert(term)
		if err != nil {
			return poly.Rat{}, err
		}
		if _, ok := r.Den().Const(); ok {
			polynomials = append(polynomials, r)
		} else {
			fractions = append(fractions, r)
		}
	}
	for _, den := range slices.Sorted(maps.Keys(monomials)) {
		r, err := monomialSum(monomials[den])
		if err != nil {
			return poly.Rat{}, err
		}
		polynomials = append(polynomials, r)
	}
	sum := poly.SumRats(polynomials...)
	for _, r := range fractions {
		if !sum.Den().Equal(r.Den()) {
			if err := c.charge(e, productCost(sum.Num(), r.Den()), productCost(sum.Den(), r.Num()), productCost(sum.Den(), r.Den())); err != nil {
				return poly.Rat{}, err
			}
		}
		sum = sum.Add(r)
	}
	return sum, nil
}

// symbolPower splits x^n, for a symbol x and an n from 1 to maxDegree.
func symbolPower(e Expr) (name string, exp int, ok bool) {
	n := int64(1)
	if e.Kind() == KindPower {
		n, _ = e.n.args[1].smallInt()
		e = e.n.args[0]
	}
	return e.Name(), int(n), e.Kind() == KindSymbol && !isConstant(e.Name()) && 0 < n && n <= maxDegree
}

func isMonomial(factors []Expr) bool {
	degree := 0
	for _, f := range factors {
		_, exp, ok := symbolPower(f)
		if degree += exp; !ok || degree > maxDegree {
			return false
		}
	}
	return true
}

// monomialSum adds monomials whose coefficients have the same denominator, in one pass.
func monomialSum(terms []Expr) (poly.Rat, error) {
	names := Expr{n: &node{kind: KindSum, args: terms}}.Free()
	flat := make([]int, len(terms)*len(names))
	exps, coeffs := make([][]int, len(terms)), make([]*big.Int, len(terms))
	for i, term := range terms {
		k, factors := term.coefficient()
		exps[i], coeffs[i] = flat[i*len(names):(i+1)*len(names)], k.Num()
		for _, f := range factors {
			name, exp, _ := symbolPower(f)
			j, _ := slices.BinarySearch(names, name)
			exps[i][j] += exp
		}
	}
	p, err := poly.FromTerms(names, exps, coeffs)
	if err != nil {
		return poly.Rat{}, err
	}
	k, _ := terms[0].coefficient()
	return poly.Frac(p, poly.BigInt(k.Denom()))
}

// product multiplies by halves, so that a long product has few large operands.
func (c *converter) product(whole Expr, factors []Expr) (poly.Rat, error) {
	if len(factors) == 1 {
		return c.convert(factors[0])
	}
	a, err := c.product(whole, factors[:len(factors)/2])
	if err != nil {
		return poly.Rat{}, err
	}
	b, err := c.product(whole, factors[len(factors)/2:])
	if err != nil {
		return poly.Rat{}, err
	}
	if err := c.charge(whole, productCost(a.Num(), b.Num()), productCost(a.Den(), b.Den())); err != nil {
		return poly.Rat{}, err
	}
	return a.Mul(b), nil
}

func (c *converter) power(e Expr) (poly.Rat, error) {
	base, exp := e.n.args[0], e.n.args[1]
	n, ok := exp.smallInt()
	if !ok || n > maxDegree || n < -maxDegree {
		return poly.Rat{}, fault.At(e.pos, "%w", fault.Limit("the exponent %s is past the limit of %d", fault.Brief(exp.String()), maxDegree))
	}
	if n < 0 && base.Kind() == KindProduct { // a denominator's factors are cheaper one by one
		factors := base.Args()
		for i, f := range factors {
			factors[i] = Pow(f, exp).at(e.pos)
		}
		return c.product(e, factors)
	}
	r, err := c.convert(base)
	if err != nil {
		return poly.Rat{}, err
	}
	if n < 0 && r.IsZero() {
		return poly.Rat{}, fault.At(e.pos, "%w", poly.ErrDivisionByZero)
	}
	if k := int(max(n, -n)); k > 1 {
		if err := c.charge(e, powerCost(r.Num(), k), powerCost(r.Den(), k)); err != nil {
			return poly.Rat{}, err
		}
	}
	return r.Pow(int(n))
}

// FromRat returns r as a quotient of two expanded polynomials.
func FromRat(r poly.Rat) Expr {
	if r.Den().IsOne() {
		return fromPoly(r.Num())
	}
	return Div(fromPoly(r.Num()), fromPoly(r.Den()))
}

func fromPoly(p poly.Poly) Expr {
	if slices.ContainsFunc(p.Vars(), qpower.Is) {
		return fromPowers(p)
	}
	if e, ok := pack(p, builtTerms); ok {
		return e
	}
	return Add(monomials(p)...)
}

// monomials returns the terms of p.
func monomials(p poly.Poly) []Expr {
	symbols := lists.Map(p.Vars(), Sym)
	powers := map[[2]int]Expr{}
	terms := make([]Expr, 0, p.Len())
	var factors []Expr
	for exps, coeff := range p.View() {
		if coeff.IsInt64() {
			factors = append(factors[:0], Int(coeff.Int64()))
		} else {
			factors = append(factors[:0], number(new(big.Rat).SetInt(coeff)))
		}
		for i, n := range exps {
			if n == 0 {
				continue
			}
			power, ok := powers[[2]int{i, n}]
			if !ok {
				power = Pow(symbols[i], Int(int64(n)))
				powers[[2]int{i, n}] = power
			}
			factors = append(factors, power)
		}
		terms = append(terms, Mul(factors...))
	}
	return terms
}

// Factored returns r as a quotient of two products of powers of irreducible polynomials.
func Factored(r poly.Rat) Expr {
	if r.IsZero() {
		return Expr{}
	}
	return Div(fromFactors(poly.Factor(r.Num())), fromFactors(r.DenFactors()))
}

// fromFactors puts the powers of symbols before the brackets.
func fromFactors(unit *big.Int, powers []poly.Power) Expr {
	front := []Expr{number(new(big.Rat).SetInt(unit))}
	var back []Expr
	monomial := poly.BigInt(unit)
	for _, p := range powers {
		if f := Pow(fromPoly(p.Base), Int(int64(p.Exp))); p.Base.Len() == 1 {
			front, monomial = append(front, f), monomial.Mul(p.Base.Pow(uint(p.Exp)))
		} else {
			back = append(back, f)
		}
	}
	if qpower.In(monomial.Rat()) {
		front = []Expr{fromPowers(monomial)}
	}
	return Mul(append(front, back...)...)
}
