package direct

import (
	"errors"
	"testing"
)

// Each of these jumps where its two frequencies meet. A refusal will do, but not the value there, nor "diverges".
func TestSlowBeatsAreNotMissed(t *testing.T) {
	const halfPi = "1.570796326794896619231321691639751442099"
	for formula, want := range map[string]string{
		"sum(sin(k)*cos((1-exp(-120))*k)/k,k,1,inf)+1/2":      halfPi,
		"sum(sin(k)*cos((1-10^(-10))*k)/k,k,1,inf)+1/2":       halfPi,
		"sum(sin(k)*cos(k-sqrt(k)/10^20)/k,k,1,inf)-1/2":      "1.356194490192344929",
		"integral(sin(t)*cos(t-sqrt(t)/10^20)/t,t,0,inf)":     "2.356194490192344929",
		"integral(sin(t^2)*cos(t^2-t/10^20)/t,t,0,inf)":       "1.178097245096172464",
		"sum(sin(k)*cos((1+exp(-150))*k)/k,k,1,inf)":          "-0.5",
		"sum((-1)^k*sin((pi-10^(-30))*k)/k,k,1,inf)":          "-1.570796326794896619231321691639251442099",
		"integral(sin(t)*cos((1-exp(-120))*t)/t,t,0,inf)":     halfPi,
		"integral(sin(t)*sin(sinh(60)/cosh(60)*t)/t,t,0,inf)": "60",
		"integral((cos(t)-cos((1-10^(-52))*t))/t,t,0,inf)":    "-1e-52",
		"integral(besselj(0,t)*sin((1+10^(-40))*t),t,0,inf)":  "70710678118654752440.08443621048490392848",
	} {
		got, err := Evaluate(t.Context(), Request{Formula: parse(t, formula), Digits: 5, Budget: 3e7})
		if !errors.Is(err, ErrCannotTell) && (err != nil || !overlap(got, reference(t, want))) {
			t.Errorf("%s is %v, %v, not %s", formula, got, err, want)
		}
	}
}
