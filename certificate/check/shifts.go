package check

import (
	"slices"

	"github.com/staircase/staircase/ore/expr"
	"github.com/staircase/staircase/ore/poly"
)

// The certificate term of a hypergeometric F may be given as Σ u[j]·F(n+j,k), which is far shorter than
// its quotient by F over one denominator. With the ratios N = F(n+1,k)/F and K = F(n,k+1)/F, the identity is
//
//	Σ (c[j] + u[j] − u[j](k+1)·K(n+j))·F(n+j,k) = 0.
//
// Horner's rule divides it by F in exact arithmetic. Most of each partial sum cancels against the next ratio.

// maxShifts limits the order of a relation that is checked in this way.
const maxShifts = 200

// shiftsOfTerm returns the j of each part of the certificate, if a relation of a sum without limits has that form.
func (f *function) shiftsOfTerm(r relation) []int {
	if f.operation != "sum" || f.limited || len(f.start) > 0 || len(f.arguments) != 1 || !f.shift[0] || len(r.certificate) < 2 {
		return nil
	}
	n, order := f.arguments[0], r.telescoper[0].orders[0]
	if order > maxShifts || slices.ContainsFunc(r.telescoper, func(t term) bool { return t.orders[0] < 0 || t.orders[0] > order }) {
		return nil
	}
	texts, places := make([]string, order+1), make([]int, len(r.certificate))
	for j := range texts {
		texts[j] = f.term.Subst(map[string]expr.Expr{n: expr.Add(expr.Sym(n), expr.Int(int64(j)))}).String()
	}
	for i, p := range r.certificate {
		if places[i] = slices.Index(texts, p.function.String()); places[i] < 0 {
			return nil
		}
	}
	return places
}

// cancelsByShifts reports whether a relation has that form, and its identity holds.
func (c *checker) cancelsByShifts(f *function, r relation) (holds bool) {
	places := f.shiftsOfTerm(r)
	if places == nil {
		return false
	}
	s, n, k, order := c.formalScope(f), f.arguments[0], f.over, r.telescoper[0].orders[0]
	return computable(func() {
		// To put n+1 for n shifts a value only if no atom in it depends on n.
		plain := true
		rational := func(x poly.Rat) poly.Rat {
			plain = plain && !slices.ContainsFunc(x.Vars(), func(v string) bool {
				return s.atoms[v] != nil && (slices.Contains(s.atoms[v].free, n) || slices.Contains(s.atoms[v].free, k))
			})
			return x
		}
		value := s.value(f.term, nil)
		if value.IsZero() {
			return
		}
		ratio := func(v string) poly.Rat { return rational(quotient(s.value(f.term, env{v: symbol(v).Add(one)}), value)) }
		byN, byK, still, moved := ratio(n), ratio(k), make([][]poly.Rat, order+1), make([][]poly.Rat, order+1)
		for _, t := range r.telescoper {
			still[t.orders[0]] = append(still[t.orders[0]], rational(s.coefficient(t.coefficient, nil)))
		}
		for i, j := range places {
			u := rational(s.coefficient(r.certificate[i].coefficient, nil))
			still[j], moved[j] = append(still[j], u), append(moved[j], u.Shift(k, 1))
		}
		var total poly.Rat // the terms past j, over F(n+j,k)
		for j := order; plain && j >= 0; j-- {
			s.poll()
			down := one
			if j > 0 {
				down = byN.Shift(n, j-1)
			}
			total = product(down, sum(append(still[j], total))).Sub(product(product(down, byK.Shift(n, j)), sum(moved[j])))
		}
		holds = plain && total.IsZero()
	}) && holds
}
