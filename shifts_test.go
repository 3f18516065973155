package staircase

import (
	"math/big"
	"slices"
	"testing"

	"github.com/staircase/staircase/certificate/check"
	"github.com/staircase/staircase/ore"
	"github.com/staircase/staircase/ore/expr"
	"github.com/staircase/staircase/ore/poly"
	"github.com/staircase/staircase/telescoping"
)

// A certificate in shifts has the telescoper and the value of the expanded one, and the checker refuses any change to it.
func TestCertificatesInShifts(t *testing.T) {
	const term = "(-1)^k*(5*n-4*k)!*a^k*3^n/((n-k)!^5*k!)"
	request := TelescopeRequest{Term: term, Over: []Range{{Operation: telescoping.Sum, Var: "k"}}, Variables: []ore.Generator{{Var: "n", Shift: true}}}
	plain, err := Telescope(t.Context(), request)
	if err != nil {
		t.Fatal(err)
	}
	request.Compact = true
	compact, err := Telescope(t.Context(), request)
	if err != nil {
		t.Fatal(err)
	}
	want, got := plain.Derivation.Result(), compact.Derivation.Result()
	if got.Relations[0].Shifts == nil || len(got.Assumptions) > 0 || got.Relations[0].Telescoper.String() != want.Relations[0].Telescoper.String() {
		t.Fatalf("%s: %d shifts, the assumptions %q, and the telescoper %v", term, len(got.Relations[0].Shifts), got.Assumptions, got.Relations[0].Telescoper)
	}
	if a, b := multiplierAtPoint(t, got), multiplierAtPoint(t, want); !a.Equal(b) {
		t.Errorf("%s: the certificate is %v at a point, and not %v", term, a, b)
	}
	relation := &compact.Certificate.Steps[0].Relations[0]
	parts := relation.Certificate
	for i, forge := range []func(p []check.Part){
		func(p []check.Part) { p[0].Coefficient = "(" + p[0].Coefficient + ")+1" },
		func(p []check.Part) { p[len(p)-1].Coefficient = "(" + p[len(p)-1].Coefficient + ")*(-1)^n" },
		func(p []check.Part) { p[1].Function, p[2].Function = p[2].Function, p[1].Function },
	} {
		relation.Certificate = slices.Clone(parts)
		forge(relation.Certificate)
		if _, err := new(check.Memory).Verify(t.Context(), check.File{Format: check.Format, Certificates: []check.Certificate{compact.Certificate}}); err == nil {
			t.Errorf("%s: forgery %d is accepted", term, i)
		}
	}
}

func multiplierAtPoint(t *testing.T, s telescoping.Step) poly.Rat {
	multiplier, _ := s.Multiplier(s.Relations[0])
	value, err := expr.ToRat(multiplier.Subst(map[string]expr.Expr{"n": expr.Number(big.NewRat(3, 7)), "k": expr.Number(big.NewRat(5, 11)), "a": expr.Int(13)}))
	if err != nil {
		t.Fatal(err)
	}
	return value
}
