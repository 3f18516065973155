package ore

import (
	"context"
	"errors"
	"slices"

	"github.com/staircase/staircase/ore/poly"
)

var errSingular = errors.New("singular matrix")

// A rowSum collects a linear combination of rows, entry by entry.
type rowSum [][]poly.Rat

func (s rowSum) add(c poly.Rat, row []poly.Rat) {
	if c.IsZero() {
		return
	}
	for j, x := range row {
		if !x.IsZero() {
			s[j] = append(s[j], times(c, x))
		}
	}
}

func (s rowSum) row() []poly.Rat {
	row := make([]poly.Rat, len(s))
	for j, parts := range s {
		row[j] = total(parts)
	}
	return row
}

func newMatrix(n int) Matrix {
	m := make(Matrix, n)
	for i := range m {
		m[i] = make([]poly.Rat, n)
	}
	return m
}

func identity(n int) Matrix {
	m := newMatrix(n)
	for i := range m {
		m[i][i] = one
	}
	return m
}

// firstUnit returns the row of the first of n functions.
func firstUnit(n int) []poly.Rat {
	row := make([]poly.Rat, n)
	if n > 0 {
		row[0] = one
	}
	return row
}

// mapMatrix applies f to the entries that are not 0.
func mapMatrix(m Matrix, f func(poly.Rat) (poly.Rat, error)) (Matrix, error) {
	image := newMatrix(len(m))
	for i, row := range m {
		for j, c := range row {
			if c.IsZero() {
				continue
			}
			var err error
			if image[i][j], err = f(c); err != nil {
				return nil, err
			}
		}
	}
	return image, nil
}

func matrixProduct(a, b Matrix) Matrix {
	product := make(Matrix, len(a))
	for i, row := range a {
		sum := make(rowSum, len(b))
		for k, c := range row {
			sum.add(c, b[k])
		}
		product[i] = sum.row()
	}
	return product
}

// addScaled adds c·b to a.
func addScaled(a Matrix, c poly.Rat, b Matrix) {
	for i, row := range b {
		addScaledRow(a[i], c, row)
	}
}

func addScaledRow(a []poly.Rat, c poly.Rat, b []poly.Rat) {
	for j, x := range b {
		if !x.IsZero() {
			a[j] = a[j].Add(times(c, x))
		}
	}
}

// invert is Gauss–Jordan elimination on the rows of (m | 1).
func invert(ctx context.Context, m Matrix) (Matrix, error) {
	n := len(m)
	rows := identity(n)
	for i := range rows {
		rows[i] = slices.Concat(m[i], rows[i])
	}
	for j := range n {
		k := slices.IndexFunc(rows[j:], func(row []poly.Rat) bool { return !row[j].IsZero() })
		if k < 0 {
			return nil, errSingular
		}
		pivot := make([]poly.Rat, 2*n)
		addScaledRow(pivot, reciprocal(rows[j+k][j]), rows[j+k])
		rows[j+k] = rows[j]
		rows[j] = pivot
		for i, row := range rows {
			if err := ctx.Err(); err != nil {
				return nil, err
			}
			if i != j && !row[j].IsZero() {
				addScaledRow(row, row[j].Neg(), pivot)
			}
		}
	}
	for i := range rows {
		rows[i] = rows[i][n:]
	}
	return rows, nil
}
