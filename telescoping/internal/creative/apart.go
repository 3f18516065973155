package creative

import (
	"maps"
	"slices"

	"github.com/staircase/staircase/internal/algebraic"
	"github.com/staircase/staircase/internal/interp"
	"github.com/staircase/staircase/internal/lists"
	"github.com/staircase/staircase/ore/poly"
)

// The certificate of a rational summand has a pole at every place between two poles of the summand in
// one orbit. Over a common denominator it grows with a power of their number, but its partial fractions
// are short, and follow from the telescoper alone. With v(x+1) = m·v for an m free of x, let g[i] be
// the part of P·f at place i of an orbit. Then that of the certificate is y[i] = m·y[i−1](x+1) − g[i],
// as in Abramov's reduction, and P is a telescoper if this is 0 at the last place.

// apartTerms is the size of a numerator from which partial fractions are preferred.
const apartTerms = 3000

// prefersFractions reports whether the summand is of that kind, and its certificate would be long.
func (s *system) prefersFractions(found *solution) bool {
	if s.rank != 1 || !s.over.Discrete() || s.over.Base != "" {
		return false
	}
	if m, err := s.toRat(s.matrices[s.x][0][0]); err != nil || m.IsZero() || m.Has(s.x) {
		return false
	}
	degree, vars := 0, []string{}
	for id, e := range found.gauge[0] {
		if e < 0 && s.degree(id) > 0 {
			degree, vars = degree-e*s.degree(id), lists.Union(vars, s.factors[id].poly.Vars())
		}
	}
	return denseTerms(degree, len(vars)) > apartTerms
}

// denseTerms returns the number of monomials up to a total degree.
func denseTerms(degree, vars int) float64 {
	terms := 1.0
	for i := range vars {
		terms *= float64(degree+i+1) / float64(i+1)
	}
	return terms
}

// fractions returns the partial fractions of the certificate for a telescoper. They are found in exact
// arithmetic, so their existence is the proof.
func (s *system) fractions(coeffs []poly.Poly, rows [][]fraction) (out []poly.Rat, err error) {
	m, err := s.toRat(s.matrices[s.x][0][0])
	if err != nil {
		return nil, err
	}
	var polynomial poly.Rat
	parts := map[int][]poly.Rat{} // by factor
	for i, row := range rows {
		rest, err := s.toRat(row[0])
		if err != nil {
			return nil, err
		}
		for id, e := range row[0].exps {
			if e >= 0 || s.degree(id) == 0 {
				continue
			}
			part, err := s.polarPart(rest, s.factors[id].poly, -e)
			if err != nil {
				return nil, err
			}
			rest, parts[id] = rest.Sub(part), append(parts[id], part.Mul(coeffs[i].Rat()))
		}
		polynomial = polynomial.Add(rest.Mul(coeffs[i].Rat()))
	}
	for _, o := range s.orbits.list {
		var y poly.Rat
		places := slices.Sorted(maps.Keys(o.factors))
		for i := places[0]; i <= places[len(places)-1]; i++ {
			if err := s.ctx.Err(); err != nil {
				return nil, err
			}
			y = m.Mul(y.Shift(s.x, 1))
			if id, ok := o.factors[i]; ok {
				y = y.Sub(poly.SumRats(parts[id]...))
				delete(parts, id)
			}
			if !y.IsZero() {
				out = append(out, y)
			}
		}
		if !y.IsZero() {
			return nil, interp.ErrUnlucky
		}
	}
	if len(parts) > 0 || polynomial.Den().Has(s.x) {
		return nil, interp.ErrUnlucky
	}
	y, err := antidifference(polynomial, m, s.x)
	if !y.IsZero() {
		out = append(out, y)
	}
	return out, err
}

// polarPart returns the partial fractions of r at an irreducible q, whose pole has at most that order.
func (s *system) polarPart(r poly.Rat, q poly.Poly, order int) (part poly.Rat, err error) {
	k := algebraic.New(s.x, q)
	for ; order > 0 && s.ctx.Err() == nil; order-- {
		power, err := q.Rat().Pow(-order)
		if err != nil {
			return part, err
		}
		regular := r.Sub(part).Mul(q.Pow(uint(order)).Rat())
		unit, below := regular.DenFactors()
		value, err := k.Reduce(regular.Num().Rat())
		for _, f := range append(below, poly.Power{Base: poly.BigInt(unit), Exp: 1}) {
			var divisor poly.Rat
			if err == nil {
				divisor, err = k.Reduce(f.Base.Rat())
			}
			for i := 0; i < f.Exp && err == nil; i++ {
				value, err = k.Div(value, divisor)
			}
		}
		if err != nil {
			return part, err
		}
		part = part.Add(value.Mul(power))
	}
	return part, s.ctx.Err()
}

// antidifference returns a polynomial y in x with m·y(x+1) − y = p.
func antidifference(p, m poly.Rat, x string) (y poly.Rat, err error) {
	for !p.IsZero() {
		degree, divisor := p.Num().Degree(x), m.Sub(poly.Int(1).Rat())
		if m.IsOne() {
			degree, divisor = degree+1, poly.Int(int64(degree+1)).Rat()
		}
		term, err := algebraic.Lead(p, x).Mul(poly.Var(x).Pow(uint(degree)).Rat()).Div(divisor)
		if err != nil {
			return y, err
		}
		y, p = y.Add(term), p.Sub(m.Mul(term.Shift(x, 1))).Add(term)
	}
	return y, nil
}
