package check

import (
	"slices"
	"strings"

	"github.com/staircase/staircase/internal/domain"
	"github.com/staircase/staircase/internal/lists"
	"github.com/staircase/staircase/internal/tree"
	"github.com/staircase/staircase/ore/expr"
	"github.com/staircase/staircase/ore/poly"
)

// integralOf evaluates an integral by the first rule that applies. It may be given as it was written.
func (e *valuer) integralOf(r ranged, as *writing) (total poly.Rat) {
	term := r.term(e.scope, symbol(r.over))
	rational := func() { total = e.unlessUndefined(func() poly.Rat { return e.rationalIntegral(term, r.over, r.ends) }) }
	if term.Den().Has(r.over) && e.try(rational) || e.try(func() { total = e.classicalIntegral(r) }) {
		return total
	}
	return e.unlessUndefined(func() poly.Rat {
		if as == nil || tree.HasBinder(as.formula.Args()[0]) {
			return e.mellinIntegral(e.written(e.within(r).worked(term)), r.over, r.ends)
		}
		values := map[string]expr.Expr{}
		for _, v := range as.formula.Free() {
			values[v] = e.written(as.at.at(v))
		}
		args := as.formula.Subst(values).Args()
		return e.mellinIntegral(args[0], args[1].Name(), r.ends)
	})
}

// classicalIntegral evaluates the integral of a polynomial times exponentials of linear forms, and
// Euler's integrals about one of the limits or about 0.
func (e *valuer) classicalIntegral(r ranged) (total poly.Rat) {
	t := symbol(r.over)
	body := e.within(r).simplest(r.term(e.scope, t))
	if e.try(func() { total = e.exponentialIntegral(body, r.over, r.ends) }) {
		e.cite("integration by parts")
		return total
	}
	e.cite("Euler's gamma and beta integrals")
	low, high, sign := r.ends[0], r.ends[1], one
	if e.order(r.ends).within(naught | below) {
		low, high, sign = high, low, minusOne
	}
	// from returns the integral between a finite point and a limit on the given side of it.
	from := func(point, limit, side poly.Rat) poly.Rat {
		reach := symbol("inf")
		if isInfinite(point) || isInfinite(limit) && !limit.Mul(side).Equal(reach) {
			panic(undecided("an infinite limit"))
		} else if !isInfinite(limit) {
			reach = e.tidy(limit.Sub(point).Mul(side))
			e.demand(domain.Positive, reach)
		}
		parts := e.strands(e.tidy(e.subst(body, env{r.over: point.Add(t.Mul(side))})), r.over)
		return sum(lists.Map(parts, func(part strand) poly.Rat { return e.eulerIntegral(e.kernelOf(part, r.over), reach, len(parts) == 1) }))
	}
	var zero poly.Rat
	switch {
	case low.Equal(high.Neg()) && e.try(func() { total = from(zero, low, minusOne).Add(from(zero, high, one)) }):
	case e.try(func() { total = from(low, high, one) }):
	case e.try(func() { total = from(high, low, minusOne) }):
	case e.isPositive(low):
		total = e.unlessUndefined(func() poly.Rat { return from(zero, high, one).Sub(from(zero, low, one)) })
	default:
		total = from(zero, low, minusOne).Add(from(zero, high, one))
	}
	return total.Mul(sign)
}

// unlessUndefined is for a value that the integral at hand can do without.
func (e *valuer) unlessUndefined(compute func() poly.Rat) (value poly.Rat) {
	if _, failed := catch[undefined](func() { value = compute() }); failed {
		panic(undecided("a part without a value"))
	}
	return value
}

