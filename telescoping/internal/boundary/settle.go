package boundary

import (
	"github.com/staircase/staircase/ore/expr"
	"github.com/staircase/staircase/telescoping/internal/chain"
	"github.com/staircase/staircase/telescoping/internal/form"
	"github.com/staircase/staircase/telescoping/internal/record"
)

// Settler works out where the relations of a function hold, and what their right-hand sides are.
type Settler struct {
	*chain.Chain
	// Reduce simplifies the inner sums that a right-hand side holds, and returns the first value of
	// the integer from which that is right.
	Reduce func(f *chain.Function, side expr.Expr) (reduced expr.Expr, from int)
	// Close returns the value of an integral that converges, if it has a formula, and else the integral.
	Close func(integral expr.Expr) expr.Expr
	// Guess assumes that a boundary term at infinity is 0, where it cannot be worked out.
	Guess bool
	// known holds what [Settler.bounds] has found.
	known []knownBounds
}

// Settle completes a function whose telescopers are known. Its term was read in the formal space.
func (s *Settler) Settle(f *chain.Function, formal *form.Space) {
	switch {
	case f.Operation == record.Expression:
		s.settleExpression(f)
	case f.Operation == record.InverseLaplace:
		s.settleInverseLaplace(f)
	case f.Operation == record.Contour:
		s.settleContour(f)
	case f.Limits == nil:
	case f.Operation == record.Sum:
		s.settleSum(f, formal)
	default:
		s.settleIntegral(f)
	}
}
