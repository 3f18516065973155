package hgm

import (
	"math"

	"github.com/staircase/staircase/hgm/internal/nodes"
)

// A collocation is one Radau IIA step for y′ = A·y on [0, 1]: it finds the
// polynomial of degree s that starts at y(0) and satisfies the equation at the
// s nodes.
//
// The unknowns are the values of y′ at the nodes, for the heads of the chains
// only. So a companion system takes one s×s solve whatever its size.
type collocation struct {
	samples
	*tableau
	end []float64 // the result, y(1)

	system nodes.System
	slopes []nodes.Vector // the unknowns
	values []nodes.Vector // one for each component
	rhs    []nodes.Vector
}

// samples holds a matrix at the nodes. Entries that are 0 at all of them may hold anything.
type samples struct {
	t      nodes.Vector
	den    [2]nodes.Vector // room for the field
	a, abs []nodes.Vector  // A, and bounds on its rounding errors in units of 2^-52
}

func newCollocation(t *tableau, n int) *collocation {
	return &collocation{tableau: t, samples: samples{a: make([]nodes.Vector, n*n), abs: make([]nodes.Vector, n*n)}, end: make([]float64, n), values: make([]nodes.Vector, n)}
}

// An integral says how a component follows from its chain: y_i(x) is Σ terms[m]·x^m/m!, plus gain times the
// integral of its block's unknowns, taken as often as the chain is long.
type integral struct {
	weights [maxDepth]float64 // of the chain's values at 0, in the terms
	terms   [maxDepth]float64
	gain    float64
	known   float64 // the sum of the terms at x = 1
}

// integrals fills in those of a step from y with the matrix a.
func (s *shape) integrals(all []integral, a []nodes.Vector, y []float64) {
	for i, chain := range s.chain {
		in := &all[i]
		in.gain, in.known = 1, 0
		for m, j := range chain {
			if m > 0 {
				in.gain *= a[chain[m-1]*s.n+j][0]
			}
			in.weights[m], in.terms[m] = in.gain, in.gain*y[j]
			in.known += in.terms[m] * inverseFactorials[m]
		}
	}
}

var inverseFactorials = [maxDepth]float64{1, 1, 1.0 / 2, 1.0 / 6, 1.0 / 24, 1.0 / 120, 1.0 / 720, 1.0 / 5040}

// solve takes the step. With weigh set, it also finds the effect of each equation on each component of y(1).
func (c *collocation) solve(s *shape, integrals []integral, weigh bool) {
	more := 0
	if weigh {
		more = s.n
	}
	c.system.Reset(len(s.heads), c.s, more)
	c.slopes = zeroed(c.slopes, len(s.heads))
	clear(c.values)
	for i, chain := range s.chain {
		nodes.Combine(&c.values[i], integrals[i].terms[:len(chain)], c.monomials[:])
		if weigh {
			nodes.Scale(c.system.More(i)[s.block[i]:][:1], integrals[i].gain, c.power[len(chain)-1][c.s-1:])
		}
	}
	for b, head := range s.heads {
		for _, i := range s.columns[head] {
			a := &c.a[head*s.n+i]
			c.system.AddBlock(b, s.block[i], -integrals[i].gain, a, c.power[len(s.chain[i])-1][:])
			nodes.AddProducts(c.slopes[b:b+1], 1, a, c.values[i:])
		}
	}
	c.system.Solve(c.slopes)
	for i, chain := range s.chain {
		c.end[i] = integrals[i].known + integrals[i].gain*nodes.Dot(c.power[len(chain)-1][c.s-1:c.s], c.slopes[s.block[i]:])
	}
}

// refine corrects y(1) for what the unknowns leave of their equations. Elimination mixes these, and with them the
// rounding errors of large components and small ones. After this only those remain that each equation has by itself.
func (c *collocation) refine(s *shape, integrals []integral) {
	c.rhs = zeroed(c.rhs, len(s.heads)+1)
	residuals, integral := c.rhs[1:], c.rhs[:1]
	for i, chain := range s.chain {
		nodes.Clear(integral)
		nodes.Combine(&integral[0], c.slopes[s.block[i]][:c.s], c.columns[len(chain)-1][:])
		nodes.AddScaled(c.values[i:i+1], integrals[i].gain, integral)
	}
	nodes.Scale(residuals, -1, c.slopes)
	for b, head := range s.heads {
		for _, i := range s.columns[head] {
			nodes.AddProducts(residuals[b:b+1], 1, &c.a[head*s.n+i], c.values[i:])
		}
	}
	for i := range c.end {
		c.end[i] += nodes.Dot(residuals, c.system.Weights(i))
	}
}

// transition fills phi with the step's transition matrix.
func (c *collocation) transition(s *shape, integrals []integral, phi []float64) {
	n, blocks := s.n, len(s.heads)
	c.rhs = zeroed(c.rhs, n*blocks) // the right side for each unit vector
	for b, head := range s.heads {
		for _, i := range s.columns[head] {
			for m, j := range s.chain[i] {
				nodes.AddProducts(c.rhs[j*blocks+b:][:1], integrals[i].weights[m], &c.a[head*n+i], c.monomials[m:])
			}
		}
	}
	for i, chain := range s.chain {
		row, weights := phi[i*n:][:n], c.system.Weights(i)
		for j := range row {
			row[j] = nodes.Dot(weights, c.rhs[j*blocks:])
		}
		for m, j := range chain {
			row[j] += integrals[i].weights[m] * inverseFactorials[m]
		}
	}
}

// rounding adds the effects of the rounding errors on y(1) to the rows of e: one column for each equation
// of the system, and one for each component's last sum.
func (c *collocation) rounding(s *shape, integrals []integral, e *ellipsoid) {
	const unit = 3 * 0x1p-53 // a coefficient errs alike at all nodes and steps, so this has a margin
	sizes := c.values
	clear(sizes)
	residuals := append(c.rhs[:0], c.slopes...)
	for b := range residuals {
		nodes.Abs(&residuals[b], &residuals[b])
	}
	for i, chain := range s.chain {
		var terms [maxDepth]float64
		for m := range chain {
			terms[m] = math.Abs(integrals[i].terms[m])
		}
		nodes.Combine(&sizes[i], residuals[s.block[i]][:c.s], c.sizes[len(chain)-1][:])
		nodes.Scale(sizes[i:i+1], math.Abs(integrals[i].gain), sizes[i:])
		nodes.Combine(&sizes[i], terms[:len(chain)], c.monomials[:])
		*e.own(i, i) = unit * sizes[i][c.s-1]
	}
	for b, head := range s.heads {
		for _, i := range s.columns[head] {
			nodes.AddProducts(residuals[b:b+1], 1, &c.abs[head*s.n+i], sizes[i:])
		}
		for i := range s.n {
			nodes.AddProducts(e.blocks(i)[b:b+1], unit, &residuals[b], c.system.Weights(i)[b:])
		}
	}
}
