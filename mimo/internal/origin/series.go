package origin

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"math/big"
	"slices"
	"sync"

	"github.com/staircase/staircase/bigseries"
	"github.com/staircase/staircase/internal/lists"
	"github.com/staircase/staircase/internal/shortball"
	"github.com/staircase/staircase/ore/expr"
	"github.com/staircase/staircase/ore/poly"
)

// Text is a Taylor series Σ c_n·z^n, as it is stored.
type Text struct {
	// Recurrence holds the p_i of Σ p_i(n)·c_(n+i) = 0, which holds for every n, with c_n = 0 for n < 0.
	Recurrence []string `json:"recurrence"`
	// First holds the first coefficients, and then as many of their derivatives in the argument as are needed.
	First [][]string `json:"first"`
}

// A Series is ready to be summed. It is safe for concurrent use.
type Series struct {
	relations
	program
	first [][]int // steps of the program
}

// Compile reads a series whose argument has the given name.
func Compile(text Text, argument string) (*Series, error) {
	s := &Series{program: program{known: map[string]int{}}}
	var failure error
	s.relations = newRelations(lists.Map(text.Recurrence, func(p string) poly.Poly {
		c, err := parsePolynomial(p)
		failure = cmp.Or(failure, err)
		return c
	}), argument, len(text.First))
	for _, formulas := range text.First {
		s.first = append(s.first, lists.Map(formulas, func(formula string) int {
			e, err := expr.Parse(formula)
			failure = cmp.Or(failure, err)
			return s.add(e)
		}))
	}
	if len(text.Recurrence) == 0 || len(text.First) == 0 {
		failure = errors.New("the series is empty")
	}
	return s, failure
}

// A Derivative has an order in z, and one in the argument.
type Derivative struct{ Z, Arg int }

const (
	maxTerms = 20_000
	maxExtra = 1 << 15 // bits that may cancel
	// Up to this precision, short balls are tried first, for so many terms.
	shortPrec, shortTerms = 56, 100
)

// Sum returns derivatives at z ≥ 0, and whether their radii are bounds. Each has about prec bits of its largest term.
func (s *Series) Sum(ctx context.Context, at map[string]*big.Rat, z *big.Rat, wanted []Derivative, prec uint) ([]ball, bool, error) {
	levels := 0
	for _, d := range wanted {
		if levels = max(levels, d.Arg+1); levels > len(s.first) {
			return nil, false, fmt.Errorf("the series has no derivative of order %d in its argument", d.Arg)
		}
	}
	if prec <= shortPrec {
		if values := s.sumShort(ctx, at, z, wanted, levels, prec); values != nil {
			return values, true, nil
		}
	}
	p, before := s.with(at)[:levels], math.Inf(1)
	for extra := 40.0; ; {
		r, err := s.evaluate(ctx, at, prec+uint(extra))
		if err != nil {
			return nil, false, err
		}
		sum := summation[ball]{recurrence: exactRecurrence{p, r.prec}, z: bigseries.FromRat(z, r.prec), whole: bigseries.Int, limit: maxTerms}
		sum.addMul = func(c, a, b ball) ball { return c.Add(a.Mul(b)) }
		sum.start(s, r.values, wanted, levels, prec)
		values, lacking, radius, err := sum.run(ctx)
		if err == nil && values == nil {
			values = slices.Repeat([]ball{bigseries.Unbounded()}, len(wanted))
		}
		if err != nil || lacking <= 0 || extra > maxExtra || radius > before-16 && !math.IsInf(radius, 1) { // as after an underflow
			return lists.Map(values, func(b ball) ball { return b.WithPrec(prec) }), !r.estimated, err
		}
		if extra, before = extra+lacking+32, radius; lacking > float64(prec)-8 { // no bit is left to tell how many are lost
			extra = 2 * min(extra, float64(r.prec))
		}
	}
}

// sumShort is Sum in short balls. It returns nil if they do not serve.
func (s *Series) sumShort(ctx context.Context, at map[string]*big.Rat, z *big.Rat, wanted []Derivative, levels int, prec uint) []ball {
	memory := shortMemories.Get().(*shortMemory)
	defer shortMemories.Put(memory)
	if !s.evaluateShort(at, &memory.run) {
		return nil
	}
	memory.recurrence.set(s.relations, at)
	sum := &memory.summation
	sum.recurrence, sum.z, sum.limit = &memory.recurrence, shortball.FromRat(z), shortTerms
	sum.whole, sum.addMul = shortball.Int, shortball.Ball.AddMul
	sum.start(s, memory.run.values, wanted, levels, prec)
	values, lacking, _, err := sum.run(ctx)
	if err != nil || !(lacking <= 0) {
		return nil
	}
	return lists.Map(values, func(b shortball.Ball) ball { return b.Long(prec) })
}

// A shortMemory is kept from one sum to the next, as getting it would take longer than the sum.
type shortMemory struct {
	run        shortRun
	recurrence shortRecurrence
	summation  summation[shortball.Ball]
}

var shortMemories = sync.Pool{New: func() any { return new(shortMemory) }}
