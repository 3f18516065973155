package hgm_test

import (
	"context"
	"fmt"
	"log"
	"math/big"

	"github.com/staircase/staircase/bigseries"
	"github.com/staircase/staircase/hgm"
	"github.com/staircase/staircase/ore"
	"github.com/staircase/staircase/ore/expr"
)

func must[T any](value T, err error) T {
	if err != nil {
		log.Fatal(err)
	}
	return value
}

// The function (1 + x·y)^a, along two sides of a rectangle.
func ExampleSystem_Walk() {
	system := must(hgm.Parse([]string{"x", "y"}, []string{"a"}, map[string][][]string{
		"x": {{"a*y/(1 + x*y)"}},
		"y": {{"a*x/(1 + x*y)"}},
	}))
	point := func(x, y int64) []*big.Rat { return []*big.Rat{big.NewRat(x, 1), big.NewRat(y, 1)} }
	vectors := must(system.Walk(context.Background(), hgm.Problem{
		Parameters: map[string]*big.Rat{"a": big.NewRat(1, 2)},
		Path:       [][]*big.Rat{point(0, 1), point(1, 1), point(1, 2)},
		Initial:    func(uint) ([]bigseries.Ball, error) { return []bigseries.Ball{bigseries.Int(1)}, nil },
		Digits:     30,
	}))
	for _, v := range vectors[1:] {
		fmt.Println(must(v[0].Text(30)))
	}
	// Output:
	// 1.41421356237309504880168872421e+0
	// 1.73205080756887729352744634151e+0
}

// The vector (cos x, sin x), from a matrix in float64.
func ExampleFromFunc() {
	system := must(hgm.FromFunc([]string{"x"}, func([]float64) [][][]float64 {
		return [][][]float64{{{0, -1}, {1, 0}}}
	}))
	vectors := must(system.Walk(context.Background(), hgm.Problem{
		Path: [][]*big.Rat{{new(big.Rat)}, {big.NewRat(100, 1)}},
		Initial: func(uint) ([]bigseries.Ball, error) {
			return []bigseries.Ball{bigseries.Int(1), bigseries.Int(0)}, nil
		},
		Digits: 10,
	}))
	fmt.Println(must(vectors[1][1].Text(10)))
	// Output: -5.063656411e-1
}

// The Bessel function J₀, from the singular point 0.
func ExampleSolve() {
	algebra := must(ore.NewAlgebra(ore.Generator{Var: "x"}))
	bessel := hgm.Equation{Operator: must(algebra.Parse("x*Dx^2 + Dx + x")), Init: []expr.Expr{expr.Int(1)}}
	fmt.Println(must(must(hgm.Solve(context.Background(), bessel, expr.Int(10), 25)).Text(25)))
	// Output: -2.459357644513483351977609e-1
}

// The Catalan numbers.
func ExampleTerm() {
	algebra := must(ore.NewAlgebra(ore.Generator{Var: "n", Shift: true}))
	catalan := hgm.Recurrence{Operator: must(algebra.Parse("(n + 2)*Sn - (4*n + 2)")), Init: []expr.Expr{expr.Int(1)}}
	fmt.Println(must(hgm.ExactTerm(context.Background(), catalan, 20)).RatString())
	fmt.Println(must(must(hgm.Term(context.Background(), catalan, 100, 10)).Text(10)))
	// Output:
	// 6564120420
	// 8.965199471e+56
}
