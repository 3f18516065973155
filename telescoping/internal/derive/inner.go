package derive

import (
	"cmp"
	"math/big"
	"slices"

	"github.com/staircase/staircase/internal/direct"
	"github.com/staircase/staircase/internal/domain"
	"github.com/staircase/staircase/internal/lists"
	"github.com/staircase/staircase/internal/tree"
	"github.com/staircase/staircase/ore"
	"github.com/staircase/staircase/ore/expr"
	"github.com/staircase/staircase/ore/guess"
	"github.com/staircase/staircase/telescoping/internal/chain"
	"github.com/staircase/staircase/telescoping/internal/form"
	"github.com/staircase/staircase/telescoping/internal/record"
)

// reduceSide is the settler's way to simplify the inner sums of a right-hand side.
func (s *Solver) reduceSide(f *chain.Function, side expr.Expr) (expr.Expr, int) {
	byGuess := func(side expr.Expr) (closed expr.Expr, start int, ok bool) {
		if closed, ok = s.guessed(f, side); ok {
			start, ok = s.vanishesFrom(f, expr.Sub(side, closed))
		}
		return closed, start, ok
	}
	// Many inner sums seldom close one by one, and the proof takes them as they are in any case.
	many := s.innerSums(side) > 2
	if many {
		if closed, start, ok := byGuess(side); ok {
			return closed, start
		}
	}
	reduced, from := s.closeInnerSums(f, side)
	if start, ok := s.vanishesFrom(f, reduced); ok {
		return expr.Expr{}, max(from, start)
	}
	if !many || !reduced.Equal(side) {
		if closed, start, ok := byGuess(reduced); ok {
			return closed, max(from, start)
		}
	}
	return reduced, from
}

func (s *Solver) innerSums(side expr.Expr) (count int) {
	tree.Visit(side, func(e expr.Expr) {
		if s.Derived[e.Name()] != nil {
			count++
		}
	})
	return count
}

// guessed returns a product that fits the first values of a right-hand side with several inner sums.
func (s *Solver) guessed(f *chain.Function, side expr.Expr) (closed expr.Expr, ok bool) {
	const first, count = 8, 16 // values
	inlined := s.Inline(side)
	if len(f.Integers) != 1 || s.Depth > 0 || s.innerSums(side) < 2 || !slices.Equal(inlined.Free(), f.Integers) {
		return closed, false
	}
	n, space := f.Integers[0], s.NewSpace(nil, nil)
	program := direct.NewProgram(nil)
	formula, unread := program.Compile(inlined, nil)
	err := s.Attempt(func() {
		values := lists.Map(lists.Count(first, count), func(value int) *big.Rat {
			budget := direct.DefaultBudget / 1000
			if v, err := program.ClosedAt(s.Ctx, domain.Point{n: big.NewRat(int64(value), 1)}, direct.Coarse, &budget, formula); unread == nil && err == nil && v[0].Rat != nil {
				return v[0].Rat
			}
			x, rational := space.At(inlined, form.Point{n: form.Int(value)}).Number() // its constants may cancel
			if !rational {
				form.Fail(errNoProduct)
			}
			return x
		})
		if !slices.ContainsFunc(values, func(x *big.Rat) bool { return x.Sign() != 0 }) {
			form.Fail(errNoProduct)
		}
		c := form.Must(guess.Recurrence(s.Ctx, guess.Sequence{Start: first, Terms: values}, n)).Operator.Coeffs()
		if len(c) != 2 || c[0].IsZero() {
			form.Fail(errNoProduct)
		}
		region := s.NewSpace(f.Integers, f.Direction)
		closed = region.Pretty(region.Of(s.product(c, n, first, values[0])))
	})
	return closed, err == nil
}

