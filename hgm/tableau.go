package hgm

import (
	"math"
	"sync"

	"github.com/staircase/staircase/hgm/internal/nodes"
	"github.com/staircase/staircase/internal/wide"
)

// A tableau is the Radau IIA method with s stages on [0, 1] [HairerWanner1996,
// section IV.5]. Its matrices are filled up with zeros, and its nodes with 1.
type tableau struct {
	// monomials[m] holds x^m/m! at the nodes.
	monomials [maxDepth]nodes.Vector
	// power[d] is the s×s matrix that takes the values of a polynomial at the
	// nodes to those of its (d+1)-fold integral from 0. columns[d] is its transpose, and sizes[d] has the sizes of that.
	power, columns, sizes [maxDepth][nodes.Count]nodes.Vector
	s                     int // last, which keeps the vectors aligned
}

// tableaus returns the method that is used and the one that checks it, and closeTableau one more for that. These have
// odd numbers of stages, so that they err on the other side of a stiff mode.
var (
	tableaus     = sync.OnceValues(func() (fine, coarse *tableau) { return newTableau(nodes.Count), newTableau(13) })
	closeTableau = sync.OnceValue(func() *tableau { return newTableau(15) })
)

func newTableau(s int) *tableau {
	t, x := &tableau{s: s}, radauNodes(s)
	for j := range nodes.Count {
		for m := range maxDepth {
			t.monomials[m][j] = math.Pow(x[min(j, s-1)], float64(m)) * inverseFactorials[m]
		}
	}
	first := integrationMatrix(x)
	for d := range maxDepth {
		for i := range s {
			if row := first[i*s:][:s]; d == 0 {
				copy(t.power[0][i][:], row)
			} else {
				nodes.Combine(&t.power[d][i], row, t.power[d-1][:])
			}
			for j, v := range t.power[d][i] {
				t.columns[d][j][i], t.sizes[d][j][i] = v, math.Abs(v)
			}
		}
	}
	return t
}

// radauNodes returns the zeros of P_s(2c−1) − P_{s−1}(2c−1), by Newton's method.
func radauNodes(s int) []float64 {
	points := make([]float64, s)
	points[s-1] = 1
	for i := 1; i < s; i++ {
		x := math.Cos(math.Pi * (float64(i) + 0.25) / float64(s))
		for range 8 {
			prev, p := 1.0, x
			for k := 2.0; k <= float64(s); k++ {
				prev, p = p, ((2*k-1)*x*p-(k-1)*prev)/k
			}
			x -= (p - prev) * (1 + x) / (float64(s) * (p + prev))
		}
		points[s-1-i] = (1 + x) / 2
	}
	return points
}

// integrationMatrix returns the integrals from 0 to each node of each Lagrange
// polynomial, for the nodes as they are. Of the 102 bits, fewer than 40 cancel.
func integrationMatrix(points []float64) []float64 {
	s := len(points)
	a := make([]float64, s*s)
	for j := range s {
		coeffs, scale := []wide.Double{{Hi: 1}}, wide.Double{Hi: 1} // highest degree first
		for k, x := range points {
			if k == j {
				continue
			}
			coeffs = append(coeffs, wide.Double{})
			for m := len(coeffs) - 1; m > 0; m-- {
				coeffs[m] = coeffs[m].Sub(coeffs[m-1].Mul(wide.Double{Hi: x}))
			}
			scale = scale.Mul(wide.Sum(points[j], -x))
		}
		for m, c := range coeffs {
			coeffs[m] = c.Quo(scale.Mul(wide.Double{Hi: float64(s - m)}))
		}
		for i, x := range points {
			var sum wide.Double
			for _, c := range coeffs {
				sum = sum.Add(c).Mul(wide.Double{Hi: x})
			}
			a[i*s+j] = sum.Hi
		}
	}
	return a
}
