package derive

import (
	"context"
	"slices"

	"github.com/staircase/staircase/ore"
	"github.com/staircase/staircase/ore/expr"
	"github.com/staircase/staircase/telescoping/internal/record"
)

// A right-hand side is simplified once a recurrence shows a difference to be 0. The proof that goes into the
// certificate needs that recurrence again, so the context keeps it.

type vanishing struct {
	difference expr.Expr
	variable   ore.Generator
	derivation record.Derivation
}

type vanishingKey struct{}

// Keeping returns a context, for one goroutine, in which solvers keep the recurrences that [Kept] returns.
func Keeping(ctx context.Context) context.Context {
	return context.WithValue(ctx, vanishingKey{}, new([]vanishing))
}

func keep(ctx context.Context, v vanishing) {
	if list, ok := ctx.Value(vanishingKey{}).(*[]vanishing); ok {
		*list = append(*list, v)
	}
}

// Kept hands over the derivation of a recurrence by which a difference was shown to be 0, if there is one.
func Kept(ctx context.Context, difference expr.Expr, variable ore.Generator) (record.Derivation, bool) {
	if list, ok := ctx.Value(vanishingKey{}).(*[]vanishing); ok {
		for i, v := range *list {
			if v.variable == variable && v.difference.Equal(difference) {
				*list = slices.Delete(*list, i, i+1)
				return v.derivation, true
			}
		}
	}
	return record.Derivation{}, false
}
