package tree

import (
	"slices"

	"github.com/staircase/staircase/ore/expr"
)

func Bind(names []string, args []expr.Expr) map[string]expr.Expr {
	values := map[string]expr.Expr{}
	for i, name := range names {
		values[name] = args[i]
	}
	return values
}

// Rewrite rebuilds e with each outermost call that visit accepts replaced.
func Rewrite(e expr.Expr, visit func(call expr.Expr) (expr.Expr, bool)) expr.Expr {
	if e.Kind() == expr.KindSum && e.IsPolynomial() {
		return e
	}
	if e.Kind() == expr.KindCall {
		if replaced, ok := visit(e); ok {
			return replaced
		}
	}
	return e.Map(func(_ int, a expr.Expr) expr.Expr { return Rewrite(a, visit) })
}

// Contains reports whether a part of e passes the test.
func Contains(e expr.Expr, test func(expr.Expr) bool) bool {
	return test(e) || slices.ContainsFunc(e.Args(), func(a expr.Expr) bool { return Contains(a, test) })
}

// ContainsCall is [Contains] for a test of calls, which passes over long polynomials at no cost.
func ContainsCall(e expr.Expr, test func(call expr.Expr) bool) bool {
	return !e.IsPolynomial() && (e.Kind() == expr.KindCall && test(e) || slices.ContainsFunc(e.Args(), func(a expr.Expr) bool { return ContainsCall(a, test) }))
}

// Visit calls each with every part of e, the outer ones first.
func Visit(e expr.Expr, each func(part expr.Expr)) {
	each(e)
	for _, a := range e.Args() {
		Visit(a, each)
	}
}

func Factors(e expr.Expr) []expr.Expr {
	if e.Kind() == expr.KindProduct {
		return e.Args()
	}
	return []expr.Expr{e}
}

// AsBinder writes a product with one sum or integral in it as that sum or integral.
func AsBinder(e expr.Expr) (expr.Expr, bool) {
	list := Factors(e)
	i := slices.IndexFunc(list, expr.Expr.IsBinder)
	if i < 0 {
		return e, false
	}
	args := list[i].Args()
	for _, f := range slices.Concat(list[:i], list[i+1:]) {
		if f.Has(args[1].Name()) || Contains(f, expr.Expr.IsBinder) || list[i].Name() == "invlaplace" && len(f.Free()) > 0 {
			return e, false
		}
	}
	args[0] = expr.Mul(slices.Concat(list[:i], args[:1], list[i+1:])...)
	return expr.Call(list[i].Name(), args...), true
}

// Expanded multiplies out the polynomial sums in e, which a substitution left nested.
func Expanded(e expr.Expr) expr.Expr {
	divides := func(part expr.Expr) bool {
		return part.Kind() == expr.KindPower && (part.Args()[1].Kind() != expr.KindNumber || part.Args()[1].Value().Sign() < 0)
	}
	if e.Kind() == expr.KindSum && !Contains(e, divides) {
		if r, err := expr.ToRat(e); err == nil {
			return expr.FromRat(r)
		}
	}
	return e.Map(func(_ int, a expr.Expr) expr.Expr { return Expanded(a) })
}

// HasBinder reports whether e holds a sum, an integral or another call that binds a variable.
func HasBinder(e expr.Expr) bool { return Contains(e, expr.Expr.IsBinder) }
