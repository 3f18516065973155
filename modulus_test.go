package staircase

import (
	"errors"
	"testing"

	"github.com/staircase/staircase/ore"
)

// The inner integral changes its form where t passes an end of its range. The first is x·(x²+48)/3 only for
// |x| ≤ 4, and is 364/3 at 5.
func TestARootThatLeavesItsRangeIsNotIgnored(t *testing.T) {
	for _, term := range []string{
		"integral(integral(abs(t-u),u,-4,4),t,0,x)",
		"integral(integral(exp(-abs(t-u)),u,-30,30),t,0,x)",
		"integral(exp(x*t)*integral(abs(t-u),u,0,1),t,-1/1000,1)",
		"integral(integral(abs(u-9),u,-9,t+20),t,0,x)",
		"integral(integral(abs(t-u),u,0,1),t,0,x)",
	} {
		_, err := Telescope(t.Context(), TelescopeRequest{Term: term, Variables: []ore.Generator{{Var: "x"}}})
		if !errors.Is(err, ErrLimit) {
			t.Errorf("%s: %v", term, err)
		}
	}
}
