package closed

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"

	"github.com/staircase/staircase/internal/algebraic"
	"github.com/staircase/staircase/internal/lists"
	"github.com/staircase/staircase/internal/realroot"
	"github.com/staircase/staircase/internal/special"
	"github.com/staircase/staircase/internal/tree"
	"github.com/staircase/staircase/ore/expr"
	"github.com/staircase/staircase/ore/poly"
)

// A Result is a solution from the index From on. The general solution is Formula plus any combination of Basis.
type Result struct {
	Formula expr.Expr
	Basis   []expr.Expr
	From    int
	// Term returns a term from At on, as the recurrence gives it. It is nil for the general solution.
	Term func(i int) (expr.Expr, error)
}

// IsHolonomic reports whether a formula is in the words that derivations know, and so without root, product and floor.
func IsHolonomic(e expr.Expr) bool {
	return !tree.Contains(e, func(part expr.Expr) bool {
		return algebraic.IsRoot(part) || part.Name() == special.Product || part.Name() == "floor"
	})
}

// MaxOrder limits the order of a recurrence.
const MaxOrder = 100

// Solve returns a formula for the solution of a recurrence. Where it finds none, the error is a [*None].
func Solve(ctx context.Context, p Problem) (result Result, err error) {
	// Formulas are built from the index 0, so a distant start is moved there.
	origin := 0
	if p.At < -30 || p.At > maxIndex/2 {
		origin = p.At
	}
	err = try(func() {
		s := newSolver(ctx, p.Var, p.Thorough)
		forth, back := func(e expr.Expr) expr.Expr { return s.moved(e, origin) }, func(e expr.Expr) expr.Expr { return s.moved(e, -origin) }
		p.Coeffs, p.Right, p.At = lists.Map(p.Coeffs, forth), forth(p.Right), p.At-origin
		u := s.recurrence(p)
		result = u.solved()
		result.Formula, result.Basis, result.From = back(result.Formula), lists.Map(result.Basis, back), result.From+origin
		if p.Init != nil {
			result.Term = func(i int) (e expr.Expr, err error) {
				err = try(func() { e = u.formula(u.term(i - origin)) })
				return e, err
			}
		}
	})
	return result, err
}

// solved tries the residue classes where the sequence as a whole has no formula, or one with roots of a high degree
// or with square roots inside a sum.
func (u *recurrence) solved() (result Result) {
	if u.Init != nil {
		// A term that the recurrence leaves open is an error, whatever the search finds.
		u.term(max(u.At, u.past(u.At, append(lists.Map(u.coeffs, poly.Rat.Den), u.coeffs[u.order()].Num())...)+u.order()-1))
		if result, ok := u.distant(); ok {
			return result
		}
	}
	err := try(func() { result = u.whole() })
	none, isNone := errors.AsType[*None](err)
	if u.poll(); isNone && none.Gap == nil && u.holdsConstant() {
		none.Gap = errors.New("the search does not know all relations of the constants in the equation")
	}
	all := expr.Call("", append(result.Basis, result.Formula)...)
	if err == nil && !tree.Contains(all, func(e expr.Expr) bool {
		return algebraic.IsRoot(e) || e.IsBinder() && tree.Contains(e, func(part expr.Expr) bool { return part.Name() == "sqrt" })
	}) {
		return result
	}
	for _, m := range u.moduli(isNone && none.Gap == nil) {
		var other Result
		failure := try(func() { other = u.interlaced(m) })
		if u.poll(); failure == nil {
			return other
		}
		if part, ok := errors.AsType[*None](failure); ok && isNone && part.Gap == nil {
			none.Interlaced, none.Differences = append(none.Interlaced, m), append(none.Differences, part.Differences...)
		}
	}
	return must(result, err)
}

// holdsConstant reports whether the equation holds a constant such as pi or sqrt(2), which is taken for a parameter.
func (u *recurrence) holdsConstant() bool {
	numbers := slices.Clone(u.coeffs)
	for _, p := range u.right {
		numbers = append(numbers, p.r.Minimal().Rat())
		for _, t := range p.e {
			numbers = append(numbers, t.c, t.h.ratio)
			for _, l := range t.w.letters() {
				numbers = append(numbers, l.c, l.h.ratio)
			}
		}
	}
	return slices.ContainsFunc(numbers, func(c poly.Rat) bool { return slices.ContainsFunc(c.Vars(), u.isAtom) })
}

