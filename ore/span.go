package ore

import (
	"math/rand/v2"
	"slices"

	"github.com/staircase/staircase/internal/modp"
	"github.com/staircase/staircase/ore/poly"
)

// A span is the space that some rows generate, at a seeded random point modulo a prime.
type span struct {
	field  modp.Field
	random *rand.Rand
	powers map[string][]uint64 // of each name's value
	// The rows in echelon form, each followed by its coordinates in the rows as they were given.
	rows   [][]uint64
	pivots []int
}

func newSpan(seed int) *span {
	return &span{field: modp.Prime(seed), random: rand.New(rand.NewPCG(uint64(seed), 1)), powers: map[string][]uint64{}}
}

// add takes in a row that is independent of the earlier ones. For a dependent row it returns instead the
// indices of the rows that it is a combination of.
func (s *span) add(row []poly.Rat) (support []int, dependent bool, err error) {
	f, n := s.field, len(row)
	v := make([]uint64, n+len(s.rows)+1)
	v[len(v)-1] = 1
	for j, c := range row {
		if c.IsZero() {
			continue
		}
		den := s.value(c.Den())
		if den == 0 {
			return nil, false, errUnlucky
		}
		v[j] = f.Mul(s.value(c.Num()), f.Inv(den))
	}
	for k, r := range s.rows {
		if c := v[s.pivots[k]]; c != 0 {
			f.AddMul(v, r, f.Neg(c))
		}
	}
	if j := slices.IndexFunc(v[:n], func(c uint64) bool { return c != 0 }); j >= 0 {
		f.Scale(v, f.Inv(v[j]))
		s.rows, s.pivots = append(s.rows, v), append(s.pivots, j)
		return nil, false, nil
	}
	for k := range s.rows {
		if v[n+k] != 0 {
			support = append(support, k)
		}
	}
	return support, true, nil
}

func (s *span) value(p poly.Poly) uint64 {
	f := s.field
	var powers [][]uint64
	for _, v := range p.Vars() {
		if s.powers[v] == nil {
			s.powers[v] = []uint64{1, s.random.Uint64N(f.P())}
		}
		if d := p.Degree(v); d >= len(s.powers[v]) {
			s.powers[v] = f.Powers(s.powers[v][1], 2*d)
		}
		powers = append(powers, s.powers[v])
	}
	var sum uint64
	for exps, c := range p.Terms() {
		t := f.Big(c)
		for i, e := range exps {
			t = f.Mul(t, powers[i][e])
		}
		sum = f.Add(sum, t)
	}
	return sum
}
