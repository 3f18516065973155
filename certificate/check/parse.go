package check

import (
	"cmp"
	"maps"
	"math/bits"
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/staircase/staircase/internal/lists"
	"github.com/staircase/staircase/internal/qpower"
	"github.com/staircase/staircase/internal/tree"
	"github.com/staircase/staircase/ore/expr"
	"github.com/staircase/staircase/ore/poly"
)

// Limits on a certificate.
const (
	maxOrder     = 1000 // of a monomial
	maxArguments = 50
	maxStart     = 1 << 30
)

// formula parses text that may call the given functions, and writes out its abbreviations.
// A product and a diff stand only in typed formulas.
func formula(text string, arity map[string]int) expr.Expr {
	e := typedFormula(text, arity)
	short := false
	if tree.ContainsCall(e, func(call expr.Expr) bool {
		short = short || abbreviations[call.Name()][0] != ""
		return call.Name() == productName || call.Name() == diffName
	}) {
		panic(undecided("the product or diff in " + brief(text)))
	}
	if short {
		return spelledOut(e)
	}
	return e
}

func typedFormula(text string, arity map[string]int) expr.Expr {
	e, err := expr.ParseWith(text, arity)
	if err != nil {
		malformed("in the formula %q: %s", brief(text), printable(err.Error()))
	}
	return e
}

func optional(text string, arity map[string]int) expr.Expr { return formula(cmp.Or(text, "0"), arity) }

func (f *function) newCoefficient(text string) coefficient {
	c := coefficient{formula: formula(text, nil)}
	if c.factors = f.polynomialFactors(c.formula, 1); c.factors != nil {
		c.rational = sync.OnceValue(func() poly.Rat {
			r, err := expr.ToRat(c.formula)
			if err != nil {
				tooLarge()
			}
			return r
		})
		if degrees := c.degrees(); max(degrees[0], degrees[1]) <= maxDegree {
			return c
		}
		c.factors, c.rational = nil, nil
	}
	if r, err := expr.ToRatIn(c.formula, f.bases...); err == nil {
		if degree(r) > maxDegree {
			tooLarge()
		}
		if qpower.In(r) {
			c.powers = &r
		} else {
			c.rational = func() poly.Rat { return r }
		}
	}
	return c
}

// degrees bounds those of the numerator and the denominator by the factors.
func (c coefficient) degrees() (degrees [2]int) {
	for _, p := range c.factors {
		if p.exp > 0 {
			degrees[0] += p.exp * p.degree
		} else {
			degrees[1] -= p.exp * p.degree
		}
	}
	return degrees
}

// polynomialFactors returns e^n as a product of powers of polynomials other than 0, or nil if it is not written as one.
func (f *function) polynomialFactors(e expr.Expr, n int) (list []writtenPower) {
	switch e.Kind() {
	case expr.KindProduct:
		for _, factor := range e.Args() {
			next := f.polynomialFactors(factor, n)
			if list = append(list, next...); next == nil {
				return nil
			}
		}
		return list
	case expr.KindPower:
		args := e.Args()
		if m := args[1].Value(); m != nil && m.IsInt() && m.Sign() != 0 && m.Num().BitLen()+bits.Len(uint(max(n, -n))) < 15 {
			return f.polynomialFactors(args[0], n*int(m.Num().Int64()))
		}
		return nil
	}
	if !e.IsPolynomial() {
		return nil
	}
	key := ""
	if _, long := e.Packed(); !long {
		key = e.String()
	}
	p := f.polynomials[key]
	if p == nil {
		r, err := expr.ToRat(e)
		if err != nil || r.IsZero() {
			return nil
		}
		if p = (&writtenFactor{r, r.Num().TotalDegree()}); key != "" {
			f.polynomials[key] = p
		}
	}
	return []writtenPower{{p, n}}
}

