package check_test

import (
	"testing"

	"github.com/staircase/staircase/certificate/check"
)

// A step that was confirmed on one domain says nothing beyond it, nor of another relation.
func TestMemoryOfAnIntegralServesOnlyNarrowerDomains(t *testing.T) {
	var memory check.Memory
	for _, c := range []struct {
		telescoper string
		stated     []string
		missing    string
		refused    bool
	}{
		{"x Dx, 1 1", []string{"x > 0"}, "", false},
		{"x Dx, 1 1", []string{"x > 1", "x < 2"}, "", false},
		{"x Dx, 1 1", []string{"x < 2"}, "x > 0", false},
		{"x Dx, 2 1", []string{"x > 1", "x < 2"}, "", true},
		{"x Dx, 1 1", []string{"x < -1"}, "", true},
	} {
		laplace := stating(forged("exp(-x*t)", "integral t 0 inf", "Dx", c.telescoper, "t exp(-x*t)", ""), c.stated...)
		reports, err := memory.Verify(t.Context(), check.File{Format: check.Format, Certificates: []check.Certificate{laplace}})
		if (err != nil) != c.refused || err == nil && reports[0].Missing.String() != c.missing {
			t.Errorf("%s with %s: got %v, %v", c.telescoper, c.stated, reports, err)
		}
	}
}
