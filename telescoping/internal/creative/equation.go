package creative

import (
	"slices"

	"github.com/staircase/staircase/internal/lists"
	"github.com/staircase/staircase/ore/poly"
)

// equation is the system for the polynomials Y of an ansatz, free of
// denominators. Its column j is
//
//	Σ_l Y_l(x+1)·A[l][j] + Y_j·B[j] = Σ_i c_i·R[i][j]   for a shift, and with q·x for x+1 a q-shift,
//	Σ_l Y_l·A[l][j] + Y_j'·B[j] = Σ_i c_i·R[i][j]       for a derivation.
//
// A, B and R are never expanded over Z. The equation holds a program that
// multiplies them out modulo a prime, in slots of one array, from their factors.
type equation struct {
	discrete bool
	image    func(w *loader, l, d int) // the method's load
	inputs   []input
	program  []instruction
	size     int // of the array
	a, right [][]slot
	b        []slot
	base     slot // of a q-shift
	unknowns []unknown
	degrees  []int
	// The coefficient of x^d in column j is entry (d+offsets[j])·rank+j of a
	// vector of the given height. The offsets align the leading coefficients.
	offsets []int
	height  int
}

// slot is the place of a polynomial in the array. It is empty for zero.
type slot struct{ at, size int }

type input struct {
	atom *atom
	slot slot
}

// instruction adds scalar·a·b to target.
type instruction struct {
	target, a, b slot
	scalar       int64
}

// unknown is the coefficient of x^degree in a polynomial of the ansatz.
type unknown struct{ component, degree int }

// term is a summand of the entry of A, B or R that target points to.
type term struct {
	target *slot
	scalar int64
	fraction
}

// compiler shares the slots of equal factors and products.
type compiler struct {
	*table
	e        *equation
	atoms    map[*atom]slot
	products map[[2]slot]slot
}

// newEquation sets up the equation for the rows. If support is not nil, only the
// coefficients that are not zero in it are unknowns.
func (s *system) newEquation(a ansatz, rows [][]fraction, support *solution) (*equation, error) {
	count := len(rows) + a.size()
	if count > maxEntries/count {
		return nil, ErrTooLarge
	}
	e := &equation{
		discrete: s.over.Discrete(), image: s.method.load, degrees: a.degrees, offsets: make([]int, s.rank),
		a: lists.Matrix[slot](s.rank, s.rank), b: make([]slot, s.rank), right: lists.Matrix[slot](len(rows), s.rank),
	}
	c := compiler{s.table, e, map[*atom]slot{}, map[[2]slot]slot{}}
	if s.dilates() {
		e.base = c.input(s.factors[s.intern(poly.Var(s.over.Base))])
	}
	moved := a.gauge
	if e.discrete {
		moved = lists.Map(a.gauge, func(g exponents) exponents { return s.shiftAll(g, s.over) })
	}
	for j := range s.rank {
		c.column(s.columnTerms(e, a, moved, rows, j))
	}
	e.align()
	if e.height > maxEntries/count || e.size > maxEntries {
		return nil, ErrTooLarge
	}
	for below := slices.Max(a.degrees); below >= 0; below-- {
		for l, d := range a.degrees {
			if d >= below && (support == nil || coefficient(support.polys[l], d-below) != 0) {
				e.unknowns = append(e.unknowns, unknown{l, d - below})
			}
		}
	}
	return e, nil
}

// columnTerms lists the terms of column j. moved is the gauge, shifted for a shift.
func (s *system) columnTerms(e *equation, a ansatz, moved []exponents, rows [][]fraction, j int) []term {
	var terms []term
	for l, row := range s.matrices[s.over.Var] {
		if a.degrees[l] >= 0 && !row[j].isZero() {
			terms = append(terms, term{&e.a[l][j], 1, fraction{row[j].num, row[j].exps.times(moved[l])}})
		}
	}
	if g := a.gauge[j]; a.degrees[j] >= 0 && e.discrete {
		terms = append(terms, term{&e.b[j], -1, fraction{s.one, g}})
	} else if a.degrees[j] >= 0 {
		terms = append(terms, term{&e.b[j], 1, fraction{s.one, g}})
		for id, n := range g {
			if n != 0 {
				lower := slices.Clone(g)
				lower[id]--
				terms = append(terms, term{&e.a[j][j], int64(n), fraction{s.slope(id, s.x), lower}})
			}
		}
	}
	for i, row := range rows {
		if !row[j].isZero() {
			terms = append(terms, term{&e.right[i][j], 1, row[j]})
		}
	}
	return terms
}

// column divides the terms by their common factor and compiles them.
func (c *compiler) column(terms []term) {
	if len(terms) == 0 {
		return
	}
	common := terms[0].exps
	for _, t := range terms {
		common = common.gcd(t.exps)
	}
	for _, t := range terms {
		t.target.size = max(t.target.size, len(c.image(t.num))+c.totalDegree(t.exps)-c.totalDegree(common))
		t.target.at = -1
	}
	for _, t := range terms {
		if t.target.at < 0 {
			*t.target = c.allocate(t.target.size)
		}
		var constant, varying slot
		for id := range common {
			if n := t.exps.at(id) - common[id]; n > 0 && c.degree(id) == 0 {
				constant = c.product(constant, c.power(c.input(c.factors[id]), n))
			} else if n > 0 {
				varying = c.product(varying, c.power(c.input(c.factors[id]), n))
			}
		}
		a, b := c.input(t.num), varying
		if a.size < b.size {
			a = c.product(constant, a)
		} else if b = c.product(constant, b); b.size == 0 {
			b = c.input(c.one)
		}
		c.e.program = append(c.e.program, instruction{*t.target, a, b, t.scalar})
	}
}

func (c *compiler) allocate(size int) slot {
	c.e.size += size
	return slot{c.e.size - size, size}
}

func (c *compiler) input(a *atom) slot {
	at, ok := c.atoms[a]
	if !ok {
		at = c.allocate(len(c.image(a)))
		c.atoms[a], c.e.inputs = at, append(c.e.inputs, input{a, at})
	}
	return at
}

// product returns the slot of a·b. Here an empty slot stands for 1.
func (c *compiler) product(a, b slot) slot {
	if a.size == 0 {
		return b
	}
	if b.size == 0 {
		return a
	}
	at, ok := c.products[[2]slot{a, b}]
	if !ok {
		at = c.allocate(a.size + b.size - 1)
		c.products[[2]slot{a, b}], c.e.program = at, append(c.e.program, instruction{at, a, b, 1})
	}
	return at
}

func (c *compiler) power(a slot, n int) slot {
	if n == 1 {
		return a
	}
	half := c.power(a, n/2)
	if n%2 == 1 {
		return c.product(c.product(half, half), a)
	}
	return c.product(half, half)
}

func (e *equation) align() {
	tallest := 0
	for j, b := range e.b {
		top := b.size + e.degrees[j]
		if !e.discrete {
			top--
		}
		for l, row := range e.a {
			if row[j].size > 0 {
				top = max(top, row[j].size+e.degrees[l])
			}
		}
		for _, row := range e.right {
			top = max(top, row[j].size)
		}
		e.offsets[j], tallest = -top, max(tallest, top)
	}
	for j := range e.offsets {
		e.offsets[j] += tallest
	}
	e.height = tallest * len(e.b)
}
