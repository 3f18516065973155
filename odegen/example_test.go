package odegen_test

import (
	"context"
	"fmt"
	"log"
	"math/big"

	"github.com/staircase/staircase/odegen"
)

// The normalising constant of the von Mises-Fisher distribution on the sphere in p dimensions, up to a factor.
func ExampleDerive() {
	defs, err := odegen.Parse("c(kappa) = integral(exp(kappa*u) * (1-u^2)^((p-3)/2), u, -1, 1)")
	if err != nil {
		log.Fatal(err)
	}
	results, err := odegen.Derive(context.Background(), defs, []string{"c"}, odegen.Options{})
	if err != nil {
		log.Fatal(err)
	}
	s := results[0].System
	fmt.Println(s.Basis, s.Matrices["kappa"], s.Conditions)
	// Output: [1 Dkappa] [[0 1] [1 (-p+1)/kappa]] [p > 1]
}

func ExampleSystem_Set() {
	s, err := odegen.ParseSystem([]byte(`{"format": 1, "measure": "f", "variables": ["x"], "parameters": ["a"],
		"basis": ["1"], "matrices": {"x": [["a/x"]]}, "conditions": ["a > 0"]}`))
	if err != nil {
		log.Fatal(err)
	}
	for _, a := range []int64{3, -3} {
		set, err := s.Set(map[string]*big.Rat{"a": big.NewRat(a, 1)})
		fmt.Println(set.Matrices["x"], err)
	}
	// Output:
	// [[3/x]] <nil>
	// [] the system of f needs a > 0
}
