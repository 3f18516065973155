package telescoping_test

import (
	"context"
	"fmt"

	"github.com/staircase/staircase/ore"
	"github.com/staircase/staircase/ore/expr"
	"github.com/staircase/staircase/telescoping"
)

// The upper limit cuts the support of the term, so the recurrence has a right-hand side.
func ExampleTelescope() {
	term, _ := expr.Parse("binomial(2*n,k)")
	d, err := telescoping.Telescope(context.Background(), telescoping.Problem{
		Term: term,
		Over: []telescoping.Range{{Operation: telescoping.Sum, Var: "k", Limits: &telescoping.Limits{Lower: expr.Int(0), Upper: expr.Sym("n")}}},
		Keep: []ore.Generator{{Var: "n", Shift: true}},
	}, telescoping.Options{})
	if err != nil {
		fmt.Println(err)
		return
	}
	step := d.Result()
	fmt.Println(step.Relations[0].Telescoper, "gives", step.Relations[0].RHS, "from n =", step.Start["n"])
	fmt.Println(step.Solution.Formula)
	// Output:
	// Sn-4 gives -binomial(2*n+1,n)/(2*n+1) from n = 0
	// 2^(2*n-1)+binomial(2*n,n)/2
}

func ExampleAnnihilate() {
	e, _ := expr.Parse("integral(exp(-x*t)*besselj(a,t), t, 0, inf)")
	algebra, _ := ore.NewAlgebra(ore.Generator{Var: "x"})
	ideal, d, err := telescoping.Annihilate(context.Background(), e, algebra, telescoping.Options{})
	fmt.Println(ideal.Basis(), d.Conditions(), err)
	// Output: [(x^2+1)*Dx^2+3*x*Dx-a^2+1] [a > -1 x > 0] <nil>
}

func ExampleProve() {
	left, _ := expr.Parse("sum(binomial(n,k), k, 0, 10)")
	right, _ := expr.Parse("2^n")
	claim := telescoping.Claim{Left: left, Right: right, Variable: ore.Generator{Var: "n", Shift: true}}
	proof, err := telescoping.Prove(context.Background(), claim, telescoping.Options{})
	fmt.Println(proof.Verdict, "-", proof.Reason, err)
	// Output: refuted - the sides differ at n = 11 <nil>
}

func ExampleSimplify() {
	e, _ := expr.Parse("besselj(a,x) + besselj(a+2,x)")
	fmt.Println(telescoping.Simplify(context.Background(), e, telescoping.Options{}))
	// Output: 2*(a+1)*besselj(a+1,x)/x <nil>
}
