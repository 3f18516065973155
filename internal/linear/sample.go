package linear

import (
	"hash/fnv"
	"math/rand/v2"
	"slices"

	"github.com/staircase/staircase/internal/modp"
	"github.com/staircase/staircase/ore/poly"
)

// A Sample is a seeded random point modulo a prime. Rows that are independent there are
// independent in general, and the converse nearly always holds.
type Sample struct {
	Field  modp.Field
	seed   uint64
	powers map[string][]uint64 // of each name's value
}

// NewSample returns the sample with that number, from 0.
func NewSample(seed int) Sample { return Sample{modp.Prime(seed), uint64(seed), map[string][]uint64{}} }

// upTo returns the powers 0 to degree, at least, of the value of v.
func (s Sample) upTo(v string, degree int) []uint64 {
	list := s.powers[v]
	if list == nil {
		name := fnv.New64a()
		name.Write([]byte(v))
		list = []uint64{1, rand.NewPCG(name.Sum64(), s.seed).Uint64() % s.Field.P()}
	} else if len(list) > degree {
		return list
	}
	for len(list) <= degree {
		list = append(list, s.Field.Mul(list[len(list)-1], list[1]))
	}
	s.powers[v] = list
	return list
}

// Image returns the coefficients of the powers of x in p, up to its degree, with every other
// variable at its value.
func (s Sample) Image(p poly.Poly, x string) modp.Poly {
	f, vars := s.Field, p.Vars()
	powers, at := make([][]uint64, len(vars)), slices.Index(vars, x)
	out := make(modp.Poly, p.Degree(x)+1)
	var reducer modp.Reducer
	for exps, coeff := range p.View() {
		var c uint64
		if coeff.IsInt64() {
			c = f.Int(coeff.Int64())
		} else {
			c = reducer.Big(f, coeff)
		}
		degree := 0
		for i, e := range exps {
			if i == at {
				degree = e
			} else if e > 0 {
				if e >= len(powers[i]) {
					powers[i] = s.upTo(vars[i], e)
				}
				c = f.Mul(c, powers[i][e])
			}
		}
		out[degree] = f.Add(out[degree], c)
	}
	return out
}

// Row returns the values of the entries, or false if one has a pole at the sample.
func (s Sample) Row(row []poly.Rat) ([]uint64, bool) {
	values := make([]uint64, len(row))
	for j, c := range row {
		if c.IsZero() {
			continue
		}
		unit, powers := c.DenPowers()
		den := s.Field.Big(unit)
		for _, p := range powers {
			den = s.Field.Mul(den, s.Field.Pow(s.Image(p.Base, "")[0], uint64(p.Exp)))
		}
		if den == 0 {
			return nil, false
		}
		values[j] = s.Field.Mul(s.Image(c.Num(), "")[0], s.Field.Inv(den))
	}
	return values, true
}
