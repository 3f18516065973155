package average

import (
	"math"
	"testing"
)

// TestObliqueSteps integrates steps of growing sharpness along a slanted line, some far in the tail.
// The mean of Φ(a·x + b·y + c) is Φ(c/√(1+a²+b²)).
func TestObliqueSteps(t *testing.T) {
	for _, c := range []struct{ a, b, c, reached float64 }{
		{0.5, 1, -1, 1e-10}, {4, 4, 3, 1e-10}, {-3, 2, -25, 1e-10}, {0, 9, 1, 1e-10}, {300, 300, 100, 0.1}, {1, 1, -40, math.Inf(1)},
	} {
		var first Value
		for workers := 1; workers <= 3; workers += 2 {
			got, err := Plane(t.Context(), Problem{
				Row: func(x float64) func(y, relative float64) ([]Value, float64) {
					return func(y, _ float64) ([]Value, float64) { return []Value{{X: tail(-c.a*x - c.b*y - c.c)}}, 1 }
				},
				Bounds: []float64{1}, Relative: 1e-10, Budget: 1e6, Workers: workers, Progress: func(float64) {},
			})
			if err != nil {
				t.Fatal(err)
			}
			want := tail(-c.c / math.Sqrt(1+c.a*c.a+c.b*c.b))
			if v := got[0]; math.Abs(v.X-want) > v.Err || v.Err > c.reached*want || workers > 1 && v != first {
				t.Errorf("%+v on %d workers: got %+v, want %v", c, workers, v, want)
			}
			first = got[0]
		}
	}
}
