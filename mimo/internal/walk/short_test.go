package walk

import (
	"math/rand/v2"
	"testing"
)

// The vector from which a walk in float64 starts comes from short balls. It must hold that of long ones, and be as good.
func TestShortInitialValues(t *testing.T) {
	r := rand.New(rand.NewPCG(*seed, 1))
	for range *cases {
		m := measures[r.IntN(4)]
		text := randomPoint(r, m)
		in, err := newInput(m, pointOf(text), 10)
		if err != nil {
			t.Fatal(err)
		}
		s, _ := in.system(m)
		z := in.lateStart(m, in.end)
		short, err := in.vector(t.Context(), m, s.Basis, z, 53)
		long, _ := in.vector(t.Context(), m, s.Basis, z, 120)
		if err != nil || short[0].Accuracy() < 50 {
			t.Fatal(m, text, short, err)
		}
		for i, b := range short {
			if !b.Overlaps(long[i]) {
				t.Errorf("%s %s, component %d: got %v, want %v", m, text, i, b, long[i])
			}
		}
	}
}
