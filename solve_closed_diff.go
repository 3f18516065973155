package staircase

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"math"
	"math/big"
	"slices"

	"github.com/staircase/staircase/internal/complexball"
	"github.com/staircase/staircase/internal/dalembert"
	"github.com/staircase/staircase/internal/direct"
	"github.com/staircase/staircase/internal/domain"
	"github.com/staircase/staircase/internal/fault"
	"github.com/staircase/staircase/internal/lists"
	"github.com/staircase/staircase/internal/tree"
	"github.com/staircase/staircase/ore/expr"
	"github.com/staircase/staircase/ore/poly"
)

// closedDifferential finds the formula of a function, or the general solution. The solver has checked it exactly, and
// its text is then held against numbers.
func (eq initialProblem) closedDifferential(ctx context.Context) (SolveResult, error) {
	values := eq.fractions()
	maps.Copy(values, eq.constants)
	put := func(e expr.Expr) expr.Expr { return e.Subst(values) }
	p := dalembert.Problem{
		Variable: eq.variable.Var, Right: put(eq.right), At: put(eq.At), Init: lists.Map(eq.Init, put), Local: eq.Local,
		Coeffs: lists.Map(eq.Operator.Coeffs(), func(c poly.Rat) expr.Expr { return put(expr.FromRat(c)) }),
	}
	found, err := dalembert.Solve(ctx, p)
	subject := "the solution"
	if len(p.Init) == 0 {
		subject = "the general solution"
	}
	switch {
	case errors.Is(err, dalembert.ErrNone):
		if len(lists.Without(expr.Call("", slices.Concat(p.Coeffs, p.Init, []expr.Expr{p.Right, p.At})...).Free(), p.Variable)) > 0 {
			subject = "for generic parameters " + subject
		}
		return SolveResult{}, fmt.Errorf("%w, and that is proved: %s is %s; other algebraic or special functions are not excluded", ErrNoClosedForm, subject, err.Error())
	case err != nil && ctx.Err() == nil && (!fault.IsInput(err) || errors.Is(err, ErrLimit)):
		return SolveResult{}, fmt.Errorf("no closed form was found, and it is not proved that there is none: %s", err.Error())
	case err != nil:
		return SolveResult{}, cmp.Or(ctx.Err(), err)
	}
	if err := (functionGate{eq, p, found}).pass(ctx); err != nil {
		return SolveResult{}, cmp.Or(ctx.Err(), err)
	}
	form := ClosedForm{Formula: found.Formula, Constants: found.Constants}
	if !form.Formula.Has("I") && eq.Parameters["I"] == nil {
		form.Formula = tree.Rewrite(form.Formula, func(call expr.Expr) (expr.Expr, bool) { return expr.Sym("I"), call.Equal(imaginaryUnit) })
	}
	if x := p.Variable; found.OneSided {
		form.Conditions = append(form.Conditions, fmt.Sprintf("%s > %s, as far as the next singular point of the equation or of the formula", x, found.Near))
	} else if found.Branched && tree.Contains(found.Near, imaginaryUnit.Equal) {
		form.Conditions = append(form.Conditions, fmt.Sprintf("%s is near %s", x, found.Near))
	} else if found.Branched {
		form.Conditions = append(form.Conditions, fmt.Sprintf("%s is real, with no singular point of the equation or of the formula between it and %s", x, found.Near))
	}
	for _, e := range slices.Concat(found.Within, found.Positive) {
		form.Conditions = append(form.Conditions, e.String()+" > 0")
	}
	if names := lists.Without(found.Formula.Free(), append(slices.Clone(found.Constants), p.Variable)...); slices.ContainsFunc(names, func(name string) bool {
		return expr.Call("", append(slices.Clone(p.Coeffs), p.Right, p.At)...).Has(name)
	}) {
		form.Conditions = append(form.Conditions, "the parameters are generic: no denominator vanishes")
	}
	return SolveResult{Closed: &form, Proven: true}, nil
}

// A functionGate compares the text of a formula with the numerical solution, at generic values of any parameters.
// Where there is none, it evaluates the equation and the initial values.
type functionGate struct {
	eq initialProblem
	dalembert.Problem
	dalembert.Solution
}

const gateDigits = 12

func (g functionGate) pass(ctx context.Context) (err error) {
	if g.Formula, err = readConstant(g.Formula.String()); err != nil {
		return withheld("its text cannot be read: " + err.Error())
	}
	if g.Formula, err = direct.BindRoots(g.Formula); err != nil {
		return unconfirmed(err.Error())
	}
	sample := g.sample(ctx)
	sides := []int64{1, -1}
	if g.OneSided || g.Local {
		sides = sides[:1]
	}
	for _, side := range sides {
		// A step may be too long for a singular point nearby.
		for _, step := range []int64{7, 211, 1_000_003} {
			x := expr.Add(g.Near, expr.Number(big.NewRat(side, step))).Subst(sample.Exprs())
			if err = g.compare(ctx, sample, x); err == nil || ctx.Err() != nil || errors.Is(err, ErrDefect) && (!g.Branched || step > 7) {
				break
			}
		}
		if errors.Is(err, ErrDefect) {
			return err
		} else if err != nil {
			return unconfirmed(err.Error())
		}
	}
	return nil
}

// sample returns values of the parameters, at which the conditions hold if that is easily had.
func (g functionGate) sample(ctx context.Context) (at domain.Point) {
	all := expr.Call("", slices.Concat(g.Coeffs, g.Init, []expr.Expr{g.Right, g.At, g.Formula})...)
	for round := range int64(40) {
		at = domain.Point{}
		for i, name := range lists.Without(all.Free(), g.Variable) {
			n := int64(i+1) * (round + 1)
			at[name] = big.NewRat(2*(263+(n*n*371+n*113)%739-round/20*750), 1009)
		}
		if !slices.ContainsFunc(g.Positive, func(e expr.Expr) bool {
			v, err := direct.Evaluate(ctx, direct.Request{Formula: e, At: at})
			return err != nil || v.Re.Sign() <= 0
		}) {
			break
		}
	}
	return at
}

