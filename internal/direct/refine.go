package direct

import (
	"context"
	"errors"
	"fmt"
	"math"

	"github.com/staircase/staircase/bigseries"
	"github.com/staircase/staircase/internal/domain"
	"github.com/staircase/staircase/internal/fault"
	"github.com/staircase/staircase/ore/expr"
)

// MaxDigits is the most digits that can be asked for.
const MaxDigits = 100_000

var (
	// ErrZero is the [ErrCannotTell] of a value that no precision has set apart from 0. It comes with a tiny ball.
	ErrZero = cannotTell("the value cannot be told from 0")
	// ErrNotProven is the [ErrCannotTell] of a value whose error is to be proven, and can only be estimated.
	ErrNotProven = cannotTell("no method gives a proven error here; an estimated one may be had without -proven")
)

// Aim says what is wanted of a value.
type Aim struct {
	// Digits is the number of significant digits of the modulus; 0 stands for 15.
	Digits int
	// Budget bounds the work; 0 stands for [DefaultBudget], and more for hundreds of digits.
	Budget Budget
	// Proven refuses estimates. SeekProof takes one only if a proof would cost more than about a second.
	Proven, SeekProof bool
	// Wary holds each derivative of an integral or an infinite sum against a difference quotient.
	Wary bool
}

// Request asks for the value of a partial derivative of a formula.
type Request struct {
	Formula     expr.Expr
	Definitions []Definition
	Orders      map[string]int
	At          domain.Point
	// Digits and Budget are those of an [Aim].
	Digits int
	Budget Budget
}

// Evaluate compiles a formula and calls [Program.Refine].
func Evaluate(ctx context.Context, r Request) (Value, error) {
	p := NewProgram(r.Definitions)
	f, err := p.Compile(r.Formula, r.Orders)
	if err != nil {
		return Value{Re: bigseries.Unbounded()}, err
	}
	return p.Refine(ctx, f, r.At, Aim{Digits: r.Digits, Budget: r.Budget})
}

// second is about a second of work.
const second Budget = 1e8

// Refine returns a value that is exact or has the digits asked for, raising the precision as far as
// that takes. If it fails with [ErrCannotTell], the value is the best that was reached, or unbounded.
func (p *Program) Refine(ctx context.Context, f Formula, at domain.Point, aim Aim) (Value, error) {
	if aim.Digits == 0 {
		aim.Digits = 15
	}
	if err := fault.Digits(aim.Digits, MaxDigits); err != nil {
		return Value{Re: bigseries.Unbounded()}, err
	}
	if aim.Budget == 0 {
		aim.Budget = DefaultBudget * Budget(1+aim.Digits*aim.Digits/40_000)
	}
	if aim.SeekProof && !aim.Proven {
		v, err := p.refine(ctx, f, at, Aim{Digits: aim.Digits, Budget: min(second, aim.Budget), Proven: true, Wary: aim.Wary})
		if err == nil || errors.Is(err, ErrZero) && v.ErrorLog2() < -4*float64(bigseries.Bits(aim.Digits)) || errors.Is(err, ErrUndefined) {
			return v, err
		}
	}
	return p.refine(ctx, f, at, aim)
}

func (p *Program) refine(ctx context.Context, f Formula, at domain.Point, aim Aim) (Value, error) {
	best, goal, reached := Value{Re: bigseries.Unbounded()}, float64(bigseries.Bits(aim.Digits)+4), 0.0
	isZero := func() bool { return best.Re.Sign() == 0 && best.Im.Sign() == 0 && best.ErrorLog2() < -goal }
	extra, leisure := 32.0, min(second, aim.Budget/2)
	if !f.Closed() || f.root.holds(func(n *node) bool { return n.op == opIntegral }) { // a polynomial may turn out to be none
		extra += p.resolution(ctx, f, at)
	}
	for {
		before, work := aim.Budget, aim.Budget
		if isZero() { // a small value that more bits would show is worth a little work only
			work = min(work, leisure)
		}
		left := work
		ev := &evaluator{ctx: ctx, provenOnly: aim.Proven, patient: true, wary: aim.Wary}
		values, err := p.run(ev, at, uint(max(goal+extra, Coarse+1)), &left, []Formula{f})
		aim.Budget -= work - left
		if math.IsInf(best.ErrorLog2(), 1) {
			factor := Budget(16)
			if ev.doubled { // more bits will take balls
				factor *= 8
			}
			leisure = max(leisure, min(factor*(work-left), aim.Budget))
		}
		switch {
		case errors.Is(err, ErrCannotTell) && isZero():
			return best, ErrZero
		case err != nil:
			return best, err
		case aim.Proven && !values[0].Proven:
			return best, ErrNotProven
		}
		shrinks := values[0].ErrorLog2() < best.ErrorLog2()-4
		best = values[0]
		switch accuracy := best.Log2() - best.ErrorLog2(); {
		case best.Rat != nil || accuracy >= goal:
			return best, nil
		case reached > 16 && accuracy < reached+4: // the method falls short, not the precision
			return best, cannotTell(fmt.Sprintf("the value is about %v, and the methods give only %d of the %d digits", best, int(accuracy*math.Log10(2))-1, aim.Digits))
		case accuracy > 4:
			reached, extra = accuracy, max(extra+goal-accuracy+16, extra*3/2)
		case isZero() && (extra > 1<<14+4*goal || !shrinks || 4*(before-aim.Budget) > leisure):
			return best, ErrZero
		case math.IsInf(best.ErrorLog2(), 1) && extra > 1024+4*goal && (extra > 1<<14+4*goal || !f.Closed()):
			return best, cannotTell("no precision gives the value a digit: it may divide by 0, or be beyond 2^(10^9)")
		case extra > 1<<18+4*goal || !shrinks && extra > 1024+4*goal && !math.IsInf(best.ErrorLog2(), 1):
			return best, cannotTell(fmt.Sprintf("the value is %v even with %d bits; an argument may lie on a step or a branch cut", best, int(goal+extra)))
		case best.ErrorLog2() > extra && best.ErrorLog2() < 1<<17:
			extra += best.ErrorLog2() + goal
		default:
			extra = 2*extra + goal
		}
	}
}
