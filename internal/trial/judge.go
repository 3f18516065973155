package trial

import (
	"context"
	"errors"
	"maps"
	"math"
	"math/big"
	"slices"

	"github.com/staircase/staircase/internal/direct"
	"github.com/staircase/staircase/internal/domain"
	"github.com/staircase/staircase/internal/recall"
)

// The precisions, in bits, for closed formulas, and for others where nine digits do not tell.
const (
	closedPrec = 144
	finePrec   = 96
)

// judge compares the sides of a statement at single points.
type judge struct {
	ctx       context.Context
	statement Statement
	program   *direct.Program
	// formulas are the left side, the right side, and their terms.
	formulas []direct.Formula
	// mayBeClosed says that no quadrature or series is in sight, closed that none is needed at the
	// present point, and sampled that one was needed at some point.
	mayBeClosed, closed, sampled bool
	// reserve is added to the budget when the screen sees a failure, which is rare and worth confirming.
	budget, reserve direct.Budget
	space           *space
}

func newJudge(ctx context.Context, s Statement, budget direct.Budget) (*judge, error) {
	j := &judge{ctx: ctx, statement: s, program: direct.NewProgram(s.Definitions), budget: budget, reserve: 4 * budget, formulas: make([]direct.Formula, 2)}
	j.program.Share(recall.Of[direct.Memory](ctx))
	for side, terms := range [][]Term{s.Left, s.Right} {
		from := len(j.formulas)
		for _, t := range terms {
			coefficient, err := j.program.Compile(t.Coefficient, nil)
			if err != nil {
				return nil, err
			}
			f, err := j.program.Compile(t.Formula, t.Orders)
			if err != nil {
				return nil, err
			}
			j.formulas = append(j.formulas, j.program.Product(coefficient, f))
		}
		j.formulas[side] = j.program.Sum(j.formulas[from:]...)
	}
	j.mayBeClosed = j.formulas[0].Closed() && j.formulas[1].Closed()
	return j, nil
}

type kind int

const (
	unknown    kind = iota // a side could not be evaluated
	equal                  // within an error that is small beside the terms
	vanishing              // equal, but no term stands out from the error
	unequal                // by far more than the error
	valueless              // a side is undefined or diverges
	suspicious             // unequal or valueless, without confirmation
)

// finding is the result of a comparison.
type finding struct {
	Outcome
	kind kind
	// noise is the binary logarithm of the error of the difference, and scale that of the largest term.
	noise, scale float64
	exceptional  bool // is the point
}

func (f finding) fails() bool { return f.kind == unequal || f.kind == valueless }

// compare evaluates both sides once, with at most some work.
func (j *judge) compare(p domain.Point, prec uint, work direct.Budget) finding {
	f := finding{Outcome: Outcome{At: p}}
	left := min(work, j.budget)
	j.budget -= left
	at := j.program.At
	if j.closed {
		at = j.program.ClosedAt
	}
	values, err := at(j.ctx, p, prec, &left, j.formulas...)
	if j.budget += left; err != nil {
		f.Cause, f.Reason = err, "a side could not be evaluated: "+err.Error()
		if errors.Is(err, direct.ErrUndefined) {
			f.kind, f.Reason, f.Certain = valueless, "a side is undefined: "+err.Error(), j.closed
		} else if errors.Is(err, direct.ErrDiverges) && !j.nearEdge(p) {
			f.kind, f.Reason = valueless, err.Error()
		}
		return f
	}
	f.Left, f.Right, f.scale = values[0], values[1], math.Inf(-1)
	for _, v := range values[2:] {
		f.scale = max(f.scale, v.Log2())
	}
	d := f.Left.Sub(f.Right)
	f.noise = d.ErrorLog2()
	apart := d.Re.Sign() != 0 || d.Im.Sign() != 0
	switch {
	case d.Rat != nil && d.Rat.Sign() == 0:
		f.kind = equal
	case apart && (d.Proven || d.Log2() > f.noise+8):
		f.kind, f.Certain, f.Reason = unequal, d.Proven, "the sides differ"
	case math.IsInf(f.noise, 1):
		f.Reason = "a side is lost in the error"
	case max(f.noise, d.Log2()) < f.scale-17:
		f.kind = equal
	default:
		f.kind = vanishing
	}
	return f
}

