package vanish

import (
	"errors"
	"math"
	"math/big"
	"slices"

	"github.com/staircase/staircase/internal/lists"
	"github.com/staircase/staircase/ore/poly"
)

// Circuit holds polynomials over Z: leaves, which are given, and sums of products of earlier ones, which are
// not multiplied out. The zero Circuit is ready for use, by one goroutine.
type Circuit struct {
	nodes    []*node
	known    map[fingerprint][]int
	gathered map[[2]int]int // the leaf that is the product of two, or -1 if that would be long
	vars     []string
	failure  error
}

type node struct {
	// leaf is not 0, unless the node is a sum or a derivative. slopes holds its derivatives that were needed.
	leaf   poly.Poly
	vars   []string
	slopes map[string]Value
	// diff is set for the derivative of the leaf source.
	diff   string
	source int
	// products are those of a sum. No exponent is negative. Once they are tight, their ids are in no order.
	products []product
	tight    bool

	degrees []int    // bounds, by the index in the circuit's vars; missing ones are 0
	weight  int      // the sum of the degrees
	norm    *big.Int // bounds the sum of the magnitudes of the coefficients
}

// power is that of a node.
type power struct{ id, exp int }

// product holds powers by rising id. No exponent is 0.
type product []power

// Value is a rational function: 0, or a product of powers of the polynomials of one circuit. Only
// leaves, which are not 0, have negative exponents. The zero Value is 1.
type Value struct {
	powers product
	zero   bool
}

// Times returns the product of two values.
func (a Value) Times(b Value) Value {
	switch {
	case a.zero || len(b.powers) == 0 && !b.zero:
		return a
	case b.zero || len(a.powers) == 0:
		return b
	}
	return Value{powers: merged(a.powers, b.powers, func(m, n int) int { return m + n })}
}

// merged returns the product in which each exponent is a function of the two in a and in b.
func merged(a, b product, exp func(m, n int) int) product {
	out := make(product, 0, len(a)+len(b))
	for len(a)+len(b) > 0 {
		var p power
		switch {
		case len(b) == 0 || len(a) > 0 && a[0].id < b[0].id:
			p, a = power{a[0].id, exp(a[0].exp, 0)}, a[1:]
		case len(a) == 0 || b[0].id < a[0].id:
			p, b = power{b[0].id, exp(0, b[0].exp)}, b[1:]
		default:
			p, a, b = power{a[0].id, exp(a[0].exp, b[0].exp)}, a[1:], b[1:]
		}
		if p.exp != 0 {
			out = append(out, p)
		}
	}
	return out
}

func (c *Circuit) add(n *node) int {
	if err := c.measure(n); err != nil {
		c.failure, n.norm = err, new(big.Int)
	}
	for _, d := range n.degrees {
		n.weight += d
	}
	c.nodes = append(c.nodes, n)
	return len(c.nodes) - 1
}

// short is the most terms of a leaf that is worked on over the integers.
const short = 200

var minusOne, unit, two = poly.Int(-1), poly.Int(1), poly.Int(2)

// Power returns p^n. Its monomial factor and, if it is short, its integer factor become leaves of their
// own, which other values may have too.
func (c *Circuit) Power(p poly.Poly, n int) (v Value) {
	switch {
	case n < -maxDegree || n > maxDegree:
		c.failure = ErrTooLarge
		return v
	case n == 0 || p.IsOne():
		return v
	case p.IsZero() && n < 0:
		c.failure = poly.ErrDivisionByZero
		return v
	case p.IsZero():
		return Value{zero: true}
	}
	times := func(q poly.Poly, exp int) { v = v.Times(Value{powers: product{{c.leaf(q), exp * n}}}) }
	divisor, vars := unit, p.Vars()
	if p.Len() <= short {
		content := p.Content()
		if content.BitLen() > 1 {
			divisor = poly.BigInt(content)
		}
		if p.Sign() < 0 {
			divisor = divisor.Neg()
			times(minusOne, 1)
		}
		if twos := content.TrailingZeroBits(); twos > 0 {
			content.Rsh(content, twos)
			times(two, int(twos))
		}
		if content.BitLen() > 1 {
			times(poly.BigInt(content), 1)
		}
	}
	var least []int
	for exps := range p.View() {
		if len(vars) == 0 || least != nil && slices.Max(least) == 0 {
			break
		}
		if least == nil {
			least = slices.Clone(exps)
		}
		for i, e := range exps {
			least[i] = min(least[i], e)
		}
	}
	for i, name := range vars {
		if least[i] > 0 {
			divisor = divisor.Mul(poly.Var(name).Pow(uint(least[i])))
			times(poly.Var(name), least[i])
		}
	}
	if p.Len() > 1 {
		p, _ = p.Div(divisor)
		times(p, 1)
	}
	return v
}

