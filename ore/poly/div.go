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
		return p.quoInteger(q.coefs.at(0))
	}
	p, q = align(p, q)
	if q.Len() == 1 {
		if !p.ring.divides(q.exps, p.monomialContent()) {
			return Poly{}, false
		}
		return p.moved(q.exps, -1).quoInteger(q.coefs.at(0))
	}
	if quotient, outcome := quoMerging(&p, &q); outcome != overflowed {
		return quotient, outcome == divided
	}
	degrees, room := p.degrees(make([]int, 0, 16)), q.degrees(make([]int, 0, 16))
	for i, d := range degrees {
		if room[i] = d - room[i]; room[i] < 0 {
			return Poly{}, false
		}
	}
	_, exact := p.coefs.at(p.Len() - 1).quo(q.coefs.at(q.Len() - 1))
	if !exact || !p.ring.divides(q.monomial(q.Len()-1), p.monomial(p.Len()-1)) {
		return Poly{}, false
	}
	// The quotient is guessed to have few more digits than the heights suggest.
	hp, hq := p.height(), q.height()
	digits := digitCount(max(0, hp-hq) + quotientSlack)
	stride := strideFor(digits, digitCount(hq))
	if stride < digitCount(hp) {
		stride = 1
	}
	for ; ; stride = 1 {
		w := newWorkspace(p.ring, degrees, max(64, hp), stride)
		if w == nil {
			return quoLayers(p, q, slices.IndexFunc(degrees, positive))
		}
		quotient, outcome := w.divide(p, q, room, digits)
		if w.release(); outcome != overflowed {
			return quotient, outcome == divided
		}
	}
}

// quotientSlack is the margin, in bits, of that guess.
const quotientSlack = 12

type outcome int

const (
	divided outcome = iota
	inexact
	overflowed // a coefficient of the quotient has more digits than planned
)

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
	out := Poly{p.ring, p.exps, withRoom(p.Len())}
	for _, x := range p.coefs.all() {
		q, ok := x.quo(c)
		if !ok {
			return Poly{}, false
		}
		out.coefs.push(q)
	}
	return out, true
}

// divide is long division, block by block: the array holds the current block of
// p-quotient*q, whose last cell gives the next term of the quotient. It stops
// at a term whose exponents exceed room, the degrees of an exact quotient.
func (w *workspace) divide(p, q Poly, room []int, digits int) (Poly, outcome) {
	dividend, divisor := w.split(0, p), w.split(1, q.Neg())
	head, lead := divisor[0], q.coefs.at(0)
	leadCell := head.cells[0] / uint32(w.stride)
	leadKey := head.high | uint64(leadCell)
	for len(head.cells) > 0 && head.cells[0] >= leadCell*uint32(w.stride) {
		head = head.from(1, head.high)
	}
	identity, store := block{cells: []uint32{0}, coefs: one.coefs}, &w.stores[2]
	for len(dividend) > 0 || len(w.heap) > 0 {
		var high uint64
		if len(w.heap) > 0 {
			high = w.heap[0].high
		}
		if len(dividend) > 0 && dividend[0].high >= high {
			high = dividend[0].high
			w.addProducts(&identity, &dividend[0])
			dividend = dividend[1:]
		}
		w.gather(high, w.blocks[2], divisor)
		start := len(store.cells)
		for cell, c, ok := w.take(); ok; cell, c, ok = w.take() {
			key := high | uint64(cell)
			for _, f := range w.fields {
				if key>>(f.shift&63)&f.mask-leadKey>>(f.shift&63)&f.mask > uint64(room[f.variable]) {
					return Poly{}, inexact
				}
			}
			if c, ok = c.quo(lead); !ok {
				return Poly{}, inexact
			}
			if w.stride > 1 && digitCount(c.bitLen()) > digits {
				return Poly{}, overflowed
			}
			w.emit(key-leadKey, c)
			last := len(store.cells)
			if store.appendTerm(cell-leadCell, c, w.stride); len(head.cells) > 0 {
				term := store.from(last, 0)
				w.addProducts(&term, &head)
			}
		}
		if len(store.cells) > start && len(divisor) > 1 {
			w.schedule(pair{high - head.high + divisor[1].high, len(w.blocks[2]), 1})
			w.blocks[2] = append(w.blocks[2], store.from(start, high-head.high))
		}
	}
	return w.result(), divided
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
