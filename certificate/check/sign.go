package check

import (
	"maps"
	"math/big"
	"slices"
	"strings"

	"github.com/staircase/staircase/internal/domain"
	"github.com/staircase/staircase/internal/lists"
	"github.com/staircase/staircase/internal/realroot"
	"github.com/staircase/staircase/ore/expr"
	"github.com/staircase/staircase/ore/poly"
)

// signs is a set that holds every sign which a formula takes. It may hold others too.
type signs uint8

const (
	below signs = 1 << iota
	naught
	above
	unreal

	anyReal = below | naught | above
	anySign = anyReal | unreal
)

func signOf(n int) signs { return 1 << (n + 1) }

func (a signs) within(b signs) bool { return a&^b == 0 }

func (a signs) times(b signs) (c signs) {
	if (a|b)&unreal != 0 {
		return anySign&^naught | (a|b)&naught
	}
	for i := -1; i <= 1; i++ {
		for j := -1; j <= 1; j++ {
			if a&signOf(i) != 0 && b&signOf(j) != 0 {
				c |= signOf(i * j)
			}
		}
	}
	return c
}

// to returns the signs of a power other than the 0th, where it has a value.
func (a signs) to(n int) signs {
	if n < 0 && a != naught {
		a &^= naught
	}
	if n%2 == 0 && a&unreal == 0 && a&below != 0 {
		return a&^below | above
	}
	return a
}

func (a signs) plus(b signs) signs {
	switch both := a | b; {
	case a == naught:
		return b
	case both&unreal != 0:
		return anySign
	case both&below != 0 && both&above != 0:
		return anyReal
	default:
		return both&^naught | a&b&naught
	}
}

// fact gives the signs that a polynomial may have.
type fact struct {
	poly.Poly
	signs
}

// premises answers questions about signs, all over a region and a domain. Every answer is
// proved; where the rules do not reach, it is that any sign may occur.
type premises struct {
	*scope
	facts []fact
	// stated are the conditions as they were given.
	stated domain.Domain
	// ranges are those of variables that run between two limits in rising order.
	ranges map[string][2]poly.Rat
	// spelled and signs are made when asked for, the latter for the integers of counted.
	spelled string
	signs   signTable
	counted []string
}

// given returns the premises of the region and of conditions on the variables of a step.
func (s *scope) given(d domain.Domain) *premises {
	p := &premises{scope: s, ranges: map[string][2]poly.Rat{}}
	for _, v := range s.counters {
		p.facts = append(p.facts, fact{poly.Var(v), naught | above})
	}
	values := s.point.formulas()
	return p.and(lists.Map(d, func(c domain.Condition) domain.Condition { return c.Subst(values) })...)
}

func (e env) formulas() map[string]expr.Expr {
	values := make(map[string]expr.Expr, len(e))
	for v, x := range e {
		values[v] = expr.FromRat(x)
	}
	return values
}

// and returns the premises with more conditions, in which the region's point is already put.
func (p *premises) and(more ...domain.Condition) *premises {
	q := new(*p)
	q.facts, q.stated = slices.Clip(p.facts), slices.Concat(p.stated, more)
	for _, c := range more {
		computable(func() { q.learn(c) })
	}
	// What a product says of one factor depends on the signs of the others, which may have come later.
	for _, c := range more[:max(len(more)-1, 0)] {
		if x, ok := c.Rat(); !ok || degree(x) > 1 || x.Den().TotalDegree() > 0 {
			computable(func() { q.learn(c) })
		}
	}
	return q
}

// between returns the premises with v above the first end and below the second, or at them if closed.
func (p *premises) between(v string, ends [2]poly.Rat, closed bool) *premises {
	q, allowed := p.and(), above
	if closed {
		allowed |= naught
	} else {
		q.ranges = maps.Clone(p.ranges)
		q.ranges[v], q.spelled, q.signs = ends, "", nil
	}
	for i, end := range ends {
		if !isInfinite(end) {
			q.record(symbol(v).Sub(end).Mul(integer(1-2*i)), allowed)
		}
	}
	return q
}

