package hgm

import (
	"context"
	"math/big"

	"github.com/staircase/staircase/bigseries"
	"github.com/staircase/staircase/internal/fault"
	"github.com/staircase/staircase/ore/expr"
)

// maxConstantLoss is the number of bits that may cancel in a constant expression.
const maxConstantLoss = 1 << 14

// A constant is an expression with no variable.
type constant struct {
	e     expr.Expr
	exact *big.Rat // nil unless it is evidently rational
}

// newConstant puts the parameters into e.
func newConstant(e expr.Expr, parameters map[string]*big.Rat) (constant, error) {
	values := make(map[string]expr.Expr, len(parameters))
	for name, x := range parameters {
		values[name] = expr.Number(x)
	}
	e = e.Subst(values)
	if free := e.Free(); len(free) > 0 {
		return constant{}, fault.Input("%s is not a number: %s has no value", brief(e.String()), free[0])
	}
	return constant{e, rational(e)}, nil
}

func newConstants(list []expr.Expr, parameters map[string]*big.Rat) ([]constant, error) {
	constants := make([]constant, len(list))
	for i, e := range list {
		var err error
		if constants[i], err = newConstant(e, parameters); err != nil {
			return nil, err
		}
	}
	return constants, nil
}

// rational returns the value of e if rational arithmetic gives it, or else nil.
func rational(e expr.Expr) *big.Rat {
	if e.Kind() == expr.KindNumber {
		return e.Value()
	}
	r, err := expr.ToRat(e)
	if err != nil {
		return nil
	}
	if x, ok := r.Const(); ok {
		return x
	}
	return nil
}

// ball returns the constant with prec right bits, or if it seems to be 0, within 2^-prec.
func (c constant) ball(ctx context.Context, prec uint) (bigseries.Ball, error) {
	if c.exact != nil {
		return bigseries.FromRat(c.exact, prec+8), nil
	}
	for extra := uint(32); ; extra *= 8 {
		b, err := evaluate(ctx, c.e, prec+extra)
		switch {
		case err != nil || b.Accuracy() >= float64(prec) || extra > 256 && b.Sign() == 0 && b.Log2() < -float64(prec):
			return b, err
		case extra >= maxConstantLoss:
			return b, fault.Input("%s is not a finite real number, or is out of range", brief(c.e.String()))
		}
	}
}

func balls(ctx context.Context, constants []constant, prec uint) ([]bigseries.Ball, error) {
	list := make([]bigseries.Ball, len(constants))
	for i, c := range constants {
		var err error
		if list[i], err = c.ball(ctx, prec); err != nil {
			return nil, err
		}
	}
	return list, nil
}

// vertex returns the constant as a point of a path.
func (c constant) vertex(ctx context.Context, prec uint) (vertex, error) {
	if c.exact != nil {
		return vertex{x: []*big.Rat{c.exact}}, checkNumber(c.exact, "a point")
	}
	b, err := c.ball(ctx, max(prec+64, 256))
	if err != nil {
		return vertex{}, err
	}
	if size := b.Log2(); !b.IsZero() && max(size, -size) > maxPointBits {
		return vertex{}, fault.Input("the point %s is out of range", brief(c.e.String()))
	}
	x, _ := b.Mid().Rat(nil)
	return vertex{[]*big.Rat{x}, wideFloat(b.Rad())}, nil
}

// evaluate returns a ball that holds the constant e. It is unbounded if e is undefined.
func evaluate(ctx context.Context, e expr.Expr, prec uint) (bigseries.Ball, error) {
	if err := ctx.Err(); err != nil {
		return bigseries.Ball{}, err
	}
	switch {
	case e.Kind() == expr.KindNumber:
		return bigseries.FromRat(e.Value(), prec), nil
	case e.Kind() == expr.KindSymbol && e.Name() == "pi":
		return bigseries.Pi(prec), nil
	case e.Kind() == expr.KindSymbol:
		return bigseries.Ball{}, fault.Input("%s is not a finite number", e.Name())
	case e.Kind() == expr.KindCall && functions[e.Name()] == nil:
		return bigseries.Ball{}, fault.Input("%s cannot be used in a constant", e.Name())
	}
	args := e.Args()
	x := make([]bigseries.Ball, len(args))
	for i, arg := range args {
		var err error
		if x[i], err = evaluate(ctx, arg, prec); err != nil {
			return bigseries.Ball{}, err
		}
	}
	if e.Kind() == expr.KindCall {
		return functions[e.Name()](call{ctx, e, x})
	}
	result := x[0]
	for _, y := range x[1:] {
		switch e.Kind() {
		case expr.KindSum:
			result = result.Add(y)
		case expr.KindProduct:
			result = result.Mul(y)
		default:
			result = result.Pow(y)
		}
	}
	return result, nil
}

