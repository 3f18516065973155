package check

import (
	"math/big"
	"slices"
	"strconv"
	"strings"

	"github.com/staircase/staircase/ore/poly"
)

// inequality states that a polynomial is at least 0, or above it. Each monomial is taken for an
// unknown of its own, which makes it linear. The monomial 1 has the empty name.
type inequality struct {
	weights []weight // by name, and none is 0
	strict  bool
}

type weight struct {
	name string
	*big.Int
}

// monomials calls each with the name, the exponents and the coefficient of every term of p.
func monomials(p poly.Poly, each func(name string, exps []int, c *big.Int)) {
	vars := p.Vars()
	var name []byte
	for exps, c := range p.Terms() {
		name = name[:0]
		for i, v := range vars {
			if exps[i] > 0 {
				name = append(strconv.AppendInt(append(append(name, v...), '^'), int64(exps[i]), 10), ' ')
			}
		}
		each(string(name), exps, c)
	}
}

func newInequality(p poly.Poly, strict bool) inequality {
	q := inequality{make([]weight, 0, p.Len()), strict}
	monomials(p, func(name string, _ []int, c *big.Int) {
		q.weights = append(q.weights, weight{name, new(big.Int).Set(c)})
	})
	slices.SortFunc(q.weights, func(a, b weight) int { return strings.Compare(a.name, b.name) })
	return q
}

// of returns the weight of a monomial, or nil.
func (q inequality) of(name string) *big.Int {
	for _, w := range q.weights {
		if w.name == name {
			return w.Int
		}
	}
	return nil
}

// without adds positive multiples of two inequalities so that v cancels.
func without(v string, up, down inequality) inequality {
	q, rise, fall := inequality{nil, up.strict || down.strict}, up.of(v), new(big.Int).Neg(down.of(v))
	for a, b := up.weights, down.weights; len(a)+len(b) > 0; {
		inUp, inDown := len(b) == 0 || len(a) > 0 && a[0].name <= b[0].name, len(a) == 0 || len(b) > 0 && b[0].name <= a[0].name
		w := weight{Int: new(big.Int)}
		if inUp {
			w.name, w.Int, a = a[0].name, w.Mul(a[0].Int, fall), a[1:]
		}
		if inDown {
			w.name, w.Int, b = b[0].name, w.Add(w.Int, new(big.Int).Mul(b[0].Int, rise)), b[1:]
		}
		if w.Sign() != 0 {
			q.weights = append(q.weights, w)
		}
	}
	return q
}

// contradictory reports whether Fourier and Motzkin's elimination shows that no point meets all
// the inequalities. It gives up when they grow too many.
func contradictory(system []inequality) bool {
	const most = 400
	counts := map[string][2]int{}
	for len(system) <= most {
		clear(counts)
		for _, q := range system {
			if len(q.weights) == 0 && q.strict || len(q.weights) == 1 && q.weights[0].name == "" && q.weights[0].Sign() < 0 {
				return true
			}
			for _, w := range q.weights {
				n := counts[w.name]
				n[(w.Sign()+1)/2]++
				counts[w.name] = n
			}
		}
		if delete(counts, ""); len(counts) == 0 {
			return false
		}
		v, pairs := "", 0
		for name, n := range counts {
			if v == "" || n[0]*n[1] < pairs || n[0]*n[1] == pairs && name < v {
				v, pairs = name, n[0]*n[1]
			}
		}
		if pairs == 0 {
			// An unknown that has one sign only can meet its inequalities, whatever the others are.
			free := func(w weight) bool { n := counts[w.name]; return w.name != "" && n[0]*n[1] == 0 }
			system = slices.DeleteFunc(slices.Clone(system), func(q inequality) bool { return slices.ContainsFunc(q.weights, free) })
			continue
		}
		var next []inequality
		for _, up := range system {
			if c := up.of(v); c == nil {
				next = append(next, up)
			} else if c.Sign() > 0 {
				for _, down := range system {
					if d := down.of(v); d != nil && d.Sign() < 0 {
						next = append(next, without(v, up, down))
					}
				}
			}
		}
		system = next
	}
	return false
}