var allowedBy = map[domain.Relation]signs{
	domain.Positive: above, domain.Nonnegative: naught | above, domain.Zero: naught, domain.Nonzero: anySign &^ naught,
}

func (p *premises) learn(c domain.Condition) {
	x := p.tidy(p.value(c.Formula, nil))
	switch {
	case len(c.Every) > 0:
		if square, ok := p.meanSquare(c, x); ok {
			p.record(one.Sub(square), above)
			p.record(one.Add(square), above)
		}
		for _, d := range p.atRationalRoots(c) {
			p.stated = append(p.stated, d)
			p.learn(d)
		}
	case c.Relation == domain.Small && p.isReal(x):
		p.record(one.Sub(x), above)
		p.record(one.Add(x), above)
		p.record(p.tidy(one.Sub(x.Mul(x))), above)
	case c.Relation == domain.Fractional, c.Relation == domain.Generic:
		p.record(x, anySign&^naught)
	case allowedBy[c.Relation] != 0:
		p.record(x, allowedBy[c.Relation])
	}
}

// atRationalRoots returns a condition on all roots of a polynomial at each root that is a rational function.
func (p *premises) atRationalRoots(c domain.Condition) (d domain.Domain) {
	for i, r := range c.Every {
		if !every(c.Every, func(r domain.Range) bool { return r.Set == domain.Roots }) || len(c.Every) > 3 {
			return nil
		}
		for _, factor := range irreducible(p.value(r.Upper, nil)) {
			if q := factor.Coeffs(r.Var); len(q) == 2 {
				if root, ok := p.formulaOf(quotient(q[0].Rat(), q[1].Rat()).Neg()); ok && p.isNonzero(q[1].Rat()) {
					formula := c.Formula.Subst(map[string]expr.Expr{r.Var: root})
					d = append(d, domain.Condition{Relation: c.Relation, Formula: formula, Every: slices.Delete(slices.Clone(c.Every), i, i+1)})
				}
			}
		}
	}
	return d
}

// meanSquare returns a real formula that is small if c, a bound on roots of quadratics, holds:
// the product of its formula x at one choice of the roots and at the other.
func (p *premises) meanSquare(c domain.Condition, x poly.Rat) (poly.Rat, bool) {
	square := x.Mul(x)
	for _, r := range c.Every {
		if r.Set != domain.Roots {
			return x, false
		}
		q := p.value(r.Upper, nil).Num().Coeffs(r.Var)
		if len(q) != 3 || quotient(x, symbol(r.Var)).Has(r.Var) {
			return x, false
		}
		square = product(replaced(square, env{r.Var: one}), quotient(q[0].Rat(), q[2].Rat()))
	}
	bound := slices.ContainsFunc(c.Every, func(r domain.Range) bool { return slices.Contains(p.free(square), r.Var) })
	return square, c.Relation == domain.Small && !bound && p.isReal(square)
}

// record notes the signs of a formula, and what follows for its factors.
func (p *premises) record(x poly.Rat, allowed signs) {
	if c, ok := x.Const(); ok && signOf(c.Sign()).within(allowed) {
		return
	}
	add := func(q poly.Poly, allowed signs) {
		if !slices.ContainsFunc(p.facts, func(f fact) bool { return f.within(allowed) && f.Equal(q) }) {
			p.facts, p.spelled, p.signs = append(p.facts, fact{q, allowed}), "", nil
		}
	}
	switch bottom := p.sign(x.Den().Rat()) &^ naught; {
	case bottom == above || bottom == below:
		add(x.Num(), allowed.times(bottom))
	case bottom&unreal == 0:
		add(x.Num().Mul(x.Den()), allowed)
	}
	if x.IsZero() || degree(x) < 2 && x.Den().TotalDegree() == 0 {
		return
	}
	c, powers := factors(x)
	for i, factor := range powers {
		if allowed&naught == 0 {
			add(factor.Base, anySign&^naught)
		}
		others := signOf(c.Sign())
		for j, other := range powers {
			if j != i {
				others = others.times(p.signOfPoly(other.Base).to(other.Exp))
			}
		}
		if allowed&naught == 0 {
			others &^= naught
		}
		if factor.Exp%2 != 0 && (others == above || others == below) && p.isReal(factor.Base.Rat()) {
			add(factor.Base, allowed.times(others))
		}
	}
}

