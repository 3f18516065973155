package mimo

import (
	"context"
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/staircase/staircase/bigseries"
	"github.com/staircase/staircase/internal/fault"
	"github.com/staircase/staircase/internal/parallel"
)

// A Check sets several methods side by side at one point.
type Check struct {
	Point   Point
	Digits  int      // asked of each method
	Results []Result // one for each of Methods
	Methods []Method
	Agree   int    // the leading digits on which all values agree, at most Digits
	Problem string // empty if the check passed
}

// Verify computes each point by Series and by HGM, whatever opts.Method is. A check fails if a method gives
// no value, if the values differ by more than their errors, or if an error exceeds a unit in the last place.
// A point that is bad input is an error.
func Verify(ctx context.Context, points []Point, opts Options) ([]Check, error) {
	e, err := newEngine(ctx, opts, len(points))
	if err != nil {
		return nil, err
	}
	checks := make([]Check, len(points))
	for i, p := range points {
		if err := p.Validate(); err != nil {
			return nil, err
		}
		if _, ok := p.scenario(); ok {
			return nil, fault.Input("verification needs a fixed channel, not a scenario")
		}
		checks[i] = Check{Point: p, Digits: e.Digits, Methods: []Method{Series, HGM}}
	}
	if err := e.run(checks, 0); err != nil {
		return nil, err
	}
	for i := range checks {
		for n, r := range checks[i].Results {
			if fault.IsInput(r.Err) {
				return nil, r.Err
			}
			checks[i].demand(n)
		}
	}
	return checks, nil
}

// run computes and compares the checks. Series is asked for that many more digits than the others.
func (e *engine) run(checks []Check, extra int) error {
	return parallel.For(e.ctx, e.Workers, len(checks), func(_, i int) {
		c := &checks[i]
		for _, method := range c.Methods {
			opts := Options{Method: method, Digits: c.Digits, Workers: 1}
			if method == Series {
				opts.Digits = min(MaxDigits, c.Digits+extra)
			}
			results, err := Evaluate(e.ctx, []Point{c.Point}, opts)
			if err != nil {
				results = []Result{{Err: err}}
			}
			c.Results = append(c.Results, results[0])
		}
		c.compare()
		e.advance(1)
	})
}

// demand fails the check if its nth method gave no value.
func (c *Check) demand(n int) {
	if err := c.Results[n].Err; err != nil && c.Problem == "" {
		c.Problem = fmt.Sprintf("%s gave no value: %v", c.Methods[n], err)
	}
}

// compare sets Agree and Problem from the printed results alone.
func (c *Check) compare() {
	prec := bigseries.Bits(c.Digits) + 128
	ten := bigseries.Int(10).WithPrec(prec)
	read := func(n Number) (value bigseries.Ball, leading int) { // n is 0, or spelled as 1.527e-2
		mantissa, exponent, _ := strings.Cut(n.text, "e")
		power, _ := strconv.Atoi(exponent)
		return bigseries.FromRat(decimal(mantissa).rat(), prec).Mul(ten.PowInt(int64(power))), power + 1
	}
	pairs := 0
	c.Agree = c.Digits
	for i, a := range c.Results {
		if a.Err != nil {
			continue
		}
		x, leading := read(a.Value)
		xErr, _ := read(a.Error)
		ulp := ten.PowInt(int64(leading - c.Digits))
		if xErr.Sub(ulp).Sign() > 0 {
			c.Problem = fmt.Sprintf("the error of %s, %s, is over a unit in the last place", c.Methods[i], a.Error)
		}
		for j, b := range c.Results[:i] {
			if b.Err != nil {
				continue
			}
			pairs++
			y, _ := read(b.Value)
			yErr, _ := read(b.Error)
			gap := x.Sub(y).Abs()
			if gap.Sub(xErr).Sub(yErr).Sign() > 0 {
				c.Problem = fmt.Sprintf("%s and %s differ by %s, which is more than their errors", c.Methods[j], c.Methods[i], boundOn(gap))
			}
			if gap.Sub(ulp).Sign() > 0 {
				lost := int(math.Ceil(gap.Quo(ulp).Log2() * (math.Ln2 / math.Ln10)))
				c.Agree = max(0, min(c.Agree, c.Digits-max(1, lost)))
			}
		}
	}
	if pairs == 0 {
		c.Agree = 0
	}
}

// Suite returns the built-in points for [Verify]: the paper's four measures on its channels, and on the edges.
func Suite() []Point {
	physical := func(nr, nt int, kDB, as, ebn0DB float64) Channel {
		return Physical{NR: nr, NT: nt, K: Float(kDB).DB(), AS: Float(as), ThetaC: Float(5), EbN0: Float(ebn0DB).DB()}
	}
	reduced := func(nr, nt int, x1, x2, gamma1 float64) Channel {
		return Reduced{NR: nr, NT: nt, X1: Float(x1), X2: Float(x2), Gamma1: Float(gamma1)}
	}
	var points []Point
	for _, c := range []Channel{
		physical(6, 4, 0, 52, 15), physical(6, 4, 7, 52, 15), physical(6, 4, 14, 52, 20), physical(6, 4, 21, 52, 25),
		physical(6, 4, 7, 12, 23), physical(12, 8, 7, 52, 11),
		reduced(4, 4, 14, 48, 30), reduced(5, 2, 17.5, 21, 2), reduced(8, 3, 90, 4.5, 0.4), reduced(6, 4, 120, 0, 0.3),
	} {
		points = append(points,
			Point{Channel: c, Measure: Outage, Arg: Float(8.2).DB()}, Point{Channel: c, Measure: Capacity},
			Point{Channel: c, Measure: PDF, Arg: Float(6.6)}, Point{Channel: c, Measure: MGF, Arg: Float(-0.3)})
	}
	return points
}
