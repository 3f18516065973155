package lanes

import (
	"math/big"
	"slices"
)

// Program is a finished computation. It is immutable.
type Program struct {
	stages    []stage
	registers int
	numbers   []number
	words     []big.Word
	// held lists the integers that stand in registers, with their numbers.
	held            [][2]uint32
	inputs, outputs []uint32
}

// stage inverts one register, unless it is the first, and then runs its code.
type stage struct {
	invert uint32
	code   []uint32
}

// assembler gives the values their registers, and writes the code.
type assembler struct {
	*Builder
	p      Program
	places []uint32 // register, plus 1
	uses   []int32  // that are still to come
	free   []uint32
	code   []uint32
}

// unused returns a register that nothing has written.
func (a *assembler) unused() uint32 {
	a.p.registers++
	return uint32(a.p.registers - 1)
}

// fresh returns the register that was freed last, which is likely to be in the cache.
func (a *assembler) fresh() (r uint32) {
	if len(a.free) == 0 {
		return a.unused()
	}
	r, a.free = a.free[len(a.free)-1], a.free[:len(a.free)-1]
	return r
}

// place returns the register of an integer, an input, or a value that has been computed.
func (a *assembler) place(v Value) uint32 {
	if a.places[v] == 0 {
		if a.places[v] = a.unused() + 1; a.values[v].kind == integer {
			a.p.held = append(a.p.held, [2]uint32{a.places[v] - 1, uint32(a.values[v].start)})
		}
	}
	return a.places[v] - 1
}

// used counts the operands of a value as read.
func (a *assembler) used(v Value) {
	for _, p := range a.products[a.values[v].start:a.values[v].end] {
		for _, x := range p {
			if a.uses[x]--; a.uses[x] == 0 && a.values[x].kind >= sum {
				a.free = append(a.free, a.places[x]-1)
			}
		}
	}
}

func (a *assembler) multiply(target, x, y uint32) uint32 {
	a.code = append(a.code, target*vectorSize, 0, 1, x*vectorSize, y*vectorSize)
	return target
}

func (a *assembler) sum(v Value) {
	products, head := a.products[a.values[v].start:a.values[v].end], len(a.code)
	a.code = append(a.code, 0, 0, 0)
	for _, p := range products {
		if c := a.values[p[0]]; c.kind == integer {
			a.code = append(a.code, uint32(c.start)*constantSize, a.place(p[1])*vectorSize)
			a.code[head+1]++
		}
	}
	for _, p := range products {
		if a.values[p[0]].kind != integer {
			a.code = append(a.code, a.place(p[0])*vectorSize, a.place(p[1])*vectorSize)
			a.code[head+2]++
		}
	}
	a.used(v)
	a.places[v] = a.fresh() + 1
	a.code[head] = a.place(v) * vectorSize
}

// invert begins a stage with inverses, which take one inversion together.
func (a *assembler) invert(list []Value) {
	operand := func(i int) uint32 { return a.place(a.products[a.values[list[i]].start][0]) }
	prefixes := []uint32{a.multiply(a.fresh(), operand(0), a.place(One))}
	for i := 1; i < len(list); i++ {
		prefixes = append(prefixes, a.multiply(a.fresh(), prefixes[i-1], operand(i)))
	}
	rest := prefixes[len(list)-1]
	a.end()
	a.p.stages = append(a.p.stages, stage{invert: rest})
	for i := len(list) - 1; i > 0; i-- {
		a.places[list[i]] = a.multiply(prefixes[i-1], rest, prefixes[i-1]) + 1
		rest = a.multiply(rest, rest, operand(i))
	}
	a.places[list[0]] = rest + 1
	for _, v := range list {
		a.used(v)
	}
}

func (a *assembler) end() {
	a.p.stages[len(a.p.stages)-1].code, a.code = slices.Clip(a.code), a.code[len(a.code):]
}

// Program returns the part of the computation that the outputs need.
func (b *Builder) Program(outputs []Value) *Program {
	uses, size, last := make([]int32, len(b.values)), 0, int32(0)
	for _, v := range outputs {
		uses[v], last = 1, max(last, b.values[v].stage)
	}
	// The sums of a stage form a list, in the order of recording.
	inverses, firsts, next := make([][]Value, last+1), make([]Value, last+1), make([]Value, len(b.values))
	wanted := slices.Repeat([]int32{last}, len(b.values)) // the first stage that reads each value
	for i, v := range slices.Backward(b.values) {
		if uses[i] == 0 || v.kind < sum {
			continue
		}
		if v.late {
			v.stage = wanted[i]
		}
		reads := v.stage
		if v.kind == inverse {
			reads--
		}
		for _, p := range b.products[v.start:v.end] {
			for _, x := range p {
				uses[x], wanted[x] = uses[x]+1, min(wanted[x], reads)
			}
		}
		if size += 3 + 2*int(v.end-v.start); v.kind == sum {
			firsts[v.stage], next[i] = Value(i), firsts[v.stage]
		} else {
			inverses[v.stage], size = append(inverses[v.stage], Value(i)), size+10
		}
	}
	a := assembler{b, Program{stages: make([]stage, 1), numbers: slices.Clone(b.numbers), words: slices.Clone(b.words)}, make([]uint32, len(b.values)), uses, nil, make([]uint32, 0, size)}
	a.place(One)
	for _, v := range b.inputs {
		a.p.inputs = append(a.p.inputs, a.place(v))
	}
	for s, first := range firsts {
		if s > 0 {
			a.invert(inverses[s])
		}
		for v := first; v != Zero; v = next[v] {
			a.sum(v)
		}
	}
	a.end()
	for _, v := range outputs {
		a.p.outputs = append(a.p.outputs, a.place(v))
	}
	p := a.p
	return &p
}
