package vanish

import (
	"cmp"
	"context"
	"encoding/binary"
	"math/bits"
	"slices"
	"sync"

	"github.com/staircase/staircase/internal/modp"
	"github.com/staircase/staircase/ore/poly"
)

// image is a polynomial modulo eight primes. A product has no term that is 0 modulo all of them.
type image struct {
	blocks []block
	cells  []uint32
	coefs  []lanes
	// spare says that the image is used once, after which its memory may serve another.
	spare bool
}

// calculator multiplies images. After a failure its results are void.
type calculator struct {
	ctx     context.Context
	m       *moduli
	work    int64 // products of terms that are still allowed
	failure error
	added   int // the most products in a sum of the accumulator
	*accumulator
	powers [4][]uint64 // 2^64 times the powers of the word size, modulo the product of two primes
}

// accumulator is a dense array of sums. Between two blocks it is all zero.
type accumulator struct {
	acc     []sums
	touched []byte
	marked  []uint32
	spill   image
	unused  []image
}

var accumulators = sync.Pool{New: func() any { return new(accumulator) }}

// batch is the number of coefficients that are converted at once.
const batch = 64

func newCalculator(ctx context.Context, m *moduli, cells int, work int64) *calculator {
	a := accumulators.Get().(*accumulator)
	if cells = max(cells, batch); len(a.acc) < cells {
		a.acc, a.touched, a.marked = make([]sums, cells), make([]byte, cells+8), make([]uint32, cells)
	}
	a.touched = a.touched[:cells+8]
	return &calculator{ctx: ctx, m: m, work: work, accumulator: a}
}

func (c *calculator) release() {
	if c.failure == nil {
		accumulators.Put(c.accumulator)
	}
}

// convert returns the image of a leaf.
func (c *calculator) convert(p poly.Poly, s shape) image {
	var rings [4]modp.Field // of which only sums and products are used
	for k := range rings {
		rings[k] = modp.NewField(uint64(c.m.p[2*k]) * uint64(c.m.p[2*k+1]))
	}
	out := image{blocks: s.blocks, cells: s.cells, coefs: make([]lanes, p.Len())}
	var cells [batch]uint32
	var taken [batch]lanes
	done, n := 0, 0
	for _, value := range p.View() {
		words := value.Bits()
		for k, f := range rings {
			if len(c.powers[k]) < len(words) {
				c.powers[k] = f.Powers(f.Pow(2, bits.UintSize), 2*len(words))
				f.Scale(c.powers[k], f.Pow(2, 64))
			}
			var sum modp.Sum
			for i, w := range words {
				sum = sum.Plus(uint64(w), c.powers[k][i])
			}
			r := sum.Reduce(f)
			if value.Sign() < 0 {
				r = f.Neg(r)
			}
			c.acc[n][k], c.acc[n][k+4] = r, r
		}
		cells[n] = uint32(n)
		if n++; n == batch || done+n == p.Len() {
			takeSums(taken[:], c.acc, cells[:n], c.m)
			for i, place := range s.places[done : done+n] {
				out.coefs[place] = taken[i]
			}
			done, n = done+n, 0
		}
	}
	return out
}

// derivative returns that of an image in variable v.
func (c *calculator) derivative(a image, l layout, v int) image {
	radix := uint64(l.degrees[v] + 1)
	factors := make([]lanes, radix)
	for e := range factors {
		for k, p := range c.m.p {
			factors[e][k] = uint32(uint64(e) * uint64(c.m.one[k]) % uint64(p))
		}
	}
	out := image{cells: make([]uint32, 0, len(a.cells)), coefs: make([]lanes, 0, len(a.cells))}
	var cells [batch]uint32
	n := 0
	flush := func() {
		takeSums(out.coefs[len(out.coefs):len(out.cells)], c.acc, cells[:n], c.m)
		out.coefs, n = out.coefs[:len(out.cells)], 0
	}
	for _, b := range a.blocks {
		start := len(out.cells)
		for t := b.start; t < b.end; t++ {
			var e uint64
			if l.block[v] > 0 {
				e = b.number / l.block[v] % radix
			} else {
				e = uint64(a.cells[t]) / l.cell[v] % radix
			}
			if e == 0 {
				continue
			}
			for k, x := range &a.coefs[t] {
				c.acc[n][slotOf(k)] = uint64(x) * uint64(factors[e][k])
			}
			cells[n], out.cells = uint32(n), append(out.cells, a.cells[t]-uint32(l.cell[v]))
			if n++; n == batch {
				flush()
			}
		}
		if len(out.cells) > start {
			out.blocks = append(out.blocks, block{number: b.number - l.block[v], start: start, end: len(out.cells)})
		}
	}
	flush()
	return out
}

func (c *calculator) one() image {
	return image{blocks: []block{{end: 1}}, cells: []uint32{0}, coefs: []lanes{c.m.one}}
}

// passCost is what it costs to take a sum and store it, in products of terms.
const passCost = 16

// twoFactors multiplies until two factors are left. Short ones are gathered for as long as one pass
// over the longest with their product is cheaper than a pass with each.
func (c *calculator) twoFactors(factors []image) [2]image {
	for len(factors) < 2 {
		factors = append(factors, c.one())
	}
	slices.SortStableFunc(factors, func(a, b image) int { return len(b.coefs) - len(a.coefs) })
	long, gathered := factors[0], factors[1]
	for _, next := range factors[2:] {
		m, n := len(gathered.coefs), len(next.coefs)
		if n <= 1 || m <= 4*len(long.coefs)/n {
			if both := c.multiply([2]image{gathered, next}); len(both.coefs) <= m+n+passCost {
				gathered = both
				continue
			}
		}
		long, gathered = c.consume([2]image{long, gathered}), next
	}
	return [2]image{long, gathered}
}

