package hgm

import (
	"fmt"
	"math"
	"math/bits"
	"slices"
	"sync"

	"github.com/staircase/staircase/hgm/internal/nodes"
	"github.com/staircase/staircase/internal/fault"
	"github.com/staircase/staircase/internal/lists"
	"github.com/staircase/staircase/internal/realroot"
	"github.com/staircase/staircase/internal/shortball"
)

// A field is the matrix of y′ = A(t)·y in float64.
type field interface {
	// sample fills in A at the points of each set of samples, and returns the kinds of its entries there.
	// A constant entry need only be given at the first point.
	sample(sets ...*samples) ([]kind, error)
	// radius returns a lower bound on the distance from t to a singular point of
	// the complex plane, or +Inf if none is known.
	radius(t float64) float64
}

// A floatLine is a line with its coefficients rounded to float64.
type floatLine struct {
	n       int
	polys   [][]float64 // for each row the numerators, and last the denominator
	kinds   []kind
	factors [][]float64
	shifted []float64
}

// mostCancelled is the factor by which the terms of a denominator may exceed its value. Beyond it the value
// may be mostly rounding, and an estimate of its error to first order says nothing.
const mostCancelled = 0x1p40

// shortValues keeps the memory of [line.field].
var shortValues = sync.Pool{New: func() any { return new(shortball.Values) }}

// field returns l in float64, or nil if its coefficients are out of range. They come from short balls, unless these
// leave some of their bits in doubt.
func (l *line) field() field {
	short := shortValues.Get().(*shortball.Values)
	defer shortValues.Put(short)
	short.Set(l.source.short(), func(name string) shortball.Ball { return shortball.FromRat(l.values[name]) })
	n, count := len(l.source.rows), 0
	for i, g := range l.source.rows {
		row := short.Of[i*(n+1):][:n+1]
		if slices.ContainsFunc(row, inDoubt) {
			for j, p := range g.restrict(l.source.variable, l.values) {
				row[j] = lists.Map(p, shortball.FromInt)
			}
		}
		for _, p := range row {
			count += len(p)
		}
	}
	f := &floatLine{n: n, polys: make([][]float64, n*(n+1)), kinds: make([]kind, n*n)}
	memory, inRange := make([]float64, 0, count+2*len(l.factors)), true
	round := func(p, unit []shortball.Ball) []float64 {
		e := unit[len(unit)-1].Mid().Exp()
		for _, c := range p {
			inRange = inRange && c.Within(0x1p-60) && (c.IsZero() || max(c.Mid().Exp()-e, e-c.Mid().Exp()) < 600)
			memory = append(memory, c.Mid().Over(e))
		}
		return memory[len(memory)-len(p):]
	}
	for i := range n {
		row := short.Of[i*(n+1):][:n+1]
		for j, p := range row {
			if len(p) == 0 {
				continue
			}
			switch f.polys[i*(n+1)+j] = round(p, row[n]); {
			case j == n:
			case len(p) == 1 && len(row[n]) == 1:
				f.kinds[i*n+j] = constantEntry
			default:
				f.kinds[i*n+j] = varyingEntry
			}
		}
	}
	for _, p := range l.factors {
		q := lists.Map(p, shortball.FromInt)
		f.factors = append(f.factors, round(q, q))
	}
	if !inRange {
		return nil
	}
	return f
}

func inDoubt(p []shortball.Ball) bool {
	return slices.ContainsFunc(p, func(c shortball.Ball) bool { return !c.Within(0x1p-60) })
}

func (f *floatLine) sample(sets ...*samples) ([]kind, error) {
	n := f.n
	for i := range n {
		row, varies := f.polys[i*(n+1):][:n+1], false
		for j, kind := range f.kinds[i*n:][:n] {
			if varies = varies || kind == varyingEntry; kind == constantEntry {
				x := row[j][0] / row[n][0]
				sets[0].a[i*n+j][0], sets[0].abs[i*n+j][0] = x, math.Abs(x)
			}
		}
		if varies && !f.sampleRow(i, sets) {
			return nil, errStalled
		}
	}
	return f.kinds, nil
}

