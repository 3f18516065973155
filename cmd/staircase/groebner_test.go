package main

import (
	"strings"
	"testing"
)

// An invocation is a command line, split at spaces, with its exit code and a part of what it prints: on standard
// output after success, and otherwise on standard error.
type invocation struct {
	line string
	code int
	part string
}

func checkInvocations(t *testing.T, invocations []invocation) {
	t.Helper()
	for _, c := range invocations {
		var stdout, stderr strings.Builder
		code := command.Run(strings.Fields(c.line), &stdout, &stderr)
		printed := stdout.String()
		if c.code != 0 {
			printed = stderr.String()
		}
		if code != c.code || !strings.Contains(printed, c.part) {
			t.Errorf("%s: exit %d, %q, %q; want exit %d with %q", c.line, code, &stdout, &stderr, c.code, c.part)
		}
	}
}

func TestGroebner(t *testing.T) {
	checkInvocations(t, []invocation{
		{"groebner -diff x,y Dx*Dy-1 -Dx^2+Dy", 0, "Dy^2-Dx\nstaircase: 1, Dx, Dy\nrank: 3\n"},
		{"groebner Dx*Dy-1 Dy-Dx^2 -diff x -diff y -order lex", 0, "basis (lex, Dx < Dy):\n  Dx^3-1\n  Dy-Dx^2\n"},
		{"groebner -diff x -shift n -eliminate x x*Dx+x*Sn-n x*Dx*Sn+(n+1)*Sn-x", 0, "x*Sn^2-(2*n+2)*Sn+x"},
		{"groebner -diff x,y Dx+y Dy", 0, "rank: 0"},
		{"groebner -diff x,y Dx", 0, "rank: infinite"},
		{"groebner -diff x,y -format json Dx", 0, `"rank": null`},
		{"groebner -shift n -format json Sn^2-1", 0, `"rank": 2`},
		{"groebner Dx", 2, "-diff"},
		{"groebner -diff x", 2, "at least one operator"},
		{"groebner -diff x Dx 2x", 2, "operator 2: column 2"},
		{"groebner -diff x -order grevlex Dx", 2, "degrevlex, lex"},
	})
}
