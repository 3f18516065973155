package expr

import (
	"math/big"
	"slices"
	"sync/atomic"

	"github.com/staircase/staircase/ore/poly"
)

// Kind is the outermost operation of an [Expr].
type Kind int

// The kinds of expression. a-b is the sum a+(-1)*b, a/b the product a*b^(-1), and n! the call factorial(n).
const (
	KindNumber  Kind = iota // a rational number
	KindSymbol              // a name, pi and inf included
	KindSum                 // two or more terms, at most one of them a number
	KindProduct             // two or more factors in their given order; only the first can be a number
	KindPower               // a base and an exponent
	KindCall                // a named function of its arguments
)

// Expr is an immutable formula. The zero value is the number 0.
type Expr struct {
	n   *node
	pos int
}

type node struct {
	kind Kind
	// polynomial marks an expression that has a finite value everywhere, so that 0 times it is 0.
	polynomial bool
	name       string
	args       []Expr
	value      *big.Rat
	// packed stands in place of the args of a long polynomial.
	packed *packed
	// converted is a polynomial sum as a rational function, once that was asked for.
	converted atomic.Pointer[poly.Rat]
}

var zeroNode = &node{polynomial: true, value: new(big.Rat)}

func (e Expr) node() *node {
	if e.n == nil {
		return zeroNode
	}
	return e.n
}

// Kind returns the outermost operation.
func (e Expr) Kind() Kind { return e.node().kind }

// Name returns the name of a symbol or of a called function, and "" for the other kinds. That of product, diff,
// hyper and harmonic(n,r) goes on after a slash, and so is never that of a function of the caller's.
func (e Expr) Name() string { return e.node().name }

// Args returns a copy of the terms, the factors, the base and exponent, or the arguments.
func (e Expr) Args() []Expr { return slices.Clone(e.node().operands()) }

// IsPolynomial reports whether e is built of numbers and symbols other than inf by sums, products and
// positive integer powers.
func (e Expr) IsPolynomial() bool { return e.node().polynomial }

// IsBinder reports whether e is a sum, a product, an integral, a transform or a diff, which binds its second argument in its first.
func (e Expr) IsBinder() bool { return e.Kind() == KindCall && isBinder(e.Name()) }

// Map returns e with f applied to each of its Args. It does not know that a sum binds a variable.
func (e Expr) Map(f func(index int, arg Expr) Expr) Expr {
	args := e.Args()
	for i, a := range args {
		args[i] = f(i, a)
	}
	return e.with(args)
}

// with returns the outermost operation of e on other arguments.
func (e Expr) with(args []Expr) Expr {
	switch e.Kind() {
	case KindSum:
		return Add(args...)
	case KindProduct:
		return Mul(args...)
	case KindPower:
		return Pow(args[0], args[1])
	case KindCall:
		return Call(e.Name(), args...)
	}
	return e
}

// Value returns a copy of a number's value, and nil for the other kinds.
func (e Expr) Value() *big.Rat {
	if v := e.node().value; v != nil {
		return new(big.Rat).Set(v)
	}
	return nil
}

// Pos returns the column, counted in characters from 1, at which the expression starts in the parsed text.
// It is 0 for an expression that was built.
func (e Expr) Pos() int { return e.pos }

func (e Expr) at(pos int) Expr { return Expr{e.n, pos} }

// Equal reports whether e and f are the same tree, whatever their positions. It does no algebra.
func (e Expr) Equal(f Expr) bool {
	a, b := e.node(), f.node()
	switch {
	case a == b:
		return true
	case a.kind != b.kind || a.name != b.name:
		return false
	case a.kind == KindNumber:
		return a.value.Num().Cmp(b.value.Num()) == 0 && a.value.Denom().Cmp(b.value.Denom()) == 0
	case a.packed != nil && b.packed != nil:
		return a.packed.poly.Equal(b.packed.poly)
	}
	return slices.EqualFunc(a.operands(), b.operands(), Expr.Equal)
}

// smallInt returns the value of an integer that fits in 64 bits.
func (e Expr) smallInt() (int64, bool) {
	v := e.node().value
	if v == nil || !v.IsInt() || !v.Num().IsInt64() {
		return 0, false
	}
	return v.Num().Int64(), true
}

func (e Expr) is(n int64) bool {
	v, ok := e.smallInt()
	return ok && v == n
}

// coefficient splits e into a number and the other factors.
func (e Expr) coefficient() (*big.Rat, []Expr) {
	n := e.node()
	switch {
	case n.kind == KindNumber:
		return n.value, nil
	case n.kind != KindProduct:
		return one.n.value, []Expr{e}
	case n.args[0].Kind() == KindNumber:
		return n.args[0].node().value, n.args[1:]
	}
	return one.n.value, n.args
}

func isConstant(name string) bool { return name == "pi" || name == "inf" }
