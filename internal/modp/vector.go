package modp

import "math/bits"

// Dot returns the sum of a[i]*b[i] over the indices of a, with one reduction.
func (f Field) Dot(a, b []uint64) uint64 { return dot(f, a, b) }

func dot[W ~uint | ~uint64](f Field, a []W, b []uint64) uint64 {
	var s0, s1, s2 uint64
	b = b[:len(a)]
	for i, x := range a {
		hi, lo := bits.Mul64(uint64(x), b[i])
		var c uint64
		s0, c = bits.Add64(s0, lo, 0)
		s1, c = bits.Add64(s1, hi, c)
		s2, _ = bits.Add64(s2, 0, c)
	}
	if s2 != 0 || s1 >= f.p {
		s1 = f.Reduce(s2, s1)
	}
	return f.Reduce(s1, s0)
}

// AddMul adds c*src[i] to dst[i], in place, over the indices of src.
func (f Field) AddMul(dst, src []uint64, c uint64) {
	if c == 0 {
		return
	}
	m := f.Multiplier(c)
	dst = dst[:len(src)]
	for i, x := range src {
		dst[i] = f.Add(dst[i], f.MulBy(x, m))
	}
}

// Scale multiplies a by c, in place.
func (f Field) Scale(a []uint64, c uint64) {
	m := f.Multiplier(c)
	for i, x := range a {
		a[i] = f.MulBy(x, m)
	}
}

// Powers returns 1, a, ..., a^(n-1).
func (f Field) Powers(a uint64, n int) []uint64 {
	out := make([]uint64, n)
	m, x := f.Multiplier(a), uint64(1)
	for i := range out {
		out[i], x = x, f.MulBy(x, m)
	}
	return out
}

// InvAll inverts every entry of a, in place, at the price of one inversion. If
// an entry is 0 it changes nothing and returns false.
func (f Field) InvAll(a []uint64) bool {
	prefix := make([]uint64, len(a))
	product := uint64(1)
	for i, x := range a {
		prefix[i], product = product, f.Mul(product, x)
	}
	if product == 0 {
		return false
	}
	product = f.Inv(product)
	for i := len(a) - 1; i >= 0; i-- {
		a[i], product = f.Mul(product, prefix[i]), f.Mul(product, a[i])
	}
	return true
}

// Echelon brings rows to reduced row echelon form, in place. Row i of the
// result has its leading 1 in column pivots[i]. The rows of the input with the
// indices in origins are a basis of its row space.
func (f Field) Echelon(rows [][]uint64) (pivots, origins []int) {
	origins = make([]int, len(rows))
	for i := range origins {
		origins[i] = i
	}
	for col := 0; len(pivots) < len(rows) && col < len(rows[0]); col++ {
		rank := len(pivots)
		at := rank
		for at < len(rows) && rows[at][col] == 0 {
			at++
		}
		if at == len(rows) {
			continue
		}
		rows[rank], rows[at] = rows[at], rows[rank]
		origins[rank], origins[at] = origins[at], origins[rank]
		pivot := rows[rank][col:]
		f.Scale(pivot, f.Inv(pivot[0]))
		for i, row := range rows {
			if i != rank {
				f.AddMul(row[col:], pivot, f.Neg(row[col]))
			}
		}
		pivots = append(pivots, col)
	}
	return pivots, origins[:len(pivots)]
}
