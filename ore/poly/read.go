package poly

import (
	"math/big"
	"math/bits"
	"slices"
	"strings"
)

// Limits of [Read].
const (
	readVariables = 32
	readDigits    = 5000 // of a coefficient, which takes quadratic time
)

// Read is the inverse of [Poly.String] for a polynomial that is not 0. It accepts no other spelling, and only
// names of ASCII letters, digits and underscores that admit accepts. It also reports false past 32 variables,
// 5,000 digits in a coefficient, or the given degree in a variable.
func Read(text string, degree int, admit func(name string) bool) (Poly, bool) {
	count := strings.Count(text, "+") + strings.Count(text, "-") + 1
	r := reader{text: text, degree: min(degree, maxDegree), admit: admit, p: scalars.reserve(count), count: count}
	for r.text != "" {
		negative := r.skip('-')
		if !negative && r.p.Len() > 0 && !r.skip('+') {
			return Poly{}, false
		}
		digits := r.digits()
		more := digits == "" || r.skip('*')
		if digits != "" && (digits[0] == '0' || digits == "1" && more || len(digits) > readDigits) {
			return Poly{}, false
		}
		r.p.coefs.push(r.number(digits, negative))
		for range r.p.ring.words {
			r.p.exps = append(r.p.exps, 0)
		}
		if t := r.p.Len() - 1; more && !r.monomial() || t > 0 && slices.Compare(r.p.monomial(t-1), r.p.monomial(t)) <= 0 {
			return Poly{}, false
		}
	}
	return r.p, r.p.Len() > 0
}

type reader struct {
	text          string // what is left
	degree, count int
	admit         func(string) bool
	p             Poly
	// Large coefficients are cut from these.
	ints  []big.Int
	words []big.Word
}

func (r *reader) skip(c byte) bool {
	if r.text == "" || r.text[0] != c {
		return false
	}
	r.text = r.text[1:]
	return true
}

// eight returns the first eight bytes of a text, each less '0' if it is a digit. The first is the lowest.
func eight(s string) uint64 {
	_ = s[7]
	return (uint64(s[0]) | uint64(s[1])<<8 | uint64(s[2])<<16 | uint64(s[3])<<24 |
		uint64(s[4])<<32 | uint64(s[5])<<40 | uint64(s[6])<<48 | uint64(s[7])<<56) ^ 0x3030303030303030
}

func (r *reader) digits() (run string) {
	i := 0
	for ; i+8 <= len(r.text); i += 8 {
		if x := eight(r.text[i:]); (x|(x+0x7676767676767676))&0x8080808080808080 != 0 {
			break
		}
	}
	for i < len(r.text) && r.text[i]-'0' < 10 {
		i++
	}
	run, r.text = r.text[:i], r.text[i:]
	return run
}

// wordValue returns the value of at most 19 digits.
func wordValue(digits string) (n uint64) {
	for ; len(digits) >= 8; digits = digits[8:] {
		x := eight(digits)
		x = (x*10 + x>>8) & 0x00ff00ff00ff00ff
		x = (x*100 + x>>16) & 0x0000ffff0000ffff
		n = n*1e8 + (x*10000+x>>32)&0xffffffff
	}
	for i := range len(digits) {
		n = 10*n + uint64(digits[i]-'0')
	}
	return n
}

// number returns the value of the digits, or 1 if there are none.
func (r *reader) number(digits string, negative bool) integer {
	if len(digits) <= 18 {
		n := max(int64(wordValue(digits)), 1)
		if negative {
			n = -n
		}
		return integer{small: n}
	}
	const chunk, scale = 9 + 10*(bits.UintSize/64), 1e9 + (1e19-1e9)*(bits.UintSize/64) // what fits a word
	left := min(r.count-r.p.Len(), 1<<10)
	if need := len(digits)/chunk + 1; len(r.words) < need {
		r.words = make([]big.Word, need*left)
	}
	if len(r.ints) == 0 {
		r.ints = make([]big.Int, left)
	}
	words := r.words[:0]
	for n := (len(digits)-1)%chunk + 1; digits != ""; digits, n = digits[n:], chunk {
		carry := uint(wordValue(digits[:n]))
		for i, w := range words {
			high, low := bits.Mul(uint(w), scale)
			low, overflow := bits.Add(low, carry, 0)
			words[i], carry = big.Word(low), high+overflow
		}
		if carry != 0 {
			words = append(words, big.Word(carry))
		}
	}
	c := r.ints[0].SetBits(slices.Clip(words))
	if r.ints, r.words = r.ints[1:], r.words[len(words):]; negative {
		c.Neg(c)
	}
	return adopt(c)
}

// monomial reads the powers of the last term, whose variables must come in order.
func (r *reader) monomial() bool {
	for next, more := 0, true; more; more = r.skip('*') {
		n := 0
		for n < len(r.text) && (r.text[n]|0x20-'a' < 26 || n > 0 && (r.text[n]-'0' < 10 || r.text[n] == '_')) {
			n++
		}
		name, exp, vars := r.text[:n], 1, r.p.ring.vars
		if r.text = r.text[n:]; r.skip('^') {
			for exp, n = 0, 0; n < len(r.text) && r.text[n]-'0' < 10 && exp <= r.degree; n++ {
				exp = 10*exp + int(r.text[n]-'0')
			}
			if exp < 2 || exp > r.degree || r.text[0] == '0' {
				return false
			}
			r.text = r.text[n:]
		}
		if name == "" {
			return false
		}
		at := next
		for at < len(vars) && (vars[at][0] != name[0] || len(vars[at]) != len(name) || len(name) > 1 && vars[at] != name) {
			at++
		}
		if at == len(vars) {
			var known bool
			if at, known = slices.BinarySearch(vars, name); known || at < next || len(vars) == readVariables || !r.admit(name) {
				return false
			}
			r.widen(slices.Insert(slices.Clone(vars), at, strings.Clone(name)), exp)
		} else if exp > r.p.ring.limit {
			r.widen(vars, exp)
		}
		r.p.ring.raise(r.p.monomial(r.p.Len()-1), at, exp)
		next = at + 1
	}
	return true
}

// widen moves the terms so far to a ring that also holds some exponent.
func (r *reader) widen(vars []string, exp int) {
	_, bound := r.p.support(nil)
	room := r.p.exps[:0]
	r.p = r.p.in(ringOf(vars, max(bound, exp)))
	r.p.exps = append(room, r.p.exps...)
}
