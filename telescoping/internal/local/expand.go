package local

import (
	"slices"

	"github.com/staircase/staircase/internal/domain"
	"github.com/staircase/staircase/ore/expr"
	"github.com/staircase/staircase/ore/poly"
	"github.com/staircase/staircase/telescoping/internal/form"
)

// Place is a point approached from one side: Var = At + Side·u as u falls to 0. For At = ±inf,
// Var = ±1/u.
type Place struct {
	Var  string
	At   expr.Expr
	Side int
}

// Bounds returns, for a defined function whose argument in the slot tends to the point, formulas
// in the function's formal arguments whose sizes together bound it there.
type Bounds func(f *form.Family, slot int, point expr.Expr) ([]expr.Expr, bool)

// Analytic names the one bound of a function that is analytic at the point, so that its derivatives are bounded too.
const Analytic = "analytic'"

// Analyser answers questions on forms of one space.
type Analyser struct {
	*form.Space
	Bounds Bounds
	// Series returns, if it can, a defined function's Taylor polynomial of n terms at 0 in the slot.
	Series func(f *form.Family, slot, n int) (expr.Expr, bool)
	// Wanted is where a result is wanted, which decides a sign that must be chosen.
	Wanted domain.Domain
	// SplitSquares has the root of a square written as the square's base with a chosen sign.
	SplitSquares bool
}

// expansion expands at one place, keeping order terms of each factor.
type expansion struct {
	Analyser
	place      Place
	order      int
	conditions Conditions
	// essential says that a function was expanded about infinity, so that a bound may hide waves.
	essential bool
	// cut says that terms of a polynomial were left out.
	cut bool
	// hopeless says that more terms would not mend a failure.
	hopeless bool
	// factors holds the expansions of the factors of forms, by their text.
	factors map[string]series
}

// giveUp fails in a way that more terms cannot mend.
func (x *expansion) giveUp() {
	x.hopeless = true
	form.Fail(ErrUnknown)
}

func (x *expansion) call(name string, arg form.Form) form.Form {
	return x.Of(expr.Call(name, arg.Expr()))
}

// at returns f with the variable v set to e.
func (a Analyser) at(f form.Form, v string, e expr.Expr) form.Form {
	if r, ok := a.Of(e).Rat(); ok {
		return a.Subst(f, form.Point{v: r})
	}
	return a.Of(f.Expr().Subst(map[string]expr.Expr{v: e}))
}

func (x *expansion) form(f form.Form) series {
	var sum series
	for _, t := range f.Terms() {
		coefficient, product := x.rational(t.Coeff), constant(one)
		for _, g := range t.Factors {
			product = x.mul(product, x.factor(g))
		}
		sum = append(sum, x.mul(coefficient, product)...)
	}
	return sum.tidy()
}

func (x *expansion) factor(g form.Factor) series {
	key := g.Base.String() + "@" + g.Exp.String()
	s, known := x.factors[key]
	switch {
	case known:
		return s
	case g.Exp.Has(x.place.Var):
		s = x.exp(x.mul(x.rational(g.Exp), x.log(x.expr(g.Base))))
	case g.Base.Has(x.place.Var):
		s = x.pow(x.expr(g.Base), g.Exp)
	default:
		s = constant(x.Of(expr.Pow(g.Base, form.Expr(g.Exp))))
	}
	if x.factors == nil {
		x.factors = map[string]series{}
	}
	x.factors[key] = s
	return s
}

func (x *expansion) rational(r poly.Rat) series {
	if !r.Has(x.place.Var) {
		return constant(x.OfRat(r))
	}
	return x.mul(x.polynomial(r.Num()), x.pow(x.polynomial(r.Den()), form.Int(-1)))
}