func (p *premises) isReal(x poly.Rat) bool {
	return every(x.Vars(), func(v string) bool { return p.signOfAtom(v)&unreal == 0 })
}

// sign returns the signs that x may take where it has a value.
func (p *premises) sign(x poly.Rat) signs {
	if c, ok := x.Const(); ok {
		return signOf(c.Sign())
	}
	x = p.tidy(x)
	result := p.signOfPoly(x.Num()).times(p.signOfPoly(x.Den()).to(-1))
	if result&below != 0 && result&above != 0 && x.Den().TotalDegree() > 0 && p.isReal(x) {
		result &= p.signOfPoly(x.Num().Mul(x.Den()))
	}
	return result
}

func (p *premises) isPositive(x poly.Rat) bool { return p.sign(x).within(above) }

func (p *premises) isNonzero(x poly.Rat) bool { return p.sign(x)&naught == 0 }

func (p *premises) signOfPoly(q poly.Poly) signs {
	if c, ok := q.Const(); ok {
		return signOf(c.Sign())
	}
	p.poll()
	key, known := q.String(), p.table()
	if result, ok := known[key]; ok {
		return result
	}
	result, answered := anySign, false
	known[key] = result // a question that leads back to itself has no answer
	defer func() {
		if !answered {
			delete(known, key)
		}
	}()
	for _, rule := range []func(poly.Poly) signs{p.byTerms, p.byFacts, p.byEnclosure, p.byRoots, p.byFactors, p.byRanges, p.byCoefficients, p.byBounds} {
		if result &= rule(q); result == above || result == below || result == naught {
			break
		}
	}
	if result == 0 { // the premises hold nowhere
		result = above
	}
	known[key], answered = result, true
	return result
}

// signOfAtom returns what the definition of a variable says of its sign.
func (p *premises) signOfAtom(v string) signs {
	a := p.atoms[v]
	switch function, _, _ := strings.Cut(v, "("); {
	case v == "pi":
		return above
	case a == nil:
		return anyReal
	case !every(a.args, p.isReal):
		if function == "exp" {
			return anySign &^ naught
		}
	case function == "exp":
		return above
	case function == "pow":
		base := p.sign(a.args[0])
		if base.within(naught|above) || p.wholeValued(a.args[1]) {
			return base | above
		}
		return anySign&^naught | base&naught
	case function == "log" && p.sign(a.args[0]).within(naught|above):
		return p.sign(a.args[0].Sub(one))
	case function == "gamma":
		if p.isPositive(a.args[0]) {
			return above
		}
		return below | above
	case function == hurwitzName:
		return anyReal
	case function == "erf" || function == "atan":
		return p.sign(a.args[0])
	}
	return anySign
}

func (p *premises) signOfVariable(v string) signs { return p.signOfAtom(v) & p.signOfPoly(poly.Var(v)) }

// signOfProduct returns the signs of a monomial, from those of its variables.
func signOfProduct(each []signs, exps []int) signs {
	result := above
	for i, s := range each {
		if exps[i] > 0 {
			result = result.times(s.to(exps[i]))
		}
	}
	return result
}

func (p *premises) byTerms(q poly.Poly) signs {
	result, vars := naught, q.Vars()
	each := lists.Map(vars, p.signOfVariable)
	for exps, c := range q.Terms() {
		result = result.plus(signOfProduct(each, exps).times(signOf(c.Sign())))
	}
	return result
}

