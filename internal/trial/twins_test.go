package trial

import (
	"math/big"
	"testing"

	"github.com/staircase/staircase/internal/direct"
	"github.com/staircase/staircase/internal/domain"
)

func TestFalseTwinsOfDoubleIntegrals(t *testing.T) {
	const left = "integral(integral(x^a*y^(a+1/2),x,0,1),y,0,1)"
	expect(t, statement(t, left+" = 2/((a+1)*(2*a+3))", "", "a > 0"), Quick, Agrees)
	for _, right := range []string{"2/((a+1)*(2*a+5))", "2/((a+1)*(2*a+3))+1/1000", "(2+1/10^6)/((a+1)*(2*a+3))"} {
		expect(t, statement(t, left+" = "+right, "", "a > 0"), Quick, Fails)
	}
}

// Three axes are compared, though a failure is beyond a second opinion.
func TestFalseTwinsOfTripleIntegrals(t *testing.T) {
	f := parse(t, "integral(integral(integral(1/(1-(1-x*y)*z-t*x*y*z*(1-x)*(1-y)*(1-z)),x,0,1),y,0,1),z,0,1)")
	equation := func(lowest, right string) Statement {
		s := statement(t, "0 = "+right, "", "t > 0; t < 1/40")
		for order, c := range []string{lowest, "7*t^2-112*t+1", "3*t*(2*t^2-51*t+1)", "t^2*(t^2-34*t+1)"} {
			s.Left = append(s.Left, Term{Coefficient: parse(t, c), Formula: f, Orders: map[string]int{"t": order}})
		}
		return s
	}
	expect(t, equation("t-5", "-12"), Quick, Agrees)
	for _, twin := range [][2]string{{"2*t-5", "-12"}, {"t-5", "-12-1/100"}} {
		j, err := newJudge(t.Context(), equation(twin[0], twin[1]), plans[Quick].budget)
		if f := j.compare(domain.Point{"t": big.NewRat(3, 128)}, direct.Machine, j.budget/2); err != nil || f.kind != unequal {
			t.Errorf("%v: kind %v, %s, %v", twin, f.kind, f.Reason, err)
		}
	}
}

func TestFalseTwinsOfDoubleContours(t *testing.T) {
	const left = "contour(integral(contour(integral(1/(u^4*v^3*(1-u-v)),v,1/3,1/3)),u,1/4,1/4))"
	expect(t, statement(t, left+" = -40*pi^2", "", "-"), Quick, Agrees)
	for _, right := range []string{"-44*pi^2", "-40*pi^2*(1+1/10^3)"} {
		expect(t, statement(t, left+" = "+right, "", "-"), Quick, Fails)
	}
}

func TestFalseTwinsOfDampedWaves(t *testing.T) {
	const left = "integral(x*besselj(1,x/3)*besseli(1,x/3)*besselj(0,x)*besselk(0,x),x,0,inf)"
	expect(t, statement(t, left+" = 0", "", "-"), Quick, Agrees)
	expect(t, statement(t, left+" = 1/100", "", "-"), Quick, Fails)
	// This is below the screen, and a second opinion on it is past the budget.
	if o := expect(t, statement(t, left+" = 1/10^16", "", "-"), Quick, Undecided); o.Left.Sub(o.Right).Re.Sign() >= 0 {
		t.Errorf("the sides were not told apart: %v and %v", o.Left, o.Right)
	}
}