// sampleRow sets the entries that vary, and reports whether the terms of their polynomials are within range, and
// rounding leaves some digits of the denominator.
func (f *floatLine) sampleRow(i int, sets []*samples) bool {
	n := f.n
	row, kinds := f.polys[i*(n+1):][:n+1], f.kinds[i*n:][:n]
	for k, s := range sets {
		den, size := &s.den[0], &s.den[1]
		nodes.Horner(den, size, row[n], &s.t)
		if k == 0 && nodes.Above(size, 1e-200)&^nodes.Above(size, 1e200) != nodes.All {
			return false
		}
		if nodes.Invert(&s.den); k == 0 && !(nodes.Largest(s.den[1:]) < mostCancelled) {
			return false
		}
		for j, kind := range kinds {
			if kind != varyingEntry {
				continue
			}
			for tiny := ^nodes.Ratio(&s.a[i*n+j], &s.abs[i*n+j], row[j], &s.t, &s.den, 1e-280); tiny != 0; tiny &= tiny - 1 {
				if s.t[bits.TrailingZeros16(uint16(tiny))] != 0 {
					return false
				}
			}
		}
	}
	return true
}

func (f *floatLine) radius(t float64) float64 {
	r := math.Inf(1)
	for _, p := range f.factors {
		if len(p) == 2 {
			r = min(r, math.Abs(t+p[0]/p[1]))
			continue
		}
		q, size := append(f.shifted[:0], p...), 0.0
		for _, c := range slices.Backward(p) {
			size = size*math.Abs(t) + math.Abs(c)
		}
		for i := range q {
			for k := len(q) - 2; k >= i; k-- {
				q[k] += t * q[k+1]
			}
			if i == 0 && math.Abs(q[0])*mostCancelled < size { // a zero may be anywhere near
				return 0
			}
			q[i] = math.Log2(math.Abs(q[i]))
		}
		f.shifted, r = q, min(r, math.Exp2(realroot.CauchyBound(q)))
	}
	return r
}

// A funcField is a system made by FromFunc, along a course.
type funcField struct {
	*System
	n             int
	origin, slope []float64
	kinds         []kind
}

func newFuncField(s *System, c course, size int) *funcField {
	f := &funcField{System: s, n: size, kinds: make([]kind, size*size)}
	for k := range c.origin {
		origin, _ := c.origin[k].Float64()
		slope, _ := c.slope[k].Float64()
		f.origin, f.slope = append(f.origin, origin), append(f.slope, slope)
	}
	return f
}

func (f *funcField) sample(sets ...*samples) ([]kind, error) {
	for _, s := range sets {
		clear(s.a)
		clear(s.abs)
		var matrices [][][]float64
		for node, t := range s.t {
			if node == 0 || t != s.t[node-1] {
				var err error
				if matrices, err = f.at(t); err != nil {
					return nil, err
				}
			}
			for k, m := range matrices {
				for i := 0; i < f.n && f.slope[k] != 0; i++ {
					for j, v := range m[i] {
						s.a[i*f.n+j][node] += f.slope[k] * v
						s.abs[i*f.n+j][node] += 2 * math.Abs(f.slope[k]*v)
					}
				}
			}
		}
	}
	for k := range f.kinds {
		var first nodes.Vector
		nodes.Fill(&first, sets[0].a[k][0])
		switch {
		case slices.ContainsFunc(sets, func(s *samples) bool { return s.a[k] != first }):
			f.kinds[k] = varyingEntry
		case first[0] == 0 && nodes.Largest(sets[0].abs[k:k+1]) == 0:
			f.kinds[k] = zeroEntry
		default:
			f.kinds[k] = constantEntry
		}
	}
	return f.kinds, nil
}

// at returns the matrices at a point of the course.
func (f *funcField) at(t float64) ([][][]float64, error) {
	x := slices.Clone(f.origin)
	for k, slope := range f.slope {
		x[k] += t * slope
	}
	matrices := f.eval(x)
	if len(matrices) != len(x) {
		return nil, fault.Input("the function gives %d matrices for %d variables", len(matrices), len(x))
	}
	for k, m := range matrices {
		if err := checkShape(m, f.n, f.variables[k]); err != nil {
			return nil, fmt.Errorf("with %d initial values, %w", f.n, err)
		}
	}
	return matrices, nil
}

func (f *funcField) radius(float64) float64 { return math.Inf(1) }