// byFacts finds the signs that contradict the facts, taken as linear in the monomials.
func (p *premises) byFacts(q poly.Poly) signs {
	const longest = 60
	if q.Len() > longest || len(p.facts) == 0 {
		return anySign
	}
	result, seen := anySign, map[string]bool{"": true}
	var system []inequality
	for _, f := range append(slices.Clip(p.facts), fact{q, anySign}) {
		if f.signs&naught == 0 && proportional(f.Poly, q) {
			result &^= naught
		}
		if f.within(naught | above) {
			system = append(system, newInequality(f.Poly, f.signs == above))
		}
		if f.within(naught | below) {
			system = append(system, newInequality(f.Neg(), f.signs == below))
		}
		vars := f.Vars()
		var each []signs
		monomials(f.Poly, func(name string, exps []int, _ *big.Int) {
			if seen[name] {
				return
			}
			seen[name] = true
			var allowed signs
			if strings.Count(name, " ") > 1 || !strings.HasSuffix(name, "^1 ") {
				if each == nil {
					each = lists.Map(vars, p.signOfVariable)
				}
				allowed = signOfProduct(each, exps)
			} else {
				allowed = p.signOfAtom(vars[slices.Index(exps, 1)])
			}
			for _, side := range []int{-1, 1} {
				if allowed.within(naught | signOf(side)) {
					system = append(system, inequality{[]weight{{name, big.NewInt(int64(side))}}, allowed&naught == 0})
				}
			}
		})
	}
	for _, side := range []int{-1, 1} {
		// Whatever contradicts the weak inequality contradicts the strict one.
		opposite := newInequality(q.Mul(poly.Int(int64(-side))), true)
		if !contradictory(append(slices.Clip(system), opposite)) {
			continue
		}
		if opposite.strict = false; contradictory(append(slices.Clip(system), opposite)) {
			return signOf(side)
		}
		result &= naught | signOf(side)
	}
	return result
}

// proportional reports whether two polynomials differ by a number at most.
func proportional(a, b poly.Poly) bool {
	if a.Len() != b.Len() || a.IsZero() {
		return false
	}
	_, x := leading(a)
	_, y := leading(b)
	return a.Mul(poly.BigInt(y)).Equal(b.Mul(poly.BigInt(x)))
}

// byEnclosure decides a constant such as pi-3 by bounds on its value.
func (p *premises) byEnclosure(q poly.Poly) signs {
	if every(p.free(q.Rat()), func(v string) bool { return v == "pi" }) {
		if e, ok := p.formulaOf(q.Rat()); ok && domain.Positive.Of(e).At(nil) == domain.True {
			return above
		} else if ok && domain.Positive.Of(expr.Neg(e)).At(nil) == domain.True {
			return below
		}
	}
	return anySign
}

// byRoots takes a polynomial in one variable at and between all its real roots and those of the facts.
func (p *premises) byRoots(q poly.Poly) (result signs) {
	const highest = 60
	vars := q.Vars()
	if len(vars) != 1 || p.signOfAtom(vars[0])&unreal != 0 || q.TotalDegree() > highest {
		return anySign
	}
	v, all := vars[0], q
	facts := slices.DeleteFunc(slices.Clone(p.facts), func(f fact) bool { return !slices.Equal(f.Vars(), vars) || f.TotalDegree() > highest })
	if q.TotalDegree() == 1 && every(facts, func(f fact) bool { return f.TotalDegree() == 1 }) {
		return anySign
	}
	facts = append(facts, fact{poly.Var(v), p.signOfAtom(v)})
	for _, f := range facts {
		all = poly.LCM(all, f.Poly)
	}
	// try takes the root between two numbers, or the number if they are the same.
	try := func(low, high *big.Rat) {
		at := func(r poly.Poly) signs {
			if low != high && realroot.Count(r, v, low, high) > 0 {
				return naught
			}
			return signOf(replaced(r.Rat(), env{v: poly.Number(low)}).Num().Sign())
		}
		if every(facts, func(f fact) bool { return at(f.Poly).within(f.signs) }) {
			result |= at(q)
		}
	}
	ends := realroot.Beside(all, v, big.NewRat(1, 1))
	for i, x := range ends {
		if try(x, x); i%2 == 1 {
			try(ends[i-1], x)
		}
	}
	return result
}

func (p *premises) byFactors(q poly.Poly) signs {
	if q.TotalDegree() < 2 || q.Len() < 2 {
		return anySign
	}
	c, powers := factors(q.Rat())
	result := signOf(c.Sign())
	for _, factor := range powers {
		result = result.times(p.signOfPoly(factor.Base).to(factor.Exp))
	}
	return result
}

