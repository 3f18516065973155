package check

import (
	"fmt"
	"maps"
	"slices"

	"github.com/staircase/staircase/internal/domain"
	"github.com/staircase/staircase/internal/lists"
	"github.com/staircase/staircase/internal/tree"
	"github.com/staircase/staircase/ore/expr"
	"github.com/staircase/staircase/ore/poly"
)

// open returns the range and the term of the call of a step, or of a sum, an integral or a transform.
// The bound variable gets a new name.
func (a *analysis) open(e expr.Expr) (b binder, body expr.Expr) {
	values, args := map[string]expr.Expr{}, e.Args()
	switch g := a.functions[e.Name()]; {
	case g != nil && !g.special:
		b, body, values = g.binder, g.term, a.arguments(g, args)
	case !e.IsBinder():
		panic(undecided("the behaviour of " + brief(e.String())))
	case len(args) == 4:
		b, body = binder{e.Name(), args[1].Name(), true, args[2], args[3]}, args[0]
	default:
		v := expr.Sym(a.fresh(args[1].Name()))
		return transform(e.Name(), args[0].Subst(map[string]expr.Expr{args[1].Name(): v}), v, args[2])
	}
	b.lower, b.upper = b.lower.Subst(values), b.upper.Subst(values)
	if b.operation != "" {
		name := a.fresh(b.over)
		values[b.over], b.over = expr.Sym(name), name
	}
	return b, body.Subst(values)
}

// arguments returns what a call of g puts in place of the names in its formulas.
func (a *analysis) arguments(g *function, args []expr.Expr) map[string]expr.Expr {
	values := map[string]expr.Expr{}
	for v, x := range a.point {
		if _, counted := g.start[v]; counted || slices.Contains(g.parameters, v) || g.conditions.Has(v) {
			values[v] = expr.FromRat(x)
		}
	}
	maps.Copy(values, tree.Bind(g.arguments, args))
	return values
}

// span returns the values of the bound variable.
func (b binder) span() domain.Range {
	set := map[string]domain.Set{"sum": domain.Integers, "integral": domain.Interval, "contour": domain.Circle}[b.operation]
	return domain.Range{Set: set, Var: b.over, Lower: b.lower, Upper: b.upper}
}

// inside runs a part of the argument for any value of a bound variable.
func (a *analysis) inside(b binder, argue func()) {
	wasComplex := a.complex
	needs := a.gather(func() {
		defer func() { a.complex = wasComplex }()
		if b.operation != "sum" {
			a.complex = a.complex || b.operation == "contour" || b.operation == "invlaplace"
			argue()
			return
		}
		if b.limited {
			a.premises = a.between(b.over, a.ends(b.lower, b.upper, nil), true)
		}
		a.counting(b.over, argue)
	})
	for _, c := range needs {
		a.needAll(a.throughout(c, b))
	}
}

// allOver returns conditions under which those found for any value of a bound variable hold for all.
func (a *analysis) allOver(b binder, find func() domain.Domain) (d domain.Domain) {
	var inner domain.Domain
	a.inside(b, func() { inner = find() })
	for _, c := range inner {
		d = append(d, a.throughout(c, b)...)
	}
	return d
}

// throughout returns conditions under which c holds for every value of a bound variable.
func (a *analysis) throughout(c domain.Condition, b binder) domain.Domain {
	switch {
	case !c.Has(b.over):
		return domain.Domain{c}
	case b.operation == "contour" && c.Relation == domain.Nonzero:
		return domain.Domain{c.For(b.span())}
	case !b.limited:
		panic(undecided("the condition " + brief(c.String()) + " along a " + b.operation))
	}
	return a.over(c, b.span())
}

// expandNested expands the call of a step, a derivative of one, a sum, an integral or a transform.
func (l *local) expandNested(e expr.Expr) expansion {
	if g := l.functions[e.Name()]; g != nil && g.operation == "" {
		_, body := l.open(e)
		return l.expand(body)
	}
	if x, ok := l.expandAnalytic(e); ok {
		return x
	}
	if e.Name() == "derivative" {
		return l.derivativeBound(e)
	}
	question := fmt.Sprint(e, l.variable, l.centre, l.side, l.discrete, l.sector, l.depth, l.coarse)
	return slices.Clone(recall(l.analysis, l.bounds, question, func() expansion { return l.nestedBound(e) }))
}

// nestedBound is expandNested at a singular point.
func (l *local) nestedBound(e expr.Expr) expansion {
	b, body := l.open(e)
	if g := l.functions[e.Name()]; g != nil {
		l.pin(slices.Concat(g.conditions, g.missing).Subst(l.arguments(g, e.Args())).Free())
	}
	const short = 24
	lower, upper := b.lower.Has(l.variable), b.upper.Has(l.variable)
	switch {
	case b.operation == "invlaplace" && !l.discrete && !l.sector:
		return l.originalBound(b.over, body)
	case b.limited && lower != upper && !body.Has(l.variable) && !l.sector && l.discrete == (b.operation == "sum"):
		return l.partialBound(b, body)
	case b.operation == "sum" && b.limited && !lower && !upper:
		ends, whole := l.rounded(l.ends(b.lower, b.upper, nil))
		if n, ok := length(ends, short); ok && whole {
			return l.expand(unrolled(body, b.over, ends[0], n))
		}
	}
	if l.discrete {
		return l.sequenceBound(e)
	}
	var total expansion
	if b.operation != "sum" || !b.limited || lower || upper || !l.succeeds(func() {
		total = lists.Map(l.sumBound(b, body, nil), func(m majorant) piece { return m.piece })
	}) {
		return l.equationBound(e)
	}
	return l.add(total)
}

