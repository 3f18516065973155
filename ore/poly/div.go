package poly

import "slices"

// probeTerms is the length of a dividend from which a modular test comes first.
const probeTerms = 200

// Div returns p/q, or false if q is 0 or does not divide p over the integers.
func (p Poly) Div(q Poly) (Poly, bool) {
	if p.Len() >= probeTerms && q.Len() > 1 {
		_, dp := p.support(nil)
		_, dq := q.support(nil)
		if max(dp, dq) < p.Len() && newProbe(p).multiplicity(newProbe(q), 1) == 0 {
			return Poly{}, false
		}
	}
	return p.quo(q)
}

// over returns p/q, which is known to be exact.
func (p Poly) over(q Poly) Poly {
	quotient, ok := p.quo(q)
	if !ok {
		panic("poly: a division that must be exact is not")
	}
	return quotient
}

// quo is Div without the modular test.
func (p Poly) quo(q Poly) (Poly, bool) {
	switch {
	case q.IsZero():
		return Poly{}, false
	case p.IsZero() || q.IsOne():
		return p, true
	case q.isConst():
		return p.quoInteger(q.coefs[0])
	}
	p, q = align(p, q)
	if q.Len() == 1 {
		if !p.ring.divides(q.exps, p.monomialContent()) {
			return Poly{}, false
		}
		return p.moved(q.exps, -1).quoInteger(q.coefs[0])
	}
	degrees, room := p.degrees(make([]int, 0, 16)), q.degrees(make([]int, 0, 16))
	for i, d := range degrees {
		if room[i] = d - room[i]; room[i] < 0 {
			return Poly{}, false
		}
	}
	_, exact := p.coefs[p.Len()-1].quo(q.coefs[q.Len()-1])
	if !exact || !p.ring.divides(q.monomial(q.Len()-1), p.monomial(p.Len()-1)) {
		return Poly{}, false
	}
	w := newWorkspace(p.ring, degrees, max(64, p.height()))
	if w == nil {
		return quoLayers(p, q, slices.IndexFunc(degrees, positive))
	}
	quotient, ok := w.divide(p, q, room)
	w.release()
	return quotient, ok
}

// divides reports whether the monomial m divides the monomial n.
func (r *ring) divides(m, n []uint64) bool {
	for i := range r.vars {
		if r.get(m, i) > r.get(n, i) {
			return false
		}
	}
	return true
}

func (p Poly) quoInteger(c integer) (Poly, bool) {
	if c == unity {
		return p, true
	}
	out := Poly{p.ring, p.exps, make([]integer, p.Len())}
	for t, x := range p.coefs {
		var ok bool
		if out.coefs[t], ok = x.quo(c); !ok {
			return Poly{}, false
		}
	}
	return out, true
}

// divide is long division, block by block: the array holds the current block of
// p-quotient*q, whose last cell gives the next term of the quotient. It stops
// at a term whose exponents exceed room, the degrees of an exact quotient.
func (w *workspace) divide(p, q Poly, room []int) (Poly, bool) {
	dividend, divisor := w.split(0, p), w.split(1, q.Neg())
	head := divisor[0]
	leadKey, lead := head.high|uint64(head.cells[0]), q.coefs[0]
	head.cells, head.coefs = head.cells[1:], head.coefs[1:]
	identity := block{cells: []uint32{0}, coefs: one.coefs}
	var quotient []block
	cells := make([]uint32, 0, p.Len())
	for len(dividend) > 0 || len(w.heap) > 0 {
		var high uint64
		if len(w.heap) > 0 {
			high = w.heap[0].high
		}
		if len(dividend) > 0 && dividend[0].high >= high {
			high = dividend[0].high
			w.addProducts(identity, dividend[0])
			dividend = dividend[1:]
		}
		w.gather(high, quotient, divisor)
		start, large := len(cells), false
		for cell, c, ok := w.take(); ok; cell, c, ok = w.take() {
			key := high | uint64(cell)
			for _, f := range w.fields {
				if key>>(f.shift&63)&f.mask-leadKey>>(f.shift&63)&f.mask > uint64(room[f.variable]) {
					return Poly{}, false
				}
			}
			if c, ok = c.quo(lead); !ok {
				return Poly{}, false
			}
			w.emit(key-leadKey, c)
			cells, large = append(cells, cell-uint32(leadKey-head.high)), large || c.large != nil
			if last := len(cells) - 1; len(head.cells) > 0 {
				w.addProducts(block{cells: cells[last:], coefs: w.out.coefs[last:], large: c.large != nil}, head)
			}
		}
		if len(cells) > start && len(divisor) > 1 {
			b := block{high - head.high, cells[start:], w.out.coefs[start:], large}
			w.schedule(pair{b.high + divisor[1].high, len(quotient), 1})
			quotient = append(quotient, b)
		}
	}
	return w.result(), true
}

// quoLayers divides as polynomials in variable i, whose coefficients have
// shorter monomials.
func quoLayers(p, q Poly, i int) (Poly, bool) {
	v, degree, lead := p.ring.vars[i], q.degree(i), q.lead(i)
	var parts []Poly
	for !p.IsZero() {
		d, top := p.Degree(v), p
		if d < degree {
			return Poly{}, false
		}
		if d > 0 {
			top = p.lead(p.ring.index(v))
		}
		part, ok := top.quo(lead)
		if !ok {
			return Poly{}, false
		}
		part = part.Mul(varPower(v, d-degree))
		p, parts = p.Sub(part.Mul(q)), append(parts, part)
	}
	return Sum(parts...), true
}
