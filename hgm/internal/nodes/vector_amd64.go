package nodes

import "golang.org/x/sys/cpu"

// vectorized is read by the assembly, which without it jumps to the plain functions.
var vectorized = cpu.X86.HasAVX2 && cpu.X86.HasFMA

// Clear sets every z[k] to 0. On a few kilobytes it is quicker than the built-in function.
//
//go:noescape
func Clear(z []Vector)

// Fill sets every entry of z to c.
//
//go:noescape
func Fill(z *Vector, c float64)

// Abs sets z to |x|.
//
//go:noescape
func Abs(z, x *Vector)

// Quo sets z to x/y.
//
//go:noescape
func Quo(z, x, y *Vector)

// Scale sets each z[k] to c·x[k].
//
//go:noescape
func Scale(z []Vector, c float64, x []Vector)

// AddScaled adds c·x[k] to each z[k], in rising order of k.
//
//go:noescape
func AddScaled(z []Vector, c float64, x []Vector)

// AddProducts adds c·f·x[k] to each z[k]. f is not one of them.
//
//go:noescape
func AddProducts(z []Vector, c float64, f *Vector, x []Vector)

// Combine adds Σ c[k]·x[k] to z.
//
//go:noescape
func Combine(z *Vector, c []float64, x []Vector)

// AddRows adds c·f[k]·x[k] to z[k·stride], for each x[k].
//
//go:noescape
func AddRows(x []Vector, c float64, f *Vector, z []Vector, stride int)

// Horner sets value to Σ p[k]·t^k, and size to the sum of the sizes of those terms.
//
//go:noescape
func Horner(value, size *Vector, p []float64, t *Vector)

// Invert turns the value and the size of a denominator into its inverse, and the part of the size that cancels
// over the value.
//
//go:noescape
func Invert(den *[2]Vector)

// Ratio is Horner for p over an inverted denominator, whose cancellation adds to the size. It returns the nodes at
// which the size of p is above least.
//
//go:noescape
func Ratio(value, size *Vector, p []float64, t *Vector, den *[2]Vector, least float64) Set

// Dot returns the inner product of two long rows.
//
//go:noescape
func Dot(x, y []Vector) float64

// Largest returns the largest size in x, to 20 bits and with its exponent. It is not finite if some entry is not.
//
//go:noescape
func Largest(x []Vector) float64

// Above returns the nodes at which x is finite and above c.
//
//go:noescape
func Above(x *Vector, c float64) Set

// sweep subtracts from each row, as long as v, its entry at a place times v, which is 0 there.
//
//go:noescape
func sweep(rows, v []Vector, place int)

// pivot closes the open column in which row is largest, and divides row by that entry. It moves the
// entries of the columns that were closed before to lower, and leaves those of the open ones.
//
//go:noescape
func pivot(row, lower []Vector, open []marks) (place int, inverse float64)

// solveBlock is [System.Solve] for one block, with its work in registers. It leaves C·M⁻¹ in b.weights.
//
//go:noescape
func solveBlock(rows []Vector, b *block, stages int, x *Vector)
