package staircase

import (
	"slices"
	"strings"
	"testing"

	"github.com/staircase/staircase/certificate/check"
	"github.com/staircase/staircase/internal/lists"
	"github.com/staircase/staircase/ore"
	"github.com/staircase/staircase/telescoping"
)

// The relations of a step share their factors, members and derivatives. A change to any one coefficient must be seen.
func TestEveryCoefficientOfAnIdentityCounts(t *testing.T) {
	for _, c := range []struct {
		term               string
		operation          telescoping.Operation
		over, shift, diffs string
	}{
		{"pochhammer(a,k)/pochhammer(3/2,k)*legendrep(k,x)*t^k", telescoping.Sum, "k", "", "x t"},
		{"besselj(n,t*x)*laguerrel(m,0,x)*exp(-x)*x^(1/3)", telescoping.Integral, "x", "", "t"},
		{"legendrep(n,x)*legendrep(m,x)*(1-x)^a", telescoping.Integral, "x", "n m", ""},
		{"1/((1-t*(x+y))*sqrt(1-x^2)*sqrt(1-y^2))", telescoping.Integral, "x y", "", "t"},
		{"binomial(n,k)^3/pochhammer(n+1,k)^2", telescoping.Sum, "k", "n", ""},
		{"(-1)^k*(1+2^k)*(n+k)!/(k!^2*(n-k)!)", telescoping.Sum, "k", "n", ""},
	} {
		request := TelescopeRequest{Term: c.term, Over: lists.Map(strings.Fields(c.over), func(v string) Range { return Range{Operation: c.operation, Var: v} })}
		for _, v := range strings.Fields(c.shift + " " + c.diffs) {
			request.Variables = append(request.Variables, ore.Generator{Var: v, Shift: slices.Contains(strings.Fields(c.shift), v)})
		}
		result, err := Telescope(t.Context(), request)
		if err != nil {
			t.Fatalf("%s: %v", c.term, err)
		}
		accepted := func() bool {
			_, err := new(check.Memory).Verify(t.Context(), check.File{Format: check.Format, Certificates: []check.Certificate{result.Certificate}})
			return err == nil
		}
		for _, step := range result.Certificate.Steps {
			for _, r := range step.Relations {
				texts := []*string{&r.Telescoper[0].Coefficient, &r.Telescoper[len(r.Telescoper)-1].Coefficient}
				for i := range r.Certificate {
					texts = append(texts, &r.Certificate[i].Coefficient)
				}
				for _, text := range texts {
					original := *text
					if *text = "(" + original + ")*(" + step.Arguments[0] + "+1001)/(" + step.Arguments[0] + "+1000)"; accepted() {
						t.Errorf("%s: %s is accepted in place of %s", c.term, *text, original)
					}
					*text = original
				}
			}
		}
		if !accepted() {
			t.Errorf("%s: the certificate is refused", c.term)
		}
	}
}
