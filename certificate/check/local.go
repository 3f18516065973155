package check

import (
	"math/big"
	"slices"

	"github.com/staircase/staircase/internal/domain"
	"github.com/staircase/staircase/internal/lists"
	"github.com/staircase/staircase/ore/expr"
	"github.com/staircase/staircase/ore/poly"
)

// approach says how a variable depends on ε: it is centre+side·ε, or side/ε if the centre is infinite.
type approach struct {
	variable string
	centre   poly.Rat
	side     int
	// discrete says that it runs through integers, and sector that it runs to infinity anywhere in a
	// sector that is a little wider than the right half-plane.
	discrete, sector bool
}

// local expands formulas on one approach.
type local struct {
	*analysis
	approach
	// depth is the number of powers of ε that are kept.
	depth int
	// coarse prefers a bound that needs no condition to an expansion that needs one.
	coarse bool
	memo   *factorMemo
}

// near returns the expander for an approach. Its method expand is the entry point.
func (a *analysis) near(to approach, depth int) *local {
	return &local{analysis: a, approach: to, depth: depth}
}

// towards returns the approach to an end of a range from within: side is 1 at the lower end.
func towards(v string, end poly.Rat, side int) approach {
	if isInfinite(end) {
		side = end.Num().Sign()
	}
	return approach{variable: v, centre: end, side: side}
}

// refine runs an argument with more and more terms until it succeeds and needs nothing. Failing that,
// it takes the run that needs least.
func (a *analysis) refine(to approach, argument func(l *local)) { a.refineUpTo(4, to, argument) }

// refineUpTo is refine with the depth beyond which a run that needs something is good enough.
func (a *analysis) refineUpTo(enough int, to approach, argument func(l *local)) {
	var best *domain.Domain
	failure, firm := undecided("a limit"), a.firm
	defer func() { a.firm = firm }()
	for _, depth := range []int{0, 1, 2, 4, 8, 14} {
		if best != nil && (len(*best) == 0 || depth > enough) {
			break
		}
		l := &local{analysis: a, approach: to, depth: max(depth, 1), coarse: depth == 0}
		a.firm = nil
		var needs domain.Domain
		if reason, failed := catch[undecided](func() { needs = a.gather(func() { argument(l) }) }); failed {
			failure = reason
		} else if best == nil || len(needs) <= len(*best) {
			best = new(slices.Clone(needs))
			if every(needs, func(c domain.Condition) bool { return slices.ContainsFunc(a.firm, c.Equal) }) {
				break
			}
		}
	}
	if best == nil {
		panic(failure)
	}
	a.needAll(*best)
}

// firmly runs a part of an expansion that is the same at every depth.
func (l *local) firmly(argue func()) {
	before := len(l.needs)
	argue()
	l.firm = append(slices.Clip(l.firm), l.needs[before:]...)
}

func (l *local) deeper(by int) *local {
	next := *l
	next.depth += by
	return &next
}

// expand returns the expansion of a formula.
func (l *local) expand(e expr.Expr) expansion {
	args := e.Args()
	switch {
	case !e.Has(l.variable):
		return l.fixedPart(e)
	case e.Kind() == expr.KindSymbol, e.Kind() == expr.KindSum && rationalIn(e, l.variable):
		return l.rational(l.of(e))
	case e.Kind() == expr.KindSum:
		return l.add(lists.Map(args, l.expand)...)
	case e.Kind() == expr.KindCall:
		return l.expandCall(e)
	}
	return l.expandPower(e, one)
}

// fixedPart returns a constant. A bound does not need the value of a call.
func (l *local) fixedPart(e expr.Expr) (x expansion) {
	if _, failed := catch[undecided](func() { x = constant(l.of(e)) }); failed {
		return bigO(poly.Rat{}, smooth)
	}
	return x
}

// rationalIn reports whether a formula is a rational function of v.
func rationalIn(e expr.Expr, v string) bool {
	switch args := e.Args(); {
	case !e.Has(v) || e.Kind() == expr.KindSymbol:
		return true
	case e.Kind() == expr.KindPower:
		return args[1].Kind() == expr.KindNumber && args[1].Value().IsInt() && rationalIn(args[0], v)
	default:
		return e.Kind() != expr.KindCall && every(args, func(arg expr.Expr) bool { return rationalIn(arg, v) })
	}
}

// rational expands a value that depends on the variable only as a rational function.
func (l *local) rational(r poly.Rat) expansion {
	if !r.Den().Has(l.variable) {
		return l.times(l.polynomial(r.Num()), constant(quotient(one, r.Den().Rat())))
	}
	return l.times(l.polynomial(r.Num()), l.raise(l.polynomial(r.Den()), minusOne))
}