// expandAnalytic gives the Taylor series of a call at a point at which it is analytic.
func (l *local) expandAnalytic(e expr.Expr) (x expansion, ok bool) {
	v, centre, u := l.variable, l.centre, expansion{monomial(integer(l.side), one)}
	call := e
	if e.Name() == "derivative" {
		call = e.Args()[0]
	}
	args := call.Args()
	i, single := l.movingArgument(args)
	if g := l.functions[call.Name()]; g != nil && single && !g.shift[i] {
		if centre, u, ok = l.limit(l.expand(args[i])); !ok {
			return nil, false
		}
		// A variable of which nothing is known is as good as a new name, and has mostly been asked about before.
		if !args[i].Equal(expr.Sym(v)) || l.knowsOf(v) || slices.Contains(g.parameters, v) {
			if v = l.standIns[g.name]; v == "" || call.Has(v) {
				v = l.fresh("x")
				l.standIns[g.name] = v
			}
		}
		args[i] = expr.Sym(v)
		if call = expr.Call(call.Name(), args...); e.Name() == "derivative" {
			call = expr.Call(e.Name(), append([]expr.Expr{call}, e.Args()[1:]...)...)
		}
		e = call
	}
	if isInfinite(centre) {
		return nil, false
	}
	if l.firmly(func() { ok = l.analyticAt(func() domain.Domain { return l.singularities(e, v) }, v, centre) }); !ok {
		return nil, false
	}
	return l.taylorSeries(e, v, centre, u), true
}

// knowsOf reports whether the argument takes a name for anything but an arbitrary real number.
func (a *analysis) knowsOf(v string) bool {
	_, varies := a.orders[v]
	_, ranged := a.ranges[v]
	_, root := a.roots[v]
	return varies || ranged || root || a.complex || a.wholeValued(symbol(v)) || a.stated.Has(v) ||
		slices.ContainsFunc(a.facts, func(f fact) bool { return slices.Contains(a.free(f.Rat()), v) })
}

// requirePlainDerivative makes sure that writing out a call loses no dependence on an argument in
// which it is differentiated, as g(0) would.
func (a *analysis) requirePlainDerivative(e expr.Expr) {
	args := e.Args()[0].Args()
	for i, order := range e.Args()[1:] {
		if !a.of(order).IsZero() && len(args[i].Free()) == 0 {
			panic(undecided("the behaviour of " + brief(e.String())))
		}
	}
}

// derivativeBound bounds a derivative by Cauchy's estimate. The bounds of steps hold in a sector about
// the approach, and near the values of the other arguments.
func (l *local) derivativeBound(e expr.Expr) expansion {
	call := e.Args()[0]
	g, args := l.functions[call.Name()], call.Args()
	if g == nil || g.special || len(e.Args()) != len(args)+1 {
		panic(undecided("the size of " + brief(e.String())))
	}
	var names []string
	var steps, inVariable poly.Rat
	for i, order := range l.values(e.Args()[1:], nil) {
		if order.IsZero() {
			continue
		}
		name := l.variable
		if args[i].Has(name) && !l.discrete {
			slope, _, ok := l.linear(args[i])
			if !ok {
				panic(undecided("the size of " + brief(e.String())))
			}
			l.needNonzero(slope)
			inVariable = order
		} else if name = args[i].Name(); args[i].Kind() != expr.KindSymbol {
			panic(undecided("the size of " + brief(e.String())))
		}
		others := slices.Delete(slices.Clone(args), i, i+1)
		if slices.Contains(g.parameters, name) || slices.ContainsFunc(others, func(arg expr.Expr) bool { return arg.Has(name) }) {
			panic(undecided("the size of " + brief(e.String())))
		}
		names, steps = append(names, name), steps.Add(order)
	}
	var x expansion
	l.varying(names, func() { x = l.expand(call).bound(rough) })
	for i, m := range x {
		var top poly.Rat
		if len(m.phase) > 0 {
			top = poly.Number(m.phase[0].order)
		}
		if l.discrete {
			top = top.Add(one)
		}
		if x[i].power = m.power.Sub(top.Mul(steps)); !isInfinite(l.centre) {
			x[i].power = x[i].power.Sub(inVariable)
		}
	}
	return x
}

// partialBound bounds a sum or an integral of which only one limit moves. Each piece of the term is in
// the end monotone in size, so that it adds at most a constant, or its last value times the distance.
func (l *local) partialBound(b binder, body expr.Expr) expansion {
	moving, other := b.upper, b.lower
	if !moving.Has(l.variable) {
		moving, other = other, moving
	}
	distance := l.expand(moving)
	total := bigO(poly.Rat{}, rough)
	centre, u, finite := l.limit(distance)
	if finite {
		distance = u
	}
	m, _ := l.dominant(distance)
	if l.needNonzero(m.coefficient); !m.trivial() {
		panic(undecided("a limit that moves as no power"))
	}
	last := l.times(l.expand(body.Subst(map[string]expr.Expr{b.over: moving})), expansion{m}).bound(rough)
	switch plain := every(last, func(m piece) bool { return m.trivial() }); {
	case plain && finite && !other.Has("inf") && l.of(other).Equal(centre) && every(last, l.vanishing):
		total = nil
	case !plain && !finite:
		total = append(total, expansion{m}.bound(rough)...)
	}
	return l.add(total, last)
}
