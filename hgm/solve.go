package hgm

import (
	"context"
	"math/big"

	"github.com/staircase/staircase/bigseries"
	"github.com/staircase/staircase/internal/fault"
	"github.com/staircase/staircase/internal/ode"
	"github.com/staircase/staircase/ore"
	"github.com/staircase/staircase/ore/expr"
	"github.com/staircase/staircase/ore/poly"
)

// An Equation is a linear differential equation L·y = 0 with initial values.
// Its expressions are real constants, such as 2/sqrt(pi), and may use the parameters.
type Equation struct {
	// Operator is L, in an algebra with one derivation.
	Operator ore.Operator
	// Parameters has a value for each other name in the operator.
	Parameters map[string]*big.Rat
	// At is the point x₀ of the initial values: an ordinary point, or a regular
	// singular point that is rational.
	At expr.Expr
	// Init holds y(x₀), y′(x₀), y″(x₀), … At a singular point y is the solution that is
	// a power series there, and the values must reach the derivative whose order
	// is the largest exponent that is a whole number. Values that the equation
	// determines are checked against it.
	Init []expr.Expr
	// Local says that Init holds instead the coefficients in y of |x − x₀|^ν·(log|x − x₀|)^k/k!,
	// for each exponent ν at x₀ in rising order, and for k from 0 to below its
	// multiplicity. These determine any solution. Complex exponents go by their real parts, and
	// the solution must be real.
	Local bool
}

// Solve returns the solution at the constant point x, to the given number of
// significant digits. It walks along the real line; zeros, singular points and
// errors are treated as by [System.Walk]: the radius is an estimate.
func Solve(ctx context.Context, eq Equation, x expr.Expr, digits int) (bigseries.Ball, error) {
	if err := fault.Digits(digits, MaxDigits); err != nil {
		return bigseries.Ball{}, err
	}
	equation, err := ode.New(ctx, eq.Operator, eq.Parameters, nil)
	if err != nil {
		return bigseries.Ball{}, err
	}
	constants, err := newConstants(append([]expr.Expr{eq.At, x}, eq.Init...), eq.Parameters)
	if err != nil {
		return bigseries.Ball{}, err
	}
	v := eq.Operator.Algebra().Generators()[0].Var
	system, err := NewSystem([]string{v}, [][][]poly.Rat{equation.Companion()})
	if err != nil {
		return bigseries.Ball{}, err
	}
	l, err := system.matrices[0].restrict(nil)
	if err != nil {
		return bigseries.Ball{}, err
	}
	at, to := constants[0], constants[1]
	s := start{variable: v, order: equation.Order(), at: at, init: constants[2:], anyBranch: eq.Local}
	if err := s.analyse(ctx, equation, l); err != nil {
		return bigseries.Ball{}, err
	}
	problem := Problem{Digits: digits, Components: []int{0}}
	values, err := system.walk(ctx, problem, nil, func(prec uint) ([]vertex, []bigseries.Ball, error) { return s.setup(ctx, to, prec) })
	if err != nil {
		return bigseries.Ball{}, err
	}
	return values[1][0], nil
}