func (l *local) polynomial(p poly.Poly) (x expansion) {
	r := p.Rat()
	if !isInfinite(l.centre) && !l.centre.IsZero() {
		r = replaced(r, env{l.variable: symbol(l.variable).Add(l.centre)})
	}
	coefficients, first := r.Num().Coeffs(l.variable), -1
	for i := range coefficients {
		n, power := i, i
		if isInfinite(l.centre) {
			n = len(coefficients) - 1 - i
			power = -n
		}
		c := l.tidy(quotient(coefficients[n].Rat(), r.Den().Rat()))
		if c.IsZero() {
			continue
		}
		if first < 0 {
			first = i
		}
		if i-first >= l.depth {
			return append(x, bigO(integer(power), smooth)...)
		}
		x = append(x, monomial(c.Mul(raised(integer(l.side), n%2)), integer(power)))
	}
	return x
}

// expandPower returns the expansion of e^n for a whole number n, factor by factor as [scope.integerPower].
func (l *local) expandPower(e expr.Expr, n poly.Rat) expansion {
	switch args := e.Args(); {
	case !e.Has(l.variable):
		return l.fixedPart(expr.Pow(e, expr.FromRat(n)))
	case e.Kind() == expr.KindProduct:
		return l.expandProduct(args, n)
	case e.Kind() == expr.KindPower && args[1].Has(l.variable):
		return l.exponential(args[0], expr.Mul(args[1], expr.FromRat(n)))
	case e.Kind() == expr.KindPower:
		exponent := product(l.of(args[1]), n)
		if isWholeNumber(l.of(args[1])) {
			return l.expandPower(args[0], exponent)
		}
		return l.raise(l.expand(args[0]), exponent)
	case l.discrete && isCall(e, gammaQuotients...):
		return l.largeQuotient(e, n)
	}
	return l.raise(l.expand(e), n)
}

// expandProduct needs no rule for the other factors if one is 0.
func (l *local) expandProduct(factors []expr.Expr, n poly.Rat) expansion {
	result, failure := constant(one), undecided("")
	for _, factor := range factors {
		if reason, failed := catch[undecided](func() { result = l.times(result, l.expandFactor(factor, n)) }); failed {
			failure = reason
		}
	}
	if len(result) > 0 && failure != "" {
		panic(failure)
	}
	return result
}

// raise returns x^e, for an exponent that is free of ε.
func (l *local) raise(x expansion, e poly.Rat) expansion {
	const short = 16
	if n, ok := asInt(e); ok && n >= 0 && (n <= short || len(x) == 0) {
		result := constant(one)
		for range min(n, short) {
			result = l.times(result, x)
		}
		return result
	}
	whole := l.wholeValued(e)
	if l.coarse && whole && l.sign(e).within(naught|above) && every(x, func(m piece) bool { return m.trivial() && m.precision <= rough }) {
		return l.add(lists.Map(x.bound(rough), func(m piece) piece { return l.piecePower(m, e) }))
	}
	if bound, ok := l.powerOfLogarithm(x, e); ok {
		return bound
	}
	m, u := l.dominant(x)
	l.firmly(func() { l.needNonzero(m.coefficient) })
	lead := l.piecePower(m, e)
	if whole {
		lead.coefficient = l.tidy(l.power(m.coefficient, e))
	} else {
		l.requireBranch(x, m)
		lead.coefficient = l.principalPower(m.coefficient, e)
	}
	return l.times(expansion{lead}, l.series(u, func(j int) poly.Rat {
		return quotient(rising(e.Sub(integer(j-1)), j), rising(one, j))
	}))
}

// requireBranch makes sure that x, which m leads, does not cross the cut of the logarithm.
func (l *local) requireBranch(x expansion, m piece) {
	if l.sector {
		p, ok := m.power.Const()
		whole := every(x, func(o piece) bool { return isWholeNumber(o.power) && !o.coefficient.Has(logEpsilon) })
		if size := big.NewRat(2, 1); !ok || !m.trivial() || p.Abs(p).Cmp(size) > 0 || p.Cmp(size) == 0 && !whole {
			panic(undecided("a root that has a cut in every right half-plane"))
		}
		l.needPositive(m.coefficient)
		return
	}
	waves := slices.ContainsFunc(m.phase, func(r rate) bool { return l.imaginaryIn(r.coefficient) })
	if waves || !m.ratio.IsOne() && !l.isPositive(m.ratio) {
		panic(undecided("a root of a wave"))
	}
	if slices.ContainsFunc(x, func(o piece) bool { return l.imaginaryIn(o.coefficient) }) {
		if re, im, ok := l.parts(m.coefficient); !ok || !l.isPositive(re) && !l.isNonzero(im) {
			panic(undecided("a root near its cut"))
		}
	}
}

