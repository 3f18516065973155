package vanish

import (
	"context"
	"errors"
	"math/big"
	"slices"

	"github.com/staircase/staircase/internal/fault"
	"github.com/staircase/staircase/internal/lists"
	"github.com/staircase/staircase/ore/poly"
)

// Term is a product.
type Term []Factor

// Factor is a power of a polynomial, or of its derivative in Diff if that is set. The exponent has either sign.
type Factor struct {
	Base poly.Poly
	Exp  int
	Diff string
}

// Poly returns what is raised to the power.
func (f Factor) Poly() poly.Poly {
	if f.Diff == "" {
		return f.Base
	}
	return f.Base.Diff(f.Diff)
}

// ErrTooLarge reports a sum that is past the limits on its degrees, its digits or its work.
var ErrTooLarge = fault.Mark(fault.ErrLimit, errors.New("the identity is too large to multiply out"))

const (
	maxDegree = 1 << 16 // in one variable
	maxBits   = 1 << 18 // of the bound
	maxTerms  = 1 << 24 // of a polynomial on the way
	maxPairs  = 1 << 23 // of blocks in a product
	maxWork   = 1 << 37 // products of terms, for all primes together
	// parallelTerms limits the terms of the leaves that all workers together hold.
	parallelTerms = 3 << 20
)

// All reports whether several sums are all 0. Each is given in groups, which are added up by themselves.
func All(ctx context.Context, sums [][][]Term) (bool, error) {
	c := new(Circuit)
	return c.Zero(ctx, c.totals(sums)...)
}

func (c *Circuit) totals(sums [][][]Term) []Value {
	term := func(t Term) (v Value) {
		for _, f := range t {
			if f.Diff != "" && f.Exp == 1 {
				v = v.Times(c.Slope(c.Power(f.Base, 1), f.Diff))
			} else {
				v = v.Times(c.Power(f.Poly(), f.Exp))
			}
		}
		return v
	}
	return lists.Map(sums, func(groups [][]Term) Value {
		return c.Add(lists.Map(groups, func(group []Term) Value { return c.Add(lists.Map(group, term)...) })...)
	})
}

// Zero reports whether the values are all 0.
func (c *Circuit) Zero(ctx context.Context, values ...Value) (bool, error) {
	roots, possible := c.roots(values)
	if !possible || c.failure != nil {
		return false, c.failure
	}
	if _, _, ok := c.limits(roots).radices(); !ok {
		for _, id := range roots {
			c.tighten(id)
		}
	}
	return c.zero(roots, func(p *plan) error {
		if weights, cells, ok := p.radices(); ok {
			return p.inWords(ctx, weights, cells)
		}
		if axes, cost := p.gridAxes(); cost <= min(p.termwiseCost(), maxWork) {
			return p.onGrid(ctx, axes)
		}
		return p.multiplyOut(ctx, p.variableToSet())
	})
}

// roots returns the nodes that must be 0 for the values to be, and false if one of them cannot be.
func (c *Circuit) roots(values []Value) (roots []int, possible bool) {
	for _, v := range values {
		// Only the sums among the factors can be 0.
		switch sums := slices.DeleteFunc(slices.Clone(v.powers), func(f power) bool { return c.nodes[f.id].products == nil }); {
		case v.zero:
		case len(sums) == 0:
			return nil, false
		case len(sums) == 1:
			roots = append(roots, sums[0].id)
		default:
			roots = append(roots, c.add(&node{products: []product{sums}}))
		}
	}
	return roots, true
}

// limits returns a plan that has only the bounds of the roots.
func (c *Circuit) limits(roots []int) *plan {
	p := &plan{vars: c.vars, bound: new(big.Int), degrees: make([]int, len(c.vars))}
	for _, id := range roots {
		if c.nodes[id].norm.Cmp(p.bound) > 0 {
			p.bound = c.nodes[id].norm
		}
		for v, d := range c.nodes[id].degrees {
			p.degrees[v] = max(p.degrees[v], d)
		}
	}
	return p
}

var errNonzero = errors.New("not 0")

// zero tests the roots by a method, which returns errNonzero if one of them is not 0.
func (c *Circuit) zero(roots []int, method func(*plan) error) (bool, error) {
	if c.failure != nil || len(roots) == 0 {
		return c.failure == nil, c.failure
	}
	p, places := c.limits(roots), map[int]int{}
	for _, id := range roots {
		at := p.include(c, id, places)
		p.nodes[at].root = true
	}
	err := method(p)
	if errors.Is(err, errNonzero) {
		return false, nil
	}
	return err == nil, err
}

// plan holds the nodes on which some roots rest, numbered anew, each after those that it uses.
type plan struct {
	nodes []planned
	vars  []string
	// bound and degrees are bounds for all roots.
	bound   *big.Int
	degrees []int
}

type planned struct {
	*node
	// source and products stand for those of the node.
	source   int
	products []product
	uses     int // by products and derivatives
	root     bool
}

// include returns the place of a node of the circuit.
func (p *plan) include(c *Circuit, id int, places map[int]int) int {
	if at, ok := places[id]; ok {
		return at
	}
	use := func(id int) int {
		at := p.include(c, id, places)
		p.nodes[at].uses++
		return at
	}
	n := planned{node: c.nodes[id]}
	if n.diff != "" {
		n.source = use(n.node.source)
	}
	for _, t := range n.node.products {
		n.products = append(n.products, lists.Map(t, func(f power) power { return power{use(f.id), f.exp} }))
	}
	places[id], p.nodes = len(p.nodes), append(p.nodes, n)
	return places[id]
}
