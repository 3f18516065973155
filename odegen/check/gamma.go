package check

import (
	"github.com/staircase/staircase/ore/poly"
)

var gammaQuotients = []string{"gamma", "factorial", "binomial", "pochhammer"}

// gammaQuotient returns the value of one of gammaQuotients, or reports a pole.
func (s *scope) gammaQuotient(name string, args []poly.Rat) (value poly.Rat, pole bool) {
	switch name {
	case "binomial":
		return s.binomial(args[0], args[1])
	case "pochhammer":
		return s.pochhammer(args[0], args[1])
	case "factorial":
		args[0] = args[0].Add(one)
	}
	if s.pole(args[0]) {
		return value, true
	}
	return s.gamma(args[0]), false
}

// binomial is, for an integer k, a(a-1)…(a-k+1)/k! if k ≥ 0 and 0 otherwise.
func (s *scope) binomial(a, k poly.Rat) (value poly.Rat, pole bool) {
	if s.pole(k.Add(one)) {
		return value, false
	}
	if n, ok := asInt(k); ok && !(isWholeNumber(a) && a.Num().Sign() >= 0 && a.Sub(k).Sub(k).Num().Sign() < 0) {
		return quotient(rising(a.Sub(k).Add(one), n), rising(one, n)), false
	} else if ok {
		return s.binomial(a, a.Sub(k))
	}
	if rest := a.Sub(k); isWholeNumber(rest) && rest.Num().Sign() < 0 && !s.signed(k) {
		return value, false
	}
	// binomial(a,k) = (a-k+1)ₖ/k!, which also holds for a negative integer a.
	if value, pole = s.pochhammer(a.Sub(k).Add(one), k); pole {
		return value, true
	}
	return quotient(value, s.gamma(k.Add(one))), false
}

// pochhammer is gamma(a+k)/gamma(a), and its limit in a where both are poles.
func (s *scope) pochhammer(a, k poly.Rat) (value poly.Rat, pole bool) {
	end := a.Add(k)
	if n, ok := asInt(k); ok && n >= 0 {
		return rising(a, n), false
	}
	// An integer k whose sign is unknown is taken to lie where the value is neither 0 nor a pole.
	switch above, below := s.pole(end), s.pole(a); {
	case above && below, (above || below) && s.wholeValued(k) && !s.signed(k):
		return product(s.power(minusOne, k), quotient(s.gamma(one.Sub(a)), s.gamma(one.Sub(end)))), false
	case above || below:
		return value, above
	}
	return quotient(s.gamma(end), s.gamma(a)), false
}

// gamma returns gamma(x), where x is no pole, as a multiple of an atom that is whole steps away.
// The multiplier may vanish where the atom has a pole. That does no harm, since an identity
// between meromorphic functions holds at every point at which its terms are regular.
func (s *scope) gamma(x poly.Rat) poly.Rat {
	from := x
	if c, ok := x.Const(); ok {
		from = x.Add(floorOf(c.Neg(c))).Add(one) // in (0, 1]
	} else {
		known := false
		for _, other := range s.gammas {
			if isWholeNumber(x.Sub(other)) {
				from, known = other, true
			}
		}
		if !known {
			s.gammas = append(s.gammas, x)
		}
	}
	var value poly.Rat
	switch {
	case from.IsOne():
		value = one
	case from.Equal(fraction(1, 2)):
		value = s.power(symbol("pi"), from)
	default:
		value = s.atom("gamma", atom{args: []poly.Rat{from}, at: func(args []poly.Rat) poly.Rat {
			if s.pole(args[0]) {
				panic(undefined(spell("gamma", args)))
			}
			return s.gamma(args[0])
		}})
	}
	n, _ := asInt(x.Sub(from))
	if n < 0 {
		return quotient(value, rising(x, -n))
	}
	return product(value, rising(from, n))
}
