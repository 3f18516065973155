package origin

import (
	"math"
	"math/big"

	"github.com/staircase/staircase/internal/shortball"
	"github.com/staircase/staircase/internal/wide"
)

// A shortRecurrence has short balls for the coefficients of its polynomials.
type shortRecurrence struct {
	shortball.Values
	count       int // of the p_i of one order
	lead, other []shortball.Ball
}

// set puts the parameters into r.
func (s *shortRecurrence) set(r relations, at map[string]*big.Rat) {
	s.count = len(r.terms[0])
	s.Set(r.short, func(name string) shortball.Ball { return shortball.FromRat(at[name]) })
}

func (s *shortRecurrence) at(values []shortball.Ball, k, n int) {
	for i, p := range s.Of[k*s.count:][:s.count] {
		values[i] = shortball.Horner(p, n)
	}
}

// from compares the coefficients of the shifted polynomials, as [quotient] does.
func (s *shortRecurrence) from(n int) func(k, i int) float64 {
	shifted := func(q, p []shortball.Ball) []shortball.Ball {
		q = append(q[:0], p...)
		for done := range q {
			for k := len(q) - 2; k >= done; k-- {
				q[k] = q[k].AddMul(q[k+1], shortball.Int(int64(n)))
			}
		}
		return q
	}
	s.lead = shifted(s.lead, s.Of[s.count-1])
	return func(k, i int) float64 {
		s.other = shifted(s.other, s.Of[k*s.count+i])
		if len(s.lead) == 0 || len(s.other) > len(s.lead) {
			return math.Inf(1)
		}
		var bound wide.Float
		for j, lead := range s.lead {
			if lead.Sign() == 0 || lead.Sign() != s.lead[0].Sign() || !lead.Within(0x1p-30) {
				return math.Inf(1)
			}
			if j < len(s.other) {
				if q := s.other[j].Bound().Quo(lead.Mid()); !(math.Abs(q.Over(bound.E)) < math.Abs(bound.M)) && q.M != 0 {
					bound = q
				}
			}
		}
		return bound.Log2()
	}
}
