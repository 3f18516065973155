package ore_test

import (
	"context"
	"fmt"

	"github.com/staircase/staircase/ore"
	"github.com/staircase/staircase/ore/poly"
)

// Two ladder relations of the Bessel function J_n(x) imply its differential equation.
func ExampleAlgebra_Ideal() {
	a, _ := ore.NewAlgebra(ore.Generator{Var: "x"}, ore.Generator{Var: "n", Shift: true})
	up, _ := a.Parse("x*Dx + x*Sn - n")
	down, _ := a.Parse("x*Dx*Sn + (n+1)*Sn - x")
	bessel, _ := a.Ideal(context.Background(), ore.DegRevLex, up, down)
	stairs, _ := bessel.Staircase()
	system, _ := bessel.System()
	fmt.Println(bessel)
	fmt.Println(stairs, system.CheckIntegrable())
	// Output:
	// [x*Sn+x*Dx-n, x^2*Dx^2+x*Dx-n^2+x^2]
	// [[0 0] [1 0]] <nil>
}

// The squares of the Fibonacci numbers.
func ExampleIdeal_Power() {
	ctx := context.Background()
	a, _ := ore.NewAlgebra(ore.Generator{Var: "n", Shift: true})
	p, _ := a.Parse("Sn^2 - Sn - 1")
	fibonacci, _ := a.Ideal(ctx, ore.DegRevLex, p)
	fmt.Println(fibonacci.Power(ctx, 2))
	// Output: [Sn^3-2*Sn^2-2*Sn+1] <nil>
}

// From sin(y) to sin(sqrt(x)).
func ExampleIdeal_SubstituteRoot() {
	ctx := context.Background()
	inY, _ := ore.NewAlgebra(ore.Generator{Var: "y"})
	inX, _ := ore.NewAlgebra(ore.Generator{Var: "x"})
	p, _ := inY.Parse("Dy^2 + 1")
	sine, _ := inY.Ideal(ctx, ore.DegRevLex, p)
	fmt.Println(sine.SubstituteRoot(ctx, inX, "y", poly.Var("y").Pow(2).Sub(poly.Var("x"))))
	// Output: [4*x*Dx^2+2*Dx+1] <nil>
}

// 1/sqrt(s^2+1) is the transform of the Bessel function J_0(t).
func ExampleOperator_InverseLaplace() {
	a, _ := ore.NewAlgebra(ore.Generator{Var: "s"})
	p, _ := a.Parse("(s^2+1)*Ds + s")
	image, _ := p.InverseLaplace("s", "t")
	fmt.Println(image.Primitive())
	// Output: t*Dt^2+Dt+t
}

// The Taylor coefficients of the Airy functions.
func ExampleOperator_Recurrence() {
	a, _ := ore.NewAlgebra(ore.Generator{Var: "x"})
	airy, _ := a.Parse("Dx^2 - x")
	fmt.Println(airy.Recurrence("n"))
	// Output: (n^2+5*n+6)*Sn^3-1 <nil>
}

func ExampleLCLM() {
	a, _ := ore.NewAlgebra(ore.Generator{Var: "x"})
	exp, _ := a.Parse("Dx - 1")
	linear, _ := a.Parse("x*Dx - 1")
	fmt.Println(ore.LCLM(context.Background(), exp, linear))
	// Output: (x-1)*Dx^2-x*Dx+1 <nil>
}
