package vanish

import (
	"math"
	"slices"
)

// A polynomial of degree at most d in a variable is 0 modulo a prime above d if it is 0 at the values 0 to
// d of that variable. Long factors that are dense in it are multiplied far faster in that way.

// productCost is what it costs to begin a product, in products of terms.
const productCost = 1500

// variableToSet returns the variable that is best given values, or -1 if none is worth it.
func (p *plan) variableToSet() int {
	// cost estimates the work, with a sum taken to be as long as its longest factor.
	cost := func(v int) float64 {
		lengths, total := make([]float64, len(p.nodes)), 0.0
		for id, n := range p.nodes {
			if n.products != nil {
				continue
			}
			if lengths[id] = float64(n.leaf.Len()); n.diff != "" {
				lengths[id] = float64(p.nodes[n.source].leaf.Len())
			}
			if v >= 0 && v < len(n.degrees) && n.degrees[v] > 0 {
				total, lengths[id] = total+lengths[id]+productCost, math.Ceil(2*lengths[id]/float64(n.degrees[v]+2))
			}
		}
		for id, n := range p.nodes {
			for _, t := range n.products {
				longest, together, count := 0.0, 0.0, 0.0
				for _, f := range t {
					longest, together, count = max(longest, lengths[f.id]), together+float64(f.exp)*(lengths[f.id]+passCost/4), count+float64(f.exp)
				}
				total, lengths[id] = total+longest*(together-longest)+count*productCost, max(lengths[id], longest)
			}
		}
		if v >= 0 {
			total *= float64(p.degrees[v] + 1)
		}
		return total
	}
	best, least := -1, cost(-1)
	for v, d := range p.degrees {
		if d < 2 {
			continue
		}
		if c := cost(v); c < least {
			best, least = v, c
		}
	}
	return best
}

// powersOf returns the powers of x up to a degree, and their derivatives.
func (c *calculator) powersOf(x, degree int) (values, slopes []lanes) {
	values, slopes = make([]lanes, degree+1), make([]lanes, degree+1)
	values[0] = c.m.one
	for e := 1; e <= degree; e++ {
		for k, p := range c.m.p {
			values[e][k] = uint32(uint64(values[e-1][k]) * uint64(x) % uint64(p))
			slopes[e][k] = uint32(uint64(values[e-1][k]) * uint64(e) % uint64(p))
		}
	}
	return values, slopes
}

// set returns a leaf with the given values for the powers of the variable that is set.
func (c *calculator) set(a image, powers []lanes) (out image) {
	if powers == nil || powers[0] == c.m.one && !slices.ContainsFunc(a.blocks, func(b block) bool { return b.power > 0 }) {
		return a
	}
	origin := []uint32{0}
	for i, b := range a.blocks {
		c.add(origin, powers[b.power:b.power+1], a.cells[b.start:b.end], a.coefs[b.start:b.end])
		if i+1 == len(a.blocks) || a.blocks[i+1].number != b.number {
			c.close(&out, b.number, 2*len(a.coefs)/len(powers))
		}
	}
	return out
}
