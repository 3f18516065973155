package telescoping

import (
	"context"
	"errors"
	"slices"

	"github.com/staircase/staircase/internal/fault"
	"github.com/staircase/staircase/ore"
	"github.com/staircase/staircase/ore/expr"
	"github.com/staircase/staircase/ore/poly"
	"github.com/staircase/staircase/telescoping/internal/form"
)

// Pair is a telescoper P and a certificate Q, both in the algebra of an ideal, such that P - Δ·Q
// lies in the ideal.
type Pair struct{ Telescoper, Certificate ore.Operator }

// TelescopeIdeal finds the telescopers of a function that is known only by an ideal of finite rank.
// Δ is D or S-1 in the variable over. Each pair is checked by reduction. Without a formula there
// are no boundary terms to work out: they are the caller's.
func TelescopeIdeal(ctx context.Context, id ore.Ideal, over string, opts Options) (pairs []Pair, err error) {
	defer form.Catch(&err)
	algebra := id.Algebra()
	generators := algebra.Generators()
	at := slices.Index(variables(generators), over)
	if at < 0 {
		return nil, fault.Input("%s is no variable of the algebra %v", over, algebra)
	}
	staircase, err := id.Staircase()
	if err != nil {
		return nil, fault.Input("there is no telescoping over %s: %w", over, err)
	}
	if len(staircase) == 0 {
		return nil, fault.Input("the ideal holds 1, so its only solution is 0")
	}
	system := form.Must(id.System())
	f := &function{Step: Step{Operation: Integral, Term: expr.Sym("the function"), Over: over, Row: make([]poly.Rat, len(staircase))}}
	f.Row[0] = form.Int(1)
	f.System = ore.System{Algebra: form.Must(ore.NewAlgebra(toFront(generators, at)...)), Matrices: toFront(system.Matrices, at)}
	if f.Algebra = f.System.Algebra; len(generators) > 1 {
		f.Algebra = form.Must(ore.NewAlgebra(toFront(generators, at)[1:]...))
	}
	delta := form.Must(algebra.Parse(generators[at].String()))
	if generators[at].Shift {
		f.Operation, delta = Sum, delta.Sub(form.Must(algebra.Parse("1")))
	}
	newSolver(ctx, opts, f.Term).findTelescopers(f)
	for _, r := range f.Relations {
		var terms []ore.Term
		for i, c := range r.Certificate {
			terms = append(terms, ore.Term{Exp: staircase[i], Coeff: c})
		}
		pair := Pair{form.Must(algebra.Parse(r.Telescoper.String())), form.Must(algebra.Operator(terms...))}
		if !form.Must(id.Reduce(ctx, pair.Telescoper.Sub(delta.Mul(pair.Certificate)))).IsZero() {
			return nil, errors.New("a certificate does not reduce to 0, so it is withheld")
		}
		pairs = append(pairs, pair)
	}
	return pairs, nil
}

func toFront[T any](list []T, i int) []T { return slices.Concat(list[i:i+1], list[:i], list[i+1:]) }
