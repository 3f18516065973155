package closed

import (
	"slices"

	"github.com/staircase/staircase/internal/fault"
	"github.com/staircase/staircase/internal/lists"
	"github.com/staircase/staircase/ore/expr"
	"github.com/staircase/staircase/ore/poly"
)

// A Problem is the recurrence Σ Coeffs[i]·u(n+i) = Right for n ≥ At.
type Problem struct {
	Var string
	// Coeffs are rational functions of the variable, which may hold any constants.
	Coeffs []expr.Expr
	Right  expr.Expr
	At     int
	// Init holds the terms from At on: as many as the order, or more. It is nil for the general solution.
	Init []expr.Expr
	// Thorough allows the searches that are costly and seldom succeed.
	Thorough bool
	// Sumless spares the writing of a formula that needs a sum other than a harmonic number: it is an error.
	Sumless bool
	Engine
}

// An Engine knows the functions that a right side may hold.
type Engine interface {
	// Recurrence returns the coefficients of a recurrence for a formula, and the index from which it holds.
	Recurrence(e expr.Expr) (coeffs []expr.Expr, from int, err error)
	// Simplified returns a formula as plain as can be.
	Simplified(e expr.Expr) (expr.Expr, error)
	// Summed returns the sum of a formula in the variable from first to the variable, if it knows one without a sum.
	Summed(e expr.Expr, first int) (expr.Expr, bool)
}

// A recurrence is a problem that has been read.
type recurrence struct {
	*solver
	Problem
	coeffs []poly.Rat
	terms  []poly.Rat
	// right is the right side from the index known on, unless that is unread.
	right  sequence
	known  int
	unread error
	taken  []string
}

func (s *solver) recurrence(p Problem) *recurrence {
	u := &recurrence{solver: s, Problem: p, known: max(p.At, 0), terms: lists.Map(p.Init, s.constant)}
	u.taken = append(expr.Call("", slices.Concat(p.Coeffs, p.Init, []expr.Expr{p.Right})...).Free(), p.Var)
	u.coeffs = lists.Map(p.Coeffs, s.coefficient)
	switch order := u.order(); {
	case order < 0 || u.coeffs[order].IsZero():
		fail(fault.Input("the leading coefficient is 0"))
	case p.Init != nil && len(p.Init) < order:
		fail(fault.Input("a recurrence of order %d needs %[1]d initial values, not %d; without any, the solution is the general one", order, len(p.Init)))
	}
	u.unread = try(func() { u.right = u.read(p.Right) })
	u.poll()
	u.known = u.right.regular(u.known)
	for i := u.order(); i < len(u.terms); i++ {
		if rest, lead, ok := u.step(p.At + i); ok && !s.reduced(rest.Sub(lead.Mul(u.terms[i]))).IsZero() {
			fail(fault.Input("the initial values do not evidently meet the recurrence at %s = %d: start later, or give only %d", s.n, p.At+i-u.order(), u.order()))
		}
	}
	return u
}

func (s *solver) coefficient(e expr.Expr) poly.Rat {
	c, ok := s.rational(e)
	if !ok {
		fail(fault.Input("the coefficient %s is not a rational function of %s", fault.Brief(e.String()), s.n))
	}
	return c
}

func (u *recurrence) order() int { return len(u.coeffs) - 1 }

// valueOf returns a formula at an index.
func (u *recurrence) valueOf(e expr.Expr, i int) poly.Rat {
	e = e.Subst(map[string]expr.Expr{u.n: expr.Int(int64(i))})
	if r, err := expr.ToRat(e); err == nil {
		return r
	}
	return u.constant(must(u.Simplified(e)))
}

