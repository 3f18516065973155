package corpus

import (
	"context"
	"fmt"
	"strconv"
	"strings"

	"github.com/staircase/staircase/ore"
)

// Closure is a problem of closure.json. Order, Degree, Rank and BasisSize are the peer's, and 0 if it gave none.
type Closure struct {
	ID         string   `json:"id"`
	Operation  string   `json:"operation"`
	Symbols    []string `json:"symbols"`
	Operators  []string `json:"operators"`
	Input      []string `json:"input"`
	Order      int      `json:"order"`
	Degree     int      `json:"degree"`
	Rank       int      `json:"rank"`
	BasisSize  int      `json:"basis_size"`
	OreAlgebra Timing   `json:"ore_algebra_s"`
}

// ReadClosure reads the problems of a file like closure.json.
func ReadClosure(path string) ([]Closure, error) { return read[Closure](path) }

// Algebra returns the algebra of the problem's operators.
func (c Closure) Algebra() (ore.Algebra, error) {
	var generators []ore.Generator
	for _, name := range c.Operators {
		generators = append(generators, ore.Generator{Var: name[min(1, len(name)):], Shift: strings.HasPrefix(name, "S")})
	}
	return ore.NewAlgebra(generators...)
}

func (c Closure) parse() (ore.Algebra, []ore.Operator, error) {
	algebra, err := c.Algebra()
	inputs := make([]ore.Operator, len(c.Input))
	for i := 0; i < len(inputs) && err == nil; i++ {
		inputs[i], err = algebra.Parse(c.Input[i])
	}
	return algebra, inputs, err
}

// Run solves the problem from its text.
func (c Closure) Run(ctx context.Context) (ore.Ideal, error) {
	algebra, inputs, err := c.parse()
	if err != nil {
		return ore.Ideal{}, err
	}
	if c.Operation == "groebner" {
		ideal, err := algebra.Ideal(ctx, ore.DegRevLex, inputs...)
		ideal.Basis() // clearing denominators is part of the work
		return ideal, err
	}
	ideals := make([]ore.Ideal, len(inputs))
	for i, p := range inputs {
		if ideals[i], err = algebra.Ideal(ctx, ore.DegRevLex, p); err != nil {
			return ore.Ideal{}, err
		}
	}
	power, notPower := strconv.Atoi(strings.TrimPrefix(c.Operation, "power"))
	switch {
	case c.Operation == "lclm" && len(ideals) == 2:
		return ideals[0].Sum(ctx, ideals[1])
	case c.Operation == "product" && len(ideals) == 2:
		return ideals[0].Product(ctx, ideals[1])
	case notPower == nil && len(ideals) == 1:
		return ideals[0].Power(ctx, power)
	}
	return ore.Ideal{}, fmt.Errorf("%s: no operation %q on %d operators", c.ID, c.Operation, len(inputs))
}

// Check compares an answer with the sizes that the peer found.
func (c Closure) Check(answer ore.Ideal) error {
	rank, err := answer.Rank()
	if err != nil {
		return err
	}
	basis, degree := answer.Basis(), 0
	for _, coeff := range basis[0].Coeffs() {
		degree = max(degree, coeff.Num().Degree(answer.Algebra().Generators()[0].Var))
	}
	for _, size := range []struct {
		name      string
		got, want int
	}{{"order", rank, c.Order}, {"degree", degree, c.Degree}, {"rank", rank, c.Rank}, {"basis size", len(basis), c.BasisSize}} {
		if size.want != 0 && size.got != size.want {
			return fmt.Errorf("%s: the %s is %d, and the peer's is %d", c.ID, size.name, size.got, size.want)
		}
	}
	return nil
}
