package hgm

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/big"
	"strings"
	"testing"

	"github.com/staircase/staircase/bigseries"
	"github.com/staircase/staircase/internal/fault"
)

// wave is the Pfaffian system of (x+y)^a·(cos xy, sin xy).
const wave = `{"format": 1, "variables": ["x", "y"], "parameters": ["a"], "matrices": {
	"x": [["a/(x+y)", "-y"], ["y", "a/(x+y)"]],
	"y": [["a/(x+y)", "-x"], ["x", "a/(x+y)"]]}}`

func waveFunc(x []float64) [][][]float64 {
	d := 0.5 / (x[0] + x[1])
	return [][][]float64{{{d, -x[1]}, {x[1], d}}, {{d, -x[0]}, {x[0], d}}}
}

// path reads points such as "1,0 2,1/3".
func path(text string) [][]*big.Rat {
	var points [][]*big.Rat
	for field := range strings.FieldsSeq(text) {
		var x []*big.Rat
		for c := range strings.SplitSeq(field, ",") {
			r, _ := new(big.Rat).SetString(c)
			x = append(x, r)
		}
		points = append(points, x)
	}
	return points
}

func fixed(values ...bigseries.Ball) func(uint) ([]bigseries.Ball, error) {
	return func(uint) ([]bigseries.Ball, error) { return values, nil }
}

func waveProblem(points string, digits int) Problem {
	return Problem{
		Parameters: map[string]*big.Rat{"a": big.NewRat(1, 2)}, Path: path(points),
		Initial: fixed(bigseries.Int(1), bigseries.Int(0)), Digits: digits,
	}
}

func TestWalkPolygon(t *testing.T) {
	parsed, function := must(ParseJSON([]byte(wave))), must(FromFunc([]string{"x", "y"}, waveFunc))
	for _, c := range []struct {
		system *System
		digits int
	}{{parsed, 9}, {parsed, 13}, {parsed, 120}, {function, 9}} {
		p := waveProblem("1,0 1,1/3 1,2 1,2 1,3/2 5,3/2 -1,7 2,-1/7 3,1 4,15/7", c.digits)
		vectors, err := c.system.Walk(t.Context(), p)
		if err != nil {
			t.Fatal(err)
		}
		for i, x := range p.Path {
			for k, f := range []string{"cos", "sin"} {
				want := closedForm(fmt.Sprintf("sqrt(%[1]v + (%[2]v))*%[3]s((%[1]v)*(%[2]v))", x[0], x[1], f), c.digits)
				if err := mismatch(vectors[i][k], nil, want, c.digits); err != nil {
					t.Errorf("point %d: %v", i, err)
				}
			}
		}
	}
}

// The work on a stiff equation must not grow with its stiffness.
func TestWalkStiffCost(t *testing.T) {
	calls := 0
	kummer := must(FromFunc([]string{"x"}, func(x []float64) [][][]float64 { // of 1F1(1; 2; −x) = (1 − e^−x)/x
		calls++
		return [][][]float64{{{0, 1}, {-1 / x[0], -1 - 2/x[0]}}}
	}))
	initial := fixed(closedForm("1 - exp(-1)", 20), closedForm("2*exp(-1) - 1", 20))
	v, err := kummer.Walk(t.Context(), Problem{Path: path("1 1e12"), Initial: initial, Digits: 11, Components: []int{0}})
	if err != nil {
		t.Fatal(err)
	}
	if err := mismatch(v[1][0], nil, closedForm("10^(-12)", 20), 11); err != nil || calls > 3000 {
		t.Errorf("%v, after %d evaluations", err, calls)
	}
}

// The radius of a result must cover what the radii of the initial values grow to.
func TestWalkCarriesInitialErrors(t *testing.T) {
	s := must(Parse([]string{"x"}, nil, map[string][][]string{"x": {{"0", "1"}, {"1", "0"}}}))
	initial := fixed(bigseries.Int(1), bigseries.Int(-1).Widen(bigseries.Int(1).Ldexp(-100)))
	v, err := s.Walk(t.Context(), Problem{Path: path("0 20"), Initial: initial, Digits: 10})
	if err != nil {
		t.Fatal(err)
	}
	if err := mismatch(v[1][0], nil, closedForm("exp(-20) + sinh(20)/2^100", 30), 10); err != nil {
		t.Error(err)
	}
	_, err = s.Walk(t.Context(), Problem{Path: path("0 40"), Initial: initial, Digits: 10})
	if !errors.Is(err, bigseries.ErrTooWide) || !strings.Contains(err.Error(), "initial values") {
		t.Errorf("got %v", err)
	}
}

// A rotation, in a basis so skew that float64 sees eigenvalues near 10^52.
func TestWalkSkewBasis(t *testing.T) {
	s := must(Parse([]string{"x"}, nil, map[string][][]string{"x": {{"-10^60/3", "1"}, {"-1 - 10^120/9", "10^60/3"}}}))
	v, err := s.Walk(t.Context(), Problem{Path: path("0 50"), Initial: fixed(bigseries.Int(0), bigseries.Int(1)), Digits: 10})
	if err != nil {
		t.Fatal(err)
	}
	if err := mismatch(v[1][0], nil, closedForm("sin(50)", 10), 10); err != nil {
		t.Error(err)
	}
}

