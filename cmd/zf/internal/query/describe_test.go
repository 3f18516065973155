package query

import (
	"testing"

	"github.com/staircase/staircase/mimo"
)

func TestTextKeepsTheDigits(t *testing.T) {
	for text, want := range map[string]string{
		"2.910e+1": "29.10", "-3.50e-1": "-0.350", "1.5e-2": "1.5e-2", "1.20e+2": "120", "1.2e+2": "1.2e+2", "7e+0": "7", "0": "0", "8.2": "8.2",
	} {
		if x, err := mimo.Parse(text); err != nil || Text(x) != want {
			t.Errorf("%s: got %s, %v; want %s", text, Text(x), err, want)
		}
	}
}
