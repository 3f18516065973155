package interp

import (
	"github.com/staircase/staircase/internal/lanes"
	"github.com/staircase/staircase/internal/modp"
	"github.com/staircase/staircase/internal/parallel"
)

// worker holds what one goroutine uses again from prime to prime.
type worker struct {
	machine *lanes.Machine
	points  [][]uint64
	table   lanes.Table
	fit     cauchy
	scratch []uint64
	values  arena
	columns [2][][]uint64 // of the denominator and of the numerators
}

func (w *worker) machineFor(p *lanes.Program) *lanes.Machine {
	if w.machine == nil {
		w.machine, w.points = p.NewMachine(), modp.Matrix(lanes.Width, p.Inputs())
	}
	return w.machine
}

// spare returns memory of undefined content, until the next call.
func (w *worker) spare(n int) []uint64 {
	if len(w.scratch) < n {
		w.scratch = make([]uint64, 2*n)
	}
	return w.scratch[:n]
}

// arena hands out memory of undefined content, and after a reset the same again.
type arena struct {
	blocks    [][]uint64
	block, at int
}

func (a *arena) reset() { a.block, a.at = 0, 0 }

func (a *arena) take(n int) []uint64 {
	for ; a.block < len(a.blocks) && a.at+n > len(a.blocks[a.block]); a.block++ {
		a.at = 0
	}
	if a.block == len(a.blocks) {
		a.blocks = append(a.blocks, make([]uint64, max(n, 256<<min(a.block, 9))))
	}
	a.at += n
	return a.blocks[a.block][a.at-n : a.at : a.at]
}

// grid holds the functions' values at the points (i, j) of a stage, as far as they are known: a line
// has those of one point after those of another.
type grid struct {
	variable int
	earlier  []stage
	lines    [][]uint64
}

// fill makes sure of the values at the first points of the lines from one up to another.
func (z *zippel) fill(g *grid, from, to, length int) error {
	size := z.size
	if to > maxTerms || to*length > maxValues/(size+3) {
		return ErrTooLarge
	}
	g.lines = append(g.lines, make([][]uint64, max(0, to-len(g.lines)))...)
	missing := make([][2]int32, 0, (to-from)*length)
	for i := from; i < to; i++ {
		if known := g.lines[i]; len(known) < length*size {
			if cap(known) < length*size { // a line that has grown is likely to do so again
				g.lines[i] = z.workers[0].values.take(length*size + len(known))
				copy(g.lines[i], known)
			}
			g.lines[i] = g.lines[i][:length*size]
			for j := len(known) / size; j < length; j++ {
				missing = append(missing, [2]int32{int32(i), int32(j)})
			}
		}
	}
	if len(missing) == 0 {
		return nil
	}
	coordinates := make([][]uint64, len(z.base))
	progression := func(v, n int) {
		coordinates[v] = z.f.Powers(z.step[v], n)
		z.f.Scale(coordinates[v], z.base[v])
	}
	for k := range g.earlier {
		progression(g.earlier[k].variable, to)
	}
	if length > 1 {
		progression(g.variable, length)
	}
	return parallel.Each(z.ctx, len(z.workers), (len(missing)+lanes.Width-1)/lanes.Width, func(id, n int) error {
		w, batch := &z.workers[id], missing[n*lanes.Width:min(len(missing), (n+1)*lanes.Width)]
		m := w.machineFor(z.program)
		var out [lanes.Width][]uint64
		for k, at := range batch {
			out[k] = g.lines[at[0]][int(at[1])*size:]
			copy(w.points[k], z.base)
			for s := range g.earlier {
				v := g.earlier[s].variable
				w.points[k][v] = coordinates[v][at[0]]
			}
			if at[1] > 0 {
				w.points[k][g.variable] = coordinates[g.variable][at[1]]
			}
		}
		if !m.Run(z.f, w.points[:len(batch)], out[:len(batch)]) {
			return ErrUnlucky
		}
		return nil
	})
}

// explore follows the first line until the combination is known.
func (z *zippel) explore(g *grid) (pair, error) {
	var fit cauchy
	fit.reset(z.f.Field, 0)
	for j, x := 0, uint64(1); j < 2*maxDegree; j, x = j+1, z.f.Mul(x, z.step[g.variable]) {
		if j*z.size >= len(g.lines[0]) {
			if err := z.fill(g, 0, 1, j+lanes.Width*(1+j/64)); err != nil {
				return pair{}, err
			}
		}
		if fit.add(x, z.f.Dot(z.mix, g.lines[0][j*z.size:])) {
			return *fit.best(), nil
		}
	}
	return pair{}, ErrTooLarge
}
