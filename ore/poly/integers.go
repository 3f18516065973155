package poly

import (
	"iter"
	"math/big"
	"math/bits"
	"slices"
)

// integers is a list of coefficients. While all are small it holds no pointers,
// which spares the garbage collector.
type integers struct {
	small []int64    // 0 for a large one
	large []*big.Int // nil for a small one; may end early
}

// withRoom returns an empty list with room for n entries.
func withRoom(n int) integers { return integers{small: make([]int64, 0, n)} }

func (a *integers) at(t int) integer {
	if t < len(a.large) {
		return integer{a.small[t], a.large[t]}
	}
	return integer{small: a.small[t]}
}

func (a *integers) all() iter.Seq2[int, integer] {
	return func(yield func(int, integer) bool) {
		for t := range a.small {
			if !yield(t, a.at(t)) {
				return
			}
		}
	}
}

func (a *integers) push(c integer) {
	if c.large != nil {
		a.pushLarge(c.large)
	}
	a.small = append(a.small, c.small)
}

// pushLarge gives the next entry its large value.
func (a *integers) pushLarge(n *big.Int) {
	if a.large == nil {
		a.large = make([]*big.Int, 0, cap(a.small))
	}
	for len(a.large) < len(a.small) {
		a.large = append(a.large, nil)
	}
	a.large = append(a.large, n)
}

// slice returns a view of the entries from start up to end.
func (a *integers) slice(start, end int) integers {
	if n := len(a.large); start < n {
		return integers{a.small[start:end], a.large[start:min(end, n)]}
	}
	return integers{small: a.small[start:end]}
}

func (a *integers) clone() integers {
	if len(a.large) == 0 {
		return integers{small: slices.Clone(a.small)}
	}
	return integers{slices.Clone(a.small), slices.Clone(a.large)}
}

// empty drops the entries, and keeps their memory.
func (a *integers) empty() {
	clear(a.large)
	a.small, a.large = a.small[:0], a.large[:0]
}

// compare orders two lists of the same length lexicographically.
func (a *integers) compare(b *integers) int {
	for t := range a.small {
		if x, y := a.at(t), b.at(t); !x.equal(y) {
			return x.add(y.neg()).sign()
		}
	}
	return 0
}

// height returns the number of bits of the largest entry.
func (a *integers) height() int {
	var all uint64
	for _, c := range a.small {
		all |= magnitude(c)
	}
	top := bits.Len64(all)
	for _, c := range a.large {
		if c != nil {
			top = max(top, c.BitLen())
		}
	}
	return top
}
