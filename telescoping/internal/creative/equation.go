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
	products map[[2]int32]slot // by the places of the factors
}

// newEquation sets up the equation for the rows. If support is not nil, only the
// coefficients that are not zero in it are unknowns. It takes over the memory of the equation before.
func (s *system) newEquation(a ansatz, rows [][]fraction, support *solution) (*equation, error) {
	count := len(rows) + a.size()
	if count > maxEntries/count {
		return nil, ErrTooLarge
	}
	e := &equation{
		discrete: s.over.Discrete(), image: s.method.load, degrees: a.degrees, offsets: make([]int, s.rank),
		a: lists.Matrix[slot](s.rank, s.rank), b: make([]slot, s.rank), right: lists.Matrix[slot](len(rows), s.rank),
	}
	c := &s.compiler
	c.e, e.program, e.inputs = e, s.spent.program[:0], s.spent.inputs[:0]
	defer func() { s.spent = e }()
	clear(c.atoms)
	clear(c.products)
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
	e.unknowns = slices.Grow(s.spent.unknowns[:0], count)
	e.listUnknowns(support)
	return e, nil
}

// listUnknowns puts the unknowns in ascending order, with the highest coefficients of all polynomials last.
func (e *equation) listUnknowns(support *solution) {
	for below := slices.Max(e.degrees); below >= 0; below-- {
		for l, d := range e.degrees {
			if d >= below && (support == nil || coefficient(support.polys[l], d-below) != 0) {
				e.unknowns = append(e.unknowns, unknown{l, d - below})
			}
		}
	}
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
	common := slices.Clone(terms[0].exps)
	for _, t := range terms[1:] {
		common.lower(t.exps)
	}
	cofactors := make([]cofactor, len(terms))
	for i, t := range terms {
		exps := t.exps.over(common)
		cofactors[i] = cofactor{term: &terms[i], exps: exps, degree: c.totalDegree(exps)}
		t.target.size = max(t.target.size, len(c.image(t.num))+cofactors[i].degree)
		t.target.at = -1
	}
	slices.SortStableFunc(cofactors, func(a, b cofactor) int { return a.degree - b.degree })
	for i := range cofactors {
		t := &cofactors[i]
		if t.target.at < 0 {
			*t.target = c.allocate(t.target.size)
		}
		var constant slot
		for id, n := range t.exps {
			if n > 0 && c.degree(id) == 0 {
				constant, t.exps[id] = c.product(constant, c.power(c.input(c.factors[id]), n)), 0
			}
		}
		t.value = c.varying(t.exps, cofactors[:i])
		a, b := c.input(t.num), t.value
		if a.size < b.size {
			a = c.product(constant, a)
		} else if b = c.product(constant, b); b.size == 0 {
			b = c.input(c.one)
		}
		c.e.program = append(c.e.program, instruction{*t.target, a, b, t.scalar})
	}
}

// cofactor is the product of the factors in x that a term has beyond those common to its column.
type cofactor struct {
	*term
	exps   exponents
	degree int
	value  slot
}

// varying returns the slot of a product. The rows of successive orders differ by few factors, so it
// starts from the longest of the earlier products that divides this one.
func (c *compiler) varying(exps exponents, earlier []cofactor) slot {
	var start cofactor
	for _, t := range slices.Backward(earlier) {
		if t.exps.divides(exps) {
			start = t
			break
		}
	}
	var rest slot
	for id, n := range exps {
		if n -= start.exps.at(id); n > 0 {
			rest = c.product(rest, c.power(c.input(c.factors[id]), n))
		}
	}
	return c.product(start.value, rest)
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
	key := [2]int32{int32(a.at), int32(b.at)}
	at, ok := c.products[key]
	if !ok {
		at = c.allocate(a.size + b.size - 1)
		c.products[key], c.e.program = at, append(c.e.program, instruction{at, a, b, 1})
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
