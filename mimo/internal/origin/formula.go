package origin

import (
	"context"
	"fmt"
	"math"
	"math/big"

	"github.com/staircase/staircase/bigseries"
	"github.com/staircase/staircase/internal/direct"
	"github.com/staircase/staircase/internal/domain"
	"github.com/staircase/staircase/internal/lists"
	"github.com/staircase/staircase/internal/shortball"
	"github.com/staircase/staircase/internal/tree"
	"github.com/staircase/staircase/mimo/internal/law"
	"github.com/staircase/staircase/ore/expr"
	"github.com/staircase/staircase/ore/poly"
)

type ball = bigseries.Ball

// The formulas are evaluated for every point of a curve, beside a walk of microseconds. So their arithmetic and
// the moments of gamma laws are taken here in balls, each part once. All else goes to package direct.

// LogMoment returns the integral of log(1 + scale·t)·t^(shape−1)·e^(−t) over t > 0, which for a whole shape
// needs no quadrature.
func LogMoment(shape, scale expr.Expr) expr.Expr {
	t := expr.Sym("t")
	weight := expr.Mul(expr.Pow(t, expr.Sub(shape, expr.Int(1))), expr.Call("exp", expr.Neg(t)))
	return expr.Call("integral", expr.Mul(expr.Call("log", expr.Add(expr.Int(1), expr.Mul(scale, t))), weight), t, expr.Int(0), expr.Sym("inf"))
}

// asLogMoment is the inverse of LogMoment, whatever the order and the spelling of the factors.
func asLogMoment(e expr.Expr) (shape, scale expr.Expr, ok bool) {
	args := e.Args()
	if e.Name() != "integral" || !args[2].Equal(expr.Int(0)) || !args[3].Equal(expr.Sym("inf")) {
		return shape, scale, false
	}
	t, logs, decays := args[1], 0, 0
	shape = expr.Int(1)
	for _, f := range tree.Factors(args[0]) {
		switch parts := f.Args(); {
		case f.Equal(expr.Call("exp", expr.Neg(t))):
			decays++
		case f.Equal(t):
			shape = expr.Add(shape, expr.Int(1))
		case f.Kind() == expr.KindPower && parts[0].Equal(t) && !parts[1].Has(t.Name()):
			shape = expr.Add(shape, parts[1])
		case f.Name() == "log":
			r, err := expr.ToRat(expr.Div(expr.Sub(parts[0], expr.Int(1)), t))
			if err != nil || r.Has(t.Name()) {
				return shape, scale, false
			}
			scale, logs = expr.FromRat(r), logs+1
		default:
			return shape, scale, false
		}
	}
	return shape, scale, logs == 1 && decays == 1
}

// A program holds the distinct parts of some formulas, each after those that it uses.
type program struct {
	steps []func(*run) (ball, error)
	short []func(*shortRun) shortball.Ball // the same, or nil where short balls cannot serve
	known map[string]int
}

// A run is one evaluation of a program.
type run struct {
	ctx       context.Context
	at        domain.Point
	prec      uint
	values    []ball
	estimated bool                // whether some radius is no bound
	logs      map[int]*logMoments // by the step of the scale
}

// around is how close the shapes of the log moments in one series are.
const around = 4

// logMoments holds E log(1 + scale·Gamma(shape)) for consecutive shapes.
type logMoments struct {
	first  int
	values []ball
}

// add returns the step that gives e.
func (p *program) add(e expr.Expr) int {
	key := e.String()
	if _, ok := p.known[key]; !ok {
		step, short := p.compile(e), p.compileShort(e)
		p.known[key], p.steps, p.short = len(p.steps), append(p.steps, step), append(p.short, short)
	}
	return p.known[key]
}

