package check

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/staircase/staircase/internal/lists"
	"github.com/staircase/staircase/ore/expr"
	"github.com/staircase/staircase/ore/poly"
)

// value returns the value of a formula throughout the region.
func (s *scope) value(e expr.Expr, at env) poly.Rat {
	s.poll()
	switch e.Kind() {
	case expr.KindNumber:
		return poly.Number(e.Value())
	case expr.KindSymbol:
		if e.Name() == "inf" {
			panic(undefined("inf"))
		}
		return at.at(e.Name())
	case expr.KindSum:
		if p, ok := e.Packed(); ok {
			return replaced(p.Rat(), at)
		}
		if len(at) == 0 && e.IsPolynomial() { // the conditions are read again and again
			if r, err := expr.ToRat(e); err == nil {
				return r
			}
		}
		return sum(s.termValues(e.Args(), at))
	case expr.KindCall:
		return s.callValue(e, at)
	}
	return s.integerPower(e, 1, at)
}

// termValues evaluates the terms of a sum. Those of a long one share a few powers, each of which is evaluated once.
func (s *scope) termValues(terms []expr.Expr, at env) []poly.Rat {
	const long = 100
	if len(terms) < long {
		return lists.Map(terms, func(term expr.Expr) poly.Rat { return s.value(term, at) })
	}
	known := map[string]poly.Rat{}
	return lists.Map(terms, func(term expr.Expr) poly.Rat {
		if term.Kind() != expr.KindProduct {
			return s.value(term, at)
		}
		result := one
		for _, factor := range term.Args() {
			if factor.Kind() == expr.KindNumber {
				result = product(result, poly.Number(factor.Value()))
				continue
			}
			text := factor.String()
			if _, ok := known[text]; !ok {
				known[text] = s.integerPower(factor, 1, at)
			}
			result = product(result, known[text])
		}
		return result
	})
}

func sum(terms []poly.Rat) poly.Rat {
	// The common denominator can be the product of all the others.
	bits := 0
	for _, t := range terms {
		bits += denominatorBits(t)
	}
	if math.Ldexp(1, bits) <= maxWork/10 {
		return poly.SumRats(terms...)
	}
	size, box, seen := 1.0, map[string]int{}, map[string]bool{}
	for _, t := range terms {
		_, powers := t.DenFactors()
		for _, p := range powers {
			if name := p.Base.String(); !seen[name] && p.Base.Len() > 1 {
				seen[name], size = true, size*float64(p.Base.Len())
				for _, v := range p.Base.Vars() {
					box[v] += p.Base.Degree(v)
				}
			}
		}
	}
	dense := 1.0
	for _, d := range box {
		dense *= float64(d + 1)
	}
	if min(size, dense) > maxWork/10 {
		tooLarge()
	}
	return poly.SumRats(terms...)
}

func (s *scope) values(list []expr.Expr, at env) []poly.Rat {
	return lists.Map(list, func(e expr.Expr) poly.Rat { return s.tidy(s.value(e, at)) })
}

// integerPower returns e^n factor by factor, since the reciprocal of a pole of gamma is 0.
func (s *scope) integerPower(e expr.Expr, n int, at env) poly.Rat {
	var base poly.Rat
	switch args := e.Args(); {
	case e.Kind() == expr.KindProduct:
		result := one
		for _, factor := range args {
			result = product(result, s.integerPower(factor, n, at))
		}
		return result
	case e.Kind() == expr.KindPower:
		exponent := s.tidy(s.value(args[1], at))
		if _, ok := asInt(exponent); ok && !exponent.IsZero() {
			m, _ := asInt(exponent.Mul(integer(n)))
			if n < 0 && m > 0 {
				s.value(e, at) // 1/(1/x) has no value at 0
			}
			return s.integerPower(args[0], m, at)
		}
		base = s.power(s.tidy(s.value(args[0], at)), exponent)
	case isCall(e, gammaQuotients...):
		var pole bool
		if base, pole = s.gammaQuotient(e.Name(), s.values(args, at)); pole && n < 0 {
			return poly.Rat{}
		} else if pole {
			panic(undefined(brief(e.String())))
		}
		if e.Name() == "gamma" || e.Name() == "factorial" {
			return raised(base, n)
		}
	case isBasicCall(e):
		return raised(s.basicValue(e, n < 0, at), max(n, -n))
	default:
		base = s.value(e, at)
	}
	if n < 0 {
		s.nonzero(base)
	}
	return raised(base, n)
}

// elementary gives some functions of x in terms of others, and the derivatives of the rest.
var (
	elementary = map[string]string{
		"sqrt": "x^(1/2)", "sinh": "(exp(x)-exp(-x))/2", "cosh": "(exp(x)+exp(-x))/2",
		"sin": "sqrt(-1)*(exp(-sqrt(-1)*x)-exp(sqrt(-1)*x))/2", "cos": "(exp(sqrt(-1)*x)+exp(-sqrt(-1)*x))/2",
	}
	oddDerivatives = map[string]string{"erf": "2*exp(-x^2)/sqrt(pi)", "atan": "1/(1+x^2)"}
)

// inOthers writes the call of a function of the table elementary in terms of others.
func inOthers(e expr.Expr) (expr.Expr, bool) {
	if text, ok := elementary[e.Name()]; ok && e.Kind() == expr.KindCall {
		return fixed(text).Subst(map[string]expr.Expr{"x": e.Args()[0]}), true
	}
	return e, false
}

