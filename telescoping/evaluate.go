package telescoping

import (
	"context"
	"slices"

	"github.com/staircase/staircase/ore"
	"github.com/staircase/staircase/ore/expr"
	"github.com/staircase/staircase/telescoping/internal/form"
)

// Simplify returns e in a normal form, exactly. Finite sums are written out, and special
// functions that differ by whole steps are written in terms of one another. A result of 0 proves
// that e is 0; another result does not prove that it is not.
func Simplify(ctx context.Context, e expr.Expr, opts Options) (result expr.Expr, err error) {
	defer form.Catch(&err)
	s := newSolver(ctx, opts, e)
	space := s.space(nil, nil)
	f := space.Of(s.writeOut(e))
	if space.Vanishes(f) {
		return expr.Expr{}, nil
	}
	return space.Pretty(f), nil
}

// closeInnerSums replaces the inner sums that a right-hand side holds by their closed forms, where
// they have such. It returns the first value from which that is right.
func (s *solver) closeInnerSums(f *function, side expr.Expr) (closed expr.Expr, from int) {
	if len(f.integers) != 1 || s.depth > 1 {
		return side, 0
	}
	n, changed := f.integers[0], false
	closed = rewrite(side, func(call expr.Expr) (expr.Expr, bool) {
		inner, body := s.functions[call.Name()], s.inline(call)
		if inner == nil || body.Name() != "sum" || !body.Has(n) {
			return call, call.Name() == "derivative"
		}
		sub, keep := newSolver(s.ctx, Options{MaxOrder: 1}, body), []ore.Generator{{Var: n, Shift: true}}
		sub.depth = s.depth + 1
		job := sub.binderTask(body, keep)
		job.arguments = keep
		var g *function
		if s.attempt(func() { g = sub.derive(job); sub.solve(g) }) != nil || g.Solution == nil ||
			len(g.Solution.Start) != 1 || len(g.Conditions)+len(g.Assumptions) > 0 || contains(g.Solution.Formula, expr.Expr.IsBinder) {
			return call, true
		}
		from, changed = max(from, g.Solution.Start[n]), true
		return g.Solution.Formula, true
	})
	if !changed {
		return side, 0
	}
	region := s.space(f.integers, f.direction)
	closed = region.Pretty(region.Of(closed))
	threshold, _ := region.Threshold(n)
	return closed, max(from, threshold)
}

// vanishesFrom shows that a right-hand side which still holds inner sums is 0 from some point on:
// it satisfies a recurrence, and enough of its values are 0.
func (s *solver) vanishesFrom(f *function, side expr.Expr) (from int, ok bool) {
	inlined := s.inline(side)
	if len(f.integers) != 1 || s.depth > 1 || !contains(inlined, expr.Expr.IsBinder) {
		return 0, false
	}
	n, space := f.integers[0], s.space(nil, nil)
	zero := func(value int) bool {
		var rest form.Form
		return form.Defined(func() { rest = space.At(inlined, form.Point{n: form.Int(value)}) }) && space.Vanishes(rest)
	}
	const probe = 6
	if !zero(probe) || !zero(probe+1) {
		return 0, false
	}
	sub := newSolver(s.ctx, Options{MaxOrder: s.MaxOrder}, inlined)
	sub.depth = s.depth + 1
	var d Derivation
	err := s.attempt(func() { _, d = sub.annihilate(inlined, []ore.Generator{{Var: n, Shift: true}}) })
	if err != nil || len(d.Assumptions())+len(d.Conditions()) > 0 {
		return 0, false
	}
	p := d.Result().Relations[0].Telescoper
	from = regularFrom(p, n, max(d.Result().Start[n], probe))
	return from, !slices.ContainsFunc(count(from, p.Order()), func(value int) bool { return !zero(value) })
}

// regularFrom returns the first index, start or later, after the roots of the leading coefficient.
func regularFrom(p ore.Operator, n string, start int) int {
	for _, root := range form.IntegerRoots(p.Terms()[0].Coeff.Num(), n) {
		if root.IsInt64() {
			start = max(start, int(root.Int64())+1)
		}
	}
	return start
}

func count(from, n int) []int {
	list := make([]int, n)
	for i := range list {
		list[i] = from + i
	}
	return list
}
