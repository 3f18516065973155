package mimo

import (
	"math"
	"slices"
	"testing"
)

func matrix(t testing.TB, text string) *Matrix {
	t.Helper()
	m, err := ParseMatrix([]byte(text))
	if err != nil {
		t.Fatal(err)
	}
	return m
}

// everyMeasure returns a point for each measure of one stream, with arguments near the bulk of an SNR of about 10.
func everyMeasure(c Channel) []Point {
	return []Point{
		{Channel: c, Measure: Outage, Arg: num("6.6")}, {Channel: c, Measure: PDF, Arg: num("5")},
		{Channel: c, Measure: MGF, Arg: num("-0.3")}, {Channel: c, Measure: MGF, Arg: num("0.002")},
		{Channel: c, Measure: SEP, PSK: 2}, {Channel: c, Measure: SEP, PSK: 8}, {Channel: c, Measure: Capacity},
		{Channel: c, Measure: Mean}, {Channel: c, Measure: Variance}, {Channel: c, Measure: AmountOfFading},
	}
}

// agreeWithSimulation checks that about 95% of the intervals hold the exact values, and that twice their width holds all.
func agreeWithSimulation(t *testing.T, exact, simulation Options, points []Point) {
	t.Helper()
	simulation.Method = Sim
	want, misses := values(t, exact, points...), 0
	for i, got := range values(t, simulation, points...) {
		x := want[i].Value.float
		if x < got.Low.float || x > got.High.float {
			misses++
		}
		if math.Abs(x-got.Value.float) > 2*got.Error.float || got.Accuracy != Statistical || got.Error.float > 0.2*x+1e-3 {
			t.Errorf("%+v: simulated %s ± %s, exact %s", points[i], got.Value, got.Error, want[i].Value)
		}
	}
	if misses > len(points)/8+1 {
		t.Errorf("%d of %d intervals miss the exact value", misses, len(points))
	}
}

func TestSimulationAgreesForEveryMeasureAndStream(t *testing.T) {
	var points []Point
	for _, c := range []Physical{
		{NR: 6, NT: 4, K: db("7"), AS: num("52"), ThetaC: num("5"), SNR: db("13")},
		{NR: 5, NT: 3, K: db("3"), AS: num("12"), ThetaC: num("25"), ThetaT: num("-10"), Spacing: num("0.7"), SNR: db("12")},
		{NR: 2, NT: 2, K: num("0"), SNR: db("10")},
		{NR: 3, NT: 1, K: num("2"), AS: num("10"), SNR: db("4")},
		{
			NR: 4, NT: 3, K: num("4"), SNR: db("13"), LOS: matrix(t, "1\n0.2+2i\n-1i"),
			Correlation: matrix(t, "1.2,0.5+0.3i,0.1i\n0.5-0.3i,1,-0.4\n-0.1i,-0.4,0.8"),
		},
		{NR: 10, NT: 8, K: db("0"), AS: num("2"), SNR: db("135")}, // R_T is singular in float64
	} {
		for c.Stream = 1; c.Stream <= c.NT; c.Stream++ {
			if c.NT < 8 {
				points = append(points, everyMeasure(c)...)
			} else {
				points = append(points, Point{Channel: c, Measure: Capacity})
			}
		}
		c.Stream = 0
		points = append(points, Point{Channel: c, Measure: SumRate})
	}
	points = append(points, everyMeasure(Reduced{6, 4, num("20.981"), num("72.9"), num("3")})...)
	points = append(points, everyMeasure(Reduced{6, 4, num("120"), num("0"), num("0.2")})...)
	agreeWithSimulation(t, Options{}, Options{Samples: 100_000, Seed: 1}, points)
}

func TestIntervalsCoverAtTheirLevel(t *testing.T) {
	points := everyMeasure(Physical{NR: 3, NT: 2, K: db("3"), SNR: db("9")})
	want, misses := values(t, Options{}, points...), make([]int, len(points))
	const runs = 300
	for seed := range uint64(runs) {
		for i, r := range values(t, Options{Method: Sim, Samples: 4000, Seed: seed}, points...) {
			if x := want[i].Value.float; x < r.Low.float || x > r.High.float {
				misses[i]++
			}
		}
	}
	if slices.Min(misses) < runs/100 || slices.Max(misses) > runs/10 {
		t.Errorf("misses in %d runs, by measure: %v", runs, misses)
	}
}

func TestSimulationDependsOnlyOnTheSeed(t *testing.T) {
	c := Physical{NR: 6, NT: 4, K: db("7"), AS: num("52"), SNR: db("13")}
	points := append(everyMeasure(c), Point{Channel: c, Measure: MLRate})
	opts := Options{Method: Sim, Samples: 50_001, Seed: 7, Workers: 1}
	want := values(t, opts, points...)
	if opts.Workers = 5; !slices.Equal(values(t, opts, points...), want) {
		t.Error("the number of workers changes the results")
	}
	if values(t, opts, points[5])[0] != want[5] {
		t.Error("the other points change a result")
	}
	if opts.Seed++; slices.Equal(values(t, opts, points...), want) {
		t.Error("the seed changes nothing")
	}
}

func TestNoOutageSeen(t *testing.T) {
	p := Point{Channel: Physical{NR: 6, NT: 4, K: db("7"), SNR: db("60")}, Measure: Outage, Arg: db("8.2")}
	r := values(t, Options{Method: Sim, Samples: 10_000}, p)[0]
	if r.Value.text != "0" || r.Low.text != "0" || r.Error.text != "3.7e-4" || r.Note == "" {
		t.Errorf("%+v", r)
	}
}

// TestMLRate uses the chain rule of log det: in white Rayleigh fading at high SNR,
// the ML rate is the sum of the ZF capacities with 0, 1, ... interferers.
func TestMLRate(t *testing.T) {
	want := 0.0
	for nt := 1; nt <= 3; nt++ {
		want += values(t, Options{}, Point{Channel: Physical{NR: 5, NT: nt, K: num("0"), SNR: db("50")}, Measure: Capacity})[0].Value.float
	}
	p := Point{Channel: Physical{NR: 5, NT: 3, K: num("0"), SNR: db("50")}, Measure: MLRate}
	if r := values(t, Options{Method: Sim, Samples: 50_000}, p)[0]; math.Abs(r.Value.float-want) > 2*r.Error.float {
		t.Errorf("got %s ± %s, want %v", r.Value, r.Error, want)
	}
}
