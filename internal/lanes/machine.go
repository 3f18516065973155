package lanes

import "github.com/staircase/staircase/internal/modp"

// Machine runs a program. One goroutine uses it at a time.
type Machine struct {
	p         *Program
	f         Field
	registers []vector
	constants []uint64
}

// Inputs returns the number of inputs.
func (p *Program) Inputs() int { return len(p.inputs) }

// Outputs returns the number of outputs.
func (p *Program) Outputs() int { return len(p.outputs) }

// Size returns about the number of products.
func (p *Program) Size() (n int) {
	for _, s := range p.stages {
		n += len(s.code) / 2
	}
	return n
}

// NewMachine returns a machine for the program.
func (p *Program) NewMachine() *Machine {
	return &Machine{p: p, registers: make([]vector, p.registers), constants: make([]uint64, len(p.numbers))}
}

func (m *Machine) setField(f Field) {
	var reducer modp.Reducer
	for i, n := range m.p.numbers {
		var residue uint64
		if words := m.p.words[n.start:n.end]; len(words) == 1 {
			residue = f.MulBy(uint64(words[0]), f.up)
		} else {
			residue = f.MulBy(reducer.Words(f.Field, words), f.up)
		}
		if n.negative {
			residue = f.Neg(residue)
		}
		m.constants[i] = pack(residue)
	}
	for _, h := range m.p.held {
		for k := range Width {
			m.registers[h[0]][k] = m.constants[h[1]]
		}
	}
	m.f = f
}

// Run writes the outputs at each point, of which there are from 1 to [Width], into out. It returns false
// if it has to invert 0 at any of them.
func (m *Machine) Run(f Field, points, out [][]uint64) bool {
	if f != m.f {
		m.setField(f)
	}
	for v, at := range m.p.inputs {
		for k := range Width {
			m.registers[at][k] = pack(f.MulBy(points[min(k, len(points)-1)][v], f.up))
		}
	}
	for i, s := range m.p.stages {
		if i > 0 && !f.invert(&m.registers[s.invert]) {
			return false
		}
		run(s.code, m.registers, m.constants, f.high)
	}
	for k, values := range out {
		for c, at := range m.p.outputs {
			values[c] = f.MulBy(unpack(m.registers[at][k]), f.down)
		}
	}
	return true
}

func (f Field) invert(v *vector) bool {
	var prefixes vector
	product := uint64(1)
	for k, x := range v {
		v[k] = f.MulBy(unpack(x), f.down)
		prefixes[k], product = product, f.Mul(product, v[k])
	}
	if product == 0 {
		return false
	}
	product = f.MulBy(f.Inv(product), f.up)
	for k := Width - 1; k >= 0; k-- {
		v[k], product = pack(f.Mul(product, prefixes[k])), f.Mul(product, v[k])
	}
	return true
}
