package direct

import (
	"context"
	"errors"
	"math"

	"github.com/staircase/staircase/internal/lists"
)

// evaluator walks the nodes of a program. It keeps the first error, after which values mean nothing.
type evaluator struct {
	mode
	ctx   context.Context
	err   error
	left  int64 // of the budget
	poll  int64 // the value of left at which the context is next looked at
	slots []num
	// stamps changes for a bound slot with its value, and for all of them with the mode. The last
	// stands for the free names.
	stamps  [boundSlots + 1]int64
	program *Program
	// estimated records that some error was estimated, not bounded.
	estimated bool
	// doubled records that some value was taken in double-doubles.
	doubled   bool
	binomials [6]knownBinomial
	turn      int // of the binomials to be replaced
	samples   map[sampleKey]num
	products  map[basicKey]*basicProducts
	// closedOnly refuses quadrature.
	closedOnly  bool
	recurrences map[family][]recurrenceStep
	// provenOnly refuses the methods that estimate, and patient allows long fractions. wary checks the
	// derivatives that are taken under the sign of a sum or an integral.
	provenOnly, patient, wary bool
	// quadratures counts the integrals that are under way, and changes the changes of variable within them.
	quadratures, changes int
}

func (ev *evaluator) fail(err error) num {
	if ev.err == nil {
		ev.err = err
	}
	return lost
}

// ok reports whether to go on.
func (ev *evaluator) ok() bool {
	if ev.left < ev.poll && ev.err == nil {
		ev.check()
	}
	return ev.err == nil
}

func (ev *evaluator) check() {
	ev.poll = max(0, ev.left-100_000)
	if ev.err = ev.ctx.Err(); ev.err == nil && ev.left < 0 {
		ev.err = ErrBudget
	}
}

// afford reports whether the budget holds some work that is about to be done, and fails if not.
func (ev *evaluator) afford(work float64) bool {
	if !(work <= float64(ev.left)) {
		ev.fail(ErrBudget)
	}
	return ev.ok()
}

// forgive takes back and returns a failure of the formula, though not the end of the budget or context.
func (ev *evaluator) forgive() error {
	err := ev.err
	if err != nil && !errors.Is(err, ErrBudget) && ev.ctx.Err() == nil {
		ev.err = nil
	}
	return err
}

// sparingly calls f with a part of the budget, and reports whether it ended without any failure.
func (ev *evaluator) sparingly(work int64, f func()) bool {
	if !ev.ok() {
		return false
	}
	reserve := max(0, ev.left-work)
	ev.left -= reserve
	ev.poll = max(0, ev.poll-reserve)
	f()
	done := ev.err == nil
	ev.left += reserve
	ev.check()
	return done
}

func (ev *evaluator) tick() int64 {
	ev.program.clock++
	return ev.program.clock
}

// forget makes every node compute its value anew.
func (ev *evaluator) forget() {
	now := ev.tick()
	for i := range ev.stamps {
		ev.stamps[i] = now
	}
}

// in calls f in another mode.
func (ev *evaluator) in(m mode, f func()) {
	before, stamps := ev.mode, ev.stamps
	ev.mode = m
	ev.forget()
	f()
	ev.mode, ev.stamps = before, stamps
}

// finer returns the mode of balls with more bits.
func (ev *evaluator) finer(extra uint) mode {
	return mode{max(64, ev.prec+extra), max(ev.exactBits, shortFractions)}
}

// The lengths of fractions that stay exact: wherever the result may be exact, and elsewhere.
const (
	longFractions  = 1 << 16
	shortFractions = 128
)

// setup returns the mode in which limits and singular points are worked out.
func (ev *evaluator) setup() mode { return mode{2*ev.prec + 32, max(ev.exactBits, 1<<16)} }

func (ev *evaluator) set(slot int, x num) {
	ev.slots[slot], ev.stamps[slot] = x, ev.tick()
}

// at returns the body of a binder at a value of its variable.
func (ev *evaluator) at(n *node, x num) num {
	ev.set(n.slot, x)
	return ev.eval(n.args[0])
}

func (ev *evaluator) eval(n *node) num {
	switch {
	case n.op == opNumber || n.stamp == ev.stamps[n.level]:
		return n.value
	case n.op == opVariable:
		return ev.slots[n.slot]
	}
	ev.left -= 2
	if !ev.ok() {
		return lost
	}
	x := ev.compute(n)
	if ev.err != nil {
		return lost
	}
	n.value, n.stamp = x, ev.stamps[n.level]
	return x
}

// operand is eval for an argument of arithmetic, which in machine mode wants no fractions.
func (ev *evaluator) operand(n *node) num {
	x := ev.eval(n)
	if x.big != nil && x.big.rat != nil && ev.isMachine() {
		if x.big.near == (num{}) {
			x.big.near, _ = x.machine()
		}
		if x.big.near != (num{}) {
			return x.big.near
		}
	}
	return x
}

