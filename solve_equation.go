package staircase

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"math"
	"math/big"
	"slices"
	"strings"

	"github.com/staircase/staircase/bigseries"
	"github.com/staircase/staircase/hgm"
	"github.com/staircase/staircase/internal/complexball"
	"github.com/staircase/staircase/internal/direct"
	"github.com/staircase/staircase/internal/fault"
	"github.com/staircase/staircase/internal/lists"
	"github.com/staircase/staircase/internal/ode"
	"github.com/staircase/staircase/internal/syntax"
	"github.com/staircase/staircase/internal/tree"
	"github.com/staircase/staircase/ore"
	"github.com/staircase/staircase/ore/expr"
	"github.com/staircase/staircase/ore/poly"
	"github.com/staircase/staircase/telescoping"
)

// cheapWork is the work, in about seconds, that a proof may take where an estimate could be made instead. With many
// digits an estimate is the slower, unless the equation is stiff.
func cheapWork(digits int) float64 { return max(1, math.Pow(float64(digits)/300, 2)) }

// continued solves a differential equation.
func (eq initialProblem) continued(ctx context.Context, r SolveRequest, digits int) (SolveResult, error) {
	equation, err := eq.differential(ctx)
	if err != nil {
		return SolveResult{}, err
	}
	var places []*ode.Place
	for _, point := range slices.Concat([]expr.Expr{eq.At}, eq.corners, []expr.Expr{eq.to}) {
		place, err := equation.At(ctx, point)
		if err != nil {
			return SolveResult{}, err
		}
		places = append(places, place)
	}
	path := ode.Path{Corners: places[1 : len(places)-1], End: places[len(places)-1], Digits: digits}
	if r.Transition {
		return transition(ctx, places[0], path, eq.Local)
	}
	start, err := places[0].Solution(ctx, eq.Init, eq.Local)
	if err != nil {
		return SolveResult{}, err
	}
	if !r.Proven && len(path.Corners) == 0 && path.End.Ordinary {
		path.MaxWork = cheapWork(digits)
	}
	found, err := start.Value(ctx, path)
	if path.MaxWork > 0 && (errors.Is(err, hgm.ErrTooCostly) || errors.Is(err, hgm.ErrTooFar)) {
		switch value, err := eq.estimate(ctx, equation, start, path); {
		case err == nil:
			return roundedSolution(value, digits, false)
		case !fault.IsInput(err) && !errors.Is(err, hgm.ErrSingular):
			return SolveResult{}, err
		}
		path.MaxWork = 0 // estimates serve real problems only
		found, err = start.Value(ctx, path)
	}
	if err != nil {
		return SolveResult{}, withDetour(err)
	}
	result, err := roundedEnclosure(found.Values[0][0], digits, found.Doubt)
	if found.Exact != nil {
		result.Exact = found.Exact.RatString()
	}
	return result, err
}

// withDetour adds the remedy to the error of a path that meets a singular point.
func withDetour(err error) error {
	if errors.Is(err, hgm.ErrSingular) {
		return fmt.Errorf("%w; go around it with corners such as -path 1+I", err)
	}
	return err
}

