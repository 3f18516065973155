package main

import (
	"cmp"
	"context"
	"math/big"
	"os"

	"github.com/staircase/staircase/bigseries"
	"github.com/staircase/staircase/hgm"
	"github.com/staircase/staircase/internal/lists"
	"github.com/staircase/staircase/mimo"
)

const (
	systemFile  = "mimo/internal/systems/outage.json"
	curvePoints = 1000
	floatDigits = 10
)

// A job is one of our computations. prepare reads its input, and returns the work that is timed.
type job struct {
	name    string
	repeats int
	prepare func() (work, error)
	peers   []peer
}

// A work computes values, and returns the first.
type work func(context.Context) (string, error)

// The channels of the paper's Table I, and one with z = 1000.
var (
	small  = outage(6, 4, 20.981, 72.9, 9.5)
	medium = outage(60, 40, 186.426, 7559.4, 0.49)
	large  = outage(600, 400, 1857.017, 745130.7, 0.0425)
	far    = outage(6, 4, 666.667, 1000, 2.5)
)

var jobs = append([]job{
	{"hgm 6x4, 10 digits", 10000, evaluation(mimo.HGM, floatDigits, small), nil},
	{"hgm 60x40, 10 digits, all included", 10000, evaluation(mimo.HGM, floatDigits, medium), scipyPeers()},
	{"hgm 60x40, 10 digits, only the walk that SciPy does", 10000, walkAlone, stiffPeers()},
	{"hgm 600x400, 10 digits", 10000, evaluation(mimo.HGM, floatDigits, large), nil},
	{"hgm z=1000, 100 digits", 10, evaluation(mimo.HGM, 100, far), nil},
	{"hgm N=22/7, 100 digits", 10, fractional(100).prepare, oreAlgebra(100)},
	{"hgm N=22/7, 1000 digits", 1, fractional(1000).prepare, oreAlgebra(1000)},
	{"mixture 60x40, 1000 SNRs", 50, evaluation(mimo.Mixture, floatDigits, curve()...), nil},
	{"series z=1000, 1000 digits", 5, evaluation(mimo.Series, 1000, far), nil},
	{"mixture 256x32 UMa, sum rate, 30 SNRs", 1, evaluation(mimo.Auto, floatDigits, sumRates()...), nil},
}, receiverJobs()...)

func outage(nr, nt int, x1, x2, gamma float64) mimo.Point {
	channel := mimo.Reduced{NR: nr, NT: nt, X1: mimo.Float(x1), X2: mimo.Float(x2), Gamma1: mimo.Float(gamma)}
	return mimo.Point{Channel: channel, Measure: mimo.Outage, Arg: mimo.Float(6.6)}
}

// curve returns the paper's 60×40 channel at Eb/N0 from 0 to 5 dB.
func curve() []mimo.Point {
	points := make([]mimo.Point, curvePoints)
	for i := range points {
		channel := mimo.Physical{NR: 60, NT: 40, K: mimo.Float(7).DB(), AS: mimo.Float(52), ThetaC: mimo.Float(5), EbN0: mimo.Float(float64(i) / 200).DB()}
		points[i] = mimo.Point{Channel: channel, Measure: mimo.Outage, Arg: mimo.Float(8.2).DB()}
	}
	return points
}

// sumRates returns the sum rate of 256×32 in the scenario UMa, at SNRs from −10 to 19 dB.
func sumRates() []mimo.Point {
	points := make([]mimo.Point, 30)
	for i := range points {
		channel := mimo.Physical{NR: 256, NT: 32, Scenario: mimo.Scenario{Name: "UMa"}, SNR: mimo.Float(float64(i - 10)).DB()}
		points[i] = mimo.Point{Channel: channel, Measure: mimo.SumRate}
	}
	return points
}

func evaluation(method mimo.Method, digits int, points ...mimo.Point) func() (work, error) {
	return func() (work, error) {
		return func(ctx context.Context) (string, error) { return evaluate(ctx, method, digits, points) }, nil
	}
}

// evaluate computes every point on one thread, and returns the first value.
func evaluate(ctx context.Context, method mimo.Method, digits int, points []mimo.Point) (string, error) {
	results, err := mimo.Evaluate(ctx, points, mimo.Options{Method: method, Digits: digits, Workers: 1})
	for _, r := range results {
		err = cmp.Or(err, r.Err)
	}
	if err != nil {
		return "", err
	}
	return results[0].Value.String(), nil
}

// A problem is an initial value problem for the outage system, as the peers read it.
type problem struct {
	Row        []string // the last row of the companion matrix
	Parameters map[string]string
	From, To   string
	Vector     []string
	Digits     int
	Solver     string // of SciPy
	Value      string // for SciPy, the first component at the end
}

// fractional returns the walk to z = 1000 with numbers of antennas that are not
// integers. No channel gives its initial values, so they are simple fractions.
func fractional(digits int) problem {
	return problem{
		Parameters: map[string]string{"N": "22/7", "NR": "32/5", "c1": "2/3", "Gamma1": "5/2", "tau": "7/3"},
		From:       "1/4", To: "1000", Vector: []string{"1/2", "-1/30", "1/200", "-1/1000", "1/5000"}, Digits: digits,
	}
}

// paperWalk returns the walk of 60×40 from the paper's initial point.
func paperWalk(ctx context.Context) (problem, error) {
	start, err := mimo.Initial(ctx, medium, mimo.Float(0.05692), mimo.Options{Digits: 17})
	p := problem{
		Parameters: map[string]string{"N": "21", "NR": "60", "c1": start.C1.String(), "Gamma1": start.Gamma1.String(), "tau": medium.Arg.String()},
		From:       start.Z.String(), To: start.End.String(), Digits: floatDigits,
	}
	for _, x := range start.Vector {
		p.Vector = append(p.Vector, x.String())
	}
	return p, err
}

// walkAlone leaves the initial values out of the time, as SciPy's rows do. Putting in the parameters stays in it.
func walkAlone() (work, error) {
	p, err := paperWalk(context.Background())
	if err != nil {
		return nil, err
	}
	return p.prepare()
}

func outageSystem() (*hgm.System, error) {
	data, err := os.ReadFile(systemFile)
	if err != nil {
		return nil, err
	}
	return hgm.ParseJSON(data)
}

func fraction(text string) *big.Rat {
	x, _ := new(big.Rat).SetString(text)
	return x
}

func (p problem) prepare() (work, error) {
	system, err := outageSystem()
	initial := lists.Map(p.Vector, fraction)
	walk := hgm.Problem{
		Parameters: map[string]*big.Rat{}, Path: [][]*big.Rat{{fraction(p.From)}, {fraction(p.To)}}, Digits: p.Digits, Components: []int{0},
		Initial: func(prec uint) (vector []bigseries.Ball, _ error) {
			for _, x := range initial {
				vector = append(vector, bigseries.FromRat(x, prec))
			}
			return vector, nil
		},
	}
	for name, x := range p.Parameters {
		walk.Parameters[name] = fraction(x)
	}
	return func(ctx context.Context) (string, error) {
		vectors, err := system.Walk(ctx, walk)
		if err != nil {
			return "", err
		}
		return vectors[1][0].Text(p.Digits)
	}, err
}
