package interp

import (
	"slices"

	"github.com/staircase/staircase/internal/lanes"
	"github.com/staircase/staircase/internal/lists"
	"github.com/staircase/staircase/internal/modp"
	"github.com/staircase/staircase/internal/parallel"
)

// A source returns the values of the columns of a part on at least the first n lines.
type source func(n int) ([][]uint64, error)

// solve returns, for each column, the coefficients of the monomials of its set.
func (z *zippel) solve(p *part, classes Lattice, lines source) ([][]uint64, error) {
	if z.learning {
		if err := z.choosePlan(p, classes, lines); err != nil {
			return nil, err
		}
	}
	values, err := lines(p.plan.lines())
	if err != nil {
		return nil, err
	}
	members, kept := make([][]int32, len(p.plan.sets)), &z.workers[0].columns[p.first]
	out := slices.Grow((*kept)[:0], p.columns())[:p.columns()]
	*kept = out
	for column, set := range p.plan.setOf {
		switch {
		case set < 0:
			out[column] = nil
		case len(p.plan.sets[set]) == 1:
			out[column] = values[0][column : column+1]
		default:
			members[set] = append(members[set], int32(column))
		}
	}
	for set, columns := range members {
		if err := z.powerSums(p.plan.sets[set], columns, values, out); err != nil {
			return nil, err
		}
	}
	return out, nil
}

// choosePlan gives a part its first plan. A column has no monomials but those that its polynomial had
// before the stage. If the lattice is right they also lie in one class, which one more line tells.
func (z *zippel) choosePlan(p *part, lattice Lattice, lines source) error {
	const few = 12
	supports := z.terms[p.first:][:p.count]
	if longest(supports) >= few && !lattice.Full() {
		class, count := lattice.classes(exponents(z.done, func(k int) int { return k }))
		split := make([][]int32, p.count*count)
		for c, terms := range supports {
			for _, id := range terms {
				split[c*count+class[id]] = append(split[c*count+class[id]], id)
			}
		}
		if guess := share(split, longest(split)); guess.lines()+1 < longest(supports) {
			values, err := lines(guess.lines() + 1)
			if err != nil || z.assign(p, guess, values[:guess.lines()+1]) {
				return err
			}
		}
	}
	whole := share(supports, longest(supports))
	values, err := lines(max(1, whole.lines()))
	p.plan = plan{whole.sets, make([]int32, p.columns())}
	for column := 0; err == nil && column < p.columns(); column++ {
		if p.plan.setOf[column] = whole.setOf[column%p.count]; values[0][column] == 0 {
			p.plan.setOf[column] = -1
		}
	}
	return err
}

// assign seeks for each column a set among those of its polynomial's classes. The values of a sum of
// monomials on the lines obey the recurrence whose characteristic roots are their nodes.
func (z *zippel) assign(p *part, guess plan, values [][]uint64) bool {
	recurrences := lists.Map(guess.sets, func(set []int32) modp.Poly { return z.f.FromRoots(z.nodesOf(set)) })
	p.plan = plan{guess.sets, slices.Repeat([]int32{-1}, p.columns())}
	count, sequence := len(guess.setOf)/p.count, make([]uint64, len(values))
	for column, first := range values[0] {
		if column == p.columns() {
			break
		} else if first == 0 {
			continue
		}
		for i, line := range values {
			sequence[i] = line[column]
		}
		sets := guess.setOf[column%p.count*count:][:count]
		at := slices.IndexFunc(sets, func(set int32) bool { return set >= 0 && z.f.Dot(recurrences[set], sequence) == 0 })
		if at < 0 {
			return false
		}
		p.plan.setOf[column] = sets[at]
	}
	return true
}

func (z *zippel) nodesOf(set []int32) []uint64 {
	return lists.Map(set, func(id int32) uint64 { return z.nodes[id] })
}

// powerSums solves the Vandermonde systems of some columns with one set.
func (z *zippel) powerSums(set, columns []int32, values, out [][]uint64) error {
	const block = 32 // rows of the inverse
	if len(columns) == 0 {
		return nil
	}
	f, n, nodes, table := z.f, len(set), z.nodesOf(set), &z.workers[0].table
	table.Reset(n, len(columns))
	for i, line := range values[:n] {
		for k, column := range columns {
			table.Set(i, k, line[column])
		}
	}
	coeffs, master := z.workers[0].values.take(n*len(columns)), f.FromRoots(nodes)
	for k, column := range columns {
		out[column] = coeffs[k*n : (k+1)*n]
	}
	return parallel.Each(z.ctx, len(z.workers), (n+block-1)/block, func(id, b int) error {
		own := nodes[b*block : min(n, (b+1)*block)]
		bases := z.workers[id].spare(len(own) * n)
		var scales [block]uint64
		var weights [block]lanes.Weights
		if lagrange(f.Field, master, own, bases, scales[:]); !f.InvAll(scales[:len(own)]) {
			return ErrUnlucky
		}
		for i := range own {
			weights[i] = f.Weights(bases[i*n:(i+1)*n], scales[i])
		}
		f.Combine(coeffs[b*block:], 1, n, weights[:len(own)], table)
		return nil
	})
}

// lagrange writes the quotients of master by X − x for some of its roots x, one after another, and the
// value of each at its x.
func lagrange(f modp.Field, master modp.Poly, roots, bases, values []uint64) {
	n := master.Degree()
	for i := 0; i < len(roots); i += 2 { // two at once, so that no product waits for the one before
		j := min(i+1, len(roots)-1)
		x, y, a, b := f.Multiplier(roots[i]), f.Multiplier(roots[j]), bases[i*n:][:n], bases[j*n:][:n]
		var p, q, u, v uint64
		for k := n - 1; k >= 0; k-- {
			p, q = f.Add(master[k+1], f.MulBy(p, x)), f.Add(master[k+1], f.MulBy(q, y))
			a[k], b[k], u, v = p, q, p+f.MulBy(u, x), q+f.MulBy(v, y)
		}
		values[i], values[j] = u%f.P(), v%f.P()
	}
}
