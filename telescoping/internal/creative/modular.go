package creative

import (
	"context"
	"math/bits"
	"slices"

	"github.com/staircase/staircase/internal/modp"
)

// accumulator is a sum of products of words, not yet reduced.
type accumulator struct{ lo, mid, hi uint64 }

func (s accumulator) plus(a, b uint64) accumulator {
	hi, lo := bits.Mul64(a, b)
	lo, carry := bits.Add64(s.lo, lo, 0)
	mid, carry := bits.Add64(s.mid, hi, carry)
	return accumulator{lo, mid, s.hi + carry}
}

func (s accumulator) reduce(f modp.Field) uint64 {
	if s.hi != 0 || s.mid >= f.P() {
		s.mid = f.Reduce(s.hi, s.mid)
	}
	return f.Reduce(s.mid, s.lo)
}

func coefficient(p modp.Poly, i int) uint64 {
	if i < 0 || i >= len(p) {
		return 0
	}
	return p[i]
}

// interpolated returns the polynomial of at most that degree with the given values.
func interpolated(f modp.Field, degree int, value func(x uint64) uint64) modp.Poly {
	xs, ys := make([]uint64, degree+1), make([]uint64, degree+1)
	for i := range xs {
		xs[i], ys[i] = uint64(i), value(uint64(i))
	}
	p, _ := f.Interpolate(xs, ys)
	return p
}

func squareFree(f modp.Field, p modp.Poly) modp.Poly {
	if p.Degree() < 2 {
		return p
	}
	return f.Quo(p, f.GCD(p, f.Derivative(p)))
}

// maxInteger bounds the exponents and the distances between poles that are
// recognised as integers. It is 2^31, which a random residue passes once in 2^30.
const maxInteger = unbounded >> 9

func smallInteger(f modp.Field, a uint64) (int, bool) {
	n := f.Signed(a)
	return int(n), -maxInteger < n && n < maxInteger
}

func integerRoots(f modp.Field, p modp.Poly) []int {
	var out []int
	for _, root := range f.Roots(squareFree(f, p)) {
		if n, ok := smallInteger(f, root); ok {
			out = append(out, n)
		}
	}
	return out
}

// determinant destroys m.
func determinant(f modp.Field, m [][]uint64) uint64 {
	num, den := uint64(1), uint64(1)
	for c := range m {
		at := slices.IndexFunc(m[c:], func(row []uint64) bool { return row[c] != 0 })
		if at < 0 {
			return 0
		}
		if at > 0 {
			m[c], m[c+at], num = m[c+at], m[c], f.Neg(num)
		}
		pivot := m[c][c:]
		num = f.Mul(num, pivot[0])
		for _, row := range m[c+1:] {
			if lead := row[c]; lead != 0 {
				f.Scale(row[c:], pivot[0])
				f.AddMul(row[c:], pivot, f.Neg(lead))
				den = f.Mul(den, pivot[0])
			}
		}
	}
	return f.Mul(num, f.Inv(den))
}

// invert returns scaled and det with m⁻¹ = scaled/det, by fraction-free
// elimination [Bareiss1968]. If m is singular, scaled is nil, and det is a
// non-zero minor of the greatest size.
func invert(ctx context.Context, f modp.Field, m [][]modp.Poly) (scaled [][]modp.Poly, det modp.Poly, err error) {
	n := len(m)
	rows := matrix[modp.Poly](n, 2*n)
	for i, row := range rows {
		copy(row, m[i])
		row[n+i] = modp.Poly{1}
	}
	det, rank := modp.Poly{1}, 0
	for c := range n {
		at := slices.IndexFunc(rows[rank:], func(row []modp.Poly) bool { return len(row[c]) > 0 })
		if at < 0 {
			continue
		}
		rows[rank], rows[rank+at] = rows[rank+at], rows[rank]
		pivot := rows[rank]
		for i, row := range rows {
			if err := ctx.Err(); err != nil {
				return nil, nil, err
			}
			for j := c + 1; i != rank && j < 2*n; j++ {
				row[j] = f.Quo(f.PolySub(f.PolyMul(row[j], pivot[c]), f.PolyMul(row[c], pivot[j])), det)
			}
		}
		det, rank = pivot[c], rank+1
	}
	if rank < n {
		return nil, det, nil
	}
	for i := range rows {
		rows[i] = rows[i][n:]
	}
	return rows, det, nil
}
