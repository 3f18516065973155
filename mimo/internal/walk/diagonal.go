package walk

import (
	"context"
	"errors"
	"math"
	"math/big"
	"slices"

	"github.com/staircase/staircase/internal/linear"
	"github.com/staircase/staircase/mimo/internal/law"
	"github.com/staircase/staircase/mimo/internal/systems"
	"github.com/staircase/staircase/ore/poly"
)

// With a strong line of sight, t/Γ1 can be in the millions at the very centre of the
// law. At the origin such a t lies far out in the tail, and a walk along z must
// follow the density up from e^(−t/Γ1). The density has a system in t too, so the
// walk can go along the diagonal t = r·z instead, and stay near the centre.

// The systems along the diagonal, on a general ray and on the axis x2 = 0.
var diagonalSystems = map[bool]loader{false: derived(generated(law.PDF), onDiagonal), true: derived(axisSystems[law.PDF], onDiagonal)}

// onDiagonal returns the density's system along t = r·z, with the outage at τ = t as its last component.
func onDiagonal(pdf *systems.System) (*systems.System, error) {
	alongZ, alongT := pdf.Matrix(systems.Z), pdf.Matrix("t")
	slope, err := antiderivative(alongT, alongZ[0])
	if err != nil {
		return nil, err
	}
	alongZ, alongT = bordered(alongZ, slope...), bordered(alongT, poly.Int(1).Rat())
	r := poly.Var("r").Rat()
	for i, row := range alongZ {
		for j := range row {
			if row[j], err = row[j].Add(r.Mul(alongT[i][j])).Subst(map[string]poly.Rat{"t": r.Mul(poly.Var(systems.Z).Rat())}); err != nil {
				return nil, err
			}
		}
	}
	return rebuilt(pdf, []string{systems.Z}, alongZ)
}

// antiderivative returns a row q of polynomials in t with ∂(q·v)/∂t = target·v, given
// ∂v/∂t = a·v. For large N, v vanishes at t = 0, so q·v is the integral from 0; and both
// are analytic in N.
func antiderivative(a [][]poly.Rat, target []poly.Rat) ([]poly.Rat, error) {
	const terms = 3 // of each entry
	n, t := len(a), poly.Var("t")
	var equations [][]poly.Rat
	for j := range n {
		var parts []poly.Rat // what each unknown adds to column j, and last the target
		for k := range n * terms {
			power := t.Pow(uint(k % terms)).Rat()
			if parts = append(parts, power.Mul(a[k/terms][j])); k/terms == j {
				parts[k] = parts[k].Add(power.Diff("t"))
			}
		}
		equations = append(equations, byPowers(append(parts, target[j].Neg()), "t")...)
	}
	solutions, err := poly.Nullspace(context.Background(), equations)
	if err != nil {
		return nil, err
	}
	i := slices.IndexFunc(solutions, func(x []poly.Poly) bool { return !x[n*terms].IsZero() })
	if i < 0 {
		return nil, errors.New("the density's system does not give the outage's derivative")
	}
	q := make([]poly.Rat, n)
	for j := range q {
		if q[j], err = poly.Frac(poly.FromCoeffs("t", solutions[i][j*terms:][:terms]), solutions[i][n*terms]); err != nil {
			return nil, err
		}
	}
	return q, nil
}

// byPowers turns the equation Σ parts[k]·x_k = 0 into equations that are free of v.
func byPowers(parts []poly.Rat, v string) [][]poly.Rat {
	nums, _ := linear.Cleared(parts)
	var equations [][]poly.Rat
	for k, p := range nums {
		for power, c := range p.Coeffs(v) {
			if power == len(equations) {
				equations = append(equations, make([]poly.Rat, len(parts)))
			}
			equations[power][k] = c.Rat()
		}
	}
	return equations
}

// diagonalCost estimates, in the units of [input.growth], the cost of a walk along the diagonal.
//
// There the slowest solution falls like exp(−y/(1 + c1)), with y = t/Γ1. Beyond a turning
// point the density falls faster, and the difference is lost to cancellation.
func (in input) diagonalCost(m law.Measure) float64 {
	const lossWeight = 30
	x1, y, damping := float(in.x1()), in.quotient(), in.damping()
	slow, gap := y*damping/(1+damping), math.Sqrt(y)-math.Sqrt(x1)
	if y < x1*(1+damping)*(1+damping) {
		return slow
	}
	cost := slow
	if m == law.PDF {
		cost += lossWeight * (gap*gap + damping*x1 - slow)
	}
	return cost
}

// diagonal returns the density or the outage by a walk along the diagonal.
func (in input) diagonal(ctx context.Context, m law.Measure, digits int) (ball, error) {
	r, near := new(big.Rat).Quo(in.arg, in.end), in.ray
	start := pow2(min(-2, int(math.Floor(log2(in.end)-max(in.x1().Log2(), log2(in.arg)-log2(in.gamma), 0)))-2))
	near.arg = new(big.Rat).Mul(r, start)
	parameters := in.parameters()
	parameters["r"] = r
	values, err := route{diagonalSystems[in.c1 == nil], parameters, [][]*big.Rat{{start}, {in.end}}, m == law.Outage,
		func(basis []systems.Derivative, prec uint) ([]ball, error) {
			density, err := near.vector(ctx, law.PDF, basis, start, prec)
			if err != nil {
				return nil, err
			}
			outage, err := near.vector(ctx, law.Outage, []systems.Derivative{{}}, start, prec)
			return append(density, outage...), err
		}}.values(ctx, in.Walker, digits)
	return values[0], err
}