// Rat returns r^n, with its denominator in factors.
func (c *Circuit) Rat(r poly.Rat, n int) Value {
	unit, below := r.DenFactors()
	v := c.Power(r.Num(), n).Times(c.Power(poly.BigInt(unit), -n))
	for _, p := range below {
		v = v.Times(c.Power(p.Base, -n*p.Exp))
	}
	return v
}

// Vars returns the variables of the leaves among the factors of a value.
func (c *Circuit) Vars(v Value) (names []string) {
	for _, p := range v.powers {
		names = lists.AppendNew(names, c.nodes[p.id].vars...)
	}
	return names
}

// Slope returns the derivative of a value that is made of given polynomials, and of no sum or derivative.
func (c *Circuit) Slope(v Value, name string) Value {
	// The derivative of a product of powers f^e is that product times the sum of e·f′/f.
	var terms []Value
	for _, p := range v.powers {
		f := c.nodes[p.id]
		if f.leaf.IsZero() {
			c.failure = errors.New("vanish: the derivative of a sum")
		}
		if !slices.Contains(f.vars, name) {
			continue
		}
		slope, ok := f.slopes[name]
		if !ok && f.leaf.Len() <= short {
			slope = c.Power(f.leaf.Diff(name), 1)
		} else if !ok {
			slope = Value{powers: product{{c.add(&node{diff: name, source: p.id}), 1}}}
		}
		if f.slopes == nil {
			f.slopes = map[string]Value{}
		}
		f.slopes[name] = slope
		terms = append(terms, c.Power(poly.Int(int64(p.exp)), 1).Times(slope).Times(Value{powers: product{{p.id, -1}}}))
	}
	return v.Times(c.Add(terms...))
}

// fingerprint is the same for equal polynomials.
type fingerprint struct {
	terms int
	hash  uint64
}

// leaf returns the number of a polynomial that is not 0.
func (c *Circuit) leaf(q poly.Poly) int {
	key, seen := fingerprint{terms: q.Len()}, 0
	vars := q.Vars()
	for _, name := range vars {
		key.hash = 31*key.hash + uint64(c.variable(name))
	}
	for exps, n := range q.View() {
		for _, e := range exps {
			key.hash = 31*key.hash + uint64(e)
		}
		if key.hash, seen = 31*key.hash+uint64(n.Bits()[0])*uint64(n.Sign()), seen+1; seen == short {
			break
		}
	}
	for _, id := range c.known[key] {
		if c.nodes[id].leaf.Equal(q) {
			return id
		}
	}
	if c.known == nil {
		c.known, c.gathered = map[fingerprint][]int{}, map[[2]int]int{}
	}
	id := c.add(&node{leaf: q, vars: vars})
	c.known[key] = append(c.known[key], id)
	return id
}

func (c *Circuit) variable(name string) int {
	i := slices.Index(c.vars, name)
	if i < 0 {
		i, c.vars = len(c.vars), append(c.vars, name)
	}
	return i
}

// neighbours is how many of the values that follow one are candidates for being added to it.
const neighbours = 32

// Add returns the sum of the values, as their common factors times a new polynomial. Those that differ
// least are added first.
func (c *Circuit) Add(values ...Value) Value {
	values = slices.DeleteFunc(slices.Clone(values), func(v Value) bool { return v.zero })
	if len(values) == 0 {
		return Value{zero: true}
	}
	first := len(c.nodes) // the sums from here on have one use
	for len(values) > 1 {
		window := values[:min(len(values), neighbours)]
		i, j, least := 0, 1, math.MaxInt
		for m, a := range window {
			for n, b := range window[:m] {
				if len(values) == 2 {
					break
				}
				if d := c.distance(a.powers, b.powers); d < least {
					i, j, least = n, m, d
				}
			}
		}
		a, b := values[i].powers, values[j].powers
		var products []product
		for _, side := range []product{
			merged(a, b, func(m, n int) int { return m - min(m, n) }),
			merged(a, b, func(m, n int) int { return n - min(m, n) }),
		} {
			if len(side) == 1 && side[0].exp == 1 && side[0].id >= first && c.nodes[side[0].id].products != nil {
				products = append(products, c.nodes[side[0].id].products...)
			} else {
				products = append(products, side)
			}
		}
		sum := &node{products: products}
		values[i] = Value{powers: append(merged(a, b, func(m, n int) int { return min(m, n) }), power{c.add(sum), 1})}
		values = slices.Delete(values, j, j+1)
	}
	return values[0]
}

