package poly

import (
	"math/big"
	"math/bits"
	"slices"
)

// accumulator is a dense array of sums of products, with a bit for each cell that
// may be nonzero. Taking a cell clears it, so the array is never swept.
type accumulator struct {
	touched []uint64
	top     int  // no later word of touched is nonzero
	bottom  int  // nor an earlier one
	narrow  bool // every partial sum is known to fit a word
	words   []int64
	triples [][3]uint64 // sums of products of small integers, in two's complement
	bigs    []big.Int   // sums of the other products
	hasBigs bool
	size    int
	x, y, z big.Int // scratch
}

// reset prepares an empty accumulator for size cells.
func (a *accumulator) reset(size int, narrow bool) {
	a.size, a.narrow, a.hasBigs = size, narrow, false
	a.touched = grown(a.touched, size/64+1)
	a.top, a.bottom = -1, size
	if narrow {
		a.words = grown(a.words, size)
	} else {
		a.triples = grown(a.triples, size)
	}
}

func grown[T any](s []T, n int) []T {
	if len(s) < n {
		return make([]T, n)
	}
	return s
}

// addProducts adds the product of every term of p with every term of q.
func (a *accumulator) addProducts(p, q block) {
	if len(p.cells) > len(q.cells) {
		p, q = q, p
	}
	if len(p.cells) == 0 {
		return
	}
	a.top = max(a.top, int(p.cells[0]+q.cells[0])/64)
	a.bottom = min(a.bottom, int(p.cells[len(p.cells)-1]+q.cells[len(q.cells)-1])/64)
	for i, offset := range p.cells {
		a.mark(offset, q.cells)
		switch c := p.coefs[i]; {
		case a.narrow:
			addWords(a.words[offset:], c.small, q)
		case c.large == nil && !q.large:
			addTriples(a.triples[offset:], c.small, q)
		default:
			a.addBigs(offset, c, q)
		}
	}
}

func (a *accumulator) mark(offset uint32, cells []uint32) {
	touched := a.touched
	for _, cell := range cells {
		cell += offset
		touched[cell/64] |= 1 << (cell % 64)
	}
}

func addWords(sums []int64, c int64, q block) {
	coefs := q.coefs[:len(q.cells)]
	for j, cell := range q.cells {
		sums[cell] += c * coefs[j].small
	}
}

func addTriples(sums [][3]uint64, c int64, q block) {
	coefs := q.coefs[:len(q.cells)]
	for j, cell := range q.cells {
		hi, lo := mulSigned(c, coefs[j].small)
		s, sign := &sums[cell], uint64(int64(hi)>>63)
		s0, carry := bits.Add64(s[0], lo, 0)
		s1, carry := bits.Add64(s[1], hi, carry)
		s2, _ := bits.Add64(s[2], sign, carry)
		s[0], s[1], s[2] = s0, s1, s2
	}
}

func (a *accumulator) addBigs(offset uint32, c integer, q block) {
	if !a.hasBigs {
		a.bigs, a.hasBigs = grown(a.bigs, a.size), true
	}
	if c.large == nil {
		addTriples(a.triples[offset:], c.small, q) // large terms count as 0 here
	}
	x := c.view(&a.x)
	for j, cell := range q.cells {
		d, sum := q.coefs[j], &a.bigs[offset+cell]
		switch {
		case c.large == nil && d.large == nil:
		case c == unity:
			sum.Add(sum, d.large)
		default:
			sum.Add(sum, a.z.Mul(x, d.view(&a.y)))
		}
	}
}

// take removes and returns the last nonzero cell, or returns false.
func (a *accumulator) take() (cell uint32, c integer, ok bool) {
	for a.top >= a.bottom {
		w := a.touched[a.top]
		if w == 0 {
			a.top--
			continue
		}
		bit := bits.Len64(w) - 1
		a.touched[a.top] = w &^ (1 << bit)
		at := a.top*64 + bit
		if a.narrow {
			c.small, a.words[at] = a.words[at], 0
		} else {
			c = a.takeWide(at)
		}
		if !c.isZero() {
			return uint32(at), c, true
		}
	}
	a.top, a.bottom = -1, a.size
	return 0, integer{}, false
}

func (a *accumulator) takeWide(at int) integer {
	s := a.triples[at]
	a.triples[at] = [3]uint64{}
	hasBig := a.hasBigs && a.bigs[at].Sign() != 0
	if sign := uint64(int64(s[0]) >> 63); s[1] == sign && s[2] == sign && !hasBig {
		return fromInt64(int64(s[0]))
	}
	sum := setTriple(&a.z, s)
	if hasBig {
		cell := &a.bigs[at]
		defer cell.SetInt64(0)
		if sum.Sign() == 0 {
			return fromBig(cell)
		}
		sum.Add(sum, cell)
	}
	return fromBig(sum)
}

// setTriple sets z to the two's complement number s.
func setTriple(z *big.Int, s [3]uint64) *big.Int {
	sign := uint64(int64(s[2]) >> 63)
	words, carry := slices.Grow(z.Bits()[:0], 6), sign&1
	for _, w := range s {
		w, carry = bits.Add64(w^sign, 0, carry)
		words = append(words, big.Word(w))
		if bits.UintSize == 32 {
			words = append(words, big.Word(w>>32))
		}
	}
	if z.SetBits(words); sign != 0 {
		z.Neg(z)
	}
	return z
}
