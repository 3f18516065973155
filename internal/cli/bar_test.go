package cli

import "testing"

func TestProgressLine(t *testing.T) {
	for p, want := range map[progress]string{
		{"working", 5, 0}: "/ working",
		{"rows", 0, 8}:    "rows   0% |                        |",
		{"rows", 2, 8}:    "rows  25% |██████                  |",
		{"rows", 9, 8}:    "rows  99% |███████████████████████ |",
	} {
		if got := p.line(5); got != want {
			t.Errorf("%v is drawn as %q, want %q", p, got, want)
		}
	}
}
