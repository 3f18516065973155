package check

import (
	"slices"

	"github.com/staircase/staircase/internal/domain"
	"github.com/staircase/staircase/ore/expr"
	"github.com/staircase/staircase/ore/poly"
)

// implies reports whether the premises prove a condition, in which the region's point is already put.
func (p *premises) implies(c domain.Condition) (proved bool) {
	if slices.ContainsFunc(p.stated, c.Equal) {
		return true
	}
	computable(func() {
		if len(c.Every) == 0 {
			proved = p.meets(c.Relation, p.tidy(p.value(c.Formula, nil)))
		} else {
			proved = slices.ContainsFunc(p.stated, func(d domain.Condition) bool { return p.covers(d, c) }) || p.impliesAll(c)
		}
	})
	return proved || len(c.Free()) == 0 && c.At(nil) == domain.True || c.Relation == domain.Nonzero && !c.Formula.IsPolynomial() && p.impliesByNorm(c)
}

// impliesByNorm proves that a sum of square roots is not 0 if its product with its conjugates is not.
func (p *premises) impliesByNorm(c domain.Condition) (proved bool) {
	computable(func() {
		x := p.tidy(p.value(c.Formula, nil)).Num().Rat()
		if norm, ok := p.norm(x, slices.DeleteFunc(x.Vars(), func(v string) bool { return !p.isSquareRoot(v) })); ok {
			e, ok := p.formulaOf(norm.Rat())
			proved = ok && p.implies(domain.Condition{Relation: domain.Nonzero, Formula: e, Every: c.Every})
		}
	})
	return proved
}

func (s *scope) isSquareRoot(v string) bool {
	return s.atoms[v] != nil && s.atoms[v].degree == 2 && !s.atoms[v].opaque
}

// norm multiplies x by its conjugate in the outermost of some atoms, if that is a square root.
func (s *scope) norm(x poly.Rat, atoms []string) (norm poly.Poly, ok bool) {
	// The longest name is that of an atom which lies within no other.
	v := slices.MaxFunc(append(atoms, ""), func(v, w string) int { return len(v) - len(w) })
	if !s.isSquareRoot(v) {
		return norm, false
	}
	norm = s.reduce(product(x, replaced(x, env{v: symbol(v).Neg()})).Num()).Num()
	return norm, !norm.Has(v)
}

func (p *premises) meets(relation domain.Relation, x poly.Rat) bool {
	switch relation {
	case domain.Small:
		return p.smallBySigns(x) || p.smallByBase(x, 2)
	case domain.Generic:
		return p.isReal(x) && p.isNonzero(x) && p.isNonzero(one.Sub(x.Mul(x)))
	case domain.Fractional:
		if c, ok := x.Const(); ok {
			return !c.IsInt()
		}
		return p.isPositive(x) && p.isPositive(one.Sub(x)) || slices.ContainsFunc(p.stated, func(d domain.Condition) bool {
			y, ok := d.Rat()
			return ok && d.Relation == relation && (p.wholeValued(x.Sub(y)) || p.wholeValued(x.Add(y)))
		})
	}
	return p.sign(x).within(allowedBy[relation])
}

func (p *premises) smallBySigns(x poly.Rat) bool {
	return p.isReal(x) && (p.isPositive(one.Sub(x)) && p.isPositive(one.Add(x)) || p.isPositive(one.Sub(x.Mul(x))))
}

