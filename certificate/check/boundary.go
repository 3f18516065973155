package check

import (
	"fmt"
	"maps"
	"slices"

	"github.com/staircase/staircase/ore/expr"
	"github.com/staircase/staircase/ore/poly"
)

// boundaryLimit returns the limit of the certificate term on an approach, with Leibniz's terms if the point moves.
func (l *local) boundaryLimit(f *function, r relation) (limit poly.Rat) {
	clear(l.pinned)
	l.memo = &factorMemo{of: *l.analysis}
	defer func() { l.memo = nil }()
	x := l.add(l.expandPrimitive(r), l.leibniz(f, r))
	pinned := maps.Clone(l.pinned)
	var rest expansion
	for _, m := range x {
		if m.isConstant() && !m.coefficient.Has(logEpsilon) {
			limit = m.coefficient
		} else if !l.vanishing(m) {
			rest = append(rest, m)
		}
	}
	if len(rest) == 0 {
		return limit
	}
	l.pinned = pinned
	free := l.continuable(f, x)
	for _, m := range rest {
		if !hasAny(m.power, free) || m.precision > rough || !m.trivial() {
			l.requireNoRemnant(m)
		}
	}
	return limit
}

func (l *local) expandPrimitive(r relation) expansion {
	terms := make([]expansion, len(r.certificate))
	for i, p := range r.certificate {
		if terms[i] = l.expand(placed(p.function, l.point)); len(terms[i]) == 0 {
			continue
		}
		if p.rational != nil {
			terms[i] = l.times(terms[i], l.rational(l.coefficient(p.coefficient, l.point)))
		} else {
			terms[i] = l.times(terms[i], l.expand(placed(p.formula, l.point)))
		}
	}
	return l.add(terms...)
}

// leibniz returns what the telescoper makes of the moving of a limit that is ε away from the point.
func (l *local) leibniz(f *function, r relation) (total expansion) {
	for _, t := range r.telescoper {
		moves := false
		for i, v := range f.arguments {
			moves = moves || !f.shift[i] && t.orders[i] > 0 && slices.Contains(l.free(l.centre), v)
		}
		if !moves {
			continue
		}
		inside, edge := l.expand(placed(f.term, f.shifted(l.point, t.orders))), expansion{}
		for i, v := range f.arguments {
			for n := 0; n < t.orders[i] && !f.shift[i]; n++ {
				speed := l.diff(l.centre, v)
				edge = l.add(l.inParameter(edge, v), l.times(inside, constant(speed)))
				inside = l.add(l.inParameter(inside, v), l.times(l.inEpsilon(inside), constant(speed.Mul(integer(-l.side)))))
			}
		}
		total = l.add(total, l.times(edge, constant(l.coefficient(t.coefficient, l.point))))
	}
	return total
}

// continuable returns real parameters in which a boundary term can be continued analytically. The boundary
// term is the certificate term at a point nearby, less the integral or the sum up to there, and so is
// analytic in a parameter as long as that converges. If moving the parameter in one direction makes no
// piece larger and changes nothing else, a piece whose power depends on it tends to 0 far enough along.
func (l *local) continuable(f *function, primitive expansion) (names []string) {
	var term expansion
	var pinned map[string]bool
	if !l.evident(func() {
		for _, at := range f.shifts(l.point) {
			term = append(term, l.expand(placed(f.term, at))...)
		}
		pinned = maps.Clone(l.pinned)
		l.requireSummable(term, "the "+f.operation)
	}) {
		return nil
	}
	all := slices.Concat(term, primitive)
	for _, v := range slices.Concat(f.parameters, f.arguments) {
		ok, slopes := !pinned[v] && !l.wholeValued(symbol(v)) && !slices.Contains(l.free(l.centre), v), naught
		for _, m := range all {
			slope, number := m.power.Diff(v).Const()
			if ok = ok && number && !l.dependsOn(m.power, v) && l.stiffness(m.scale, func(w string) bool { return w == v }).IsZero(); ok {
				slopes |= signOf(slope.Sign())
			}
		}
		if ok && slopes != anyReal {
			names = append(names, v)
		}
	}
	return names
}

const unlike = undecided("the difference of two boundary terms")

// requireBoundary refuses a stated boundary term that differs from the computed one.
func (a *analysis) requireBoundary(place string, stated expr.Expr, computed func() poly.Rat) {
	rest := a.settle(func() poly.Rat { return computed().Sub(a.value(stated, a.point)) })
	if a.opaque(rest) {
		panic(unlike)
	}
	if !rest.IsZero() && len(a.point) > 0 {
		refuse("the boundary term %s is wrong %s", place, describe(a.point))
	} else if !rest.IsZero() {
		refuse("the boundary term %s is wrong", place)
	}
}

// statement says what is assumed of a boundary term that is not confirmed. One that is not 0 stands out.
func statement(place string, value expr.Expr) string {
	if value.Equal(expr.Expr{}) {
		return "the boundary term " + place + " is 0"
	}
	return "the boundary term " + place + " is NOT 0 but " + value.String()
}

// infiniteEnd confirms what the lower (0) or the upper (1) end of a sum adds.
func (s *scope) infiniteEnd(f *function, r relation, side int, end poly.Rat) {
	stated, place := []expr.Expr{r.lower, r.upper}[side], fmt.Sprintf("at %s = %s", f.over, end)
	s.argue(f, statement(place, stated), func(a *analysis) {
		if s.isBasic(f.term, f.over) || slices.ContainsFunc(r.certificate, func(p part) bool { return s.isBasic(expr.Mul(p.formula, p.function), f.over) }) {
			a.requireBoundary(place, stated, func() poly.Rat {
				return a.basicLimit(end, func(t *scope, k poly.Rat) poly.Rat { return t.primitive(r, t.point.with(f.over, k)) }).Mul(integer(2*side - 1))
			})
			return
		}
		to := towards(f.over, end, 0)
		to.discrete, a.generic = true, true
		a.refine(to, func(l *local) {
			a.requireBoundary(place, stated, func() poly.Rat { return l.boundaryLimit(f, r).Mul(integer(2*side - 1)) })
		})
	})
}
