package main

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"time"

	"github.com/staircase/staircase/bench/internal/child"
)

// A hardProblem is a command line of staircase.
type hardProblem struct {
	ID   string   `json:"id"`
	Args []string `json:"args"`
	// Released is a recorded time of the first release. It sorts the problems, and enters no ratio.
	Released float64 `json:"released_s"`
}

func readHard(dir string, wanted func(id string) bool) (list []hardProblem, err error) {
	text, err := os.ReadFile(filepath.Join(dir, "hard.json")) //nolint:gosec // the user names the folder
	if err == nil {
		err = json.Unmarshal(text, &list)
	}
	return slices.DeleteFunc(list, func(p hardProblem) bool { return !wanted(p.ID) }), err
}

// command builds staircase at its first call, in a folder that start removes.
func (b *bench) command(ctx context.Context) (path string, err error) {
	if b.folder != "" {
		return filepath.Join(b.folder, "staircase"), nil
	}
	if b.folder, err = os.MkdirTemp("", "symbolic"); err != nil {
		return "", err
	}
	path = filepath.Join(b.folder, "staircase")
	_, err = child.Run(ctx, 10*time.Minute, "", nil, "go", "build", "-o", path, "github.com/staircase/staircase/cmd/staircase")
	return path, err
}

// copied leaves the copying to a child, since a child's peak memory starts from that of this process.
func (b *bench) copied(ctx context.Context, program, name string) (string, error) {
	path := filepath.Join(b.folder, name)
	_, err := child.Run(ctx, time.Minute, "", nil, "cp", "--", program, path)
	return path, err
}

// hardLimit is the CPU time that a build has for a hard problem.
const hardLimit = time.Minute

// hardRuns are the runs of one build on one problem, up to the first that failed.
type hardRuns struct {
	runs []child.Process
	err  error
}

// median returns the run of median time, or no run after a failure.
func (h hardRuns) median() child.Process {
	if h.err != nil || len(h.runs) == 0 {
		return child.Process{}
	}
	return slices.SortedFunc(slices.Values(h.runs), func(a, b child.Process) int { return cmp.Compare(a.CPU, b.CPU) })[len(h.runs)/2]
}

func (h hardRuns) String() string {
	switch {
	case errors.Is(h.err, child.ErrTimeout):
		return "over " + milliseconds(hardLimit.Seconds())
	case h.err != nil:
		return "error"
	case len(h.runs) == 0:
		return ""
	}
	return milliseconds(h.median().CPU)
}

// runHard runs this build and the older one in turns, since a machine's speed drifts. Each repeats a problem for
// at most five seconds.
func (b *bench) runHard(ctx context.Context, command string, p hardProblem) (ours, older hardRuns) {
	again := func(h *hardRuns, command string) {
		if command == "" || h.err != nil || float64(len(h.runs))*h.median().CPU > 5 {
			return
		}
		run, err := child.RunPeer(ctx, hardLimit, "", nil, slices.Concat([]string{"sh", "-c", `exec "$@" >/dev/null`, "sh", command}, p.Args)...)
		h.runs, h.err = append(h.runs, run), err
	}
	for range b.repeat {
		again(&ours, command)
		again(&older, b.older)
	}
	return ours, older
}

// hard times whole commands, with both gates and the printing, beside an older build if there is one.
func (b *bench) hard(ctx context.Context) error {
	if len(b.hardProblems) == 0 {
		return nil
	}
	command, err := b.command(ctx)
	if err != nil {
		return err
	}
	// A file that the linker has just written starts a millisecond slower than a copy, so both builds are copied.
	if command, err = b.copied(ctx, command, "this"); err == nil && b.older != "" {
		b.older, err = b.copied(ctx, b.older, "older")
	}
	if err != nil {
		return err
	}
	b.table("Hard sums and integrals", "problem", "`staircase telescope`, ms", "MB", "older build, ms", "ratio")
	ratios := map[bool][]float64{} // by whether the problem is slow
	for _, p := range b.hardProblems {
		ours, older := b.runHard(ctx, command, p)
		if ctx.Err() != nil {
			return ctx.Err()
		}
		if ours.err != nil {
			b.failures = append(b.failures, fmt.Errorf("%s: %w", p.ID, ours.err))
		}
		now, before := ours.median().CPU, older.median().CPU
		if slow := p.Released > 1; now > 0 && before > 0 {
			ratios[slow] = append(ratios[slow], before/now)
		}
		b.row(p.ID, ours.String(), megabytes(ours.median().Peak), older.String(), ratio(before, now))
	}
	b.summarizeHard("problems that took the first release more than a second", ratios[true])
	b.summarizeHard("others that both builds solve", ratios[false])
	return nil
}

func (b *bench) summarizeHard(what string, ratios []float64) {
	if len(ratios) > 0 {
		losses := slices.DeleteFunc(slices.Clone(ratios), func(r float64) bool { return r >= 1 })
		fmt.Fprintf(b.out, "\nOver the %d %s, the geometric mean of the ratio is %s and the least is %s. It is below 1 on %d.\n",
			len(ratios), what, figure(geometricMean(ratios)), figure(slices.Min(ratios)), len(losses))
	}
}
