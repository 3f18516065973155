package poly

import "slices"

// GCD returns the greatest common divisor of p and q over the integers, with a
// positive leading coefficient. GCD(0, 0) is 0.
func GCD(p, q Poly) Poly {
	if p.IsZero() || q.IsZero() {
		return p.Add(q).abs()
	}
	if p.Len() > q.Len() {
		p, q = q, p
	}
	return gcdPrimitive(p, q).scaled(q.contentWith(p.contentWith(integer{})))
}

// LCM returns the least common multiple of p and q over the integers, with a
// positive leading coefficient. It is 0 if either is.
func LCM(p, q Poly) Poly {
	if p.IsZero() || q.IsZero() {
		return Poly{}
	}
	if p.Len() > q.Len() {
		p, q = q, p
	}
	return p.over(GCD(p, q)).Mul(q).abs()
}

// gcdPrimitive returns the normalized greatest common divisor of two nonzero
// polynomials. It settles the easy cases, which are most, without interpolation.
func gcdPrimitive(a, b Poly) Poly {
	if a.isConst() || b.isConst() {
		return one
	}
	a, b = align(a, b)
	r := a.ring
	if ma, mb := a.monomialContent(), b.monomialContent(); slices.Max(ma)|slices.Max(mb) != 0 {
		common := Poly{r, make([]uint64, r.words), one.coefs}
		for i := range r.vars {
			r.raise(common.exps, i, min(r.get(ma, i), r.get(mb, i)))
		}
		return gcdPrimitive(a.moved(ma, -1), b.moved(mb, -1)).Mul(common)
	}
	if a.Equal(b) {
		return a.normalized()
	}
	pa, pb := newProbe(a), newProbe(b)
	degrees := pa.gcdDegrees(pb)
	if !slices.ContainsFunc(degrees, positive) {
		return one
	}
	if slices.Equal(degrees, pb.degrees) {
		a, b, pa, pb = b, a, pb, pa
	}
	if slices.Equal(degrees, pa.degrees) {
		g := a.normalized()
		if _, ok := b.quo(g); ok {
			return g
		}
	}
	var absent []int
	for i, d := range degrees {
		if d == 0 && pa.degrees[i]+pb.degrees[i] > 0 {
			absent = append(absent, i)
		}
	}
	if len(absent) > 0 {
		return gcdOfAll(append(a.coefficientsIn(absent...), b.coefficientsIn(absent...)...))
	}
	return gcdModular(a.normalized(), b.normalized(), degrees)
}
