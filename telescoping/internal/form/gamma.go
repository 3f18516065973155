package form

import (
	"math"
	"math/big"
	"strings"

	"github.com/staircase/staircase/internal/fault"
	"github.com/staircase/staircase/internal/lists"
	"github.com/staircase/staircase/internal/realroot"
	"github.com/staircase/staircase/ore/expr"
	"github.com/staircase/staircase/ore/poly"
)

func isGammaLike(name string) bool {
	return name == "gamma" || name == "factorial" || name == "binomial" || name == "pochhammer" || isBasic(name)
}

// gammaLike returns the form of a call that is a quotient of gamma functions, or reports a pole.
func (s *Space) gammaLike(e expr.Expr) (f Form, pole bool) {
	q := s.gammaLikes.get(s, e.String(), func() (q quotientOfGammas) {
		q.Form, q.pole = s.newGammaLike(e)
		return q
	})
	return q.Form, q.pole
}

type quotientOfGammas struct {
	Form
	pole bool
}

func (s *Space) newGammaLike(e expr.Expr) (f Form, pole bool) {
	if isBasic(e.Name()) {
		return s.basic(e)
	}
	var args []poly.Rat
	for _, arg := range e.Args() {
		r, ok := s.Of(arg).Rat()
		if !ok {
			return opaque(e), false
		}
		args = append(args, r)
	}
	// The arguments come in many spellings.
	q := s.gammaLikes.get(s, e.Name()+":"+strings.Join(lists.Map(args, poly.Rat.String), ","), func() (q quotientOfGammas) {
		q.Form, q.pole = s.gammaQuotient(e.Name(), args)
		return q
	})
	return q.Form, q.pole
}

func (s *Space) gammaQuotient(name string, args []poly.Rat) (f Form, pole bool) {
	switch name {
	case "binomial":
		return s.binomial(args[0], args[1])
	case "pochhammer":
		return s.pochhammer(args[0], args[1])
	case "factorial":
		args[0] = args[0].Add(ratOne)
	}
	if s.pole(args[0]) {
		return Form{}, true
	}
	return s.spell(s.gamma(args[0]), s.gammaExpr(args[0])), false
}

func (s *Space) spell(f Form, as expr.Expr) Form {
	if s.Direction != nil || len(f.terms) != 1 || f.algebraic(every) {
		return f
	}
	t := f.terms[0]
	// The root of pi in gamma(1/2) is no gamma factor, so the spelling must not repeat it.
	for _, g := range t.mono.factors {
		if !g.hasPoles() {
			as = expr.Div(as, g.power())
		}
	}
	t.mono.spelled = []expr.Expr{as}
	return Form{[]term{t}}
}

func (s *Space) gammaExpr(x poly.Rat) expr.Expr {
	if s.IsInteger(x) {
		return expr.Call("factorial", Expr(x.Sub(ratOne)))
	}
	return expr.Call("gamma", Expr(x))
}

func (s *Space) binomial(a, b poly.Rat) (f Form, pole bool) {
	top, low, rest := a.Add(ratOne), b.Add(ratOne), a.Sub(b).Add(ratOne)
	if s.pole(low) {
		return Form{}, false
	}
	if n, ok := AsInt(b); ok {
		if m, ok := AsInt(a); ok && m >= 0 && m < 2*n {
			n = m - n
		}
		if n < 0 {
			return Form{}, false
		}
		return FromRat(Must(s.rising(a.Sub(Int(n-1)), n).Div(s.rising(ratOne, n)))), false
	}
	if s.pole(top) {
		if !s.IsInteger(b) {
			return Form{}, true
		}
		f, _ = s.binomial(b.Sub(top), b)
		return s.mul(f, s.raise(minusOne, b)), false
	}
	if s.pole(rest) {
		return Form{}, false
	}
	f = s.mul(s.gamma(top), s.Inverse(s.mul(s.gamma(low), s.gamma(rest))))
	return s.spell(f, expr.Call("binomial", Expr(a), Expr(b))), false
}

