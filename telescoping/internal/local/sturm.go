package local

import (
	"math"
	"math/big"

	"github.com/staircase/staircase/ore/poly"
	"github.com/staircase/staircase/telescoping/internal/form"
)

// RealRoots counts the roots in (low, high] of a square-free polynomial in v alone, by Sturm's theorem.
func RealRoots(p poly.Poly, v string, low, high float64) int {
	chain := []poly.Poly{p, p.Diff(v)}
	for b := chain[1]; b.Degree(v) > 0; b = chain[len(chain)-1] {
		a := chain[len(chain)-2]
		lead := b.Coeffs(v)[b.Degree(v)]
		for a.Degree(v) >= b.Degree(v) {
			top := a.Coeffs(v)[a.Degree(v)].Mul(poly.Var(v).Pow(uint(a.Degree(v) - b.Degree(v))))
			a = a.Mul(lead).Sub(b.Mul(top)).Mul(poly.Int(int64(lead.Sign())))
		}
		if !a.IsZero() {
			a, _ = a.Div(poly.BigInt(new(big.Int).Abs(a.Content())))
		}
		chain = append(chain, a.Neg())
	}
	changes := func(x float64) int {
		count, last := 0, 0
		for _, q := range chain {
			sign := q.Sign()
			if math.IsInf(x, -1) && q.Degree(v)%2 != 0 {
				sign = -sign
			} else if !math.IsInf(x, 0) {
				sign = form.Must(q.Rat().Subst(form.Point{v: poly.Number(new(big.Rat).SetFloat64(x))})).Num().Sign()
			}
			if sign*last < 0 {
				count++
			}
			if sign != 0 {
				last = sign
			}
		}
		return count
	}
	return changes(low) - changes(high)
}
