package poly

import "slices"

// Add returns p+q.
func (p Poly) Add(q Poly) Poly { return merge(p, q, false) }

// Sub returns p-q.
func (p Poly) Sub(q Poly) Poly { return merge(p, q, true) }

// Neg returns -p.
func (p Poly) Neg() Poly { return p.mapped(integer.neg) }

// Sum returns the sum of its arguments. It is faster than repeated Add.
func Sum(terms ...Poly) Poly { return balanced(terms, Poly{}, Poly.Add) }

// balanced folds xs as a balanced tree, so that operands have similar sizes.
func balanced[T any](xs []T, empty T, op func(T, T) T) T {
	switch len(xs) {
	case 0:
		return empty
	case 1:
		return xs[0]
	}
	half := len(xs) / 2
	return op(balanced(xs[:half], empty, op), balanced(xs[half:], empty, op))
}

// mapped applies op, which never returns 0, to the coefficients.
func (p Poly) mapped(op func(integer) integer) Poly {
	coefs := make([]integer, p.Len())
	for t, c := range p.coefs {
		coefs[t] = op(c)
	}
	return Poly{p.ring, p.exps, coefs}
}

// scaled returns c*p, for c not 0.
func (p Poly) scaled(c integer) Poly {
	if c == unity {
		return p
	}
	return p.mapped(c.mul)
}

func merge(p, q Poly, subtract bool) Poly {
	switch {
	case q.IsZero():
		return p
	case p.IsZero() && subtract:
		return q.Neg()
	case p.IsZero():
		return q
	}
	p, q = align(p, q)
	out := p.ring.reserve(p.Len() + q.Len())
	i := 0
	for j, c := range q.coefs {
		if subtract {
			c = c.neg()
		}
		m, start := q.monomial(j), i
		if len(m) == 1 {
			for i < len(p.exps) && p.exps[i] > m[0] {
				i++
			}
		} else {
			for i < p.Len() && slices.Compare(p.monomial(i), m) > 0 {
				i++
			}
		}
		if i > start {
			out.exps = append(out.exps, p.exps[start*len(m):i*len(m)]...)
			out.coefs = append(out.coefs, p.coefs[start:i]...)
		}
		if i < p.Len() && slices.Equal(p.monomial(i), m) {
			c = c.add(p.coefs[i])
			i++
		}
		out.push(m, c)
	}
	out.exps = append(out.exps, p.exps[i*p.ring.words:]...)
	out.coefs = append(out.coefs, p.coefs[i:]...)
	if out.IsZero() {
		return Poly{}
	}
	return out
}
