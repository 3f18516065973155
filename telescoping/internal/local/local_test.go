package local_test

import (
	"errors"
	"fmt"
	"math/big"
	"testing"

	"github.com/staircase/staircase/ore/expr"
	"github.com/staircase/staircase/telescoping/internal/form"
	"github.com/staircase/staircase/telescoping/internal/local"
)

func parse(text string) expr.Expr { return form.Must(expr.Parse(text)) }

func TestLimit(t *testing.T) {
	for _, c := range [][3]string{
		{"sin(t)/t", "0", "1 []"},
		{"t^a*besselj(0,t)", "0", "0 [a]"},
		{"t^2*besselk(2,t)", "0", "2 []"},
		{"besselk(2,t)-2/t^2", "0", "-1/2 []"},
		{"t*(pi/2-atan(t))", "inf", "1 []"},
		{"t^a*(t^3+t)*(1-erf(t))", "inf", "0 []"},
		{"log(t)", "0", local.ErrDiverges.Error()},
		{"sin(t)", "inf", local.ErrUnknown.Error()},
	} {
		a := local.Analyser{Space: form.NewSpace(t.Context(), form.Config{})}
		limit, err := a.Limit(a.Of(parse(c[0])), local.Place{Var: "t", At: parse(c[1]), Side: 1})
		got := fmt.Sprint(limit.Value, " ", limit.Powers)
		if err != nil {
			got = err.Error()
		}
		if got != c[2] {
			t.Errorf("%s at %s: got %s, want %s", c[0], c[1], got, c[2])
		}
	}
}

func TestTaylorRefusesWhatIsNoSeries(t *testing.T) {
	a := local.Analyser{Space: form.NewSpace(t.Context(), form.Config{})}
	if coeffs, err := a.Taylor(a.Of(parse("(exp(t)-1)/t")), "t", 3); err != nil || fmt.Sprint(coeffs) != "[1 1/2 1/6]" {
		t.Errorf("got %v, %v", coeffs, err)
	}
	for _, text := range []string{"exp(t)+t^30*sin(1/t)", "exp(t)+exp(-1/t)", "exp(t)+t^a", "exp(t)+t*log(t)", "exp(t)+sqrt(t)"} {
		if coeffs, err := a.Taylor(a.Of(parse(text)), "t", 3); err == nil {
			t.Errorf("%s: got %v", text, coeffs)
		}
	}
}

func TestTail(t *testing.T) {
	for text, want := range map[string]error{
		"besselj(k,x)*10^k": nil, "binomial(2*k,k)/4^k/k": nil, "(-1)^k/k": nil,
		"1/k": local.ErrDiverges, "binomial(2*k,k)/4^k": local.ErrDiverges, "besselk(k,x)/2^k": local.ErrUnknown,
	} {
		a := local.Analyser{Space: form.NewSpace(t.Context(), form.Config{Integers: []string{"k"}, Direction: map[string]*big.Rat{"k": big.NewRat(1, 1)}})}
		if tail, err := a.Tail(a.Of(parse(text)), "k", true); !errors.Is(err, want) || len(tail.Ratios)+len(tail.Powers) > 0 {
			t.Errorf("the sum of %s: got %v, %v; want %v", text, tail, err, want)
		}
	}
}

func TestSignIsNotFooledByRounding(t *testing.T) {
	s := form.NewSpace(t.Context(), form.Config{})
	// The difference is 0.26, and its two terms agree to 22 digits.
	if sign, known := local.Sign(s.Of(parse("10^21*pi-3141592653589793238462-0.38"))); known && sign != 1 {
		t.Errorf("got %d", sign)
	}
}
