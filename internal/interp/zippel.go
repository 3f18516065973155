package interp

import (
	"context"
	"math/rand/v2"
	"slices"

	"github.com/staircase/staircase/internal/lanes"
	"github.com/staircase/staircase/internal/lists"
	"github.com/staircase/staircase/internal/modp"
)

// Sparse interpolation modulo one prime frees one variable at a time, while the
// later ones stay at a random base point [Zippel1979]. A monomial that is absent
// at the base point is almost surely absent everywhere, so a stage only has to
// learn how the coefficients of the known monomials depend on its variable. It
// interpolates in that variable along lines, from one of which to the next the
// earlier variables run through a geometric progression. The coefficient of each
// power then solves a Vandermonde system [Zippel1990], with as many lines as it
// can have monomials. The cost of that is quadratic, so the variable of the
// highest degree comes last.
//
// The denominator comes first in each stage. Along a line, a random combination
// of the functions is a univariate rational function, which gives the denominator
// up to a constant. The previous stage knows its value where the line passes the
// base value, and that fixes the constant. Multiplied by the denominator, all the
// functions are polynomials.
//
// Package poly interpolates divisors by the same idea. It sees the terms of its input and gets whole
// planes from them, while here there are only values, and the denominator is unknown.
//
// Variables are scaled so that the base point is (1, ..., 1). Point (i, j) of a
// stage has each earlier variable v at step[v]^i, and its own at step[v]^j.
type zippel struct {
	ctx        context.Context
	program    *lanes.Program
	size       int // the number of functions
	f          lanes.Field
	base, step []uint64
	mix        []uint64 // the weights of the random combination
	workers    []worker

	learning bool // whether this prime has to find the stages
	done     []stage
	nodes    []uint64 // the monomials so far, at the point step
	// The denominator so far, and then the numerators.
	terms  [][]int32
	coeffs [][]uint64
}

// newZippel prepares the work modulo the given prime, from 0, of the attempt.
func newZippel(ctx context.Context, p *lanes.Program, attempt, prime int, workers []worker) *zippel {
	f := lanes.Prime(prime + attempt*(attempt+15))
	random := rand.New(rand.NewPCG(uint64(attempt), f.P()))
	draw := func(n int) []uint64 {
		out := make([]uint64, n)
		for i := range out {
			out[i] = 2 + random.Uint64N(f.P()-2)
		}
		return out
	}
	workers[0].values.reset()
	return &zippel{ctx: ctx, program: p, size: p.Outputs(), f: f, base: draw(p.Inputs()), step: draw(p.Inputs()), mix: draw(p.Outputs()), workers: workers}
}

// learn finds the stages and runs them.
func (z *zippel) learn(lattice Lattice) error {
	start := &grid{}
	if err := z.fill(start, 0, 1, 1); err != nil {
		return err
	}
	grids, firsts, stages := make([]grid, len(z.base)), make([]modp.Poly, len(z.base)), make([]stage, len(z.base))
	costs := make([]int, len(z.base))
	for v := range grids {
		grids[v] = grid{variable: v, lines: [][]uint64{slices.Clone(start.lines[0])}}
		found, err := z.explore(&grids[v])
		if err != nil {
			return err
		}
		firsts[v] = found.den
		stages[v] = stage{variable: v, den: part{count: 1, degree: found.den.Degree()}, num: part{first: 1, count: z.size, degree: max(0, found.num.Degree())}}
		// A line takes as many points if only every so many powers occur, so such a variable should come early.
		costs[v] = stages[v].num.degree
		if stride := lattice.projected(v)[0]; stride != nil {
			costs[v] /= stride[0] * stride[0]
		}
	}
	slices.SortStableFunc(stages, func(a, b stage) int { return costs[a.variable] - costs[b.variable] })
	z.learning = true
	z.begin(start.lines[0])
	for k, s := range stages {
		order := lists.Map(stages[:k], func(s stage) int { return s.variable })
		if err := z.free(stages[:k+1], &grids[s.variable], firsts[s.variable], lattice.projected(slices.Insert(order, 0, s.variable)...).Within()); err != nil {
			return err
		}
	}
	return z.unscale()
}

// repeat runs the stages that another prime has found.
func (z *zippel) repeat(stages []stage) error {
	start, length := &grid{}, 1
	if len(stages) > 0 { // the base point is the first of a line that is needed anyway
		start.variable, length = stages[0].variable, (stages[0].num.degree+1)/lanes.Width*lanes.Width
	}
	if err := z.fill(start, 0, 1, max(1, length)); err != nil {
		return err
	}
	z.begin(start.lines[0][:z.size])
	for k := range stages {
		if k > 0 {
			start = &grid{variable: stages[k].variable}
		}
		if err := z.free(stages[:k+1], start, nil, nil); err != nil {
			return err
		}
	}
	return z.unscale()
}

