package hgm

import (
	"math"
	"math/big"
	"strings"

	"github.com/staircase/staircase/bigseries"
	"github.com/staircase/staircase/internal/ode"
	"github.com/staircase/staircase/internal/realroot"
	"github.com/staircase/staircase/internal/wide"
)

// toBall returns w as an exact ball. What is below the range of big.Float becomes 0.
func toBall(w wide.Float) bigseries.Ball {
	switch e := w.Exp(); {
	case e < big.MinExp:
		return bigseries.Ball{}
	case e > big.MaxExp:
		return bigseries.Unbounded()
	case -1000 < e && e < 1000:
		return bigseries.Float64(w.Float64())
	}
	return bigseries.Float64(w.M).Ldexp(int(w.E))
}

// fromBall rounds the midpoint and the radius of a finite ball.
func fromBall(b bigseries.Ball) (mid, rad wide.Float) {
	if x, accuracy := b.Float64(), b.Accuracy(); math.Abs(x) > 1e-290 && math.Abs(x) < 1e290 && math.Abs(accuracy) < 500 {
		mid = wide.New(x, 0)
		return mid, mid.Times(math.Copysign(math.Exp2(-accuracy)*(1+1e-9), x))
	}
	return wide.FromFloat(b.Mid()), wide.FromFloat(b.Rad())
}

// scaleFloat multiplies x by 2^e in place.
func scaleFloat(x *big.Float, e int64) *big.Float {
	if e < -1<<31 || x.Sign() == 0 {
		return x.SetInt64(0)
	}
	return x.SetMantExp(x, int(e))
}

// pow2 returns 2^e.
func pow2(e int64) *big.Rat {
	p := new(big.Int).Lsh(big.NewInt(1), uint(max(e, -e)))
	if e < 0 {
		return new(big.Rat).SetFrac(big.NewInt(1), p)
	}
	return new(big.Rat).SetInt(p)
}

// roundToGrid returns the nearest multiple of 2^e that is at most x, or with up
// set, at least x.
func roundToGrid(x *big.Rat, e int64, up bool) *big.Rat {
	unit := pow2(e)
	q := new(big.Rat).Quo(x, unit)
	if up {
		return q.Mul(q.SetInt(realroot.Ceil(q)), unit)
	}
	return q.Mul(q.SetInt(realroot.Floor(q)), unit)
}

func ratSub(a, b *big.Rat) *big.Rat { return new(big.Rat).Sub(a, b) }

func ratAdd(a, b *big.Rat) *big.Rat { return new(big.Rat).Add(a, b) }

// log2Distance returns log2 |a − b|.
func log2Distance(a, b *big.Rat) float64 { return wide.FromRat(ratSub(a, b)).Log2() }

func isFinite(x float64) bool { return x-x == 0 }

func pointText(names []string, point []*big.Rat) string {
	parts := make([]string, len(names))
	for i, name := range names {
		parts[i] = name + " = " + ode.NumberText(point[i])
	}
	return strings.Join(parts, ", ")
}
