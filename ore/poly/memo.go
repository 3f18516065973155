package poly

import "sync/atomic"

const (
	// A memo has memoSlots entries, each of a polynomial of at most memoBits in its coefficients and exponents.
	memoSlots = 1 << 10
	memoBits  = 1 << 16
)

// memo remembers the values of a pure function at short polynomials. A derivation factors the same
// denominators many times over. A new entry pushes out the one in its slot, which bounds the memory.
type memo[T any] [memoSlots]atomic.Pointer[memoEntry[T]]

type memoEntry[T any] struct {
	key   Poly
	value T
}

// slot returns the place of p, or nil if p is too long.
func (m *memo[T]) slot(p Poly) *atomic.Pointer[memoEntry[T]] {
	if p.Len()*(p.height()+64*p.ring.words) > memoBits {
		return nil
	}
	return &m[p.valueAt(probeField, 0)%memoSlots]
}

// get returns f(p), which the caller must not change.
func (m *memo[T]) get(p Poly, f func(Poly) T) T {
	slot := m.slot(p)
	if slot == nil {
		return f(p)
	}
	if e := slot.Load(); e != nil && e.key.Equal(p) {
		return e.value
	}
	p = p.detached()
	value := f(p)
	slot.Store(&memoEntry[T]{p, value})
	return value
}

// detached returns a copy of p, which may be a view that keeps a long polynomial alive.
func (p Poly) detached() Poly {
	return Poly{p.ring, append([]uint64(nil), p.exps...), p.coefs.clone()}
}