// A call is a function applied to arguments, whose values are x.
type call struct {
	ctx context.Context
	e   expr.Expr
	x   []bigseries.Ball
}

func elementary(f func(bigseries.Ball) bigseries.Ball) func(call) (bigseries.Ball, error) {
	return func(c call) (bigseries.Ball, error) { return f(c.x[0]), nil }
}

// functions holds those that a constant may use.
var functions = map[string]func(call) (bigseries.Ball, error){
	"exp":  elementary(bigseries.Ball.Exp),
	"log":  elementary(bigseries.Ball.Log),
	"sqrt": elementary(bigseries.Ball.Sqrt),
	"atan": elementary(bigseries.Ball.Atan),
	"sin":  elementary(func(x bigseries.Ball) bigseries.Ball { s, _ := x.SinCos(); return s }),
	"cos":  elementary(func(x bigseries.Ball) bigseries.Ball { _, c := x.SinCos(); return c }),
	"sinh": elementary(func(x bigseries.Ball) bigseries.Ball { return x.Exp().Sub(x.Neg().Exp()).Ldexp(-1) }),
	"cosh": elementary(func(x bigseries.Ball) bigseries.Ball { return x.Exp().Add(x.Neg().Exp()).Ldexp(-1) }),

	"gamma":     func(c call) (bigseries.Ball, error) { return bigseries.Gamma(c.ctx, c.x[0]) },
	"factorial": func(c call) (bigseries.Ball, error) { return bigseries.Gamma(c.ctx, c.x[0].AddInt(1)) },
	"gammainc":  func(c call) (bigseries.Ball, error) { return bigseries.LowerGamma(c.ctx, c.x[0], c.x[1]) },
	"erf": func(c call) (bigseries.Ball, error) {
		x := c.x[0]
		f, err := bigseries.Hypergeometric(c.ctx, []*big.Rat{big.NewRat(1, 2)}, []*big.Rat{big.NewRat(3, 2)}, x.Mul(x).Neg())
		return f.Mul(x).Ldexp(1).Quo(bigseries.Pi(x.Prec()).Sqrt()), err
	},
	"expint": func(c call) (bigseries.Ball, error) {
		n := rational(c.e.Args()[0])
		if n == nil || !n.IsInt() || n.Num().BitLen() > 30 {
			return bigseries.Ball{}, fault.Input("in a constant, expint(n,x) needs an integer n")
		}
		return bigseries.ExpInt(c.ctx, int(n.Num().Int64()), c.x[1])
	},
	"hyp0f1": hypergeometric, "hyp1f1": hypergeometric, "hyp2f1": hypergeometric,
	"besselj": bessel, "besseli": bessel,
}

// parameters returns all arguments but the last, which must be rational.
func (c call) parameters() ([]*big.Rat, error) {
	args := c.e.Args()
	list := make([]*big.Rat, len(args)-1)
	for i := range list {
		if list[i] = rational(args[i]); list[i] == nil {
			return nil, fault.Input("in a constant, %s needs rational parameters", c.e.Name())
		}
	}
	return list, nil
}

func hypergeometric(c call) (bigseries.Ball, error) {
	p, err := c.parameters()
	if err != nil {
		return bigseries.Ball{}, err
	}
	return bigseries.Hypergeometric(c.ctx, p[:len(p)-1], p[len(p)-1:], c.x[len(p)])
}

// bessel returns J_n(x) or I_n(x), which are (x/2)^n/Γ(n+1)·₀F₁(n+1; ∓x²/4).
func bessel(c call) (bigseries.Ball, error) {
	p, err := c.parameters()
	if err != nil {
		return bigseries.Ball{}, err
	}
	n, half := p[0], c.x[1].Ldexp(-1)
	square, reflected := half.Mul(half), n.IsInt() && n.Sign() < 0
	if reflected {
		n = new(big.Rat).Neg(n)
	}
	if c.e.Name() == "besselj" {
		if square = square.Neg(); reflected {
			half = half.Neg()
		}
	}
	order := bigseries.FromRat(n, half.Prec())
	gamma, err := bigseries.Gamma(c.ctx, order.AddInt(1))
	if err != nil {
		return gamma, err
	}
	f, err := bigseries.Hypergeometric(c.ctx, nil, []*big.Rat{ratAdd(n, big.NewRat(1, 1))}, square)
	return f.Mul(half.Pow(order)).Quo(gamma), err
}
