package telescoping

import (
	"cmp"
	"context"

	"github.com/staircase/staircase/internal/domain"
	"github.com/staircase/staircase/ore"
	"github.com/staircase/staircase/ore/expr"
	"github.com/staircase/staircase/ore/poly"
	"github.com/staircase/staircase/telescoping/internal/change"
	"github.com/staircase/staircase/telescoping/internal/derive"
	"github.com/staircase/staircase/telescoping/internal/form"
	"github.com/staircase/staircase/telescoping/internal/prover"
)

// Telescope finds the telescopers of smallest order, their certificates, and with limits their
// right-hand sides. Each certificate has been checked exactly.
func Telescope(ctx context.Context, p Problem, opts Options) (Derivation, error) {
	ctx = derive.Keeping(ctx)
	d, err := derive.Telescope(ctx, p, opts)
	return d, cmp.Or(err, prover.ProveReductions(ctx, d, opts.MaxOrder))
}

// TelescopeIdeal finds the telescopers of a function that is known only by an ideal of finite rank.
// Δ is D or S-1 in the variable over. Each pair is checked by reduction. Without a formula there
// are no boundary terms to work out: they are the caller's.
func TelescopeIdeal(ctx context.Context, id ore.Ideal, over string, opts Options) ([]Pair, error) {
	return derive.TelescopeIdeal(ctx, id, over, opts)
}

// Annihilate returns the operators of the algebra that annihilate e, and their derivation.
func Annihilate(ctx context.Context, e expr.Expr, algebra ore.Algebra, opts Options) (ore.Ideal, Derivation, error) {
	ctx = derive.Keeping(ctx)
	id, d, err := derive.Annihilate(ctx, e, algebra, opts)
	return id, d, cmp.Or(err, prover.ProveReductions(ctx, d, opts.MaxOrder))
}

// Derive is [Annihilate] for several of the definitions, which share their common steps. The
// last argument of a definition is its smallest variable.
func Derive(ctx context.Context, names []string, opts Options) ([]ore.Ideal, []Derivation, error) {
	ids, ds, err := derive.Derive(ctx, names, opts)
	for _, d := range ds {
		err = cmp.Or(err, prover.ProveReductions(ctx, d, opts.MaxOrder))
	}
	return ids, ds, err
}

// Prove decides a claim. It finds an operator that annihilates the difference of the sides, and
// compares exactly every value that the operator leaves free. Whatever rests on an assumption is
// undecided. An error is for bad input, and for work that was stopped.
func Prove(ctx context.Context, claim Claim, opts Options) (Proof, error) {
	return prover.Prove(ctx, claim, opts)
}

// Simplify returns e in a normal form, exactly. Finite sums are written out, and special
// functions that differ by whole steps are written in terms of one another. A result of 0 proves
// that e is 0; another result does not prove that it is not.
func Simplify(ctx context.Context, e expr.Expr, opts Options) (expr.Expr, error) {
	return derive.Simplify(ctx, e, opts)
}

// Substitute changes the variable of those integrals in e whose terms are not holonomic in t, but
// are so in u = cos(t) or in u = exp(t). The result has the value of e. For u = cos(t) the limits
// must be multiples of pi/2, and the range is folded onto -1 < u < 1 or 0 < u < 1.
//
// The other functions of this package take a formula as it is, so call this one first.
func Substitute(ctx context.Context, e expr.Expr) (expr.Expr, error) {
	return change.Substitute(ctx, e)
}

// ErrInconclusive reports that [CheckSeries] could neither confirm nor refute the operators.
var ErrInconclusive = derive.ErrInconclusive

// CheckSeries confirms, without the derivation, that operators annihilate e. It expands e from
// its definition at 0 in the first variable of their algebra, with the parameters at unrelated
// rational values and any other variables symbolic, and applies the operators. Sums, integrals
// and transforms are taken term by term. It returns the number of coefficients that it used.
func CheckSeries(ctx context.Context, e expr.Expr, operators []ore.Operator, opts Options) (int, error) {
	return derive.CheckSeries(ctx, e, operators, opts)
}

// Holds evaluates one of the conditions of a derivation at values of its symbols. It cannot tell
// while a symbol is left.
func Holds(condition string, values map[string]poly.Rat) (holds, known bool) {
	c, ok := domain.FromSentence(condition)
	truth := c.Subst(form.Point(values).Exprs()).At(nil)
	return ok && truth == domain.True, ok && truth != domain.Unknown
}
