package ore

import (
	"cmp"
	"slices"

	"github.com/staircase/staircase/internal/fault"
)

// Order is an order on the monomials in an algebra's generators. In both orders the first generator is the
// smallest.
type Order int

const (
	// DegRevLex compares total degrees; in a tie, more of the first generator is smaller.
	DegRevLex Order = iota
	// Lex compares the exponents of the last generator, then of the one before it, and so on.
	Lex
)

// String returns "degrevlex" or "lex".
func (o Order) String() string {
	if o == Lex {
		return "lex"
	}
	return "degrevlex"
}

func (o Order) check() error {
	if o != DegRevLex && o != Lex {
		return fault.Input("unknown monomial order %d", int(o))
	}
	return nil
}

func (o Order) compare(a, b []int) int {
	if o == DegRevLex {
		return cmp.Or(cmp.Compare(degree(a), degree(b)), slices.Compare(b, a))
	}
	for i := len(a) - 1; i >= 0; i-- {
		if a[i] != b[i] {
			return cmp.Compare(a[i], b[i])
		}
	}
	return 0
}

// A monomial is a slice of exponents, and is never changed once it is shared.

func degree(m []int) int {
	d := 0
	for _, e := range m {
		d += e
	}
	return d
}

func divides(a, b []int) bool {
	for i := range a {
		if a[i] > b[i] {
			return false
		}
	}
	return true
}

// step returns m with its i-th exponent changed by the given amount.
func step(m []int, i, by int) []int {
	m = slices.Clone(m)
	m[i] += by
	return m
}

func quotient(a, b []int) []int {
	q := slices.Clone(a)
	for i := range q {
		q[i] -= b[i]
	}
	return q
}

func lcm(a, b []int) []int {
	m := slices.Clone(a)
	for i := range m {
		m[i] = max(m[i], b[i])
	}
	return m
}

// key returns a map key for m.
func key(m []int) string {
	b := make([]byte, 0, 4*len(m))
	for _, e := range m {
		b = append(b, byte(e), byte(e>>8), byte(e>>16), byte(e>>24))
	}
	return string(b)
}
