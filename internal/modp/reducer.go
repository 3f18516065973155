package modp

import (
	"math/big"
	"math/bits"
)

// Reducer finds the residues of many long integers faster than Field.Big, from a
// table of the powers of the word size. The zero value is ready for use, with one
// field.
type Reducer struct{ powers []uint64 }

// Big returns the residue of n.
func (r *Reducer) Big(f Field, n *big.Int) uint64 {
	words := n.Bits()
	if len(r.powers) < len(words) {
		r.powers = f.Powers(f.Pow(2, bits.UintSize), 2*len(words))
	}
	if n.Sign() < 0 {
		return f.Neg(dot(f, words, r.powers))
	}
	return dot(f, words, r.powers)
}
