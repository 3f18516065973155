package creative

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/staircase/staircase/internal/lists"
	"github.com/staircase/staircase/internal/modp"
	"github.com/staircase/staircase/ore"
	"github.com/staircase/staircase/ore/poly"
)

// system is a problem with its rational functions in factored form.
type system struct {
	*table
	*memory
	over   ore.Generator
	method method
	// motion moves x, and with it the index of a series in x; reciprocal moves that of a series in 1/x.
	motion, reciprocal motion
	rank               int
	matrices           map[string][][]fraction
	anyPoles           bool

	// At the sample point, entry (l, j) of the matrix of x is cleared[l][j]/dens[j].
	cleared [][]modp.Poly
	dens    []modp.Poly
	poles   []int // the factors in x of these denominators

	infinity *place
	places   map[int]*place // by factor: for a derivation, and x itself for a q-shift
	orbits   *orbits        // for a shift
}

func (p Problem) validate() error {
	if _, ok := methods[p.Over.Letter()]; !ok {
		return fmt.Errorf("there is no telescoping over %v", p.Over)
	}
	if x, _ := p.variable(); x != p.Over.Var && p.has(p.Over.Var) {
		return ErrMixed
	}
	rank, seen := len(p.Term), map[string]bool{}
	for _, v := range append([]ore.Generator{p.Over}, p.Keep...) {
		if seen[v.Var] {
			return fmt.Errorf("the variable %s is named twice", v.Var)
		}
		seen[v.Var] = true
		if m := p.Matrices[v.Var]; len(m) != rank || slices.ContainsFunc(m, func(row []poly.Rat) bool { return len(row) != rank }) {
			return fmt.Errorf("the matrix of %s is not %d×%d", v.Var, rank, rank)
		}
	}
	return nil
}

// manyFactors is the degree from which the numerator of a hypergeometric term's ratio is worth factoring.
const manyFactors = 4

// hypergeometric reports whether the generator is a plain shift, which multiplies the term by a rational function.
func (p Problem) hypergeometric(g ore.Generator) bool {
	return len(p.Term) == 1 && g.Discrete() && g.Base == ""
}

func newSystem(ctx context.Context, p Problem, attempt int) *system {
	x, method := p.variable()
	s := &system{
		table: newTable(ctx, x, attempt), over: p.Over, method: method, rank: len(p.Term), anyPoles: p.AnyPoles,
		matrices: map[string][][]fraction{}, places: map[int]*place{},
	}
	s.memory, _ = memories.Get().(*memory)
	s.compiler.table = s.table
	s.motion, s.reciprocal = translation{s.f}, translation{s.f}
	if s.dilates() {
		d := newDilation(s.f, s.image(s.factors[s.intern(poly.Var(p.Over.Base))])[0])
		s.motion, s.reciprocal = d, d.reversed()
	}
	for _, v := range append([]ore.Generator{p.Over}, p.Keep...) {
		convert := s.fromRat
		if v != p.Over && p.hypergeometric(v) && p.hypergeometric(p.Over) && p.Matrices[v.Var][0][0].Num().Degree(x) >= manyFactors {
			convert = s.inFactors
		}
		s.matrices[v.Var] = lists.Map(p.Matrices[v.Var], func(row []poly.Rat) []fraction { return lists.Map(row, convert) })
	}
	s.failure = cmp.Or(s.clearDenominators(), s.failure)
	return s
}

func (s *system) clearDenominators() error {
	m := s.matrices[s.over.Var]
	s.cleared, s.dens = lists.Matrix[modp.Poly](s.rank, s.rank), make([]modp.Poly, s.rank)
	times := func(p modp.Poly, e exponents) modp.Poly {
		for id, n := range e {
			for range n {
				p = s.f.PolyMul(p, s.factors[id].image)
			}
		}
		return p
	}
	var all exponents
	for j := range s.rank {
		var common exponents
		for l := range m {
			common = common.gcd(m[l][j].exps)
		}
		for l := range m {
			if !m[l][j].isZero() && max(s.image(m[l][j].num).Degree(), -s.totalDegree(common)) > maxSystemDegree {
				return ErrTooLarge
			}
		}
		s.dens[j], all = times(modp.Poly{1}, exponents{}.over(common)), all.gcd(common)
		for l := range m {
			if !m[l][j].isZero() {
				s.cleared[l][j] = times(s.image(m[l][j].num), m[l][j].exps.over(common))
			}
		}
	}
	for id, e := range all {
		if e < 0 && s.degree(id) > 0 {
			s.poles = append(s.poles, id)
		}
	}
	return nil
}

// apply returns the coordinates of ∂(row·v), not in lowest terms.
func (s *system) apply(v ore.Generator, row []fraction) ([]fraction, error) {
	if v.Discrete() {
		row = lists.Map(row, func(a fraction) fraction { return s.shift(a, v) })
	}
	m, out := s.matrices[v.Var], make([]fraction, s.rank)
	var terms []fraction
	for j := range out {
		terms = terms[:0]
		for l, a := range row {
			if err := s.ctx.Err(); err != nil {
				return nil, err
			}
			if l == j && !v.Discrete() && !a.isZero() {
				own, rest := s.derivative(a, v.Var, m[l][j])
				terms = append(terms, own, rest)
			} else {
				terms = append(terms, s.mul(a, m[l][j]))
			}
		}
		out[j] = s.sum(terms)
	}
	return out, nil
}
