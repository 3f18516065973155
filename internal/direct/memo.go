package direct

import (
	"math"
	"math/bits"
	"slices"
)

// A node keeps its value while its innermost variable does. That does not serve an inner sum that skips
// a variable about it, as H(m) does in Σ_n Σ_m c(n,m)·H(m), nor an integral that depends on m and j only
// through m − j. Such a binder remembers its values.

// maxRemembered limits the values that one binder keeps.
const maxRemembered = 1 << 14

// A memo holds the values of a binder by those of its inputs.
type memo struct {
	// inputs are the largest polynomials in outer variables that it holds. There are none if they never repeat.
	inputs []*node
	values map[memoKey]num
}

type memoKey struct {
	stamp  int64 // of the free names and the mode
	inputs string
}

func newMemo(n *node) *memo {
	m, seen := &memo{values: map[memoKey]num{}}, map[*node]bool{}
	outer := uint32(n.free)
	var visit func(a *node)
	visit = func(a *node) {
		if seen[a] || uint32(a.free)&outer == 0 {
			return
		}
		if seen[a] = true; uint32(a.free)&^outer == 0 && a.isArithmetic() {
			m.inputs = append(m.inputs, a)
			return
		}
		for _, arg := range a.args {
			visit(arg)
		}
	}
	visit(n)
	if min(len(m.inputs), bits.OnesCount32(outer)) >= n.slot || outer>>n.slot != 0 {
		m.inputs = nil
	}
	return m
}

// isArithmetic reports whether n only adds and multiplies numbers and variables, so that it cannot fail.
func (n *node) isArithmetic() bool {
	return n.op == opNumber || n.op == opVariable ||
		(n.op == opAdd || n.op == opMul) && !slices.ContainsFunc(n.args, func(a *node) bool { return !a.isArithmetic() })
}

// remembered is [evaluator.binder], unless the binder has had the same exact inputs before.
func (ev *evaluator) remembered(n *node) num {
	if n.level == boundSlots && n.inexact && n.op != opLet && ev.program.memory != nil && ev.quadratures == 0 {
		return ev.shared(n)
	}
	if n.op == opLet || n.slot < 2 || n.level == boundSlots {
		return ev.binder(n)
	}
	if n.memo == nil {
		n.memo = newMemo(n)
	}
	key := memoKey{stamp: ev.stamps[boundSlots]}
	for _, a := range n.memo.inputs {
		x := ev.eval(a)
		if !x.isExact() {
			return ev.binder(n)
		}
		key.inputs += x.rat().String() + ","
	}
	x, ok := n.memo.values[key]
	if !ok {
		if x = ev.binder(n); len(n.memo.values) == maxRemembered {
			clear(n.memo.values)
		}
		if ev.err == nil && n.memo.inputs != nil {
			n.memo.values[key] = x
		}
	}
	return x
}

// keep adds an entry to a table of limited size, which may be nil.
func keep[K comparable, V any](table *map[K]V, key K, value V) {
	if *table == nil {
		*table = map[K]V{}
	} else if len(*table) == maxRemembered {
		clear(*table)
	}
	(*table)[key] = value
}

// callKey is a call with at most two real arguments in machine form: their midpoints and radii, as bits.
type callKey struct {
	fn   *function
	args [4]uint64
}

// rememberedCall is [evaluator.call], unless a quadrature in machine arithmetic has made the same costly call before.
// An integral, its derivatives and its values at other points mostly share their abscissas, and so some factors.
func (ev *evaluator) rememberedCall(fn *function, args arguments) num {
	a, b := args[0], args[1]
	if !fn.cancels || !ev.isMachine() || ev.quadratures != 1 || !ev.estimated || len(fn.Arguments) > 2 || !a.isPlain() || !b.isPlain() {
		return ev.call(fn, args)
	}
	key := callKey{fn, [...]uint64{math.Float64bits(a.re), math.Float64bits(a.rad), math.Float64bits(b.re), math.Float64bits(b.rad)}}
	x, known := ev.program.calls[key]
	if ev.left -= 4; !known {
		if x = ev.call(fn, args); ev.err == nil {
			keep(&ev.program.calls, key, x)
		}
	}
	return x
}
