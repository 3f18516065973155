package hgm

import "math"

// A collocation is one Radau IIA step for y′ = A·y on [0, 1]: it finds the
// polynomial of degree s that starts at y(0) and satisfies the equation at the
// s nodes.
//
// The unknowns are the values of y′ at the nodes. A row of A that says only
// y_i′ = κ·y_j needs none, since y_i is an integral of y_j. So a companion system
// takes one s×s solve whatever its size.
type collocation struct {
	*tableau
	n      int
	a, abs []float64 // A at each node, and the sizes of the terms that gave it
	end    []float64 // the result, y(1)

	system  lu
	rhs     []float64 // takes y(0) to the right-hand side of the system
	slopes  []float64 // the unknowns
	size    []float64
	weights []float64
}

func newCollocation(t *tableau, n int) *collocation {
	return &collocation{tableau: t, n: n, a: make([]float64, t.s*n*n), abs: make([]float64, t.s*n*n), end: make([]float64, n)}
}

// matrix returns A and its sizes at node j.
func (c *collocation) matrix(j int) (a, abs []float64) {
	size := c.n * c.n
	return c.a[j*size:][:size], c.abs[j*size:][:size]
}

// chains records which components are integrals of others.
type chains struct {
	next   []int     // j if y_i′ = factor[i]·y_j, or else -1
	factor []float64 //
	depth  []int     // y_i is gain[i] times the depth[i]-fold integral of block[i]'s unknowns
	gain   []float64
	block  []int
	heads  []int // the component of each block
}

// find reads the chains from the matrices at all nodes.
func (ch *chains) find(steps ...*collocation) {
	n := steps[0].n
	ch.next, ch.depth, ch.block = zeroed(ch.next, n), zeroed(ch.depth, n), zeroed(ch.block, n)
	ch.factor, ch.gain, ch.heads = zeroed(ch.factor, n), zeroed(ch.gain, n), ch.heads[:0]
	for i := n - 1; i >= 0; i-- {
		j := soleEntry(i, steps)
		if j > i && ch.depth[j] < maxDepth {
			ch.next[i], ch.factor[i] = j, steps[0].a[i*n+j]
			ch.depth[i], ch.gain[i], ch.block[i] = ch.depth[j]+1, ch.factor[i]*ch.gain[j], ch.block[j]
			continue
		}
		ch.next[i], ch.depth[i], ch.gain[i], ch.block[i] = -1, 1, 1, len(ch.heads)
		ch.heads = append(ch.heads, i)
	}
}

// soleEntry returns j if row i is the same multiple of unit vector j at all nodes, or else -1.
func soleEntry(i int, steps []*collocation) int {
	n := steps[0].n
	first, sole := steps[0].a[i*n:][:n], -1
	for j, v := range first {
		if v != 0 && sole >= 0 {
			return -1
		} else if v != 0 {
			sole = j
		}
	}
	for _, c := range steps {
		for node := range c.s {
			for j, v := range c.a[(node*n+i)*n:][:n] {
				if v != first[j] {
					return -1
				}
			}
		}
	}
	return sole
}

// addTaylor adds to row, which multiplies y(0), weight times the part of y_i(x)
// that does not depend on the unknowns.
func (ch *chains) addTaylor(row []float64, i int, x, weight float64) {
	for m := 1.0; i >= 0; m++ {
		row[i] += weight
		weight *= ch.factor[i] * x / m
		i = ch.next[i]
	}
}

// taylor returns that part for the given y(0), and the sum of the sizes of its terms.
func (ch *chains) taylor(y []float64, i int, x float64) (sum, size float64) {
	for m, weight := 1.0, 1.0; i >= 0; m++ {
		sum, size = sum+weight*y[i], size+math.Abs(weight*y[i])
		weight *= ch.factor[i] * x / m
		i = ch.next[i]
	}
	return sum, size
}

// integral returns the row that takes the unknowns of component i's block to
// its value at a node, apart from the gain.
func (c *collocation) integral(ch *chains, i, node int) []float64 {
	return c.power[ch.depth[i]-1][node*c.s:][:c.s]
}

// solve takes the step from y.
func (c *collocation) solve(ch *chains, y []float64) {
	n, s := c.n, c.s
	unknowns := len(ch.heads) * s
	c.system.reset(unknowns)
	c.rhs, c.slopes = zeroed(c.rhs, unknowns*n), zeroed(c.slopes, unknowns)
	for b, head := range ch.heads {
		for node, x := range c.nodes {
			eq := b*s + node
			row, rhs := c.system.row(eq), c.rhs[eq*n:][:n]
			row[eq] = 1
			for i, a := range c.a[(node*n+head)*n:][:n] {
				addMul(row[ch.block[i]*s:], -a*ch.gain[i], c.integral(ch, i, node))
				ch.addTaylor(rhs, i, x, a)
			}
			c.slopes[eq] = dot(rhs, y)
		}
	}
	c.system.factor()
	c.system.solve(c.slopes)
	for i := range n {
		known, _ := ch.taylor(y, i, 1)
		c.end[i] = known + ch.gain[i]*dot(c.integral(ch, i, s-1), c.slopes[ch.block[i]*s:])
	}
}

// sensitivity fills phi with the step's transition matrix, and returns a matrix
// with n rows whose columns are the effects on y(1) of the rounding errors: one
// for each equation of the system, and one for each component's last sum.
func (c *collocation) sensitivity(ch *chains, y, phi []float64) (noise []float64) {
	const unit = 0x1p-52
	n, s, unknowns := c.n, c.s, c.system.n
	width := unknowns + n
	c.size, c.weights = zeroed(c.size, s*n+unknowns), zeroed(c.weights, n*width)
	residual := c.size[s*n:]
	for node, x := range c.nodes {
		size := c.size[node*n:][:n]
		for i := range n {
			_, known := ch.taylor(y, i, x)
			size[i] = known + math.Abs(ch.gain[i])*absDot(c.integral(ch, i, node), c.slopes[ch.block[i]*s:])
		}
		for b, head := range ch.heads {
			residual[b*s+node] = unit * (math.Abs(c.slopes[b*s+node]) + dot(size, c.abs[(node*n+head)*n:]))
		}
	}
	clear(phi)
	for i := range n {
		w, row := c.weights[i*width:][:width], phi[i*n:][:n]
		addMul(w[ch.block[i]*s:], ch.gain[i], c.integral(ch, i, s-1))
		c.system.solveRow(w[:unknowns])
		ch.addTaylor(row, i, 1, 1)
		for eq, r := range residual {
			addMul(row, w[eq], c.rhs[eq*n:][:n])
			w[eq] *= r
		}
		w[unknowns+i] = unit * c.size[(s-1)*n+i]
	}
	return c.weights
}
