package poly

import (
	"math/big"
	"math/bits"
	"slices"
)

// A call of math/big costs as much as some twenty products of words. So integers
// of a few words are cut into signed digits in base 2^64, which are multiplied as
// if the base were one more variable.

const (
	// digitProducts is the most products of digits that replace one of integers.
	digitProducts = 30
	// maxStride is the most digits that such a product may have.
	maxStride = 12
)

// digitCount returns the most signed digits of an integer of the given length.
func digitCount(bitLen int) int {
	if bitLen < 64 {
		return 1
	}
	return (bitLen+1)/64 + 1
}

// strideFor returns the stride of an accumulator for products of integers with
// the given numbers of digits.
func strideFor(m, n int) int {
	if m*n > digitProducts || m+n-1 > maxStride || bits.UintSize < 64 {
		return 1
	}
	return m + n - 1
}

// appendDigits appends the signed digits of a, the least significant first. Words
// have 64 bits.
func (a integer) appendDigits(out []int64) []int64 {
	if a.large == nil {
		return append(out, a.small)
	}
	// These are the words of the two's complement, each plus the sign bit of the
	// one below; a negative number is its magnitude inverted, plus 1.
	sign := uint64(int64(a.large.Sign()) >> 1)
	carry := sign & 1
	for _, w := range a.large.Bits() {
		digit, overflow := bits.Add64(uint64(w)^sign, 0, carry)
		out, carry = append(out, int64(digit)), overflow+digit>>63
	}
	if last := int64(sign + carry); last != 0 {
		out = append(out, last)
	}
	return out
}

// takeDigits returns the sum of digits[k]·2^(64k), and clears them.
func takeDigits(digits []triple, scratch *big.Int) integer {
	if t := digits[0]; len(digits) == 1 && t.middle == t.high && t.high == uint64(int64(t.low)>>63) {
		digits[0] = triple{}
		return fromInt64(int64(t.low))
	}
	words := slices.Grow(scratch.Bits()[:0], 2*len(digits)+4)
	emit := func(w uint64) {
		if words = append(words, big.Word(w)); bits.UintSize == 32 {
			words = append(words, big.Word(w>>32))
		}
	}
	var t triple
	for k, d := range digits {
		t.add(d.low, d.middle, d.high)
		emit(t.low)
		t, digits[k] = triple{t.middle, t.high, uint64(int64(t.high) >> 63)}, triple{}
	}
	emit(t.low)
	emit(t.middle)
	if t.high != 0 {
		carry := uint(1)
		for k, w := range words {
			var sum uint
			sum, carry = bits.Add(^uint(w), 0, carry)
			words[k] = big.Word(sum)
		}
	}
	if scratch.SetBits(words); t.high != 0 {
		scratch.Neg(scratch)
	}
	return fromBig(scratch)
}
