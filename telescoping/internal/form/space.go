package form

import (
	"context"
	"errors"
	"math/big"
	"slices"

	"github.com/staircase/staircase/internal/builtin"
	"github.com/staircase/staircase/internal/fault"
	"github.com/staircase/staircase/internal/lists"
	"github.com/staircase/staircase/internal/qpower"
	"github.com/staircase/staircase/internal/special"
	"github.com/staircase/staircase/ore"
	"github.com/staircase/staircase/ore/expr"
	"github.com/staircase/staircase/ore/poly"
)

// Limits on what a space writes out.
const (
	maxTerms     = 5000    // monomials in a product
	maxSymbolic  = 2000    // symbolic factors in a power or a pochhammer symbol, and steps between family members
	maxNumeric   = 100_000 // numeric factors in a factorial, and terms of a sum
	maxPowerBits = 1 << 22 // size of a power of a number
)

// Config says what the symbols and function names of a space stand for.
type Config struct {
	// Integers are the symbols that take integer values.
	Integers []string
	// Direction gives each of the Integers a weight. It is nil for a formal space.
	Direction map[string]*big.Rat
	// Functions are the functions beyond the built-in ones.
	Functions map[string]*Family
	// Base, if set, is a generic q whose powers q^n are variables of the coefficients. Those with a
	// name of Smooth in the exponent are not.
	Base   string
	Smooth []string
	// Counts are names in the lengths of products. With them (q^(m+1);q)_n is (q;q)_(m+n)/(q;q)_m, be m generic.
	Counts []string
}

// Space makes forms that can be compared with one another. It is not safe for concurrent use.
type Space struct {
	Config
	ctx        context.Context
	gammas     map[string]*atom    // by argument, less its whole part
	starts     map[string]poly.Rat // of q-Pochhammer symbols: the exponent first met in each class
	anchors    map[*Family][]*anchor
	values     map[string]Form // of named functions that were written out
	calls      memo[string, Form]
	gammaLikes memo[string, quotientOfGammas]
	inverses   map[*[]poly.Rat]ore.Matrix // of the matrices of systems, by their first rows; nil if singular
	facts      []poly.Rat
	divisors   []poly.Poly
	// frozen tells, while a module is built, the sines and cosines that count as coefficients.
	frozen func(factor) bool
	// slopes holds, for as long, the derivatives of the members of families.
	slopes map[slope]Form
}

type slope struct {
	of *atom
	in string
}

// NewSpace returns an empty space, whose work fails once ctx ends.
func NewSpace(ctx context.Context, c Config) *Space {
	return &Space{
		Config: c, ctx: ctx,
		gammas: map[string]*atom{}, starts: map[string]poly.Rat{}, anchors: map[*Family][]*anchor{}, values: map[string]Form{},
		calls: memo[string, Form]{}, gammaLikes: memo[string, quotientOfGammas]{}, inverses: map[*[]poly.Rat]ore.Matrix{},
	}
}

// Context returns the context that the space was made with.
func (s *Space) Context() context.Context { return s.ctx }

func (s *Space) poll() {
	if err := s.ctx.Err(); err != nil {
		Fail(err)
	}
}

// Facts returns linear forms in the integers. In a region the forms made so far are true values
// where each is at least 1. In a formal space they are the forms whose sign would matter.
func (s *Space) Facts() []poly.Rat { return s.facts }

// Divisors returns the polynomials that were divided by, as their [Shadows].
func (s *Space) Divisors() []poly.Poly { return slices.Concat(lists.Map(s.divisors, Shadows)...) }

// NoteDivisor adds p to the divisors.
func (s *Space) NoteDivisor(p poly.Poly) {
	if _, ok := p.Const(); !ok && !slices.ContainsFunc(s.divisors, p.Equal) {
		s.divisors = append(s.divisors, p)
	}
}

func (s *Space) noteFact(r poly.Rat) {
	if !slices.ContainsFunc(s.facts, r.Equal) {
		s.facts = append(s.facts, r)
	}
}

// OnlyIntegers reports whether every variable of r is one of the integers.
func (s *Space) OnlyIntegers(r poly.Rat) bool {
	return !slices.ContainsFunc(r.Vars(), func(v string) bool { return !slices.Contains(s.Integers, v) })
}

// IsInteger reports whether r is an integer at every point.
func (s *Space) IsInteger(r poly.Rat) bool { return r.Den().IsOne() && s.OnlyIntegers(r) }

// Weight returns the rate at which a linear form in the integers grows along the direction.
func (s *Space) Weight(r poly.Rat) *big.Rat {
	w, vars := new(big.Rat), r.Num().Vars()
	var part big.Rat
	for exps, c := range r.Num().Terms() {
		if i := slices.Index(exps, 1); i >= 0 {
			w.Add(w, part.Mul(part.SetInt(c), s.Direction[vars[i]]))
		}
	}
	if den, _ := r.Den().Const(); !r.Den().IsOne() {
		w.Quo(w, part.SetInt(den))
	}
	return w
}

