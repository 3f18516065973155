package interp

import (
	"context"
	"math/big"
	"math/bits"
	"slices"

	"github.com/staircase/staircase/internal/modp"
)

// lifter combines images modulo several primes, and finds the multiple of them
// that has small integer coefficients. A residue counts as small if it is shorter
// than the modulus by margin bits.
type lifter struct {
	margin   int
	fields   []modp.Field
	residues [][][]uint64 // by polynomial, prime and term
	factors  []uint64     // by prime, if they are known: what brings the images close to that multiple
	scaled   bool         // whether a try has got past the first polynomial
	hardest  [2]int       // the polynomial and the term at which the last try failed
}

func (l *lifter) add(f modp.Field, polys [][]uint64) {
	if l.fields = append(l.fields, f); l.residues == nil {
		l.residues = make([][][]uint64, len(polys))
	}
	for c, coeffs := range polys {
		l.residues[c] = append(l.residues[c], coeffs)
	}
}

// integers returns the coefficients of each polynomial, or nil if they need more primes.
func (l *lifter) integers(ctx context.Context) ([][]*big.Int, error) {
	r, scale := newRemainders(l.fields), big.NewInt(1)
	if len(l.factors) == len(l.fields) && !slices.Contains(l.factors, 0) {
		for i, f := range l.fields {
			r.weights[i] = f.Multiplier(f.MulBy(l.factors[i], r.weights[i]))
		}
	}
	room := r.modulus.BitLen() - l.margin
	// small sets v to a coefficient times scale, after enlarging scale if that makes it small.
	small := func(v *big.Int, c, t int) bool {
		if r.combine(v, l.residues[c], t); v.BitLen() <= room {
			return true
		}
		// The algorithm stops before a large quotient [Monagan2004].
		num, den := modp.Euclid(v, r.modulus, func(num, den *big.Int) bool { return num.BitLen()+den.BitLen() <= room })
		if num.Sign() == 0 || scale.Mul(scale, den.Abs(den)).BitLen() > room {
			return false
		}
		r.scale(den)
		r.combine(v, l.residues[c], t)
		return true
	}
	var v big.Int
	for t := range slices.Backward(l.residues[0][0]) {
		if !small(&v, 0, t) {
			return nil, nil
		}
	}
	if l.scaled = true; !small(&v, l.hardest[0], l.hardest[1]) {
		return nil, nil
	}
	out, before := make([][]*big.Int, len(l.residues)), new(big.Int).Set(scale)
	for c := range out {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		out[c] = r.allocate(len(l.residues[c][0]))
		for t, v := range out[c] {
			if !small(v, c, t) {
				l.hardest = [2]int{c, t}
				return nil, nil
			}
			if scale.Cmp(before) == 0 {
				continue
			}
			before.Quo(scale, before)
			for _, earlier := range append(out[:c:c], out[c][:t]) {
				for _, n := range earlier {
					n.Mul(n, before)
				}
			}
			before.Set(scale)
		}
	}
	return out, nil
}

// remainders finds the integer of least magnitude with given residues as Σ y[i]·m/p[i] − q·m, where
// y[i] is the residue over m/p[i] modulo p[i], and q is the integer nearest to Σ y[i]/p[i].
type remainders struct {
	fields      []modp.Field
	modulus     *big.Int
	weights     []modp.Multiplier
	reciprocals []float64
	// words[k] holds word k of each m/p[i], and then that of −m in two's complement.
	words [][]uint64
	y     []uint64
}

func newRemainders(fields []modp.Field) *remainders {
	r := &remainders{fields: fields, modulus: big.NewInt(1), y: make([]uint64, len(fields)+1)}
	var n big.Int
	for _, f := range fields {
		r.modulus.Mul(r.modulus, n.SetUint64(f.P()))
	}
	r.words = modp.Matrix((r.modulus.BitLen()+1)/64+1, len(fields)+1)
	store := func(i int) {
		for k, w := range n.Bits() {
			r.words[k*bits.UintSize/64][i] |= uint64(w) << (k * bits.UintSize % 64)
		}
	}
	for i, f := range fields {
		n.Quo(r.modulus, new(big.Int).SetUint64(f.P()))
		r.weights, r.reciprocals = append(r.weights, f.Multiplier(f.Inv(f.Big(&n)))), append(r.reciprocals, 1/float64(f.P()))
		store(i)
	}
	n.Sub(n.Lsh(big.NewInt(1), uint(64*len(r.words))), r.modulus)
	store(len(fields))
	return r
}

// scale multiplies all later residues by n.
func (r *remainders) scale(n *big.Int) {
	for i, f := range r.fields {
		r.weights[i] = f.Multiplier(f.MulBy(f.Big(n), r.weights[i]))
	}
}

// allocate returns integers that have room for any result.
func (r *remainders) allocate(n int) []*big.Int {
	size := len(r.words) * 64 / bits.UintSize
	out, values, words := make([]*big.Int, n), make([]big.Int, n), make([]big.Word, n*size)
	for t := range out {
		out[t] = values[t].SetBits(words[t*size : t*size : (t+1)*size])
	}
	return out
}

// combine sets v to the integer with the residues of term t.
func (r *remainders) combine(v *big.Int, residues [][]uint64, t int) {
	quotient := 0.5
	for i, f := range r.fields {
		r.y[i] = f.MulBy(residues[i][t], r.weights[i])
		quotient += float64(float64(int64(r.y[i])) * r.reciprocals[i])
	}
	r.y[len(r.fields)] = uint64(quotient)
	words := v.Bits()[:0]
	var low, middle uint64
	for _, column := range r.words {
		var high uint64
		for i, y := range r.y {
			hi, lo := bits.Mul64(y, column[i])
			var carry uint64
			low, carry = bits.Add64(low, lo, 0)
			middle, carry = bits.Add64(middle, hi, carry)
			high += carry
		}
		if words = append(words, big.Word(low)); bits.UintSize == 32 {
			words = append(words, big.Word(low>>32))
		}
		low, middle = middle, high
	}
	negative := words[len(words)-1]>>(bits.UintSize-1) == 1
	if negative {
		carry := uint(1)
		for k, w := range words {
			var sum uint
			sum, carry = bits.Add(^uint(w), 0, carry)
			words[k] = big.Word(sum)
		}
	}
	if v.SetBits(words); negative {
		v.Neg(v)
	}
}
