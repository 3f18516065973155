package telescoping

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"math/big"
	"slices"

	"github.com/staircase/staircase/ore"
	"github.com/staircase/staircase/ore/expr"
	"github.com/staircase/staircase/telescoping/internal/form"
)

// Claim is the identity Left = Right in one variable. Other names are parameters.
type Claim struct {
	Left, Right expr.Expr
	Variable    ore.Generator
	// From is the first value of a discrete variable.
	From int
	// At, if set, is the point about which a claim in a continuous variable is made.
	At *big.Rat
	// Nonzero, if set, reports whether a constant is certainly real and not 0. Without it only a
	// rational difference makes a counterexample.
	Nonzero func(ctx context.Context, constant expr.Expr) bool
}

// Verdict is the outcome of [Prove].
type Verdict string

// The verdicts.
const (
	Proved    Verdict = "proved"
	Refuted   Verdict = "refuted"
	Undecided Verdict = "undecided"
)

// Proof is a verdict with its evidence.
type Proof struct {
	// Claim is the one given, or the same identity in an integer parameter if only induction proved it.
	Claim   Claim
	Verdict Verdict
	// Reason says, for a proof, where the identity holds, and otherwise what went wrong.
	Reason string
	// Operator annihilates Factor·(Left-Right), as Derivation shows. Factor is 1, or the power of
	// a continuous variable that makes both sides power series. They are set if the search got that far.
	Operator   ore.Operator
	Factor     expr.Expr
	Derivation Derivation
	// Values are the initial values that were compared. In a refutation the last is the counterexample.
	Values []Value
	// Conditions are what a proof needs of the parameters and the variable.
	Conditions []string
	// Cases replace Operator, Derivation and Values in a proof that changes its variables, as one for
	// several integers does. Each says how one part of the range was covered.
	Cases []string
}

// Value is a comparison of the two sides.
type Value struct {
	// At is the value of the variable.
	At *big.Rat
	// Order is, for a continuous variable, the index of the Taylor coefficient of Factor·side at At.
	Order       int
	Left, Right expr.Expr
	// Parameters holds, in a counterexample, values of the parameters at which the sides differ.
	Parameters map[string]*big.Rat
	// Singular marks a value that the operator leaves free because its leading coefficient vanishes.
	Singular bool
	// Difference says that the sides are no power series. Left then belongs to their difference, and Right is 0.
	Difference bool
}

// maxValues limits the initial values of a proof.
const maxValues = 2000

// Prove decides a claim. It finds an operator that annihilates the difference of the sides, and
// compares exactly every value that the operator leaves free. Whatever rests on an assumption is
// undecided. An error is for bad input, and for work that was stopped.
func Prove(ctx context.Context, claim Claim, opts Options) (proof Proof, err error) {
	defer form.Catch(&err)
	form.Must(ore.NewAlgebra(claim.Variable))
	s := newSolver(ctx, opts, expr.Expr{})
	return prove(ctx, claim, s.writeOut(claim.Left), s.writeOut(claim.Right), s.MaxOrder, 0), nil
}

// prover carries one proof. Its steps end early by verdict.
type prover struct {
	*solver
	Proof
	left, right expr.Expr
	// record collects the conditions of the initial values.
	record Step
}

// errDecided ends a proof whose verdict is set.
var errDecided = errors.New("decided")

func (p *prover) decide(v Verdict, format string, args ...any) {
	p.Verdict, p.Reason = v, fmt.Sprintf(format, args...)
	form.Fail(errDecided)
}

func newProver(ctx context.Context, claim Claim, left, right expr.Expr, maxOrder, depth int) *prover {
	p := &prover{
		solver: newSolver(ctx, Options{MaxOrder: maxOrder}, expr.Sub(left, right)),
		Proof:  Proof{Claim: claim, Factor: expr.Int(1)}, left: left, right: right,
	}
	p.depth, p.taken[claim.Variable.Var] = depth, true
	return p
}

func prove(ctx context.Context, claim Claim, left, right expr.Expr, maxOrder, depth int) Proof {
	p := newProver(ctx, claim, left, right, maxOrder, depth)
	method := p.byExpansion
	if claim.Variable.Shift {
		method = p.byInduction
	}
	switch err := p.attempt(method); {
	case errors.Is(err, errDecided):
	case errors.Is(err, form.ErrNotHolonomic) && depth == 0:
		form.Fail(err)
	default:
		p.Verdict, p.Reason = Undecided, err.Error()
	}
	switch {
	case depth > 0:
	case p.Verdict == Undecided && claim.Variable.Shift:
		p.byCases()
	case p.Verdict == Undecided && len(indices(expr.Sub(left, right))) > 0:
		// A claim in x about polynomials of degree n may yield to induction.
		claim = Claim{Left: claim.Left, Right: claim.Right, Variable: ore.Generator{Var: indices(expr.Sub(left, right))[0], Shift: true}, Nonzero: claim.Nonzero}
		var other Proof
		if claim.Variable.Var != p.Claim.Variable.Var && p.attempt(func() { other = prove(ctx, claim, left, right, maxOrder, 0) }) == nil && other.Verdict == Proved {
			return other
		}
	case p.Verdict == Refuted && !claim.Variable.Shift && claim.At == nil:
		p.mentionPart()
	}
	if p.Verdict == Proved {
		p.Conditions = appendNew(appendNew(p.Conditions, p.Derivation.Conditions()...), p.record.Conditions...)
	}
	return p.Proof
}

