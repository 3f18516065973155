package expr_test

import (
	"fmt"

	"github.com/staircase/staircase/ore/expr"
)

func ExampleParse() {
	e, _ := expr.Parse("sum(Binomial[n, k]**2 * 0.5^k, k, 0, n)")
	fmt.Println(e, e.Free())
	_, err := expr.Parse("binomial(2n, n)")
	fmt.Println(err)
	// Output:
	// sum(binomial(n,k)^2*(1/2)^k,k,0,n) [n]
	// column 11: an operator is missing: for a product write 2*n
}

func ExampleToRat() {
	e, _ := expr.Parse("1/n - 1/(n+1)")
	r, _ := expr.ToRat(e)
	fmt.Println(expr.FromRat(r), expr.Factored(r))
	// Output: 1/(n^2+n) 1/(n*(n+1))
}