// meeting is a pair of blocks, of the two factors of a product.
type meeting struct {
	number        uint64
	product, i, j int32
}

// consume is multiply for the last use of those factors that are spare.
func (c *calculator) consume(products ...[2]image) image {
	const mostUnused = 4
	out := c.multiply(products...)
	for _, p := range products {
		for _, a := range p {
			if a.spare {
				c.unused = append(c.unused, a)
			}
		}
	}
	slices.SortFunc(c.unused, func(a, b image) int { return cap(b.coefs) - cap(a.coefs) })
	c.unused = slices.Delete(c.unused, min(len(c.unused), mostUnused), len(c.unused))
	return out
}

// multiply returns the sum of the products.
func (c *calculator) multiply(products ...[2]image) (out image) {
	pairs, longest := int64(0), 0
	for _, p := range products {
		pairs += int64(len(p[0].blocks)) * int64(len(p[1].blocks))
		c.work -= int64(len(p[0].coefs)) * int64(len(p[1].coefs))
		longest = max(longest, len(p[0].coefs), len(p[1].coefs))
	}
	if c.failure == nil && (pairs > maxPairs || c.work < 0) {
		c.failure = ErrTooLarge
	}
	if c.failure != nil {
		return out
	}
	meetings := make([]meeting, 0, pairs)
	for k, p := range products {
		for i, a := range p[0].blocks {
			for j, b := range p[1].blocks {
				meetings = append(meetings, meeting{a.number + b.number, int32(k), int32(i), int32(j)})
			}
		}
	}
	slices.SortFunc(meetings, func(a, b meeting) int { return cmp.Compare(a.number, b.number) })
	for i, a := range slices.Backward(c.unused) {
		if cap(a.coefs) >= longest && cap(a.coefs)/8 <= longest {
			out.cells, out.coefs, c.unused = a.cells[:0], a.coefs[:0], slices.Delete(c.unused, i, i+1)
			break
		}
	}
	out.spare = true
	for at, m := range meetings {
		p, q := &products[m.product][0], &products[m.product][1]
		a, b := p.blocks[m.i], q.blocks[m.j]
		if a.end-a.start > b.end-b.start {
			p, q, a, b = q, p, b, a
		}
		c.add(p.cells[a.start:a.end], p.coefs[a.start:a.end], q.cells[b.start:b.end], q.coefs[b.start:b.end])
		if at+1 < len(meetings) && meetings[at+1].number == m.number {
			continue
		}
		if c.close(&out, m.number, longest); c.failure != nil {
			return image{}
		}
	}
	return out
}

// add adds a product of two blocks to the accumulator. Each term of a adds at most one product to a sum.
func (c *calculator) add(aCells []uint32, a []lanes, bCells []uint32, b []lanes) {
	for len(a) > 0 {
		if c.added == mostProducts {
			c.makeRoom()
		}
		n := min(len(a), mostProducts-c.added)
		addProducts(c.acc, c.touched, aCells[:n], a[:n], bCells, b, c.m.narrow)
		aCells, a, c.added = aCells[n:], a[n:], c.added+n
	}
}

// close moves the accumulator to a block of out.
func (c *calculator) close(out *image, number uint64, expected int) {
	start := len(out.coefs)
	if c.take(out, expected); len(out.coefs) > start {
		out.blocks = append(out.blocks, block{number: number, start: start, end: len(out.coefs)})
	}
	if c.added, c.failure = 0, cmp.Or(c.failure, c.ctx.Err()); len(out.coefs) > maxTerms {
		c.failure = ErrTooLarge
	}
}

// makeRoom reduces the sums, so that each counts as one product.
func (c *calculator) makeRoom() {
	c.spill.cells, c.spill.coefs = c.spill.cells[:0], c.spill.coefs[:0]
	c.take(&c.spill, 0)
	one := c.one()
	addProducts(c.acc, c.touched, one.cells, one.coefs, c.spill.cells, c.spill.coefs, c.m.narrow)
	c.added = 1
}

// take moves the sums that are not 0 to out, which will have about as many terms as expected, or more.
func (c *calculator) take(out *image, expected int) {
	marked, touched, n := c.marked, c.touched, 0
	for at := 0; at+8 <= len(touched); at += 8 {
		marks := binary.LittleEndian.Uint64(touched[at:])
		if marks == 0 {
			continue
		}
		binary.LittleEndian.PutUint64(touched[at:], 0)
		for ; marks != 0; marks &= marks - 1 {
			marked[n], n = uint32(at+bits.TrailingZeros64(marks)/8), n+1
		}
	}
	end := len(out.coefs)
	if end+n > min(cap(out.cells), cap(out.coefs)) {
		more := n // a root has no terms, and needs no more
		if end > 0 {
			more = max(end, expected+expected/4, n)
		}
		out.cells, out.coefs = slices.Grow(out.cells, more), slices.Grow(out.coefs, more)
	}
	cells, coefs := out.cells[:end+n], out.coefs[:end+n]
	takeSums(coefs[end:], c.acc, marked[:n], c.m)
	for i, from := 0, end; i < n; i++ {
		if x := &coefs[from+i]; x[0]|x[1]|x[2]|x[3]|x[4]|x[5]|x[6]|x[7] != 0 {
			if cells[end] = marked[i]; end < from+i {
				coefs[end] = *x
			}
			end++
		}
	}
	out.cells, out.coefs = cells[:end], coefs[:end]
}
