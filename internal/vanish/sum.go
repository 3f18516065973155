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
	return c.zero(values, func(p *plan) error {
		if weights, cells, ok := p.radices(); ok {
			return p.inWords(ctx, weights, cells)
		}
		if axes, ok := p.plane(); ok {
			return p.onPlane(ctx, axes)
		}
		return p.multiplyOut(ctx, p.variableToSet())
	})
}

var errNonzero = errors.New("not 0")

// zero is Zero by a method, which returns errNonzero if a root of the plan is not 0.
func (c *Circuit) zero(values []Value, method func(*plan) error) (bool, error) {
	p, places := &plan{vars: c.vars, bound: new(big.Int), degrees: make([]int, len(c.vars))}, map[int]int{}
	for _, v := range values {
		if v.zero {
			continue
		}
		// Only the sums among the factors can be 0.
		sums := slices.DeleteFunc(slices.Clone(v.powers), func(f power) bool { return c.nodes[f.id].products == nil })
		if len(sums) == 0 {
			return false, c.failure
		}
		id := sums[0].id
		if len(sums) > 1 {
			id = c.add(&node{products: []product{sums}})
		}
		root := c.nodes[id]
		if root.norm.Cmp(p.bound) > 0 {
			p.bound = root.norm
		}
		for v, d := range root.degrees {
			p.degrees[v] = max(p.degrees[v], d)
		}
		at := p.include(c, id, places)
		p.nodes[at].root = true
	}
	if c.failure != nil || len(p.nodes) == 0 {
		return c.failure == nil, c.failure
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
	node
	uses int // by products and derivatives
	root bool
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
	n := *c.nodes[id]
	if n.diff != "" {
		n.source = use(n.source)
	}
	if n.products != nil {
		n.products = lists.Map(n.products, func(t product) product {
			return lists.Map(t, func(f power) power { return power{use(f.id), f.exp} })
		})
	}
	places[id], p.nodes = len(p.nodes), append(p.nodes, planned{node: n})
	return places[id]
}
