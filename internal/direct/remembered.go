package direct

import (
	"crypto/sha256"
	"encoding/binary"
	"math"
	"slices"

	"github.com/staircase/staircase/internal/lists"
	"github.com/staircase/staircase/internal/recall"
)

// settledGrids holds the grids of a command by their digests, so that none is swept again, in whichever program
// it comes up. Its work is still charged, so that the same points are reached as without the memory.
type settledGrids map[digest]settledGrid

type digest = [sha256.Size]byte

type settledGrid struct {
	values []num
	work   int64
}

// once returns what sweep does, which must depend only on the columns, the goal and the budget.
func (g *grid) once(sweep func() ([]num, bool)) ([]num, bool) {
	memory := recall.Of[settledGrids](g.ctx)
	if memory == nil {
		return sweep()
	}
	key := g.digest()
	if known, ok := (*memory)[key]; ok && known.work <= g.left {
		g.left -= known.work
		return known.values, true
	}
	before := g.left
	values, ok := sweep()
	if ok {
		keep((*map[digest]settledGrid)(memory), key, settledGrid{values, before - g.left})
	}
	return values, ok
}

// digest identifies the integrals with the values of their constants, whatever the order of terms and factors.
func (g *grid) digest() digest {
	join := func(text []byte, parts []digest) digest {
		for _, part := range parts {
			text = append(text, part[:]...)
		}
		return sha256.Sum256(text)
	}
	known := map[*column]digest{}
	var of func(c *column) digest
	of = func(c *column) digest {
		if d, ok := known[c]; ok {
			return d
		}
		text, args := []byte{1, byte(c.n.op), byte(c.n.slot)}, lists.Map(c.args, of)
		switch {
		case c.n.op != opIntegral && c.n.level == boundSlots:
			text = binary.BigEndian.AppendUint64([]byte{0}, math.Float64bits(c.hi[0]))
			text = binary.BigEndian.AppendUint64(text, math.Float64bits(c.lo[0]))
		case c.n.op == opCall:
			text = append(text, c.n.fn.Name...)
		case c.n.op == opAdd || c.n.op == opMul:
			slices.SortFunc(args, func(a, b digest) int { return slices.Compare(a[:], b[:]) })
		}
		known[c] = join(text, args)
		return known[c]
	}
	var parts []digest
	for _, axis := range g.axes {
		parts = append(parts, of(axis.ends[0]), of(axis.ends[1]))
	}
	for _, n := range g.integrals {
		parts = append(parts, of(g.columns[n]))
	}
	head := []byte{2, byte(len(g.axes)), 0}
	if g.beyondAdaptive() {
		head[2] = 1
	}
	return join(head, parts)
}
