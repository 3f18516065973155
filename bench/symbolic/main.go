package main

import (
	"cmp"
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"regexp"
	"runtime"
	"slices"
	"strings"
	"time"

	"github.com/staircase/staircase/bench/internal/child"
	"github.com/staircase/staircase/internal/lists"
)

// bench is one run of the benchmark.
type bench struct {
	out       io.Writer
	reference string
	timeout   time.Duration
	repeat    int
	versions  map[string]string // of the peers that take part, by name
	slow      []slowRun
	ratios    []float64 // of the sums, integrals and closure problems
	failures  []error   // ours, on jobs
	// hardProblems are run by the command, and by an older build of it if that is named.
	hardProblems []hardProblem
	older        string
	folder       string // of the command, once it is built
}

func main() {
	child.Main("symbolic", func(ctx context.Context) error { return start(ctx, os.Args[1:], os.Stdout) })
}

func start(ctx context.Context, args []string, out io.Writer) error {
	b := &bench{out: out, versions: map[string]string{}}
	flags := flag.NewFlagSet("symbolic", flag.ExitOnError)
	flags.StringVar(&b.reference, "reference", "testdata/reference", "the `folder` of the problems")
	flags.StringVar(&b.older, "older", "", "the `path` of an older staircase, to run the hard problems beside this one")
	flags.DurationVar(&b.timeout, "timeout", 2*time.Minute, "the CPU time that a peer may spend on one problem")
	flags.IntVar(&b.repeat, "repeat", 9, "take the median of this many of our `runs`")
	peers := flags.String("peers", "maxima,ore_algebra", "the peers to run if they are found, or none")
	only := flags.String("only", "", "run the problems whose names match this `regexp`")
	skip := flags.String("skip", "^$", "leave out the problems whose names match this `regexp`")
	list := flags.Bool("list", false, "print the names of the problems, and run nothing")
	name := flags.String("child", "", "solve this `problem` alone, and print raw figures")
	if err := flags.Parse(args); err != nil {
		return err
	}
	if flags.NArg() > 0 || b.repeat < 1 || b.timeout <= 0 {
		return errors.New("there are no arguments, and -repeat and -timeout must be positive")
	}
	all, err := readProblems(b.reference)
	if err != nil {
		return err
	}
	if *name != "" {
		*only = "^" + regexp.QuoteMeta(*name) + "$"
	}
	pattern, err := regexp.Compile(*only)
	if err != nil {
		return err
	}
	unwanted, err := regexp.Compile(*skip)
	if err != nil {
		return err
	}
	wanted := func(id string) bool { return pattern.MatchString(id) && !unwanted.MatchString(id) }
	chosen := all.matching(wanted)
	if *name == "" {
		if b.hardProblems, err = readHard(b.reference, wanted); err != nil {
			return err
		}
	}
	if len(chosen.all())+len(b.hardProblems) == 0 {
		return fmt.Errorf("no problem matches %s", pattern)
	}
	if *list {
		names := append(lists.Map(chosen.all(), func(p problem) string { return p.id }), lists.Map(b.hardProblems, func(p hardProblem) string { return p.ID })...)
		_, err := fmt.Fprintln(out, strings.Join(names, "\n"))
		return err
	}
	if *name != "" {
		return solveAlone(ctx, out, chosen.all()[0])
	}
	if err := b.findPeers(ctx, *peers); err != nil {
		return err
	}
	return errors.Join(b.report(ctx, chosen), os.RemoveAll(b.folder))
}

func (b *bench) findPeers(ctx context.Context, names string) error {
	known, found := []peer{maxima, oreAlgebra}, []string{fmt.Sprintf("%s %s/%s, %d cores", runtime.Version(), runtime.GOOS, runtime.GOARCH, runtime.NumCPU())}
	for name := range strings.SplitSeq(names, ",") {
		at := slices.IndexFunc(known, func(p peer) bool { return p.name == name })
		if at < 0 && names != "none" {
			return fmt.Errorf("-peers: %q is neither maxima nor ore_algebra", name)
		}
		if at >= 0 {
			b.versions[name] = known[at].find(ctx)
			found = append(found, cmp.Or(b.versions[name], name+" not found"))
		}
	}
	_, err := fmt.Fprintf(b.out, "%s.\n", strings.Join(found, "; "))
	return err
}

func (b *bench) report(ctx context.Context, p problems) error {
	for _, section := range []func() error{
		func() error { return b.paper(ctx, p.paper) },
		func() error { return b.compare(ctx, "Sums and integrals", p.sums) },
		func() error { return b.compare(ctx, "Closure and Gröbner bases", p.closures) },
		func() error {
			b.summarize("Over both tables and", b.ratios)
			for _, s := range p.jobs {
				if err := b.jobs(ctx, s.title, s.list); err != nil {
					return err
				}
			}
			return nil
		},
		func() error { return b.hard(ctx) },
		func() error { return b.wholeProcess(ctx, p.sums) },
		func() error { return b.growth(ctx, p.powers) },
		func() error { return b.twoCores(ctx) },
	} {
		if err := section(); err != nil {
			return err
		}
	}
	return errors.Join(b.failures...)
}
