package staircase

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"math/big"
	"slices"

	"github.com/staircase/staircase/internal/direct"
	"github.com/staircase/staircase/internal/domain"
	"github.com/staircase/staircase/internal/tree"
	"github.com/staircase/staircase/internal/trial"
	"github.com/staircase/staircase/ore/expr"
	"github.com/staircase/staircase/ore/poly"
	"github.com/staircase/staircase/telescoping"
)

// refute looks numerically for a counterexample to a claim that is undecided. Its indices are
// integers from 0 on there, and both sides are real, unless the claim itself holds the imaginary unit.
// If the checker has shown the sides to differ, an estimate is enough to say where.
func (r *ProveResult) refute(ctx context.Context, typed telescoping.Claim, refused bool) error {
	if typed.At != nil {
		return nil // only the points about that one are in question
	}
	v, difference := typed.Variable, expr.Sub(typed.Left, typed.Right)
	outcome, err := r.tryEverywhere(ctx, typed, trial.Thorough)
	plain := outcome.Left.Im.IsZero() && outcome.Right.Im.IsZero()
	if err != nil || outcome.Verdict != trial.Fails || outcome.Cause != nil || !plain && !tree.Contains(difference, imaginaryUnit.Equal) {
		return ctx.Err()
	}
	if !outcome.Certain && !refused && !tame(difference.Subst(outcome.At.Exprs())) {
		r.Reason += fmt.Sprintf("; by an estimate, which may mislead, the sides differ%s: %s against %s", outcome.Where(), outcome.Left, outcome.Right)
		return nil
	}
	value := telescoping.Value{At: cmp.Or(outcome.At[v.Var], big.NewRat(int64(typed.From), 1)), Parameters: maps.Clone(outcome.At)}
	delete(value.Parameters, v.Var)
	value.Left, value.Right = written(outcome.Left), written(outcome.Right)
	r.Proof = telescoping.Proof{Claim: typed, Verdict: telescoping.Refuted, Factor: expr.Int(1), Values: []telescoping.Value{value}}
	r.Reason = "the sides differ" + outcome.Where()
	if !outcome.Certain {
		r.Reason += ", by far more than the estimated error of their values"
	}
	return nil
}

// tryEverywhere tests a claim as it was typed, with no condition but the assumption.
func (r *ProveResult) tryEverywhere(ctx context.Context, typed telescoping.Claim, effort trial.Effort) (trial.Outcome, error) {
	v, difference := typed.Variable, expr.Sub(typed.Left, typed.Right)
	first := map[string]int{}
	for _, name := range domain.Indices(difference) {
		if name != v.Var {
			first[name] = 0
		}
	}
	if v.Shift {
		first[v.Var] = typed.From
	}
	integers := slices.Sorted(maps.Keys(first))
	maps.DeleteFunc(first, func(name string, _ int) bool {
		return name != v.Var && typed.Assume.Has(name) && asksNegative(typed.Assume, name)
	})
	return trial.Test(ctx, trial.Statement{
		Left: itself(typed.Left), Right: itself(typed.Right),
		Integers: integers, Domain: domain.From(first).With(typed.Assume...).With(r.qDomain(difference)...), Suspects: suspects(r.Derivation),
	}, effort)
}

// lacksValue gives a claim up, and reports so, if a side is undefined at one of its points. The search may have
// cancelled what is undefined, so a gate that then refuses its proof has found no defect.
func (r *ProveResult) lacksValue(ctx context.Context, typed telescoping.Claim) bool {
	outcome, err := r.tryEverywhere(ctx, typed, trial.Quick)
	if err != nil || outcome.Verdict != trial.Fails || !errors.Is(outcome.Cause, direct.ErrUndefined) {
		return false
	}
	r.giveUp(fmt.Sprintf("a side has no value%s: %v", outcome.Where(), outcome.Cause))
	return true
}

