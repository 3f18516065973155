package guess_test

import (
	"context"
	"fmt"

	"github.com/staircase/staircase/ore/guess"
)

func ExampleRecurrence() {
	catalan, _ := guess.Parse("1, 1, 2, 5, 14, 42, 132, 429, 1430", 0)
	r, _ := guess.Recurrence(context.Background(), catalan, "n")
	fmt.Println(r.Operator, "from", r.From, "with", r.Spare, "terms to spare")
	// Output: (n+2)*Sn-4*n-2 from 0 with 5 terms to spare
}

func ExampleODE() {
	central, _ := guess.Parse("1, 2, 6, 20, 70, 252, 924, 3432", 0)
	r, _ := guess.ODE(context.Background(), central, "x")
	fmt.Println(r.Operator)
	// Output: (4*x-1)*Dx+2
}