func (s *Space) pochhammer(a, b poly.Rat) (f Form, pole bool) {
	if n, ok := AsInt(b); ok {
		if n >= 0 {
			return FromRat(s.rising(a, n)), false
		}
		den := s.rising(a.Add(b), -n)
		if den.IsZero() {
			return Form{}, true
		}
		return s.Inverse(FromRat(den)), false
	}
	// A product that ends at a fixed negative number has a value only if it starts at one too.
	if end, fixed := AsInt(a.Add(b)); s.pole(a) || fixed && end <= 0 && s.Direction == nil && s.IsInteger(a) {
		if !s.OnlyIntegers(b) {
			// This is 0 for a generic b but not for the whole numbers that b most likely stands for.
			return opaque(expr.Call("pochhammer", Expr(a), Expr(b))), false
		}
		if !s.IsInteger(b) || s.pole(ratOne.Sub(a).Sub(b)) {
			return Form{}, false
		}
		rest := ratOne.Sub(a).Sub(b)
		num, den := s.spell(s.gamma(ratOne.Sub(a)), s.gammaExpr(ratOne.Sub(a))), s.spell(s.gamma(rest), s.gammaExpr(rest))
		return s.Mul(s.raise(minusOne, b), num, s.Inverse(den)), false
	}
	if s.pole(a.Add(b)) {
		return Form{}, true
	}
	f = s.mul(s.gamma(a.Add(b)), s.Inverse(s.gamma(a)))
	return s.spell(f, expr.Call("pochhammer", Expr(a), Expr(b))), false
}

// rising returns x(x+1)…(x+n-1).
func (s *Space) rising(x poly.Rat, n int) poly.Rat {
	c, numeric := x.Const()
	limit := maxNumeric
	if !numeric {
		// The expanded product has about n^v/v! terms in v variables.
		limit = []int{maxSymbolic, maxSymbolic, 300, 80, 40, 25}[min(len(x.Vars()), 5)]
	}
	if n > limit {
		Fail(fault.Limit("a product of %d factors from %s on is past the limit of %d", n, x, limit))
	}
	if numeric && c.IsInt() && c.Num().BitLen() < 60 {
		first := c.Num().Int64()
		return poly.BigInt(mulRange(first, n)).Rat()
	}
	return lists.Balanced(lists.Map(lists.Count(0, n), func(i int) poly.Rat { return x.Add(Int(i)) }), ratOne, poly.Rat.Mul)
}

// mulRange returns the product of n integers from the first on. A short one is gathered in words.
func mulRange(first int64, n int) *big.Int {
	const short, small = 1 << 10, 1 << 15
	if n > short || first < 1 || first > small-short {
		return new(big.Int).MulRange(first, first+int64(n)-1)
	}
	total, word := big.NewInt(1), int64(1)
	var factor big.Int
	for i := range int64(n) {
		if word *= first + i; word >= math.MaxInt64/small {
			total, word = total.Mul(total, factor.SetInt64(word)), 1
		}
	}
	return total.Mul(total, factor.SetInt64(word))
}

// maxApart is the most steps of a gamma function that are divided by one at a time.
// In one variable, up to maxKept stay apart.
const maxApart, maxKept = 25, 500

// gamma returns Γ(x), for x not a pole, as a multiple of the first value met that is whole steps away.
func (s *Space) gamma(x poly.Rat) Form {
	class := x.Sub(poly.BigInt(realroot.Floor(ConstantTerm(x))).Rat())
	from, value := class, one
	_, numeric := x.Const()
	switch {
	case class.IsZero():
		from = ratOne
	case class.Equal(half):
		value = s.raise(primeBase(poly.Var("pi")), half)
	default:
		a, ok := s.gammas[class.String()]
		if !ok {
			if !numeric {
				from = x
			}
			e := s.gammaExpr(from)
			a = &atom{kind: kindGamma, key: e.String(), expr: e, arg: FromRat(from)}
			s.gammas[class.String()] = a
		}
		from, _ = a.arg.Rat()
		value = a.form()
	}
	n, ok := AsInt(x.Sub(from))
	switch {
	case !ok:
		Fail(fault.Limit("the argument of gamma(%s) is too large", Brief(Expr(x))))
	case n < 0 && n >= -maxApart && !numeric:
		// The factors of a denominator are kept, and would have to be found again.
		for i := range -n {
			value = value.Scale(Must(x.Add(Int(i)).Pow(-1)))
		}
		return value
	case n < 0 && n >= -maxKept && !numeric && IsLinear(x) && len(x.Vars()) == 1:
		factors := lists.Map(lists.Count(0, -n), func(i int) poly.Power { return poly.Power{Base: x.Add(Int(i)).Num(), Exp: 1} })
		return value.Scale(Must(poly.FracFactored(x.Den().Pow(uint(-n)), big.NewInt(1), factors)))
	case n < 0:
		return value.Scale(Must(s.rising(x, -n).Pow(-1)))
	}
	return value.Scale(s.rising(from, n))
}