func (g functionGate) compare(ctx context.Context, sample domain.Point, x expr.Expr) error {
	if len(g.Init) > 0 {
		value, err := g.numerical(ctx, sample, x)
		if err == nil {
			return g.vanishes(ctx, sample, x, []expr.Expr{expr.Int(1)}, value)
		} else if g.OneSided || g.Local {
			return cmp.Or(ctx.Err(), g.vanishes(ctx, sample, x, g.Coeffs, g.Right))
		}
	}
	if len(g.Constants) > 0 {
		if err := g.spans(ctx, sample, x.Value()); err != nil {
			return err
		}
	}
	for j, value := range g.Init {
		// A formula may have no value at the point itself, as sin(x)/x.
		if err := g.vanishes(ctx, sample, g.At, append(make([]expr.Expr, j), expr.Int(1)), value); errors.Is(err, ErrDefect) {
			return err
		}
	}
	return g.vanishes(ctx, sample, x, g.Coeffs, g.Right)
}

// precisions returns those to try in turn. Quadrature is too slow for high ones.
func (g functionGate) precisions() []uint {
	if tree.HasBinder(g.Formula) {
		return []uint{direct.Machine, 128}
	}
	return []uint{192, 1024, 8192}
}

// spans tests that the parts of a general solution have a Wronskian other than 0 at a point.
func (g functionGate) spans(ctx context.Context, sample domain.Point, x *big.Rat) error {
	at, n, program := maps.Clone(sample), len(g.Constants), direct.NewProgram(nil)
	at[g.Variable] = x
	var entries []direct.Formula
	for i := range n * n {
		part, err := direct.BindRoots(g.Basis[i%n])
		if err != nil {
			return err
		}
		f, err := program.Compile(part, map[string]int{g.Variable: i / n})
		if entries = append(entries, f); err != nil {
			return err
		}
	}
	for _, prec := range g.precisions() {
		budget := direct.DefaultBudget / 4
		values, err := program.At(ctx, at, prec, &budget, entries...)
		if err != nil {
			return err
		}
		balls := lists.Map(values, func(v direct.Value) complexball.Ball { return complexball.Ball{Re: v.Re, Im: v.Im}.WithPrec(2 * prec) })
		if isNonsingular(slices.Collect(slices.Chunk(balls, n))) {
			return nil
		}
	}
	return errors.New("its parts are not evidently independent")
}

// numerical returns the value of the solution at a point, as a decimal.
func (g functionGate) numerical(ctx context.Context, sample domain.Point, x expr.Expr) (expr.Expr, error) {
	eq := g.eq
	eq.Parameters, eq.constants = maps.Clone(eq.Parameters), maps.Clone(eq.constants)
	maps.Copy(eq.Parameters, sample)
	for name, value := range eq.constants {
		eq.constants[name] = value.Subst(sample.Exprs())
	}
	eq.to, eq.corners, eq.right = x, nil, eq.right.Subst(sample.Exprs())
	r, err := eq.continued(ctx, SolveRequest{}, 2*gateDigits)
	if err != nil {
		return expr.Expr{}, err
	}
	return expr.Parse(fmt.Sprintf("%s+(%s)*sqrt(-1)", r.Value, cmp.Or(r.Imaginary, "0")))
}

// vanishes tests that Σ coeffs[i]·formula^(i) − right is 0 at a point, within the errors of its terms.
func (g functionGate) vanishes(ctx context.Context, sample domain.Point, x expr.Expr, coeffs []expr.Expr, right expr.Expr) error {
	at := maps.Clone(sample)
	at[g.Variable] = new(big.Rat)
	moved := func(e expr.Expr) expr.Expr {
		return e.Subst(map[string]expr.Expr{g.Variable: expr.Add(expr.Sym(g.Variable), x)})
	}
	if x.Value() != nil {
		at[g.Variable], moved = x.Value(), func(e expr.Expr) expr.Expr { return e }
	}
	program := direct.NewProgram(nil)
	first, err := program.Compile(moved(right), nil)
	terms := []direct.Formula{first}
	for i, c := range coeffs {
		if !c.Equal(expr.Expr{}) && err == nil {
			weight, failure := program.Compile(moved(c), nil)
			f, other := program.Compile(moved(g.Formula), map[string]int{g.Variable: i})
			if err = cmp.Or(failure, other); err == nil {
				terms = append(terms, program.Product(weight, f))
			}
		}
	}
	for _, prec := range g.precisions() {
		if err != nil {
			return err
		}
		budget := direct.DefaultBudget / 4
		var values []direct.Value
		if values, err = program.At(ctx, at, prec, &budget, terms...); err != nil {
			return err
		}
		rest, size := values[0], values[0].Log2()
		for _, v := range values[1:] {
			rest, size = rest.Sub(v), max(size, v.Log2())
		}
		// Terms that are all 0 have no size to be measured against.
		switch tolerance := -float64(min(prec/2, 3*gateDigits)); {
		case rest.Log2() <= size+tolerance || math.IsInf(rest.Log2(), -1) || prec > 128 && size < -float64(prec)/2 && size <= rest.ErrorLog2()+2:
			return nil
		case prec > direct.Machine && rest.Log2() > rest.ErrorLog2()+8:
			return withheld(fmt.Sprintf("it fails numerically at %s = %s", g.Variable, x))
		}
	}
	return errors.New("its terms cancel beyond the precision")
}
