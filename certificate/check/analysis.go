package check

import (
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/staircase/staircase/internal/domain"
	"github.com/staircase/staircase/internal/lists"
	"github.com/staircase/staircase/ore/expr"
	"github.com/staircase/staircase/ore/poly"
)

// analysis is an argument about convergence or limits in one region. Where it cannot prove a
// condition on the parameters, it notes the condition as needed and goes on as if it held. Its
// formulas have the region's point put in already: see [analysis.placed].
type analysis struct {
	*premises
	needs domain.Domain
	// orders says how often a result must be differentiable in a name. No such name is generic.
	orders map[string]int
	// pinned are the names on whose values the argument has relied.
	pinned map[string]bool
	// names are in use, and roots gives the polynomial for each that stands for a root.
	names map[string]bool
	roots map[string]expr.Expr
	// generic lets every name but the integers be generic. That is enough for an equation between
	// two functions that are known to be continuous.
	generic bool
	// swayed says that the argument has depended on that.
	swayed bool
	// firm are the needs of the present expansion that more terms would not remove.
	firm domain.Domain
	// complex says that the variable is not real.
	complex bool

	// The calls of steps recur in every part of a certificate term.
	loci   map[string]finding[domain.Domain]
	bounds map[string]finding[expansion]
	// standIns are the names for the arguments of steps.
	standIns map[string]string
	// fine asks for the logarithmic series and the expansions of integrals that take more work.
	fine bool
	// cited names the theorems that were used.
	cited []string
}

// analytic is the order of a name in which a result must be analytic.
const analytic = maxOrder + 1

// analyse begins an argument under the conditions of f.
func (s *scope) analyse(f *function) *analysis {
	a := &analysis{
		premises: s.given(slices.Concat(f.domain(), f.missing)),
		orders:   map[string]int{}, pinned: map[string]bool{}, names: map[string]bool{f.over: true}, roots: map[string]expr.Expr{},
		loci: map[string]finding[domain.Domain]{}, bounds: map[string]finding[expansion]{}, standIns: map[string]string{},
	}
	for _, v := range slices.Concat(f.arguments, f.parameters, a.stated.Free(), s.integers, s.counters) {
		a.names[v] = true
	}
	for i, v := range f.arguments {
		if f.shift[i] {
			continue
		}
		a.orders[v] = 0
		for _, r := range f.relations {
			for _, t := range r.telescoper {
				a.orders[v] = max(a.orders[v], t.orders[i])
			}
		}
	}
	return a
}

// placed puts the values of the integers into a formula.
func placed(e expr.Expr, at env) expr.Expr { return e.Subst(at.formulas()) }

// fresh returns a name that is not in use.
func (a *analysis) fresh(stem string) string {
	for i := 1; ; i++ {
		if name := stem + strconv.Itoa(i); !a.names[name] {
			a.names[name] = true
			return name
		}
	}
}

func (a *analysis) of(e expr.Expr) poly.Rat { return a.tidy(a.value(e, nil)) }

func (a *analysis) formula(x poly.Rat) expr.Expr {
	e, ok := a.formulaOf(x)
	if !ok {
		panic(undecided("the sign of " + brief(x.String())))
	}
	return e
}

func (a *analysis) pin(names []string) {
	for _, v := range names {
		a.pinned[v] = true
	}
}

// decide returns the signs of x, and divides the region if that settles whether it is above 0.
func (a *analysis) decide(x poly.Rat) signs {
	a.pin(a.free(x))
	result := a.sign(x)
	if result&above != 0 && result != above && a.signed(x) {
		if a.nonnegative(x.Neg()) {
			return result &^ above
		}
		return above
	}
	return result
}

// need requires a condition. One that evidently fails leaves the matter undecided.
func (a *analysis) need(c domain.Condition) {
	if a.pin(c.Free()); a.implies(c) {
		return
	}
	if a.excludes(c) || len(c.Free()) == 0 {
		panic(undecided("the case that it is not so that " + brief(c.String())))
	}
	more := a.radicands(c.Formula)
	if len(c.Every) > 0 || len(more) == 0 || slices.ContainsFunc(more, a.excludes) || !a.and(more...).implies(c) {
		more = domain.Domain{c}
	}
	a.needs, a.premises = slices.Concat(a.needs, more), a.and(more...)
}

