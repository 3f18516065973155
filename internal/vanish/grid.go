package vanish

import (
	"context"
	"slices"

	"github.com/staircase/staircase/internal/parallel"
)

// Modulo a prime, a polynomial is 0 if it is 0 on a grid that has more values of each variable than the
// degree in it. On the grid a product costs one multiplication for each point, which is far less than
// multiplying out dense factors. The values are ±1, ±2, …, so that the even and the odd part of a leaf
// serve two points.
//
// The variables get their values in stages, in the order of the axes. The last two are called y and x. All
// values of y are taken at once, so the products are formed on a pair of lines x = ±a at a time.

// grid is the memory for one prime at a time. All its residues are in Montgomery's form.
type grid struct {
	*plan
	axes   []axis
	leaves []dense // a derivative has that of its source
	// turns holds for each derivative the stage of its variable, and -1 for any other node.
	turns []int
	// before and after hold what each stage reads and writes, by the node. The last writes the values.
	before, after            [][][]uint32
	term, zeros, ones, spare []uint32
}

// axis has the values 1, 2, … of a variable, and their negatives.
type axis struct {
	// pairs of values are needed, and half is that number in whole vectors.
	pairs, half int
	// Row j of powers holds the j-th powers of 1, …, half, and row j of slopes the derivatives of the next power.
	powers, slopes []uint32
}

func (a axis) load(m *prime, zeros []uint32) {
	n := a.half
	for i := range n {
		a.powers[i], a.slopes[i], a.powers[n+i] = m.one, m.one, uint32(uint64(i+1)*uint64(m.one)%uint64(m.p))
	}
	for at := n; at < len(a.powers); at += n {
		multiply(a.powers[at:at+n], a.powers[at-n:], a.powers[n:], zeros, m)
		multiply(a.slopes[at:at+n], a.slopes[at-n:], a.powers[n:], a.powers[at:], m)
	}
}

// onGrid tests the roots on a grid with the given axes: at least two variables, of which any may be -1 for none.
func (p *plan) onGrid(ctx context.Context, axes []int) error {
	leaves := make([]dense, len(p.nodes))
	for id, n := range p.nodes {
		if n.diff != "" {
			leaves[id] = leaves[n.source]
		} else if n.products == nil {
			leaves[id] = p.denseOf(n, axes)
		}
	}
	primes, grids := primesAbove(p.bound), make([]*grid, parallel.Cores())
	return parallel.Each(ctx, len(grids), len(primes), func(worker, i int) error {
		if grids[worker] == nil {
			grids[worker] = p.newGrid(axes, leaves)
		}
		grids[worker].load(&primes[i])
		return grids[worker].from(ctx, 0, &primes[i])
	})
}

func (p *plan) newGrid(axes []int, leaves []dense) *grid {
	g, y, longest, widest := &grid{plan: p, leaves: leaves}, len(axes)-2, 0, 0
	for stage, v := range axes {
		a, rows := axis{pairs: degreeIn(p.degrees, v)/2 + 1}, 2
		for _, d := range leaves {
			if d.layers != nil {
				rows, longest = max(rows, d.extents[stage]), max(longest, d.sizes[0])
			}
		}
		a.half, widest = padded(a.pairs), max(widest, padded(a.pairs))
		a.powers, a.slopes = make([]uint32, rows*a.half), make([]uint32, rows*a.half)
		g.axes, g.after = append(g.axes, a), append(g.after, make([][]uint32, len(p.nodes)))
		g.before = append(g.before, make([][]uint32, len(p.nodes)))
	}
	line := 2 * g.axes[y].half
	for id, n := range p.nodes {
		g.turns = append(g.turns, slices.IndexFunc(axes, func(v int) bool { return v >= 0 && p.vars[v] == n.diff }))
		g.after[y+1][id] = make([]uint32, 2*line)
		if d := leaves[id]; n.products == nil {
			if n.diff == "" {
				g.before[0][id] = make([]uint32, d.sizes[0])
			}
			for stage := max(g.turns[id], 0); stage < y; stage++ {
				g.after[stage][id] = make([]uint32, 2*d.sizes[stage+1])
			}
			if g.turns[id] <= y {
				g.after[y][id] = make([]uint32, d.extents[y+1]*line)
			}
		}
	}
	g.before[y+1] = g.after[y]
	g.term, g.ones, g.zeros, g.spare = make([]uint32, 2*line), make([]uint32, 2*line), make([]uint32, max(2*line, widest)), make([]uint32, max(longest, 2*mostFolded))
	return g
}

