package poly_test

import (
	"context"
	"fmt"

	"github.com/staircase/staircase/ore/poly"
)

func Example() {
	n, k := poly.Var("n"), poly.Var("k")
	p := n.Sub(k).Pow(2)
	fmt.Println(p)
	fmt.Println(p.Shift("n", 1).Sub(p))
	// Output:
	// k^2-2*k*n+n^2
	// -2*k+2*n+1
}

func ExampleGCD() {
	x, y := poly.Var("x"), poly.Var("y")
	fmt.Println(poly.GCD(x.Pow(6).Sub(y.Pow(6)), x.Pow(4).Sub(y.Pow(4))))
	// Output: x^2-y^2
}

func ExampleFactor() {
	x, y := poly.Var("x"), poly.Var("y")
	fmt.Println(poly.Factor(y.Pow(3).Sub(x.Pow(3)).Mul(x.Sub(y)).Mul(poly.Int(2))))
	// Output: -2 [{x-y 2} {x^2+x*y+y^2 1}]
}

func ExampleRat() {
	n := poly.Var("n")
	r, err := poly.Frac(poly.Int(1), n.Mul(poly.Int(2)))
	if err != nil {
		fmt.Println(err)
		return
	}
	difference := r.Sub(r.Shift("n", 1))
	fmt.Println(difference)
	fmt.Println(difference.DenFactors())
	fmt.Println(r.Subst(map[string]poly.Rat{"n": {}}))
	// Output:
	// 1/(2*n^2+2*n)
	// 2 [{n 1} {n+1 1}]
	// 0 division by zero
}

func ExampleNullspace() {
	one, x, y := poly.Int(1).Rat(), poly.Var("x").Rat(), poly.Var("y").Rat()
	fmt.Println(poly.Nullspace(context.Background(), [][]poly.Rat{
		{one, x, x.Mul(x)},
		{one, y, y.Mul(y)},
	}))
	// Output: [[x*y -x-y 1]] <nil>
}