// distinctNames requires plain symbols, no two the same.
func distinctNames(names ...string) {
	if len(names) > maxArguments {
		malformed("there are more than %d variables", maxArguments)
	}
	for i, name := range names {
		if e, err := expr.Parse(name); err != nil || e.Kind() != expr.KindSymbol || !slices.Equal(e.Free(), []string{name}) {
			malformed("%q is not a name", brief(name))
		}
		if slices.Contains(names[:i], name) {
			malformed("%s is named twice", name)
		}
	}
}

// isBuiltin reports whether the parser knows a function by that very name.
func isBuiltin(name string) bool {
	const mostArguments = 8
	if !expr.IsFunction(name) {
		return false
	}
	for n := range mostArguments {
		if e, err := expr.Parse(name + "(x" + strings.Repeat(",x", n) + ")"); err == nil && e.Name() == name {
			return true
		}
	}
	return false
}

// declare adds a function to those that formulas may call.
func declare(arity map[string]int, name string, arguments []string) {
	distinctNames(name)
	distinctNames(arguments...)
	if _, taken := arity[name]; taken || isBuiltin(name) {
		malformed("there is already a function %s", name)
	}
	arity[name] = len(arguments)
}

// binder is a parsed Range. Its operation is empty for a step that has none.
type binder struct {
	operation, over string
	limited         bool
	lower, upper    expr.Expr
}

func (b binder) indefinite() bool {
	return !b.limited && (b.operation == "sum" || b.operation == "integral")
}

func newBinder(r Range, arity map[string]int) binder {
	distinctNames(r.Variable)
	b := binder{r.Operation, r.Variable, r.Lower != "", optional(r.Lower, arity), optional(r.Upper, arity)}
	fits := map[string]bool{
		"sum": b.limited == (r.Upper != ""), "integral": b.limited == (r.Upper != ""),
		"contour": !b.limited && r.Upper != "", "invlaplace": !b.limited && r.Upper == "",
	}
	if !fits[r.Operation] {
		malformed("%q with these limits is no operation", brief(r.Operation))
	}
	if b.lower.Has(b.over) || b.upper.Has(b.over) {
		refuse("a limit depends on %s", b.over)
	}
	return b
}

func signature(step Step) *function {
	distinctNames(step.Arguments...)
	f := &function{name: step.Name, arguments: step.Arguments, polynomials: map[string]*writtenFactor{}}
	for _, v := range step.Arguments {
		f.shift = append(f.shift, slices.Contains(step.Shifts, v))
	}
	if !every(step.Shifts, func(v string) bool { return slices.Contains(f.arguments, v) }) {
		malformed("a shift is not among the arguments")
	}
	return f
}

// monomial returns the order in each argument of a text such as Sn*Dx^2.
func (f *function) monomial(text string) []int {
	orders := make([]int, len(f.arguments))
	if text == "1" {
		return orders
	}
	for factor := range strings.SplitSeq(text, "*") {
		name, power, raised := strings.Cut(factor, "^")
		n, err := strconv.Atoi(power)
		if !raised {
			n, err = 1, nil
		}
		i := slices.Index(f.arguments, name[min(1, len(name)):])
		if err != nil || i < 0 || name[0] != map[bool]byte{true: 'S', false: 'D'}[f.shift[i]] || orders[i] > 0 || n < 1 || n > maxOrder {
			malformed("%q is no monomial in the shifts and derivatives of %s, of order up to %d", brief(text), f.name, maxOrder)
		}
		orders[i] = n
	}
	return orders
}

func (f *function) terms(operator Operator) []term {
	return lists.Map(operator, func(t Term) term { return term{f.newCoefficient(t.Coefficient), f.monomial(t.Monomial)} })
}

// descending orders terms by degree, and then against the order in the last argument, and so on.
func descending(a, b term) int {
	total := 0
	for i := range a.orders {
		total += b.orders[i] - a.orders[i]
	}
	for i := len(a.orders) - 1; i >= 0 && total == 0; i-- {
		total = a.orders[i] - b.orders[i]
	}
	return total
}