// whole returns a d'Alembertian formula.
func (u *recurrence) whole() (result Result) {
	coeffs, f, from := u.trimmed(), u.right, u.known+u.skipped()
	if u.unread != nil {
		return u.varied(coeffs)
	}
	irrational, radical := slices.ContainsFunc(f, func(p part) bool { return p.r != u.base }), u.holdsRadical(coeffs)
	// A sum of Fibonacci numbers or of cosines reads better in those than in algebraic numbers.
	if len(coeffs) == 2 && irrational && !radical {
		if result = u.varied(coeffs); !tree.HasBinder(result.Formula) {
			return result
		}
	}
	for range u.skipped() {
		f = f.each((*ring).previous)
	}
	direct := func() {
		names := indices(u.taken)
		if u.Init == nil {
			result = u.generalSolution(coeffs, f, from, names)
			return
		}
		y, first := u.fit(coeffs, f, u.term, from)
		if u.Sumless && slices.ContainsFunc(y, part.needsSum) {
			fail(errNeedsSum)
		}
		first = u.earliest(y, u.term, first, u.At)
		result = Result{Formula: u.written(y, first, names), From: first}
	}
	if !radical {
		direct()
	} else if irrational || try(direct) != nil {
		return u.byMultiple(coeffs, f, from)
	}
	return result
}

var errNeedsSum = errors.New("the formula needs a sum")

// needsSum reports whether p holds a sum whose term is not rational.
func (p part) needsSum() bool {
	return slices.ContainsFunc(p.e, func(t term) bool {
		return slices.ContainsFunc(t.w.letters(), func(l *letter) bool { return l.h != p.r.unit })
	})
}

// earliest lowers the index from which a sequence has some terms, as far as it can, down to a least one.
func (s *solver) earliest(y sequence, term func(int) poly.Rat, from, least int) int {
	for least = y.regular(least); from > least && s.reduced(y.value(from-1).Sub(term(from-1))).IsZero(); {
		from--
	}
	return from
}

func (u *recurrence) generalSolution(coeffs []poly.Rat, f sequence, from int, names []string) (result Result) {
	all := u.general(coeffs, f)
	from = all.particular.regular(u.regular(coeffs, from))
	for _, y := range append(slices.Clone(all.nested), all.terms) {
		from = y.regular(from)
	}
	for _, p := range all.terms {
		e := p.r.scaled(p.e, p.r.div(one, algebraic.Lead(p.e[0].c.Num().Rat(), u.n)), p.r.unit)
		if m, _ := p.r.period(e[0].h.z); m == 0 || p.r == u.base || p.r.irrationalBeyondGrowth(e[0]) {
			result.Basis = append(result.Basis, p.r.printer(from, names).conjugates(e)...)
			continue
		}
		for k := range p.r.Degree() {
			result.Basis = append(result.Basis, u.written(sequence{{p.r, e}}.scaled(p.r.pow(p.r.Generator(), k)), from, names))
		}
	}
	for _, y := range all.nested {
		result.Basis = append(result.Basis, u.written(withoutSolutions(coeffs, y), from, names))
	}
	if result.Basis = lists.Map(result.Basis, u.withoutConstant); all.none != nil {
		all.none.Known = result.Basis
		fail(all.none)
	}
	result.Formula, result.From = u.written(withoutSolutions(coeffs, all.particular), from, names), from
	return result
}

// withoutSolutions drops the hypergeometric terms that an operator annihilates.
func withoutSolutions(coeffs []poly.Rat, y sequence) sequence {
	return y.each(func(r *ring, e element) element {
		return slices.DeleteFunc(slices.Clone(e), func(t term) bool { return t.w == nil && len(r.applied(coeffs, element{t})) == 0 })
	})
}

// withoutConstant drops the factors of a formula that are free of the variable.
func (u *recurrence) withoutConstant(e expr.Expr) expr.Expr {
	return expr.Mul(slices.DeleteFunc(tree.Factors(e), func(f expr.Expr) bool { return !f.Has(u.n) })...)
}

