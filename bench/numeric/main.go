package main

import (
	"cmp"
	"context"
	"errors"
	"flag"
	"fmt"
	"os"
	"regexp"
	"strconv"
	"strings"
	"time"

	"github.com/staircase/staircase/bench/internal/child"
)

var (
	python  = flag.String("python", "python3", "a Python that has SciPy and SymPy")
	only    = flag.String("only", "", "run the jobs whose names match this regular expression")
	alone   = flag.Bool("alone", false, "leave out the peers")
	index   = flag.Int("child", -1, "only run this job; the benchmark times that as a whole process")
	repeats = flag.Int("repeats", 0, "with -child, the runs after the first")
)

func main() {
	flag.Parse()
	run := compare
	if *index >= 0 && *index < len(jobs) {
		run = jobs[*index].run
	}
	child.Main("numeric", run)
}

// A measurement is a value with the CPU time that it took.
type measurement struct {
	value   string
	seconds float64
	note    string
}

func (j job) run(ctx context.Context) error {
	compute, err := j.prepare()
	var value string
	for i := 0; i <= *repeats && err == nil; i++ {
		value, err = compute(ctx)
	}
	fmt.Printf("@ %s 0 %d MB\n", value, child.OwnPeakMemory()>>20)
	return err
}

// read reads the value, the time and the note that a child printed after "@".
func read(finished child.Process) (m measurement, err error) {
	_, line, _ := strings.Cut(finished.Output, "@")
	fields := strings.Fields(line)
	if len(fields) < 2 || fraction(fields[0]) == nil {
		return m, fmt.Errorf("no value in %q", finished.Output)
	}
	seconds, err := strconv.ParseFloat(fields[1], 64)
	return measurement{fields[0], seconds, strings.Join(fields[2:], " ")}, err
}

// measure times job i, as the difference between a process that runs it once and one that repeats it.
func measure(ctx context.Context, i int) (m measurement, err error) {
	self, err := os.Executable()
	if err != nil {
		return m, err
	}
	seconds := 0.0
	for _, count := range []int{0, jobs[i].repeats} {
		finished, failure := child.Run(ctx, time.Hour, "", child.OneThread, self, "-child", strconv.Itoa(i), "-repeats", strconv.Itoa(count))
		if m, err = read(finished); failure != nil || err != nil {
			return m, fmt.Errorf("%s: %w", jobs[i].name, cmp.Or(failure, err))
		}
		seconds = finished.CPU - seconds
	}
	m.seconds = seconds / float64(jobs[i].repeats)
	return m, nil
}

const rowFormat = "%-52s %10s %7s  %-16s %s\n"

func (m measurement) print(name, ratio string) {
	value, _ := fraction(m.value).Float64()
	fmt.Printf(rowFormat, name, fmt.Sprintf("%.3f", m.seconds*1000), ratio, fmt.Sprintf("%.10g", value), m.note)
}

func compare(ctx context.Context) error {
	chosen, err := regexp.Compile(*only)
	if err != nil {
		return err
	}
	fmt.Printf(rowFormat, "", "CPU ms", "ratio", "value", "")
	for i, j := range jobs {
		if !chosen.MatchString(j.name) {
			continue
		}
		ours, err := measure(ctx, i)
		if err != nil {
			return err
		}
		ours.print(j.name, "")
		for k := 0; k < len(j.peers) && !*alone; k++ {
			if err := j.peers[k].compare(ctx, i, ours); err != nil {
				return fmt.Errorf("%s: %w", j.peers[k].name, err)
			}
		}
	}
	return nil
}

// compare prints the peer's row for job i. A machine's speed drifts, so for the ratio the job is timed again, right after the peer.
func (p peer) compare(ctx context.Context, i int, ours measurement) error {
	theirs, err := p.run(ctx)
	if errors.Is(err, errAbsent) {
		fmt.Printf(rowFormat, "  "+p.name, "", "", "", err)
		return nil
	}
	if err == nil {
		ours, err = measure(ctx, i)
	}
	if err != nil {
		return err
	}
	theirs.print("  "+p.name, fmt.Sprintf("%.1f", theirs.seconds/ours.seconds))
	return agree(ours, theirs, p.digits)
}
