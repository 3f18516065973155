package creative

import (
	"cmp"
	"errors"
	"slices"

	"github.com/staircase/staircase/internal/interp"
	"github.com/staircase/staircase/internal/lists"
	"github.com/staircase/staircase/internal/vanish"
	"github.com/staircase/staircase/ore"
	"github.com/staircase/staircase/ore/poly"
)

// The certificate of a hypergeometric term f has the poles of all its shifts S^j f, and over their common
// denominator it grows with the square of the order. Reduction avoids that. Up to differences, the moments
// x^a·f span a space of small dimension, and each x^a·S f lies in it: there is an operator T[a] of the first
// order, with x in its coefficients, for which T[a]·f = Δ(g[a]·f), and g[a] is short. The telescoper is
// Σ W[a]·T[a] for operators W[a] free of x. These commute with Δ, so Σ W[a]·g[a]·f is its certificate term,
// which is a sum of the S^j f with coefficients of low degree in x.

// A certificate comes in shifts from this order, and from about so many terms.
const shiftsOrder, shiftsTerms = 5, 900

// errNoReduction reports that the moments do not serve.
var errNoReduction = errors.New("no reduction by moments")

// prefersShifts reports whether the summand is of that kind, and its certificate would be long.
func (s *system) prefersShifts(p Problem, found *solution) bool {
	if len(p.Keep) != 1 || !p.hypergeometric(p.Over) || !p.hypergeometric(p.Keep[0]) || len(found.coeffs) < shiftsOrder {
		return false
	}
	vars := lists.Union(p.Matrices[p.Over.Var][0][0].Vars(), p.Matrices[p.Keep[0].Var][0][0].Vars())
	return denseTerms(found.degrees[0], len(vars)) > shiftsTerms
}

// A rule is an operator lead·x^power·S + Σ rest[b]·x^b, and its certificate.
type rule struct {
	power       int
	lead        poly.Poly
	rest        []poly.Poly
	certificate poly.Rat
}

// rules returns those that S f leads to, given the rows of f and S f. There are at most so many moments.
func (s *system) rules(rows [][]fraction, most int) (out []rule, err error) {
	moment := func(power int, row []fraction) []fraction {
		var e exponents
		e.bump(s.intern(poly.Var(s.x)), power)
		return []fraction{s.mul(row[0], fraction{s.one, e})}
	}
	basis := rows[:1:1]
	for {
		with := append(slices.Clip(basis), moment(len(basis), rows[0]))
		if found, err := s.search(with); found != nil {
			break
		} else if basis = with; err != nil || s.failure != nil || len(basis) > most {
			return nil, cmp.Or(s.failure, err, errNoReduction)
		}
	}
	names := lists.Map(lists.Count(0, len(basis)+1), func(i int) []int { return []int{i} })
	for powers := []int{0}; len(out) < len(powers); {
		r := rule{power: powers[len(out)], rest: make([]poly.Poly, len(basis))}
		with := append(slices.Clip(basis), moment(r.power, rows[1]))
		found, err := s.search(with)
		if found == nil || s.failure != nil {
			return nil, cmp.Or(s.failure, err, errNoReduction)
		}
		relation, err := s.relation(found, names, with, false)
		if err != nil {
			return nil, err
		}
		r.lead, r.certificate = relation.Coeffs[0], relation.Certificate[0]
		// Any other factor is one at which the moments cease to be a basis, and would fill the denominators of W.
		if _, factors := poly.Factor(r.lead); slices.ContainsFunc(factors, func(f poly.Power) bool { return f.Base.TotalDegree() > 1 }) {
			return nil, errNoReduction
		}
		for i, name := range relation.Monomials[1:] {
			r.rest[name[0]], powers = relation.Coeffs[i+1], lists.AppendNew(powers, name[0])
		}
		out = append(out, r)
	}
	return out, nil
}

