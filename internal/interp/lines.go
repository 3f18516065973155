package interp

import (
	"slices"

	"github.com/staircase/staircase/internal/lanes"
	"github.com/staircase/staircase/internal/lists"
	"github.com/staircase/staircase/internal/modp"
	"github.com/staircase/staircase/internal/parallel"
)

// walk calls visit with the values, on each line from one up to another, of the monomials that the
// denominator had before the stage.
func (z *zippel) walk(from, to int, visit func(line int, monomials []uint64)) {
	if from >= to {
		return
	}
	values := make([]uint64, len(z.nodes))
	for _, id := range z.terms[0] {
		values[id] = z.f.Pow(z.nodes[id], uint64(from))
	}
	for i := from; i < to; i++ {
		visit(i, values)
		for _, id := range z.terms[0] {
			values[id] = z.f.Mul(values[id], z.nodes[id])
		}
	}
}

// value returns that of a polynomial, given those of all monomials.
func value(f modp.Field, terms []int32, coeffs, monomials []uint64) uint64 {
	var sum modp.Sum
	for t, id := range terms {
		sum = sum.Plus(coeffs[t], monomials[id])
	}
	return sum.Reduce(f)
}

// denominators finds the denominator on line after line of a stage.
type denominators struct {
	*zippel
	g        *grid
	num, den int       // the degrees
	first    modp.Poly // a multiple of it on line 0, if that is known
	short    *together
	lines    [][]uint64
	scaled   int // how many of them have their right scale
}

// fit is the source of the denominator's columns.
func (d *denominators) fit(n int) ([][]uint64, error) {
	f, from, size := d.f, len(d.lines), d.size
	if n <= from {
		return d.lines, nil
	}
	d.lines = append(d.lines, modp.Matrix(n-from, d.den+1)...)
	if from == 0 && d.first != nil {
		copy(d.lines[0], d.first)
		from++
	}
	if d.den > 0 && from < n {
		xs := f.Powers(d.step[d.g.variable], d.num+d.den+1)
		if from <= 1 { // the first line shows whether the fewer points are enough
			if d.short = newTogether(f.Field, d.num, d.den, d.step[d.g.variable], size); d.short != nil {
				if err := d.fill(d.g, 0, 1, d.short.points()); err != nil {
					return nil, err
				}
				if from = 1; !d.short.denominator(d.lines[0], d.g.lines[0], &d.workers[0]) {
					d.short, from = nil, 0
				}
			}
		}
		if d.short != nil {
			xs = xs[:d.short.points()]
		}
		if err := d.fill(d.g, from, n, len(xs)); err != nil {
			return nil, err
		}
		if err := parallel.Each(d.ctx, len(d.workers), n-from, func(id, k int) error {
			return d.onLine(d.lines[from+k], d.g.lines[from+k], xs, &d.workers[id])
		}); err != nil {
			return nil, err
		}
	}
	return d.lines, d.normalise(n)
}

// onLine writes a multiple of the denominator on a line.
func (d *denominators) onLine(den, line, xs []uint64, w *worker) error {
	if d.short != nil {
		if !d.short.denominator(den, line, w) {
			return ErrUnlucky
		}
		return nil
	}
	w.fit.reset(d.f.Field, d.num-d.den)
	for j, x := range xs {
		w.fit.add(x, d.f.Dot(d.mix, line[j*d.size:]))
	}
	if copy(den, w.fit.best().den); w.fit.best().den.Degree() != d.den {
		return ErrUnlucky
	}
	return nil
}

// normalise scales the new lines to the values that the stage before knows.
func (d *denominators) normalise(n int) error {
	f, from := d.f, d.scaled
	sums := make([]uint64, n-from)
	for i, line := range d.lines[from:] {
		if d.den == 0 {
			line[0] = 1
		}
		for _, c := range line {
			sums[i] = f.Add(sums[i], c)
		}
	}
	if !f.InvAll(sums) {
		return ErrUnlucky
	}
	d.walk(from, n, func(i int, monomials []uint64) {
		f.Scale(d.lines[i], f.Mul(sums[i-from], value(f.Field, d.terms[0], d.coeffs[0], monomials)))
	})
	d.scaled = n
	return nil
}

// evaluate adds lines up to the n-th from the denominator's columns.
func (d *denominators) evaluate(n int, p plan, columns [][]uint64) {
	from := len(d.lines)
	d.lines = append(d.lines, modp.Matrix(max(0, n-from), d.den+1)...)
	d.walk(from, n, func(i int, monomials []uint64) {
		for e, set := range p.setOf {
			if set >= 0 {
				d.lines[i][e] = value(d.f.Field, p.sets[set], columns[e], monomials)
			}
		}
	})
}

// numerators returns the source of the numerators' columns, which take the place of the values in the grid.
func (d *denominators) numerators(p plan, columns [][]uint64) source {
	f, g, size, n, done := d.f, d.g, d.size, d.num+1, 0
	xs := f.Powers(d.step[g.variable], n)
	bases, scales := d.workers[0].values.take(n*n), make([]uint64, n)
	lagrange(f.Field, f.FromRoots(xs), xs, bases, scales)
	distinct, weights, points := f.InvAll(scales), make([]lanes.Weights, n), lists.Map(xs, f.Multiplier)
	for e := range weights {
		for j := range e {
			bases[e*n+j], bases[j*n+e] = bases[j*n+e], bases[e*n+j]
		}
	}
	for e := range weights {
		weights[e] = f.Weights(bases[e*n:][:n], 1)
	}
	return func(lines int) ([][]uint64, error) {
		from := done
		if !distinct {
			return nil, ErrUnlucky
		} else if lines <= from {
			return g.lines, nil
		}
		done = lines
		if err := d.fill(g, from, lines, n); err != nil {
			return nil, err
		}
		d.evaluate(lines, p, columns)
		return g.lines, parallel.Each(d.ctx, len(d.workers), lines-from, func(id, k int) error {
			line, table := g.lines[from+k], &d.workers[id].table
			table.Reset(n, size)
			dens := d.workers[id].spare(n)
			clear(dens)
			for _, c := range slices.Backward(d.lines[from+k]) {
				for j, x := range points {
					dens[j] = c + f.MulBy(dens[j], x)
				}
			}
			for j, den := range dens {
				scale := f.Multiplier(f.Mul(min(den, den-f.P()), scales[j]))
				for c, y := range line[j*size:][:size] {
					table.Set(j, c, f.MulBy(y, scale))
				}
			}
			f.Combine(line, size, 1, weights, table)
			return nil
		})
	}
}