// closeInnerSums replaces the inner sums that a right-hand side holds by their closed forms, where
// they have such. It returns the first value from which that is right.
func (s *Solver) closeInnerSums(f *chain.Function, side expr.Expr) (closed expr.Expr, from int) {
	if len(f.Integers) != 1 || s.Depth > 1 {
		return side, 0
	}
	n, changed := f.Integers[0], false
	closed = tree.Rewrite(side, func(call expr.Expr) (expr.Expr, bool) {
		inner, body := s.Derived[call.Name()], s.Inline(call)
		if inner == nil || body.Name() != "sum" || !body.Has(n) {
			return call, call.Name() == "derivative"
		}
		sub, keep := New(s.Ctx, record.Options{MaxOrder: 1}, body), []ore.Generator{s.Shift(n)}
		sub.Depth, sub.Base, sub.sumless = s.Depth+1, s.Base, true
		job := sub.BinderTask(body, keep)
		job.Arguments = keep
		var g *chain.Function
		if s.Attempt(func() { g = sub.derive(job); sub.solve(g) }) != nil || g.Solution == nil ||
			len(g.Solution.Start) != 1 || len(g.Domain)+len(g.Assumptions) > 0 || tree.HasBinder(g.Solution.Formula) {
			return call, true
		}
		from, changed = max(from, g.Solution.Start[n]), true
		return g.Solution.Formula, true
	})
	if !changed {
		return side, 0
	}
	region := s.NewSpace(f.Integers, f.Direction)
	closed = region.Pretty(region.Of(closed))
	threshold, _ := region.Threshold(n)
	return closed, max(from, threshold)
}

// vanishesFrom shows that a right-hand side which still holds inner sums is 0 from some point on:
// it satisfies a recurrence, and enough of its values are 0.
func (s *Solver) vanishesFrom(f *chain.Function, side expr.Expr) (from int, ok bool) {
	inlined := s.Inline(side)
	if len(f.Integers) != 1 || s.Depth > 1 || !tree.HasBinder(inlined) {
		return 0, false
	}
	n, space := f.Integers[0], s.NewSpace(nil, nil)
	zero := func(value int) bool {
		var rest form.Form
		return form.Defined(func() { rest = space.At(inlined, form.Point{n: form.Int(value)}) }) && space.Vanishes(rest)
	}
	const probe = 6
	if !zero(probe) || !zero(probe+1) {
		return 0, false
	}
	sub := New(s.Ctx, record.Options{MaxOrder: s.MaxOrder}, inlined)
	sub.Depth = s.Depth + 1
	var d record.Derivation
	err := s.Attempt(func() { _, d = sub.Annihilator(inlined, []ore.Generator{s.Shift(n)}) })
	if err != nil || len(d.Assumptions())+len(record.Needs(d)) > 0 {
		return 0, false
	}
	keep(s.Ctx, vanishing{inlined, s.Shift(n), d})
	p := d.Result().Relations[0].Telescoper
	from = regularFrom(p, n, max(d.Result().Start[n], probe))
	return from, !slices.ContainsFunc(lists.Count(from, p.Order()), func(value int) bool { return !zero(value) })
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

// liftSides makes a function of its own of each inner sum that a right-hand side calls along a line
// on which its system does not hold, or is singular.
func (s *Solver) liftSides(f *chain.Function, arguments []ore.Generator) {
	for i, r := range f.Relations {
		lifted := tree.Rewrite(r.RHS, func(call expr.Expr) (expr.Expr, bool) {
			if g := s.Derived[call.Name()]; g != nil && g.Operation == record.Sum && !s.follows(f, g, call) {
				return s.lift(s.Inline(call), arguments, f.Direction), true
			}
			return call, call.Name() == "derivative"
		})
		if !lifted.Equal(r.RHS) {
			f.Relations[i].RHS, f.Relations[i].Reduction = lifted, cmp.Or(r.Reduction, &record.Reduction{Boundary: r.RHS})
		}
	}
}

// follows reports whether the system of g relates the shifts of a call in the integers of f.
func (s *Solver) follows(f, g *chain.Function, call expr.Expr) bool {
	most := 2*len(g.Family.Own) + 1 // the first values may lie across a singular line from the rest
	return !slices.ContainsFunc(tree.Discrete(f.Algebra.Generators()), func(v string) bool {
		formal := s.NewSpace(f.Integers, nil)
		var values []string
		for by := range most + 1 {
			shifted := formal.At(call, form.Point{v: form.Var(v).Add(form.Int(by))})
			if shifted.Opaque() {
				return true
			}
			for _, t := range shifted.Terms() {
				for _, factor := range t.Factors {
					if factor.Base.Name() == g.Name {
						values = lists.AppendNew(values, factor.Base.String())
					}
				}
			}
		}
		return len(values) > most
	})
}
