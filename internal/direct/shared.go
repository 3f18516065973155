package direct

import (
	"encoding/binary"
	"slices"
	"strings"
)

// A Memory holds the values of outermost integrals and series, for all the programs that share it. A value that
// is recalled takes from the budget what it cost. The zero Memory is ready for use, by one goroutine.
type Memory struct {
	// formulas numbers the nodes of all programs, equal ones alike.
	formulas map[nodeKey]int
	values   map[sharedKey]sharedValue
}

// Share makes the program use a memory.
func (p *Program) Share(m *Memory) { p.memory = m }

type sharedKey struct {
	formula int
	point   string
	mode
	closedOnly, provenOnly, patient, wary bool
}

type sharedValue struct {
	value num
	cost  int64
}

// numberOf returns the number of a node, in which a free name counts by its spelling, not by its slot.
func (m *Memory) numberOf(n *node, names []string, done map[*node]int) int {
	if number, ok := done[n]; ok {
		return number
	}
	key, args := nodeKey{shape: n.shape}, make([]int, len(n.args))
	for i, a := range n.args {
		args[i] = m.numberOf(a, names, done)
	}
	if n.op == opAdd || n.op == opMul {
		slices.Sort(args)
	}
	var text []byte
	for _, a := range args {
		text = binary.AppendUvarint(text, uint64(a))
	}
	if key.args = string(text); n.op == opNumber {
		key.args = n.value.rat().String()
	} else if n.slot >= boundSlots {
		key.slot, key.args = boundSlots, names[n.slot-boundSlots]+":"+key.args
	}
	if m.formulas == nil {
		m.formulas = map[nodeKey]int{}
	}
	if m.formulas[key] == 0 {
		m.formulas[key] = len(m.formulas) + 1
	}
	done[n] = m.formulas[key]
	return done[n]
}

// shared is [evaluator.binder] for a node without bound variables from outside, unless the memory has its estimate.
func (ev *evaluator) shared(n *node) num {
	m, names := ev.program.memory, ev.program.names
	if len(ev.slots) != boundSlots+len(names) { // a change of variable has added constants
		return ev.binder(n)
	}
	var point []string
	for i, x := range ev.slots[boundSlots:] {
		if !n.has(boundSlots + i) {
			continue
		}
		if !x.isExact() {
			return ev.binder(n)
		}
		point = append(point, names[i]+"="+x.rat().String()+",")
	}
	slices.Sort(point)
	key := sharedKey{m.numberOf(n, names, map[*node]int{}), strings.Join(point, ""), ev.mode, ev.closedOnly, ev.provenOnly, ev.patient, ev.wary}
	if known, ok := m.values[key]; ok && known.cost <= ev.left {
		ev.left, ev.estimated = ev.left-known.cost, true
		return known.value
	}
	before := ev.left
	x := ev.binder(n)
	// Only estimates are kept, since what is recalled counts as one.
	if ev.err == nil && ev.estimated && !x.isExact() && !x.isLost() {
		keep(&m.values, key, sharedValue{x, before - ev.left})
	}
	return x
}
