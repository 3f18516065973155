package form_test

import (
	"errors"
	"math/big"
	"testing"

	"github.com/staircase/staircase/ore/expr"
	"github.com/staircase/staircase/telescoping/internal/form"
)

// region returns the space of large integers n.
func region(t *testing.T) *form.Space {
	return form.NewSpace(t.Context(), form.Config{Integers: []string{"n"}, Direction: map[string]*big.Rat{"n": big.NewRat(1, 1)}})
}

func TestVanishes(t *testing.T) {
	for text, want := range map[string]bool{
		"gamma(a)*gamma(1-a)-pi/sin(pi*a)":                               true,
		"gamma(a)*gamma(-a)-pi/sin(pi*a)":                                false,
		"gamma(3*a)*2*pi-3^(3*a-1/2)*gamma(a)*gamma(a+1/3)*gamma(a+2/3)": true,
		"(2*n)!*sqrt(pi)-4^n*n!*gamma(n+1/2)":                            true,
		"gamma(1/4)*gamma(3/4)-pi*sqrt(2)":                               true,
		"cos((n+1)*pi/3)+cos((n-1)*pi/3)-cos(n*pi/3)":                    true,
		"sin(2*n*pi/3)+(-1)^n*sin(n*pi/3)":                               true,
		"cos(2*a*pi/3)-cos(a*pi)*cos(a*pi/3)":                            false,
		"besselj(-n,x)-(-1)^n*besselj(n,x)":                              true,
		"besselj(-a,x)-(-1)^a*besselj(a,x)":                              false,
		"1/(1+exp(a))^2*(1+exp(a))-1/(1+exp(a))":                         true,
		"sqrt(x^2)-x":                                                    false,
		"hyp2f1(1,1/2,3/2,-1)-pi/4":                                      true,
		"binomial(-n,n)-(-1)^n*binomial(2*n-1,n)":                        true,
		"binomial(n,2*n)":                                                true,
	} {
		s := region(t)
		if got := s.Vanishes(s.Of(form.Must(expr.Parse(text)))); got != want {
			t.Errorf("%s: got %v", text, got)
		}
	}
}

func TestThreshold(t *testing.T) {
	for text, want := range map[string]int{"(n-5)!": 5, "1/(n-7)": 8, "binomial(2*n-7,n)": 7, "1/(3-n)!": 4} {
		s := region(t)
		s.Of(form.Must(expr.Parse(text)))
		if got, _ := s.Threshold("n"); got != want {
			t.Errorf("%s has its form from n = %d on, not %d", text, want, got)
		}
	}
}

func TestUndefined(t *testing.T) {
	for _, text := range []string{"(-n)!", "0^(-n)", "besselk(n,0)", "hyp2f1(1,1,2,1)", "log(n-n)", "1/(sin(a)^2+cos(a)^2-1)"} {
		if err := form.Try(func() { region(t).Of(form.Must(expr.Parse(text))) }); !errors.Is(err, form.ErrUndefined) {
			t.Errorf("%s: got %v", text, err)
		}
	}
}