// exponentialIntegral integrates by parts a sum of polynomials times exp(rate·t).
func (e *valuer) exponentialIntegral(body poly.Rat, t string, ends [2]poly.Rat) poly.Rat {
	var terms []poly.Rat
	for _, part := range e.strands(body, t) {
		growth := one
		for _, p := range part.atoms {
			name := p.Base.Vars()[0]
			if !strings.HasPrefix(name, "exp(") && (!strings.HasPrefix(name, "pow(") || slices.Contains(e.free(e.atoms[name].args[0]), t)) {
				panic(undecided("a factor that is no exponential"))
			}
			growth = product(growth, raised(symbol(name), p.Exp))
		}
		rate := e.tidy(quotient(e.diff(growth, t), growth))
		if part.rational.Den().Has(t) || slices.Contains(e.free(rate), t) {
			panic(undecided("no polynomial times an exponential"))
		}
		var primitive poly.Rat
		if rate.IsZero() {
			for j, c := range inPowers(part.rational, t) {
				primitive = primitive.Add(quotient(product(c, raised(symbol(t), j+1)), integer(j+1)))
			}
		} else {
			e.demandDivisor(rate)
			for p := quotient(part.rational, rate); !p.IsZero(); p = quotient(p.Diff(t), rate.Neg()) {
				e.poll()
				primitive = primitive.Add(p)
			}
		}
		for i, end := range ends {
			if isInfinite(end) {
				decay, _ := e.cartesian(rate)
				e.demand(domain.Positive, product(decay, integer(-end.Num().Sign())))
			} else {
				terms = append(terms, e.subst(product(primitive, growth), env{t: end}).Mul(integer(2*i-1)))
			}
		}
	}
	return sum(terms)
}

// cartesian returns the real and the imaginary part of x.
func (e *valuer) cartesian(x poly.Rat) (re, im poly.Rat) {
	re, im, ok := e.parts(x)
	if !ok {
		panic(undecided("the real part of " + brief(x.String())))
	}
	return re, im
}

// demandDivisor demands that x be not 0, unless a parameter that is no integer makes it generic.
func (e *valuer) demandDivisor(x poly.Rat) {
	for _, p := range irreducible(x) {
		free := slices.DeleteFunc(e.free(p.Rat()), func(v string) bool { return v == "pi" })
		if len(free) > 0 && every(free, func(v string) bool { return e.wholeValued(symbol(v)) }) || e.sign(p.Rat()) == naught || !e.seldomZero(p) {
			e.demand(domain.Nonzero, p.Rat())
		}
	}
}

// kernel is polynomial·t^a·exp(rate)·binomial^b for t > 0. The binomial is 1 at t = 0, and the rate 0.
type kernel struct {
	t                                string
	polynomial, a, rate, binomial, b poly.Rat
}

func (e *valuer) kernelOf(part strand, t string) kernel {
	k := kernel{t: t, polynomial: one, binomial: one}
	var bases, exponents []poly.Rat
	// absorb takes in x^n. All its factors are positive near 0, once they are scaled to be 1 there.
	absorb := func(x, n poly.Rat, keep func(base poly.Rat, exp int) bool) {
		c, powers := factors(x)
		scale := poly.Number(c)
		for _, p := range powers {
			base := p.Base.Rat()
			if base.Equal(symbol(t)) {
				k.a = k.a.Add(n.Mul(integer(p.Exp)))
				continue
			}
			start := replaced(base, env{t: {}})
			base, scale = quotient(base, start), product(scale, raised(start, p.Exp))
			switch i := slices.IndexFunc(bases, base.Equal); {
			case base.IsOne():
			case i >= 0:
				exponents[i] = exponents[i].Add(n.Mul(integer(p.Exp)))
			case keep(base, p.Exp):
				e.demandDivisor(start)
				bases, exponents = append(bases, base), append(exponents, n.Mul(integer(p.Exp)))
			default:
				k.polynomial = product(k.polynomial, raised(base, p.Exp))
			}
		}
		if !e.wholeValued(n) && e.sign(scale)&above == 0 {
			panic(undecided("a power of a negative base"))
		}
		k.polynomial = product(k.polynomial, e.power(scale, n))
	}
	for _, p := range part.atoms {
		name, n := p.Base.Vars()[0], integer(p.Exp)
		switch args := e.atoms[name].args; {
		case len(args) == 0 || e.dependsOn(args[0], t):
			panic(undecided("a function within a function"))
		case strings.HasPrefix(name, "exp(") && !args[0].Den().Has(t):
			k.rate = k.rate.Add(args[0].Mul(n))
		case strings.HasPrefix(name, "pow(") && !slices.Contains(e.free(args[1]), t):
			absorb(args[0], args[1].Mul(n), func(poly.Rat, int) bool { return true })
		default:
			panic(undecided("the integral of " + brief(name)))
		}
	}
	absorb(part.rational, one, func(_ poly.Rat, exp int) bool { return exp < 0 })
	start := replaced(k.rate, env{t: {}})
	k.rate, k.polynomial = k.rate.Sub(start), product(k.polynomial, e.exp(start))
	// The binomial takes the lowest of the exponents, which must be whole steps apart.
	for i, base := range bases {
		if k.binomial = product(k.binomial, base); i == 0 || exponents[i].Sub(k.b).Num().Sign() < 0 {
			k.b = exponents[i]
		}
	}
	for i, base := range bases {
		n, whole := asInt(exponents[i].Sub(k.b))
		if !whole || n < 0 {
			panic(undecided("a product of several powers"))
		}
		k.polynomial = product(k.polynomial, raised(base, n))
	}
	return k
}

