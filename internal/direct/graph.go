package direct

import (
	"encoding/binary"
	"math/big"
	"math/bits"
	"slices"

	"github.com/staircase/staircase/internal/lists"
)

// operation is what a node does with its arguments.
type operation uint8

const (
	opNumber operation = iota
	opPi
	opInfinity
	opVariable
	opAdd
	opMul
	opPow
	opCall
	// opDerivative is the derivative of args[0] of an order in a slot. If there is an args[1], it is
	// that derivative by the rules of calculus, to be trusted wherever it has a value.
	opDerivative

	// The rest bind their slot in args[0].

	opLet        // args[1] is the value
	opSum        // args[1] and args[2] are the limits
	opIntegral   // likewise
	opInvLaplace // args[1] is the time
	opProduct    // args[1] and args[2] are the limits, of which one may be infinite
	opDiff       // args[1] is the order of a derivative, and args[2] its place
)

// Variables live in slots. A bound variable has the slot of its depth, so that equal formulas become
// one node; the free names follow.
const boundSlots = 32

// slotSet is a set of slots, in which those from 63 on share a bit.
type slotSet uint64

func only(slot int) slotSet { return 1 << min(slot, 63) }

// innermost returns the highest bound slot of the set, or boundSlots if it has none.
func (s slotSet) innermost() int {
	if uint32(s) == 0 {
		return boundSlots
	}
	return bits.Len32(uint32(s)) - 1
}

// shape is what tells a node from others with the same arguments.
type shape struct {
	op    operation
	slot  int
	order int
	fn    *function
	// periodic marks an integral over a period, and derived a sum or an integral that was differentiated under its sign.
	periodic, derived bool
}

// node is an operation of a formula. Equal subformulas share a node, and a node keeps its value until
// the innermost variable on which it depends changes, so that loops do not repeat what is constant.
type node struct {
	shape
	args []*node
	id   int
	name string // of the bound variable, for messages
	free slotSet
	// level is free.innermost(), and value holds while the stamp of that level is this one.
	level int
	stamp int64
	value num
	// inexact marks a node that may need quadrature, an infinite sum or differences.
	inexact bool
	// integrals is the depth to which it nests integrals.
	integrals int

	landmarks *landmarks // of a binder, once they were asked for
	parts     []*node    // likewise: the binders of its addends
	power     *lastPower
	partial   partialSum
	memo      *memo
	short     *shortNode
}

func (n *node) has(slot int) bool { return n.free&only(slot) != 0 }

func (n *node) is(x num) bool { return n.op == opNumber && n.value == x }

// infinite returns the sign of a limit that is inf or a number times inf, and otherwise 0.
func (n *node) infinite() int {
	switch {
	case n.op == opInfinity:
		return 1
	case n.op == opMul && len(n.args) == 2 && n.args[0].op == opNumber:
		return n.args[0].value.sign() * n.args[1].infinite()
	}
	return 0
}

type nodeKey struct {
	shape
	args string
}

type numberKey struct {
	short float64
	long  string
}

// graph makes nodes, each only once.
type graph struct {
	nodes       map[nodeKey]*node
	numbers     map[numberKey]*node
	derivatives map[[2]int]*node
	count       int
}

func (g *graph) make(s shape, args ...*node) *node {
	ids := make([]byte, 0, 32)
	for _, a := range args {
		ids = binary.AppendUvarint(ids, uint64(a.id))
	}
	key := nodeKey{s, string(ids)}
	if n := g.nodes[key]; n != nil {
		return n
	}
	g.count++
	n := &node{shape: s, args: args, id: g.count}
	for i, a := range args {
		if n.free |= a.free; i == 0 && s.op >= opLet {
			n.free &^= only(s.slot)
		}
		n.inexact, n.integrals = n.inexact || a.inexact, max(n.integrals, a.integrals)
	}
	switch s.op {
	case opVariable:
		n.free = only(s.slot)
	case opSum, opProduct:
		n.inexact = n.inexact || args[1].infinite() != 0 || args[2].infinite() != 0
	case opIntegral:
		n.integrals++
		flat := args[1].infinite() == 0 && args[2].infinite() == 0 && args[0].mayBePolynomial(s.slot)
		n.inexact = n.inexact || !flat && !args[0].mayBeWeighted(s.slot)
	case opInvLaplace:
		n.inexact = true
	}
	n.level = n.free.innermost()
	g.nodes[key] = n
	return n
}

