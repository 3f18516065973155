package telescoping

import (
	"fmt"
	"slices"

	"github.com/staircase/staircase/internal/fault"
	"github.com/staircase/staircase/ore/expr"
	"github.com/staircase/staircase/telescoping/internal/form"
	"github.com/staircase/staircase/telescoping/internal/local"
)

func (s *solver) settleContour(f *function) {
	space := s.space(f.integers, f.direction)
	if sign, known := local.Sign(space.Of(f.Limits.Upper)); known && sign <= 0 {
		form.Fail(fault.Input("the radius %s of the circle must be positive", f.Limits.Upper))
	}
	for _, b := range append(slices.Clone(f.Basis), f.Term) {
		if contains(b, func(e expr.Expr) bool { return multivalued(space, e, f.Over) }) {
			form.Fail(fault.Input("%s may have several values on the circle", form.Brief(b)))
		}
	}
	polys, _ := s.singular(f.Term, f.Over)
	for _, p := range polys {
		if p.Len() > 1 {
			f.Conditions = appendNew(f.Conditions, fmt.Sprintf("%s is not 0 on the circle |%s| = %s", p, f.Over, f.Limits.Upper))
		}
	}
	for i := range f.Relations {
		f.Relations[i].Boundaries = []Boundary{{f.Limits.Upper, f.Limits.Upper, expr.Expr{}, "the contour is closed and the certificate term has one value on it"}}
	}
	checkTerm(space, f)
	s.settleRange(f, space.Facts(), space.Divisors())
}

// multivalued reports whether the outermost operation of e may have a branch point in t.
func multivalued(space *form.Space, e expr.Expr, t string) bool {
	switch e.Kind() {
	case expr.KindPower:
		exponent, rational := space.Of(e.Args()[1]).Rat()
		return e.Args()[0].Has(t) && (!rational || !space.IsInteger(exponent))
	case expr.KindCall:
		entire := []string{"exp", "sin", "cos", "sinh", "cosh", "erf", "hyp0f1", "hyp1f1", "laguerrel", "hermiteh"}
		return e.Has(t) && !slices.Contains(entire, e.Name())
	}
	return false
}