func (x *expansion) polynomial(p poly.Poly) series {
	v := x.place.Var
	degree := p.Degree(v)
	var result series
	add := func(c form.Form, power, sign int) bool {
		if sign < 0 && power%2 != 0 {
			c = c.Neg()
		}
		t := term{coeff: c, power: form.Int(power)}
		if len(result) > 0 {
			first, _ := form.AsInt(result[0].power)
			t.bound = power >= first+x.order && !c.IsZero()
		}
		if t.bound || !c.IsZero() {
			result = append(result, t)
		}
		x.cut = x.cut || t.bound
		return !t.bound
	}
	if sign := form.Infinity(x.place.At); sign != 0 {
		coeffs := p.Coeffs(v)
		for j := degree; j >= 0 && add(x.OfRat(coeffs[j].Rat()), -j, sign); j-- {
		}
		return result.tidy()
	}
	r := p.Rat()
	for j := 0; j <= degree && add(x.at(form.FromRat(r), v, x.place.At), j, x.place.Side); j++ {
		r = r.Diff(v).Mul(form.Fraction(1, j+1))
	}
	return result.tidy()
}

func (x *expansion) expr(e expr.Expr) series {
	if err := x.Context().Err(); err != nil {
		form.Fail(err)
	}
	args := e.Args()
	switch {
	case e.Kind() == expr.KindCall && e.Name() == "O":
		return x.expr(args[0]).bounded()
	case e.Kind() == expr.KindCall && e.Name() == "series":
		_, _, small := x.expr(args[2]).split()
		return x.compose(func(j int) form.Form { return x.At(args[0], form.Point{args[1].Name(): form.Int(j)}) }, small)
	case !e.Has(x.place.Var) && !hasBound(e):
		return constant(x.Of(e))
	}
	switch e.Kind() {
	case expr.KindSymbol:
		return x.polynomial(poly.Var(e.Name()))
	case expr.KindSum:
		if r, err := expr.ToRat(e); err == nil {
			return x.rational(r)
		}
		var sum series
		for _, a := range args {
			sum = append(sum, x.expr(a)...)
		}
		return sum.tidy()
	case expr.KindProduct:
		product := constant(one)
		for _, a := range args {
			product = x.mul(product, x.expr(a))
		}
		return product
	case expr.KindPower:
		if r, ok := x.Of(args[1]).Rat(); ok && !r.Has(x.place.Var) {
			return x.pow(x.expr(args[0]), r)
		}
		return x.exp(x.mul(x.expr(args[1]), x.log(x.expr(args[0]))))
	}
	return x.function(e)
}

func hasBound(e expr.Expr) bool {
	return e.Kind() == expr.KindCall && e.Name() == "O" || slices.ContainsFunc(e.Args(), hasBound)
}

func (x *expansion) function(e expr.Expr) series {
	args := e.Args()
	last := len(args) - 1
	switch name := e.Name(); {
	case name == "exp":
		return x.exp(x.expr(args[0]))
	case name == "log":
		return x.log(x.expr(args[0]))
	case name == "sqrt":
		return x.pow(x.expr(args[0]), form.Fraction(1, 2))
	case name == "sinh", name == "cosh", name == "sum" && !x.Of(e).Opaque():
		return x.form(x.Of(e))
	case name == "derivative" || x.Functions[name] != nil:
		return x.defined(e)
	case name == "sum" || name == "integral" || slices.ContainsFunc(args[:last], func(a expr.Expr) bool { return a.Has(x.place.Var) }):
		x.giveUp()
	}
	large, value, small := x.expr(args[last]).split()
	if len(large) > 0 {
		far := x.asymptotic(e, large[0].coeff)
		x.essential = x.essential || hasBound(far)
		return x.expr(far)
	}
	if formula, ok := x.singular(e, value); ok {
		return x.expr(formula)
	}
	return x.taylor(func(y expr.Expr) expr.Expr { return expr.Call(e.Name(), append(args[:last:last], y)...) }, value, small)
}

// taylor expands call(value+small) about an ordinary point.
func (x *expansion) taylor(call func(expr.Expr) expr.Expr, value form.Form, small series) series {
	const y = "y'" // no user's symbol
	d := x.Of(call(expr.Sym(y)))
	return x.compose(func(j int) form.Form {
		if j > 0 {
			d = x.Diff(d, y).Scale(form.Fraction(1, j))
		}
		return x.at(d, y, value.Expr())
	}, small)
}

