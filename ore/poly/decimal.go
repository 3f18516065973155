package poly

import (
	"encoding/binary"
	"math/big"
	"math/bits"
	"strconv"
)

// decimalWords is the length up to which repeated division is faster than math/big.
const decimalWords = 48

// appendMagnitude appends the decimal digits of |a|.
func (a integer) appendMagnitude(text []byte) []byte {
	if a.large == nil {
		return strconv.AppendUint(text, magnitude(a.small), 10)
	}
	if len(a.large.Bits()) > decimalWords || bits.UintSize < 64 {
		return new(big.Int).SetBits(a.large.Bits()).Append(text, 10)
	}
	// Two divisions share a pass over the words, so that neither waits for the other.
	const base = 1e16
	var store [decimalWords]big.Word
	var groups [decimalWords + decimalWords/4 + 2]uint64
	n := 0
	for words := store[:copy(store[:], a.large.Bits())]; len(words) > 0; n += 2 {
		var low, high uint64
		for i := len(words) - 1; i >= 0; i-- {
			var quotient uint64
			quotient, low = bits.Div64(low, uint64(words[i]), base)
			quotient, high = bits.Div64(high, quotient, base)
			words[i] = big.Word(quotient)
		}
		groups[n], groups[n+1] = low, high
		for len(words) > 0 && words[len(words)-1] == 0 {
			words = words[:len(words)-1]
		}
	}
	if groups[n-1] == 0 {
		n--
	}
	text = strconv.AppendUint(text, groups[n-1], 10)
	for i := n - 2; i >= 0; i-- {
		text = binary.LittleEndian.AppendUint64(text, eightDigits(groups[i]/1e8))
		text = binary.LittleEndian.AppendUint64(text, eightDigits(groups[i]%1e8))
	}
	return text
}

// eightDigits returns the characters of a number below 10^8, the first in the lowest byte. It halves the
// groups of digits three times, and divides all groups at once by multiplying.
func eightDigits(n uint64) uint64 {
	x := n/1e4 | n%1e4<<32
	q := x * 10486 >> 20 & 0x0000007f0000007f
	x = q | (x-100*q)<<16
	q = x * 103 >> 10 & 0x000f000f000f000f
	return q | (x-10*q)<<8 | 0x3030303030303030
}
