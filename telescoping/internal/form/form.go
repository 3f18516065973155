package form

import (
	"math/big"
	"slices"
	"strings"

	"github.com/staircase/staircase/internal/lists"
	"github.com/staircase/staircase/internal/qpower"
	"github.com/staircase/staircase/ore/expr"
	"github.com/staircase/staircase/ore/poly"
)

// Form is a sum of distinct monomials with nonzero coefficients. The zero value is 0.
type Form struct{ terms []term } // sorted by key

type term struct {
	coeff poly.Rat
	mono  monomial
}

type monomial struct {
	factors []factor // sorted by the atoms' keys
	key     string
	// spelled holds, in a formal space, the calls as typed whose product is a rational multiple of
	// the gamma factors. Unlike those, pochhammer(-n,k) has a value at integers.
	spelled []expr.Expr
}

// factor is an atom to a power, which is an integer unless the atom is a base.
type factor struct {
	*atom
	exp poly.Rat
}

type kind int

const (
	kindBase       kind = iota // arg, to be raised to the factor's exponent
	kindExp                    // exp(arg)
	kindTrig                   // sin(arg) or cos(arg)
	kindGamma                  // gamma(arg)
	kindQFactorial             // (B;B)_n, for a power B of the base
	kindQProduct               // any other q-Pochhammer symbol
	kindSimple                 // a function of arg that is known by its derivative
	kindMember                 // a member of a family
	kindOpaque                 // an expression that is not looked into
)

type atom struct {
	kind    kind
	key     string
	expr    expr.Expr
	arg     Form
	prime   bool    // a base that cannot be split further
	anchor  *anchor // of a member
	radical bool    // a power such as q^(n/2), which is a root of a coefficient
	product *qProduct
	index   int // of a member in its family's basis
}

var (
	ratOne = Int(1)
	one    = FromRat(ratOne)
)

// Int returns n as a rational function.
func Int(n int) poly.Rat { return poly.Int(int64(n)).Rat() }

// FromRat returns a rational function as a form.
func FromRat(r poly.Rat) Form {
	if r.IsZero() {
		return Form{}
	}
	return Form{[]term{{coeff: r}}}
}

func newMonomial(factors []factor, spelled []expr.Expr) monomial {
	var key strings.Builder
	for _, f := range factors {
		key.WriteString(f.key)
		if !f.exp.IsOne() {
			key.WriteString("^" + f.exp.String())
		}
		key.WriteByte(';')
	}
	return monomial{factors, key.String(), spelled}
}

func (m monomial) form() Form { return Form{[]term{{ratOne, m}}} }

func (f factor) form() Form { return newMonomial([]factor{f}, nil).form() }

// hasPoles reports whether the atom lacks a value at some integers, so that a spelling stands in for it.
func (a *atom) hasPoles() bool { return a.kind == kindGamma || a.kind == kindQFactorial }

func (a *atom) form() Form { return factor{a, ratOne}.form() }

// without returns m less its i-th factor.
func (m monomial) without(i int) monomial {
	return newMonomial(slices.Delete(slices.Clone(m.factors), i, i+1), m.spelled)
}

// IsZero reports whether f has no terms.
func (f Form) IsZero() bool { return len(f.terms) == 0 }

// Rat returns f if it is a rational function.
func (f Form) Rat() (poly.Rat, bool) {
	switch {
	case len(f.terms) == 0:
		return poly.Rat{}, true
	case len(f.terms) == 1 && len(f.terms[0].mono.factors) == 0:
		return f.terms[0].coeff, true
	}
	return poly.Rat{}, false
}

// Number returns f if it is a rational number.
func (f Form) Number() (*big.Rat, bool) {
	r, ok := f.Rat()
	if !ok {
		return nil, false
	}
	return r.Const()
}

// Integer returns f if it is an integer of moderate size.
func (f Form) Integer() (int, bool) {
	r, ok := f.Rat()
	if !ok {
		return 0, false
	}
	return AsInt(r)
}

// Has reports whether the symbol v occurs in f.
func (f Form) Has(v string) bool {
	return slices.ContainsFunc(f.terms, func(t term) bool { return qpower.Has(t.coeff, v) }) || f.contains(func(g factor) bool { return g.has(v) })
}

func (f factor) has(v string) bool { return qpower.Has(f.exp, v) || f.expr.Has(v) }

// Opaque reports whether f holds a factor that was not looked into, such as a sum that was not written out.
func (f Form) Opaque() bool { return f.contains(func(g factor) bool { return g.kind == kindOpaque }) }

