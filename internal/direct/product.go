package direct

import (
	"cmp"
	"errors"
)

// productHead is the number of factors of an infinite product that are multiplied out. They may be 0 or negative.
const productHead = 64

// product compiles a product in t. An infinite one is cut into a head and a tail.
func (p *Program) product(name string, t, factor, low, high *node) *node {
	tail := func(low, high *node) *node {
		return p.bind(shape{op: opProduct, slot: t.slot}, name, factor, low, high)
	}
	switch lower, upper := low.infinite(), high.infinite(); {
	case lower > 0 || upper < 0:
		return p.whole(1)
	case lower < 0 && upper > 0:
		return p.mul(p.product(name, t, factor, low, p.whole(-1)), p.product(name, t, factor, p.whole(0), high))
	case upper > 0:
		return p.mul(p.product(name, t, factor, low, p.add(low, p.whole(productHead))), tail(p.add(p.call("floor", low), p.whole(productHead+1)), high))
	case lower < 0:
		last := p.add(p.call("floor", high), p.whole(-productHead))
		return p.mul(p.product(name, t, factor, p.add(last, p.whole(1)), high), tail(low, last))
	}
	return p.bind(shape{op: opProduct, slot: t.slot}, name, factor, low, high)
}

// infiniteProduct is the exponential of a sum of logarithms, or 0 if a factor is.
func (ev *evaluator) infiniteProduct(n *node) num {
	p, direction := ev.program, 1
	if n.args[1].infinite() != 0 {
		direction = -1
	}
	logs := p.bind(shape{op: opSum, slot: n.slot}, n.name, p.call("log", n.args[0]), n.args[1], n.args[2])
	sum := ev.infiniteSum(logs, ev.sumLimit(n.args[(3-direction)/2], -direction), direction)
	if !IsValueless(ev.err) {
		return ev.exp(sum)
	}
	failure := ev.forgive()
	if errors.Is(failure, ErrUndefined) {
		var term termError
		if errors.As(failure, &term) && ev.at(n, whole(term.k)).isZero() && ev.err == nil {
			return num{}
		}
		ev.err = failure
		return lost
	}
	shrinks := func(k int) bool { return ev.less(ev.abs(ev.at(n, whole(k*direction))), one) }
	if shrinks(1<<12) && shrinks(1<<12+1) && shrinks(1<<24) && ev.err == nil {
		failure = diverges("an infinite product diverges: it tends to 0")
	} else {
		failure = diverges("an infinite product diverges")
	}
	ev.err = cmp.Or(ev.ctx.Err(), failure)
	return lost
}

func (ev *evaluator) productOf(n *node) num {
	if n.args[1].infinite() != 0 || n.args[2].infinite() != 0 {
		return ev.infiniteProduct(n)
	}
	first, last := ev.sumLimit(n.args[1], -1), ev.sumLimit(n.args[2], 1)
	stamp := ev.stamps[(n.args[0].free &^ only(n.slot)).innermost()]
	k, product := first, one
	if p := n.partial; p.stamp == stamp && p.first == first && p.last <= last {
		k, product = max(first, p.last+1), p.value
	}
	if !ev.afford(float64(last - k)) {
		return lost
	}
	for ; k <= last && ev.ok(); k++ {
		product = ev.mul(product, ev.term(n, k))
	}
	if ev.err == nil {
		n.partial = partialSum{first: first, last: last, stamp: stamp, value: product}
	}
	return product
}

// diffAt compiles the derivative of a body in t at a place. An order that is no number waits for its value.
func (p *Program) diffAt(t, body, order, place *node) *node {
	if k, ok := order.value.natural(); ok && order.op == opNumber {
		return p.let(t.slot, place, p.derivative(body, t.slot, k))
	}
	return p.make(shape{op: opDiff, slot: t.slot}, body, order, place)
}

func (ev *evaluator) diffAt(n *node) num {
	order, ok := ev.eval(n.args[1]).natural()
	if !ok {
		return ev.fail(undefined("the order of diff is not one of 0, 1, 2, ..."))
	}
	p := ev.program
	p.err, p.steps = nil, 0
	derived := p.derivative(n.args[0], n.slot, order)
	if ev.left -= 50 * int64(p.steps); p.err != nil {
		return ev.fail(p.err)
	}
	ev.set(n.slot, ev.eval(n.args[2]))
	return ev.eval(derived)
}
