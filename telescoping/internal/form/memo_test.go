package form

import (
	"fmt"
	"math/big"
	"testing"

	"github.com/staircase/staircase/ore/expr"
)

func TestRememberedValuesKeepTheirFactsAndDivisors(t *testing.T) {
	for _, text := range []string{"binomial(n-3,k)", "1/pochhammer(n-k,-2)", "(n-k)!/(2*k-5)!", "besselj(n,x)+besselj(n-2,x)"} {
		s := NewSpace(t.Context(), Config{Integers: []string{"n", "k"}, Direction: map[string]*big.Rat{"n": big.NewRat(3, 1), "k": big.NewRat(1, 1)}})
		read := func() string {
			s.facts, s.divisors = nil, nil
			return fmt.Sprint(s.Of(Must(expr.Parse(text))), s.facts, s.divisors)
		}
		if first, second := read(), read(); first != second || len(s.facts)+len(s.divisors) == 0 {
			t.Errorf("%s: %s, and then %s", text, first, second)
		}
	}
}
