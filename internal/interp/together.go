package interp

import (
	"math/rand/v2"
	"slices"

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

const mostMixes = 6

// newTogether returns nil where the method does not pay.
func newTogether(f modp.Field, num, den int, step uint64, functions int) *together {
	const leastDegree, mostDegree = 3, 1024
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
	f, width := t.f, len(t.powers)
	scratch := w.spare(len(t.mixes)*width + t.points() + (len(t.mixes)+2)*(t.degree+1))
	sums, ys := scratch[:len(t.mixes)*width], scratch[len(t.mixes)*width:][:t.points()]
	for m, mix := range t.mixes {
		for j := range ys {
			ys[j] = f.Dot(mix, line[j*len(mix):])
		}
		for k, row := range t.powers {
			sums[m*width+k] = f.Dot(row, ys)
		}
	}
	return recurrence(f, den[:t.degree+1], sums, width, scratch[len(sums)+len(ys):])
}

// recurrence writes the d with Σ d[e]·s[k+e] = 0 throughout each sequence s, and reports whether it is
// the only one and no shorter one exists. The sequences, all of that width, follow one another. This is the
// algorithm of Berlekamp and Massey, with a failed recurrence kept for each sequence.
func recurrence(f modp.Field, d, sequences []uint64, width int, scratch []uint64) bool {
	type failure struct {
		d       []uint64
		at      int    // the last term that it took
		inverse uint64 // of its error
	}
	size, count := len(d), len(sequences)/width
	var failed [mostMixes]failure
	for m := range count {
		failed[m] = failure{d: scratch[m*size : m*size : (m+1)*size], at: -1}
	}
	own, spare := scratch[count*size:][:1:size], scratch[(count+1)*size:][:0:size]
	own[0] = 1
	for at := range width {
		for m := range count {
			if at+1 < len(own) {
				break
			}
			miss, old := f.Dot(own, sequences[m*width+at+1-len(own):]), &failed[m]
			if miss == 0 {
				continue
			}
			length, c := at-old.at+max(1, len(old.d)), f.Neg(f.Mul(miss, old.inverse))
			if length <= len(own) {
				f.AddMul(own[len(own)-length:], old.d, c)
				continue
			} else if length > size {
				return false
			}
			spare = spare[:length]
			clear(spare)
			copy(spare[length-len(own):], own)
			f.AddMul(spare, old.d, c)
			own, spare, *old = spare, old.d, failure{own, at, f.Inv(miss)}
		}
	}
	copy(d, own)
	// A failed recurrence that fits under this one without meeting its error could be added to it.
	return len(own) == size && !slices.ContainsFunc(failed[:count], func(old failure) bool { return width-old.at+len(old.d) <= size })
}
