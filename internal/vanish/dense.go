package vanish

import (
	"math/big"
	"math/bits"
	"slices"
)

const limbBits = 28

// dense holds all coefficients of a leaf within its degrees. Those of one monomial in the earlier axes
// make up a plane of whole vectors, with a row for each power of x and in it a place for each power of y.
//
// The layers are the digits of the magnitudes in base B = 2^limbBits, the lowest first. A negative number
// has their complements, and 1 in a further layer, which counts 1 − B^limbs.
type dense struct {
	// extents are the degrees plus 1, and sizes the coefficients that are left before each stage up to y.
	extents, sizes []int
	limbs          int
	layers         []uint32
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

func (p *plan) denseOf(n planned, axes []int) dense {
	y := len(axes) - 2
	d, strides := dense{extents: make([]int, y+2), sizes: make([]int, y+1), limbs: limbsFor(n.norm)}, make([]int, y+2)
	for stage, v := range axes {
		d.extents[stage] = degreeIn(n.degrees, v) + 1
	}
	strides[y], strides[y+1], d.sizes[y] = 1, d.extents[y], padded(d.extents[y]*d.extents[y+1])
	for stage := y - 1; stage >= 0; stage-- {
		strides[stage], d.sizes[stage] = d.sizes[stage+1], d.sizes[stage+1]*d.extents[stage]
	}
	own, size := make([]int, len(n.vars)), d.sizes[0]
	for i, name := range n.vars {
		own[i] = strides[slices.Index(axes, slices.Index(p.vars, name))]
	}
	d.layers = make([]uint32, size*(d.limbs+1))
	const mask = 1<<limbBits - 1
	for exps, c := range n.leaf.View() {
		at, flip, words := 0, uint32(0), c.Bits()
		for i, e := range exps {
			at += e * own[i]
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
