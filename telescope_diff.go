package staircase

import (
	"context"
	"maps"
	"math/big"
	"slices"
	"strings"

	"github.com/staircase/staircase/internal/dalembert"
	"github.com/staircase/staircase/internal/domain"
	"github.com/staircase/staircase/internal/lists"
	"github.com/staircase/staircase/internal/recognise"
	"github.com/staircase/staircase/internal/tree"
	"github.com/staircase/staircase/ore"
	"github.com/staircase/staircase/ore/expr"
	"github.com/staircase/staircase/telescoping"
)

// A sum or an integral with a differential equation gets a formula by conjecture and proof. The constants of the
// general solution come from its Taylor coefficients, or else are recognised in its values. The formula is then a claim
// like any other, and passes both gates.

// Limits on solving an equation unasked: its order, the length of its text, and the formulas that are tried.
const maxSolvedOrder, maxSolvedLength, maxConjectures = 8, 1500, 2

// A knownFunction is a formula in one continuous variable, with a differential equation and where that holds.
type knownFunction struct {
	formula  expr.Expr
	operator ore.Operator
	right    expr.Expr
	domain   domain.Domain
	opts     telescoping.Options
}

func (f knownFunction) variable() ore.Generator { return f.operator.Algebra().Generators()[0] }

// solveDifferential adds the formula of a function of one continuous variable.
func (r *TelescopeResult) solveDifferential(ctx context.Context, p telescoping.Problem, opts telescoping.Options) {
	last := r.Derivation.Result()
	if len(p.Keep) != 1 || p.Keep[0].Shift || len(last.Arguments) != 1 || len(last.Relations) != 1 || len(last.Start) > 0 || last.Solution != nil ||
		slices.ContainsFunc(p.Over, func(r telescoping.Range) bool { return !isNestable(r) }) {
		return
	}
	f := knownFunction{wholeOf(p), last.Relations[0].Telescoper, r.Derivation.Inline(last.Relations[0].RHS), last.Domain, opts}
	if formula, proof, ok := f.solve(ctx); ok {
		r.Closed, r.Proofs = &ClosedForm{Formula: formula, Conditions: provedWhere(proof)}, append(r.Proofs, *proof.Certificate)
	}
}

// provedWhere returns the range of a proof in a continuous variable, unless that is all, and its conditions.
func provedWhere(proof ProveResult) []string {
	where, _ := strings.CutPrefix(proof.Reason, "for ")
	if where == "every "+proof.Claim.Variable.Var || where == "exactly" {
		return proof.Conditions
	}
	conditions, x := proof.Conditions, proof.Claim.Variable.Var
	if low, high, ok := proof.Domain.Bounds(x); ok && low != nil && high != nil {
		for _, c := range proof.Domain {
			// A radius that reaches both ends of the interval adds nothing.
			margin := new(big.Rat).Mul(new(big.Rat).Sub(high, low), big.NewRat(1, 1<<60))
			holds := func(value *big.Rat) bool { return c.At(domain.Point{x: value}) == domain.True }
			if r, ok := c.Rat(); ok && c.Relation == domain.Small && r.Num().TotalDegree() == 1 && !r.Den().Has(x) &&
				holds(new(big.Rat).Add(low, margin)) && holds(new(big.Rat).Sub(high, margin)) {
				conditions = lists.Without(conditions, c.String())
			}
		}
	}
	return append([]string{where}, conditions...)
}

