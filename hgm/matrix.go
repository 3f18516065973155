package hgm

import (
	"math/big"
	"slices"
	"sync"

	"github.com/staircase/staircase/internal/fault"
	"github.com/staircase/staircase/internal/linear"
	"github.com/staircase/staircase/internal/lists"
	"github.com/staircase/staircase/internal/realroot"
	"github.com/staircase/staircase/internal/shortball"
	"github.com/staircase/staircase/ore/poly"
)

// A matrix holds rational functions in a form in which numbers can be put for
// all names but its variable in microseconds, with no polynomial arithmetic.
type matrix struct {
	variable string
	entries  [][]poly.Rat
	short    func() *shortball.Polynomials // those of the rows
	rows     []polyGroup                   // each row's numerators over a common denominator, and then that
	factors  []polyGroup                   // the irreducible factors of the denominators, one to a group
}

// A polyGroup is a list of polynomials of which only the ratios matter.
type polyGroup struct {
	names   []string
	degrees []int
	polys   [][]monomial
}

type monomial struct {
	coeff *big.Int
	exps  []int // follow the group's names
}

func newMatrix(entries [][]poly.Rat, variable string) *matrix {
	m := &matrix{variable: variable, entries: lists.Map(entries, slices.Clone)}
	var factors, all []poly.Poly
	for _, row := range entries {
		for _, entry := range row {
			_, powers := entry.DenFactors()
			for _, p := range powers {
				if !slices.ContainsFunc(factors, p.Base.Equal) {
					factors = append(factors, p.Base)
					m.factors = append(m.factors, newPolyGroup(p.Base))
				}
			}
		}
		nums, den := linear.Cleared(row)
		all = append(append(all, nums...), den)
		m.rows = append(m.rows, newPolyGroup(all[len(all)-len(row)-1:]...))
	}
	m.short = sync.OnceValue(func() *shortball.Polynomials { return shortball.NewPolynomials(all, variable) })
	return m
}

func newPolyGroup(polys ...poly.Poly) polyGroup {
	var g polyGroup
	for _, p := range polys {
		g.names = append(g.names, p.Vars()...)
	}
	slices.Sort(g.names)
	g.names = slices.Compact(g.names)
	g.degrees = make([]int, len(g.names))
	for _, p := range polys {
		var terms []monomial
		names := p.Vars()
		for exps, c := range p.Terms() {
			term := monomial{new(big.Int).Set(c), make([]int, len(g.names))}
			for i, e := range exps {
				k, _ := slices.BinarySearch(g.names, names[i])
				term.exps[k], g.degrees[k] = e, max(g.degrees[k], e)
			}
			terms = append(terms, term)
		}
		g.polys = append(g.polys, terms)
	}
	return g
}

// restrict puts the values for all names but v, and multiplies all the
// polynomials by one positive number that clears the denominators.
func (g polyGroup) restrict(v string, values map[string]*big.Rat) []intPoly {
	free, length := slices.Index(g.names, v), 1
	powers := make([]intPoly, len(g.names)) // p^e·q^(degree−e) for the value p/q
	for k, name := range g.names {
		if k == free {
			length += g.degrees[k]
			continue
		}
		powers[k] = realroot.Zeros(g.degrees[k] + 1)
		powers[k][0].SetInt64(1)
		for e := 1; e <= g.degrees[k]; e++ {
			powers[k][e].Mul(powers[k][e-1], values[name].Num())
		}
		for e, den := g.degrees[k]-1, big.NewInt(1); e >= 0 && !values[name].IsInt(); e-- {
			powers[k][e].Mul(powers[k][e], den.Mul(den, values[name].Denom()))
		}
	}
	result := make([]intPoly, len(g.polys))
	product, spare := new(big.Int), new(big.Int)
	for i, terms := range g.polys {
		if len(terms) == 0 {
			continue
		}
		p := realroot.Zeros(length)
		for _, term := range terms {
			product.Set(term.coeff)
			target := p[0]
			for k, e := range term.exps {
				if k == free {
					target = p[e]
				} else {
					product, spare = spare.Mul(product, powers[k][e]), product
				}
			}
			target.Add(target, product)
		}
		result[i] = p.Trim()
	}
	return result
}

// restrict returns the line on which the other names have the given values. Its rows are left to
// [line.complete], as a walk in float64 seldom needs them.
func (m *matrix) restrict(values map[string]*big.Rat) (*line, error) {
	l, v := &line{source: m, values: values}, m.variable
	for _, g := range m.factors {
		if len(g.polys[0]) == 1 && len(g.names) == 1 && g.names[0] != v && values[g.names[0]].Sign() != 0 {
			continue // a parameter by itself
		}
		switch p := g.restrict(v, values)[0]; {
		case len(p) == 0:
			return nil, g.vanishes(v, values)
		case len(p) > 1:
			l.factors = append(l.factors, p)
		}
	}
	return l, nil
}

// complete gives l its rows.
func (l *line) complete() {
	for _, g := range l.source.rows[len(l.rows):] {
		polys, n := g.restrict(l.source.variable, l.values), len(l.source.rows)
		l.rows = append(l.rows, lineRow{num: polys[:n], den: polys[n]})
	}
}

// vanishes returns the error for a factor of a denominator that is 0 for every v.
func (g polyGroup) vanishes(v string, values map[string]*big.Rat) error {
	names := slices.DeleteFunc(slices.Clone(g.names), func(name string) bool { return name == v })
	point := make([]*big.Rat, len(names))
	for i, name := range names {
		point[i] = values[name]
	}
	return fault.Input("the system is not defined at %s, where a denominator vanishes", pointText(names, point))
}