func (g *graph) number(x num) *node {
	key := numberKey{short: x.re}
	if x.big != nil {
		key.long = x.big.rat.Num().Text(32) + "/" + x.big.rat.Denom().Text(32)
	}
	if g.numbers[key] == nil {
		g.count++
		g.numbers[key] = &node{value: x, id: g.count, level: boundSlots}
	}
	return g.numbers[key]
}

func (g *graph) whole(n int) *node       { return g.number(whole(n)) }
func (g *graph) variable(slot int) *node { return g.make(shape{op: opVariable, slot: slot}) }
func (g *graph) sub(a, b *node) *node    { return g.add(a, g.mul(g.whole(-1), b)) }

func (g *graph) call(name string, args ...*node) *node {
	return g.make(shape{op: opCall, fn: functions[name]}, args...)
}

// gather makes a sum or a product, with its numbers folded into one that comes first.
func (g *graph) gather(op operation, neutral num, fold func(x, y *big.Rat) *big.Rat, args []*node) *node {
	constant, rest := neutral, make([]*node, 0, len(args)+1)
	for _, a := range args {
		parts := []*node{a}
		if a.op == opMul && op == opMul {
			parts = a.args
		}
		for _, part := range parts {
			switch {
			case part.op != opNumber:
				rest = append(rest, part)
			case constant == neutral:
				constant = part.value
			case part.value != neutral:
				constant = fraction(fold(constant.rat(), part.value.rat()))
			}
		}
	}
	slices.SortFunc(rest, func(a, b *node) int { return a.id - b.id })
	if constant != neutral || len(rest) == 0 {
		rest = slices.Insert(rest, 0, g.number(constant))
	}
	if len(rest) == 1 {
		return rest[0]
	}
	return g.make(shape{op: op}, rest...)
}

func (g *graph) add(terms ...*node) *node   { return g.gather(opAdd, num{}, addRats, terms) }
func (g *graph) mul(factors ...*node) *node { return g.gather(opMul, one, mulRats, factors) }

// pow makes a power. A negative power of a product is taken factor by factor, and that of a
// function with poles through its reciprocal, which is 0 there.
func (g *graph) pow(base, exponent *node) *node {
	if exponent.is(one) {
		return base
	}
	if n, ok := exponent.value.integer(); ok && exponent.op == opNumber && n < 0 {
		switch {
		case base.op == opMul:
			return g.mul(lists.Map(base.args, func(a *node) *node { return g.pow(a, exponent) })...)
		case base.op == opPow && base.args[1].op == opNumber:
			if m, ok := base.args[1].value.natural(); ok && m > 0 && m < 1<<20 && n > -1<<20 {
				return g.pow(base.args[0], g.whole(m*n))
			}
		case base.op == opCall && base.fn.reciprocal != nil:
			return g.pow(g.make(shape{op: opCall, fn: base.fn.reciprocal}, base.args...), g.whole(-n))
		}
	}
	return g.make(shape{op: opPow}, base, exponent)
}

// let gives a slot a value within a body.
func (g *graph) let(slot int, value, body *node) *node {
	if !body.has(slot) {
		return body
	}
	return g.make(shape{op: opLet, slot: slot}, body, value)
}

// bind makes a binder, and remembers how its variable is called.
func (g *graph) bind(s shape, name string, args ...*node) *node {
	n := g.make(s, args...)
	n.name = name
	return n
}

// substitute puts a value, which holds no higher bound slot, in place of a bound slot.
func (g *graph) substitute(n *node, slot int, value *node, done map[*node]*node) *node {
	switch {
	case !n.has(slot):
		return n
	case n.op == opVariable:
		return value
	case done[n] != nil:
		return done[n]
	case n.op == opDerivative && n.slot == slot:
		return g.let(slot, value, n)
	}
	args := lists.Map(n.args, func(a *node) *node { return g.substitute(a, slot, value, done) })
	done[n] = g.bind(n.shape, n.name, args...)
	return done[n]
}