// distance is the degree of the factors that two products do not have in common.
func (c *Circuit) distance(a, b product) (d int) {
	for len(a)+len(b) > 0 {
		var p power
		switch {
		case len(b) == 0 || len(a) > 0 && a[0].id < b[0].id:
			p, a = a[0], a[1:]
		case len(a) == 0 || b[0].id < a[0].id:
			p, b = b[0], b[1:]
		default:
			p, a, b = power{a[0].id, a[0].exp - b[0].exp}, a[1:], b[1:]
		}
		d += max(p.exp, -p.exp) * c.nodes[p.id].weight
	}
	return d
}

// tighten gathers the short factors in all sums on which a node rests. That can only lower their bounds.
func (c *Circuit) tighten(id int) {
	n := c.nodes[id]
	if n.tight || n.products == nil {
		return
	}
	n.products, n.tight = lists.Map(n.products, func(t product) product {
		for _, p := range t {
			c.tighten(p.id)
		}
		return c.gather(slices.Clone(t))
	}), true
	if err := c.measure(n); err != nil {
		c.failure = err
	}
}

// gather multiplies out the short leaves of a product, for as long as one pass over a long factor with
// their product is cheaper than a pass with each.
func (c *Circuit) gather(t product) (out product) {
	const mostExponent, mostWords = 64, 16
	last := -1
	slices.SortStableFunc(t, func(a, b power) int { return c.nodes[b.id].leaf.Len() - c.nodes[a.id].leaf.Len() })
	for _, p := range t {
		if f := c.nodes[p.id]; f.leaf.IsZero() || f.leaf.Len() > short || p.exp > mostExponent || len(f.norm.Bits()) > mostWords {
			out = append(out, p)
			continue
		}
		for range p.exp {
			if last < 0 {
				last = p.id
				continue
			}
			both, ok := c.gathered[[2]int{last, p.id}]
			if a, b := c.nodes[last].leaf, c.nodes[p.id].leaf; !ok {
				both = -1
				if a.Len()*b.Len() <= 4*short {
					if ab := a.Mul(b); ab.Len() <= min(short, a.Len()+b.Len()+passCost) {
						both = c.leaf(ab)
					}
				}
				c.gathered[[2]int{last, p.id}] = both
			}
			if both < 0 {
				out, both = append(out, power{last, 1}), p.id
			}
			last = both
		}
	}
	if last >= 0 {
		out = append(out, power{last, 1})
	}
	return out
}

// measure sets the bounds of a node.
func (c *Circuit) measure(n *node) error {
	if n.diff != "" {
		source := c.nodes[n.source]
		n.degrees, n.norm = source.degrees, new(big.Int).Mul(source.norm, big.NewInt(int64(source.leaf.Degree(n.diff))))
		return nil
	}
	total, highest := new(big.Int), make([]int, len(c.vars))
	for _, v := range n.vars {
		if highest[c.variable(v)] = n.leaf.Degree(v); highest[c.variable(v)] > maxDegree {
			return ErrTooLarge
		}
	}
	for _, a := range n.leaf.View() {
		if a.Sign() < 0 {
			total.Sub(total, a)
		} else {
			total.Add(total, a)
		}
	}
	for _, t := range n.products {
		norm, degrees := big.NewInt(1), make([]int, len(highest))
		for _, p := range t {
			factor := c.nodes[p.id]
			if p.exp > maxDegree || int64(norm.BitLen())+int64(p.exp)*int64(factor.norm.BitLen()) > maxBits {
				return ErrTooLarge
			}
			if p.exp == 1 {
				norm.Mul(norm, factor.norm)
			} else {
				norm.Mul(norm, new(big.Int).Exp(factor.norm, big.NewInt(int64(p.exp)), nil))
			}
			for v, d := range factor.degrees {
				if d > (maxDegree-degrees[v])/p.exp {
					return ErrTooLarge
				}
				degrees[v] += p.exp * d
			}
		}
		total.Add(total, norm)
		for v, d := range degrees {
			highest[v] = max(highest[v], d)
		}
	}
	n.norm, n.degrees = total, highest
	return nil
}
