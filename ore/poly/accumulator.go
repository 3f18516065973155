package poly

import (
	"encoding/binary"
	"math/big"
	"math/bits"
)

// accumulator is a dense array of sums of products, which are taken out from the
// last to the first. It marks the groups of eight cells that may be nonzero, and
// taking a cell clears it, so the array is never swept.
//
// A sum occupies stride cells, one for each digit in base 2^64, and carries wait
// until it is taken. If the stride is 1, large integers are not cut into digits
// but summed by math/big.
type accumulator struct {
	touched []byte
	top     int  // no later cell is nonzero
	bottom  int  // nor an earlier one
	stride  int  // cells per sum
	narrow  bool // every partial sum is known to fit a word
	words   []int64
	triples []triple  // sums of products of small integers
	bigs    []big.Int // sums of the other products
	hasBigs bool
	size    int
	x, y, z big.Int // scratch
}

// reset prepares an empty accumulator for the given number of sums.
func (a *accumulator) reset(sums, stride int, narrow bool) {
	a.size, a.stride, a.narrow, a.hasBigs = sums*stride, stride, narrow, false
	a.touched = grown(a.touched, a.size/8+8)
	a.top, a.bottom = -1, a.size
	if narrow {
		a.words = grown(a.words, a.size)
	} else {
		a.triples = grown(a.triples, a.size)
	}
}

func grown[T any](s []T, n int) []T {
	if len(s) < n {
		return make([]T, n)
	}
	return s
}

// addProducts adds the product of every term of p with every term of q.
func (a *accumulator) addProducts(p, q *block) {
	if len(p.cells) > len(q.cells) {
		p, q = q, p
	}
	if len(p.cells) == 0 {
		return
	}
	a.top = max(a.top, int(p.cells[0]+q.cells[0]))
	a.bottom = min(a.bottom, int(p.cells[len(p.cells)-1]+q.cells[len(q.cells)-1]))
	for i, offset := range p.cells {
		c := p.coefs.at(i)
		if a.narrow {
			addWords(a.words, a.touched, offset, c.small, q)
			continue
		}
		addTriples(a.triples, a.touched, offset, c.small, q) // large terms count as 0 here
		if c.large != nil || len(q.coefs.large) > 0 {
			a.addBigs(offset, c, q)
		}
	}
}

func addWords(sums []int64, touched []byte, offset uint32, c int64, q *block) {
	coefs := q.coefs.small[:len(q.cells)]
	for j, cell := range q.cells {
		cell += offset
		sums[cell] += c * coefs[j]
		touched[cell/8] = 1
	}
}

func addTriples(sums []triple, touched []byte, offset uint32, c int64, q *block) {
	coefs := q.coefs.small[:len(q.cells)]
	for j, cell := range q.cells {
		cell += offset
		touched[cell/8] = 1
		hi, lo := mulSigned(c, coefs[j])
		sums[cell].add(lo, hi, uint64(int64(hi)>>63))
	}
}

func (a *accumulator) addBigs(offset uint32, c integer, q *block) {
	if !a.hasBigs {
		a.bigs, a.hasBigs = grown(a.bigs, a.size), true
	}
	x := c.view(&a.x)
	for j, cell := range q.cells {
		d, sum := q.coefs.at(j), &a.bigs[offset+cell]
		switch {
		case c.large == nil && d.large == nil:
		case c == unity:
			sum.Add(sum, d.large)
		case d == unity:
			sum.Add(sum, x)
		default:
			sum.Add(sum, a.z.Mul(x, d.view(&a.y)))
		}
	}
}

// take removes the last nonzero sum, and returns it with its index; or false.
func (a *accumulator) take() (index uint32, c integer, ok bool) {
	for at := a.top; at >= a.bottom; {
		if a.touched[at/8] == 0 {
			group := at / 8
			for group >= 8 && group*8 > a.bottom && binary.LittleEndian.Uint64(a.touched[group-8:]) == 0 {
				group -= 8
			}
			at = group*8 - 1
			continue
		}
		last := at
		switch {
		case a.narrow:
			c.small, a.words[at] = a.words[at], 0
		case a.stride > 1:
			at -= int(uint32(at) % uint32(a.stride))
			c = takeDigits(a.triples[at:at+a.stride], &a.z)
		case a.hasBigs && a.bigs[at].Sign() != 0:
			sum := &a.bigs[at]
			if a.triples[at] != (triple{}) {
				sum.Add(sum, takeDigits(a.triples[at:at+1], &a.z).view(&a.z))
			}
			c = fromBig(sum)
			sum.SetInt64(0)
		case a.triples[at] != triple{}:
			c = takeDigits(a.triples[at:at+1], &a.z)
		}
		for group := last / 8; group*8 >= at; group-- {
			a.touched[group] = 0
		}
		if at--; !c.isZero() {
			a.top = at
			return uint32(at+1) / uint32(a.stride), c, true
		}
	}
	if a.bottom < a.size {
		a.touched[a.bottom/8] = 0
	}
	a.top, a.bottom = -1, a.size
	return 0, integer{}, false
}

// triple is an integer of three words in two's complement.
type triple struct{ low, middle, high uint64 }

func (t *triple) add(low, middle, high uint64) {
	low, carry := bits.Add64(t.low, low, 0)
	middle, carry = bits.Add64(t.middle, middle, carry)
	high, _ = bits.Add64(t.high, high, carry)
	*t = triple{low, middle, high}
}

func (t *triple) addProduct(a, b int64) {
	hi, lo := mulSigned(a, b)
	t.add(lo, hi, uint64(int64(hi)>>63))
}
