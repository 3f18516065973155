package direct

import (
	"context"
	"math/big"
	"testing"

	"github.com/staircase/staircase/internal/domain"
	"github.com/staircase/staircase/internal/recall"
	"github.com/staircase/staircase/ore/expr"
)

func TestGridsAreRememberedOnlyIfEqual(t *testing.T) {
	remembering := recall.With(t.Context())
	for i, c := range []struct {
		formula string
		t       int64
		grids   int
	}{
		{"integral(integral(exp(x*y)/(t+x+y^2),x,0,1),y,0,1)", 2, 1},
		{"integral(integral(exp(u*v)/(v^2+u+t),u,0,1),v,0,1)", 2, 1},
		{"integral(integral(exp(x*y)/(t+x+y^2),x,0,1),y,0,1)", 3, 2},
		{"integral(integral(cos(x*y)/(t+x+y^2),x,0,1),y,0,1)", 2, 3},
		{"integral(integral(exp(x*y)/(t+x+y^2),x,0,2),y,0,1)", 2, 4},
		{"integral(integral(exp(x*y)/(t+y+x^2),x,0,2),y,0,1)", 2, 5},
		{"integral(integral(exp(x*y)/(t+x*y^2),x,0,1),y,0,1)", 2, 6},
	} {
		run := func(ctx context.Context) (Value, Budget) {
			e, err := expr.Parse(c.formula)
			if err != nil {
				t.Fatal(err)
			}
			p, budget := NewProgram(nil), Budget(1e7)
			f, err := p.Compile(e, nil)
			if err != nil {
				t.Fatal(err)
			}
			values, err := p.At(ctx, domain.Point{"t": big.NewRat(c.t, 1)}, Machine, &budget, f)
			if err != nil {
				t.Fatal(err)
			}
			return values[0], budget
		}
		want, wantLeft := run(t.Context())
		got, left := run(remembering)
		grids := len(*recall.Of[settledGrids](remembering))
		if d := got.Sub(want); d.Re.Sign() != 0 || left != wantLeft || grids != c.grids {
			t.Errorf("case %d: %v with %d left and %d grids, want %v with %d and %d", i, got.Re, left, grids, want.Re, wantLeft, c.grids)
		}
	}
}
