package law

import "testing"

func TestMixtureMatchesReference(t *testing.T) {
	for _, r := range referenceRows(t) {
		got, err := Mixture(t.Context(), r.measure, []Point{r.point}, 12)
		requireEnclosure(t, describe(r.measure, r.point), got, err, 12, r.value)
	}
}