// eulerIntegral integrates a kernel from 0 to r, one power of t at a time [DLMF, 5.9.1, 5.12.1,
// 5.12.3, 8.5.1 and 8.17.7]. If the kernel is alone, the integral diverges with it.
func (e *valuer) eulerIntegral(k kernel, r poly.Rat, alone bool) poly.Rat {
	monomial := k.binomial.Sub(one).Sub(k.rate) // c·t^p
	p := max(monomial.Num().Degree(k.t), 1)
	c := quotient(monomial, raised(symbol(k.t), p))
	if c.Has(k.t) || !k.rate.IsZero() && !k.binomial.IsOne() {
		panic(undecided("an integral that is none of Euler's"))
	}
	at := env{"p": integer(p), "c": c, "b": k.b, "r": r}
	converges := func(text string) {
		x := e.value(fixed(text), at)
		if alone && e.impossible(domain.Positive, x) && e.isReal(x) && e.isNonzero(k.polynomial) && len(e.grounds.needs) == 0 {
			panic(undefined("an integral that diverges"))
		}
		e.demand(domain.Positive, x)
	}
	var terms []poly.Rat
	for j, coefficient := range k.polynomial.Num().Coeffs(k.t) {
		if coefficient.IsZero() {
			continue
		}
		at["s"] = k.a.Add(integer(j + 1)).Mul(fraction(1, int64(p)))
		converges("s")
		var text string
		switch infinite := isInfinite(r); {
		case c.IsZero() && infinite:
			converges("-s")
			panic(undecided("a power over the whole half line"))
		case infinite && !k.rate.IsZero():
			e.demand(domain.Positive, c)
			text = "gamma(s)/c^s"
		case infinite:
			e.demand(domain.Positive, c)
			converges("-b-s")
			text = "gamma(s)*gamma(-b-s)/(gamma(-b)*c^s)"
		case !k.rate.IsZero():
			text = "r^(p*s)/s*hyp1f1(s,s+1,-c*r^p)"
		case e.tidy(e.value(fixed("1+c*r^p"), at)).IsZero():
			converges("b+1")
			text = "r^(p*s)*gamma(s)*gamma(b+1)/gamma(s+b+1)"
		default:
			e.demand(domain.Positive, e.value(fixed("1+c*r^p"), at))
			text = "r^(p*s)/s*hyp2f1(-b,s,s+1,-c*r^p)"
		}
		terms = append(terms, product(coefficient.Rat(), e.value(fixed(text), at)))
	}
	return quotient(sum(terms), k.polynomial.Den().Rat().Mul(integer(p)))
}
