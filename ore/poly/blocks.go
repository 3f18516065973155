package poly

import (
	"math/bits"
	"slices"
	"sync"
)

// Products and quotients are formed in blocks. A monomial becomes a one-word
// key, with just enough bits for each variable. The low bits of the key, which
// belong to the last few variables, index a dense array that fits the cache, and
// the terms that agree in the high bits form a block. A heap of pairs of blocks
// [Johnson1974] gives the blocks of the result in order, and each is summed in the
// array. So dense input runs at the speed of the array, sparse input at the speed
// of the heap, and nothing is ever sorted.

// cellBits is the greatest number of low bits.
const cellBits = 15

// block is the terms of a polynomial that share the high bits of their keys.
type block struct {
	high  uint64
	cells []uint32 // in the accumulator, decreasing
	coefs integers // or their digits
}

// appendTerm appends a term whose key has the given low bits.
func (b *block) appendTerm(low uint32, c integer, stride int) {
	if stride == 1 || c.large == nil {
		b.cells = append(b.cells, low*uint32(stride))
		b.coefs.push(c)
		return
	}
	digits := c.appendDigits(make([]int64, 0, maxStride+1))
	for k := len(digits) - 1; k >= 0; k-- {
		b.cells, b.coefs.small = append(b.cells, low*uint32(stride)+uint32(k)), append(b.coefs.small, digits[k])
	}
}

// from returns the entries of b from the given one on.
func (b *block) from(start int, high uint64) block {
	return block{high, b.cells[start:], b.coefs.slice(start, len(b.cells))}
}

// field is the place of a variable in a key.
type field struct {
	variable int
	shift    uint
	mask     uint64
}

// pair stands for the product of block i of one operand and block j of another.
type pair struct {
	high uint64
	i, j int
}

// workspace is the reusable memory of one product or quotient.
type workspace struct {
	accumulator
	ring   *ring
	fields []field
	low    uint
	heap   []pair
	keys   []uint64
	stores [3]block // the memory of the blocks of two operands and a quotient
	blocks [3][]block
	out    Poly // the result so far, with keys for exponents
}

var workspaces = sync.Pool{New: func() any { return new(workspace) }}

// newWorkspace lays out keys for monomials of r up to the given degrees, with
// coefficients of about height bits. It returns nil if they need more than a word.
func newWorkspace(r *ring, degrees []int, height, stride int) *workspace {
	w := workspaces.Get().(*workspace)
	w.ring, w.fields, w.low = r, w.fields[:0], 0
	room := uint(max(0, min(cellBits-bits.Len(uint(stride/2)), 26-bits.Len(uint(height)))))
	var used uint
	for i := len(degrees) - 1; i >= 0; i-- {
		if width := uint(bits.Len(uint(degrees[i]))); width > 0 {
			w.fields = append(w.fields, field{i, used, 1<<width - 1})
			if used += width; used <= room {
				w.low = used
			}
		}
	}
	if used > 64 {
		workspaces.Put(w)
		return nil
	}
	w.reset(1<<w.low, stride, height < 64)
	return w
}

// release empties w and gives it back.
func (w *workspace) release() {
	for ok := true; ok; {
		_, _, ok = w.take()
	}
	for i := range w.stores {
		w.stores[i].cells = w.stores[i].cells[:0]
		w.stores[i].coefs.empty()
		clear(w.blocks[i])
		w.blocks[i] = w.blocks[i][:0]
	}
	w.out.coefs.empty()
	w.heap, w.out.exps = w.heap[:0], w.out.exps[:0]
	workspaces.Put(w)
}

// split cuts p, the operand with the given number, into blocks.
func (w *workspace) split(operand int, p Poly) []block {
	w.keys = grown(w.keys, p.Len())
	keys := w.keys[:p.Len()]
	clear(keys)
	step, limit := p.ring.words, uint64(p.ring.limit)
	for _, f := range w.fields {
		s := p.ring.slots[f.variable]
		for t := range keys {
			keys[t] |= (p.exps[t*step+s.word] >> (s.shift & 63) & limit) << (f.shift & 63)
		}
	}
	store, mask := &w.stores[operand], uint64(1)<<w.low-1
	store.cells, store.coefs.small = slices.Grow(store.cells, len(keys)), slices.Grow(store.coefs.small, len(keys))
	for t := 0; t < len(keys); {
		high, start := keys[t]&^mask, len(store.cells)
		for ; t < len(keys) && keys[t]&^mask == high; t++ {
			store.appendTerm(uint32(keys[t]&mask), p.coefs.at(t), w.stride)
		}
		w.blocks[operand] = append(w.blocks[operand], store.from(start, high))
	}
	return w.blocks[operand]
}

// emit appends a term to the result.
func (w *workspace) emit(key uint64, c integer) {
	if n := len(w.out.exps); n == cap(w.out.exps) { // append would grow by a quarter only
		w.out.exps, w.out.coefs.small = slices.Grow(w.out.exps, n), slices.Grow(w.out.coefs.small, n)
	}
	w.out.exps = append(w.out.exps, key)
	w.out.coefs.push(c)
}

// result returns a copy of the emitted terms.
func (w *workspace) result() Poly {
	n, step := w.out.Len(), w.ring.words
	p := Poly{w.ring, make([]uint64, n*step), w.out.coefs.clone()}
	for _, f := range w.fields {
		s := w.ring.slots[f.variable]
		for t, key := range w.out.exps {
			p.exps[t*step+s.word] |= (key >> (f.shift & 63) & f.mask) << (s.shift & 63)
		}
	}
	return p
}

// schedule adds a pair to the heap.
func (w *workspace) schedule(p pair) {
	w.heap = append(w.heap, p)
	at := len(w.heap) - 1
	for ; at > 0 && w.heap[(at-1)/2].high < p.high; at = (at - 1) / 2 {
		w.heap[at] = w.heap[(at-1)/2]
	}
	w.heap[at] = p
}

// gather accumulates the scheduled products of blocks of a and b that have the
// given high bits, and schedules for each the next block of b.
func (w *workspace) gather(high uint64, a, b []block) {
	for len(w.heap) > 0 && w.heap[0].high == high {
		p := w.heap[0]
		w.addProducts(&a[p.i], &b[p.j])
		if p.j++; p.j < len(b) {
			p.high = a[p.i].high + b[p.j].high
		} else {
			last := len(w.heap) - 1
			if p, w.heap = w.heap[last], w.heap[:last]; last == 0 {
				return
			}
		}
		heap, at := w.heap, 0
		for child := 1; child < len(heap); at, child = child, 2*child+1 {
			if child+1 < len(heap) && heap[child+1].high > heap[child].high {
				child++
			}
			if heap[child].high <= p.high {
				break
			}
			heap[at] = heap[child]
		}
		heap[at] = p
	}
}
