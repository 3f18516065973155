package bigseries

import (
	"errors"
	"os"
	"strings"
	"testing"

	"github.com/staircase/staircase/internal/fault"
	"github.com/staircase/staircase/ore/expr"
)

func evaluateText(t *testing.T, text string) (string, error) {
	e, err := expr.Parse(text)
	if err != nil {
		t.Fatal(err)
	}
	b, err := Evaluate(t.Context(), e, 30)
	if err != nil {
		return "", err
	}
	return b.Text(30)
}

func TestEvaluate(t *testing.T) {
	table, err := os.ReadFile("testdata/expressions.txt")
	if err != nil {
		t.Fatal(err)
	}
	for line := range strings.Lines(string(table)) {
		line = strings.TrimSpace(line)
		if text, want, ok := strings.Cut(line, " = "); ok {
			if got, err := evaluateText(t, text); got != want {
				t.Errorf("%s = %s, %v, want %s", text, got, err, want)
			}
		} else if text, want, ok := strings.Cut(line, " ! "); ok {
			got, err := evaluateText(t, text)
			if err == nil || !strings.Contains(err.Error(), want) || fault.IsInput(err) == errors.Is(err, ErrTooWide) {
				t.Errorf("%s = %s, %v, want an error with %q", text, got, err, want)
			}
		}
	}
}
