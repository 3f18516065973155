package interp

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/staircase/staircase/internal/modp"
)

// Modulo a small prime every degenerate case occurs. Elimination says when the recurrence is the only one.
func TestRecurrenceAgainstElimination(t *testing.T) {
	random, f, found := rand.New(rand.NewPCG(5, 5)), modp.NewField(5), 0
	for range 3000 {
		degree, count, spare := 1+random.IntN(6), 1+random.IntN(mostMixes), 1+random.IntN(4)
		want, width := make([]uint64, degree+1), degree+spare
		for e := range degree {
			want[e] = random.Uint64N(f.P())
		}
		want[degree] = 1
		var sequences []uint64
		for at := range count * width {
			next := random.Uint64N(f.P())
			if at%width >= degree {
				next = f.Neg(f.Dot(want[:degree], sequences[at-degree:]))
			}
			sequences = append(sequences, next)
		}
		span, unique := f.NewSpan(count*spare, degree), true
		for e := range degree {
			var column []uint64
			for m := range count {
				column = append(column, sequences[m*width+e:][:spare]...)
			}
			unique = unique && span.Add(column) == nil
		}
		got := make([]uint64, degree+1)
		if ok := recurrence(f, got, sequences, width, make([]uint64, (count+2)*len(got))); ok != unique || ok && !slices.Equal(got, want) {
			t.Fatalf("%v in rows of %d: got %v, %v; want %v, %v", sequences, width, got, ok, want, unique)
		} else if ok {
			found++
		}
	}
	if found < 1000 {
		t.Errorf("only %d were unique", found)
	}
}