func TestWalkRefuses(t *testing.T) {
	parsed, function := must(ParseJSON([]byte(wave))), must(FromFunc([]string{"x", "y"}, waveFunc))
	nan := must(FromFunc([]string{"x", "y"}, func([]float64) [][][]float64 {
		return [][][]float64{{{math.NaN(), 0}, {0, 0}}, {{0, 0}, {0, 0}}}
	}))
	for _, c := range []struct {
		system  *System
		change  func(*Problem)
		kind    error
		message string
	}{
		{parsed, func(p *Problem) { p.Path = path("1,0 -1,-2") }, ErrSingular, "x = 1/2, y = -1/2"},
		{parsed, func(p *Problem) { p.Path = path("0,0 1,0") }, ErrSingular, "x = 0, y = 0"},
		{parsed, func(p *Problem) { p.Path = path("1,-1 2,-2") }, fault.ErrInput, "all along"},
		{parsed, func(p *Problem) { p.Path = path("1,0 2") }, fault.ErrInput, "coordinates"},
		{parsed, func(p *Problem) { p.Path = nil }, fault.ErrInput, "no point"},
		{parsed, func(p *Problem) { p.Parameters = nil }, fault.ErrInput, "a has no value"},
		{parsed, func(p *Problem) { p.Digits = 0 }, fault.ErrInput, "digits"},
		{parsed, func(p *Problem) { p.Components = []int{2} }, fault.ErrInput, "components"},
		{parsed, func(p *Problem) { p.Initial = fixed(bigseries.Int(1)) }, fault.ErrInput, "1 initial values"},
		{parsed, func(p *Problem) { p.Initial = fixed(bigseries.Int(1), bigseries.Unbounded()) }, fault.ErrInput, "finite"},
		{function, func(p *Problem) { p.Path = path("1,0 -2,0") }, ErrSingular, "near x ="},
		{function, func(p *Problem) { p.Digits = 20 }, bigseries.ErrTooWide, "float64 only"},
		{function, func(p *Problem) { p.Initial = fixed(bigseries.Int(1)) }, fault.ErrInput, "1×1"},
		{nan, func(*Problem) {}, ErrSingular, "near x = 1"},
		{&System{}, func(*Problem) {}, fault.ErrInput, "empty"},
	} {
		p := waveProblem("1,0 2,1", 8)
		c.change(&p)
		if _, err := c.system.Walk(t.Context(), p); !errors.Is(err, c.kind) || !strings.Contains(err.Error(), c.message) {
			t.Errorf("got %v, want %q", err, c.message)
		}
	}
}

func TestWalkAtVanishingDenominator(t *testing.T) {
	s := must(Parse([]string{"x"}, []string{"a"}, map[string][][]string{"x": {{"(x + 2*a)/(x*(a - 1))"}}}))
	p := Problem{Parameters: map[string]*big.Rat{"a": big.NewRat(1, 1)}, Path: path("0 2"), Initial: fixed(bigseries.Int(1)), Digits: 9}
	if _, err := s.Walk(t.Context(), p); !fault.IsInput(err) || !strings.Contains(err.Error(), "a = 1") {
		t.Errorf("got %v", err)
	}
	p.Parameters["a"] = new(big.Rat) // the pole at x = 0 cancels
	v, err := s.Walk(t.Context(), p)
	if err != nil {
		t.Fatal(err)
	}
	if err := mismatch(v[1][0], nil, closedForm("exp(-2)", 9), 9); err != nil {
		t.Error(err)
	}
}

func TestParseRefuses(t *testing.T) {
	for _, change := range [][2]string{
		{`"format": 1`, `"format": 2`}, {`["a"]`, `[]`}, {`["a"]`, `["a"], "shifts": ["y"]`}, {`"-y"`, `"sin(y)"`}, {`"-y"`, `"1/0"`}, {`"-y"`, `"y^2000"`},
		{`, "-y"`, ``}, {`["x", "y"]`, `["x", "x"]`}, {`["x", "y"]`, `["x"]`}, {`"y": [`, `"w": [`}, {`}}`, `}`},
	} {
		if _, err := ParseJSON([]byte(strings.Replace(wave, change[0], change[1], 1))); !fault.IsInput(err) {
			t.Errorf("with %s for %s: got %v", change[1], change[0], err)
		}
	}
}

func FuzzParseJSON(f *testing.F) {
	f.Add(wave)
	f.Add(`{"format":1,"variables":["x"],"matrices":{"x":[["1/(x^2-2)"]]}}`)
	f.Add(`{"format":1,"variables":["x"],"matrices":{"x":[[]]}}`)
	f.Fuzz(func(t *testing.T, text string) {
		s, err := ParseJSON([]byte(text))
		if err != nil {
			if !fault.IsInput(err) {
				t.Errorf("not an input error: %v", err)
			}
			return
		}
		for _, v := range s.Variables() {
			if m := s.Matrix(v); len(m) == 0 || len(m) != len(m[0]) {
				t.Errorf("the matrix for %s is not square", v)
			}
		}
	})
}

// The 16-stage rule integrates polynomials up to degree 30.
func TestTableauOrder(t *testing.T) {
	fine, coarse := tableaus()
	for _, tab := range []*tableau{fine, coarse, closeTableau()} {
		for degree := range 2*tab.s - 1 {
			sum := 0.0
			for j, x := range tab.monomials[1] {
				sum += tab.power[0][tab.s-1][j] * math.Pow(x, float64(degree))
			}
			if math.Abs(sum*float64(degree+1)-1) > 4e-15 {
				t.Errorf("%d stages, degree %d: %v", tab.s, degree, sum*float64(degree+1))
			}
		}
	}
}

func BenchmarkSolve(b *testing.B) {
	for _, digits := range []int{10, 100, 1000, 10000} {
		b.Run(fmt.Sprint(digits), func(b *testing.B) {
			for b.Loop() {
				must(solveText(context.Background(), "(x^2+1)*Dx^2 + (2*x+1)", "0", "1; 3", "3", digits))
			}
		})
	}
}
