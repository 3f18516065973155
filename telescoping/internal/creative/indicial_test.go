package creative

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/staircase/staircase/internal/lists"
	"github.com/staircase/staircase/internal/modp"
)

// A triangular matrix shows the roots of its determinant, repeated or not, and mixing its columns keeps them.
func TestIndicialHasTheRootsOfTheDeterminant(t *testing.T) {
	random := rand.New(rand.NewPCG(4, 4))
	s := &system{table: newTable(t.Context(), "x", 0), rank: 1}
	f := s.f
	for range 200 {
		n := 1 + random.IntN(5)
		list, want := make([]*recurrence, n), []uint64{}
		for j := range list {
			roots := lists.Map(make([]int, random.IntN(4)), func(int) uint64 { return f.Int(random.Int64N(7) - 3) })
			list[j], want = s.newRecurrence(1, n, 0, 0), append(want, roots...)
			list[j].levels[0][j] = f.FromRoots(roots)
			for i := range j {
				list[j].levels[0][i] = modp.Trim([]uint64{random.Uint64N(2), random.Uint64N(2)})
			}
		}
		for range 2 * n {
			if j, k := random.IntN(n), random.IntN(n); j != k {
				for i, p := range list[k].levels[0] {
					list[j].levels[0][i] = f.PolyAdd(list[j].levels[0][i], f.PolyMul(p, modp.Poly{2, 1}))
				}
			}
		}
		if regular, err := s.regularise(translation{f}, list); !regular || err != nil {
			t.Fatal(regular, err)
		}
		slices.Sort(want)
		if got := f.Roots(indicial(f, list)); !slices.Equal(got, slices.Compact(want)) {
			t.Fatalf("got %v, want %v", got, want)
		}
	}
}