// Positive reports whether r ≥ 1, for r a number or a linear form in the integers, and records
// the answer as a fact. A formal space takes every such form for positive.
func (s *Space) Positive(r poly.Rat) bool {
	if c, ok := r.Const(); ok {
		return c.Cmp(big.NewRat(1, 1)) >= 0
	}
	if !IsLinear(r) {
		Fail(fault.Input("%s is not linear in %v, so the expression is not holonomic", r, r.Vars()))
	}
	if s.Direction != nil && s.Weight(r).Sign() < 0 {
		s.noteFact(ratOne.Sub(r))
		return false
	}
	s.noteFact(r)
	return true
}

// pole reports whether the gamma function has a pole at r.
func (s *Space) pole(r poly.Rat) bool { return s.IsInteger(r) && !s.Positive(r) }

// Of returns the form of e.
func (s *Space) Of(e expr.Expr) Form {
	switch e.Kind() {
	case expr.KindNumber:
		return FromRat(poly.Number(e.Value()))
	case expr.KindSymbol:
		if e.Name() == "inf" {
			Fail(fault.Input("inf can only be a limit of a sum or an integral"))
		}
		if isConstantName(e.Name()) {
			return s.Of(Must(expr.Parse(e.Name())))
		}
		return FromRat(Var(e.Name()))
	case expr.KindSum:
		if e.IsPolynomial() {
			if r, err := expr.ToRat(e); err == nil && !slices.ContainsFunc(r.Vars(), isConstantName) {
				return FromRat(r)
			}
		}
		return Sum(s.all(e.Args())...)
	case expr.KindProduct:
		return s.Mul(s.all(e.Args())...)
	case expr.KindPower:
		args := e.Args()
		exponent := s.Of(args[1])
		if n, ok := exponent.Integer(); ok {
			return s.ofPower(args[0], n)
		}
		return s.Power(s.Of(args[0]), exponent)
	}
	if s.poll(); e.IsBinder() || isGammaLike(e.Name()) {
		return s.call(e)
	}
	return s.calls.get(s, e.String(), func() Form { return s.call(e) })
}

func (s *Space) all(list []expr.Expr) []Form { return lists.Map(list, s.Of) }

// ofPower returns the form of e^n. It reaches the factors of e one by one, because the reciprocal
// of a pole of the gamma function is 0.
func (s *Space) ofPower(e expr.Expr, n int) Form {
	if n < 0 && e.Kind() == expr.KindProduct {
		return s.Mul(lists.Map(e.Args(), func(f expr.Expr) Form { return s.ofPower(f, n) })...)
	}
	if n < 0 && e.Kind() == expr.KindPower {
		if m, ok := s.Of(e.Args()[1]).Integer(); ok && m > 0 {
			return s.Pow(s.ofPower(e.Args()[0], -1), -n*m)
		}
	}
	if n < 0 && e.Kind() == expr.KindCall && isGammaLike(e.Name()) && s.Functions[e.Name()] == nil {
		f, pole := s.gammaLike(e)
		if pole {
			return Form{}
		}
		return s.powerOf(f, n, e)
	}
	return s.powerOf(s.Of(e), n, e)
}

func (s *Space) powerOf(f Form, n int, typed expr.Expr) Form {
	if n < 0 && f.IsZero() {
		undefined(expr.Pow(typed, expr.Int(int64(n))))
	}
	return s.Pow(f, n)
}

// OfRat returns the form of a coefficient of a system or of an operator.
func (s *Space) OfRat(r poly.Rat) Form {
	if slices.ContainsFunc(r.Vars(), isConstantName) {
		return s.Of(Expr(r))
	}
	return FromRat(r)
}

// At returns the form of e at a point.
func (s *Space) At(e expr.Expr, p Point) Form { return s.Of(e.Subst(p.Exprs())) }

// RatAt returns the form of r at a point.
func (s *Space) RatAt(r poly.Rat, p Point) Form {
	value, err := qpower.Subst(r, p)
	if errors.Is(err, qpower.ErrNotRational) {
		return s.At(Factored(r), p)
	} else if errors.Is(err, fault.ErrLimit) {
		Fail(err)
	} else if err != nil {
		undefined(Expr(r).Subst(p.Exprs()))
	}
	return s.OfRat(value)
}

// Subst returns f, a form of any space, at a point.
func (s *Space) Subst(f Form, p Point) Form {
	return Sum(lists.Map(f.terms, func(t term) Form { return s.Mul(s.RatAt(t.coeff, p), s.At(t.mono.expr(), p)) })...)
}

func (s *Space) call(e expr.Expr) Form {
	name := e.Name()
	if family, ok := s.Functions[name]; ok {
		return s.named(family, s.all(e.Args()), nil)
	}
	switch name {
	case "sum":
		return s.sum(e)
	case "integral":
		return s.integral(e)
	case "derivative":
		return s.derivative(e)
	case "laplace", "invlaplace", special.Product, special.Diff:
		return opaque(e)
	}
	if isGammaLike(name) {
		f, pole := s.gammaLike(e)
		if pole {
			undefined(e)
		}
		return f
	}
	record, args := builtin.Of(e), s.all(e.Args())
	if record.Name == "" {
		Fail(fault.Input("unknown function %s", name))
	}
	if f, ok := s.elementary(name, args[0]); ok {
		return f
	}
	return s.special(record, args)
}

func opaque(e expr.Expr) Form {
	return (&atom{kind: kindOpaque, key: e.String(), expr: e}).form()
}
