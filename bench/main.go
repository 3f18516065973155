package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"os"
	"os/exec"
	"strings"

	"github.com/staircase/staircase/bench/internal/child"
)

// large matches the jobs of bench/symbolic on which a peer needs more than a few seconds.
const large = "^(guess_|factor_|lclm_10|product_5|term_)"

func main() {
	python := flag.String("python", "python3", "a Python that has SciPy, SymPy and mpmath")
	older := flag.String("older", "", "the `path` of an older staircase, to run the hard problems beside this one")
	flag.Parse()
	child.Main("bench", func(ctx context.Context) error {
		if flag.NArg() > 0 {
			return errors.New("there are no arguments")
		}
		return runAll(ctx, [][]string{
			{"./bench/symbolic", "-timeout", "10s", "-skip", large, "-older", *older},
			{"./bench/symbolic", "-timeout", "60s", "-only", large},
			{"./bench/numeric", "-python", *python},
			{"./bench/sim", "-python", *python},
			{"./bench/continuation"},
			{"./bench/values", "-python", *python},
		})
	})
}

func runAll(ctx context.Context, benchmarks [][]string) error {
	var failures []error
	for _, args := range benchmarks {
		fmt.Printf("\n# %s\n\n", strings.Join(args, " "))
		cmd := exec.CommandContext(ctx, "go", append([]string{"run"}, args...)...) //nolint:gosec // our own benchmarks
		cmd.Stdout, cmd.Stderr = os.Stdout, os.Stderr
		if err := cmd.Run(); ctx.Err() != nil {
			return ctx.Err()
		} else if err != nil {
			failures = append(failures, fmt.Errorf("%s: %w", args[0], err))
		}
	}
	return errors.Join(failures...)
}
