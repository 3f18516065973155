package vanish

import (
	"context"
	"slices"

	"github.com/staircase/staircase/internal/parallel"
)

// multiplyOut tests the roots term by term, but for the variable that is set, which may be -1 for none.
func (p *plan) multiplyOut(ctx context.Context, set int) error {
	l, err := newLayout(p.vars, p.degrees, set)
	if err != nil {
		return err
	}
	shapes, terms := make([]shape, len(p.nodes)), 0
	for id, n := range p.nodes {
		if !n.leaf.IsZero() {
			shapes[id], terms = l.shapeOf(n.leaf), terms+n.leaf.Len()
		}
	}
	// The cores share the points if there are any, and else the primes.
	list, points, outer := moduliAbove(p.bound), 1, min(parallel.Cores(), max(1, parallelTerms/max(1, terms)))
	if l.set >= 0 {
		points, outer = p.degrees[l.set]+1, 1
	}
	work := maxWork / int64(len(list)) / int64(points)
	return parallel.Each(ctx, outer, len(list), func(_, i int) error {
		leaves := make([]image, len(p.nodes))
		if err := parallel.Each(ctx, parallel.Cores()/outer, len(leaves), func(_, id int) error {
			if len(shapes[id].cells) > 0 {
				c := newCalculator(ctx, list[i], l.cells, work)
				defer c.release()
				leaves[id] = c.convert(p.nodes[id].leaf, shapes[id])
			}
			return nil
		}); err != nil {
			return err
		}
		return parallel.Each(ctx, parallel.Cores(), points, func(_, x int) error {
			c := newCalculator(ctx, list[i], l.cells, work)
			defer c.release()
			return p.run(c, l, leaves, x)
		})
	})
}

// run works out the sums modulo the primes of a calculator, with x for the variable that is set.
func (p *plan) run(c *calculator, l layout, leaves []image, x int) error {
	var powers, slopes []lanes
	if l.set >= 0 {
		powers, slopes = c.powersOf(x, l.degrees[l.set])
	}
	images, used := make([]image, len(p.nodes)), make([]int, len(p.nodes))
	var take func(id int) image
	take = func(id int) image {
		n, a := p.nodes[id], images[id]
		switch {
		case used[id] > 0 || n.products != nil:
		case n.diff == "":
			a = c.set(leaves[id], powers)
		case l.set >= 0 && n.diff == l.vars[l.set]:
			a = c.set(leaves[n.source], slopes)
		default:
			a = c.derivative(take(n.source), l, slices.Index(l.vars, n.diff))
		}
		if images[id], used[id] = a, used[id]+1; used[id] == n.uses {
			images[id] = image{}
		}
		return a
	}
	for id, n := range p.nodes {
		if n.products == nil {
			continue
		}
		var pairs [][2]image
		for _, t := range n.products {
			var factors []image
			for _, f := range t {
				factors = append(factors, slices.Repeat([]image{take(f.id)}, f.exp)...)
			}
			pairs = append(pairs, c.twoFactors(factors))
		}
		if images[id] = c.consume(pairs...); c.failure != nil {
			return c.failure
		}
		if images[id].spare = n.uses == 1; n.root && len(images[id].coefs) > 0 {
			return errNonzero
		}
	}
	return nil
}
