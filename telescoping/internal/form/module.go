package form

import (
	"fmt"
	"slices"

	"github.com/staircase/staircase/internal/fault"
	"github.com/staircase/staircase/internal/lists"
	"github.com/staircase/staircase/internal/tree"
	"github.com/staircase/staircase/ore"
	"github.com/staircase/staircase/ore/expr"
	"github.com/staircase/staircase/ore/poly"
)

// MaxRank limits the dimension of a module.
const MaxRank = 100

// Module is the span of some forms' shifts and derivatives.
type Module struct {
	// Basis is the vector on which System acts.
	Basis  []expr.Expr
	System ore.System
	// Rows holds the coordinates of each form.
	Rows [][]poly.Rat
}

type spanner struct {
	*Space
	generators []ore.Generator
	basis      []element
	index      map[string]int
	// images holds the forms of factors, by their text and the variable that is shifted, if any.
	images map[[2]string]Form
}

// element is scale·mono, which equals expr.
type element struct {
	mono   monomial
	scale  poly.Rat
	expr   expr.Expr
	parent int // the element whose image first held this one, or -1
}

// Module closes the monomials of the forms under the algebra. The space must be formal.
func (s *Space) Module(algebra ore.Algebra, forms ...Form) Module {
	sp := spanner{Space: s, generators: algebra.Generators(), index: map[string]int{}, images: map[[2]string]Form{}}
	s.frozen = func(g factor) bool { return g.kind == kindTrig && sp.constant(g.form()) }
	s.slopes = map[slope]Form{}
	defer func() { s.frozen, s.slopes = nil, nil }()
	m := Module{System: ore.System{Algebra: algebra, Matrices: make([]ore.Matrix, len(sp.generators))}}
	for _, f := range forms {
		m.Rows = append(m.Rows, sp.coordinates(f, -1))
	}
	for i := 0; i < len(sp.basis); i++ {
		b := sp.basis[i]
		m.Basis = append(m.Basis, b.expr)
		for j, g := range sp.generators {
			for _, f := range b.mono.factors {
				sp.checkHolonomic(f, g)
			}
			var image Form
			if g.Discrete() {
				image = sp.shift(b, g)
			} else {
				image = s.Diff(b.mono.form().Scale(b.scale), g.Var)
			}
			m.System.Matrices[j] = append(m.System.Matrices[j], sp.coordinates(image, i))
		}
	}
	for _, rows := range append([]ore.Matrix{m.Rows}, m.System.Matrices...) {
		for i, row := range rows {
			rows[i] = append(row, make([]poly.Rat, len(m.Basis)-len(row))...)
		}
	}
	m.relateAngles()
	return m
}

func (sp *spanner) coordinates(f Form, parent int) []poly.Rat {
	row := make([]poly.Rat, len(sp.basis))
	for _, t := range f.terms {
		i, ok := sp.index[t.mono.key]
		if !ok && parent >= 0 {
			t = sp.freeze(Form{[]term{t}}).terms[0]
			i, ok = sp.index[t.mono.key]
		}
		for a := parent; !ok && a >= 0; a = sp.basis[a].parent {
			var c poly.Rat
			if c, ok = sp.constantRatio(t.mono, sp.basis[a].mono); ok {
				i, t.coeff = a, t.coeff.Mul(c)
			}
		}
		if !ok {
			i, row = sp.add(t.mono, parent), append(row, poly.Rat{})
		}
		row[i] = row[i].Add(Must(t.coeff.Div(sp.basis[i].scale)))
	}
	return row
}

func (sp *spanner) add(m monomial, parent int) int {
	if len(sp.basis) == MaxRank {
		Fail(fault.Mark(fault.ErrLimit, fmt.Errorf("the shifts and derivatives of the expression span more than %d functions, which is the limit", MaxRank)))
	}
	b := element{m, ratOne, m.spelling(), parent}
	if len(m.spelled) > 0 {
		if f := sp.image(b.expr, ore.Generator{}); len(f.terms) == 1 && f.terms[0].mono.key == m.key {
			b.scale = f.terms[0].coeff
		} else {
			b.expr = m.expr()
		}
	}
	sp.index[m.key] = len(sp.basis)
	sp.basis = append(sp.basis, b)
	return len(sp.basis) - 1
}