// distant solves a recurrence of order 1 whose ratio has zeros at integers ahead, as that of binomial(10,n) has, or has
// zeros or poles at integers far behind. Those are parameters while the formula is written.
func (u *recurrence) distant() (result Result, ok bool) {
	const far = 30
	if u.order() != 1 || u.skipped() > 0 || !u.Right.Equal(expr.Expr{}) {
		return result, false
	}
	r, origin := u.base, 0
	from := u.past(u.At, u.coeffs[0].Den(), u.coeffs[1].Den(), u.coeffs[1].Num())
	if from < 0 || from > far {
		origin = from
	}
	ratio := must(u.coeffs[0].Neg().Div(u.coeffs[1])).Shift(u.n, origin)
	values, texts := map[string]poly.Rat{}, map[string]expr.Expr{}
	for side, p := range []poly.Poly{ratio.Num(), ratio.Den()} {
		for _, root := range realroot.Rational(p, u.n) {
			x, sign := root.Value, root.Value.Sign()
			if !x.IsInt() || x.Cmp(big.NewRat(int64(from-origin), 1)) < 0 && x.Cmp(big.NewRat(-far, 1)) >= 0 {
				continue
			}
			name, size := fmt.Sprint("~root", len(values)), new(big.Rat).Abs(x)
			values[name], texts[name] = poly.Number(size), expr.Number(size)
			generic := u.x.Sub(poly.Var(name).Rat().Mul(integer(cmp.Or(sign, 1))))
			ratio = ratio.Mul(r.pow(r.div(generic, u.x.Sub(poly.Number(x))), root.Multiplicity*(1-2*side)))
		}
	}
	if len(values) == 0 || u.term(from).IsZero() {
		return result, false
	}
	t := r.solution(ratio)
	q := r.printer(from-origin, indices(u.taken)).hypergeometric(t.c.Mul(r.div(u.term(from), r.value(element{t}, from-origin))), t.h)
	c, err := q.c.Subst(values)
	if q.c = c; err != nil || c.IsZero() || u.past(from-origin, c.Den()) > from-origin {
		return result, false
	}
	return Result{Formula: u.moved(u.text(q).Subst(texts), -origin), From: from}, true
}

// moved returns e with n+by in place of n.
func (s *solver) moved(e expr.Expr, by int) expr.Expr {
	if by == 0 {
		return e
	}
	return s.tidied(e.Subst(map[string]expr.Expr{s.n: expr.Add(expr.Sym(s.n), expr.Int(int64(by)))}))
}

// varied solves a recurrence of order 0 or 1 whose right side is not d'Alembertian, by variation of the constant.
func (u *recurrence) varied(coeffs []poly.Rat) (result Result) {
	if len(coeffs) > 2 {
		fail(&None{Gap: fmt.Errorf("the right side is not known to have one: %w", u.unread)})
	}
	r, names := u.base, indices(u.taken)
	from := u.regular(coeffs, max(u.At, 0)+u.skipped())
	right := func(by int) expr.Expr {
		return tree.Expanded(u.Right.Subst(map[string]expr.Expr{u.n: expr.Add(expr.Sym(u.n), expr.Int(int64(by-u.skipped())))}))
	}
	if len(coeffs) == 1 {
		return Result{Formula: expr.Div(right(0), u.formula(coeffs[0])), From: from}
	}
	t := r.solution(must(coeffs[0].Neg().Div(coeffs[1])))
	outer := r.printer(from, names).hypergeometric(t.c, t.h)
	inner := r.printer(from+1, names).hypergeometric(r.div(one, t.c.Mul(coeffs[1].Shift(u.n, -1))), r.inverse(t.h))
	inner.above = append(inner.above, right(-1))
	sum, closed := u.Summed(u.text(inner), from+1)
	if !closed {
		sum = r.printer(from, names).binder("sum", u.text(inner), from+1, 0)
	}
	if u.Init == nil {
		result.Basis = []expr.Expr{u.withoutConstant(u.text(outer))}
	} else {
		sum = expr.Add(u.formula(r.div(u.term(from), r.value(element{t}, from))), sum)
	}
	if closed {
		if plain, err := u.Simplified(expr.Mul(u.text(outer), sum)); err == nil {
			outer, sum = piece{c: one}, u.oneFraction(plain)
		}
	}
	outer.above = append(outer.above, sum)
	result.Formula, result.From = u.text(outer), from
	return result
}