// radicands returns the conditions that are lacking for the roots in a formula to be positive.
func (a *analysis) radicands(e expr.Expr) (d domain.Domain) {
	args := e.Args()
	if e.Kind() == expr.KindPower && !a.wholeValued(a.of(args[1])) || isCall(e, "sqrt") {
		if c := domain.Positive.Of(args[0]); !a.implies(c) {
			d = append(d, c)
		}
	}
	return append(d, ofEach(args, a.radicands)...)
}

// excludes reports whether the premises show that a condition without ranges holds nowhere.
func (a *analysis) excludes(c domain.Condition) bool {
	if len(c.Every) > 0 || c.Relation == domain.Fractional {
		return len(c.Free()) == 0 && c.At(nil) == domain.False
	}
	x := a.of(c.Formula)
	if c.Relation == domain.Small {
		return a.sign(one.Sub(x.Mul(x))).within(below | naught)
	}
	return a.decide(x)&allowedBy[c.Relation] == 0
}

// needPositive requires x > 0, less the factors of x that are known to be positive.
func (a *analysis) needPositive(x poly.Rat) {
	if a.decide(x) == above {
		return
	}
	if x.IsZero() || degree(x) < 2 && x.Den().TotalDegree() == 0 {
		a.need(domain.Positive.Of(a.formula(x)))
		return
	}
	c, powers := factors(x)
	rest := integer(c.Sign())
	for _, p := range powers {
		switch base := p.Base.Rat(); {
		case p.Exp%2 == 0 && a.isReal(base):
			a.need(domain.Nonzero.Of(a.formula(base)))
		case a.isPositive(base):
		case a.isPositive(base.Neg()):
			rest = rest.Neg()
		default:
			rest = product(rest, raised(base, 2-p.Exp&1))
		}
	}
	a.need(domain.Positive.Of(a.formula(rest)))
}

// needNonzero requires x ≠ 0, unless that only asks for generic parameters.
func (a *analysis) needNonzero(x poly.Rat) {
	if x.IsZero() {
		panic(undefined("a division by zero"))
	}
	if a.pin(a.free(x)); a.evidentlyNonzero(x) {
		return
	}
	tied := slices.ContainsFunc(a.stated, func(c domain.Condition) bool { return c.Relation == domain.Zero })
	for _, p := range irreducible(x) {
		base := p.Rat()
		free := slices.DeleteFunc(a.free(base), func(v string) bool { return v == "pi" })
		switch {
		case a.evidentlyNonzero(base):
		case strings.HasPrefix(base.String(), "pow(") && p.Len() == 1:
			a.needNonzero(a.atoms[base.String()].args[0])
		case len(free) > 0 && every(free, a.counts):
			a.nonzero(base)
		case tied, a.sign(base) == naught, !a.seldomZero(p), every(free, func(v string) bool { return a.wholeValued(symbol(v)) }):
			a.need(domain.Nonzero.Of(a.formula(base)))
		case slices.ContainsFunc(free, func(v string) bool { _, varies := a.orders[v]; return varies }):
			if a.swayed = true; !a.generic {
				a.need(domain.Nonzero.Of(a.formula(base)))
			}
		}
	}
}

func (p *premises) evidentlyNonzero(x poly.Rat) bool {
	if p.isNonzero(x) {
		return true
	}
	re, im, ok := p.parts(x)
	return ok && !im.IsZero() && (p.isNonzero(re) || p.isNonzero(im))
}

// parts returns the real and the imaginary part of x, if it knows them.
func (p *premises) parts(x poly.Rat) (re, im poly.Rat, ok bool) {
	i := p.imaginary()
	name := i.Vars()[0]
	if x.Den().Has(name) {
		conjugate := replaced(x.Den().Rat(), env{name: i.Neg()})
		x = quotient(p.tidy(product(x.Num().Rat(), conjugate)), p.tidy(product(x.Den().Rat(), conjugate)))
	}
	x = p.tidy(x)
	re, im = replaced(x, env{name: {}}), x.Diff(name)
	return re, im, p.isReal(re) && p.isReal(im)
}

// gather runs a part of the argument, and returns what that needs instead of noting it.
func (a *analysis) gather(argue func()) domain.Domain {
	premises, needs := a.premises, a.needs
	defer func() { a.premises, a.needs = premises, needs }()
	argue()
	return a.needs[len(needs):]
}

