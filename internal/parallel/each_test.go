package parallel

import (
	"errors"
	"slices"
	"testing"
	"time"
)

func TestEachVisitsEveryIndexOnce(t *testing.T) {
	visits := make([]int, 100)
	err := Each(t.Context(), 4, len(visits), func(_, i int) error {
		if i == 0 {
			time.Sleep(2 * aloneFor)
		}
		visits[i]++
		return nil
	})
	if err != nil || slices.Min(visits) != 1 || slices.Max(visits) != 1 {
		t.Error(visits, err)
	}
}

func TestAllReportsErrorsAndPanics(t *testing.T) {
	broken := errors.New("broken")
	if err := All(t.Context(), 10, func(int) error { return broken }); !errors.Is(err, broken) {
		t.Errorf("error: %v", err)
	}
	if err := All(t.Context(), 10, func(int) error { panic(broken) }); err == nil {
		t.Error("a panic gave no error")
	}
}