// nearEdge reports whether a small step in a real name leaves the domain. Convergence may be so slow
// there that it looks like divergence.
func (j *judge) nearEdge(p domain.Point) bool {
	const steps = 1 << 10 // in the size of the value
	for name, x := range p {
		for _, step := range []int64{steps - 1, steps + 1} {
			q := maps.Clone(p)
			q[name] = new(big.Rat).Mul(x, big.NewRat(step, steps))
			if !slices.Contains(j.statement.Integers, name) && j.statement.Domain.At(q) == domain.False {
				return true
			}
		}
	}
	return false
}

// examine compares at a point with at most some work, by the cheapest means that can be trusted.
func (j *judge) examine(p domain.Point, work direct.Budget) finding {
	if j.closed = j.mayBeClosed; j.closed {
		f := j.settle(p, closedPrec, finding{}, work/2)
		if !errors.Is(f.Cause, direct.ErrNotClosed) && (f.kind != unknown || !errors.Is(f.Cause, direct.ErrBudget)) {
			return f
		}
	}
	j.closed, j.sampled = false, true
	f := j.compare(p, direct.Machine, work)
	if f.fails() {
		j.budget, j.reserve = j.budget+j.reserve, 0
	}
	switch {
	case f.kind == unequal && f.Left.Sub(f.Right).Log2() < f.scale-13:
		return j.settle(p, finePrec, f, j.budget)
	case f.fails():
		return j.settle(p, direct.Coarse, f, j.budget)
	case f.kind == equal || errors.Is(f.Cause, direct.ErrBudget):
		return f
	case f.kind == vanishing && f.scale < f.noise+4:
		return f
	}
	// The screen could not tell. Big floats get a share that leaves room for the other points.
	if g := j.settle(p, finePrec, f, work/8); g.kind != unknown {
		return g
	}
	return f
}

// settle compares in big floats, after an earlier finding, and confirms a failure at a second generic
// choice of the real names. That tells a false statement from an isolated value.
func (j *judge) settle(p domain.Point, prec uint, earlier finding, work direct.Budget) finding {
	f := j.refine(p, prec, earlier, work)
	if !f.fails() {
		return f
	}
	q, moved := j.space.nudged(p)
	if !moved {
		return f
	}
	if !j.closed && j.compare(q, direct.Machine, j.budget).kind == f.kind {
		return f
	}
	switch g := j.refine(q, prec, finding{}, j.budget); {
	case g.fails():
		return f
	case g.kind == equal:
		return g
	}
	f.kind, f.Certain, f.Reason = suspicious, false, f.Reason+", which could not be confirmed nearby"
	return f
}

// refine raises the precision until the sides are equal within a small error, or two precisions show
// the same failure.
func (j *judge) refine(p domain.Point, prec uint, earlier finding, work direct.Budget) finding {
	for range 4 {
		f := j.compare(p, prec, work)
		next := prec * 3 / 2
		switch {
		case f.fails() && (f.Certain || confirms(earlier, f)):
			return f
		case f.kind == equal && earlier.kind == unequal && !j.closed && f.noise > earlier.Left.Sub(earlier.Right).Log2()-8:
			f = earlier // too coarse to contradict it
		case f.kind == equal && (!j.closed || f.noise < -110):
			return f
		case f.kind == equal:
			next = prec + uint(min(f.noise+128, 1<<14))
		case f.kind == vanishing && (f.noise < -110 || earlier.kind == vanishing && f.noise < min(earlier.noise-16, -30) && (!j.closed || prec > 1<<10)):
			// Both sides are 0, as far as an error that shrinks with the precision can show it.
			f.kind = equal
			return f
		case f.kind == vanishing && j.closed:
			next = prec + uint(min(f.noise+128, 1<<14))
		case f.Cause != nil && f.kind == unknown:
			return unconfirmed(earlier, f)
		case f.kind == unknown:
			next = prec * 3
		}
		earlier, prec = f, next
	}
	return unconfirmed(earlier, earlier)
}

// unconfirmed returns the finding to keep when more precision has settled nothing.
func unconfirmed(earlier, last finding) finding {
	switch {
	case earlier.fails():
		earlier.kind, earlier.Certain, earlier.Reason = suspicious, false, earlier.Reason+", which a second precision could not confirm"
		return earlier
	case earlier.kind == equal:
		return earlier
	}
	return last
}

// confirms reports whether two findings show the same failure.
func confirms(a, b finding) bool {
	if a.kind != b.kind || a.kind == valueless {
		return a.kind == b.kind
	}
	first, second := a.Left.Sub(a.Right), b.Left.Sub(b.Right)
	return first.Sub(second).Log2() < second.Log2()-5
}
