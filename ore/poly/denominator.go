package poly

import (
	"slices"
	"sync"
)

// A denominator is kept as a product of powers of pairwise coprime bases, most of
// them linear. A common denominator is then a matter of comparing exponents, and
// cancelling is trial division, which a modular image nearly always spares. A base
// need not be irreducible: it is split when it turns out to share a factor with
// another base or with a numerator.

// base is a normalized polynomial that is not constant.
type base struct {
	poly        Poly
	probe       *probe
	irreducible bool // proved
	declared    bool // irreducible, as a caller says
	once        sync.Once
	factors     []Power
}

func newBase(p Poly, irreducible bool) *base {
	return &base{poly: p, probe: newProbe(p), irreducible: irreducible || p.isLinear()}
}

func (b *base) equal(c *base) bool {
	return b == c || b.probe.value == c.probe.value && b.poly.Equal(c.poly)
}

// factored returns the irreducible factors.
func (b *base) factored() []Power {
	b.once.Do(func() {
		if b.irreducible || b.declared {
			b.factors = []Power{{b.poly, 1}}
		} else {
			_, b.factors = Factor(b.poly)
		}
	})
	return b.factors
}

// factor is a power of a base.
type factor struct {
	*base
	exp     int
	suspect bool // whether it may still share a factor with the numerator
}

// denominator is a positive integer times factors.
type denominator struct {
	unit     integer
	factors  []factor
	once     sync.Once
	expanded Poly
}

func powersOf(factors []factor) []Power {
	out := make([]Power, len(factors))
	for i, f := range factors {
		out[i] = Power{f.poly, f.exp}
	}
	return out
}

// shared is a base with its exponents in two products.
type shared struct {
	*base
	exp     [2]int
	suspect [2]bool
}

// absorb adds the exponents of t to those of s.
func (s *shared) absorb(t shared) {
	for k := range s.exp {
		s.exp[k] += t.exp[k]
		s.suspect[k] = s.suspect[k] || t.suspect[k]
	}
}

// commonBases writes two products over one list of pairwise coprime bases. The
// bases of a are pairwise coprime already.
func commonBases(a, b []factor) []shared {
	list := make([]shared, 0, len(a)+len(b))
	for _, f := range a {
		list = append(list, shared{f.base, [2]int{f.exp, 0}, [2]bool{f.suspect, false}})
	}
	for _, f := range b {
		list = insertBase(list, shared{f.base, [2]int{0, f.exp}, [2]bool{false, f.suspect}})
	}
	return list
}

// insertBase multiplies s into a list of pairwise coprime bases.
func insertBase(list []shared, s shared) []shared {
	for i, t := range list {
		if t.equal(s.base) {
			list[i].absorb(s)
			if s.irreducible && !t.irreducible {
				list[i].base = s.base
			}
			return list
		}
	}
	for i, t := range list {
		g := s.gcd(t.base)
		if g == nil {
			continue
		}
		both := shared{g, s.exp, s.suspect}
		both.absorb(t)
		list = insertBase(slices.Delete(list, i, i+1), both)
		for _, part := range []shared{s, t} {
			if rest := part.poly.over(g.poly); !rest.isConst() {
				part.base = newBase(rest, false)
				list = insertBase(list, part)
			}
		}
		return list
	}
	return append(list, s)
}

// gcd returns the greatest common divisor of two different bases, or nil if it
// is 1.
func (b *base) gcd(c *base) *base {
	if c.irreducible {
		b, c = c, b
	}
	switch {
	case c.irreducible:
	case b.irreducible:
		if _, n := c.poly.without(b.poly, c.probe.multiplicity(b.probe, 1)); n > 0 {
			return b
		}
	case !b.probe.coprime(c.probe):
		if g := gcdPrimitive(b.poly, c.poly); !g.isConst() {
			return newBase(g, false)
		}
	}
	return nil
}

