package telescoping

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"math/big"
	"slices"
	"strings"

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

func prove(ctx context.Context, claim Claim, left, right expr.Expr, maxOrder, depth int) Proof {
	p := &prover{
		solver: newSolver(ctx, Options{MaxOrder: maxOrder}, expr.Sub(left, right)),
		Proof:  Proof{Claim: claim, Factor: expr.Int(1)}, left: left, right: right,
	}
	p.depth, p.taken[claim.Variable.Var] = depth, true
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
	if p.Verdict == Proved {
		p.Conditions = appendNew(appendNew(p.Conditions, p.Derivation.Conditions()...), p.record.Conditions...)
	}
	return p.Proof
}

// annihilateDifference sets the operator, and gives up if it rests on an assumption.
func (p *prover) annihilateDifference() {
	difference := expr.Mul(p.Factor, expr.Sub(p.left, p.right))
	_, p.Derivation = p.annihilate(difference, []ore.Generator{p.Claim.Variable})
	p.Operator = p.Derivation.Result().Relations[0].Telescoper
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
			v.Parameters = p.witness(left.Sub(right).Expr())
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

// witness returns values of the parameters at which a difference is certainly not 0, or nil.
// Whole numbers come first, since a parameter may be meant as one.
func (p *prover) witness(difference expr.Expr) map[string]*big.Rat {
	names := difference.Free()
	for _, name := range expr.Sub(p.left, p.right).Free() {
		if slices.ContainsFunc(p.record.Conditions, func(c string) bool { return mentions(c, name) }) {
			names = appendNew(names, name)
		}
	}
	for attempt := range 6 {
		point := sampleParameters(names)
		for i, name := range names {
			if attempt < 4 {
				point[name] = form.Int(2 + attempt + i*(attempt+1))
			} else if attempt == 5 {
				point[name] = form.Must(point[name].Pow(-1))
			}
		}
		if len(names) == 0 && attempt > 0 || !p.admissible(point) {
			continue
		}
		var value form.Form
		if p.attempt(func() { value = p.space(nil, nil).At(difference, point) }) != nil || value.IsZero() {
			continue
		}
		if _, rational := value.Rat(); rational || p.Claim.Nonzero != nil && p.Claim.Nonzero(p.ctx, value.Expr()) {
			values := map[string]*big.Rat{}
			for name, r := range point {
				values[name], _ = r.Const()
			}
			return values
		}
	}
	return nil
}

// admissible reports whether the point meets the conditions under which the values were found.
func (p *prover) admissible(point form.Point) bool {
	return !slices.ContainsFunc(p.record.Conditions, func(condition string) bool {
		holds, known := Holds(condition, point)
		return !holds || !known
	})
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
			p.record.Conditions = appendNew(p.record.Conditions, append(inner.Conditions, inner.Reason)...)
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

// byInduction proves a claim for all integers from its start on.
func (p *prover) byInduction() {
	const early = 4 // values tried before any search
	n, from := p.Claim.Variable.Var, p.Claim.From
	space := p.space(limitSymbols(expr.Sub(p.left, p.right)), nil)
	equal := map[int]bool{}
	test := func(index int, singular bool) bool {
		if _, seen := equal[index]; !seen {
			var left, right form.Form
			at := form.Point{n: form.Int(index)}
			if err := p.attempt(func() { left, right = space.At(p.left, at), space.At(p.right, at) }); err != nil {
				p.decide(Undecided, "a side has no value at %s = %d: %v", n, index, err)
			}
			equal[index] = p.compare(space, Value{At: big.NewRat(int64(index), 1), Singular: singular}, left, right)
		}
		return equal[index]
	}
	for _, index := range count(from, early) {
		test(index, false)
	}
	p.annihilateDifference()
	p.checkIntegers(n)
	start, order := max(from, p.Derivation.Result().Start[n]), p.Operator.Order()
	if start-from > maxValues {
		p.decide(Undecided, "the recurrence holds only from %s = %d on, and %d initial values are the limit", n, start, maxValues)
	}
	needed := count(from, start+order-from)
	for _, root := range form.IntegerRoots(p.Operator.Terms()[0].Coeff.Num(), n) {
		if root.Cmp(big.NewInt(100*maxValues)) > 0 {
			p.decide(Undecided, "the recurrence is singular at %s = %s, which is too far out to evaluate", n, root)
		}
		if root.Cmp(big.NewInt(int64(start))) >= 0 {
			needed = append(needed, int(root.Int64())+order)
		}
	}
	slices.Sort(needed)
	var unknown []int
	for _, index := range needed {
		if !test(index, index >= start+order) {
			unknown = append(unknown, index)
		}
	}
	if len(unknown) > 0 {
		p.decide(Undecided, "both sides satisfy one recurrence, but their values at %s = %d could not be compared exactly", n, unknown[0])
	}
	p.Values = slices.DeleteFunc(p.Values, func(v Value) bool { return !slices.Contains(needed, int(v.At.Num().Int64())) })
	for i, v := range p.Values {
		p.Values[i].Singular = int(v.At.Num().Int64()) >= start+order
	}
	p.decide(Proved, "for every integer %s >= %d", n, from)
}

// checkIntegers gives up where the induction depends on the size of another integer parameter.
func (p *prover) checkIntegers(n string) {
	others := slices.DeleteFunc(limitSymbols(expr.Sub(p.left, p.right)), func(v string) bool { return v == n })
	for _, step := range p.Derivation.Steps {
		for _, v := range others {
			if slices.ContainsFunc(step.Ranges, func(text string) bool { return mentions(text, v) }) {
				p.decide(Undecided, "the recurrence was shown only for %s", strings.Join(step.Ranges, " and "))
			}
		}
	}
	for _, factor := range irreducible(p.Operator.Terms()[0].Coeff.Num()) {
		if i := slices.IndexFunc(others, factor.Has); i >= 0 && !positiveTerms(factor) {
			p.decide(Undecided, "the recurrence is singular where %s = 0; try the induction on %s", factor, others[i])
		}
	}
}