// operator parses an operator on f, and requires that it be not 0.
func (c *checker) operator(f *function, operator Operator) []term {
	terms := f.terms(operator)
	slices.SortFunc(terms, descending)
	if len(terms) == 0 {
		refuse("an operator is 0")
	}
	for i, t := range terms {
		if i > 0 && descending(terms[i-1], t) == 0 {
			refuse("an operator has a monomial twice")
		}
		if t.factors != nil {
			continue
		}
		if s := c.scope(f.generic()); s.vanishes(func() poly.Rat { return s.coefficient(t.coefficient, nil) }) {
			refuse("a coefficient of an operator is 0")
		}
	}
	return terms
}

// function parses a step, whose formulas may call only the steps before it.
func (c *checker) function(step Step) *function {
	f := signature(step)
	f.term, f.start = formula(step.Term, c.arity), step.Start
	if step.Over != nil {
		f.binder = newBinder(*step.Over, c.arity)
		distinctNames(append([]string{f.over}, f.arguments...)...)
	}
	distinctNames(slices.Sorted(maps.Keys(f.start))...)
	for v, from := range f.start {
		if i := slices.Index(f.arguments, v); v == f.over || i >= 0 && !f.shift[i] || from > maxStart || from < -maxStart {
			malformed("%s cannot start from %d", v, from)
		}
	}
	for _, text := range step.Nonnegative {
		f.nonnegative = append(f.nonnegative, formula(text, nil))
	}
	c.readDomain(f, step)
	c.admitBases(f, basesOf(f.conditions, f.around(f.term)))
	f.bases = c.bases
	if len(step.Relations) == 0 {
		refuse("it has no relation")
	}
	all, functions := []expr.Expr{f.term, f.lower, f.upper}, map[string]expr.Expr{}
	for _, text := range step.Relations {
		r := relation{
			telescoper: c.operator(f, text.Telescoper), rhs: optional(text.RHS, c.arity),
			lower: optional(text.Lower, c.arity), upper: optional(text.Upper, c.arity), inner: optional(text.Inner, c.arity),
			boundary: optional(text.Boundary, c.arity), reduction: text.Reduction,
		}
		outside := []expr.Expr{r.rhs, r.lower, r.upper, r.inner, r.boundary}
		for _, t := range r.telescoper {
			outside = append(outside, t.formula)
		}
		if slices.ContainsFunc(outside, func(e expr.Expr) bool { return e.Has(f.over) }) {
			refuse("a telescoper or a right-hand side depends on %s", f.over)
		}
		for _, p := range text.Certificate {
			coefficient := f.newCoefficient(p.Coefficient)
			if _, ok := functions[p.Function]; !ok {
				functions[p.Function] = formula(p.Function, c.arity)
				all = append(all, functions[p.Function])
			}
			r.certificate = append(r.certificate, part{coefficient, functions[p.Function]})
		}
		f.relations, all = append(f.relations, r), append(all, outside...)
	}
	c.findParameters(f, all)
	return f
}

// findParameters also makes sure that no call hides a dependence on a variable of f.
func (c *checker) findParameters(f *function, formulas []expr.Expr) {
	own := append([]string{f.over}, f.arguments...)
	var visit func(e expr.Expr, bound []string)
	visit = func(e expr.Expr, bound []string) {
		if e.IsPolynomial() {
			return
		}
		if g := c.callee(e); g != nil {
			for _, v := range g.parameters {
				if slices.Contains(bound, v) {
					refuse("%s depends on %s, which is none of its arguments", g.name, v)
				}
			}
			f.parameters = append(f.parameters, g.parameters...)
		}
		args := e.Args()
		if e.IsBinder() {
			bound = append(slices.Clone(bound), args[1].Name())
		}
		for _, a := range args {
			visit(a, bound)
		}
	}
	for _, e := range formulas {
		visit(e, own)
		f.parameters = append(f.parameters, e.Free()...)
	}
	f.parameters = lists.Without(lists.Union(f.parameters), own...)
}