// defined expands a defined function or one of its derivatives, of which one argument may move.
func (x *expansion) defined(e expr.Expr) series {
	call, orders := e, []int(nil)
	if e.Name() == "derivative" {
		call = e.Args()[0]
		for _, order := range e.Args()[1:] {
			n, _ := x.Of(order).Integer()
			orders = append(orders, n)
		}
	}
	f, args := x.Functions[call.Name()], call.Args()
	moves := func(a expr.Expr) bool { return a.Has(x.place.Var) }
	slot := slices.IndexFunc(args, moves)
	if slices.ContainsFunc(args[slot+1:], moves) || f.Formals()[slot].Discrete() {
		x.giveUp()
	}
	with := func(y expr.Expr) []expr.Expr { return slices.Concat(args[:slot], []expr.Expr{y}, args[slot+1:]) }
	large, value, small := x.expr(args[slot]).split()
	point, distance := value.Expr(), expr.Sub(args[slot], value.Expr())
	if len(large) > 0 {
		point, distance = expr.Mul(expr.Int(int64(x.sign(large[0].coeff))), expr.Sym("inf")), args[slot]
	} else if x.ordinary(f, slot, with(point)) {
		return x.taylor(func(y expr.Expr) expr.Expr { return f.Call(with(y), orders) }, value, small)
	}
	if len(large) == 0 && value.IsZero() {
		if formula, ok := x.powerSeries(f, slot, orders); ok {
			return x.expr(formula.Subst(f.Bind(args)))
		}
	}
	if x.Bounds == nil {
		x.giveUp()
	}
	bounds, ok := x.Bounds(f, slot, point)
	if !ok {
		x.giveUp()
	}
	if len(bounds) == 1 && bounds[0].Name() == Analytic {
		return constant(one).finalBound()
	}
	var sum series
	for _, b := range bounds {
		sum = append(sum, x.expr(b.Subst(f.Bind(args))).finalBound()...)
	}
	for i, order := range orders {
		// A derivative costs a power of the distance, also in a variable with which the point moves.
		if i == slot || slices.ContainsFunc(args[i].Free(), point.Has) {
			sum = x.mul(sum, x.pow(x.expr(distance), form.Int(-order)))
		}
	}
	return sum.tidy()
}

// powerSeries returns the expansion at 0 of a derivative of a defined function, in its formal arguments.
func (x *expansion) powerSeries(f *form.Family, slot int, orders []int) (expr.Expr, bool) {
	if x.Series == nil {
		return expr.Expr{}, false
	}
	lost := 0
	if orders != nil {
		lost = orders[slot]
	}
	polynomial, ok := x.Series(f, slot, x.order+lost)
	if !ok {
		return expr.Expr{}, false
	}
	d := x.Of(polynomial)
	for i, order := range orders {
		for range order {
			d = x.Diff(d, f.Formals()[i].Var)
		}
	}
	// The rest may hold logarithms, which a lower power covers.
	rest := expr.Pow(expr.Sym(f.Formals()[slot].Var), form.Expr(form.Fraction(100*x.order-1, 100)))
	return expr.Add(d.Expr(), expr.Call("O", rest)), true
}

// ordinary reports whether the family's system in the slot is regular at args.
func (x *expansion) ordinary(f *form.Family, slot int, args []expr.Expr) bool {
	values := f.Bind(args)
	var met []poly.Poly
	return form.Defined(func() {
		for _, row := range append(slices.Clone(f.System.Matrices[slot]), f.Row) {
			for _, r := range row {
				_, powers := r.DenPowers()
				for _, p := range powers {
					if !slices.ContainsFunc(met, p.Base.Equal) {
						met = append(met, p.Base)
						x.Inverse(x.Of(form.Expr(p.Base.Rat()).Subst(values)))
					}
				}
			}
		}
	})
}

// sign returns the sign of c, which is taken for positive, on record, if it cannot be told.
func (x *expansion) sign(c form.Form) int {
	if c.Imaginary() {
		form.Fail(ErrUnknown)
	}
	if sign, ok := Sign(c); ok {
		return sign
	}
	sign := 1
	if c.Terms()[0].Coeff.Num().Sign() < 0 {
		sign = -1
	}
	if len(x.Wanted) > 0 && x.Wanted.Implies(domain.Nonnegative.Of(c.Scale(form.Int(-sign)).Expr())) {
		sign = -sign
	}
	x.conditions = x.conditions.With(c.Scale(form.Int(sign)))
	return sign
}
