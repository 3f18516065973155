package poly

import (
	"context"
	"slices"

	"github.com/staircase/staircase/internal/fault"
	"github.com/staircase/staircase/internal/modp"
)

// Nullspace returns a basis of the vectors x with rows·x = 0, over the rational
// functions. There is one vector for each column that depends on the columns
// before it, in their order. The vector's last nonzero entry is in that column and
// has a positive leading coefficient, its entries in the other dependent columns
// are 0, and its entries have no common factor. A matrix without rows has no
// columns.
func Nullspace(ctx context.Context, rows [][]Rat) ([][]Poly, error) {
	for i, row := range rows {
		if len(row) != len(rows[0]) {
			return nil, fault.Input("row %d has %d entries, but the first has %d", i+1, len(row), len(rows[0]))
		}
	}
	if len(rows) == 0 {
		return nil, nil
	}
	// The rank at a point modulo a prime is never too high, so full rank there
	// settles the matter. Otherwise it tells which rows and columns to solve for;
	// if the point was unlucky, the solution shows it.
	for prime := 0; ; prime++ {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		f := modp.Prime(prime)
		image, ok := matrixAt(f, rows, prime+1)
		if !ok {
			continue
		}
		pivots, origins := f.Echelon(image)
		if len(pivots) == len(rows[0]) {
			return nil, nil
		}
		basis, ok, err := solveKernel(ctx, rows, pivots, origins)
		if ok || err != nil {
			return basis, err
		}
	}
}

// matrixAt returns the values at a point, or false if that is a pole.
func matrixAt(f modp.Field, rows [][]Rat, point int) ([][]uint64, bool) {
	out := modp.Matrix(len(rows), len(rows[0]))
	for i, row := range rows {
		for j, r := range row {
			x := r.fraction()
			den := x.unit.mod(f)
			for _, g := range x.factors {
				den = f.Mul(den, f.Pow(g.poly.valueAt(f, point), uint64(g.exp)))
			}
			if den == 0 {
				return nil, false
			}
			out[i][j] = f.Mul(x.num.valueAt(f, point), f.Inv(den))
		}
	}
	return out, true
}

// solveKernel returns the basis, given a nonsingular submatrix by its columns and
// rows; or false if those are not the first independent columns.
func solveKernel(ctx context.Context, rows [][]Rat, pivots, origins []int) ([][]Poly, bool, error) {
	matrix := make([][]Poly, len(origins))
	for i, origin := range origins {
		matrix[i] = primitiveVector(overCommonDenominator(rows[origin]))
	}
	if err := eliminate(ctx, matrix, pivots); err != nil {
		return nil, false, err
	}
	var basis [][]Poly
	for free := range rows[0] {
		if slices.Contains(pivots, free) {
			continue
		}
		x := make([]Rat, len(rows[0]))
		x[free] = one.Rat()
		for i, col := range pivots {
			if err := ctx.Err(); err != nil {
				return nil, false, err
			}
			if col > free && !matrix[i][free].IsZero() {
				return nil, false, nil
			}
			x[col], _ = Frac(matrix[i][free].Neg(), matrix[i][col])
		}
		vector := overCommonDenominator(x)
		for i, row := range rows {
			if err := ctx.Err(); err != nil {
				return nil, false, err
			}
			if !slices.Contains(origins, i) && !annihilates(row, vector) {
				return nil, false, nil
			}
		}
		basis = append(basis, vector)
	}
	return basis, true, nil
}

// annihilates reports whether row·x is 0.
func annihilates(row []Rat, x []Poly) bool {
	terms := make([]fraction, len(row))
	for j, r := range row {
		terms[j] = r.fraction()
		terms[j].num = r.num.Mul(x[j])
	}
	return balanced(terms, fraction{}, fraction.add).num.IsZero()
}

// overCommonDenominator returns the vector times its least common denominator.
func overCommonDenominator(v []Rat) []Poly {
	unit, factors := unity, []factor(nil)
	for _, r := range v {
		x := r.fraction()
		unit = unit.mul(x.unit.over(unit.gcd(x.unit)))
		list := commonBases(factors, x.factors)
		factors = factors[:0]
		for _, s := range list {
			factors = append(factors, factor{base: s.base, exp: max(s.exp[0], s.exp[1])})
		}
	}
	out := make([]Poly, len(v))
	for j, r := range v {
		if r.IsZero() {
			continue
		}
		x := r.fraction()
		var missing []Power
		for _, s := range commonBases(factors, x.factors) {
			missing = append(missing, Power{s.poly, s.exp[0] - s.exp[1]})
		}
		out[j] = x.num.scaled(unit.over(x.unit)).timesPowers(missing)
	}
	return out
}

// primitiveVector divides v, in place, by the greatest common divisor of its entries.
func primitiveVector(v []Poly) []Poly {
	nonzero := slices.DeleteFunc(slices.Clone(v), Poly.IsZero)
	if len(nonzero) == 0 {
		return v
	}
	var content integer
	for _, p := range nonzero {
		content = p.contentWith(content)
	}
	g := gcdOfAll(nonzero).scaled(content)
	for j, p := range v {
		v[j] = p.over(g)
	}
	return v
}

// eliminate makes the nonsingular submatrix in the given columns diagonal, in
// place, by row operations. It pivots on short entries and keeps rows primitive.
func eliminate(ctx context.Context, matrix [][]Poly, columns []int) error {
	n := len(columns)
	pivotOf := slices.Repeat([]int{-1}, n) // each column's row
	clearColumn := func(i, pivot, col int) error {
		row := matrix[i]
		if row[col].IsZero() {
			return nil
		}
		g := GCD(row[col], matrix[pivot][col])
		a, b := matrix[pivot][col].over(g), row[col].over(g)
		for j, p := range matrix[pivot] {
			if err := ctx.Err(); err != nil {
				return err
			}
			if j != col {
				row[j] = row[j].Mul(a).Sub(p.Mul(b))
			}
		}
		row[col] = Poly{}
		primitiveVector(row)
		return nil
	}
	var order []int
	for range n {
		pivot, k := -1, -1
		for i, row := range matrix {
			if slices.Contains(pivotOf, i) {
				continue
			}
			for c, col := range columns {
				if !row[col].IsZero() && (pivot < 0 || row[col].Len() < matrix[pivot][columns[k]].Len()) {
					pivot, k = i, c
				}
			}
		}
		pivotOf[k], order = pivot, append(order, k)
		for i := range matrix {
			if !slices.Contains(pivotOf, i) {
				if err := clearColumn(i, pivot, columns[k]); err != nil {
					return err
				}
			}
		}
	}
	for step, k := range slices.Backward(order) {
		for _, earlier := range order[:step] {
			if err := clearColumn(pivotOf[earlier], pivotOf[k], columns[k]); err != nil {
				return err
			}
		}
	}
	unsorted := slices.Clone(matrix)
	for k, i := range pivotOf {
		matrix[k] = unsorted[i]
	}
	return nil
}
