package poly

import (
	"math/big"
	"math/rand/v2"
	"strings"
	"testing"
)

// Whatever is read is written the same, and whatever is written is read.
func TestReadInvertsString(t *testing.T) {
	r, names := rand.New(rand.NewPCG(7, 7)), strings.Fields("B a a1 ab b_2 c d e f x")
	admit := func(name string) bool { return name != "z" }
	for range 300 {
		var p Poly
		for range 1 + r.IntN(12) {
			c := big.NewInt(r.Int64N(4) + 1)
			term := BigInt(c.Exp(big.NewInt(r.Int64N(21)-10), big.NewInt(r.Int64N(70)), nil).Add(c, big.NewInt(r.Int64N(3)-1)))
			for range r.IntN(5) {
				term = term.Mul(Var(names[r.IntN(len(names))]).Pow(uint(1 + r.IntN(1<<r.IntN(11)))))
			}
			p = p.Add(term)
		}
		text := p.String()
		if q, ok := Read(text, 1<<13, admit); ok == p.IsZero() || !q.Equal(p) {
			t.Fatalf("%s is read as %s, %v", text, q, ok)
		}
		for range 20 {
			const letters = "+-*^019az_ /:\xb0"
			at := r.IntN(len(text))
			changed := text[:at] + letters[r.IntN(len(letters)):][:1] + text[at+r.IntN(2):]
			if q, ok := Read(changed, 1<<13, admit); ok && (q.String() != changed || q.Has("z")) {
				t.Fatalf("%s is read as %s", changed, q)
			}
		}
	}
	if _, ok := Read("x^11+1", 10, admit); ok {
		t.Error("the degree is not limited")
	}
}