// begin starts from the values at the base point.
func (z *zippel) begin(values []uint64) {
	values = slices.Concat([]uint64{1}, values)
	z.nodes, z.terms, z.coeffs = []uint64{1}, slices.Repeat([][]int32{{0}}, len(values)), make([][]uint64, len(values))
	for c := range values {
		z.coeffs[c] = values[c : c+1]
	}
}

// free runs the last of the stages. If first is not nil, it is the denominator on line 0.
func (z *zippel) free(stages []stage, g *grid, first modp.Poly, lattice Lattice) error {
	s := &stages[len(stages)-1]
	g.earlier = z.done
	d := &denominators{zippel: z, g: g, num: s.num.degree, den: s.den.degree, first: first}
	dens, err := z.solve(&s.den, lattice, d.fit)
	if err != nil {
		return err
	}
	nums, err := z.solve(&s.num, lattice, d.numerators(s.den.plan, dens))
	if err != nil {
		return err
	}
	if z.learning {
		s.listTerms(len(z.nodes), dens, nums)
	}
	sums := make([]uint64, len(z.nodes))
	for c, terms := range s.terms {
		coeffs := s.coefficients(c, dens, nums)
		if !z.agreesAtBase(s, c, coeffs, sums) {
			return ErrUnlucky
		}
		z.terms[c], z.coeffs[c] = terms, coeffs
	}
	z.done, z.nodes = stages, s.moved(z.f.Field, z.nodes, z.step[s.variable])
	return nil
}

// partOf returns the part that has polynomial c, and its columns.
func (s *stage) partOf(c int, dens, nums [][]uint64) (*part, [][]uint64) {
	if c == 0 {
		return &s.den, dens
	}
	return &s.num, nums
}

// listTerms notes the monomials whose coefficients are not 0, given the number of those before the stage.
func (s *stage) listTerms(parents int, dens, nums [][]uint64) {
	ids := make([]int32, parents*(max(s.num.degree, s.den.degree)+1)) // by power and parent
	s.terms = make([][]int32, s.num.count+1)
	var keys []int32
	for c := range s.terms {
		p, columns := s.partOf(c, dens, nums)
		keys = keys[:0]
		for e := range p.degree + 1 {
			column := e*p.count + c - p.first
			for t, coefficient := range columns[column] {
				if coefficient != 0 {
					key := int32(e*parents) + p.plan.sets[p.plan.setOf[column]][t]
					keys, ids[key] = append(keys, key), 1
				}
			}
		}
		s.terms[c] = slices.Clone(keys)
	}
	for key, used := range ids {
		if ids[key] = int32(len(s.links)); used != 0 {
			s.links = append(s.links, link{int32(key % parents), int32(key / parents)})
		}
	}
	for _, terms := range s.terms {
		for t, key := range terms {
			terms[t] = ids[key]
		}
	}
}

// coefficients gathers those of polynomial c from the columns.
func (s *stage) coefficients(c int, dens, nums [][]uint64) []uint64 {
	p, columns := s.partOf(c, dens, nums)
	out, exp := make([]uint64, len(s.terms[c])), int32(-1)
	var set []int32
	var column []uint64
	for t, id := range s.terms[c] {
		l := s.links[id]
		if l.exp != exp {
			at := int(l.exp)*p.count + c - p.first
			exp, set, column = l.exp, p.plan.sets[p.plan.setOf[at]], columns[at]
		}
		for set[0] != l.parent {
			set, column = set[1:], column[1:]
		}
		out[t] = column[0]
	}
	return out
}

// agreesAtBase reports whether the new coefficients of polynomial c give back the old ones where the
// variable of the stage is 1. They do not if a monomial was missed. If they do, it leaves sums at 0.
func (z *zippel) agreesAtBase(s *stage, c int, coeffs, sums []uint64) bool {
	for t, id := range z.terms[c] {
		sums[id] = z.coeffs[c][t]
	}
	for t, id := range s.terms[c] {
		parent := s.links[id].parent
		sums[parent] = z.f.Sub(sums[parent], coeffs[t])
	}
	return !slices.ContainsFunc(z.terms[c], func(id int32) bool { return sums[id] != 0 }) &&
		!slices.ContainsFunc(s.terms[c], func(id int32) bool { return sums[s.links[id].parent] != 0 })
}

// unscale returns to the original variables, and makes the denominator monic so
// that the images modulo different primes belong together.
func (z *zippel) unscale() error {
	f, inverses := z.f, slices.Clone(z.base)
	f.InvAll(inverses)
	factors, last := monomialsAt(f.Field, z.done, inverses), len(z.terms[0])-1
	if last < 0 || z.coeffs[0][last] == 0 {
		return ErrUnlucky
	}
	f.Scale(factors, f.Inv(f.Mul(z.coeffs[0][last], factors[z.terms[0][last]])))
	for c, terms := range z.terms {
		for t, id := range terms {
			z.coeffs[c][t] = f.Mul(z.coeffs[c][t], factors[id])
		}
	}
	return nil
}
