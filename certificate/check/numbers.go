package check

import (
	"errors"
	"fmt"
	"maps"
	"slices"

	"github.com/staircase/staircase/internal/direct"
	"github.com/staircase/staircase/internal/domain"
	"github.com/staircase/staircase/internal/tree"
	"github.com/staircase/staircase/internal/trial"
	"github.com/staircase/staircase/ore/expr"
)

// A statement is also evaluated numerically, straight from its definition, and refused if it is false.
// That is all that can be done for one that rests on an assumption, and a second line of defence for the rest.

// tryStep refuses a step whose relations fail numerically.
func (c *checker) tryStep(f *function) {
	body, ok := f.evaluable()
	for i := 0; ok && i < len(f.relations); i++ {
		r := f.relations[i]
		s := trial.Statement{Right: []trial.Term{{Coefficient: expr.Int(1), Formula: r.rhs}}, Domain: f.domain().With(f.missing...)}
		for _, t := range r.telescoper {
			orders := map[string]int{}
			for j, v := range f.arguments {
				if !f.shift[j] && t.orders[j] > 0 {
					orders[v] = t.orders[j]
				}
			}
			s.Left = append(s.Left, trial.Term{Coefficient: t.formula, Formula: body.Subst(f.shifted(nil, t.orders).formulas()), Orders: orders})
		}
		for _, p := range r.certificate {
			s.Suspects = append(s.Suspects, divisors(p.coefficient)...)
		}
		s.Suspects = append(s.Suspects, r.telescoper[0].formula)
		s.Integers = slices.Sorted(maps.Keys(f.start))
		c.try(fmt.Sprint("relation ", i+1), s)
	}
}

// tryResult refuses a proof or a solution that fails numerically.
func (c *checker) tryResult(f *function, certificate Certificate, sides [2]expr.Expr) {
	stated := *f
	body, evaluable := f.evaluable()
	switch proof, solution := certificate.Proof, certificate.Solution; {
	case solution != nil && evaluable:
		c.place, stated.start, sides = "the solution", solution.Start, [2]expr.Expr{body, formula(solution.Formula, nil)}
	case proof == nil:
		return
	case f.shift[0]:
		c.place, stated = "the proof", *f.from(proof.From)
	default:
		c.place = "the proof"
		if c.format == 1 { // it states no interval, so it speaks only of the points just above its own
			x, at := expr.Sym(f.arguments[0]), optional(proof.At, nil)
			stated.conditions = f.conditions.With(domain.Positive.Of(expr.Sub(x, at)), domain.Positive.Of(expr.Sub(expr.Add(at, fixed("1/64")), x)))
		}
	}
	c.tryIdentity(sides, slices.Sorted(maps.Keys(stated.start)), stated.domain())
}

// tryIdentity refuses a proof whose sides differ numerically.
func (c *checker) tryIdentity(sides [2]expr.Expr, integers []string, d domain.Domain) {
	side := func(e expr.Expr) []trial.Term {
		return []trial.Term{{Coefficient: expr.Int(1), Formula: writtenOut(e, c.definitions)}}
	}
	c.try("the identity", trial.Statement{Left: side(sides[0]), Right: side(sides[1]), Integers: integers, Domain: d.With(c.report.Missing...)})
}

func (c *checker) try(what string, s trial.Statement) {
	for _, name := range c.order {
		if body, ok := c.functions[name].evaluable(); ok {
			s.Definitions = append(s.Definitions, direct.Definition{Name: name, Arguments: c.functions[name].arguments, Body: body})
		}
	}
	outcome, err := trial.Test(c.ctx, s, trial.Quick)
	if c.poll(); err == nil && outcome.Verdict == trial.Fails && (outcome.Certain || len(c.report.Assumed) > 0) { // a proof outweighs an estimate
		if len(c.report.Assumed) > 0 {
			what = "what it assumes is false: " + what
		}
		reason := what + " fails numerically" + printable(outcome.Failure())
		if len(c.report.Assumed) > 0 && errors.Is(outcome.Cause, direct.ErrDiverges) {
			c.divergence = reason
		}
		refuse("%s", reason)
	}
}

func divisors(c coefficient) (list []expr.Expr) {
	r := c.powers
	if c.rational != nil {
		r = new(c.rational())
	}
	if r != nil {
		_, powers := r.DenFactors()
		for _, p := range powers {
			list = append(list, expr.FromRat(p.Base.Rat()))
		}
	}
	return list
}

// evaluable returns the definition of f as package direct reads it.
func (f *function) evaluable() (expr.Expr, bool) {
	switch f.operation {
	case "contour":
		return direct.Contour(f.term, f.over, f.upper), true
	case "invlaplace":
		factors := tree.Factors(f.term)
		last := len(factors) - 1
		if factors[last].Name() != "exp" || factors[last].Kind() != expr.KindCall {
			return f.term, false
		}
		exponent, err := expr.ToRat(factors[last].Args()[0])
		t := exponent.Diff(f.over)
		return expr.Call("invlaplace", expr.Mul(factors[:last]...), expr.Sym(f.over), expr.FromRat(t)), err == nil && exponent.Equal(t.Mul(symbol(f.over))) && !t.Has(f.over)
	}
	return f.around(f.term), !f.indefinite()
}
