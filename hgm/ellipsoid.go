package hgm

import (
	"math"

	"github.com/staircase/staircase/hgm/internal/nodes"
	"github.com/staircase/staircase/internal/wide"
)

// An ellipsoid follows the error of a walk.
//
// An error made at one step is multiplied by the transition matrices of all
// later steps. Bounds on the components alone would grow at each step even if
// the matrices were rotations (the wrapping effect), so the set of errors is
// held as {L·u : |u| ≤ 1}. A step replaces L by Φ·L and appends its own errors
// as columns; an LQ factorisation makes L square again without changing the
// set. This is the square-root form of a covariance update. Errors thus add in
// squares, and by the Cauchy–Schwarz inequality the plain sum of k of them lies
// in the ellipsoid enlarged √k times.
type ellipsoid struct {
	n     int
	l     []nodes.Vector // n×n, in slabs of n vectors; row i stands for itself times 2^exp[i]
	exp   []int64
	count int // the number of updates that added errors

	work           []nodes.Vector // the rows of an update: Φ·L, single columns, and then blocks of them
	first, width   int            // the first block of a row, and its length
	units          []int64
	factors, scale []float64
}

func newEllipsoid(radii []wide.Float) *ellipsoid {
	e := new(ellipsoid)
	e.reset(radii)
	return e
}

// reset starts from an independent error in each component.
func (e *ellipsoid) reset(radii []wide.Float) {
	n := len(radii)
	e.n, e.count, e.l = n, n, zeroed(e.l, n*nodes.Span(n))
	e.exp, e.units, e.factors, e.scale = zeroed(e.exp, n), zeroed(e.units, n), zeroed(e.factors, n), zeroed(e.scale, n)
	for i, r := range radii {
		e.exp[i] = r.Exp()
		*e.entry(i, i) = r.Over(e.exp[i])
	}
}

func (e *ellipsoid) entry(i, j int) *float64 { return &e.l[j/nodes.Count*e.n+i][j%nodes.Count] }

// begin starts an update with so many new columns, and blocks of columns, all 0.
func (e *ellipsoid) begin(columns, blocks int) {
	e.first = nodes.Span(e.n + columns)
	e.width = e.first + blocks
	e.work = zeroed(e.work, e.n*e.width)
}

func (e *ellipsoid) row(i int) []nodes.Vector { return e.work[i*e.width:][:e.width] }

// own returns the entry of a new column, and blocks those of the blocks.
func (e *ellipsoid) own(i, column int) *float64  { return nodes.At(e.row(i), e.n+column) }
func (e *ellipsoid) blocks(i int) []nodes.Vector { return e.row(i)[e.first:] }

// carry adds to row i the rows of L times e.factors.
func (e *ellipsoid) carry(i int) {
	for k := range nodes.Span(e.n) {
		nodes.Combine(&e.row(i)[k], e.factors, e.l[k*e.n:])
	}
}

// finish ends an update by the matrix phi. It and the new columns measure the components in the given units, which
// are at least their errors.
func (e *ellipsoid) finish(phi []float64, units []int64) {
	for j, unit := range units {
		e.scale[j] = wide.Ldexp(1, max(e.exp[j]-unit, -1000))
		if e.exp[j] == wide.TinyExp {
			e.scale[j] = 0
		}
	}
	for i := range units {
		for j, v := range phi[i*e.n:][:e.n] {
			e.factors[j] = v * e.scale[j]
		}
		e.carry(i)
	}
	e.factor(units)
}

// update applies the n×n matrix phi, or the identity if phi is nil, and then
// adds the columns of the matrix errs, which has n rows.
func (e *ellipsoid) update(phi, errs []wide.Float) {
	n := e.n
	k := len(errs) / n
	e.begin(k, 0)
	for i := range n {
		own, top := errs[i*k:][:k], wide.TinyExp
		for _, w := range own {
			top = max(top, w.Exp())
		}
		if phi == nil {
			top = max(top, e.exp[i])
			clear(e.factors)
			e.factors[i] = wide.Ldexp(1, e.exp[i]-top)
		} else {
			for j, w := range phi[i*n:][:n] {
				top = max(top, w.Exp()+e.exp[j])
			}
			for j, w := range phi[i*n:][:n] {
				e.factors[j] = w.Over(top - e.exp[j])
			}
		}
		e.carry(i)
		for j, w := range own {
			*e.own(i, j) = w.Over(top)
		}
		e.units[i] = top
	}
	e.factor(e.units)
}

// factor sets L from the rows of an update, in the given units, by the modified Gram–Schmidt process.
func (e *ellipsoid) factor(units []int64) {
	e.count++
	clear(e.l)
	for i, unit := range units {
		row, largest := e.row(i), nodes.Largest(e.row(i))
		if largest == 0 {
			e.exp[i] = wide.TinyExp
			continue
		}
		shift := max(wide.Of(largest, 0).Exp(), -1000)
		e.exp[i] = max(unit+shift, wide.TinyExp)
		nodes.Scale(row, wide.Ldexp(1, -shift), row)
	}
	for j := range units {
		q := e.row(j)
		square := nodes.Dot(q, q)
		if !(square > 0x1p-900) { // far below the rounding of the row
			continue
		}
		norm := math.Sqrt(square)
		*e.entry(j, j) = norm
		for i, inverse := j+1, 1/square; i < e.n; i++ {
			part := nodes.Dot(e.row(i), q) * inverse
			*e.entry(i, j) = part * norm
			nodes.AddScaled(e.row(i), -part, q)
		}
	}
}

// bound returns the estimate of the error of component i.
func (e *ellipsoid) bound(i int) wide.Float {
	square := 0.0
	for k := i; k < len(e.l); k += e.n {
		square += nodes.Dot(e.l[k:k+1], e.l[k:])
	}
	return wide.Of(2*math.Sqrt(float64(e.count)*square), e.exp[i])
}

// diagonal returns the square matrix with the given diagonal.
func diagonal(d []wide.Float) []wide.Float {
	m := make([]wide.Float, len(d)*len(d))
	for i, w := range d {
		m[i*len(d)+i] = w
	}
	return m
}
