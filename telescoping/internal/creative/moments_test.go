package creative

import (
	"testing"

	"github.com/staircase/staircase/ore/poly"
)

// The shifts add up to a certificate. Where they would be no shorter, the certificate is expanded.
func TestShiftsAreACertificate(t *testing.T) {
	for _, c := range []struct {
		term, overK, overN string
		shifts             bool
	}{
		{"1", "a*(n-k)^5/((k+1)*(5*n-4*k)*(5*n-4*k-1)*(5*n-4*k-2)*(5*n-4*k-3))", "(5*n-4*k+1)*(5*n-4*k+2)*(5*n-4*k+3)*(5*n-4*k+4)*(5*n-4*k+5)/(n-k+1)^5", true},
		{"3/a", "a*(n-k)^5/((k+1)*(5*n-4*k)*(5*n-4*k-1)*(5*n-4*k-2)*(5*n-4*k-3))", "2*(5*n-4*k+1)*(5*n-4*k+2)*(5*n-4*k+3)*(5*n-4*k+4)*(5*n-4*k+5)/(n-k+1)^5", true},
		{"1", "a*(n-k)^5/(k+1)^5", "(n+1)^5/(n-k+1)^5", false},
	} {
		p := problem(t, c.term, "Sk: "+c.overK, "Sn: "+c.overN)
		p.Compact = true
		result, err := Solve(t.Context(), p)
		if err != nil {
			t.Fatal(err)
		}
		r := result.Relations[0]
		if (r.Shifts != nil) != c.shifts {
			t.Errorf("%s: %d shifts", c.overK, len(r.Shifts))
		}
		if r.Shifts == nil {
			continue
		}
		var total poly.Rat
		for j, row := 0, p.Term; j < len(r.Shifts); j, row = j+1, act(p, p.Keep[0], row) {
			total = total.Add(r.Shifts[j].Mul(row[0]))
		}
		if r.Certificate = []poly.Rat{total}; verify(p, r) != nil {
			t.Errorf("%s: the shifts are no certificate", c.overK)
		}
	}
}