// combination returns the equation Σ W[a]·T[a] = P, for a P with the given powers of S in ascending order.
// In it x stands for S, and column b holds the coefficients of the moment b. It also returns the entries of each S^j·T[a].
func (s *system) combination(rules []rule, keep ore.Generator, powers []int) (*equation, [][][]poly.Poly) {
	order, width, x := powers[len(powers)-1], len(rules[0].rest), poly.Var(s.x)
	e := &equation{
		b: make([]slot, width), offsets: make([]int, width), right: lists.Matrix[slot](len(powers), width),
		height: (order + 1) * width, degrees: slices.Repeat([]int{order - 1}, len(rules)),
	}
	c := compiler{table: s.table, e: e, atoms: map[*atom]slot{}}
	entries, slots := lists.Matrix[[]poly.Poly](len(rules), order), lists.Matrix[[]slot](len(rules), order)
	for a, r := range rules {
		own := slices.Clone(r.rest)
		own[r.power] = own[r.power].Add(r.lead.Mul(x))
		for j := range order {
			entries[a][j] = lists.Map(own, func(p poly.Poly) poly.Poly { return p.Shift(keep.Var, j) })
			slots[a][j] = lists.Map(entries[a][j], func(p poly.Poly) (at slot) {
				if !p.IsZero() {
					at = c.input(&atom{poly: p})
				}
				return at
			})
		}
	}
	for i, power := range powers {
		e.right[i][0] = c.input(&atom{poly: x.Pow(uint(power))})
	}
	e.image = func(w *loader, a, j int) {
		for b, at := range slots[a][j] {
			w.put(b, j, w.slot(at), 1)
		}
	}
	e.listUnknowns(nil)
	return e, entries
}

// isShort reports whether the W of a combination have a far lower degree in the kept variable than the
// expanded certificate, which exceeds theirs by about its degree in x. Otherwise that is as quick to check.
func (s *system) isShort(e *equation, kept string, degree int) (bool, error) {
	program, inputs, err := s.newBlackBox(e, 0)
	if err != nil || !slices.Contains(inputs, kept) {
		return false, err
	}
	own, err := interp.Degree(s.ctx, program, slices.Index(inputs, kept), s.attempt)
	if errors.Is(err, interp.ErrTooLarge) {
		return false, nil
	}
	return err == nil && 3*own <= 2*degree, err
}

// byMoments is [system.relation] with the certificate in shifts.
func (s *system) byMoments(p Problem, found *solution, rows [][]fraction) (out Relation, err error) {
	rules, err := s.rules(rows, 2*len(found.coeffs))
	if err != nil {
		return out, err
	}
	keep := p.Keep[0]
	powers := slices.DeleteFunc(lists.Count(0, len(rows)), func(i int) bool { return i < len(found.coeffs) && found.coeffs[i] == 0 })
	e, entries := s.combination(rules, keep, powers)
	if short, err := s.isShort(e, keep.Var, found.degrees[0]); !short {
		return out, cmp.Or(err, errNoReduction)
	}
	coeffs, multipliers, err := s.interpolate(e, nil, false)
	if err != nil {
		return out, err
	}
	scale, err := s.toRat(fraction{s.one, s.makePrimitive(coeffs, multipliers)})
	if err != nil {
		return out, err
	}
	ratio, err := s.toRat(rows[1][0])
	if err != nil {
		return out, err
	}
	// The certificates of the rules are multiples of f, or of S f if that is shorter.
	var choices [2][]poly.Rat
	var lengths [2]int
	for i, unit := range []poly.Rat{p.Term[0], ratio} {
		for _, r := range rules {
			g, err := r.certificate.Div(unit)
			if err != nil {
				return out, errNoReduction
			}
			choices[i], lengths[i] = append(choices[i], g), lengths[i]+g.Num().Len()
		}
	}
	first := 0
	if lengths[1] < lengths[0] {
		first = 1
	}
	parts := lists.Matrix[poly.Rat](len(rows)-1+first, len(rules))
	for a, g := range choices[first] {
		for j, w := range multipliers[a].Coeffs(s.x) {
			parts[first+j][a] = g.Shift(keep.Var, j).Mul(w.Rat())
		}
	}
	out.Monomials = lists.Map(lists.Reversed(powers), func(power int) []int { return []int{power} })
	out.Coeffs = lists.Reversed(coeffs)
	out.Shifts = lists.Map(parts, func(terms []poly.Rat) poly.Rat { return poly.SumRats(terms...).Mul(scale) })
	return out, vanish.Prove(s.ctx, func() error {
		x, columns := poly.Var(s.x), make([]poly.Poly, len(e.b))
		for i, c := range coeffs {
			columns[0] = columns[0].Sub(c.Mul(x.Pow(uint(powers[i]))))
		}
		columns[0] = columns[0].Mul(scale.Den())
		for a := range rules {
			for j, w := range multipliers[a].Coeffs(s.x) {
				w = w.Mul(x.Pow(uint(j))).Mul(scale.Num())
				for b, entry := range entries[a][j] {
					columns[b] = columns[b].Add(w.Mul(entry))
				}
			}
		}
		if slices.ContainsFunc(columns, func(p poly.Poly) bool { return !p.IsZero() }) {
			return interp.ErrUnlucky
		}
		return s.failure
	})
}
