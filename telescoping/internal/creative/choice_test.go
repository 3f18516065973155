package creative

import (
	"slices"
	"testing"

	"github.com/staircase/staircase/ore/poly"
)

// Any constant may be added to the certificate of a rational integrand. With the basis x−1 the constant
// has a pole, and to cancel that takes the value of the denominator at 1.
func TestShortCertificateWherePolesDoNoHarm(t *testing.T) {
	p := problem(t, "(1/(x^2+t)^22+1/(x^2+t))/(x-1)", "Dx: 1/(x-1)", "Dt: 0")
	few := solved(t, p).Relations[0]
	p.AnyPoles = true
	short := solved(t, p).Relations[0]
	if !slices.EqualFunc(few.Coeffs, short.Coeffs, poly.Poly.Equal) {
		t.Errorf("the telescopers %v and %v differ", few.Coeffs, short.Coeffs)
	}
	pole := rat(t, "x-1").Num()
	if _, has := few.Certificate[0].Den().Div(pole); has {
		t.Errorf("%v has a pole that it can do without", few.Certificate[0].Den())
	}
	if a, b := few.Certificate[0].Num().Len(), short.Certificate[0].Num().Len(); a < 2*b {
		t.Errorf("the short certificate has %d terms, and the other %d", b, a)
	}
}
