package hgm

import (
	"math"
	"math/big"
	"sync"
)

// maxDepth is the number of integrations that one unknown of a collocation step
// may stand for.
const maxDepth = 8

// A tableau is the Radau IIA method with s stages on [0, 1] [HairerWanner1996,
// section IV.5].
type tableau struct {
	s     int
	nodes []float64
	// power[d] is the s×s matrix that takes the values of a polynomial at the
	// nodes to those of its (d+1)-fold integral from 0.
	power [maxDepth][]float64
}

// tableaus returns the method that is used and the one that checks it. One has
// an odd number of stages, so that they err on opposite sides of a stiff mode.
var tableaus = sync.OnceValues(func() (fine, coarse *tableau) { return newTableau(16), newTableau(13) })

func newTableau(s int) *tableau {
	t := &tableau{s: s, nodes: radauNodes(s)}
	t.power[0] = integrationMatrix(t.nodes)
	for d := 1; d < maxDepth; d++ {
		t.power[d] = make([]float64, s*s)
		for i := range s {
			for k := range s {
				addMul(t.power[d][i*s:][:s], t.power[0][i*s+k], t.power[d-1][k*s:][:s])
			}
		}
	}
	return t
}

// radauNodes returns the zeros of P_s(2c−1) − P_{s−1}(2c−1), by Newton's method.
func radauNodes(s int) []float64 {
	nodes := make([]float64, s)
	nodes[s-1] = 1
	for i := 1; i < s; i++ {
		x := math.Cos(math.Pi * (float64(i) + 0.25) / float64(s))
		for range 8 {
			prev, p := 1.0, x
			for k := 2.0; k <= float64(s); k++ {
				prev, p = p, ((2*k-1)*x*p-(k-1)*prev)/k
			}
			x -= (p - prev) * (1 + x) / (float64(s) * (p + prev))
		}
		nodes[s-1-i] = (1 + x) / 2
	}
	return nodes
}

// integrationMatrix returns the integrals from 0 to each node of each Lagrange
// polynomial, correctly rounded for the nodes as they are.
func integrationMatrix(nodes []float64) []float64 {
	s := len(nodes)
	number := func(x float64) *big.Float { return new(big.Float).SetPrec(128).SetFloat64(x) }
	c := make([]*big.Float, s)
	for i, x := range nodes {
		c[i] = number(x)
	}
	a := make([]float64, s*s)
	term, sum := number(0), number(0)
	for j := range s {
		coeffs, scale := []*big.Float{number(1)}, number(1) // highest degree first
		for k := range s {
			if k == j {
				continue
			}
			coeffs = append(coeffs, number(0))
			for m := len(coeffs) - 1; m > 0; m-- {
				coeffs[m].Sub(coeffs[m], term.Mul(coeffs[m-1], c[k]))
			}
			scale.Mul(scale, term.Sub(c[j], c[k]))
		}
		for m, x := range coeffs {
			x.Quo(x, term.Mul(scale, number(float64(s-m))))
		}
		for i := range s {
			sum.SetInt64(0)
			for _, x := range coeffs {
				sum.Mul(term.Add(sum, x), c[i])
			}
			a[i*s+j], _ = sum.Float64()
		}
	}
	return a
}
