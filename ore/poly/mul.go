package poly

import (
	"math/bits"
	"slices"
)

// Mul returns p*q.
func (p Poly) Mul(q Poly) Poly {
	if p.Len() > q.Len() {
		p, q = q, p
	}
	switch {
	case p.IsZero():
		return Poly{}
	case p.isConst():
		return q.scaled(p.coefs.at(0))
	case q.isConst():
		return p.scaled(q.coefs.at(0))
	}
	p, q = align(p, q)
	if product, ok := mulMerging(&p, &q); ok {
		return product
	}
	degrees := p.degrees(make([]int, 0, 16))
	for i := range degrees {
		degrees[i] += q.degree(i)
	}
	if r := p.ring.holding(degrees); r != p.ring {
		return p.in(r).Mul(q.in(r))
	}
	if p.Len() == 1 {
		return q.moved(p.exps, 1).scaled(p.coefs.at(0))
	}
	hp, hq := p.height(), q.height()
	m, n := digitCount(hp), digitCount(hq)
	if length := fourierLength(degrees, m, n, float64(p.Len())*float64(q.Len())); length > 0 {
		return mulFourier(p, q, degrees, m+n-1, length)
	}
	w := newWorkspace(p.ring, degrees, hp+hq+bits.Len(uint(p.Len())), strideFor(m, n))
	if w == nil {
		return mulLayers(p, q, slices.IndexFunc(degrees, positive))
	}
	a, b := w.split(0, p), w.split(1, q)
	for i := range a {
		w.schedule(pair{a[i].high + b[0].high, i, 0})
	}
	for len(w.heap) > 0 {
		high := w.heap[0].high
		w.gather(high, a, b)
		for cell, c, ok := w.take(); ok; cell, c, ok = w.take() {
			w.emit(high|uint64(cell), c)
		}
	}
	product := w.result()
	w.release()
	return product
}

func positive(n int) bool { return n > 0 }

// moved returns p times the monomial m to the power sign, which is 1 or -1. The
// exponents of the result fit the ring.
func (p Poly) moved(m []uint64, sign int) Poly {
	exps := make([]uint64, len(p.exps))
	for w, step := range m {
		for at := w; at < len(exps); at += len(m) {
			exps[at] = p.exps[at] + uint64(sign)*step
		}
	}
	return Poly{p.ring, exps, p.coefs}
}

// mulLayers multiplies as polynomials in variable i, whose coefficients have
// shorter monomials.
func mulLayers(p, q Poly, i int) Poly {
	var rows []Poly
	layers := q.layers(i)
	for _, a := range p.layers(i) {
		row := make([]Poly, len(layers))
		for j, b := range layers {
			row[j] = a.coef.Mul(b.coef).Mul(varPower(p.ring.vars[i], a.exp+b.exp))
		}
		rows = append(rows, Sum(row...))
	}
	return Sum(rows...)
}
