package form

import (
	"math/big"
	"slices"
	"strings"

	"github.com/staircase/staircase/internal/qpower"
	"github.com/staircase/staircase/ore/expr"
	"github.com/staircase/staircase/ore/poly"
)

// Fraction returns p/q as a rational function.
func Fraction(p, q int) poly.Rat { return poly.Number(big.NewRat(int64(p), int64(q))) }

// Var returns a symbol as a rational function.
func Var(name string) poly.Rat { return poly.Var(name).Rat() }

// AsInt returns r if it is an integer below 2³⁰ in size.
func AsInt(r poly.Rat) (int, bool) {
	c, ok := r.Const()
	if !ok || !c.IsInt() || c.Num().BitLen() > 30 {
		return 0, false
	}
	return int(c.Num().Int64()), true
}

// ConstantTerm returns the constant term of r if its denominator is a number, and otherwise 0.
func ConstantTerm(r poly.Rat) *big.Rat {
	if den, ok := r.Den().Const(); ok {
		for exps, c := range r.Num().Terms() {
			if !slices.ContainsFunc(exps, func(e int) bool { return e != 0 }) {
				return new(big.Rat).SetFrac(c, den)
			}
		}
	}
	return new(big.Rat)
}

// IsLinear reports whether r is a polynomial of degree at most 1.
func IsLinear(r poly.Rat) bool {
	_, ok := r.Den().Const()
	return ok && r.Num().TotalDegree() <= 1
}

// Slope returns the coefficient of v in r, if r is a number times v plus something free of v.
func Slope(r poly.Rat, v string) (*big.Rat, bool) { return r.Diff(v).Const() }

// Expr returns r as an expression.
//
// A system may have constants such as exp(a) or log(2) among its coefficients. Each is a variable
// whose name is its formula, and is written out here.
func Expr(r poly.Rat) expr.Expr { return writeOutConstants(expr.FromRat(r), r) }

// Factored is like [Expr], with numerator and denominator factored unless they are very long.
func Factored(r poly.Rat) expr.Expr {
	const most = 2000 // terms; nobody reads more
	if r.Num().Len() <= most {
		return writeOutConstants(expr.Factored(r), r)
	}
	return OverFactors(r)
}

// OverFactors writes r with only its denominator factored.
func OverFactors(r poly.Rat) expr.Expr {
	unit, powers := r.DenFactors()
	factors := []expr.Expr{expr.Number(new(big.Rat).SetFrac(big.NewInt(1), unit)), Expr(r.Num().Rat())}
	for _, p := range powers {
		factors = append(factors, expr.Pow(Expr(p.Base.Rat()), expr.Int(int64(-p.Exp))))
	}
	return expr.Mul(factors...)
}

// Pythagorean replaces the square of each constant sin(a) among the variables of p by 1-cos(a)².
func Pythagorean(p poly.Poly) poly.Poly {
	for _, name := range p.Vars() {
		angle, ok := strings.CutPrefix(name, "sin(")
		if !ok {
			continue
		}
		square := poly.Int(1).Sub(poly.Var("cos(" + angle).Pow(2))
		var terms []poly.Poly
		for j, c := range p.Coeffs(name) {
			terms = append(terms, c.Mul(square.Pow(uint(j/2))).Mul(poly.Var(name).Pow(uint(j%2))))
		}
		p = poly.Sum(terms...)
	}
	return p
}

func isConstantName(name string) bool { return strings.HasSuffix(name, ")") && !qpower.Is(name) }

func writeOutConstants(e expr.Expr, r poly.Rat) expr.Expr {
	values := map[string]expr.Expr{}
	for _, name := range r.Vars() {
		if isConstantName(name) {
			values[name] = Must(expr.Parse(name))
		}
	}
	if len(values) == 0 {
		return e
	}
	return e.Subst(values)
}

// primePowers splits n > 0 into powers of small primes and at most one other factor.
func primePowers(n *big.Int) []poly.Power {
	var powers []poly.Power
	n = new(big.Int).Set(n)
	var q, r big.Int
	for p := int64(2); p < 10000 && (!n.IsInt64() || p*p <= n.Int64()); p++ {
		exp, prime := 0, big.NewInt(p)
		for q.QuoRem(n, prime, &r); r.Sign() == 0; q.QuoRem(n, prime, &r) {
			n.Set(&q)
			exp++
		}
		if exp > 0 {
			powers = append(powers, poly.Power{Base: poly.Int(p), Exp: exp})
		}
	}
	if n.Cmp(big.NewInt(1)) > 0 {
		powers = append(powers, poly.Power{Base: poly.BigInt(n), Exp: 1})
	}
	return powers
}

// numberPowers splits |x| into powers of primes.
func numberPowers(x *big.Rat) []poly.Power {
	powers := primePowers(new(big.Int).Abs(x.Num()))
	for _, p := range primePowers(x.Denom()) {
		powers = append(powers, poly.Power{Base: p.Base, Exp: -p.Exp})
	}
	return powers
}

// content returns the positive number that leaves r a quotient of primitive polynomials.
func content(r poly.Rat) *big.Rat {
	c := new(big.Rat).SetFrac(r.Num().Content(), r.Den().Content())
	return c.Abs(c)
}

// WholeNumber returns e if it is an integer of moderate size.
func WholeNumber(e expr.Expr) (int, bool) {
	r, err := expr.ToRat(e)
	n, ok := AsInt(r)
	return n, ok && err == nil
}

// TidyArguments simplifies the rational parts of e, which a substitution left nested.
func TidyArguments(e expr.Expr) expr.Expr {
	if r, err := expr.ToRat(e); err == nil {
		return Factored(r)
	}
	return e.Map(func(_ int, a expr.Expr) expr.Expr { return TidyArguments(a) })
}