// differential returns the equation. A right side is derived an equation of its own, which passes both gates.
func (eq initialProblem) differential(ctx context.Context) (*ode.Equation, error) {
	if !eq.isForced() {
		return ode.New(ctx, eq.Operator, eq.Parameters, eq.constants)
	}
	if free := lists.Without(eq.right.Subst(eq.constants).Free(), eq.variable.Var); len(free) > 0 {
		return nil, fault.Input("the parameter %s has no value", free[0])
	}
	annihilate := func(e expr.Expr) (AnnihilateResult, error) {
		return Annihilate(ctx, AnnihilateRequest{Formula: e.String(), Variables: []ore.Generator{eq.variable}})
	}
	derived, err := annihilate(eq.right)
	if err != nil {
		return nil, fmt.Errorf("the right side: %w", err)
	}
	if conditions := derived.Derivation.Conditions(); len(conditions) > 0 && tree.HasBinder(eq.right) {
		return nil, fmt.Errorf("the equation of the right side holds only where %s: write it without a sum or an integral", strings.Join(conditions, ", "))
	}
	right := ode.Right{Formula: eq.right, Annihilator: derived.Ideal.Basis()[0], Taylor: func(e expr.Expr, n int) ([]expr.Expr, error) {
		return telescoping.Taylor(ctx, e, eq.variable.Var, n, telescoping.Options{})
	}}
	coeffs := right.Annihilator.Coeffs()
	tree.Visit(eq.right, func(part expr.Expr) {
		if part.Kind() != expr.KindCall || !part.Has(eq.variable.Var) {
			return
		}
		var lead poly.Rat
		if own, err := annihilate(part); err == nil {
			lead = own.Ideal.Basis()[0].Terms()[0].Coeff
		}
		right.Leads, coeffs = append(right.Leads, expr.FromRat(lead)), append(coeffs, lead)
	})
	// The engine names the constants that it brings in, such as log(2), by their formulas.
	constants := maps.Clone(eq.constants)
	for _, c := range coeffs {
		for _, name := range lists.Without(c.Vars(), eq.variable.Var) {
			constants[name] = syntax.Unfold(expr.Sym(name)).Subst(eq.constants)
		}
	}
	return ode.NewForced(ctx, eq.Operator, right, eq.Parameters, constants)
}

// estimate solves a real problem by implicit steps, which take no longer for a stiff equation.
func (eq initialProblem) estimate(ctx context.Context, equation *ode.Equation, start ode.Start, path ode.Path) (bigseries.Ball, error) {
	if !eq.isForced() {
		return eq.realValue(ctx, path.Digits)
	}
	to, rational := path.End.Rat()
	if !rational || equation.Companion() == nil {
		return bigseries.Ball{}, fault.Input("an estimate needs fractions")
	}
	system, err := hgm.NewSystem([]string{eq.variable.Var}, [][][]poly.Rat{equation.Companion()})
	if err != nil {
		return bigseries.Ball{}, err
	}
	from, _, err := start.Near(ctx, to, 64)
	if err != nil {
		return bigseries.Ball{}, err
	}
	vectors, err := system.Walk(ctx, hgm.Problem{
		Path: [][]*big.Rat{{from}, {to}}, Digits: path.Digits, Components: []int{0},
		Initial: func(prec uint) ([]bigseries.Ball, error) {
			_, vector, err := start.Near(ctx, to, prec+32)
			return vector, err
		},
	})
	if err != nil {
		return bigseries.Ball{}, err
	}
	return vectors[1][0], nil
}

func transition(ctx context.Context, from *ode.Place, path ode.Path, local bool) (SolveResult, error) {
	found, err := from.Transition(ctx, path, local)
	if err != nil {
		return SolveResult{}, withDetour(err)
	}
	result := SolveResult{Proven: found.Doubt == "", Doubt: found.Doubt, From: from.Basis(local), To: path.End.Basis(local)}
	result.Matrix = lists.Matrix[SolveResult](len(found.Values), len(found.Values))
	for i, row := range found.Values {
		for j, z := range row {
			if result.Matrix[i][j], err = roundedEnclosure(z, path.Digits, found.Doubt); err != nil {
				return SolveResult{}, err
			}
		}
	}
	return result, nil
}

// roundedEnclosure rounds both parts, and gives the larger error.
func roundedEnclosure(z complexball.Ball, digits int, doubt string) (SolveResult, error) {
	var p EvalPoint
	err := p.round(direct.Value{Re: z.Re, Im: z.Im}, digits, "")
	return SolveResult{Value: p.Value, Imaginary: p.Imaginary, Error: p.Error, Proven: doubt == "", Doubt: doubt}, err
}
