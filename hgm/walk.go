package hgm

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/big"
	"slices"

	"github.com/staircase/staircase/bigseries"
	"github.com/staircase/staircase/internal/continuation"
	"github.com/staircase/staircase/internal/fault"
	"github.com/staircase/staircase/internal/ode"
)

const (
	floatPrec = 53
	// floatBits is the best accuracy that is worth trying for in float64.
	floatBits = 46
	// defaultMaxLoss is the default of Problem.MaxLoss.
	defaultMaxLoss = 20_000
)

// A Problem is an initial value problem for a [System].
type Problem struct {
	// Parameters has a value for each parameter of the system.
	Parameters map[string]*big.Rat
	// Path lists the corners of a polygonal path, each with a coordinate for each
	// variable. Points along one straight line share the work.
	Path [][]*big.Rat
	// Initial returns the vector at Path[0], with a relative error near 2^-prec in
	// each component if it can. It is called again whenever the precision rises.
	Initial func(prec uint) ([]bigseries.Ball, error)
	// Digits is the number of significant digits wanted, up to MaxDigits.
	Digits int
	// Components lists the components that must have those digits; nil means all.
	Components []int
	// MaxLoss is the number of digits that the walk may lose to cancellation, and make
	// up for with a higher precision, before it gives up; 0 means 20,000.
	MaxLoss int
	// MaxWork bounds the work of [System.Enclose], in units of about a second. Work is counted and not
	// timed, so the outcome is the same on every machine. 0 sets no bound.
	MaxWork float64
}

// Walk returns the vector at each point of the path, the first included. The radii of
// its balls are estimates, and need not enclose the values; those of [System.Enclose] do.
//
// The components asked for have the digits asked for, with one exception: where a
// component is 0, or at least 300 digits smaller than the solution nearby, it
// may be a ball around 0 of that size.
//
// The path may cross apparent singular points, at which all solutions are
// analytic, and may end at one. Any other singular point on it gives an error
// that wraps [ErrSingular] and names the point. If the digits cannot be had, the
// error wraps [bigseries.ErrTooWide] or [ErrTooFar].
func (s *System) Walk(ctx context.Context, p Problem) ([][]bigseries.Ball, error) {
	return s.walkProblem(ctx, p, nil)
}

// walkProblem proves the errors if it has a budget.
func (s *System) walkProblem(ctx context.Context, p Problem, budget *continuation.Budget) ([][]bigseries.Ball, error) {
	if err := s.check(p); err != nil {
		return nil, err
	}
	path := make([]vertex, len(p.Path))
	for i, x := range p.Path {
		path[i].x = x
	}
	return s.walk(ctx, p, budget, func(prec uint) ([]vertex, []bigseries.Ball, error) {
		initial, err := p.Initial(prec)
		return path, initial, err
	})
}

func (s *System) check(p Problem) error {
	switch {
	case s == nil || len(s.variables) == 0:
		return fault.Input("the system is empty")
	case len(p.Path) == 0:
		return fault.Input("the path has no point")
	case p.Initial == nil:
		return fault.Input("there are no initial values")
	case !(p.MaxWork >= 0):
		return fault.Input("MaxWork must not be negative")
	case p.MaxLoss < 0 || p.MaxLoss > bigseries.MaxDigits:
		return fault.Input("MaxLoss must be from 0 to %d", bigseries.MaxDigits)
	}
	for _, name := range s.parameters {
		if err := ode.CheckNumber(p.Parameters[name], "the parameter "+name); err != nil {
			return err
		}
	}
	for i, x := range p.Path {
		if len(x) != len(s.variables) {
			return fault.Input("point %d of the path has %d coordinates, for %d variables", i, len(x), len(s.variables))
		}
		for k, v := range s.variables {
			if err := ode.CheckNumber(x[k], v); err != nil {
				return fmt.Errorf("point %d of the path: %w", i, err)
			}
		}
	}
	return fault.Digits(p.Digits, MaxDigits)
}

// A walker carries a vector and its errors along legs.
type walker interface {
	follow(ctx context.Context, l leg) error
	state() state
}

// A state is the vector at a point.
type state struct {
	values []bigseries.Ball
	known  float64 // log2 of the largest component, here or a step before, that stands clear of its error
}

// A walk is the progress of a call of Walk.
type walk struct {
	system *System
	Problem
	budget  *continuation.Budget // nil for estimates
	bits    float64              // the accuracy wanted
	aim     aim                  // of the next pass in float64
	results [][]bigseries.Ball
	// Of the last pass: the most bits that an open result lacks, and whether one had no right bit.
	lacking float64
	lost    bool
}

