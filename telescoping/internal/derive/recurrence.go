package derive

import (
	"errors"
	"math/big"
	"slices"

	"github.com/staircase/staircase/internal/closed"
	"github.com/staircase/staircase/internal/domain"
	"github.com/staircase/staircase/internal/lists"
	"github.com/staircase/staircase/internal/tree"
	"github.com/staircase/staircase/ore"
	"github.com/staircase/staircase/ore/expr"
	"github.com/staircase/staircase/ore/poly"
	"github.com/staircase/staircase/telescoping/internal/chain"
	"github.com/staircase/staircase/telescoping/internal/form"
	"github.com/staircase/staircase/telescoping/internal/record"
)

var errNoProduct = errors.New("the recurrence has no closed form")

// solveRecurrence fits a formula to the first values past the singular indices of a recurrence.
func (s *Solver) solveRecurrence(f *chain.Function, region *form.Space, body, rhs expr.Expr) (_ expr.Expr, from int, lemmas []record.Lemma) {
	n, op := f.Integers[0], f.Relations[0].Telescoper
	c, order := op.Coeffs(), op.Order()
	// Most recurrences of a higher order have no formula, and the values of an integral are costly.
	if order > 1 && (s.Base != "" || order > closed.MaxOrder || rhs.Equal(expr.Expr{}) && !closed.Promising(s.Ctx, op) && !s.startsWithZero(f, body)) {
		form.Fail(errNoProduct)
	}
	from = f.Start[n]
	for _, root := range slices.Concat(form.IntegerRoots(c[0].Num(), n), form.IntegerRoots(c[order].Num(), n)) {
		index, ok := form.AsInt(poly.BigInt(root).Rat())
		if !ok {
			form.Fail(errNoProduct)
		}
		from = max(from, index+1)
	}
	p := closed.Problem{Var: n, Coeffs: lists.Map(c, form.Expr), Right: rhs, At: from, Sumless: s.sumless, Engine: engine{s, f, region}}
	needs := &f.Step
	if order > 1 {
		needs = new(record.Step)
	}
	for _, index := range lists.Count(from, order) {
		value, own, _ := s.ClosedForm(region, region.At(body, form.Point{n: form.Int(index)}), needs)
		p.Init, lemmas = append(p.Init, value.Expr()), append(lemmas, own...)
	}
	if order > 1 && (slices.ContainsFunc(p.Init, tree.HasBinder) || slices.ContainsFunc(needs.Domain, func(c domain.Condition) bool { return !f.Domain.Implies(c) })) {
		form.Fail(errNoProduct)
	}
	basic := expr.Int(1)
	if order == 1 && s.Base != "" {
		// The factors of the ratio that hold q^n have a product of their own.
		var plain poly.Rat
		basic, plain = qProduct(form.Must(c[0].Neg().Div(c[1])), s.Shift(n), from)
		if p.Coeffs = []expr.Expr{form.Expr(plain.Neg()), expr.Int(1)}; !rhs.Equal(expr.Expr{}) {
			p.Right = expr.Div(rhs, expr.Mul(form.Expr(c[1]), basic.Subst(form.Point{n: form.Var(n).Add(form.Int(1))}.Exprs())))
		}
	}
	found := form.Must(closed.Solve(s.Ctx, p))
	formula := expr.Mul(basic, found.Formula)
	switch {
	case order == 1 && c[0].Add(c[1]).IsZero() && tree.HasBinder(formula),
		tree.Contains(formula, func(e expr.Expr) bool { return e.IsBinder() && !closed.IsHolonomic(e.Args()[0]) }):
		form.Fail(errNoProduct) // the formula would be the sum again, or a harder one
	case closed.IsHolonomic(formula):
		pretty := region.Pretty(region.Of(formula))
		if order == 1 && !tree.HasBinder(formula) || len(pretty.String()) < len(formula.String()) {
			formula = pretty
		}
	}
	return formula, found.From, lemmas
}

// startsWithZero reports whether a finite sum is 0 at two of its first indices, as one that vanishes by symmetry is.
func (s *Solver) startsWithZero(f *chain.Function, body expr.Expr) bool {
	if f.Operation != record.Sum || !chain.Finite(f.Limits) {
		return false
	}
	n, space := f.Integers[0], s.NewSpace(nil, nil)
	return !slices.ContainsFunc(lists.Count(f.Start[n], 2), func(index int) bool { return !space.At(body, form.Point{n: form.Int(index)}).IsZero() })
}

// product returns the solution of a recurrence of order 1 with a first value.
func (s *Solver) product(c []poly.Rat, n string, first int, value *big.Rat) expr.Expr {
	p := closed.Problem{Var: n, Coeffs: lists.Map(c, form.Expr), At: first, Init: []expr.Expr{expr.Number(value)}}
	return form.Must(closed.Solve(s.Ctx, p)).Formula
}

// An engine reads the right side of the recurrence of f for package closed.
type engine struct {
	*Solver
	f      *chain.Function
	region *form.Space
}

func (g engine) Recurrence(e expr.Expr) (coeffs []expr.Expr, from int, err error) {
	n := g.f.Integers[0]
	if g.Base != "" && e.Has(g.Base) || tree.HasBinder(e) {
		return nil, 0, errNoProduct
	}
	err = g.Attempt(func() {
		ideal, d := New(g.Ctx, record.Options{}, e).Annihilator(e, []ore.Generator{{Var: n, Shift: true}})
		coeffs, from = lists.Map(ideal.Basis()[0].Coeffs(), form.Expr), d.Result().Start[n]
	})
	return coeffs, from, err
}

func (g engine) Simplified(e expr.Expr) (plain expr.Expr, err error) {
	err = g.Attempt(func() { plain = g.region.Of(e).Expr() })
	return plain, err
}

func (g engine) Summed(e expr.Expr, first int) (sum expr.Expr, ok bool) {
	n, j := g.f.Integers[0], g.Fresh("j")
	defer delete(g.Taken, j)
	job := chain.Task{Operation: record.Sum, Over: j, Limits: &record.Limits{Lower: expr.Int(int64(first - 1)), Upper: expr.Sub(expr.Sym(n), expr.Int(1))}}
	job.Term = e.Subst(map[string]expr.Expr{n: expr.Add(expr.Sym(j), expr.Int(1))})
	err := g.Attempt(func() {
		f := g.derive(job)
		sum = f.Relations[0].RHS
		g.region.Positive(form.Var(n).Sub(form.Int(f.Start[n] - 1)))
	})
	return sum, err == nil
}
