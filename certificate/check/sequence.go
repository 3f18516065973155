package check

import (
	"math/big"

	"github.com/staircase/staircase/ore/expr"
	"github.com/staircase/staircase/ore/poly"
)

// sequenceBound bounds the call of a step, or a sum, as an index grows: by a recurrence if it has
// one, and otherwise term by term.
func (l *local) sequenceBound(e expr.Expr) expansion {
	if g := l.functions[e.Name()]; g != nil {
		for _, r := range g.known() {
			if x, ok := l.recurrenceBound(g, r, e.Args()); ok {
				return x
			}
		}
	}
	var total expansion
	for _, m := range l.near(approach{}, 1).majorants(e, []string{l.variable}) {
		x := bigO(poly.Rat{}, wild)
		x[0].growth = m.bulk.Diff(l.variable).Mul(integer(l.side))
		total = append(total, x...)
	}
	return l.add(total)
}

// recurrenceBound is the bound of Poincaré and Perron. With the greatest slope κ of the Newton polygon
// divided out, the companion matrix has a limit. A solution is then at most n!^κ·(|λ|+δ)^n for the
// largest of its eigenvalues, or as large as the right-hand side.
func (l *local) recurrenceBound(g *function, r relation, args []expr.Expr) (x expansion, ok bool) {
	i, single := l.movingArgument(args)
	slope, _, linear := l.linear(args[i])
	speed, whole := asInt(slope.Mul(integer(l.side)))
	n, homogeneous := g.arguments[i], r.rhs.Equal(expr.Expr{})
	if !g.shift[i] || !linear || !whole || speed < 1 || speed > 1 && !homogeneous || g.integerConditions().Filter(notRising(n)).Has(n) ||
		!single || !r.ordinary(i) {
		return nil, false
	}
	values := l.arguments(g, args)
	lead := r.telescoper[0]
	forced := l.expand(expr.Div(r.rhs, lead.formula).Subst(values))
	if lead.orders[i] == 0 {
		return forced, true
	}
	// Each coefficient is about tops[j]·n^degrees[j].
	const index = "#n"
	values[n] = expr.Sym(index)
	tops, degrees := make([]poly.Rat, len(r.telescoper)), make([]int, len(r.telescoper))
	var kappa *big.Rat
	for j, t := range r.telescoper {
		c := l.of(t.formula.Subst(values))
		if c.IsZero() {
			return nil, false
		}
		top, bottom := c.Num().Coeffs(index), c.Den().Coeffs(index)
		tops[j], degrees[j] = quotient(top[len(top)-1].Rat(), bottom[len(bottom)-1].Rat()), len(top)-len(bottom)
		if l.needNonzero(bottom[len(bottom)-1].Rat()); j == 0 {
			l.needNonzero(tops[0])
		} else if rise := big.NewRat(int64(degrees[j]-degrees[0]), int64(lead.orders[i]-t.orders[i])); kappa == nil || rise.Cmp(kappa) > 0 {
			kappa = rise
		}
	}
	if kappa == nil {
		return forced.bound(loose), every(forced, func(m piece) bool { return m.growth.IsZero() })
	}
	var characteristic poly.Rat
	for j, t := range r.telescoper {
		if poly.Number(kappa).Mul(integer(lead.orders[i] - t.orders[i])).Equal(integer(degrees[j] - degrees[0])) {
			characteristic = characteristic.Add(product(tops[j], raised(symbol(rootSymbol), t.orders[i])))
		}
	}
	free := l.overRoots(characteristic, expr.Mul(expr.Pow(expr.Call("factorial", args[i]), expr.Number(kappa)), expr.Pow(expr.Sym(rootSymbol), args[i])))
	return l.add(free, forced.bound(loose)), true
}