// covers reports whether d is c but for the names of the ranges and the way it is written.
func (p *premises) covers(d, c domain.Condition) bool {
	if len(d.Every) != len(c.Every) || d.Relation != c.Relation && (d.Relation != domain.Positive || c.Relation != domain.Nonzero) {
		return false
	}
	names := map[string]expr.Expr{}
	for i, r := range d.Every {
		if names[r.Var] = expr.Sym(c.Every[i].Var); d.Has(c.Every[i].Var) {
			return false
		}
	}
	for i, r := range d.Every {
		other := c.Every[i]
		a, b := p.ends(r.Lower.Subst(names), r.Upper.Subst(names), nil), p.ends(other.Lower, other.Upper, nil)
		same := a[0].Equal(b[0]) && a[1].Equal(b[1]) || r.Set == domain.Interval && a[0].Equal(b[1]) && a[1].Equal(b[0])
		if r.Set == domain.Roots {
			same = !b[1].IsZero() && !a[1].IsZero() && !quotient(a[1], b[1]).Den().Has(other.Var)
		}
		if r.Set != other.Set || !same {
			return false
		}
	}
	// The variables may be complex, so only the factors of the two formulas are compared.
	x, y := p.tidy(p.value(d.Formula.Subst(names), nil)), p.tidy(p.value(c.Formula, nil))
	if y.IsZero() {
		return false
	}
	if c.Relation == domain.Nonzero {
		return every(irreducible(y), func(factor poly.Poly) bool { _, divides := x.Num().Div(factor); return divides })
	}
	ratio, constant := quotient(x, y).Const()
	if c.Relation == domain.Small {
		return constant && ratio.Num().CmpAbs(ratio.Denom()) >= 0
	}
	return constant && ratio.Sign() > 0 && (c.Relation != domain.Fractional || x.Equal(y))
}

// impliesAll proves a condition for an arbitrary value in its outermost range.
func (p *premises) impliesAll(c domain.Condition) bool {
	last := len(c.Every) - 1
	r, inner := c.Every[last], domain.Condition{Relation: c.Relation, Formula: c.Formula, Every: c.Every[:last]}
	if r.Set == domain.Roots && last == 0 && c.Relation == domain.Small {
		return p.rootsAreSmall(c.Formula, r)
	}
	if r.Set != domain.Interval && r.Set != domain.Integers {
		return false
	}
	v := "x'" // new to the premises, and the same for any name of the range
	for p.stated.Has(v) || c.Formula.Has(v) || c.Has(v) || slices.ContainsFunc(p.facts, func(f fact) bool { return f.Has(v) }) {
		v += "'"
	}
	inner = inner.Subst(map[string]expr.Expr{r.Var: expr.Sym(v)})
	ends := p.ends(r.Lower, r.Upper, nil)
	if r.Set == domain.Integers {
		return p.between(v, ends, true).implies(inner)
	}
	if x, ok := inner.Rat(); ok && c.Relation == domain.Nonzero && !x.Diff(v).Has(v) && !isInfinite(ends[0]) && !isInfinite(ends[1]) &&
		every(ends[:], p.isReal) && p.isPositive(product(replaced(x, env{v: ends[0]}), replaced(x, env{v: ends[1]}))) {
		return true
	}
	return every([][2]poly.Rat{ends, {ends[1], ends[0]}}, func(ends [2]poly.Rat) bool {
		return p.order(ends).within(below|naught) || p.between(v, ends, false).implies(inner)
	})
}

// rootsAreSmall is the test of Schur and Cohn for a real multiple of the roots of a real quadratic.
func (p *premises) rootsAreSmall(formula expr.Expr, r domain.Range) bool {
	c, q := quotient(p.value(formula, nil), symbol(r.Var)), p.value(r.Upper, nil)
	coefficients := q.Num().Coeffs(r.Var)
	if slices.Contains(p.free(c), r.Var) || len(coefficients) != 3 || !p.isReal(c) || !p.isReal(q) {
		return false
	}
	trace := product(c, quotient(coefficients[1].Rat(), coefficients[2].Rat()))
	norm := product(c.Mul(c), quotient(coefficients[0].Rat(), coefficients[2].Rat()))
	return every([]poly.Rat{one.Sub(norm), one.Add(norm).Sub(trace), one.Add(norm).Add(trace)}, p.isPositive)
}

// order returns the signs of the second limit less the first.
func (p *premises) order(ends [2]poly.Rat) signs {
	if d := ends[1].Sub(ends[0]); isInfinite(d) {
		return signOf(slope(d, "inf").Sign())
	}
	return p.sign(ends[1].Sub(ends[0]))
}
