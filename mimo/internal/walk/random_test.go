package walk

import (
	"context"
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/staircase/staircase/mimo/internal/law"
)

var (
	cases = flag.Int("cases", 100, "the number of random points")
	seed  = flag.Uint64("seed", 1, "their seed")
)

// randomPoint draws from the whole range, with the edges often.
func randomPoint(r *rand.Rand, m law.Measure) string {
	between := func(lo, hi float64) float64 { return lo * math.Pow(hi/lo, r.Float64()) }
	nt, n := int(between(1, 200)), int(between(1, 200))
	if r.IntN(2) == 0 {
		nt, n = 1+r.IntN(4), 1+r.IntN(4)
	}
	x1, gamma := between(1e-2, 3e3), between(1e-3, 1e4)
	x2 := x1 * between(1e-2, 1e3)
	if nt == 1 || r.IntN(12) == 0 {
		x2 = 0
	} else if r.IntN(12) == 0 {
		x2 = x1
	}
	arg := gamma * float64(n) * (1 + x1/(float64(n+nt-1)+x2)) * between(1e-3, 10)
	switch {
	case m == law.SEP:
		arg = []float64{2, 3, 4, 8, 16, 64}[r.IntN(6)]
	case m == law.MGF && r.IntN(4) == 0:
		arg = 0.9 * r.Float64() / gamma
	case m == law.MGF:
		arg = -between(1e-4, 1e3) / gamma
	}
	return fmt.Sprintf("%d %d %.5g %.5g %.4g %.4g", n+nt-1, nt, x1, x2, gamma, arg)
}

func TestRandomPoints(t *testing.T) {
	r := rand.New(rand.NewPCG(*seed, 0))
	count := *cases
	if testing.Short() {
		count /= 5
	}
	for range count {
		m := measures[r.IntN(5)]
		if r.IntN(12) == 0 {
			m = measures[5+r.IntN(3)]
		}
		text, digits := randomPoint(r, m), []int{3, 6, 8, 10, 10, 12, 25}[r.IntN(7)]
		t.Run(fmt.Sprint(m, " ", text, " to ", digits), func(t *testing.T) {
			if err := checkWithSeries(context.Background(), m, pointOf(text), digits); err != nil {
				t.Error(err)
			}
		})
	}
}
