package origin

import (
	"context"
	"math/big"

	"github.com/staircase/staircase/internal/lists"
	"github.com/staircase/staircase/internal/shortball"
	"github.com/staircase/staircase/mimo/internal/law"
	"github.com/staircase/staircase/ore/expr"
)

// A shortRun is one evaluation of a program in short balls.
type shortRun struct {
	ctx    context.Context
	at     map[string]*big.Rat
	values []shortball.Ball
	// The log moments for consecutive shapes, at the scale that one step gives.
	scale, first int
	logs         []shortball.Ball
}

// compileShort returns the step for e, whose parts have been added, or nil.
func (p *program) compileShort(e expr.Expr) func(*shortRun) shortball.Ball {
	type short = shortball.Ball
	if shape, scale, ok := asLogMoment(e); ok {
		i, j, k := p.add(shape), p.add(scale), p.add(expr.Call("gamma", shape))
		return func(r *shortRun) short { return r.logMean(i, j).Mul(r.values[k]) }
	}
	var unary func(short) short
	var binary func(a, b short) short
	switch kind, name := e.Kind(), e.Name(); {
	case kind == expr.KindNumber:
		x := shortball.FromRat(e.Value())
		return func(*shortRun) short { return x }
	case kind == expr.KindSymbol && len(e.Free()) > 0:
		return func(r *shortRun) short { return shortball.FromRat(r.at[name]) }
	case kind == expr.KindSum:
		binary = short.Add
	case kind == expr.KindProduct:
		binary = short.Mul
	case kind == expr.KindPower:
		binary = short.Pow
	case kind == expr.KindCall && name == "exp":
		unary = short.Exp
	case kind == expr.KindCall && name == "log":
		unary = short.Log
	case kind == expr.KindCall && name == "gamma":
		unary = short.Gamma
	case kind == expr.KindCall && name == "gammainc":
		binary = short.LowerGamma
	default:
		return nil
	}
	args := lists.Map(e.Args(), p.add)
	if unary != nil {
		return func(r *shortRun) short { return unary(r.values[args[0]]) }
	}
	return func(r *shortRun) short {
		x := r.values[args[0]]
		for _, i := range args[1:] {
			x = binary(x, r.values[i])
		}
		return x
	}
}

// logMean returns E log(1 + scale·Gamma(shape)).
func (r *shortRun) logMean(shapeStep, scaleStep int) shortball.Ball {
	shape, whole := r.values[shapeStep].Whole()
	n, scale := int(shape), r.values[scaleStep]
	if !whole || n < 1 || scale.Sign() <= 0 {
		return shortball.Unbounded()
	}
	if r.scale != scaleStep || n < r.first || n >= r.first+len(r.logs) {
		r.scale, r.first = scaleStep, max(n-around, 1)
		values, err := law.LogMeans(r.ctx, r.first, 2*around, scale.Long(104))
		if r.logs = lists.Map(values, shortball.FromLong); err != nil {
			return shortball.Unbounded()
		}
	}
	return r.logs[n-r.first]
}

// evaluateShort runs every step, and reports whether each has a short form.
func (p *program) evaluateShort(ctx context.Context, at map[string]*big.Rat, r *shortRun) bool {
	*r = shortRun{ctx: ctx, at: at, values: resized(r.values, len(p.short)), scale: -1, logs: r.logs}
	for i, step := range p.short {
		if step == nil {
			return false
		}
		r.values[i] = step(r)
	}
	return true
}