func (ev *evaluator) compute(n *node) num {
	switch n.op {
	case opPi:
		return ev.pi()
	case opInfinity:
		return ev.fail(undefined("inf is not a number"))
	case opAdd:
		x := ev.operand(n.args[0])
		for _, a := range n.args[1:] {
			x = ev.add(x, ev.operand(a))
		}
		return x
	case opMul:
		x := ev.operand(n.args[0])
		for _, a := range n.args[1:] {
			x = ev.mul(x, ev.operand(a))
		}
		return x
	case opPow:
		return ev.power(n, ev.operand(n.args[0]), ev.operand(n.args[1]))
	case opCall:
		if n.fn.many != nil {
			return n.fn.many(ev, n.fn.Function, lists.Map(n.args, ev.eval))
		}
		var args arguments
		for i, a := range n.args {
			if args[i] = ev.eval(a); args[i].isLost() {
				return lost
			}
		}
		return ev.rememberedCall(n.fn, args)
	case opDerivative:
		return ev.derivative(n)
	}
	before, stamp := ev.slots[n.slot], ev.stamps[n.slot]
	x := ev.remembered(n)
	ev.slots[n.slot], ev.stamps[n.slot] = before, stamp
	return x
}

// lastPower is a high power that a node had, from which the next of a series follows by one product.
type lastPower struct {
	base, value num
	exponent    int
	mode        mode
}

func (ev *evaluator) power(n *node, base, exponent num) num {
	k, ok := exponent.integer()
	if !ok || max(k, -k) < 16 || ev.isMachine() {
		return ev.pow(base, exponent)
	}
	var x num
	if p := n.power; p != nil && p.base == base && p.mode == ev.mode && max(k-p.exponent, p.exponent-k) <= 3 && !p.value.isExact() && base.isReal() {
		x = ev.mul(p.value, ev.powInt(base, k-p.exponent))
	} else {
		x = ev.powInt(base, k)
	}
	n.power = &lastPower{base, x, k, ev.mode}
	return x
}

func (ev *evaluator) binder(n *node) num {
	switch n.op {
	case opSum:
		return ev.sum(n)
	case opIntegral:
		return ev.integral(n)
	case opInvLaplace:
		return ev.invLaplace(n)
	case opProduct:
		return ev.productOf(n)
	case opDiff:
		return ev.diffAt(n)
	}
	return ev.at(n, ev.eval(n.args[1]))
}

// call evaluates a function, and again with more bits if its method lost many that its arguments had.
func (ev *evaluator) call(fn *function, args arguments) num {
	x := fn.value(ev, args)
	if !fn.cancels || ev.err != nil || ev.isMachine() && x.big == nil && x.rad < x.size()*0x1p-26 {
		return x
	}
	goal := float64(ev.prec) - 20
	if x.accuracy() >= goal || ev.isMachine() && (x.accuracy() > 26 || fn.Wave && x.errorLog2() < -44 && x.accuracy() > 12) {
		return x
	}
	for _, a := range args[:len(fn.Arguments)] {
		if a.accuracy() < goal {
			return x
		}
	}
	before, first := ev.mode, x
	for extra := uint(64); x.accuracy() < goal && extra < 1<<13 && ev.ok(); extra *= 3 {
		// The method gets midpoints, and a second call shows what the arguments' errors do.
		centers, moved, exact := args, args, true
		ev.mode = mode{before.prec + extra, max(before.exactBits, shortFractions)}
		for i, a := range args[:len(fn.Arguments)] {
			centers[i], moved[i], exact = a.center(), ev.offCenter(a, i), exact && math.IsInf(a.errorLog2(), -1)
		}
		if x = fn.value(ev, centers); !exact && x.accuracy() >= goal {
			x, ev.estimated, goal = ev.widen(x, ev.sub(x, fn.value(ev, moved)).log2()+4), true, math.Inf(-1)
		}
		if !exact && errors.Is(ev.err, ErrUndefined) { // at a midpoint, which need not be the argument
			ev.mode, ev.err = before, nil
			return first
		}
		if ev.mode = before; extra > 500 && x.mayVanish() && x.log2() < -2*float64(ev.prec) {
			extra = 1 << 13 // the value may be 0
		}
		if !exact && !math.IsInf(goal, -1) {
			x = first
		}
	}
	return x
}

// offCenter returns a point about as far from the midpoint of x as its error. The distance varies with
// the place of an argument, so that the effects of several do not cancel.
func (ev *evaluator) offCenter(x num, place int) num {
	e := x.errorLog2()
	if math.IsInf(e, 0) {
		return x
	}
	e = max(e, x.log2()-float64(ev.prec)+4) // a smaller step would be rounded away
	return ev.add(x.center(), ev.scaled(num{re: [...]float64{1, -0.71, 0.53, 0.83}[place%4]}, int(e))).center()
}
