package hgm

import (
	"math"
	"math/big"

	"github.com/staircase/staircase/internal/wide"
)

// A line is a system restricted to a straight line, with numbers for its
// parameters: row i reads den(t)·y_i′ = Σ_j num[j](t)·y_j.
type line struct {
	rows    []lineRow // nil until complete is called
	factors []intPoly // not constant; their zeros are those of the denominators

	source *matrix // with the values of all its names but the variable
	values map[string]*big.Rat
}

type lineRow struct {
	den intPoly
	num []intPoly
}

func (r lineRow) degree() int {
	length := len(r.den)
	for _, p := range r.num {
		length = max(length, len(p))
	}
	return length - 1
}

func (l *line) degree() (degree int) {
	for _, row := range l.rows {
		degree = max(degree, row.degree())
	}
	return degree
}

// log2Radius returns log2 of a lower bound on the distance from t to a singular point.
func (l *line) log2Radius(t *big.Rat) float64 {
	r := math.Inf(1)
	for _, f := range l.factors {
		r = min(r, log2Radius(f, t))
	}
	return r
}

// entries gives the entries of A(t) that are not always 0 to set, with their indices by rows.
func (l *line) entries(t *big.Rat, set func(k int, num, den *big.Int)) {
	for i, row := range l.rows {
		degree := row.degree()
		den := row.den.ScaledValue(t, degree)
		for j, p := range row.num {
			if len(p) > 0 {
				set(i*len(l.rows)+j, p.ScaledValue(t, degree), den)
			}
		}
	}
}

// matrix returns A(t) at an ordinary point.
func (l *line) matrix(t *big.Rat) []wide.Float {
	a := make([]wide.Float, len(l.rows)*len(l.rows))
	l.entries(t, func(k int, num, den *big.Int) { a[k] = wide.FromInt(num).Quo(wide.FromInt(den)) })
	return a
}