func (sp *spanner) constant(f Form) bool {
	return !slices.ContainsFunc(sp.generators, func(g ore.Generator) bool { return f.Has(g.Var) })
}

// constantRatio returns a/b if it is a transcendental constant. Its powers would be new monomials
// without end, so it joins the coefficients as a variable named by its formula.
func (sp *spanner) constantRatio(a, b monomial) (poly.Rat, bool) {
	radicals := func(m monomial) string {
		return newMonomial(slices.DeleteFunc(slices.Clone(m.factors), func(f factor) bool {
			return f.kind != kindBase || len(f.exp.Vars()) > 0 || sp.constant(f.arg)
		}), nil).key
	}
	if radicals(a) != radicals(b) {
		return poly.Rat{}, false
	}
	isTrig := func(f factor) bool { return f.kind == kindTrig }
	if i, j := slices.IndexFunc(a.factors, isTrig), slices.IndexFunc(b.factors, isTrig); i >= 0 || j >= 0 {
		if i < 0 || j < 0 || a.factors[i].key != b.factors[j].key {
			return poly.Rat{}, false
		}
		a, b = a.without(i), b.without(j)
	}
	ratio := sp.mul(a.form(), sp.Inverse(b.form()))
	if !sp.constant(ratio) || ratio.algebraic(every) {
		return poly.Rat{}, false
	}
	return asVariables(ratio), true
}

// freeze moves the constant sines and cosines of f into its coefficients. As factors they would merge
// with others into ever new angles.
func (s *Space) freeze(f Form) Form {
	terms := make([]Form, len(f.terms))
	for j, t := range f.terms {
		if i := slices.IndexFunc(t.mono.factors, s.frozen); i >= 0 {
			t = term{t.coeff.Mul(asVariables(t.mono.factors[i].form())), t.mono.without(i)}
		}
		terms[j] = Form{[]term{t}}
	}
	return Sum(terms...)
}

// asVariables returns a constant as a rational function of variables named by formulas.
func asVariables(f Form) poly.Rat {
	var sum poly.Rat
	for _, t := range f.terms {
		c := t.coeff
		for _, g := range t.mono.factors {
			name, n := "("+g.power().String()+")", 1
			if g.kind != kindBase {
				name = g.expr.String()
				n, _ = AsInt(g.exp)
			}
			if g.kind == kindExp && g.arg.negative() {
				name, n = expr.Call("exp", g.arg.Neg().Expr()).String(), -1
			}
			c = c.Mul(Must(Var(name).Pow(n)))
		}
		sum = sum.Add(c)
	}
	return sum
}

func step(g ore.Generator) Point { return Shifted([]ore.Generator{g}, []int{1}) }

// image returns the form of a product after a step of g. The elements of a basis share most of their factors.
func (sp *spanner) image(product expr.Expr, g ore.Generator) Form {
	factors := []expr.Expr{product}
	if product.Kind() == expr.KindProduct {
		factors = product.Args()
	}
	return sp.Mul(lists.Map(factors, func(e expr.Expr) Form {
		key := [2]string{e.String()}
		if g.Discrete() && e.Has(g.Var) {
			key[1] = g.Var
		}
		f, ok := sp.images[key]
		if !ok && key[1] == "" {
			f = sp.Of(e)
		} else if !ok {
			f = sp.At(e, step(g))
		}
		sp.images[key] = f
		return f
	})...)
}

