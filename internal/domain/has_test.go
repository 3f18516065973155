package domain

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/staircase/staircase/ore/expr"
)

func TestHasAgreesWithFree(t *testing.T) {
	random, names := rand.New(rand.NewPCG(3, 4)), []string{"a", "b", "c", "d", "pi", "inf"}
	symbol := func() expr.Expr { return expr.Sym(names[random.IntN(len(names))]) }
	for range 300 {
		c := Nonzero.Of(expr.Add(symbol(), symbol()))
		for range random.IntN(3) {
			c.Every = append(c.Every, Range{Interval, names[random.IntN(4)], symbol(), symbol()})
		}
		for _, v := range names {
			if c.Has(v) != slices.Contains(c.Free(), v) {
				t.Fatalf("%s has the names %v, but Has(%s) is %t", c, c.Free(), v, c.Has(v))
			}
		}
	}
}
