package form

import (
	"github.com/staircase/staircase/internal/builtin"
	"github.com/staircase/staircase/internal/fault"
	"github.com/staircase/staircase/ore"
	"github.com/staircase/staircase/ore/expr"
)

// Diff returns the derivative of f in v.
func (s *Space) Diff(f Form, v string) Form {
	var terms []Form
	for _, t := range f.terms {
		terms = append(terms, t.mono.form().Scale(t.coeff.Diff(v)))
		for i, g := range t.mono.factors {
			if g.has(v) {
				terms = append(terms, s.mul(t.mono.without(i).form(), s.diffFactor(g, v)).Scale(t.coeff))
			}
		}
	}
	return Sum(terms...)
}

func (s *Space) diffFactor(f factor, v string) Form {
	if f.kind == kindBase {
		var rate Form
		if f.arg.Has(v) {
			rate = s.mul(s.Diff(f.arg, v), s.Inverse(f.arg)).Scale(f.exp)
		}
		if f.exp.Has(v) {
			rate = rate.Add(s.log(f.arg).Scale(f.exp.Diff(v)))
		}
		return s.mul(rate, f.form())
	}
	d := s.diffAtom(f.atom, v)
	if f.exp.IsOne() {
		return d
	}
	return s.mul(factor{f.atom, f.exp.Sub(ratOne)}.form(), d).Scale(f.exp)
}

func (s *Space) diffAtom(a *atom, v string) Form {
	if a.product != nil {
		notHolonomic(a.expr, v)
	}
	if a.kind == kindMember {
		if s.slopes == nil {
			return s.diffMember(a, v)
		}
		if _, ok := s.slopes[slope{a, v}]; !ok {
			s.slopes[slope{a, v}] = s.diffMember(a, v)
		}
		return s.slopes[slope{a, v}]
	}
	var outer Form
	switch a.expr.Name() {
	case "integral":
		return s.leibniz(a.expr, v)
	case "exp":
		outer = a.form()
	case "sin":
		outer = s.trig("cos", a.arg)
	case "cos":
		outer = s.trig("sin", a.arg).Neg()
	case "log":
		outer = s.Inverse(a.arg)
	default:
		if a.kind != kindSimple {
			notHolonomic(a.expr, v)
		}
		record := builtin.Of(a.expr)
		outer = s.fill(record.Derivative, record, a.expr.Args())
	}
	return s.mul(outer, s.Diff(a.arg, v))
}

// leibniz differentiates an integral that was left as it is.
func (s *Space) leibniz(e expr.Expr, v string) Form {
	args := e.Args()
	body, t := args[0], args[1].Name()
	var result Form
	if body.Has(v) && t != v {
		result = opaque(expr.Call("integral", s.Diff(s.Of(body), v).Expr(), args[1], args[2], args[3]))
	}
	for i, limit := range args[2:] {
		if limit.Has(v) {
			edge := s.Of(body.Subst(map[string]expr.Expr{t: limit}))
			result = result.Add(s.mul(edge, s.Diff(s.Of(limit), v)).Scale(Int(2*i - 1)))
		}
	}
	return result
}

func (s *Space) diffMember(a *atom, v string) Form {
	f, args := a.anchor.family, a.anchor.args
	var terms []Form
	for slot, g := range f.Formals() {
		if !args[slot].Has(v) {
			continue
		}
		if g.Discrete() {
			notHolonomic(a.expr, v)
		}
		outer := s.combine(f, f.System.Matrices[slot][a.index], args, a.anchor.basis)
		terms = append(terms, s.mul(outer, s.Diff(args[slot], v)))
	}
	return Sum(terms...)
}

// ErrNotHolonomic marks an expression that satisfies no linear equation of the kind asked for.
var ErrNotHolonomic = fault.ErrNotHolonomic

func notHolonomic(e expr.Expr, v string) {
	Fail(fault.Input("%s is %w in %s", Brief(e), ErrNotHolonomic, v))
}

// Monomial applies a monomial of an algebra to e. It shifts the expression as typed, so that the
// result is a true value in a region.
func (s *Space) Monomial(generators []ore.Generator, exps []int, e expr.Expr) Form {
	f := s.At(e, Shifted(generators, exps))
	for i, g := range generators {
		for j := 0; !g.Discrete() && j < exps[i]; j++ {
			f = s.Diff(f, g.Var)
		}
	}
	return f
}
