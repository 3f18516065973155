package check

import (
	"maps"
	"math/big"
	"slices"

	"github.com/staircase/staircase/internal/domain"
	"github.com/staircase/staircase/internal/tree"
	"github.com/staircase/staircase/ore/expr"
	"github.com/staircase/staircase/ore/poly"
)

// One divides by the leading coefficient of a relation, and by the denominators of a certificate. They are
// not 0 for generic parameters if they are not the zero polynomial. That argument fails in three ways:
// the conditions may leave a parameter no room, a name may be an integer, and a polynomial in roots or
// logarithms may be 0 throughout, as sqrt(a^2)+a is for a < 0.

// requireRoom lists as assumed a domain that has no interior in the names other than integers.
func (c *checker) requireRoom(d domain.Domain, integers []string) {
	isReal := func(v string) bool { return !slices.Contains(integers, v) }
	open := slices.Clone(d)
	for i, condition := range open {
		if condition.Relation == domain.Nonnegative && slices.ContainsFunc(condition.Free(), isReal) {
			open[i].Relation = domain.Positive
		}
	}
	if !slices.ContainsFunc(d.Free(), isReal) {
		return
	}
	point, found := open.Witness(integers)
	for i, v := range slices.Sorted(maps.Keys(point)) {
		if isReal(v) {
			const tiny = 100 // bits
			point[v] = new(big.Rat).Add(point[v], new(big.Rat).SetFrac(big.NewInt(1), new(big.Int).Lsh(big.NewInt(int64(1009+2*i)), tiny)))
		}
	}
	tied := func(c domain.Condition) bool {
		return c.Relation == domain.Zero && slices.ContainsFunc(c.Free(), isReal)
	}
	if !found || slices.ContainsFunc(d, tied) || open.At(point) == domain.False {
		c.assume("what holds for generic parameters holds at those that the conditions single out")
	}
}

// requireDivisors requires that no leading coefficient of f, and no denominator of its certificates,
// be 0 throughout. Those of its term, shifted or not, are the statement's own.
func (c *checker) requireDivisors(f *function) {
	var list []expr.Expr
	for _, r := range f.relations {
		if lead := r.telescoper[0]; lead.rational == nil && lead.powers == nil {
			list = append(list, lead.formula)
		}
		list = append(list, c.irrationalDivisors(r.rhs)...)
		ofTerm := f.shiftsOfTerm(r) != nil
		for _, p := range r.certificate {
			if !ofTerm {
				list = append(list, c.irrationalDivisors(p.function)...)
			}
			if p.rational == nil && p.powers == nil {
				list = append(list, c.irrationalDivisors(p.formula)...)
			}
		}
	}
	own := c.irrationalDivisors(f.term)
	if list = slices.DeleteFunc(list, func(e expr.Expr) bool { return slices.ContainsFunc(own, e.Equal) }); len(list) == 0 {
		return
	}
	c.scope(f.generic()).argue(f, "no leading coefficient and no denominator of a certificate is 0 throughout", func(a *analysis) {
		for _, e := range list {
			for _, p := range irreducible(a.of(e)) {
				switch {
				case a.seldomZero(p):
				case slices.Contains(a.free(p.Rat()), f.over):
					panic(undecided("the zeros of " + brief(e.String())))
				default:
					a.need(domain.Nonzero.Of(a.formula(p.Rat())))
				}
			}
		}
	})
}

// irrationalDivisors returns the bases of the negative powers in e, but for rational functions and values of gamma,
// and their q-analogues.
func (c *checker) irrationalDivisors(e expr.Expr) (list []expr.Expr) {
	tree.Visit(e, func(e expr.Expr) {
		if args := e.Args(); e.Kind() == expr.KindPower && args[1].Kind() == expr.KindNumber && args[1].Value().Sign() < 0 {
			for _, base := range tree.Factors(args[0]) {
				if _, err := expr.ToRatIn(base, c.bases...); err != nil && !isCall(base, gammaQuotients...) && !c.isBasicFactor(base) {
					list = append(list, base)
				}
			}
		}
	})
	return list
}

// seldomZero reports whether q is evidently 0 on no open set.
func (p *premises) seldomZero(q poly.Poly) bool {
	atoms := slices.DeleteFunc(slices.Clone(q.Vars()), func(v string) bool { return p.atoms[v] == nil })
	if len(atoms) == 0 || p.evidentlyNonzero(q.Rat()) {
		return !q.IsZero()
	}
	// A symbol, or a transcendental function of one, is an indeterminate if no other atom holds that symbol.
	for _, v := range q.Vars() {
		alone := func(name string) bool {
			return name != "pi" && every(atoms, func(w string) bool { return w == v || !slices.Contains(p.atoms[w].free, name) })
		}
		if atom := p.atoms[v]; atom == nil && alone(v) ||
			atom != nil && atom.degree == 0 && !atom.opaque && p.unnested(atom.args) && slices.ContainsFunc(atom.free, alone) {
			return slices.ContainsFunc(q.Coeffs(v), p.seldomZero)
		}
	}
	norm, ok := p.norm(q.Rat(), atoms)
	return ok && p.seldomZero(norm)
}

// unnested reports whether values hold no atom that depends on a symbol.
func (s *scope) unnested(values []poly.Rat) bool {
	return every(values, func(x poly.Rat) bool {
		return every(x.Vars(), func(v string) bool {
			return s.atoms[v] == nil || len(s.atoms[v].free) == 0 && s.atoms[v].degree > 0 && x.Num().Len() == 1
		})
	})
}

// requireLeadAtIntegers requires that the leading coefficient of a proof's operator vanish at no value of
// the integers beside its variable. The factors in the variable alone are left to the proof.
func (c *checker) requireLeadAtIntegers(f *function) {
	v, lead := f.arguments[0], f.relations[0].telescoper[0]
	further := func(w string) bool { _, whole := f.start[w]; return whole && w != v }
	if !slices.ContainsFunc(lead.formula.Free(), further) {
		return
	}
	c.everywhere(f, func(s *scope) poly.Rat {
		for _, p := range irreducible(s.coefficient(lead.coefficient, nil)) {
			switch free := s.free(p.Rat()); {
			case !slices.ContainsFunc(free, further):
			case f.shift[0] && p.Has(v) && every(p.Vars(), func(w string) bool { return w == v || further(w) }): // see wholeRoots
			case f.shift[0] && s.dependsOn(p.Rat(), v) && s.inPowersOfBases(p.Rat(), v): // and basicRoots
			default:
				e, ok := s.formulaOf(p.Rat())
				if !ok {
					panic(undecided("the leading coefficient"))
				}
				s.nonzero(s.value(e, s.point))
			}
		}
		return poly.Rat{}
	})
}
