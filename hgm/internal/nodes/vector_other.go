//go:build !amd64

package nodes

// Clear sets every z[k] to 0.
func Clear(z []Vector) { plainClear(z) }

// Fill sets every entry of z to c.
func Fill(z *Vector, c float64) { plainFill(z, c) }

// Abs sets z to |x|.
func Abs(z, x *Vector) { plainAbs(z, x) }

// Quo sets z to x/y.
func Quo(z, x, y *Vector) { plainQuo(z, x, y) }

// Scale sets each z[k] to c·x[k].
func Scale(z []Vector, c float64, x []Vector) { plainScale(z, c, x) }

// AddScaled adds c·x[k] to each z[k], in rising order of k.
func AddScaled(z []Vector, c float64, x []Vector) { plainAddScaled(z, c, x) }

// AddProducts adds c·f·x[k] to each z[k]. f is not one of them.
func AddProducts(z []Vector, c float64, f *Vector, x []Vector) { plainAddProducts(z, c, f, x) }

// Combine adds Σ c[k]·x[k] to z.
func Combine(z *Vector, c []float64, x []Vector) { plainCombine(z, c, x) }

// AddRows adds c·f[k]·x[k] to z[k·stride], for each x[k].
func AddRows(x []Vector, c float64, f *Vector, z []Vector, stride int) {
	plainAddRows(x, c, f, z, stride)
}

// Horner sets value to Σ p[k]·t^k, and size to the sum of the sizes of those terms.
func Horner(value, size *Vector, p []float64, t *Vector) { plainHorner(value, size, p, t) }

// Invert turns the value and the size of a denominator into its inverse, and the part of the size that cancels
// over the value.
func Invert(den *[2]Vector) { plainInvert(den) }

// Ratio is Horner for p over an inverted denominator, whose cancellation adds to the size. It returns the nodes at
// which the size of p is above least.
func Ratio(value, size *Vector, p []float64, t *Vector, den *[2]Vector, least float64) Set {
	return plainRatio(value, size, p, t, den, least)
}

// Dot returns the inner product of two long rows.
func Dot(x, y []Vector) float64 { return plainDot(x, y) }

// Largest returns the largest size in x, to 20 bits and with its exponent. It is not finite if some entry is not.
func Largest(x []Vector) float64 { return plainLargest(x) }

// Above returns the nodes at which x is finite and above c.
func Above(x *Vector, c float64) Set { return plainAbove(x, c) }

// sweep subtracts from each row, as long as v, its entry at a place times v, which is 0 there.
func sweep(rows, v []Vector, place int) { plainSweep(rows, v, place) }

// pivot closes the open column in which row is largest, and divides row by that entry. It moves the
// entries of the columns that were closed before to lower, and leaves those of the open ones.
func pivot(row, lower []Vector, open []marks) (place int, inverse float64) {
	return plainPivot(row, lower, open)
}

const vectorized = false

// solveBlock is not called without vectors.
func solveBlock([]Vector, *block, int, *Vector) {}
