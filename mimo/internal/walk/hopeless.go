package walk

import (
	"fmt"
	"math"
	"math/big"

	"github.com/staircase/staircase/bigseries"
	"github.com/staircase/staircase/mimo/internal/law"
)

// checkLoss refuses at once a walk that would lose far more than maxLoss digits.
//
// With one transmit antenna the measures can fall exponentially along the ray,
// while other solutions of their systems fall like powers. With more, they fall
// like powers too. The estimates here decide only when to give up.
func (in input) checkLoss(m law.Measure) error {
	if in.nt > 1 {
		return nil
	}
	float := func(x *big.Rat) float64 { f, _ := x.Float64(); return f }
	x1, decay := float(in.end), 0.0
	switch {
	case m == law.MGF && in.arg.Sign() < 0:
		decay = x1 / (1 - 1/float(new(big.Rat).Mul(in.arg, in.gamma)))
	case m == law.PDF || m == law.Outage:
		gap := max(0, math.Sqrt(x1)-math.Sqrt(float(new(big.Rat).Quo(in.arg, in.gamma))))
		decay = gap * gap
	}
	powers := float64(in.n()) * math.Log10(2+x1)
	if lost := decay*math.Log10E - powers; lost > 1.1*maxLoss {
		return fmt.Errorf("%w: the walk would lose about %.2g digits to cancellation, and the limit is %d", bigseries.ErrTooWide, lost, maxLoss)
	}
	return nil
}
