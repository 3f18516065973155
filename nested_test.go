package staircase_test

import (
	"errors"
	"slices"
	"testing"

	"github.com/staircase/staircase"
	"github.com/staircase/staircase/certificate/check"
	"github.com/staircase/staircase/ore"
	"github.com/staircase/staircase/telescoping"
)

// The analyses of a nested integral share their findings. They must still find each condition, and each wrong boundary term.
func TestTripleIntegralAndItsFalseTwins(t *testing.T) {
	request := staircase.TelescopeRequest{Term: "1/((1-t/3*(x*y+x*z+y*z))*sqrt(1-x^2)*sqrt(1-y^2)*sqrt(1-z^2))", Variables: []ore.Generator{{Var: "t"}}}
	for _, v := range []string{"x", "y", "z"} {
		request.Over = append(request.Over, staircase.Range{Operation: telescoping.Integral, Var: v, From: "-1", To: "1"})
	}
	result, err := staircase.Telescope(t.Context(), request)
	if err != nil {
		t.Fatal(err)
	}
	if d := result.Derivation; len(d.Assumptions()) > 0 || !slices.Equal(d.Conditions(), []string{"t > -3", "t < 1"}) {
		t.Fatalf("conditions %q, assumptions %q", d.Conditions(), d.Assumptions())
	}
	verify := func(change func(last *check.Step)) ([]check.Report, error) {
		c := result.Certificate
		c.Steps = slices.Clone(c.Steps)
		last := &c.Steps[len(c.Steps)-1]
		last.Relations = slices.Clone(last.Relations)
		change(last)
		return check.Verify(t.Context(), check.File{Format: check.Format, Certificates: []check.Certificate{c}})
	}
	_, err = verify(func(last *check.Step) { last.Relations[0].RHS, last.Relations[0].Upper = "1/10^30", "1/10^30" })
	if _, refused := errors.AsType[*check.Refusal](err); !refused {
		t.Errorf("a wrong boundary term: %v", err)
	}
	reports, err := verify(func(last *check.Step) { last.Domain, last.Conditions = nil, nil })
	if err != nil || len(reports[0].Missing) == 0 {
		t.Errorf("without its conditions: %v, %v", reports, err)
	}
}
