package vanish

import (
	"context"
	"math/big"
	"math/bits"
	"slices"

	"github.com/staircase/staircase/internal/parallel"
)

// Modulo a prime, a polynomial in x and y is 0 if it is 0 on a grid that has more values of each variable
// than the degree in it. On the grid a product costs one multiplication for each point, which is far
// less than multiplying out dense factors. The values are ±1, ±2, …, so that the even and the odd part of
// a leaf serve two points. The grid is taken by pairs of lines x = ±a.

// Limits of the method. The first is what [fold] can add up.
const (
	mostFolded = 2 * mostProducts
	mostOnAxis = 2048
	limbBits   = 28
)

// plane returns the variables x and y, of which either may be -1 for none, if the plan suits the method.
func (p *plan) plane() (axes [2]int, ok bool) {
	axes = [2]int{-1, -1}
	for v, d := range p.degrees {
		switch {
		case d == 0:
		case axes[0] >= 0 || d >= mostOnAxis:
			return axes, false
		case d > degreeIn(p.degrees, axes[1]):
			axes = [2]int{axes[1], v}
		default:
			axes[0] = v
		}
	}
	terms, passes, stored := 0, 0, 0
	for _, n := range p.nodes {
		if dx, dy := degreeIn(n.degrees, axes[0]), degreeIn(n.degrees, axes[1]); n.products == nil {
			if max(dx, dy, limbsFor(n.norm)) >= mostFolded {
				return axes, false
			}
			terms, passes = terms+n.leaf.Len(), passes+dx+1
			stored += (dx + 1) * (degreeIn(p.degrees, axes[1]) + (dy+1)*limbsFor(n.norm))
		}
		for _, t := range n.products {
			for _, f := range t {
				passes += f.exp
			}
		}
	}
	points := (degreeIn(p.degrees, axes[0]) + 1) * (degreeIn(p.degrees, axes[1]) + 1)
	work := int64(points) * int64(passes) / 8 * int64(p.bound.BitLen()/limbBits+1)
	return axes, points <= 32*terms && work <= maxWork && stored <= 4*maxTerms
}

func degreeIn(degrees []int, v int) int {
	if v < 0 || v >= len(degrees) {
		return 0
	}
	return degrees[v]
}

func limbsFor(n *big.Int) int { return n.BitLen()/limbBits + 1 }

// padded rounds up to whole vectors.
func padded(n int) int { return (n + 7) &^ 7 }

// dense holds the coefficients of a leaf, that of x^i·y^j in place i·width+j of each layer. The layers are
// the digits of the magnitudes in base B = 2^limbBits, the lowest first. A negative number has their
// complements, and 1 in a further layer, which counts 1 − B^limbs.
type dense struct {
	height, width, limbs int
	layers               []uint32
}

func (p *plan) denseOf(n planned, axes [2]int) dense {
	d := dense{height: degreeIn(n.degrees, axes[0]) + 1, width: degreeIn(n.degrees, axes[1]) + 1, limbs: limbsFor(n.norm)}
	size := padded(d.height * d.width)
	d.layers = make([]uint32, size*(d.limbs+1))
	var strides []int
	for _, name := range n.leaf.Vars() {
		if strides = append(strides, 1); slices.Index(p.vars, name) == axes[0] {
			strides[len(strides)-1] = d.width
		}
	}
	const mask = 1<<limbBits - 1
	for exps, c := range n.leaf.View() {
		at, flip, words := 0, uint32(0), c.Bits()
		for i, e := range exps {
			at += e * strides[i]
		}
		if c.Sign() < 0 {
			flip, d.layers[d.limbs*size+at] = mask, 1
		}
		for l := range d.limbs {
			var limb big.Word
			if w, shift := l*limbBits/bits.UintSize, l*limbBits%bits.UintSize; w+1 < len(words) {
				limb = words[w]>>shift | words[w+1]<<(bits.UintSize-shift)
			} else if w < len(words) {
				limb = words[w] >> shift
			}
			d.layers[l*size+at] = uint32(limb)&mask ^ flip
		}
	}
	return d
}

// grid is the memory for one prime at a time. All its residues are in Montgomery's form.
type grid struct {
	*plan
	axes   [2]int
	leaves []dense
	x, y   axis
	// For each node: its coefficients, those of x^0, x^1, … along a line, and its values on two lines.
	coefs, lines, values     [][]uint32
	term, zeros, ones, spare []uint32
}

// axis has the values 1, …, half of a variable, and their negatives.
type axis struct {
	half int
	// Row j of powers holds the j-th powers of 1, …, half, and row j of slopes the derivatives of the next power.
	powers, slopes []uint32
}

