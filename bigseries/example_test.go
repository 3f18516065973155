package bigseries_test

import (
	"context"
	"fmt"
	"math/big"

	"github.com/staircase/staircase/bigseries"
	"github.com/staircase/staircase/ore/expr"
)

func ExampleBall_Text() {
	x := bigseries.Int(-745).WithPrec(80).Exp()
	fmt.Println(x.Text(22))
	_, err := x.Text(40)
	fmt.Println(err)
	// Output:
	// 2.822350730471937076353e-324 <nil>
	// the error bound is too wide for the digits asked for
}

// e^(π√163) is an integer to 30 digits. Refine finds the precision that shows the rest.
func ExampleRefine() {
	gap, err := bigseries.Refine(context.Background(), 10, func(prec uint) (bigseries.Ball, error) {
		power := bigseries.Int(163).WithPrec(prec).Sqrt().Mul(bigseries.Pi(prec)).Exp()
		return power.AddInt(-262537412640768744), nil
	})
	if err != nil {
		fmt.Println(err)
		return
	}
	fmt.Println(gap.Text(10))
	// Output: -7.499274028e-13 <nil>
}

// In log 2 = Σ 1/(k·2^k), each term is at most half the one before.
func ExampleSum() {
	const prec = 128
	sum, err := bigseries.Sum(context.Background(), prec, func(yield func(bigseries.Term) bool) {
		for k := 1; ; k++ {
			term := bigseries.Int(1).WithPrec(prec).QuoInt(int64(k)).Ldexp(-k)
			if !yield(bigseries.Term{Value: term, Tail: bigseries.GeometricTail(term, bigseries.Float64(0.5))}) {
				return
			}
		}
	})
	if err != nil {
		fmt.Println(err)
		return
	}
	fmt.Println(sum.Text(30))
	// Output: 6.93147180559945309417232121458e-1 <nil>
}

func ExampleHypergeometric() {
	a, b := []*big.Rat{big.NewRat(1, 2)}, []*big.Rat{big.NewRat(3, 2)}
	value, err := bigseries.Hypergeometric(context.Background(), a, b, bigseries.Int(-1000).WithPrec(100))
	if err != nil {
		fmt.Println(err)
		return
	}
	fmt.Println(value.Text(22))
	// Output: 2.802495608198964349656e-2 <nil>
}

func ExampleEvaluate() {
	e, err := expr.Parse("besselj(0, 100) + sqrt(pi)/gamma(1/2)")
	if err != nil {
		fmt.Println(err)
		return
	}
	value, err := bigseries.Evaluate(context.Background(), e, 20)
	if err != nil {
		fmt.Println(err)
		return
	}
	fmt.Println(value.Text(20))
	// Output: 1.0199858503042231224e+0 <nil>
}