// solve returns a formula without sums and integrals that is proved to be the function. It works on the function
// itself only if the general solution leaves hope of one.
func (f knownFunction) solve(ctx context.Context) (formula expr.Expr, proof ProveResult, ok bool) {
	if order := f.operator.Order(); order < 1 || order > maxSolvedOrder || tree.HasBinder(f.right) || len(f.operator.String())+len(f.right.String()) > maxSolvedLength {
		return formula, proof, false
	}
	problem := dalembert.Problem{Variable: f.variable().Var, Coeffs: lists.Map(f.operator.Coeffs(), formulaOf), Right: f.right}
	sample, inside := f.sample()
	problem.At = expr.Number(sample[problem.Variable])
	general, err := dalembert.Solve(ctx, problem)
	if err != nil || tree.HasBinder(general.Particular) && !slices.ContainsFunc(general.Basis, tree.HasBinder) {
		return formula, proof, false
	}
	var tried []expr.Expr
	proved := func(e expr.Expr, err error) bool {
		if err != nil || tree.HasBinder(e) || slices.ContainsFunc(tried, e.Equal) || len(tried) == maxConjectures {
			return false
		}
		formula, tried = e, append(tried, e)
		proof, err = prove(ctx, telescoping.Claim{Left: f.formula, Right: e, Variable: f.variable(), Assume: f.opts.Assume, Nonzero: nonzero}, f.opts)
		return err == nil && proof.Verdict == telescoping.Proved
	}
	byTaylor := func(point expr.Expr) bool {
		p, coeffs := problem, f.taylor(ctx, point, f.operator.Order())
		for j, c := range coeffs {
			p.Init = append(p.Init, expr.Mul(expr.Number(new(big.Rat).SetInt(new(big.Int).MulRange(1, int64(j)))), c))
		}
		if p.At = point; coeffs == nil || slices.ContainsFunc(coeffs, tree.HasBinder) {
			return false
		}
		found, err := dalembert.Solve(ctx, p)
		return proved(found.Formula, err)
	}
	byNumbers := func() bool {
		if !inside || tree.HasBinder(general.Formula) {
			return false
		}
		conjecture, err := recognise.Combination(ctx, expr.Sub(f.formula, general.Particular), general.Basis, problem.Variable, sample, f.domain)
		if err == nil {
			conjecture, err = dalembert.Tidy(ctx, problem, expr.Add(conjecture, general.Particular))
		}
		return proved(conjecture, err)
	}
	points := append([]expr.Expr{expr.Int(1)}, lists.Map(lists.Without(f.formula.Free(), problem.Variable), expr.Sym)...)
	ok = byTaylor(expr.Expr{}) || byNumbers() || len(tried) == 0 && len(points) <= 2 && !tree.HasBinder(general.Formula) && slices.ContainsFunc(points, byTaylor)
	return formula, proof, ok
}

// sample returns a point at which the equation holds, with generic values of the parameters, and whether it found one.
func (f knownFunction) sample() (domain.Point, bool) {
	x, first := f.variable().Var, domain.Point{}
	for _, scale := range []int64{137, 37, 311, -137} {
		for _, value := range []*big.Rat{big.NewRat(1, 2), big.NewRat(2, 1), big.NewRat(1, 8), big.NewRat(5, 1), big.NewRat(1, 64), big.NewRat(-2, 1)} {
			at := domain.Point{}
			for i, name := range f.formula.Free() {
				at[name] = big.NewRat(scale*int64(1009+i*i*211), 100_003)
			}
			if at[x] = value; len(first) == 0 {
				first = maps.Clone(at)
			}
			if f.domain.With(f.opts.Assume...).At(at) != domain.False {
				return at, true
			}
		}
	}
	return first, false
}

// taylor returns the first coefficients of the function to the right of a point, as closed as they can be had, or nil.
func (f knownFunction) taylor(ctx context.Context, point expr.Expr, count int) []expr.Expr {
	x := f.variable().Var
	e, err := telescoping.Substitute(ctx, scopeOf(f.formula, f.variable()).Of(f.formula))
	if err != nil {
		return nil
	}
	coeffs, err := telescoping.Taylor(ctx, e.Subst(map[string]expr.Expr{x: expr.Add(expr.Sym(x), point)}), x, count, f.opts)
	if err != nil {
		return nil
	}
	for j, c := range coeffs {
		if value, err := telescoping.Evaluate(ctx, c, f.opts); err == nil {
			coeffs[j] = value
		}
	}
	return coeffs
}
