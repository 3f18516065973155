package hgm

import (
	"fmt"
	"testing"

	"github.com/staircase/staircase/bigseries"
)

// In float64 these coefficients are mostly rounding, or both ends are one number.
func TestWalkWhereFloatsCannotTell(t *testing.T) {
	for _, c := range []struct{ g, path, integral string }{
		{"10^18-x", "1000000000000000000 1000000000000000003", "-9/2"},
		{"10^36*(1-x)", "1 1.000000000000000003", "-9/2"},
		{"1/(x-100)^12", "101 102", "(1-1/2^11)/11"},
		{"1/(x-10^15)^2", "1000000000000001 1000000000000002", "1/2"},
		{"2*(x-10^6)/(1+(x-10^6)^2)^2", "1000001 1000002", "3/10"},
		{"16*(10*x-79)^15*(10*x-79)^16/(1+(10*x-79)^16)^3", "0 79/10", "-(1-1/(1+79^16))^2/20"},
	} {
		system := must(ParseJSON(fmt.Appendf(nil, `{"format": 1, "variables": ["x"], "parameters": [], "matrices": {"x": [[%q]]}}`, c.g)))
		for _, digits := range []int{3, 10} {
			vectors, err := system.Walk(t.Context(), Problem{Path: path(c.path), Initial: fixed(bigseries.Int(1)), Digits: digits})
			if err == nil {
				err = mismatch(vectors[1][0], nil, closedForm("exp("+c.integral+")", digits), digits)
			}
			if err != nil {
				t.Errorf("%s to %d digits: %v", c.g, digits, err)
			}
		}
	}
}
