package telescoping

import (
	"fmt"
	"math/big"
	"slices"
	"strings"

	"github.com/staircase/staircase/ore/expr"
	"github.com/staircase/staircase/ore/poly"
	"github.com/staircase/staircase/telescoping/internal/form"
	"github.com/staircase/staircase/telescoping/internal/local"
)

// kinks returns polynomials outside whose roots the integrals of undamped waves are analytic. Such
// an integral can converge everywhere and yet have a corner, at a singular point of its equation.
func (p *prover) kinks() (polys []poly.Poly) {
	x := p.Claim.Variable.Var
	for _, f := range p.order {
		if f.Operation != Integral || !slices.Contains(f.Arguments, x) {
			continue
		}
		wavy := contains(p.inline(f.Term), func(e expr.Expr) bool {
			if !slices.Contains([]string{"sin", "cos", "besselj", "hyp0f1"}, e.Name()) || !e.Has(x) || !e.Has(f.Over) {
				return false
			}
			poles, _ := p.singular(e.Args()[len(e.Args())-1], f.Over)
			return len(poles) > 0 || !finite(f.Limits) && !damped(f)
		})
		if wavy {
			for _, r := range f.Relations {
				polys = append(polys, factorsWith(r.Telescoper.Terms()[0].Coeff.Num(), x)...)
			}
		}
	}
	return polys
}

// damped reports whether the term of an integral has the exponential of a polynomial as a factor.
func damped(f *function) bool {
	return slices.ContainsFunc(factors(f.Term), func(e expr.Expr) bool {
		if e.Kind() != expr.KindCall || e.Name() != "exp" {
			return false
		}
		r, err := expr.ToRat(e.Args()[0])
		return err == nil && r.Num().Degree(f.Over) > r.Den().Degree(f.Over)
	})
}

// proviso qualifies a range of the variable, if a condition does.
func (p *prover) proviso() string {
	if slices.ContainsFunc(append(p.Derivation.Conditions(), p.Conditions...), func(c string) bool { return mentions(c, p.Claim.Variable.Var) }) {
		return " at which the conditions hold"
	}
	return ""
}

// interval describes how far an identity that holds just to the right of the point extends.
func (p *prover) interval(point *big.Rat, singular []poly.Poly) string {
	x := p.Claim.Variable.Var
	space := p.space(nil, nil)
	branches := contains(expr.Sub(p.left, p.right), func(e expr.Expr) bool { return multivalued(space, e, x) && !e.IsBinder() })
	kinks := p.kinks()
	singular = slices.Concat(singular, kinks)
	transforms := slices.ContainsFunc(p.order, func(f *function) bool { return f.Operation == InverseLaplace })
	switch plain := len(kinks) == 0 && !transforms && p.proviso() == ""; {
	case plain && len(singular) == 0:
		return "for every " + x
	case plain && !branches:
		return fmt.Sprintf("for every %s at which both sides are defined", x)
	}
	var low, high *big.Rat
	for _, root := range rationalRoots(singular, x) {
		if root.Cmp(point) <= 0 && (low == nil || root.Cmp(low) > 0) {
			low = root
		} else if root.Cmp(point) > 0 && (high == nil || root.Cmp(high) < 0) {
			high = root
		}
	}
	text := x
	if low != nil {
		text = low.RatString() + " < " + text
	}
	if high != nil {
		text += " < " + high.RatString()
	}
	var ends []string
	for _, q := range singular {
		stated := slices.ContainsFunc(p.Derivation.Conditions(), func(c string) bool { return strings.HasPrefix(c, q.String()+" is not 0") })
		if _, definite := local.Sign(form.FromRat(q.Rat())); len(rationalRoots([]poly.Poly{q}, x)) == 0 && !definite && !stated {
			ends = appendNew(ends, q.String()+" is not 0")
		}
	}
	if p.proviso() != "" {
		ends = append(ends, "the conditions hold")
	}
	if len(ends) > 0 && text == x {
		return fmt.Sprintf("on the interval about %s = %s in which %s", x, point.RatString(), strings.Join(ends, " and "))
	}
	if len(ends) > 0 {
		return fmt.Sprintf("for %s, from %s = %s as far as %s", text, x, point.RatString(), strings.Join(ends, " and "))
	}
	if text == x {
		return "for every " + x
	}
	return "for " + text
}