// tame reports whether an estimated value of e can be relied on: its series and integrals are of rational
// functions with small coefficients. Any other term may change its behaviour beyond where it was
// looked at, as cos(k/10000)/k^2 does.
func tame(e expr.Expr) bool {
	const bits = 20
	return !tree.Contains(e, func(part expr.Expr) bool {
		args := part.Args()
		if !part.IsBinder() || part.Name() == "sum" && !args[2].Has("inf") && !args[3].Has("inf") {
			return false
		}
		term, err := expr.ToRat(args[0])
		if err != nil || len(args) < 4 || len(term.Vars()) > 1 {
			return true
		}
		for _, p := range []poly.Poly{term.Num(), term.Den()} {
			for _, c := range p.Terms() {
				if c.BitLen() > bits {
					return true
				}
			}
		}
		return false
	})
}

// confirmCounterexample is the second gate for a refutation. It withdraws one if, at its point, the
// difference of the sides as they were typed is 0 as far as a rising precision can tell.
func (r *ProveResult) confirmCounterexample(ctx context.Context, typed telescoping.Claim) error {
	if len(r.Values) == 0 {
		return nil
	}
	value, difference := r.Values[len(r.Values)-1], expr.Sub(typed.Left, typed.Right)
	at := domain.Point{}
	for i, name := range difference.Free() {
		at[name] = big.NewRat(int64(3*i+2), 37)
	}
	maps.Copy(at, value.Parameters)
	if at[typed.Variable.Var] = value.At; !typed.Variable.Shift {
		at[typed.Variable.Var] = new(big.Rat).Add(value.At, big.NewRat(1, 19)) // the series differ there
	}
	if inside, found := typed.Assume.Subst(domain.Point(value.Parameters).Exprs()).Subst(domain.Point{typed.Variable.Var: value.At}.Exprs()).Witness(nil); found {
		maps.Copy(at, inside)
	} else {
		r.giveUp("the sides differ at a point that the assumption leaves out")
		return nil
	}
	// A series may diverge at a value that was guessed here, and converge at others.
	guessed := slices.ContainsFunc(difference.Free(), func(name string) bool {
		return value.Parameters[name] == nil && (name != typed.Variable.Var || !typed.Variable.Shift)
	})
	switch v, err := estimate(ctx, difference, at); {
	case seemsZero(v, err):
		r.giveUp("a direct evaluation does not confirm the counterexample that was found")
	case direct.IsValueless(err) && (!guessed || hidesValueless(ctx, difference, at)):
		r.giveUp("a side has no value where the sides seem to differ: " + err.Error())
	}
	return ctx.Err()
}

// hidesValueless reports whether some product in e has, at a point, a factor that is 0 and one that has no value.
// The search drops such a product without a look at the second factor.
func hidesValueless(ctx context.Context, e expr.Expr, at domain.Point) bool {
	return tree.Contains(e, func(part expr.Expr) bool {
		if part.Kind() != expr.KindProduct {
			return false
		}
		var zero, valueless bool
		for _, factor := range part.Args() {
			v, err := estimate(ctx, factor, at)
			zero, valueless = zero || seemsZero(v, err), valueless || direct.IsValueless(err)
		}
		return zero && valueless
	})
}

// estimate evaluates a formula to a few digits, with little work.
func estimate(ctx context.Context, e expr.Expr, at domain.Point) (direct.Value, error) {
	return direct.Evaluate(ctx, direct.Request{Formula: e, At: at, Digits: 2, Budget: direct.DefaultBudget / 64})
}

// seemsZero reports whether an estimate is 0, exactly or as far as a rising precision can tell.
func seemsZero(v direct.Value, err error) bool {
	const telling = -60 // an error below 2^telling shows the value to be 0
	return err == nil && v.Rat != nil && v.Rat.Sign() == 0 || errors.Is(err, direct.ErrCannotTell) && v.ErrorLog2() < telling && v.Log2() <= v.ErrorLog2()+1
}

// written returns a value as a formula: a fraction, or else its decimals.
func written(v direct.Value) expr.Expr {
	if v.Rat != nil {
		return expr.Number(v.Rat)
	}
	return expr.Sym(v.String())
}
