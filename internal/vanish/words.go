package vanish

import (
	"context"
	"math/bits"
	"slices"
	"sync"
)

// Where the bound is below 2^64, the one modulus 2^64 is enough, and that is the arithmetic of the machine.
// Monomials are numbered in a mixed radix that is wider than the degrees, so that their numbers add.

// mostCells limits the monomials within the degrees.
const mostCells = 1 << 19

// word is a term.
type word struct {
	cell int
	coef uint64
}

// radices returns the weight of each variable and the number of monomials, if the plan suits the method.
func (p *plan) radices() (weights []int, cells int, ok bool) {
	weights, cells = make([]int, len(p.degrees)), 1
	for v, d := range p.degrees {
		if cells > mostCells/(d+1) {
			return nil, 0, false
		}
		weights[v], cells = cells, cells*(d+1)
	}
	return weights, cells, p.bound.BitLen() <= 64
}

// wordSums is memory for one plan at a time. Between two sums, dense is all zero.
type wordSums struct {
	dense []uint64
	terms []word
}

var wordMemory = sync.Pool{New: func() any { return new(wordSums) }}

// inWords tests the roots modulo 2^64.
func (p *plan) inWords(ctx context.Context, weights []int, cells int) error {
	w := wordMemory.Get().(*wordSums)
	defer wordMemory.Put(w)
	if w.terms = w.terms[:0]; len(w.dense) < cells {
		w.dense = make([]uint64, 1<<bits.Len(uint(cells-1)))
	}
	values, one, work := make([][]word, len(p.nodes)), []word{{0, 1}}, int64(maxWork/8)
	multiply := func(pairs ...[2][]word) []word {
		for _, pair := range pairs {
			work -= int64(len(pair[0])) * int64(len(pair[1]))
		}
		if work < 0 || ctx.Err() != nil {
			return nil
		}
		return w.multiply(ctx, pairs)
	}
	var pairs [][2][]word
	var factors [][]word
	for id, n := range p.nodes {
		if n.products == nil {
			values[id] = p.words(w, n, weights)
			continue
		}
		pairs = pairs[:0]
		for _, t := range n.products {
			factors = append(factors[:0], one, one)[:max(0, 2-len(t))]
			for _, f := range t {
				for range f.exp {
					factors = append(factors, values[f.id])
				}
			}
			// Short factors are gathered, for as long as their product stays short beside the longest.
			slices.SortFunc(factors, func(a, b []word) int { return len(a) - len(b) })
			gathered, long := factors[0], factors[len(factors)-1]
			for _, next := range factors[1 : len(factors)-1] {
				if m, n := len(gathered), len(next); m*n <= 2*(m+n) {
					gathered = multiply([2][]word{gathered, next})
				} else {
					gathered, long = next, multiply([2][]word{long, gathered})
				}
			}
			pairs = append(pairs, [2][]word{long, gathered})
		}
		switch values[id] = multiply(pairs...); {
		case work < 0:
			return ErrTooLarge
		case ctx.Err() != nil:
			return ctx.Err()
		case n.root && len(values[id]) > 0:
			return errNonzero
		}
	}
	return nil
}

// room returns an empty list with room for n terms. What is kept of it is to be passed to keep.
func (w *wordSums) room(n int) []word {
	if cap(w.terms)-len(w.terms) < n {
		w.terms = make([]word, 0, max(min(2*cap(w.terms), mostCells), n, 1<<10))
	}
	return w.terms[len(w.terms):]
}

func (w *wordSums) keep(terms []word) []word {
	w.terms = w.terms[:len(w.terms)+len(terms)]
	return terms
}

// words returns a leaf or its derivative.
func (p *plan) words(w *wordSums, n planned, weights []int) []word {
	source := n
	if n.diff != "" {
		source = p.nodes[n.source]
	}
	own, by := make([]int, len(source.vars)), slices.Index(source.vars, n.diff)
	for i, name := range source.vars {
		own[i] = weights[slices.Index(p.vars, name)]
	}
	out := w.room(source.leaf.Len())
	for exps, c := range source.leaf.View() {
		var t word
		for i, digit := range c.Bits() {
			t.coef += uint64(digit) << (i * bits.UintSize)
		}
		for i, e := range exps {
			t.cell += e * own[i]
		}
		if t.coef *= uint64(c.Sign()); by >= 0 {
			t.cell, t.coef = t.cell-own[by], t.coef*uint64(exps[by])
		}
		if t.coef != 0 {
			out = append(out, t)
		}
	}
	return w.keep(out)
}

// multiply returns the terms that are not 0 in a sum of products. It is void if the context has ended.
func (w *wordSums) multiply(ctx context.Context, pairs [][2][]word) []word {
	products, end := 0, 0
	for _, pair := range pairs {
		var last [2]int
		for i, terms := range pair {
			for _, t := range terms {
				last[i] = max(last[i], t.cell)
			}
		}
		products, end = products+len(pair[0])*len(pair[1]), max(end, last[0]+last[1]+1)
		long := 0
		if len(pair[1]) > len(pair[0]) {
			long = 1
		}
		for _, a := range pair[1-long] {
			if ctx.Err() == nil {
				addMultiple(w.dense[a.cell:], a.coef, pair[long])
			}
		}
	}
	out := w.room(min(products, end))
	if products > end/2 {
		for cell, c := range w.dense[:end] {
			if c != 0 {
				out = append(out, word{cell, c})
			}
		}
		clear(w.dense[:end])
		return w.keep(out)
	}
	for _, pair := range pairs {
		for _, a := range pair[1] {
			for _, b := range pair[0] {
				if cell := a.cell + b.cell; w.dense[cell] != 0 {
					out, w.dense[cell] = append(out, word{cell, w.dense[cell]}), 0
				}
			}
		}
	}
	return w.keep(out)
}

//go:noinline
func addMultiple(dense []uint64, c uint64, terms []word) {
	for _, t := range terms {
		dense[t.cell] += c * t.coef
	}
}
