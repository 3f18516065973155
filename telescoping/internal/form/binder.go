package form

import (
	"math/big"
	"slices"

	"github.com/staircase/staircase/internal/fault"
	"github.com/staircase/staircase/internal/qpower"
	"github.com/staircase/staircase/internal/realroot"
	"github.com/staircase/staircase/ore/expr"
	"github.com/staircase/staircase/ore/poly"
)

// Infinity returns 1 for inf, -1 for -inf and 0 for anything else.
func Infinity(e expr.Expr) int {
	inf := expr.Sym("inf")
	switch {
	case e.Equal(inf):
		return 1
	case e.Equal(expr.Neg(inf)):
		return -1
	}
	return 0
}

// sum writes out a sum whose number of nonzero terms is known, and leaves any other as it is.
func (s *Space) sum(e expr.Expr) Form {
	args := e.Args()
	body, k := args[0], args[1].Name()
	var ends [2]poly.Rat
	for i, limit := range args[2:] {
		var ok bool
		if sign := Infinity(limit); sign != 0 {
			ends[i], ok = s.support(body, k, sign)
		} else {
			ends[i], ok = s.Of(limit).Rat()
		}
		if !ok {
			return s.unevaluated(e)
		}
	}
	from, to := ends[0], ends[1]
	if c, ok := from.Const(); ok {
		from = poly.BigInt(realroot.Ceil(c)).Rat()
	}
	length, ok := to.Sub(from).Const()
	if !ok || !from.Den().IsOne() && !to.Den().IsOne() && length.Sign() >= 0 {
		return s.unevaluated(e) // between n/2 and n/2+1, the terms depend on the parity of n
	}
	last := realroot.Floor(length)
	if !from.Den().IsOne() {
		from = to.Sub(poly.BigInt(last).Rat())
	}
	if last.Cmp(big.NewInt(maxNumeric)) >= 0 {
		Fail(fault.Limit("%s has more than %d terms", Brief(e), maxNumeric))
	}
	var terms []Form
	for i := 0; last.Sign() >= 0 && i <= int(last.Int64()); i++ {
		s.poll()
		terms = append(terms, s.At(body, Point{k: from.Add(Int(i))}))
	}
	return Sum(terms...)
}

// support returns a number past which, on the side of the given sign, the term is 0.
func (s *Space) support(body expr.Expr, k string, sign int) (poly.Rat, bool) {
	c := s.Config
	c.Integers, c.Direction = []string{k}, map[string]*big.Rat{k: big.NewRat(1, 1)}
	far := NewSpace(s.ctx, c)
	var f Form
	if !Defined(func() { f = far.At(body, Point{k: Var(k).Mul(Int(sign))}) }) || !f.IsZero() {
		return poly.Rat{}, false
	}
	from, ok := far.Threshold(k)
	if !ok {
		from = 0
	}
	return Int(sign * from), true
}

func (s *Space) integral(e expr.Expr) Form {
	args := e.Args()
	if Infinity(args[2]) == 0 && Infinity(args[3]) == 0 && s.Of(args[2]).equal(s.Of(args[3])) {
		return Form{}
	}
	return s.unevaluated(e)
}

// unevaluated returns a sum or an integral as an atom, with its limits simplified.
func (s *Space) unevaluated(e expr.Expr) Form {
	args := e.Args()
	for i := 2; i < 4; i++ {
		if Infinity(args[i]) == 0 {
			args[i] = s.Of(args[i]).Expr()
		}
	}
	return opaque(expr.Call(e.Name(), args...))
}

// Threshold returns the least integer from which on n satisfies the facts in n alone and is no
// root of a divisor. It returns false if every integer does.
func (s *Space) Threshold(n string) (from int, bounded bool) {
	raise := func(least *big.Int) {
		if least.BitLen() > 30 {
			Fail(fault.Limit("the expression changes its form at %s = %s, which is too far out", n, least))
		}
		if !bounded || int(least.Int64()) > from {
			from, bounded = int(least.Int64()), true
		}
	}
	for _, fact := range s.facts {
		if slope, _ := Slope(fact, n); slices.Equal(fact.Vars(), []string{n}) && slope.Sign() > 0 {
			need := new(big.Rat).Sub(big.NewRat(1, 1), ConstantTerm(fact))
			raise(realroot.Ceil(need.Quo(need, slope)))
		}
	}
	for _, p := range s.divisors {
		for _, root := range IntegerRoots(p, n) {
			raise(root.Add(root, big.NewInt(1)))
		}
	}
	return from, bounded
}

// IntegerRoots returns the integers n at which p vanishes whatever its other variables are.
func IntegerRoots(p poly.Poly, n string) []*big.Int {
	if roots, ok := qpower.IntegerRoots(p, n); ok || !p.Has(n) {
		return roots
	}
	return realroot.Integers(p, n)
}
