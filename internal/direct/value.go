package direct

import (
	"context"
	"math"
	"math/big"

	"github.com/staircase/staircase/bigseries"
	"github.com/staircase/staircase/internal/domain"
	"github.com/staircase/staircase/internal/fault"
)

// Value is the value of a formula.
type Value struct {
	// Rat is the value if it is known to be this fraction, and otherwise nil.
	Rat *big.Rat
	// Re and Im hold the value. Im is exactly 0 if the value is known to be real.
	Re, Im bigseries.Ball
	// Proven says that the radii are bounds. Otherwise they are estimates.
	Proven bool
}

// Log2 returns about the binary logarithm of the largest modulus that the value may have.
func (v Value) Log2() float64 { return max(v.Re.Log2(), v.Im.Log2()) }

// ErrorLog2 returns about the binary logarithm of the error, which is -Inf for a fraction.
func (v Value) ErrorLog2() float64 {
	if v.Rat != nil {
		return math.Inf(-1)
	}
	return max(radiusLog2(v.Re), radiusLog2(v.Im))
}

// Sub returns v − w.
func (v Value) Sub(w Value) Value {
	d := Value{Re: v.Re.Sub(w.Re), Im: v.Im.Sub(w.Im), Proven: v.Proven && w.Proven}
	if v.Rat != nil && w.Rat != nil {
		d.Rat = new(big.Rat).Sub(v.Rat, w.Rat)
		d.Re = bigseries.FromRat(d.Rat, d.Re.Prec())
	}
	return d
}

// String returns a short fraction as it is, and otherwise up to 20 digits that the error leaves.
func (v Value) String() string {
	if v.Rat != nil && v.Rat.Num().BitLen()+v.Rat.Denom().BitLen() < 256 {
		return v.Rat.RatString()
	}
	text := func(b ball) string {
		if b.Sign() == 0 {
			return "0"
		}
		digits, err := b.Text(int(max(1, min(20, b.Accuracy()*math.Log10(2)-1))))
		if err != nil {
			return b.String()
		}
		return digits
	}
	switch {
	case v.Re.Sign() == 0 && v.Im.Sign() == 0:
		return v.Re.String()
	case v.Im.Sign() == 0:
		return text(v.Re)
	case v.Re.Sign() == 0:
		return text(v.Im) + "*sqrt(-1)"
	case v.Im.Sign() < 0:
		return text(v.Re) + text(v.Im) + "*sqrt(-1)"
	}
	return text(v.Re) + "+" + text(v.Im) + "*sqrt(-1)"
}

// Budget is an amount of work. A unit is about one operation in machine arithmetic; the others count
// by their length, so that the same work is allowed on every machine.
type Budget int64

// DefaultBudget is some tens of seconds.
const DefaultBudget Budget = 2e9

// The two lowest precisions.
const (
	// Machine selects machine arithmetic, whose errors are estimates. Integrals aim at nine digits.
	Machine = 53
	// Coarse is the least precision of big floats, for a second opinion. Integrals aim at seven digits.
	Coarse = 64
)

// At evaluates formulas at a point, working at a precision in bits, and takes the work from the
// budget. The values may be much less accurate than the precision; a ball is unbounded if all was lost.
func (p *Program) At(ctx context.Context, at domain.Point, prec uint, budget *Budget, formulas ...Formula) ([]Value, error) {
	return p.run(&evaluator{ctx: ctx}, at, prec, budget, formulas)
}

// ClosedAt is [Program.At] for closed formulas, and fails with [ErrNotClosed] rather than begin a quadrature.
func (p *Program) ClosedAt(ctx context.Context, at domain.Point, prec uint, budget *Budget, formulas ...Formula) ([]Value, error) {
	return p.run(&evaluator{ctx: ctx, closedOnly: true}, at, prec, budget, formulas)
}

func (p *Program) run(ev *evaluator, at domain.Point, prec uint, budget *Budget, formulas []Formula) ([]Value, error) {
	ev.left, ev.program, ev.slots = int64(*budget), p, make([]num, boundSlots+len(p.names))
	if ev.prec = Machine; prec > Machine {
		ev.mode = mode{max(prec, 64), longFractions}
	}
	if ev.patient {
		ev.exactBits *= 4
	}
	for i, name := range p.names {
		if at[name] != nil {
			ev.slots[boundSlots+i] = fraction(at[name])
			continue
		}
		for _, f := range formulas {
			if f.root.has(boundSlots + i) {
				return nil, fault.Input("%s has no value", name)
			}
		}
	}
	ev.forget()
	if ev.check(); ev.isMachine() && !ev.closedOnly && !ev.provenOnly && !ev.wary {
		ev.cubatures(formulas)
	}
	values := make([]Value, len(formulas))
	for i, f := range formulas {
		x := ev.eval(f.root)
		values[i].Re, values[i].Im = x.balls(ev.prec)
		if values[i].Proven = !ev.estimated && (x.isExact() || !ev.isMachine()); x.isExact() {
			values[i].Rat = new(big.Rat).Set(x.rat())
		}
	}
	if *budget = Budget(max(0, ev.left)); ev.err != nil {
		return nil, ev.err
	}
	return values, nil
}
