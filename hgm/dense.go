package hgm

import "math"

// zeroed returns n zeros, in the storage of buf if they fit.
func zeroed[T any](buf []T, n int) []T {
	if cap(buf) < n {
		return make([]T, n)
	}
	buf = buf[:n]
	clear(buf)
	return buf
}

func maxAbs(x []float64) float64 {
	var m uint64 // sizes are in the order of their bits, with the NaNs last
	for _, v := range x {
		m = max(m, math.Float64bits(v)<<1)
	}
	return math.Float64frombits(m >> 1)
}
