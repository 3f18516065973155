package expr

import (
	"math/big"
	"slices"
	"sync/atomic"

	"github.com/staircase/staircase/internal/lists"
)

// maxBits bounds the numbers that are read, and the powers of numbers that are worked out.
const maxBits = 1 << 20

var one, minusOne = Int(1), Int(-1)

// Int returns the number n.
func Int(n int64) Expr {
	i := n + int64(len(smallInts)/2)
	if i < 0 || i >= int64(len(smallInts)) {
		return number(new(big.Rat).SetInt64(n))
	}
	if smallInts[i].Load() == nil {
		smallInts[i].Store(number(new(big.Rat).SetInt64(n)).n)
	}
	return Expr{n: smallInts[i].Load()}
}

// smallInts holds the nodes of the integers from -128 on, as far as they were needed.
var smallInts [256]atomic.Pointer[node]

// Number returns the number x, or 0 for nil.
func Number(x *big.Rat) Expr {
	if x == nil {
		return Expr{}
	}
	return number(new(big.Rat).Set(x))
}

func number(x *big.Rat) Expr { return Expr{n: &node{polynomial: true, value: x}} }

// Sym returns the symbol of that name.
func Sym(name string) Expr {
	return Expr{n: &node{kind: KindSymbol, name: name, polynomial: name != "inf"}}
}

// Call returns the call of a function. It neither checks nor evaluates it.
func Call(name string, args ...Expr) Expr {
	return Expr{n: &node{kind: KindCall, name: name, args: slices.Clone(args)}}
}

// Add returns the sum of the terms. Inner sums are flattened, and the numbers are added where the first stands.
func Add(terms ...Expr) Expr {
	if len(terms) == 1 && terms[0].node().packed != nil {
		return terms[0].at(0)
	}
	rest, numbers, first := flatten(KindSum, terms)
	if len(numbers) > 0 {
		if c := fold(numbers, (*big.Rat).Add, func(x, y int64) int64 { return x + y }); !c.is(0) {
			rest = slices.Insert(rest, first, c)
		}
	}
	return join(KindSum, rest, Expr{})
}

// Mul returns the product of the factors, in their order. Inner products are flattened, and the numbers are
// multiplied and put first. Zero absorbs only polynomials, so that 0*(1/0) is left for evaluation to report.
func Mul(factors ...Expr) Expr {
	rest, numbers, _ := flatten(KindProduct, factors)
	if len(numbers) > 0 {
		c := fold(numbers, (*big.Rat).Mul, func(x, y int64) int64 { return x * y })
		if c.is(0) && allPolynomial(rest) {
			return Expr{}
		}
		if !c.is(1) {
			rest = slices.Insert(rest, 0, c)
		}
	}
	return join(KindProduct, rest, one)
}

// Neg returns -a.
func Neg(a Expr) Expr { return Mul(minusOne, a) }

// Sub returns a-b.
func Sub(a, b Expr) Expr { return Add(a, Neg(b)) }

// Div returns a/b.
func Div(a, b Expr) Expr { return Mul(a, Pow(b, minusOne)) }

// Pow returns a^b. An integer power of a number is worked out, unless it divides by zero or is past the limit
// on numbers; 0^0 is 1. The reciprocal of 2*x^3 is written (1/2)*x^(-3).
func Pow(a, b Expr) Expr {
	base := a.node()
	exp := b.node().value
	switch {
	case b.is(1):
		return a
	case b.is(0) && base.polynomial:
		return one
	case base.kind == KindNumber && exp != nil && exp.IsInt():
		if v := numberPower(base.value, exp.Num()); v != nil {
			return number(v)
		}
	case b.is(-1) && base.kind == KindPower:
		if m := base.args[1].node().value; m != nil && m.Sign() > 0 && base.args[0].Kind() != KindNumber {
			return Pow(base.args[0], Neg(base.args[1]))
		}
	case b.is(-1) && base.kind == KindProduct:
		if c, rest := a.coefficient(); c.Sign() != 0 && len(rest) < len(base.args) {
			return Mul(number(new(big.Rat).Inv(c)), Pow(Mul(rest...), b))
		}
	}
	polynomial := base.polynomial && exp != nil && exp.IsInt() && exp.Sign() > 0
	return Expr{n: &node{kind: KindPower, args: []Expr{a, b}, polynomial: polynomial}}
}

// numberPower returns x^n, or nil if that is undefined or too large.
func numberPower(x *big.Rat, n *big.Int) *big.Rat {
	size := max(x.Num().BitLen(), x.Denom().BitLen())
	abs := new(big.Int).Abs(n)
	switch {
	case x.Sign() == 0 && n.Sign() < 0:
		return nil
	case size == 1: // x is -1, 0 or 1
		abs.SetInt64(2 - int64(abs.Bit(0)))
	case !abs.IsInt64() || abs.Int64() > int64(maxBits/(size-1)):
		return nil
	}
	// Powers of coprime numbers are coprime, so the GCD of SetFrac is spared.
	z := new(big.Rat).Set(x)
	z.Num().Exp(x.Num(), abs, nil)
	z.Denom().Exp(x.Denom(), abs, nil)
	if n.Sign() < 0 {
		z.Inv(z)
	}
	return z
}

// flatten opens the operands of that kind and takes out the numbers; first is where the first number stood.
func flatten(kind Kind, operands []Expr) (rest, numbers []Expr, first int) {
	rest = make([]Expr, 0, len(operands))
	for i, e := range operands {
		parts := operands[i : i+1]
		if e.Kind() == kind {
			parts = e.n.operands()
		}
		for _, p := range parts {
			if p.Kind() != KindNumber {
				rest = append(rest, p)
				continue
			}
			if numbers == nil {
				first = len(rest)
			}
			numbers = append(numbers, p)
		}
	}
	return rest, numbers, first
}

// fold combines numbers by halves, which keeps the operands balanced.
func fold(numbers []Expr, op func(z, x, y *big.Rat) *big.Rat, inWords func(x, y int64) int64) Expr {
	return lists.Balanced(numbers, Expr{}, func(a, b Expr) Expr {
		x, okX := a.smallInt()
		y, okY := b.smallInt()
		if okX && okY && x == int64(int32(x)) && y == int64(int32(y)) {
			return Int(inWords(x, y))
		}
		return number(op(new(big.Rat), a.node().value, b.node().value))
	})
}

func join(kind Kind, args []Expr, empty Expr) Expr {
	switch len(args) {
	case 0:
		return empty
	case 1:
		return args[0]
	}
	return Expr{n: &node{kind: kind, args: args, polynomial: allPolynomial(args)}}
}

func allPolynomial(args []Expr) bool {
	return !slices.ContainsFunc(args, func(e Expr) bool { return !e.node().polynomial })
}
