package telescoping_test

import (
	"math/big"
	"strings"
	"testing"

	"github.com/staircase/staircase/ore"
	"github.com/staircase/staircase/ore/expr"
	"github.com/staircase/staircase/telescoping"
)

func parse(text string) expr.Expr {
	e, err := expr.Parse(text)
	if err != nil {
		panic(err)
	}
	return e
}

// generators reads "Sn,Dx".
func generators(list string) (gs []ore.Generator) {
	for name := range strings.SplitSeq(list, ",") {
		if name != "" {
			gs = append(gs, ore.Generator{Var: name[1:], Shift: name[0] == 'S'})
		}
	}
	return gs
}

// problem reads a sum or an integral, whose term may hold others.
func problem(keep, text string) telescoping.Problem {
	e := parse(text)
	args := e.Args()
	return telescoping.Problem{Term: args[0], Keep: generators(keep), Over: []telescoping.Range{{
		Operation: telescoping.Operation(e.Name()), Var: args[1].Name(), Limits: &telescoping.Limits{Lower: args[2], Upper: args[3]},
	}}}
}

// same reports whether two formulas simplify to one another.
func same(t *testing.T, a, b expr.Expr) bool {
	t.Helper()
	d, err := telescoping.Simplify(t.Context(), expr.Sub(a, b), telescoping.Options{})
	if err != nil {
		t.Fatalf("%v - (%v): %v", a, b, err)
	}
	return d.Equal(expr.Expr{})
}

// exact evaluates a formula in rational numbers by the definitions, sharing nothing with the
// engine. It returns nil where there is no value.
func exact(e expr.Expr, at map[string]*big.Rat) *big.Rat {
	switch e.Kind() {
	case expr.KindNumber:
		return e.Value()
	case expr.KindSymbol:
		return new(big.Rat).Set(at[e.Name()])
	}
	args := e.Args()
	if e.Name() == "sum" {
		return exactSum(args, at)
	}
	if e.Kind() == expr.KindPower && args[0].Name() == "factorial" && args[1].Kind() == expr.KindNumber && args[1].Value().Sign() < 0 {
		if x := exact(args[0].Args()[0], at); x != nil && x.IsInt() && x.Sign() < 0 {
			return new(big.Rat)
		}
	}
	x := make([]*big.Rat, len(args))
	for i, a := range args {
		if x[i] = exact(a, at); x[i] == nil {
			return nil
		}
	}
	result, last := big.NewRat(1, 1), x[len(x)-1]
	switch {
	case e.Kind() == expr.KindSum:
		result.SetInt64(0)
		for _, v := range x {
			result.Add(result, v)
		}
		return result
	case e.Kind() == expr.KindProduct:
		for _, v := range x {
			result.Mul(result, v)
		}
		return result
	case !last.IsInt():
		panic("the reference evaluator needs a whole number in " + e.String())
	}
	n := last.Num().Int64()
	factor := map[string]func(j int64) *big.Rat{
		"":          func(int64) *big.Rat { return x[0] },
		"factorial": func(j int64) *big.Rat { return big.NewRat(j+1, 1) },
		"pochhammer": func(j int64) *big.Rat {
			return new(big.Rat).Add(x[0], big.NewRat(j, 1))
		},
		"binomial": func(j int64) *big.Rat {
			top := new(big.Rat).Sub(x[0], big.NewRat(j, 1))
			return top.Quo(top, big.NewRat(j+1, 1))
		},
	}[e.Name()]
	if n < 0 && e.Name() == "binomial" {
		return new(big.Rat)
	}
	for j := min(n, 0); j < max(n, 0); j++ {
		result.Mul(result, factor(j))
	}
	if n >= 0 {
		return result
	}
	if result.Sign() == 0 {
		return nil
	}
	return result.Inv(result)
}

func exactSum(args []expr.Expr, at map[string]*big.Rat) *big.Rat {
	k := args[1].Name()
	low, high, outer := exact(args[2], at), exact(args[3], at), at[k]
	defer func() { at[k] = outer }()
	sum := new(big.Rat)
	for j := new(big.Int).Div(low.Num(), low.Denom()).Int64(); big.NewRat(j, 1).Cmp(high) <= 0; j++ {
		if at[k] = big.NewRat(j, 1); at[k].Cmp(low) >= 0 {
			term := exact(args[0], at)
			if term == nil {
				return nil
			}
			sum.Add(sum, term)
		}
	}
	return sum
}
