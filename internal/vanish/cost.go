package vanish

import (
	"math"
	"slices"
)

// The method is chosen by estimates of its work, on which no answer depends. Their unit is a product of two
// vectors with its addition.

// Limits of the grid. The first is what [fold] can add up.
const (
	mostFolded = 2 * mostProducts
	mostOnAxis = 2048
	mostAxes   = 6
)

// gridAxes returns the cheapest axes of a grid and its cost, which is infinite if the plan is past its limits.
func (p *plan) gridAxes() (best []int, least float64) {
	var active []int
	for v, d := range p.degrees {
		if d > 0 {
			active = append(active, v)
		}
	}
	stored := 0.0
	for _, n := range p.nodes {
		if n.products == nil && (limbsFor(n.norm) >= mostFolded || slices.ContainsFunc(n.degrees, func(d int) bool { return d >= mostFolded })) {
			return nil, math.Inf(1)
		} else if n.products == nil {
			stored += box(n.degrees) * float64(limbsFor(n.norm)+1)
		}
	}
	if least = math.Inf(1); stored > 4*maxTerms || len(active) > mostAxes || slices.ContainsFunc(p.degrees, func(d int) bool { return d >= mostOnAxis }) {
		return nil, least
	}
	for len(active) < 2 {
		active = append(active, -1)
	}
	for i, y := range active {
		rest := slices.Delete(slices.Clone(active), i, i+1)
		for j, x := range rest {
			axes := append(slices.Delete(slices.Clone(rest), j, j+1), y, x)
			if cost := p.gridCost(axes); cost < least {
				best, least = axes, cost
			}
		}
	}
	return best, least
}

// box returns the number of monomials within some degrees.
func box(degrees []int) float64 {
	n := 1.0
	for _, d := range degrees {
		n *= float64(d + 1)
	}
	return n
}

func (p *plan) gridCost(axes []int) (total float64) {
	// A call of a kernel, the reduction of a pair of sums, and a product of values.
	const call, reduction, multiplication = 12, 5, 2.5
	y := len(axes) - 2
	points := make([]float64, len(axes)+1) // before each stage
	points[0] = 1
	for stage, v := range axes {
		pairs := degreeIn(p.degrees, v)/2 + 1
		if stage == y {
			pairs = padded(pairs)
		}
		points[stage+1] = points[stage] * float64(2*pairs)
	}
	lines := points[y+2] / (points[y+1] / points[y]) / 2 // pairs of them
	for _, n := range p.nodes {
		for _, t := range n.products {
			factors := 0
			for _, f := range t {
				factors += f.exp
			}
			total += float64(max(factors-1, 1)) * (multiplication*points[y+2]/8 + call*lines)
		}
		if n.products == nil {
			left := box(n.degrees)
			total += left*float64(limbsFor(n.norm)+reduction)/8 + call*(lines+points[y]*float64(degreeIn(n.degrees, axes[y+1])+1))
			for stage, v := range axes {
				extent := float64(degreeIn(n.degrees, v) + 1)
				left /= extent
				total += points[stage+1] * left * (extent + reduction) / 16
			}
		}
	}
	return total * float64(p.bound.BitLen()/limbBits+1)
}

// termwiseCost is that of multiplying out with no variable set. A sum is taken to be as dense as its longest factor.
func (p *plan) termwiseCost() (total float64) {
	// Measured beside the grid. In two variables the estimate misses more, and no variable is worth setting.
	product := 1.3
	if len(slices.DeleteFunc(slices.Clone(p.degrees), func(d int) bool { return d == 0 })) <= 2 {
		product = 4
	}
	lengths := make([]float64, len(p.nodes))
	for id, n := range p.nodes {
		if n.diff != "" {
			lengths[id] = lengths[n.source]
		} else {
			lengths[id] = float64(n.leaf.Len())
		}
		for _, t := range n.products {
			longest, together, all, count, density := 1.0, 0.0, 1.0, 0.0, 1.0
			for _, f := range t {
				if lengths[f.id] > longest {
					longest, density = lengths[f.id], lengths[f.id]/box(p.nodes[f.id].degrees)
				}
				together, count, all = together+float64(f.exp)*lengths[f.id], count+float64(f.exp), all*math.Pow(lengths[f.id], float64(f.exp))
			}
			lengths[id] = max(lengths[id], min(all, density*box(n.degrees)))
			total += longest*max(together-longest, 1) + count*productCost/4
		}
		total += passCost * lengths[id]
	}
	return product * total * math.Ceil(float64(p.bound.BitLen()+1)/limbBits/4) / 2
}
