package interp

import (
	"slices"

	"github.com/staircase/staircase/internal/lists"
	"github.com/staircase/staircase/internal/modp"
)

// A stage frees a variable. The first prime finds its monomials, and the later ones take them from it.
type stage struct {
	variable int
	// The denominator and the numerators, which have a plan each.
	den, num part
	// links lists the monomials that any polynomial has after the stage, and terms those of each polynomial,
	// the denominator first. Both ascend by the power of the variable, and then by the parent.
	links []link
	terms [][]int32
}

// link makes a monomial of one from the stage before, and a power of the new variable.
type link struct{ parent, exp int32 }

// A part is some polynomials, with a bound on their degree in the variable of a stage. The coefficient
// of its power e in the c-th of them, a polynomial in the earlier variables, is column e·count+c.
type part struct {
	first, count, degree int
	plan                 plan
}

func (p *part) columns() int { return (p.degree + 1) * p.count }

// A plan gives each column a set of monomials that holds its own. The columns of a set share the inverse
// of one Vandermonde matrix, and the largest set says how many lines a stage needs.
type plan struct {
	sets  [][]int32
	setOf []int32 // by column; −1 for one that is 0
}

func (p plan) lines() int { return longest(p.sets) }

func longest(sets [][]int32) (n int) {
	for _, set := range sets {
		n = max(n, len(set))
	}
	return n
}

// cost estimates the products of vectors that a plan takes, given those of a line.
func (p plan) cost(line int) int {
	sixteenths := slices.Repeat([]int{48}, len(p.sets)) // for each entry of the inverse
	for _, set := range p.setOf {
		if set >= 0 {
			sixteenths[set] += 2
		}
	}
	total := p.lines() * line
	for i, set := range p.sets {
		total += len(set) * len(set) * sixteenths[i] / 16
	}
	return total
}

// share returns a plan for columns with the given monomials, whose sets have at most that size.
func share(supports [][]int32, limit int) plan {
	const small, mostTried = 16, 48
	p, order := plan{setOf: slices.Repeat([]int32{-1}, len(supports))}, make([]int, 0, len(supports))
	for i, support := range supports {
		if len(support) > 0 {
			order = append(order, i)
		}
	}
	slices.SortStableFunc(order, func(a, b int) int { return len(supports[b]) - len(supports[a]) })
	var united []int32
	for _, i := range order {
		own := supports[i]
		room, at := min(limit, max(small, 2*len(own))), len(p.sets)
		for k := len(p.sets) - 1; k >= max(0, len(p.sets)-mostTried) && at == len(p.sets); k-- {
			if united = unite(united[:0], p.sets[k], own, room); len(united) <= room {
				at = k
			}
		}
		if p.setOf[i] = int32(at); at == len(p.sets) {
			p.sets = append(p.sets, own)
		} else if len(united) > len(p.sets[at]) {
			p.sets[at] = slices.Clone(united)
		}
	}
	return p
}

// unite appends the union of two ascending lists. It may return a list of any content that is longer than room.
func unite(out, a, b []int32, room int) []int32 {
	for len(a) > 0 && len(b) > 0 && len(out)+len(a) <= room {
		least := min(a[0], b[0])
		if out = append(out, least); a[0] == least {
			a = a[1:]
		}
		if b[0] == least {
			b = b[1:]
		}
	}
	return append(append(out, a...), b...)
}

// refine gives a part a plan for the monomials that its columns have turned out to have, if that saves work.
func (s *stage) refine(p *part, program int) {
	if p.plan.lines() < 4 {
		return
	}
	supports := make([][]int32, p.columns())
	for c, terms := range s.terms[p.first:][:p.count] {
		parents, start := make([]int32, len(terms)), 0
		for t, id := range terms {
			if parents[t] = s.links[id].parent; t+1 == len(terms) || s.links[terms[t+1]].exp != s.links[id].exp {
				supports[int(s.links[id].exp)*p.count+c], start = parents[start:t+1], t+1
			}
		}
	}
	line, least := (s.num.degree+1)*program/8, longest(supports)
	if least += least / 8; least >= p.plan.lines() {
		return
	}
	if exact := share(supports, least); exact.cost(line) < p.plan.cost(line) {
		p.plan = exact
	}
}

// exponents lists those of the monomials after some stages, with entry place(k) for stage k.
func exponents(stages []stage, place func(k int) int) [][]int {
	out := lists.Matrix[int](1, len(stages))
	for k, s := range stages {
		next, at := lists.Matrix[int](len(s.links), len(stages)), place(k)
		for id, l := range s.links {
			copy(next[id], out[l.parent])
			next[id][at] = int(l.exp)
		}
		out = next
	}
	return out
}

// moved returns the values of the monomials after the stage, given those before it and that of its variable.
func (s *stage) moved(f modp.Field, before []uint64, x uint64) []uint64 {
	out, powers := make([]uint64, len(s.links)), f.Powers(x, max(s.num.degree, s.den.degree)+1)
	for id, l := range s.links {
		out[id] = f.Mul(before[l.parent], powers[l.exp])
	}
	return out
}

// monomialsAt returns the values of the monomials after all stages.
func monomialsAt(f modp.Field, stages []stage, point []uint64) []uint64 {
	values := []uint64{1}
	for k := range stages {
		values = stages[k].moved(f, values, point[stages[k].variable])
	}
	return values
}