func (p *program) compile(e expr.Expr) func(*run) (ball, error) {
	if shape, scale, ok := asLogMoment(e); ok {
		i, j, k := p.add(shape), p.add(scale), p.add(expr.Call("gamma", shape))
		return func(r *run) (ball, error) {
			mean, err := r.logMean(e, i, j)
			return mean.Mul(r.values[k]), err
		}
	}
	var op func(ctx context.Context, x []ball) (ball, error)
	switch kind, name := e.Kind(), e.Name(); {
	case kind == expr.KindNumber:
		x := e.Value()
		return func(r *run) (ball, error) { return bigseries.FromRat(x, r.prec), nil }
	case kind == expr.KindSymbol && len(e.Free()) > 0:
		return func(r *run) (ball, error) { return bigseries.FromRat(r.at[name], r.prec), nil }
	case kind == expr.KindSum:
		op = func(_ context.Context, x []ball) (ball, error) { return lists.Balanced(x, ball{}, ball.Add), nil }
	case kind == expr.KindProduct:
		op = func(_ context.Context, x []ball) (ball, error) { return lists.Balanced(x, ball{}, ball.Mul), nil }
	case kind == expr.KindPower:
		op = func(_ context.Context, x []ball) (ball, error) {
			if n := x[1].Float64(); math.Abs(n) < 64 && x[1].AddInt(-int64(n)).IsZero() { // these need no guard bits
				return x[0].PowInt(int64(n)), nil
			}
			return x[0].Pow(x[1]), nil
		}
	case kind == expr.KindCall && name == "exp":
		op = func(_ context.Context, x []ball) (ball, error) { return x[0].Exp(), nil }
	case kind == expr.KindCall && name == "log":
		op = func(_ context.Context, x []ball) (ball, error) { return x[0].Log(), nil }
	case kind == expr.KindCall && name == "gamma":
		op = func(ctx context.Context, x []ball) (ball, error) { return bigseries.Gamma(ctx, x[0]) }
	case kind == expr.KindCall && name == "gammainc":
		op = func(ctx context.Context, x []ball) (ball, error) { return bigseries.LowerGamma(ctx, x[0], x[1]) }
	default:
		return func(r *run) (ball, error) { return r.general(e) }
	}
	args := lists.Map(e.Args(), p.add)
	return func(r *run) (ball, error) { return op(r.ctx, lists.Map(args, func(i int) ball { return r.values[i] })) }
}

// logMean returns the log moment e over Γ(shape).
func (r *run) logMean(e expr.Expr, shapeStep, scaleStep int) (ball, error) {
	shape, scale := r.values[shapeStep], r.values[scaleStep]
	n := int(shape.Float64())
	if !shape.AddInt(-int64(n)).IsZero() || n < 1 || scale.Sign() <= 0 {
		value, err := r.general(e)
		if err != nil {
			return value, err
		}
		gamma, err := bigseries.Gamma(r.ctx, shape)
		return value.Quo(gamma), err
	}
	table := r.logs[scaleStep]
	if table == nil || n < table.first || n >= table.first+len(table.values) {
		values, err := law.LogMeans(r.ctx, max(n-around, 1), 2*around, scale)
		if err != nil {
			return ball{}, err
		}
		table = &logMoments{max(n-around, 1), values}
		r.logs[scaleStep] = table
	}
	return table.values[n-table.first], nil
}

func (r *run) general(e expr.Expr) (ball, error) {
	v, err := direct.Evaluate(r.ctx, direct.Request{Formula: e, At: r.at, Digits: int(float64(r.prec) * math.Log10(2))})
	switch {
	case err != nil:
		return ball{}, fmt.Errorf("the initial value %.80s: %w", e, err)
	case v.Rat != nil:
		return bigseries.FromRat(v.Rat, r.prec), nil
	case v.Im.Sign() != 0:
		return ball{}, fmt.Errorf("the initial value %.80s is not real", e)
	}
	r.estimated = r.estimated || !v.Proven
	return v.Re.WithPrec(r.prec), nil
}

// evaluate runs every step.
func (p *program) evaluate(ctx context.Context, at map[string]*big.Rat, prec uint) (*run, error) {
	r := &run{ctx: ctx, at: at, prec: prec, values: make([]ball, len(p.steps)), logs: map[int]*logMoments{}}
	for i, step := range p.steps {
		var err error
		if r.values[i], err = step(r); err != nil {
			return nil, err
		}
	}
	return r, nil
}

func parsePolynomial(text string) (poly.Poly, error) {
	e, err := expr.Parse(text)
	if err != nil {
		return poly.Poly{}, err
	}
	r, err := expr.ToRat(e)
	if err == nil && !r.Den().IsOne() {
		err = fmt.Errorf("%.40s is no polynomial", text)
	}
	return r.Num(), err
}
