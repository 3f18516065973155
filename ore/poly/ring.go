package poly

import (
	"encoding/binary"
	"math/bits"
	"slices"
	"sync"
)

// ring is a sorted list of variables and a way to pack their exponents into
// words, so that comparing the words compares the monomials and adding them
// multiplies the monomials. Every operation that raises an exponent first moves
// to a ring whose fields are wide enough. Rings are interned.
type ring struct {
	vars  []string
	words int // per monomial
	limit int // the greatest exponent, and the mask of a field
	slots []slot
	// topBits has the highest bit of each field in a word. Monomials without these multiply within the ring.
	topBits uint64
}

// slot is the place of one variable's field.
type slot struct {
	word  int
	shift uint
}

var (
	scalars = &ring{words: 1, limit: 1<<(bits.UintSize-1) - 1}
	rings   = struct {
		sync.RWMutex
		known map[string]*ring
	}{known: map[string]*ring{}}
)

// ringOf returns the ring of the sorted vars with the fewest words that holds
// the exponent degree.
func ringOf(vars []string, degree int) *ring {
	if degree < 0 {
		panic("poly: exponent overflows an int")
	}
	if len(vars) == 0 {
		return scalars
	}
	perWord := 64 / max(1, bits.Len(uint(degree)))
	words := (len(vars) + perWord - 1) / perWord
	key := binary.AppendUvarint(make([]byte, 0, 64), uint64(words))
	for _, v := range vars {
		key = append(binary.AppendUvarint(key, uint64(len(v))), v...)
	}
	rings.RLock()
	r := rings.known[string(key)]
	rings.RUnlock()
	if r != nil {
		return r
	}
	perWord = (len(vars) + words - 1) / words
	width := min(64/perWord, bits.UintSize-1)
	r = &ring{vars: slices.Clone(vars), words: words, limit: 1<<width - 1}
	for i := range vars {
		r.slots = append(r.slots, slot{i / perWord, uint((perWord - 1 - i%perWord) * width)})
	}
	for i := range perWord {
		r.topBits |= 1 << ((i+1)*width - 1)
	}
	rings.Lock()
	defer rings.Unlock()
	if first := rings.known[string(key)]; first != nil {
		return first
	}
	rings.known[string(key)] = r
	return r
}

// index returns the position of v, or -1.
func (r *ring) index(v string) int { return slices.Index(r.vars, v) }

// get returns the exponent of variable i in the monomial m.
func (r *ring) get(m []uint64, i int) int {
	s := r.slots[i]
	return int(m[s.word]>>(s.shift&63)) & r.limit
}

// raise adds e, which may be negative, to the exponent of variable i in m.
func (r *ring) raise(m []uint64, i, e int) {
	s := r.slots[i]
	m[s.word] += uint64(e) << (s.shift & 63)
}

// space returns the ring of p. Not all its variables need occur in p.
func (p *Poly) space() *ring {
	if p.ring == nil {
		return scalars
	}
	return p.ring
}

// monomial returns the packed exponents of term t.
func (p *Poly) monomial(t int) []uint64 {
	return p.exps[t*p.ring.words : (t+1)*p.ring.words]
}

// exponent returns the exponent of variable i in term t.
func (p *Poly) exponent(t, i int) int {
	return p.ring.get(p.exps[t*p.ring.words:], i)
}

// degree returns the degree in variable i.
func (p *Poly) degree(i int) int {
	s, step, limit := p.ring.slots[i], p.ring.words, p.ring.limit
	mask, top := uint64(limit)<<s.shift, uint64(0)
	for at := s.word; at < len(p.exps); at += step {
		top = max(top, p.exps[at]&mask)
	}
	return int(top >> s.shift)
}

// degrees appends the degree in each variable of the ring.
func (p *Poly) degrees(out []int) []int {
	for i := range p.space().vars {
		out = append(out, p.degree(i))
	}
	return out
}

// envelope appends the bitwise or of all monomials. Each of its fields has as
// many bits as the degree in that variable.
func (p *Poly) envelope(out []uint64) []uint64 {
	step := p.space().words
	for w := range step {
		var all uint64
		for at := w; at < len(p.exps); at += step {
			all |= p.exps[at]
		}
		out = append(out, all)
	}
	return out
}

// support appends the variables that occur, and returns a bound on the
// exponents.
func (p *Poly) support(vars []string) ([]string, int) {
	r, bound := p.space(), 0
	all := p.envelope(make([]uint64, 0, 4))
	for i, v := range r.vars {
		if e := r.get(all, i); e > 0 {
			if vars == nil {
				vars = make([]string, 0, len(r.vars)-i)
			}
			vars, bound = append(vars, v), max(bound, e)
		}
	}
	return vars, bound
}

// in returns p packed for r, which can hold it.
func (p Poly) in(r *ring) Poly {
	if p.ring == r {
		return p
	}
	if r.words == 1 && p.Len() == 1 && p.isConst() {
		return Poly{r, noExponents, p.coefs}
	}
	out := Poly{r, make([]uint64, len(p.coefs.small)*r.words), p.coefs}
	for i, v := range p.space().vars {
		j := r.index(v)
		if j < 0 {
			continue
		}
		from, to, mask := p.ring.slots[i], r.slots[j], uint64(p.ring.limit)
		for at, dst := from.word, to.word; at < len(p.exps); at, dst = at+p.ring.words, dst+r.words {
			out.exps[dst] |= (p.exps[at] >> (from.shift & 63) & mask) << (to.shift & 63)
		}
	}
	return out
}

// commonRing returns a ring that holds all of ps, if possible one of theirs.
func commonRing(ps ...Poly) *ring {
	vars, bound := make([]string, 0, 16), 0
	for _, p := range ps {
		var b int
		vars, b = p.support(vars)
		bound = max(bound, b)
	}
	slices.Sort(vars)
	vars = slices.Compact(vars)
	for _, p := range ps {
		r := p.space()
		if r.words == 1 && r.limit >= bound && !slices.ContainsFunc(vars, func(v string) bool { return r.index(v) < 0 }) {
			return r
		}
	}
	return ringOf(vars, bound)
}

// holds reports whether r has one word, and can hold p.
func (r *ring) holds(p *Poly) bool {
	own := p.space()
	if r.words > 1 || own.words > 1 {
		return false
	}
	var store [1]uint64
	all := p.envelope(store[:0])
	for i, v := range own.vars {
		if e := own.get(all, i); e > r.limit || e > 0 && r.index(v) < 0 {
			return false
		}
	}
	return true
}

// align returns p and q in one ring.
func align(p, q Poly) (Poly, Poly) {
	if p.ring == q.ring && p.ring != nil {
		return p, q
	}
	switch {
	case p.Len() >= q.Len() && p.space().holds(&q):
		return p.in(p.space()), q.in(p.space())
	case p.Len() <= q.Len() && q.space().holds(&p):
		return p.in(q.space()), q.in(q.space())
	case p.Len() < q.Len():
		r := commonRing(q, p)
		return p.in(r), q.in(r)
	}
	r := commonRing(p, q)
	return p.in(r), q.in(r)
}

// holding returns r if it can hold the given degrees, one for each of its
// variables, or else the smallest ring that can.
func (r *ring) holding(degrees []int) *ring {
	vars, top := make([]string, 0, 16), uint(0)
	for i, d := range degrees {
		if d != 0 {
			vars, top = append(vars, r.vars[i]), max(top, uint(d))
		}
	}
	if top <= uint(r.limit) {
		return r
	}
	return ringOf(vars, int(top))
}
