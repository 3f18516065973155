package origin

import (
	"math/big"

	"github.com/staircase/staircase/internal/lists"
	"github.com/staircase/staircase/internal/shortball"
	"github.com/staircase/staircase/mimo/internal/law"
	"github.com/staircase/staircase/ore/expr"
)

// A shortRun is one evaluation of a program in short balls.
type shortRun struct {
	at     map[string]*big.Rat
	values []shortball.Ball
	// The log moments for the shapes from 1 on, at the scale that one step gives.
	scale int
	logs  []shortball.Ball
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
	if !whole || n < 1 || n > law.MaxAntennas+around || scale.Sign() <= 0 {
		return shortball.Unbounded()
	}
	if r.scale != scaleStep || n > len(r.logs) {
		r.scale, r.logs = scaleStep, resized(r.logs, n+around)
		logMeans(r.logs, scale)
	}
	return r.logs[n-1]
}

// logMeans fills in that mean for the shapes from 1 on. These are the partial sums of e_i = e^a·E_i(a) with a = 1/scale,
// and i·e_(i+1) = 1 − a·e_i is stable both ways from i = a.
func logMeans(means []shortball.Ball, scale shortball.Ball) {
	one := shortball.Int(1)
	a := one.Quo(scale)
	start := int(min(max(a.Mid().Float64(), 1), float64(len(means))))
	means[start-1] = a.ScaledExpInt(start)
	for i := start; i < len(means); i++ {
		means[i] = one.AddMul(a.Neg(), means[i-1]).Quo(shortball.Int(int64(i)))
	}
	for i := start - 1; i >= 1; i-- {
		means[i-1] = one.AddMul(means[i], shortball.Int(int64(-i))).Mul(scale)
	}
	for i := 1; i < len(means); i++ {
		means[i] = means[i].Add(means[i-1])
	}
}

// evaluateShort runs every step, and reports whether each has a short form.
func (p *program) evaluateShort(at map[string]*big.Rat, r *shortRun) bool {
	*r = shortRun{at: at, values: resized(r.values, len(p.short)), scale: -1, logs: r.logs}
	for i, step := range p.short {
		if step == nil {
			return false
		}
		r.values[i] = step(r)
	}
	return true
}