// shift returns an element as a discrete generator moves it. A sine or cosine follows the addition theorem.
func (sp *spanner) shift(b element, g ore.Generator) Form {
	i := slices.IndexFunc(b.mono.factors, func(f factor) bool { return f.kind == kindTrig && f.has(g.Var) })
	if i < 0 {
		return sp.image(b.expr, g)
	}
	u := b.mono.factors[i].arg
	delta := sp.Subst(u, step(g)).Sub(u)
	value := func(name string) Form {
		f := sp.trig(name, delta)
		if f.algebraic(every) {
			return f
		}
		return FromRat(asVariables(f))
	}
	turned := sp.turn(b.mono.factors[i].expr.Name(), u, value("cos"), value("sin"))
	rest := b.mono.without(i)
	spelled := sp.Of(rest.spelling())
	scale := g.Sigma(Must(b.scale.Div(spelled.terms[0].coeff)), 1)
	return sp.mul(sp.At(rest.spelling(), step(g)).Scale(scale), turned)
}

// checkHolonomic fails, naming the factor, if its images under g would never close.
func (sp *spanner) checkHolonomic(f factor, g ore.Generator) {
	if !f.has(g.Var) {
		return
	}
	ok := sp.differentiallyFinite(f, g.Var)
	if g.Discrete() {
		ok = sp.recursive(f, g)
	}
	if n, _ := AsInt(f.exp); n < 0 && f.kind != kindGamma && f.product == nil {
		ok = ok && f.kind == kindMember && len(f.anchor.basis) == 1
	}
	if !ok && f.kind == kindOpaque && isBasic(f.expr.Name()) && g.Discrete() {
		Fail(fault.Input("%s is %w in %s here: all bases must be whole powers of one name, such as q, q^2 or 1/q; "+
			"put q for a base such as 2, -q or sqrt(q)", Brief(f.expr), ErrNotHolonomic, g.Var))
	}
	if !ok {
		notHolonomic(f.power(), g.Var)
	}
}

func (sp *spanner) differentiallyFinite(f factor, v string) bool {
	algebraic := func(u Form) bool {
		return u.algebraic(func(g factor) bool { return !sp.constant(g.form()) })
	}
	switch f.kind {
	case kindBase:
		if f.exp.Has(v) {
			return sp.constant(f.arg)
		}
		return algebraic(f.arg)
	case kindExp, kindTrig:
		return algebraic(sp.Diff(f.arg, v))
	case kindSimple:
		return algebraic(f.arg)
	case kindMember:
		for i, formal := range f.anchor.family.Formals() {
			if u := f.anchor.args[i]; u.Has(v) && (formal.Discrete() || !algebraic(u)) {
				return false
			}
		}
		return true
	}
	return false
}

func (sp *spanner) recursive(f factor, g ore.Generator) bool {
	v := g.Var
	linear := func(u Form) bool {
		r, ok := u.Rat()
		_, constant := g.Sigma(r, 1).Sub(r).Const()
		return ok && constant
	}
	switch f.kind {
	case kindBase:
		if f.key == minusOne.key && sp.OnlyIntegers(f.exp) {
			return true
		}
		if sp.isBase(f.atom) {
			delta := g.Sigma(f.exp, 1).Sub(f.exp)
			return sp.steady(delta) && !slices.ContainsFunc(sp.generators, func(h ore.Generator) bool {
				return f.exp.Den().Has(h.Var) || delta.Has(h.Var) && !sp.isExponent(h.Var)
			})
		}
		delta := FromRat(g.Sigma(f.exp, 1).Sub(f.exp))
		_, numeric := delta.Number()
		return !f.arg.Has(v) && sp.constant(delta) && (sp.constant(f.arg) || numeric && f.arg.algebraic(every))
	case kindExp, kindTrig:
		return sp.constant(sp.Subst(f.arg, step(g)).Sub(f.arg))
	case kindGamma:
		return linear(f.arg)
	case kindQFactorial, kindQProduct:
		return sp.qRecursive(f.product)
	case kindMember:
		for i, formal := range f.anchor.family.Formals() {
			if u := f.anchor.args[i]; u.Has(v) && (!formal.Discrete() || !linear(u)) {
				return false
			}
		}
		return true
	}
	return false
}

// CheckDistinct fails if two generators have one variable.
func CheckDistinct(generators []ore.Generator) {
	names := tree.Variables(generators)
	for i, name := range names {
		if slices.Contains(names[:i], name) {
			Fail(fault.Input("the variable %s is named twice", name))
		}
	}
}