// byCoefficients adds up the signs of the terms of a polynomial that is even in the variable of a range.
func (p *premises) byCoefficients(q poly.Poly) signs {
	result := anySign
	for _, v := range q.Vars() {
		if _, ranged := p.ranges[v]; !ranged || !replaced(q.Rat(), env{v: symbol(v).Neg()}).Equal(q.Rat()) {
			continue
		}
		total := naught
		for j, c := range q.Coeffs(v) {
			total = total.plus(p.signOfPoly(c).times(signOfProduct([]signs{p.signOfVariable(v)}, []int{j})))
		}
		result &= total
	}
	return result
}

// byRanges maps the range of a variable onto the positive numbers. If the coefficients then have one
// sign, so has the polynomial.
func (p *premises) byRanges(q poly.Poly) signs {
	result := anySign
	for _, v := range q.Vars() {
		ends, ok := p.ranges[v]
		u := symbol(v)
		switch {
		case !ok || q.Len() < 2 || isInfinite(ends[0]) && isInfinite(ends[1]) || p.dependsOn(q.Rat(), v):
			continue
		case isInfinite(ends[0]):
			u = ends[1].Sub(u)
		case isInfinite(ends[1]):
			u = ends[0].Add(u)
		default:
			u = quotient(ends[0].Add(ends[1].Mul(u)), one.Add(u))
		}
		mapped, total := replaced(q.Rat(), env{v: u}), naught
		if u.Den().Has(v) {
			mapped = product(mapped, raised(one.Add(symbol(v)), q.Degree(v)))
		}
		for _, c := range inPowers(mapped, v) {
			total = total.plus(p.sign(c))
		}
		result &= total
	}
	return result
}

// byBounds measures a variable from a number that bounds it, and takes the signs of the coefficients.
func (p *premises) byBounds(q poly.Poly) signs {
	const longest = 12
	result := anySign
	if q.Len() < 2 || q.Len() > longest || q.TotalDegree() < 2 {
		return result
	}
	for _, f := range p.facts {
		vars := f.Vars()
		if len(vars) != 1 || f.TotalDegree() != 1 || !q.Has(vars[0]) || !f.within(naught|above) && !f.within(naught|below) || !p.isReal(f.Rat()) {
			continue
		}
		// The fact is about u = c[0]+c[1]·v.
		v, c := vars[0], f.Coeffs(vars[0])
		moved, total := replaced(q.Rat(), env{v: quotient(symbol(v).Sub(c[0].Rat()), c[1].Rat())}), naught
		for i, coefficient := range inPowers(moved, v) {
			term := p.sign(coefficient)
			if i > 0 {
				term = term.times(f.to(i))
			}
			if total = total.plus(term); total&anyReal == anyReal {
				break
			}
		}
		if result &= total; result == above || result == below {
			break
		}
	}
	return result
}

// formulaOf returns a formula whose value is x, if its atoms are plain functions.
func (s *scope) formulaOf(x poly.Rat) (e expr.Expr, ok bool) {
	values := map[string]expr.Expr{}
	for _, v := range x.Vars() {
		a := s.atoms[v]
		if a == nil {
			continue
		}
		args := make([]expr.Expr, len(a.args))
		for i, arg := range a.args {
			if args[i], ok = s.formulaOf(arg); !ok {
				return e, false
			}
		}
		switch function, _, _ := strings.Cut(v, "("); {
		case function == "pow":
			values[v] = expr.Pow(args[0], args[1])
		case function == endlessName:
			values[v] = expr.Call(qPochhammer, args[0], args[1], expr.Sym("inf"))
		case a.derivative != nil:
			name, _, _ := strings.Cut(function, "[")
			orders := []expr.Expr{expr.Call(name, args...)}
			for _, n := range a.derivative {
				orders = append(orders, expr.Int(int64(n)))
			}
			values[v] = expr.Call("derivative", orders...)
		case !a.opaque || function == hurwitzName || function == "erf" || function == "atan" || specials()[function] != nil:
			values[v] = expr.Call(function, args...)
		default:
			return e, false
		}
	}
	return expr.FromRat(x).Subst(values), true
}
