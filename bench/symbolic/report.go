package main

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/staircase/staircase/bench/internal/child"
)

func (b *bench) row(cells ...string) { fmt.Fprintf(b.out, "| %s |\n", strings.Join(cells, " | ")) }

func (b *bench) table(title string, columns ...string) {
	fmt.Fprintf(b.out, "\n### %s\n\n", title)
	b.row(columns...)
	fmt.Fprintf(b.out, "|---%s|\n", strings.Repeat("|--:", len(columns)-1))
}

// compare prints our time beside the peers', and the ratio to the faster of them.
func (b *bench) compare(ctx context.Context, title string, list []problem) error {
	if len(list) == 0 {
		return nil
	}
	b.table(title, "problem", "Staircase, ms", "MB", "Maxima, ms", "ore_algebra, ms", "ratio")
	var ratios []float64
	for _, p := range list {
		ours, err := b.measure(ctx, p, 1)
		if err != nil {
			return err
		}
		cells, fastest := []string{p.id, ours.String(), megabytes(ours.memory)}, math.Inf(1)
		for _, other := range []peer{maxima, oreAlgebra} {
			theirs, err := b.ask(ctx, other, p, ours)
			if err != nil {
				return err
			}
			if cells = append(cells, theirs.String()); theirs.seconds > 0 {
				fastest = min(fastest, theirs.seconds)
			}
		}
		cell := ""
		if !math.IsInf(fastest, 1) {
			cell, ratios = ratio(fastest, ours.seconds), append(ratios, fastest/ours.seconds)
		}
		b.row(append(cells, cell)...)
		b.noteIfSlow(p, ours)
	}
	b.summarize("Over", ratios)
	b.ratios = append(b.ratios, ratios...)
	return nil
}

func (b *bench) summarize(opening string, ratios []float64) {
	if len(ratios) == 0 {
		return
	}
	fmt.Fprintf(b.out, "\n%s the %d problems that a peer solves, the geometric mean of the ratio is %s and the least is %s.\n",
		opening, len(ratios), figure(geometricMean(ratios)), figure(slices.Min(ratios)))
}

func geometricMean(ratios []float64) float64 {
	total := 0.0
	for _, x := range ratios {
		total += math.Log(x)
	}
	return math.Exp(total / float64(len(ratios)))
}

// paper prints our time alone. The route has sums that keep a derivative, on which ore_algebra fails its own check.
func (b *bench) paper(ctx context.Context, list []problem) error {
	for _, p := range list {
		ours, err := b.measure(ctx, p, 1)
		if err != nil {
			return err
		}
		b.table("The paper's four systems", "problem", "Staircase, ms", "MB")
		b.row(p.id, ours.String(), megabytes(ours.memory))
		b.noteIfSlow(p, ours)
	}
	return nil
}

// wholeProcess compares the command with Maxima, start-up and printing included.
func (b *bench) wholeProcess(ctx context.Context, list []problem) error {
	at := slices.IndexFunc(list, func(p problem) bool { return p.id == "franel8" })
	if at < 0 {
		return nil
	}
	t := *list[at].sum
	command, err := b.command(ctx)
	if err != nil {
		return err
	}
	times := make([]float64, b.repeat)
	for i := range times {
		finished, err := child.Run(ctx, child.Patience*b.timeout, "", nil, command, "telescope", "-sum", t.Over, "-shift", t.Var, t.Term)
		if err != nil {
			return err
		}
		times[i] = finished.CPU
	}
	slices.Sort(times)
	ours, theirs := times[len(times)/2], outcome{}
	if b.versions[maxima.name] != "" {
		if theirs = readOutcome(runMaxima(ctx, b.timeout+startUp, t, false)); theirs.failure == "" {
			theirs.seconds = theirs.CPU
		}
	}
	b.table("Whole processes", "term", "`staircase telescope`, ms", "`maxima`, ms", "ratio")
	b.row(t.Term, milliseconds(ours), theirs.String(), ratio(theirs.seconds, ours))
	return nil
}

// growth prints the cost of the powers of binomial(n,k) beside the size of the answer.
func (b *bench) growth(ctx context.Context, list []problem) error {
	if len(list) > 0 {
		b.table("Growth", "term", "order", "answer, MB", "CPU, ms", "memory, MB", "ms per MB of answer")
	}
	for _, p := range list {
		ours, err := b.measure(ctx, p, 1)
		if err != nil {
			return err
		}
		algebra, err := p.algebra()
		if err != nil {
			return err
		}
		telescoper, err := algebra.Parse(ours.operators[0])
		if err != nil {
			return err
		}
		b.row(p.sum.Term, fmt.Sprint(telescoper.Order()), megabytes(ours.size), ours.String(), megabytes(ours.memory),
			milliseconds(ours.seconds*1e6/float64(ours.size)))
		b.noteIfSlow(p, ours)
	}
	return nil
}

// slowRun is a problem that took over a second on one core.
type slowRun struct {
	problem
	run
}

func (b *bench) noteIfSlow(p problem, r run) {
	if r.seconds > 1 {
		b.slow = append(b.slow, slowRun{p, r})
	}
}

// twoCores runs the slow problems again. Only here is the wall clock used.
func (b *bench) twoCores(ctx context.Context) error {
	if len(b.slow) > 0 {
		b.table("Two cores", "problem", "one core, wall ms", "two cores, wall ms", "ratio", "output")
	}
	for _, one := range b.slow {
		two, err := b.measure(ctx, one.problem, 2)
		if err != nil {
			return err
		}
		if two.digest != one.digest {
			return fmt.Errorf("%s: the answer on two cores differs from that on one", one.id)
		}
		b.row(one.id, milliseconds(one.wall), milliseconds(two.wall), figure(one.wall/two.wall), "identical")
	}
	return nil
}
