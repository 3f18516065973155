package trial

import (
	"testing"

	"github.com/staircase/staircase/internal/recall"
)

// An integral that is 0 is lost in the error of the screen. What was kept from a true statement hides no false one.
func TestFalseTwinsAfterSharedValues(t *testing.T) {
	const (
		body = "x*besselj(1,a*x)*besseli(1,a*x)*besselj(0,x)*besselk(0,x)"
		left = "integral(" + body + ",x,0,inf)"
	)
	ctx := recall.With(t.Context())
	for _, c := range []struct {
		claim string
		want  Verdict
	}{
		{left + " = 0", Agrees},
		{left + " = a/10^6", Fails},
		// These are below the screen, and a second opinion on them is past the budget.
		{left + " = a/10^15", Undecided},
		{"integral((1+x/10^14)*" + body + ",x,0,inf) = 0", Undecided},
	} {
		if o, err := Test(ctx, statement(t, c.claim, "", "a > 0; a < 1"), Quick); err != nil || o.Verdict != c.want || c.want != Agrees && o.Left.Sub(o.Right).Re.Sign() == 0 {
			t.Errorf("%s: %v (%s), %v", c.claim, o.Verdict, o.Reason, err)
		}
	}
}