func newAxis(degree, rows int) axis {
	half := padded(degree/2 + 1)
	return axis{half, make([]uint32, max(rows, 2)*half), make([]uint32, max(rows, 2)*half)}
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

// onPlane tests the roots on a grid.
func (p *plan) onPlane(ctx context.Context, axes [2]int) error {
	leaves := make([]dense, len(p.nodes))
	for id, n := range p.nodes {
		if !n.leaf.IsZero() {
			leaves[id] = p.denseOf(n, axes)
		}
	}
	primes, grids := primesAbove(p.bound), make([]*grid, parallel.Cores())
	return parallel.Each(ctx, len(grids), len(primes), func(worker, i int) error {
		if grids[worker] == nil {
			grids[worker] = p.newGrid(axes, leaves)
		}
		g := grids[worker]
		g.load(&primes[i])
		for x := range degreeIn(p.degrees, axes[0])/2 + 1 {
			if err := ctx.Err(); err != nil {
				return err
			}
			if !g.zeroAt(x, &primes[i]) {
				return errNonzero
			}
		}
		return nil
	})
}

func (p *plan) newGrid(axes [2]int, leaves []dense) *grid {
	height, width, size := 0, 0, 0
	for _, d := range leaves {
		height, width, size = max(height, d.height), max(width, d.width), max(size, padded(d.height*d.width))
	}
	g := &grid{plan: p, axes: axes, leaves: leaves, x: newAxis(degreeIn(p.degrees, axes[0]), height), y: newAxis(degreeIn(p.degrees, axes[1]), width)}
	line := 2 * g.y.half
	for id, n := range p.nodes {
		d := leaves[id]
		g.coefs, g.values = append(g.coefs, make([]uint32, padded(d.height*d.width))), append(g.values, make([]uint32, 2*line))
		if n.diff != "" && !g.inX(n) {
			d = leaves[n.source]
		}
		g.lines = append(g.lines, make([]uint32, d.height*line))
	}
	g.term, g.ones, g.zeros, g.spare = make([]uint32, 2*line), make([]uint32, 2*line), make([]uint32, max(2*line, g.x.half)), make([]uint32, max(size, 2*height))
	return g
}

// inX reports whether a node is a derivative in x.
func (g *grid) inX(n planned) bool { return g.axes[0] >= 0 && n.diff == g.vars[g.axes[0]] }

// load reduces the leaves modulo a prime, and gives values to y.
func (g *grid) load(m *prime) {
	g.x.load(m, g.zeros)
	g.y.load(m, g.zeros)
	for i := range g.ones {
		g.ones[i] = m.one
	}
	// Since fold divides by R, the weight of a layer has the factor R².
	weights := []uint32{uint32(uint64(m.one) * uint64(m.one) % uint64(m.p))}
	for id, n := range g.nodes {
		d, coefs, table, from := g.leaves[id], g.coefs[id], g.y.powers, 0
		if !n.leaf.IsZero() {
			for len(weights) <= d.limbs {
				weights = append(weights, uint32(uint64(weights[len(weights)-1])<<limbBits%uint64(m.p)))
			}
			fold(coefs, g.spare, append(weights[:d.limbs:d.limbs], (weights[0]+m.p-weights[d.limbs])%m.p), d.layers, m)
		} else if len(g.lines[id]) > 0 {
			d, coefs, table, from = g.leaves[n.source], g.coefs[n.source], g.y.slopes, 1
		}
		for i := range d.height {
			line := g.lines[id][2*g.y.half*i:]
			fold(line[:g.y.half], line[g.y.half:], coefs[i*d.width+from:(i+1)*d.width], table, m)
		}
	}
}

// zeroAt reports whether the roots are 0 on the lines at x+1 and its negative.
func (g *grid) zeroAt(x int, m *prime) bool {
	line, height := 2*g.y.half, min(len(g.x.powers)/g.x.half, len(g.spare)/2)
	powers, slopes := g.spare[:height], g.spare[height:]
	for i := range height {
		powers[i], slopes[i] = g.x.powers[i*g.x.half+x], g.x.slopes[i*g.x.half+x]
	}
	for id, n := range g.nodes {
		switch out := g.values[id]; {
		case n.products != nil:
			clear(out)
			for _, t := range n.products {
				g.addProduct(out, t, m)
			}
			if n.root && !slices.Equal(out, g.zeros[:len(out)]) {
				return false
			}
		case g.inX(n):
			fold(out[:line], out[line:], slopes[:g.leaves[n.source].height-1], g.lines[n.source][line:], m)
		default:
			fold(out[:line], out[line:], powers[:len(g.lines[id])/line], g.lines[id], m)
		}
	}
	return true
}

// addProduct adds the values of a product to out.
func (g *grid) addProduct(out []uint32, t product, m *prime) {
	a, b, count := g.ones, g.ones, 0 // the product so far is a·b
	for _, f := range t {
		for range f.exp {
			if count++; count > 2 {
				multiply(g.term, a, b, g.zeros, m)
				b = g.term
			}
			a, b = b, g.values[f.id]
		}
	}
	multiply(out, a, b, out, m)
}