// walk makes passes at rising precisions. The path and the initial values come
// from setup, not from p.
func (s *System) walk(ctx context.Context, p Problem, budget *continuation.Budget, setup func(prec uint) ([]vertex, []bigseries.Ball, error)) ([][]bigseries.Ball, error) {
	w := walk{system: s, Problem: p, budget: budget, bits: float64(bigseries.Bits(p.Digits))}
	if w.MaxLoss == 0 {
		w.MaxLoss = defaultMaxLoss
	}
	first := uint(w.bits) + 32
	limit := first + uint(float64(w.MaxLoss)*math.Log2(10))
	prec := first
	if budget != nil {
		prec += 48 // bounds are wider than estimates
	} else if w.bits <= floatBits || s.eval != nil {
		prec = floatPrec
	}
	w.aim = aim{math.Exp2(-w.bits), w.Components}
	for exact := prec != floatPrec; ; exact = true {
		path, initial, err := setup(prec)
		if err == nil {
			err = w.pass(ctx, path, initial, prec, exact)
		}
		if err == nil && !exact && w.lacking > 0 && w.aim.tolerance(float64(len(initial))) > radauTolerance {
			w.aim = aim{}
			err = w.pass(ctx, path, initial, prec, exact)
		}
		switch {
		case err != nil && (exact || s.eval != nil || !errors.Is(err, errStalled) && !errors.Is(err, ErrTooFar)):
			return nil, err
		case err == nil && w.lacking <= 0:
			return w.results, nil
		case s.eval != nil:
			return nil, w.shortfall("a system given as a function is walked in float64 only")
		case !exact:
			prec = max(first, 64)
		case inexact(initial, prec):
			return nil, w.shortfall("the initial values are not precise enough")
		case prec >= limit:
			return nil, w.shortfall(fmt.Sprintf("more than %d digits are lost to cancellation", w.MaxLoss))
		case w.lost:
			prec += max(uint(w.bits), prec-first, 64)
		}
		if exact && !w.lost {
			prec += uint(w.lacking) + 16
		}
		prec = min(prec, limit)
	}
}

// inexact reports whether initial values that were asked for with prec bits are
// so far from that, that asking for more will not help.
func inexact(initial []bigseries.Ball, prec uint) bool {
	return prec > 512 && slices.ContainsFunc(initial, func(b bigseries.Ball) bool {
		return b.Sign() != 0 && b.Prec() < prec/4 && b.Accuracy() < float64(prec)/4
	})
}

func (w *walk) shortfall(cause string) error {
	reached := 0
	if !w.lost {
		reached = max(0, w.Digits-int(math.Ceil(w.lacking*math.Log10(2))))
	}
	return fmt.Errorf("%w: %d of %d were reached, as %s", bigseries.ErrTooWide, reached, w.Digits, cause)
}

func (w *walk) checkInitial(initial []bigseries.Ball) error {
	switch {
	case w.system.eval == nil && len(initial) != w.system.size:
		return fault.Input("%d initial values for a system of %d components", len(initial), w.system.size)
	case len(initial) == 0 || len(initial) > MaxSize:
		return fault.Input("there must be from 1 to %d initial values", MaxSize)
	case slices.ContainsFunc(initial, func(b bigseries.Ball) bool { return !b.IsFinite() }):
		return fault.Input("an initial value is not a finite number")
	case slices.ContainsFunc(w.Components, func(i int) bool { return i < 0 || i >= len(initial) }):
		return fault.Input("the components are numbered from 0 to %d", len(initial)-1)
	}
	return nil
}

// pass walks once, as far as the last point whose result is still open.
func (w *walk) pass(ctx context.Context, path []vertex, initial []bigseries.Ball, prec uint, exact bool) error {
	if err := w.checkInitial(initial); err != nil {
		return err
	}
	legs, err := w.system.plan(ctx, w.Parameters, path, len(initial), exact)
	if err != nil {
		return err
	}
	if w.results == nil {
		w.results = make([][]bigseries.Ball, len(path))
	}
	w.lacking, w.lost = 0, false
	// The first point's values are the caller's own, whatever their accuracy.
	if w.results[0] = slices.Clone(initial); len(legs) == 0 {
		return nil
	}
	for len(legs) > 0 && w.results[len(legs)] != nil {
		legs = legs[:len(legs)-1]
	}
	var runner walker
	switch {
	case w.budget != nil:
		runner = newProvenWalker(initial, prec, w.budget)
	case exact:
		runner = newTaylorWalker(initial, prec)
	default:
		radau := newRadauWalker(initial, w.aim)
		defer radau.release()
		runner = radau
	}
	for i := 0; i < len(legs); i++ {
		l := legs[i]
		for ; w.results[i+1] != nil && l.joins(legs[i+1]); i++ {
			l.to, l.toSlack = legs[i+1].to, legs[i+1].toSlack
		}
		if l.from != nil {
			if err := runner.follow(ctx, l); err != nil {
				return w.explain(err, runner, l)
			}
		}
		if w.results[i+1] == nil {
			w.judge(i+1, runner.state())
		}
	}
	return nil
}

// joins reports whether next can be walked together with l, with no stop between.
func (l leg) joins(next leg) bool {
	return l.from != nil && next.continues && len(l.crossings)+len(next.crossings) == 0 && l.from.Cmp(l.to) == next.from.Cmp(next.to)
}

// explain adds to an error the place where it occurred.
func (w *walk) explain(err error, runner walker, l leg) error {
	at := l.from
	switch r := runner.(type) {
	case *provenWalker:
		return err
	case *taylorWalker:
		at = r.t
	case *radauWalker:
		if isFinite(r.t) {
			at = new(big.Rat).SetFloat64(r.t)
		}
	}
	place := pointText([]string{l.variable}, []*big.Rat{at})
	if w.system.eval != nil && errors.Is(err, errStalled) {
		return fmt.Errorf("%w near %s, which seems to be a %w", err, place, ErrSingular)
	}
	return fmt.Errorf("stopped at %s: %w", place, err)
}

// judge keeps the state at point i if it is good enough, or notes what it lacks.
func (w *walk) judge(i int, s state) {
	good := true
	for k, b := range s.values {
		accuracy := b.Accuracy()
		if accuracy >= w.bits || w.Components != nil && !slices.Contains(w.Components, k) ||
			b.Sign() == 0 && b.Log2() < s.known-w.bits-1000 {
			continue
		}
		good, w.lost = false, w.lost || !(accuracy > 2)
		w.lacking = max(w.lacking, w.bits-max(accuracy, 0))
	}
	if good {
		w.results[i] = s.values
	}
}
