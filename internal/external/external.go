// Package external finds and runs the other programs on which some tests rely.
//
// A test whose program is absent is skipped with the reason, but fails if the environment variable
// CI is set. Under -short all such tests are skipped.
package external

import (
	"context"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"
)

// Program returns the path of a program, such as octave, maxima or pdflatex.
func Program(t testing.TB, name string) string {
	t.Helper()
	skipIfShort(t)
	path, err := exec.LookPath(name)
	if err != nil {
		missing(t, name+" is not installed")
	}
	return path
}

// Python returns the path of a Python 3 that has the modules.
func Python(t testing.TB, modules ...string) string {
	t.Helper()
	skipIfShort(t)
	const probe = "import sys, importlib.util as u; sys.exit(any(u.find_spec(m) is None for m in sys.argv[1:]))"
	for _, name := range []string{"python3", "/usr/bin/python3"} {
		path, err := exec.LookPath(name)
		if err == nil && exec.CommandContext(t.Context(), path, append([]string{"-c", probe}, modules...)...).Run() == nil {
			return path
		}
	}
	missing(t, "no python3 has "+strings.Join(modules, " and "))
	return ""
}

func skipIfShort(t testing.TB) {
	t.Helper()
	if testing.Short() {
		t.Skip("it runs another program")
	}
}

func missing(t testing.TB, reason string) {
	t.Helper()
	if os.Getenv("CI") != "" {
		t.Fatalf("%s, and CI may not skip this test", reason)
	} else {
		t.Skip(reason)
	}
}

// Run writes the files to a new directory, runs the program there without input, and returns its
// standard output. The test fails if the program does, or if it takes five minutes.
func Run(t testing.TB, files map[string]string, program string, args ...string) string {
	t.Helper()
	ctx, cancel := context.WithTimeout(t.Context(), 5*time.Minute)
	defer cancel()
	cmd := exec.CommandContext(ctx, program, args...)
	cmd.Dir, cmd.WaitDelay = t.TempDir(), time.Second
	for name, text := range files {
		if err := os.WriteFile(filepath.Join(cmd.Dir, name), []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	var stderr strings.Builder
	cmd.Stderr = &stderr
	out, err := cmd.Output()
	if err != nil {
		t.Fatalf("%s: %v\n%s\n%s", program, err, out[max(0, len(out)-3000):], stderr.String())
	}
	return string(out)
}