// principalPower is c^e, with the sign and the squares of known sign taken out of the base.
func (l *local) principalPower(c, e poly.Rat) poly.Rat {
	result := one
	if l.sign(c) == below {
		result, c = l.power(minusOne, e), c.Neg()
	}
	if len(c.Vars()) > 0 {
		_, powers := factors(c)
		for _, p := range powers {
			if side := l.sign(p.Base.Rat()); p.Exp%2 == 0 && (side == above || side == below) {
				base := map[signs]poly.Rat{above: p.Base.Rat(), below: p.Base.Rat().Neg()}[side]
				result, c = product(result, l.power(base, e.Mul(integer(p.Exp)))), product(c, raised(base, -p.Exp))
			}
		}
	}
	return l.tidy(product(result, l.power(c, e)))
}

// linear returns the slope and the intercept of a formula in the variable, if it is linear in it.
func (l *local) linear(e expr.Expr) (slope, intercept poly.Rat, ok bool) {
	if !rationalIn(e, l.variable) {
		return slope, intercept, false
	}
	x := l.of(e)
	if slope = x.Diff(l.variable); slope.Has(l.variable) {
		return slope, intercept, false
	}
	return slope, replaced(x, env{l.variable: {}}), true
}

// exponential returns base^exponent, for an exponent that depends on the variable.
func (l *local) exponential(base, exponent expr.Expr) expansion {
	slope, intercept, ok := l.linear(exponent)
	if !ok || !l.discrete || base.Has(l.variable) {
		return l.expandCall(expr.Call("exp", expr.Mul(exponent, expr.Call("log", base))))
	}
	b, slope := l.of(base), slope.Mul(integer(l.side))
	if b.IsZero() && l.isPositive(slope) {
		return nil
	}
	m := monomial(l.tidy(l.power(b, intercept)), poly.Rat{})
	m.ratio = l.tidy(l.power(b, slope))
	return expansion{m}
}

func (l *local) expandCall(e expr.Expr) expansion {
	const spare = 4 // powers of ε by which an exponent may be large
	name, args := e.Name(), e.Args()
	if l.fine && !l.discrete {
		if x, ok := l.expandMeromorphic(e); ok {
			return x
		}
	}
	if body, ok := inOthers(e); ok {
		return l.expand(body)
	}
	if entry, ok := specialTable[name]; ok {
		return l.expandSpecial(e, entry)
	}
	switch {
	case name == "exp":
		return l.expandExp(l.deeper(spare).expand(args[0]))
	case name == "log":
		return l.expandLog(l.deeper(1).expand(args[0]))
	case l.discrete && slices.Contains(gammaQuotients, name):
		return l.largeQuotient(e, one)
	}
	return l.expandNested(e)
}

func (l *local) expandExp(x expansion) expansion {
	lead := monomial(one, poly.Rat{})
	var u expansion
	for _, m := range x {
		order, number := m.power.Neg().Const()
		factor := monomial(one, poly.Rat{})
		switch c := m.coefficient; {
		case l.vanishing(m):
			u = append(u, m)
		case m.isConstant() && !c.Diff(logEpsilon).Has(logEpsilon):
			factor = monomial(l.exp(replaced(c, env{logEpsilon: {}})), c.Diff(logEpsilon))
		case m.precision != exact || !m.trivial() || !number || c.Has(logEpsilon):
			panic(undecided("an exponent that is no sum of powers"))
		default:
			if re, _, ok := l.parts(c); ok && l.discrete && m.power.Equal(minusOne) {
				factor.ratio, c = l.exp(re), c.Sub(re)
			}
			if !c.IsZero() {
				factor.phase = []rate{{order, c}}
			}
		}
		lead = l.pieceProduct(lead, factor)
	}
	return l.times(expansion{lead}, l.series(u, func(j int) poly.Rat { return quotient(one, rising(one, j)) }))
}

func (l *local) expandLog(x expansion) expansion {
	m, u := l.dominant(x)
	if !m.ratio.IsOne() || !m.growth.IsZero() {
		panic(undecided("the logarithm of a sequence that grows so fast"))
	}
	l.needNonzero(m.coefficient)
	l.requireBranch(x, m)
	terms := constant(l.log(m.coefficient).Add(m.power.Mul(symbol(logEpsilon))))
	for _, r := range m.phase {
		terms = append(terms, monomial(r.coefficient, poly.Number(r.order).Neg()))
	}
	return l.add(terms, l.deeper(1).series(u, func(j int) poly.Rat {
		if j == 0 {
			return poly.Rat{}
		}
		return fraction(int64(j%2*2-1), int64(j))
	}))
}
