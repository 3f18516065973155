package nodes

import "math"

// Count is the number of nodes.
const Count = 16

// A Vector has a value for each node. A slice of them also serves as one long row.
type Vector [Count]float64

// At returns entry k of a long row.
func At(row []Vector, k int) *float64 { return &row[uint(k)/Count][uint(k)%Count] }

// Span returns the number of vectors that hold n entries.
func Span(n int) int { return (n + Count - 1) / Count }

func plainClear(z []Vector) { clear(z) }

func plainFill(z *Vector, c float64) {
	for j := range z {
		z[j] = c
	}
}

func plainAbs(z, x *Vector) {
	for j := range z {
		z[j] = math.Abs(x[j])
	}
}

func plainQuo(z, x, y *Vector) {
	for j := range z {
		z[j] = x[j] / y[j]
	}
}

func plainScale(z []Vector, c float64, x []Vector) {
	for k := range z {
		z, x := &z[k], &x[k]
		for j := range z {
			z[j] = c * x[j]
		}
	}
}

func plainAddScaled(z []Vector, c float64, x []Vector) {
	for k := range z {
		subtract(&z[k], -c, &x[k])
	}
}

func plainAddProducts(z []Vector, c float64, f *Vector, x []Vector) {
	for k := range z {
		z, x := &z[k], &x[k]
		for j := range z {
			z[j] += c * f[j] * x[j]
		}
	}
}

func plainCombine(z *Vector, c []float64, x []Vector) {
	for k, c := range c {
		subtract(z, -c, &x[k])
	}
}

func plainAddRows(x []Vector, c float64, f *Vector, z []Vector, stride int) {
	for k := range x {
		plainAddScaled(z[k*stride:][:1], c*f[k], x[k:])
	}
}

func plainHorner(value, size *Vector, p []float64, t *Vector) {
	for j, t := range t {
		v, s := 0.0, 0.0
		for k := len(p) - 1; k >= 0; k-- {
			v, s = v*t+p[k], s*math.Abs(t)+math.Abs(p[k])
		}
		value[j], size[j] = v, s
	}
}

func plainInvert(den *[2]Vector) {
	for j, v := range &den[0] {
		den[0][j], den[1][j] = 1/v, den[1][j]*math.Abs(1/v)-1
	}
}

func plainRatio(value, size *Vector, p []float64, t *Vector, den *[2]Vector, least float64) (set Set) {
	plainHorner(value, size, p, t)
	for j, inverse := range &den[0] {
		if size[j] > least {
			set |= 1 << j
		}
		value[j], size[j] = value[j]*inverse, (size[j]+math.Abs(value[j])*den[1][j])*math.Abs(inverse)
	}
	return set
}

func plainDot(x, y []Vector) float64 {
	even, odd := 0.0, 0.0
	for k := range x {
		x, y := &x[k], &y[k]
		for j := 0; j < Count; j += 2 {
			even, odd = even+x[j]*y[j], odd+x[j+1]*y[j+1]
		}
	}
	return even + odd
}

func plainLargest(x []Vector) float64 {
	var high, low uint32 // sizes are in the order of their bits, with the NaNs last
	for k := range x {
		for _, v := range &x[k] {
			bits := math.Float64bits(v)
			high, low = max(high, uint32(bits>>32)<<1>>1), max(low, uint32(bits))
		}
	}
	return math.Float64frombits(uint64(high)<<32 | uint64(low))
}

func plainAbove(x *Vector, c float64) (set Set) {
	for j, v := range x {
		if v > c && v <= math.MaxFloat64 {
			set |= 1 << j
		}
	}
	return set
}

// A Set has a bit for each node.
type Set uint16

// All is the set of all nodes.
const All Set = 1<<Count - 1

func plainSweep(rows, v []Vector, place int) {
	for k := range v {
		v, width := &v[k], len(v)
		if *v == (Vector{}) {
			continue
		}
		for first := 0; first < len(rows); first += width {
			subtract(&rows[first+k], *At(rows[first:], place), v)
		}
	}
}

func subtract(z *Vector, c float64, x *Vector) {
	for j := 0; j < Count; j += 4 {
		z, x := (*[4]float64)(z[j:]), (*[4]float64)(x[j:])
		z[0], z[1], z[2], z[3] = z[0]-c*x[0], z[1]-c*x[1], z[2]-c*x[2], z[3]-c*x[3]
	}
}

// A mark is 0 for a column that has had its pivot. For any other it is openMark plus the column's number.
type marks [Count]uint64

const (
	placeBits = 1<<12 - 1
	openMark  = math.MaxInt64 &^ placeBits
)

func plainPivot(row, lower []Vector, open []marks) (place int, inverse float64) {
	var best uint64
	for k := range row {
		for j, v := range &row[k] {
			best = max(best, (math.Float64bits(v)|placeBits)&open[k][j])
		}
	}
	place = int(best & placeBits)
	inverse = 1 / *At(row, place)
	for k := range row {
		row, lower, open := &row[k], &lower[k], &open[k]
		for j, v := range row {
			switch open[j] {
			case 0:
				row[j], lower[j] = 0, v*inverse
			case best | openMark:
				row[j], lower[j], open[j] = 0, 0, 0
			default:
				row[j], lower[j] = v*inverse, 0
			}
		}
	}
	return place, inverse
}
