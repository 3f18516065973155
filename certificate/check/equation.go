package check

import (
	"math/big"
	"slices"

	"github.com/staircase/staircase/ore/expr"
	"github.com/staircase/staircase/ore/poly"
)

// ordinary reports whether a relation has rational coefficients, and shifts or derivatives in argument i alone.
func (r relation) ordinary(i int) bool {
	return every(r.telescoper, func(t term) bool {
		return t.rational != nil && !slices.ContainsFunc(stepped(t.orders, i, -t.orders[i]), positive) && t.orders[i] <= r.telescoper[0].orders[i]
	})
}

// movingArgument returns the position of the only argument that has the variable.
func (l *local) movingArgument(args []expr.Expr) (int, bool) {
	moves := func(arg expr.Expr) bool { return arg.Has(l.variable) }
	i := slices.IndexFunc(args, moves)
	return i, i >= 0 && !slices.ContainsFunc(args[i+1:], moves)
}

// equationBound bounds the call of a step by the largest solution of its differential equation. At a regular
// singular point that is a power with a root of the indicial polynomial, up to logarithms. At infinity, an
// equation whose companion matrix has a limit allows no more than exp((λ+δ)·x) for its eigenvalues.
func (l *local) equationBound(e expr.Expr) expansion {
	g, args := l.functions[e.Name()], e.Args()
	i, single := l.movingArgument(args)
	if g == nil || !single || g.shift[i] || l.sector {
		panic(undecided("the size of " + brief(e.String())))
	}
	found := slices.IndexFunc(g.known(), func(r relation) bool { return r.ordinary(i) })
	if found < 0 {
		panic(undecided("the size of " + brief(e.String())))
	}
	r, values := g.known()[found], l.arguments(g, args)
	order := r.telescoper[0].orders[i]
	forced := l.expand(expr.Div(r.rhs, r.telescoper[0].formula).Subst(values))
	if order == 0 {
		return forced
	}
	x := l.expand(args[i])
	centre, u, finite := l.limit(x)
	if finite {
		x = u
	} else {
		centre = symbol("inf")
	}
	distance, _ := l.dominant(x)
	if l.needNonzero(distance.coefficient); !distance.trivial() || !l.isReal(distance.coefficient) {
		panic(undecided("the size of " + brief(e.String())))
	}
	forced = l.times(forced, bigO(distance.power.Mul(integer(order)), rough))

	// Each coefficient, divided by the first, is about tops[j] times the distance to the power degrees[j].
	v := l.fresh("x")
	values[g.arguments[i]] = expr.Sym(v)
	at, outward := l.near(towards(v, centre, 1), 1), map[bool]int{true: -1, false: 1}[finite]
	var indicial, characteristic poly.Rat
	regular, steady := true, !finite && distance.power.Equal(minusOne)
	for _, t := range r.telescoper {
		c := at.rational(l.of(expr.Div(t.formula, r.telescoper[0].formula).Subst(values)))
		if len(c) == 0 {
			continue
		}
		top, _ := at.dominant(c)
		rise, _ := asInt(top.power.Neg())
		n := t.orders[i]
		regular, steady = regular && rise <= outward*(n-order), steady && rise <= 0
		if rise == outward*(n-order) {
			indicial = indicial.Add(product(top.coefficient, rising(symbol(rootSymbol).Sub(integer(n-1)), n)))
		}
		if rise == 0 {
			characteristic = characteristic.Add(product(top.coefficient, raised(symbol(rootSymbol), n)))
		}
	}
	switch {
	case regular:
		for _, root := range l.realParts(indicial) {
			forced = append(forced, bigO(product(root, distance.power), rough)...)
		}
		return l.add(forced)
	case steady:
		for _, root := range l.realParts(characteristic) {
			m := monomial(one, poly.Rat{})
			if !root.IsZero() {
				m.phase = []rate{{big.NewRat(1, 1), product(root, distance.coefficient)}}
			}
			forced = append(forced, m)
		}
		return l.add(forced.bound(loose))
	}
	panic(undecided("the size of " + brief(e.String())))
}

// realParts returns the real parts of the roots of a polynomial in rootSymbol.
func (a *analysis) realParts(p poly.Rat) (parts []poly.Rat) {
	for _, factor := range irreducible(p) {
		c := factor.Coeffs(rootSymbol)
		if len(c) > 3 || !a.isReal(factor.Rat()) {
			panic(undecided("the roots of " + brief(factor.String())))
		}
		switch len(c) {
		case 2:
			parts = append(parts, quotient(c[0].Rat(), c[1].Rat()).Neg())
		case 3:
			middle := quotient(c[1].Rat(), c[2].Rat().Mul(integer(-2)))
			square := middle.Mul(middle).Sub(quotient(c[0].Rat(), c[2].Rat()))
			if a.decide(square).within(below | naught) {
				parts = append(parts, middle)
				continue
			}
			a.needPositive(square)
			root := a.power(square, fraction(1, 2))
			parts = append(parts, middle.Add(root), middle.Sub(root))
		}
	}
	return parts
}
