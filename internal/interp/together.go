package interp

import (
	"math/rand/v2"

	"github.com/staircase/staircase/internal/modp"
)

// Several functions with one denominator need fewer points than one alone. If y·d is a polynomial of
// degree at most n, then Σ w[j]·x[j]^k·y[j]·d(x[j]) = 0 for each k below the number of points past n+1,
// where 1/w[j] is the product of the differences of x[j] from the other points. These are linear
// equations for the coefficients of d, and each random combination y of the functions gives its own.
type together struct {
	f      modp.Field
	mixes  [][]uint64
	powers [][]uint64 // w[j]·x[j]^k, by k
	degree int        // of d
	spare  int        // points past n+1
}

// newTogether returns nil where the method does not pay.
func newTogether(f modp.Field, num, den int, step uint64, functions int) *together {
	const leastDegree, mostDegree, mostMixes = 3, 256, 6
	mixes := min(mostMixes, functions/2, den)
	if mixes < 2 || den < leastDegree || den > mostDegree {
		return nil
	}
	t := &together{f: f, degree: den, spare: (den + mixes - 1) / mixes}
	t.mixes = modp.Matrix((den+t.spare-1)/t.spare, functions)
	random := rand.New(rand.NewPCG(step, f.P()))
	for _, mix := range t.mixes {
		for c := range mix {
			mix[c] = random.Uint64N(f.P())
		}
	}
	xs := f.Powers(step, num+1+t.spare)
	t.powers = modp.Matrix(t.spare+den, len(xs))
	// In a geometric progression, the product of the differences follows from that at the point before.
	above, below, n := t.powers[0], make([]uint64, len(xs)), len(xs)-1
	above[0], below[0] = 1, 1
	for j := range n {
		above[j+1] = f.Mul(above[j], f.Sub(xs[j], xs[n]))
		below[j+1] = f.Mul(below[j], f.Mul(xs[n-1], f.Sub(xs[j+1], 1)))
	}
	if !f.InvAll(below) {
		return nil
	}
	for j, b := range below {
		above[j] = f.Mul(above[j], b)
	}
	for j, x := range xs {
		m := f.Multiplier(x)
		for k := range t.powers[1:] {
			t.powers[k+1][j] = f.MulBy(t.powers[k][j], m)
		}
	}
	return t
}

func (t *together) points() int { return len(t.powers[0]) }

// denominator writes that of the functions on a line, unless the equations leave it open.
func (t *together) denominator(den, line []uint64, w *worker) bool {
	f, n, width := t.f, t.degree, len(t.powers)
	scratch := w.spare(len(t.mixes)*(width+t.spare) + t.points())
	sums, column, ys := scratch[:len(t.mixes)*width], scratch[len(t.mixes)*width:][:n], scratch[len(scratch)-t.points():]
	for m, mix := range t.mixes {
		for j := range ys {
			ys[j] = f.Dot(mix, line[j*len(mix):])
		}
		for k, row := range t.powers {
			sums[m*width+k] = f.Dot(row, ys)
		}
	}
	span := f.NewSpan(n, n)
	for e := range n + 1 {
		for m := range t.mixes {
			copy(column[m*t.spare:], sums[m*width+e:][:t.spare])
		}
		if relation := span.Add(column); relation != nil {
			copy(den, relation)
			return e == n
		}
	}
	return false
}
