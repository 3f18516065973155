package check

import (
	"slices"

	"github.com/staircase/staircase/internal/tree"
	"github.com/staircase/staircase/internal/vanish"
	"github.com/staircase/staircase/ore/poly"
)

// The certificate identity is a sum of products: long coefficients times the values of short factors. Each
// factor is evaluated by itself, once for all the relations of a step, and no product is multiplied out. The
// sum is split by the monomials in the atoms of functions and roots, and package vanish proves that each part
// is 0. If that fails the identity may still hold by a relation among the atoms, and is worked out in the usual way.

// satisfies reports whether the certificate identity holds.
func (s *scope) satisfies(f *function, r relation, at env) bool {
	if s.gauss && s.index != "" {
		// Showing that the term is not 0 has brought in Gauss's formula, which the identity seldom needs and which keeps no steps apart.
		holds := false
		if computable(func() { holds, _ = newIdentities(s.scope(s.region), f).cancels(r, at) }) && holds {
			return true
		}
	}
	return newIdentities(s, f).satisfies(r, at, s)
}

// identities holds what the certificate identities of one step have in common.
type identities struct {
	*scope
	f       *function
	circuit vanish.Circuit
	// keys are the atoms that the monomials of a combination count.
	keys []string
	// factors are known by their text and the values of its symbols, and lists by the product and all values.
	factors map[string]*factor
	lists   map[placement][]*factor
	// members gives some atoms in terms of others, and splits holds the factors after that substitution.
	members env
	splits  map[*factor]combination
	// powers holds the factors of coefficients.
	powers map[placedPower]vanish.Value
}

func newIdentities(s *scope, f *function) *identities {
	return &identities{
		scope: s, f: f, factors: map[string]*factor{}, lists: map[placement][]*factor{},
		members: env{}, splits: map[*factor]combination{}, powers: map[placedPower]vanish.Value{},
	}
}

// satisfies reports whether the identity of a relation holds. The usual way is taken in the scope plain.
func (d *identities) satisfies(r relation, at env, plain *scope) bool {
	holds, decided := false, false
	if d.f.operation != "" {
		gauss := d.gauss
		d.unconstrained, d.gauss = at == nil, false
		if !computable(func() { holds, decided = d.cancels(r, at) }) {
			d.forget()
		}
		d.unconstrained, d.gauss = false, gauss
	}
	return holds || !decided && plain.vanishes(func() poly.Rat { return plain.defect(d.f, r, at) })
}

// forget drops all values.
func (d *identities) forget() {
	clear(d.calls)
	clear(d.factors)
	clear(d.lists)
	clear(d.members)
	clear(d.splits)
}

// cancels reports whether it can prove the identity, and whether no other way needs to be tried.
func (d *identities) cancels(r relation, at env) (holds, decided bool) {
	if r.inFractions() {
		// Without atoms there is no relation that could still make the sum 0.
		if holds = d.cancelAtPoles(d.fractions(d.f, r, at), d.f.over); holds || len(d.atoms) == 0 {
			return holds, true
		}
	}
	if len(d.anchors) == 0 && at == nil {
		d.findAnchors()
	}
	d.stale = false
	total := d.defect(r, at)
	if d.stale {
		d.forget()
		total = d.defect(r, at)
	}
	holds, _ = d.circuit.Zero(d.ctx, d.collected(total)...)
	d.poll()
	return holds, holds
}

// findAnchors shows the scope the shifts of the special functions in the term, which spares choosing anchors twice.
func (d *identities) findAnchors() {
	for _, e := range tree.Factors(d.f.term) {
		g := d.callee(e)
		if g == nil || !g.special {
			continue
		}
		seen := map[string]bool{}
		for _, r := range d.f.relations {
			for _, t := range r.telescoper {
				at := d.f.shifted(nil, t.orders)
				if key := valuesText(e.Free(), at); !seen[key] {
					seen[key] = true
					d.height(g, d.values(e.Args(), at), make([]int, len(g.arguments)))
				}
			}
		}
	}
}

// defect is [scope.defect] as a combination.
func (d *identities) defect(r relation, at env) (total combination) {
	f, minus := d.f, combination{{Value: d.circuit.Rat(minusOne, 1)}}
	for _, p := range r.certificate {
		d.preferMembers(d.factorsAt(p.function, at))
	}
	if d.index != "" {
		d.meetCuts(r, at)
	}
	for _, p := range r.certificate {
		g := func(at env) combination {
			return d.times(d.coefficientAt(p.coefficient, at), d.product(d.factorsAt(p.function, at)))
		}
		if f.operation == "sum" {
			total = slices.Concat(total, g(at), d.times(minus, g(at.with(f.over, at.at(f.over).Add(one)))))
		} else {
			total = append(total, d.times(minus, d.slope(g(at), f.over))...)
		}
	}
	for _, t := range slices.Backward(r.telescoper) {
		d.factorsAt(f.term, f.shifted(at, t.orders)) // the lowest calls come first, and are the anchors
	}
	for _, t := range r.telescoper {
		var by []string
		for i, n := range slices.Backward(t.orders) {
			if !f.shift[i] {
				by = append(by, slices.Repeat(f.arguments[i:i+1], n)...)
			}
		}
		total = append(total, d.times(d.coefficientAt(t.coefficient, at), d.image(d.factorsAt(f.term, f.shifted(at, t.orders)), by))...)
	}
	return total
}

// meetCuts evaluates the short parts of the identity on a stretch of a sum. They decide where that is cut, and
// a cut abandons the work, so they come before the long numerators are moved.
func (d *identities) meetCuts(r relation, at env) {
	f := d.f
	for _, p := range r.certificate {
		for _, at := range []env{at, at.with(f.over, at.at(f.over).Add(one))} {
			for _, power := range p.factors {
				if power.exp < 0 {
					d.nonzero(replaced(power.Rat, at))
				}
			}
			d.factorsAt(p.function, at)
		}
	}
	for _, t := range slices.Backward(r.telescoper) {
		d.factorsAt(f.term, f.shifted(at, t.orders))
	}
}

// image returns the derivative of a product in each of some symbols in turn. All but the last are taken in
// lowest terms, of the product of those factors that depend on the symbols.
func (d *identities) image(factors []*factor, by []string) combination {
	if len(by) == 0 {
		return d.product(factors)
	}
	if last := len(by) - 1; last > 0 {
		var moving, still []*factor
		for _, u := range factors {
			if slices.ContainsFunc(u.free, func(v string) bool { return slices.Contains(by, v) }) {
				moving = append(moving, u)
			} else {
				still = append(still, u)
			}
		}
		u := d.multiplied(moving)
		for _, v := range by[:last] {
			u = d.derived(u, v)
		}
		if next := u.slopes[by[last]]; next != nil {
			return d.product(append(still, next))
		}
		factors = append(still, u)
	}
	return d.slope(d.product(factors), by[len(by)-1])
}