// step returns the equation lead·u(i) = rest, or false if a coefficient has a pole there.
func (u *recurrence) step(i int) (rest, lead poly.Rat, ok bool) {
	n := i - u.order()
	if slices.ContainsFunc(u.coeffs, func(c poly.Rat) bool { return u.at(c.Den().Rat(), n).IsZero() }) {
		return rest, lead, false
	}
	if u.unread == nil && n >= u.known {
		rest = u.right.value(n)
	} else if err := try(func() { rest = u.valueOf(u.Right, n) }); err != nil {
		u.poll()
		fail(fault.Input("the right side at %s = %d: %w", u.n, n, err))
	}
	for j, c := range u.coeffs[:u.order()] {
		rest = rest.Sub(u.at(c, n).Mul(u.terms[n+j-u.At]))
	}
	return u.reduced(rest), u.reduced(u.at(u.coeffs[u.order()], n)), true
}

// term returns u(i), for an index from At on.
func (u *recurrence) term(i int) poly.Rat {
	for next := u.At + len(u.terms); next <= i; next++ {
		u.poll()
		switch rest, lead, ok := u.step(next); {
		case !ok:
			fail(fault.Input("a coefficient has a pole at %s = %d: start later, or give the initial values up to term %d", u.n, next-u.order(), next))
		case lead.IsZero() && !rest.IsZero():
			fail(fault.Input("these initial values do not meet the recurrence at %s = %d, where the coefficient of term %d is 0: start later", u.n, next-u.order(), next))
		case lead.IsZero():
			fail(fault.Input("the recurrence leaves term %d open, as its coefficient is 0 at %s = %d: give the initial values up to it", next, u.n, next-u.order()))
		default:
			u.terms = append(u.terms, u.reduced(must(rest.Div(lead))))
		}
	}
	return u.terms[i-u.At]
}

// read returns a formula as a sequence, and raises the index from which that is known.
func (u *recurrence) read(e expr.Expr) (y sequence) {
	if r, ok := u.rational(e); ok {
		u.known = u.past(u.known, r.Den())
		return y.plus(part{u.base, element{{c: r, h: u.base.unit}}})
	}
	args := e.Args()
	switch e.Kind() {
	case expr.KindSum:
		for _, arg := range args {
			y = y.plus(u.read(arg)...)
		}
		return y
	case expr.KindProduct:
		return lists.Balanced(lists.Map(args, u.read), nil, multiplied)
	case expr.KindPower:
		exp, whole := smallInteger(args[1])
		if !whole || exp == 0 {
			break
		}
		if y = u.read(args[0]); exp < 0 {
			if len(y) != 1 || y[0].r != u.base || len(y[0].e) != 1 || y[0].e[0].w != nil {
				break
			}
			t := y[0].e[0]
			y, exp = sequence{{u.base, element{{c: u.base.div(one, t.c), h: u.base.inverse(t.h)}}}}, -exp
			u.known = y.regular(u.known)
		}
		return lists.Balanced(slices.Repeat([]sequence{y}, exp), nil, multiplied)
	}
	coeffs, from, err := u.Recurrence(e)
	own := u.recurrence(Problem{Var: u.n, Coeffs: must(coeffs, err), Engine: u.Engine})
	own.At = u.regular(own.trimmed(), max(from, u.At, 0)+own.skipped())
	own.coeffs = own.trimmed()
	own.terms = lists.Map(lists.Count(own.At, own.order()), func(i int) poly.Rat { return u.valueOf(e, i) })
	y, from = u.fit(own.coeffs, nil, own.term, own.At)
	u.known = max(u.known, from)
	return y
}

func multiplied(a, b sequence) (product sequence) {
	for _, p := range a {
		for _, q := range b {
			product = product.plus(paired(p.r, q.r, func(left, right embedding) element {
				return left.to.product(left.element(p.e), right.element(q.e))
			})...)
		}
	}
	return product
}

// skipped returns the number of coefficients that are 0 before the first that is not.
func (u *recurrence) skipped() int {
	return slices.IndexFunc(u.coeffs, func(c poly.Rat) bool { return !c.IsZero() })
}

// trimmed returns the operator without them, which holds that many indices later.
func (u *recurrence) trimmed() []poly.Rat {
	return lists.Map(u.coeffs[u.skipped():], func(c poly.Rat) poly.Rat { return c.Shift(u.n, -u.skipped()) })
}