// contains reports whether a factor of some term passes the test.
func (f Form) contains(test func(factor) bool) bool {
	return slices.ContainsFunc(f.terms, func(t term) bool { return slices.ContainsFunc(t.mono.factors, test) })
}

// Scale returns r·f.
func (f Form) Scale(r poly.Rat) Form {
	if r.IsZero() {
		return Form{}
	}
	if r.IsOne() {
		return f
	}
	return Form{lists.Map(f.terms, func(t term) term { return term{t.coeff.Mul(r), t.mono} })}
}

// Neg returns -f.
func (f Form) Neg() Form {
	if f.IsZero() {
		return f
	}
	return Form{lists.Map(f.terms, func(t term) term { return term{t.coeff.Neg(), t.mono} })}
}

// Add returns f+g.
func (f Form) Add(g Form) Form { return Sum(f, g) }

// Sub returns f-g.
func (f Form) Sub(g Form) Form { return Sum(f, g.Neg()) }

// Sum adds forms of one space.
func Sum(forms ...Form) Form {
	size, longest := 0, Form{}
	for _, f := range forms {
		if size += len(f.terms); len(f.terms) > len(longest.terms) {
			longest = f
		}
	}
	if size == len(longest.terms) {
		return longest
	}
	all := make([]*term, 0, 16)
	for _, f := range forms {
		for i := range f.terms {
			all = append(all, &f.terms[i])
		}
	}
	slices.SortStableFunc(all, func(a, b *term) int { return strings.Compare(a.mono.key, b.mono.key) })
	terms := make([]term, 0, len(longest.terms))
	for len(all) > 0 {
		t, n := *all[0], 1
		for n < len(all) && all[n].mono.key == t.mono.key {
			n++
		}
		if n == 2 {
			t.coeff = t.coeff.Add(all[1].coeff)
		} else if n > 2 {
			t.coeff = poly.SumRats(lists.Map(all[:n], func(t *term) poly.Rat { return t.coeff })...)
		}
		if !t.coeff.IsZero() {
			terms = append(terms, t)
		}
		all = all[n:]
	}
	if len(terms) == 0 {
		return Form{}
	}
	return Form{terms}
}

// Term is one summand of a form: Coeff times the product of Factors.
type Term struct {
	Coeff   poly.Rat
	Factors []Factor
	// Monomial is the product of the factors.
	Monomial Form
}

// Factor is Base^Exp. Base is a call, or the base of a power that is not rational.
type Factor struct {
	Base expr.Expr
	Exp  poly.Rat
	// Power tells a base from a call, whose exponent is an integer.
	Power bool
}

// Terms returns the summands of f.
func (f Form) Terms() []Term {
	terms := make([]Term, len(f.terms))
	for i, t := range f.terms {
		terms[i] = Term{Coeff: t.coeff, Monomial: t.mono.form()}
		for _, g := range t.mono.factors {
			terms[i].Factors = append(terms[i].Factors, Factor{g.expr, g.exp, g.kind == kindBase})
		}
	}
	return terms
}

// Expr returns f as an expression with expanded coefficients.
func (f Form) Expr() expr.Expr {
	return expr.Add(lists.Map(f.terms, func(t term) expr.Expr { return expr.Mul(Expr(t.coeff), t.mono.expr()) })...)
}

// expr returns the product of the factors, whatever their spelling.
func (m monomial) expr() expr.Expr { return expr.Mul(lists.Map(m.factors, factor.power)...) }

// spelling returns a rational multiple of m with the gamma factors as they were typed.
func (m monomial) spelling() expr.Expr {
	if len(m.spelled) == 0 {
		return m.expr()
	}
	factors := slices.Clone(m.spelled)
	for _, f := range m.factors {
		if !f.hasPoles() {
			factors = append(factors, f.power())
		}
	}
	return expr.Mul(factors...)
}

func (f factor) power() expr.Expr {
	if f.exp.IsOne() {
		return f.expr
	}
	if f.exp.Equal(half) {
		return expr.Call("sqrt", f.expr)
	}
	return expr.Pow(f.expr, expr.FromRat(f.exp))
}

func (f Form) String() string { return f.Expr().String() }

func (f Form) equal(g Form) bool {
	return slices.EqualFunc(f.terms, g.terms, func(a, b term) bool {
		return a.mono.key == b.mono.key && a.coeff.Equal(b.coeff)
	})
}

// negative picks one of f and -f.
func (f Form) negative() bool { return len(f.terms) > 0 && f.terms[0].coeff.Num().Sign() < 0 }