func (s *scope) callValue(e expr.Expr, at env) poly.Rat {
	name, args := e.Name(), e.Args()
	if f := s.functions[name]; f != nil {
		return s.call(f, s.values(args, at), make([]int, len(args)))
	}
	if body, ok := elementary[name]; ok {
		return s.value(fixed(body), env{"x": s.value(args[0], at)})
	}
	switch name {
	case "exp":
		return s.exp(s.values(args, at)[0])
	case "log":
		return s.log(s.values(args, at)[0])
	case "erf", "atan":
		return s.odd(name, s.values(args, at)[0])
	case hurwitzName:
		values := s.values(args, at)
		return s.hurwitz(values[0], values[1])
	case "derivative":
		return s.derivative(args[0], s.values(args[1:], at), at)
	case "sum":
		if total, ok := s.writeOut(args[0], args[1].Name(), s.ends(args[2], args[3], at), at, maxTerms); ok {
			return total
		}
	case "integral":
		limits := s.ends(args[2], args[3], at)
		value := s.integral(func(t poly.Rat) poly.Rat { return s.value(args[0], at.with(args[1].Name(), t)) }, limits[0], limits[1])
		if a := s.atoms[value.String()]; a != nil && a.written == nil && strings.HasPrefix(value.String(), "integral#") && len(a.args) == 3 {
			a.written = &writing{e, at}
		}
		return value
	}
	if slices.Contains(gammaQuotients, name) || isBasicCall(e) {
		return s.integerPower(e, 1, at)
	}
	return s.unevaluated(e, at)
}

func (s *scope) odd(name string, x poly.Rat) poly.Rat {
	switch {
	case x.IsZero():
		return x
	case x.Num().Sign() < 0:
		return s.odd(name, x.Neg()).Neg()
	case name == "atan" && x.IsOne():
		return symbol("pi").Mul(fraction(1, 4))
	}
	return s.atom(name, atom{
		args: []poly.Rat{x}, opaque: true,
		at: func(args []poly.Rat) poly.Rat { return s.odd(name, args[0]) },
		diff: func(v string) poly.Rat {
			return product(s.value(fixed(oddDerivatives[name]), env{"x": x}), s.diff(x, v))
		},
	})
}

func (s *scope) derivative(call expr.Expr, values []poly.Rat, at env) poly.Rat {
	f, orders := s.functions[call.Name()], make([]int, len(values))
	if f == nil || len(values) != len(f.arguments) {
		malformed("the derivative of %s needs a step's function, and an order for each argument", brief(call.String()))
	}
	for i, value := range values {
		var ok bool
		if orders[i], ok = asInt(value); !ok || orders[i] < 0 || orders[i] > maxOrder || f.shift[i] && orders[i] > 0 {
			refuse("%s has no derivative of order %s in %s", f.name, brief(value.String()), f.arguments[i])
		}
	}
	return s.call(f, s.values(call.Args(), at), orders)
}

// unevaluated returns an atom for a sum or a transform, named by its text.
func (s *scope) unevaluated(e expr.Expr, at env) poly.Rat {
	names := e.Free()
	args := lists.Map(names, at.at)
	point := bind(env{}, names, args)
	return s.atom(placed(e, point).String(), atom{args: args, opaque: true, formula: e, point: point, at: func(args []poly.Rat) poly.Rat {
		return s.value(e, bind(nil, names, args))
	}})
}

func bind(outer env, names []string, values []poly.Rat) env {
	for i, name := range names {
		outer = outer.with(name, values[i])
	}
	return outer
}

// integral returns an atom whose arguments are the integrand and the limits.
func (s *scope) integral(integrand func(t poly.Rat) poly.Rat, from, to poly.Rat) poly.Rat {
	if from.Equal(to) && !isInfinite(from) {
		return poly.Rat{}
	}
	// The variable of integration is named by its depth, and is new to every value from outside.
	s.depth++
	defer func() { s.depth-- }()
	t := "#" + strconv.Itoa(s.depth)
	return s.integralOver(t, s.tidy(integrand(symbol(t))), from, to)
}

func (s *scope) integralOver(t string, body, from, to poly.Rat) poly.Rat {
	switch {
	case body.IsZero(), from.Equal(to) && !isInfinite(from):
		return poly.Rat{}
	case !isInfinite(from) && !isInfinite(to) && !slices.Contains(s.free(body), t):
		return product(body, to.Sub(from))
	}
	value := s.atom("integral"+t, atom{
		args: []poly.Rat{body, from, to}, opaque: true,
		at: func(args []poly.Rat) poly.Rat { return s.integralOver(t, args[0], args[1], args[2]) },
		diff: func(v string) poly.Rat {
			total := s.integralOver(t, s.tidy(s.diff(body, v)), from, to)
			for i, end := range []poly.Rat{from, to} {
				if speed := s.diff(end, v).Mul(integer(2*i - 1)); !speed.IsZero() {
					total = total.Add(product(speed, s.subst(body, env{t: end})))
				}
			}
			return total
		},
	})
	a := s.atoms[value.Vars()[0]]
	a.free = slices.DeleteFunc(a.free, func(v string) bool { return v == t })
	return value
}

// ends returns the values of two limits, which may be the symbol inf or its negative.
func (s *scope) ends(lower, upper expr.Expr, at env) (ends [2]poly.Rat) {
	for i, e := range []expr.Expr{lower, upper} {
		switch inf := expr.Sym("inf"); {
		case e.Equal(inf):
			ends[i] = symbol("inf")
		case e.Equal(expr.Neg(inf)):
			ends[i] = symbol("inf").Neg()
		default:
			ends[i] = s.tidy(s.value(e, at))
		}
	}
	return ends
}

func isInfinite(end poly.Rat) bool { return end.Has("inf") }
