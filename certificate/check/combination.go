package check

import (
	"slices"

	"github.com/staircase/staircase/internal/vanish"
	"github.com/staircase/staircase/ore/poly"
)

// combination is a sum.
type combination []summand

// summand is a monomial times a coefficient that is not multiplied out. The zero summand is 1.
type summand struct {
	// monomial holds the exponents of the keys, without zeros at the end.
	monomial []int
	vanish.Value
}

// maxSummands limits the terms of a product of combinations.
const maxSummands = 5000

// times returns the product of two combinations.
func (d *identities) times(a, b combination) combination {
	if d.poll(); len(a)*len(b) > maxSummands {
		panic(undecided("so many products of functions"))
	}
	out := make(combination, 0, len(a)*len(b))
	for _, u := range a {
		for _, w := range b {
			next := summand{u.monomial, u.Times(w.Value)}
			for key, n := range w.monomial {
				next = d.raise(next, key, n)
			}
			out = append(out, next)
		}
	}
	return out
}

// raise multiplies u by a power of a key. The exponent of an algebraic atom is kept from 0 to below its degree.
func (d *identities) raise(u summand, key, n int) summand {
	if n == 0 {
		return u
	}
	monomial := make([]int, max(len(u.monomial), key+1))
	copy(monomial, u.monomial)
	monomial[key] += n
	if a, e := d.atoms[d.keys[key]], monomial[key]; a.degree > 0 {
		monomial[key] = (e%a.degree + a.degree) % a.degree
		if whole := (e - monomial[key]) / a.degree; whole != 0 {
			u.Value = u.Times(d.circuit.Rat(a.power, whole))
		}
	}
	for len(monomial) > 0 && monomial[len(monomial)-1] == 0 {
		monomial = monomial[:len(monomial)-1]
	}
	return summand{monomial, u.Value}
}

// slope returns the derivative of a combination, by the chain rule.
func (d *identities) slope(a combination, v string) (out combination) {
	moves := func(name string) bool { return d.atoms[name] != nil && slices.Contains(d.atoms[name].free, v) }
	for _, u := range a {
		for _, name := range d.circuit.Vars(u.Value) {
			if name == v {
				out = append(out, summand{u.monomial, d.circuit.Slope(u.Value, v)})
			} else if moves(name) {
				out = append(out, d.times(combination{{u.monomial, d.circuit.Slope(u.Value, name)}}, d.atomSlope(name, v))...)
			}
		}
		for key, n := range u.monomial {
			if n != 0 && moves(d.keys[key]) {
				lower := d.raise(summand{u.monomial, u.Times(d.circuit.Rat(integer(n), 1))}, key, -1)
				out = append(out, d.times(combination{lower}, d.atomSlope(d.keys[key], v))...)
			}
		}
	}
	return out
}

// collected returns the coefficient of each monomial.
func (d *identities) collected(a combination) (out []vanish.Value) {
	slices.SortStableFunc(a, func(u, w summand) int { return slices.Compare(u.monomial, w.monomial) })
	var like []vanish.Value
	for i, u := range a {
		if like = append(like, u.Value); i+1 == len(a) || !slices.Equal(u.monomial, a[i+1].monomial) {
			d.poll()
			out, like = append(out, d.circuit.Add(like...)), like[:0]
		}
	}
	return out
}

// key returns the number of an atom of a function or a root, and -1 for any other variable.
func (d *identities) key(name string) int {
	if a := d.atoms[name]; a == nil || !a.opaque && a.degree == 0 {
		return -1
	}
	if !slices.Contains(d.keys, name) {
		d.keys = append(d.keys, name)
	}
	return slices.Index(d.keys, name)
}

// A polynomial within these limits is quickly factored.
const factoredTerms, factoredDegree = 100, 10

// split returns r as a combination.
func (d *identities) split(r poly.Rat) combination {
	unit, powers := r.DenFactors()
	var outside summand
	outside.Value = d.circuit.Power(poly.BigInt(unit), -1)
	for _, p := range powers {
		if names := p.Base.Vars(); p.Base.Equal(poly.Var(names[0])) && d.key(names[0]) >= 0 {
			outside = d.raise(outside, d.key(names[0]), -p.Exp)
		} else {
			outside.Value = outside.Times(d.circuit.Power(p.Base, -p.Exp))
		}
	}
	// Shifts give products of linear forms, which other terms may have in their denominators.
	factored := len(d.members) > 0 || d.f.operation == "sum"
	var out combination
	var walk func(u summand, p poly.Poly, names []string)
	walk = func(u summand, p poly.Poly, names []string) {
		switch {
		case p.IsZero():
		case len(names) > 0:
			for n, c := range p.Coeffs(names[0]) {
				if !c.IsZero() {
					walk(d.raise(u, d.key(names[0]), n), c, names[1:])
				}
			}
		case factored && p.Len() > 1 && p.Len() <= factoredTerms && len(p.Vars()) > 1 && p.TotalDegree() <= factoredDegree:
			unit, powers := poly.Factor(p)
			v := u.Times(d.circuit.Power(poly.BigInt(unit), 1))
			for _, q := range powers {
				v = v.Times(d.circuit.Power(q.Base, q.Exp))
			}
			out = append(out, summand{u.monomial, v})
		default:
			out = append(out, summand{u.monomial, u.Times(d.circuit.Power(p, 1))})
		}
	}
	walk(outside, r.Num(), slices.DeleteFunc(r.Num().Vars(), func(name string) bool { return d.key(name) < 0 }))
	return out
}