// succeeds runs a part of the argument that may come to no end, and notes what it needs only if it does.
func (a *analysis) succeeds(argue func()) bool {
	var needs domain.Domain
	ok := computable(func() { needs = a.gather(argue) })
	a.needAll(needs)
	return ok
}

// evident reports whether a part of the argument comes to an end and needs nothing.
func (a *analysis) evident(argue func()) (ok bool) {
	computable(func() { ok = len(a.gather(argue)) == 0 })
	return ok
}

func (a *analysis) cite(sources ...string) { a.cited = lists.AppendNew(a.cited, sources...) }

// byRules runs a part of the argument that takes the rules for values.
func (a *analysis) byRules(work func(e *valuer)) {
	e := newValuer(a.premises)
	if work(e); len(e.grounds.assumed) > 0 {
		panic(undecided(e.grounds.assumed[0]))
	}
	a.needAll(e.grounds.needs)
	a.cite(e.grounds.cited...)
}

func (a *analysis) needAll(d domain.Domain) {
	for _, c := range d {
		a.need(c)
	}
}

// varying runs a part of the argument whose result must be analytic in some names.
func (a *analysis) varying(names []string, argue func()) {
	orders, generic, swayed := a.orders, a.generic, a.swayed
	defer func() { a.orders, a.generic, a.swayed = orders, generic, swayed }()
	a.orders, a.generic = maps.Clone(orders), false
	for _, v := range names {
		a.orders[v] = analytic
	}
	argue()
}

// counting runs a part of the argument with one more name for an integer.
func (a *analysis) counting(index string, argue func()) {
	integers := a.integers
	defer func() { a.integers = integers }()
	a.integers = append(slices.Clip(integers), index)
	argue()
}

// over returns conditions under which c holds for every value in the range. A form that is linear in
// the variable is positive throughout if it is so at the ends.
func (a *analysis) over(c domain.Condition, r domain.Range) domain.Domain {
	whole := c.For(r)
	x, rational := c.Rat()
	if !c.Has(r.Var) || !rational || c.Relation != domain.Positive || x.Diff(r.Var).Has(r.Var) || a.implies(whole) {
		return domain.Domain{whole}
	}
	var d domain.Domain
	for _, end := range a.ends(r.Lower, r.Upper, nil) {
		at := replaced(x, env{r.Var: end})
		if isInfinite(end) {
			at = product(x.Diff(r.Var), end.Diff("inf"))
		}
		if !at.IsZero() || r.Set != domain.Interval && !isInfinite(end) {
			d = append(d, domain.Positive.Of(a.formula(at)))
		}
	}
	if len(d) == 0 {
		return domain.Domain{whole}
	}
	return d
}

// argue runs an argument about f, and adds what it needs to the missing conditions of f. If it comes to
// no end, the statement is assumed.
func (s *scope) argue(f *function, statement string, argument func(a *analysis)) {
	noRule, noValue := obstacles(func() {
		a := s.analyse(f)
		argument(a)
		f.missing = f.missing.With(lists.Map(a.needs, a.unplaced)...)
	})
	switch {
	case noRule != "":
		s.assume(statement + " (the checker has no rule for " + string(noRule) + ")")
	case noValue != "":
		s.assume(statement + " (the checker meets " + string(noValue) + ", which has no value)")
	}
}

// unplaced returns a condition on the variables of the step that implies c in the region.
func (a *analysis) unplaced(c domain.Condition) domain.Condition {
	values := map[string]expr.Expr{}
	x, rational := c.Rat()
	for _, counter := range a.counters {
		if !c.Has(counter) {
			continue
		}
		if rational && (c.Relation == domain.Positive || c.Relation == domain.Nonnegative) {
			if rise, ok := x.Diff(counter).Const(); ok && rise.Sign() > 0 && !every(x.Vars(), a.counts) {
				values[counter] = expr.Int(0)
				continue
			}
		}
		found := false
		for _, v := range slices.Sorted(maps.Keys(a.point)) {
			if at := a.point[v]; !found && slices.Equal(at.Vars(), []string{counter}) {
				values[counter], found = expr.FromRat(quotient(symbol(v).Sub(poly.Number(intercept(at))), at.Diff(counter))), true
			}
		}
		if !found {
			panic(undecided("a condition on a part of the integers"))
		}
	}
	return c.Subst(values)
}
