package poly

import "math/bits"

// A short factor is multiplied term by term, and the rows are merged. That spares the set-up of blocks and their
// conversions. It is the faster way up to mergeRows rows, and beyond while all merges take mergeWork steps.
const (
	mergeRows = 8
	mergeWork = 1500
)

// mulMerging returns p*q, where p is no longer and has the same ring; or false if merging is not the faster way,
// or a monomial or a coefficient may need more than a word.
func mulMerging(p, q *Poly) (Poly, bool) {
	r, m, n := p.ring, p.Len(), q.Len()
	if r.words > 1 || m > mergeRows && m*m*n > 2*mergeWork || p.height()+q.height()+bits.Len(uint(m)) > 63 {
		return Poly{}, false
	}
	var store [2]uint64
	all := q.envelope(p.envelope(store[:0]))
	if (all[0]|all[1])&r.topBits != 0 {
		return Poly{}, false
	}
	// The sum so far ends where the arrays end, and grows towards their start. Writing never overtakes reading.
	exps, coefs := make([]uint64, m*n), make([]int64, m*n)
	start := m * n
	for t := range m {
		start = mergeRow(exps, coefs, start, p.exps[t], p.coefs.small[t], q)
	}
	product := Poly{r, exps[start:], integers{small: coefs[start:]}}
	if start > 2*product.Len() {
		product = product.detached()
	}
	return product, true
}

// mergeRow adds c·monomial·q to the terms from start on, and returns where the sum starts.
func mergeRow(exps []uint64, coefs []int64, start int, monomial uint64, c int64, q *Poly) int {
	first := start - q.Len()
	from, to := start, first
	for j, e := range q.exps {
		e += monomial
		for ; from < len(exps) && exps[from] > e; from, to = from+1, to+1 {
			exps[to], coefs[to] = exps[from], coefs[from]
		}
		sum := c * q.coefs.small[j]
		if from < len(exps) && exps[from] == e {
			sum += coefs[from]
			from++
		}
		if sum != 0 {
			exps[to], coefs[to] = e, sum
			to++
		}
	}
	if gap := from - to; gap > 0 {
		copy(exps[first+gap:], exps[first:to])
		copy(coefs[first+gap:], coefs[first:to])
		first += gap
	}
	return first
}

// quoMerging divides p by q, which has the same ring and several terms, by merging p with one row of products for
// each further term of q. The outcome is overflowed if that is not the faster way, or a word may not suffice.
func quoMerging(p, q *Poly) (Poly, outcome) {
	r, m := p.ring, q.Len()
	if r.words > 1 || m > mergeRows || p.height() > 62 {
		return Poly{}, overflowed
	}
	var store [2]uint64
	all, top, room := q.envelope(p.envelope(store[:0])), r.topBits, 62-q.height()-bits.Len(uint(m))
	if (all[0]|all[1])&top != 0 || room < 1 {
		return Poly{}, overflowed
	}
	exps, coefs := make([]uint64, 0, p.Len()), make([]int64, 0, p.Len())
	var next [mergeRows]int // in p, and then for each row in the quotient
	for {
		var e uint64
		var sum int64
		found := next[0] < len(p.exps)
		if found {
			e = p.exps[next[0]]
		}
		for j := 1; j < m; j++ {
			if next[j] < len(exps) {
				e, found = max(e, exps[next[j]]+q.exps[j]), true
			}
		}
		if !found {
			return Poly{r, exps, integers{small: coefs}}, divided
		}
		if t := next[0]; t < len(p.exps) && p.exps[t] == e {
			sum, next[0] = p.coefs.small[t], t+1
		}
		for j := 1; j < m; j++ {
			if t := next[j]; t < len(exps) && exps[t]+q.exps[j] == e {
				sum, next[j] = sum-coefs[t]*q.coefs.small[j], t+1
			}
		}
		if sum == 0 {
			continue
		}
		// In an exact division, the term is a multiple of the leading one of q, and within the degrees of p.
		c := sum
		if lead := q.coefs.small[0]; lead != 1 {
			c /= lead
		}
		switch {
		case e&top != 0 || ((e|top)-q.exps[0])&((all[0]|top)-e)&top != top || c*q.coefs.small[0] != sum:
			return Poly{}, inexact
		case magnitude(c)>>room != 0:
			return Poly{}, overflowed
		}
		exps, coefs = append(exps, e-q.exps[0]), append(coefs, c)
	}
}