// mentionPart adds to a refutation the interval about 0 on which the claim is true, if there is one.
func (p *prover) mentionPart() {
	if singular, _ := p.singular(expr.Sub(p.left, p.right), p.Claim.Variable.Var); len(singular) == 0 || len(p.Derivation.Steps) > 0 {
		return
	}
	claim := p.Claim
	claim.At = new(big.Rat)
	if part := prove(p.ctx, claim, p.left, p.right, p.MaxOrder, 1); part.Verdict == Proved && len(part.Conditions) == 0 {
		p.Reason += "; about 0 the claim can be proved " + part.Reason
	}
}

// annihilateDifference sets the operator, and gives up if it rests on an assumption.
func (p *prover) annihilateDifference() {
	difference := expr.Mul(p.Factor, expr.Sub(p.left, p.right))
	_, p.Derivation = p.annihilate(difference, []ore.Generator{p.Claim.Variable})
	p.Operator = p.Derivation.Result().Relations[0].Telescoper
	if space := p.space(nil, nil); space.Vanishes(space.OfRat(p.Operator.Terms()[0].Coeff)) {
		p.decide(Undecided, "the leading coefficient of the operator is 0, by a relation among its constants")
	}
	if assumed := p.Derivation.Assumptions(); len(assumed) > 0 {
		p.decide(Undecided, "the operator rests on an assumption: %s", assumed[0])
	}
}

// compare records two values. It refutes the claim if they differ, and reports whether they are equal.
func (p *prover) compare(space *form.Space, v Value, left, right form.Form) bool {
	equal := space.Vanishes(left.Sub(right))
	if !equal {
		rest, _ := p.closedForm(space, left.Sub(right), &p.record)
		left, _ = p.closedForm(space, left, &p.record)
		right, _ = p.closedForm(space, right, &p.record)
		if equal = space.Vanishes(rest) || space.Vanishes(left.Sub(right)); !equal {
			v.Parameters = p.witness(left.Sub(right).Expr(), v.At)
		}
	}
	v.Left, v.Right = space.Pretty(left), space.Pretty(right)
	p.Values = append(p.Values, v)
	if v.Parameters != nil {
		p.decide(Refuted, "the sides differ %s", p.describe(v))
	}
	return equal || p.proveValue(v.Left, v.Right)
}

func (p *prover) describe(v Value) string {
	text := fmt.Sprintf("at %s = %s", p.Claim.Variable.Var, v.At.RatString())
	if v.Order > 0 || !p.Factor.Equal(expr.Int(1)) {
		text = fmt.Sprintf("in the Taylor coefficient of order %d %s", v.Order, text)
	}
	for _, name := range slices.Sorted(maps.Keys(v.Parameters)) {
		text += fmt.Sprintf(", %s = %s", name, v.Parameters[name].RatString())
	}
	return text
}

// proveValue treats an initial value that still holds parameters as a claim in one of them.
func (p *prover) proveValue(left, right expr.Expr) bool {
	const deepest = 2
	difference := expr.Sub(left, right)
	integers := limitSymbols(difference)
	for _, name := range appendNew(slices.Clone(integers), difference.Free()...) {
		if p.depth >= deepest {
			break
		}
		claim := Claim{Left: left, Right: right, Variable: ore.Generator{Var: name, Shift: slices.Contains(integers, name)}, Nonzero: p.Claim.Nonzero}
		if inner := prove(p.ctx, claim, left, right, p.MaxOrder, p.depth+1); inner.Verdict == Proved {
			p.record.Conditions = appendNew(p.record.Conditions, inner.Conditions...)
			if claim.Variable.Shift {
				p.record.Conditions = appendNew(p.record.Conditions, name+" >= 0")
			} else if inner.Reason != "for every "+name {
				p.record.Conditions = appendNew(p.record.Conditions, inner.Reason)
			}
			return true
		}
	}
	return false
}

// limitSymbols returns the free symbols in the limits of sums, which stand for integers.
func limitSymbols(e expr.Expr) (names []string) {
	contains(e, func(part expr.Expr) bool {
		if part.Kind() == expr.KindCall && part.Name() == "sum" {
			names = appendNew(appendNew(names, part.Args()[2].Free()...), part.Args()[3].Free()...)
		}
		return false
	})
	return slices.DeleteFunc(names, func(name string) bool { return !e.Has(name) })
}
