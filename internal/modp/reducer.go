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
	if n.Sign() < 0 {
		return f.Neg(r.Words(f, n.Bits()))
	}
	return r.Words(f, n.Bits())
}

// Words returns the residue of the integer with these words, the lowest first.
func (r *Reducer) Words(f Field, words []big.Word) uint64 {
	if len(r.powers) < len(words) {
		r.powers = f.Powers(f.Pow(2, bits.UintSize), 2*len(words))
	}
	return dot(f, words, r.powers)
}
