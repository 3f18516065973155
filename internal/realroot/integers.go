package realroot

import (
	"math"
	"math/big"
	"slices"

	"github.com/staircase/staircase/ore/poly"
)

// Integers returns, in rising order, the integers v at which p vanishes whatever its other variables are.
//
// Where Fujiwara's bound leaves few candidates, each is tried modulo a prime, which is far quicker than factoring.
func Integers(p poly.Poly, v string) (roots []*big.Int) {
	const prime, mostWork = 1<<31 - 1, 1 << 12
	if slices.Equal(p.Vars(), []string{v}) {
		dense := Dense(p, v)
		top, twos := len(dense)-1, 0.0
		for i, c := range dense[:top] {
			twos = max(twos, float64(c.BitLen()-dense[top].BitLen()+1)/float64(top-i))
		}
		if reach := math.Exp2(twos+1) + 1; reach <= float64(min(mostWork, 64*top)) {
			residues, modulus := make([]int64, len(dense)), big.NewInt(prime)
			for i, c := range dense {
				residues[top-i] = new(big.Int).Mod(c, modulus).Int64()
			}
			for x := -int64(reach); x <= int64(reach); x++ {
				value := int64(0)
				for _, c := range residues {
					value = (value*x + c) % prime
				}
				if value == 0 && dense.SignAt(big.NewRat(x, 1)) == 0 {
					roots = append(roots, big.NewInt(x))
				}
			}
			return roots
		}
	}
	for _, r := range Rational(p, v) {
		if r.Value.IsInt() {
			roots = append(roots, r.Value.Num())
		}
	}
	return roots
}
