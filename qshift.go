package staircase

import (
	"context"
	"slices"

	"github.com/staircase/staircase/internal/domain"
	"github.com/staircase/staircase/internal/lists"
	"github.com/staircase/staircase/internal/tree"
	"github.com/staircase/staircase/ore"
	"github.com/staircase/staircase/ore/expr"
	"github.com/staircase/staircase/telescoping"
)

// withBase returns the variables with the base that a formula plainly has, unless they name one that is in it.
func withBase(e expr.Expr, variables []ore.Generator) []ore.Generator {
	if slices.ContainsFunc(variables, func(g ore.Generator) bool { return g.Base != "" && e.Has(g.Base) }) {
		return variables
	}
	base := tree.PlainBase(e, tree.Discrete(variables))
	return lists.Map(variables, func(g ore.Generator) ore.Generator {
		if g.Shift && base != "" && !slices.Contains(tree.Variables(variables), base) {
			g.Base = base
		}
		return g
	})
}

// withoutSummed returns the variables, less a q-shift that is named only to say how a sum runs.
func (r TelescopeRequest) withoutSummed() []ore.Generator {
	return slices.DeleteFunc(slices.Clone(r.Variables), func(g ore.Generator) bool {
		return g.Base != "" && slices.ContainsFunc(r.Over, func(over Range) bool { return over.Var == g.Var && over.Operation == telescoping.Sum })
	})
}

// obviousQVariables returns the one integer of a formula with q-shifts, or none if the base is the only name of a series. It
// reports whether the formula is such.
func obviousQVariables(e expr.Expr) ([]ore.Generator, bool) {
	base, indices := tree.EvidentBase(e), domain.Indices(e)
	if base != "" && len(indices) == 1 {
		return []ore.Generator{{Var: indices[0], Shift: true, Base: base}}, true
	}
	return nil, base != "" && len(e.Free()) == 1 && tree.Contains(e, tree.IsInfinite)
}

// variableFlags names the flags that may give a formula its variables.
func variableFlags(e expr.Expr) string {
	if tree.Base(e) != "" {
		return "-qshift n"
	}
	return "-shift n or -diff x"
}

// qVariable returns the variable of a claim, with its base. Where the claim is about infinite q-series or
// products, and the variable counts nothing in it, that is a parameter to be taken to 0.
func qVariable(difference expr.Expr, v ore.Generator) ore.Generator {
	base, indices := tree.EvidentBase(difference), domain.Indices(difference)
	names := lists.Without(difference.Free(), base)
	counts := func(name string) bool {
		return slices.Contains(indices, name) || tree.Contains(difference, func(e expr.Expr) bool { return e.Kind() == expr.KindPower && e.Args()[1].Has(name) })
	}
	if base == "" || !tree.Contains(difference, tree.IsInfinite) || v.Var != "" && counts(v.Var) {
		return withBase(difference, []ore.Generator{v})[0]
	}
	if slices.Contains(names, v.Var) {
		return ore.Generator{Var: v.Var}
	}
	if at := slices.IndexFunc(names, func(name string) bool { return !counts(name) && tree.InQSeries(difference, name) }); at >= 0 && len(indices) == 0 {
		return ore.Generator{Var: names[at]}
	}
	if len(names) == 0 { // the claim is one value
		return ore.Generator{Var: lists.Without([]string{"n", "m"}, base)[0], Shift: true, Base: base}
	}
	return withBase(difference, []ore.Generator{v})[0]
}

// qDomain returns where the infinite series and products of an undecided q-claim are known to converge.
func (r *ProveResult) qDomain(difference expr.Expr) domain.Domain {
	base := tree.EvidentBase(difference)
	if base == "" || !tree.Contains(difference, tree.IsInfinite) {
		return nil
	}
	return r.Domain.With(domain.Small.Of(expr.Sym(base)))
}

// solveSymmetric adds the formula of a q-sum whose recurrence has a needless order. The mean of the term and its
// mirror image has the same sum, and often a recurrence of order 1 [Paule1994]. Its formula is proved as a claim.
func (r *TelescopeResult) solveSymmetric(ctx context.Context, p telescoping.Problem, opts telescoping.Options) {
	last, whole := r.Derivation.Result(), wholeOf(p)
	if len(p.Keep) != 1 || p.Keep[0].Base == "" || len(p.Over) != 1 || whole.Name() != "sum" || p.Over[0].Limits == nil || tree.IsInfinite(whole) ||
		last.Solution != nil || r.Closed != nil || last.Relations[0].Telescoper.Order() < 2 {
		return
	}
	over, mean := p.Over[0], p
	mirror := expr.Sub(expr.Add(over.Limits.Lower, over.Limits.Upper), expr.Sym(over.Var))
	mean.Term = expr.Div(expr.Add(p.Term, p.Term.Subst(map[string]expr.Expr{over.Var: mirror})), expr.Int(2))
	d, err := telescoping.Telescope(ctx, mean, telescoping.Options{MaxOrder: 1, Assume: opts.Assume})
	if err != nil || d.Result().Solution == nil || tree.HasBinder(d.Result().Solution.Formula) {
		return
	}
	s, n := d.Result().Solution, p.Keep[0].Var
	claim := telescoping.Claim{Left: whole, Right: s.Formula, Variable: p.Keep[0], From: s.Start[n], Assume: opts.Assume, Nonzero: nonzero}
	if proof, err := prove(ctx, claim, opts); err == nil && proof.Verdict == telescoping.Proved {
		r.Closed = &ClosedForm{Formula: s.Formula, From: map[string]int{n: claim.From}, Conditions: proof.Conditions}
		r.Proofs = append(r.Proofs, *proof.Certificate)
	}
}
