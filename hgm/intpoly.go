package hgm

import (
	"math/big"

	"github.com/staircase/staircase/internal/realroot"
	"github.com/staircase/staircase/internal/wide"
)

type intPoly = realroot.Poly

// log2Radius returns log2 of a lower bound on the distance from t to the complex zeros of p.
func log2Radius(p intPoly, t *big.Rat) float64 {
	q := p.Compose(realroot.Shift(t), len(p)-1)
	logs := make([]float64, len(q))
	for k, c := range q {
		logs[k] = wide.FromInt(c).Log2()
	}
	return realroot.CauchyBound(logs)
}

// mayVanish reports whether p can have a zero between a and b, both included.
func mayVanish(p intPoly, a, b *big.Rat) bool {
	if len(p) == 2 && p[0].Sign() == 0 {
		return a.Sign()*b.Sign() <= 0
	}
	return p.SignAt(a)*p.SignAt(b) <= 0 || len(p) > 2 && a.Cmp(b) != 0 && p.SignChanges(a, b) > 0
}