// load reduces the leaves modulo a prime.
func (g *grid) load(m *prime) {
	for _, a := range g.axes {
		a.load(m, g.zeros)
	}
	for i := range g.ones {
		g.ones[i] = m.one
	}
	// Since fold divides by R, the weight of a layer has the factor R².
	weights := []uint32{uint32(uint64(m.one) * uint64(m.one) % uint64(m.p))}
	for id, coefs := range g.before[0] {
		if d := g.leaves[id]; coefs != nil {
			for len(weights) <= d.limbs {
				weights = append(weights, uint32(uint64(weights[len(weights)-1])<<limbBits%uint64(m.p)))
			}
			fold(coefs, g.spare, append(weights[:d.limbs:d.limbs], (weights[0]+m.p-weights[d.limbs])%m.p), d.layers, m)
		}
	}
}

// from tests the roots for all values of the variables from a stage on.
func (g *grid) from(ctx context.Context, stage int, m *prime) error {
	y := len(g.axes) - 2
	if stage == y {
		g.alongLines(m)
		stage++
	}
	for value := range g.axes[stage].pairs {
		if err := ctx.Err(); err != nil {
			return err
		}
		g.set(stage, value, m)
		if stage > y {
			if !g.zeroOnLines(m) {
				return errNonzero
			}
			continue
		}
		for sign := range 2 {
			for id, both := range g.after[stage] {
				g.before[stage+1][id] = both[sign*len(both)/2:]
			}
			if err := g.from(ctx, stage+1, m); err != nil {
				return err
			}
		}
	}
	return nil
}

// set gives the variable of a stage a value and its negative, in the leaves. Until its turn comes, a
// derivative has no memory of its own.
func (g *grid) set(stage, value int, m *prime) {
	a := g.axes[stage]
	powers, slopes := g.spare[:mostFolded], g.spare[mostFolded:]
	for j := range len(a.powers) / a.half {
		powers[j], slopes[j] = a.powers[j*a.half+value], a.slopes[j*a.half+value]
	}
	for id, out := range g.after[stage] {
		switch n, d := len(out)/2, &g.leaves[id]; {
		case n == 0 || d.layers == nil:
		case g.turns[id] == stage:
			fold(out[:n], out[n:], slopes[:d.extents[stage]-1], g.before[stage][g.nodes[id].source][n:], m)
		default:
			fold(out[:n], out[n:], powers[:d.extents[stage]], g.before[stage][id], m)
		}
	}
}

// alongLines gives y all its values, in each coefficient of a power of x.
func (g *grid) alongLines(m *prime) {
	y := len(g.axes) - 2
	a := g.axes[y]
	for id, out := range g.after[y] {
		coefs, table, first := g.before[y][id], a.powers, 0
		if g.turns[id] == y {
			coefs, table, first = g.before[y][g.nodes[id].source], a.slopes, 1
		}
		for ; len(out) > 0; out = out[2*a.half:] {
			width := g.leaves[id].extents[y]
			fold(out[:a.half], out[a.half:], coefs[first:width], table, m)
			coefs = coefs[width:]
		}
	}
}

// zeroOnLines works out the sums from the values of the leaves, and reports whether the roots are 0.
func (g *grid) zeroOnLines(m *prime) bool {
	values := g.after[len(g.axes)-1]
	for id, out := range values {
		n := &g.nodes[id]
		for i, t := range n.products {
			a, b, sum, count := g.ones, g.ones, out, 0 // the product so far is a·b
			for _, f := range t {
				for range f.exp {
					if count++; count > 2 {
						multiply(g.term, a, b, g.zeros, m)
						b = g.term
					}
					a, b = b, values[f.id]
				}
			}
			if i == 0 {
				sum = g.zeros
			}
			multiply(out, a, b, sum, m)
		}
		if n.root {
			var bits uint32
			for _, x := range out {
				bits |= x
			}
			if bits != 0 {
				return false
			}
		}
	}
	return true
}