// product multiplies two lists of factors. The bases of a are pairwise coprime.
func product(a, b []factor) []factor {
	if len(b) == 0 {
		return a
	}
	out := make([]factor, 0, len(a)+len(b))
	for _, s := range commonBases(a, b) {
		out = append(out, factor{s.base, s.exp[0] + s.exp[1], s.suspect[0] || s.suspect[1]})
	}
	return out
}

// fraction is a rational function on its way to lowest terms. The unit is
// positive, and the bases are pairwise coprime.
type fraction struct {
	num     Poly
	unit    integer
	factors []factor
}

// suspected returns a copy of the factors, all marked as suspect.
func suspected(factors []factor) []factor {
	out := slices.Clone(factors)
	for i := range out {
		out[i].suspect = true
	}
	return out
}

// cancelled returns x in lowest terms.
func (x fraction) cancelled() fraction {
	if x.num.IsZero() {
		return fraction{unit: unity}
	}
	g := x.num.contentWith(x.unit)
	x.num, _ = x.num.quoInteger(g)
	x.unit = x.unit.over(g)
	if !slices.ContainsFunc(x.factors, func(f factor) bool { return f.suspect || f.exp <= 0 }) {
		return x
	}
	var images *probe // of a multiple of the numerator
	out, pending := make([]factor, 0, len(x.factors)), x.factors
	for len(pending) > 0 {
		f := pending[0]
		pending = pending[1:]
		if f.suspect && f.poly.Len() == 1 && f.irreducible { // a variable
			x.num, f.exp = x.num.withoutVariable(f.poly, f.exp)
		} else if f.suspect && f.mayShareFactor(&x.num) {
			if images == nil {
				images = newProbe(x.num)
			}
			var n int
			x.num, n = x.num.without(f.poly, images.multiplicity(f.probe, f.exp))
			if f.exp -= n; f.exp > 0 && !f.irreducible && !images.coprime(f.probe) {
				if g := gcdPrimitive(x.num, f.poly); !g.isConst() {
					parts := []factor{{newBase(g, false), f.exp, true}, {newBase(f.poly.over(g), false), f.exp, true}}
					pending = slices.Concat(product(nil, parts), pending)
					continue
				}
			}
		}
		if f.suspect = false; f.exp > 0 {
			out = append(out, f)
		}
	}
	x.factors = out
	return x
}

// withoutVariable cancels p against v^exp, and returns what is left of p and of exp.
func (p Poly) withoutVariable(v Poly, exp int) (Poly, int) {
	name, _ := v.variable()
	i, n := p.ring.index(name), exp
	if i < 0 {
		return p, exp
	}
	for t := p.Len() - 1; t >= 0 && n > 0; t-- {
		n = min(n, p.exponent(t, i))
	}
	if n > 0 {
		m := make([]uint64, p.ring.words)
		p.ring.raise(m, i, n)
		p = p.moved(m, -1)
	}
	return p, exp - n
}

// mayShareFactor is false if the shapes alone show that b and p, which is not 0, are coprime.
func (b *base) mayShareFactor(p *Poly) bool {
	if !b.irreducible {
		return !p.isConst()
	}
	if p.Len() == 1 {
		return b.poly.Len() == 1
	}
	for j, d := range b.probe.degrees {
		if d > 0 && p.ring.index(b.probe.vars[j]) < 0 {
			return false
		}
	}
	return true
}

// rat converts a fraction in lowest terms.
func (x fraction) rat() Rat {
	if x.num.IsZero() || x.unit == unity && len(x.factors) == 0 {
		return Rat{num: x.num}
	}
	return Rat{x.num, &denominator{unit: x.unit, factors: x.factors}}
}

func (r Rat) fraction() fraction {
	if r.den == nil {
		return fraction{r.num, unity, nil}
	}
	return fraction{r.num, r.den.unit, r.den.factors}
}

// reciprocal returns 1/p, for p not 0.
func reciprocal(p Poly) fraction {
	unit, pieces := easyFactors(p)
	x := fraction{num: Int(int64(unit.sign())), unit: unit.abs()}
	for _, piece := range pieces {
		x.factors = append(x.factors, factor{base: newBase(piece.Base, piece.irreducible), exp: piece.Exp})
	}
	return x
}
