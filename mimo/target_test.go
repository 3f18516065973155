package mimo

import (
	"math"
	"strings"
	"testing"

	"github.com/staircase/staircase/internal/fault"
)

func solve(t *testing.T, opts Options, g Goal) Result {
	t.Helper()
	results, err := Target(t.Context(), []Goal{g}, opts)
	if err != nil {
		t.Fatal(err)
	}
	return results[0]
}

func TestTargetInvertsEvaluate(t *testing.T) {
	for _, level := range []string{"23.4567", "-17", "0.00001", "400"} {
		c := Physical{NR: 6, NT: 4, K: db("7"), AS: num("52"), ThetaC: num("5"), EbN0: db(level)}
		for _, p := range []Point{
			{Measure: Outage, Arg: db("-10")}, {Measure: SEP, PSK: 3}, {Measure: Capacity}, {Measure: SumRate},
			{Measure: Variance}, {Measure: MGF, Arg: num("-2")},
		} {
			p.Channel = c
			goal := Goal{Point: p, Value: values(t, Options{Digits: 70}, p)[0].Value, PerBit: true}
			open := c
			open.EbN0 = Number{}
			goal.Point.Channel = open
			for _, digits := range []int{3, 10, 30} {
				if testing.Short() && digits > 10 {
					continue
				}
				r := solve(t, Options{Digits: digits}, goal)
				if r.Err != nil || !r.Value.IsDB() {
					t.Fatalf("%s at %s dB: %+v", p.Measure, level, r)
				}
				within(t, string(p.Measure), r.Value, level, digits)
			}
		}
	}
}

func TestTargetOnThePlateau(t *testing.T) {
	// In Rayleigh fading with N = 1 the outage is 1 − exp(−τ/Γ1), so here Γ1 = 1/(60·ln 10).
	p := Point{Channel: Reduced{NR: 2, NT: 2, X1: num("0"), X2: num("0")}, Measure: Outage, Arg: num("1")}
	r := solve(t, Options{}, Goal{Point: p, Value: num("0." + strings.Repeat("9", 60))})
	if r.Err != nil {
		t.Fatal(r.Err)
	}
	within(t, "Gamma1", r.Value, Float(-10*math.Log10(60*math.Ln10)).text, 10)
}

func TestTargetAtZeroDB(t *testing.T) {
	r := solve(t, Options{}, Goal{Point: Point{Channel: Reduced{NR: 6, NT: 4, X1: num("0"), X2: num("5")}, Measure: Mean}, Value: num("3")})
	if r.Value.text != "0" || r.Error.float > 1e-29 || r.Gamma1.float != 1 {
		t.Errorf("%+v", r)
	}
}

func TestTargetOfScenario(t *testing.T) {
	c := Physical{NR: 3, NT: 2, Scenario: Scenario{Name: "B3"}}
	p := Point{Channel: c, Measure: Outage, Arg: db("8.2")}
	r := solve(t, Options{Digits: 7}, Goal{Point: p, Value: num("1e-3")})
	if r.Err != nil {
		t.Fatal(r.Err)
	}
	c.SNR = r.Value
	p.Channel = c
	within(t, "outage", values(t, Options{Digits: 4}, p)[0].Value, "1e-3", 4)
}

func TestTargetsThatCannotBeMet(t *testing.T) {
	c := Physical{NR: 2, NT: 2, K: num("1")}
	withSNR := c
	withSNR.SNR = db("3")
	for _, g := range []Goal{
		{Point: Point{Channel: c, Measure: Outage, Arg: num("1")}, Value: num("1")},
		{Point: Point{Channel: c, Measure: Outage, Arg: num("1")}, Value: num("0")},
		{Point: Point{Channel: c, Measure: Outage, Arg: num("1")}},
		{Point: Point{Channel: c, Measure: Outage, Arg: num("0")}, Value: num("0.1")},
		{Point: Point{Channel: c, Measure: SEP}, Value: num("0.75")},
		{Point: Point{Channel: c, Measure: PDF, Arg: num("1")}, Value: num("0.1")},
		{Point: Point{Channel: c, Measure: Capacity}, Value: num("5000")},
		{Point: Point{Channel: withSNR, Measure: Capacity}, Value: num("5")},
		{Value: num("5")},
	} {
		if r := solve(t, Options{}, g); !fault.IsInput(r.Err) {
			t.Errorf("%+v: %+v", g, r)
		}
	}
}
