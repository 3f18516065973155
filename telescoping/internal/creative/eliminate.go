package creative

import (
	"context"
	"slices"

	"github.com/staircase/staircase/internal/modp"
)

// workspace solves an equation once, at the sample point.
//
// Each unknown gives a vector of coefficients, and so does each row of the right
// side. In turn, each vector is reduced by the earlier ones until its leading
// entry is at a new position. The unknowns come in ascending degree, so most of
// them need no reduction at all, and the cost is far below that of the dense
// [modp.Span].
type workspace struct {
	*equation
	ctx   context.Context
	f     modp.Field
	array []uint64

	entries []uint64 // of all vectors
	vectors []vector
	loading *vector
	owners  []int // by position, the vector that leads there, or -1
	steps   []reduction
	pending []int // vectors whose leading entry is not inverted yet
	prefix  []uint64
	weights []uint64
}

type vector struct {
	entries   []uint64
	low, high int // entries outside [low, high] are zero
	inverse   uint64
	steps     int // where its reductions end
}

// reduction records that factor times the vector by was added.
type reduction struct {
	by     int
	factor uint64
}

// atSample returns the workspace, with the inputs of the equation in place.
func (s *system) atSample(e *equation) *workspace {
	n, w := len(e.unknowns)+len(e.right), &s.workspace
	*w = workspace{
		equation: e, ctx: s.ctx, f: s.f, array: zeros(w.array, e.size), entries: zeros(w.entries, n*e.height),
		vectors: zeros(w.vectors, n), owners: zeros(w.owners, e.height), weights: zeros(w.weights, n),
		steps: w.steps[:0], pending: w.pending[:0], prefix: zeros(w.prefix, n),
	}
	for i := range w.vectors {
		w.vectors[i] = vector{entries: w.entries[i*e.height:][:e.height], low: e.height, high: -1}
	}
	for _, in := range e.inputs {
		copy(w.slot(in.slot), s.image(in.atom))
	}
	return w
}

func (w *workspace) slot(s slot) []uint64 { return w.array[s.at : s.at+s.size] }

// run executes the program. The inputs are in place and all other slots are zero.
func (w *workspace) run() {
	f := w.f
	for _, in := range w.program {
		target, a, b := w.slot(in.target), w.slot(in.a), w.slot(in.b)
		if len(a) > len(b) {
			a, b = b, a
		}
		for k := range len(a) + len(b) - 1 {
			var sum modp.Sum
			for i := max(0, k-len(b)+1); i < len(a) && i <= k; i++ {
				sum = sum.Plus(a[i], b[k-i])
			}
			c := sum.Reduce(f)
			if in.scalar != 1 {
				c = f.Mul(c, f.Int(in.scalar))
			}
			target[k] = f.Add(target[k], c)
		}
	}
}

// solve writes the last row as a combination of the unknowns' vectors and the
// other rows, with the weights in out, if that is possible. It also reports
// whether those are independent; any that are not get the weight zero.
func (w *workspace) solve(out []uint64) (solved, independent bool) {
	w.run()
	for i := range w.owners {
		w.owners[i] = -1
	}
	last, vectors := len(w.vectors)-1, newLoader(w.equation, w)
	independent = true
	for i := range w.vectors {
		if i&15 == 15 && w.ctx.Err() != nil {
			return false, false
		}
		w.loading = &w.vectors[i]
		vectors.load(i)
		solved = w.reduce(i)
		independent = independent && (!solved || i == last)
	}
	if !solved {
		return false, independent
	}
	clear(w.weights)
	w.weights[last] = w.f.Neg(1)
	for i := last; i > 0; i-- {
		for _, step := range w.steps[w.vectors[i-1].steps:w.vectors[i].steps] {
			w.weights[step.by] = w.f.Add(w.weights[step.by], w.f.Mul(step.factor, w.weights[i]))
		}
	}
	copy(out, w.weights[:last])
	return true, independent
}

func (w *workspace) integer(n int) uint64   { return w.f.Int(int64(n)) }
func (w *workspace) add(a, b uint64) uint64 { return w.f.Add(a, b) }
func (w *workspace) mul(a, b uint64) uint64 { return w.f.Mul(a, b) }

func (w *workspace) place(entry int, p []uint64, scalar uint64) {
	f, rank, v := w.f, len(w.b), w.loading
	v.low, v.high = min(v.low, entry), max(v.high, entry+(len(p)-1)*rank)
	for _, c := range p {
		if scalar != 1 {
			c = f.Mul(c, scalar)
		}
		v.entries[entry] = f.Add(v.entries[entry], c)
		entry += rank
	}
}

// reduce reduces vector i, and reports whether it became zero.
func (w *workspace) reduce(i int) bool {
	v := &w.vectors[i]
	for ; v.high >= v.low; v.high-- {
		lead, owner := v.entries[v.high], w.owners[v.high]
		if lead == 0 {
			continue
		}
		if owner < 0 {
			w.owners[v.high], w.pending = i, append(w.pending, i)
			break
		}
		by := &w.vectors[owner]
		if by.inverse == 0 {
			w.invertPending()
		}
		factor := w.f.Neg(w.f.Mul(lead, by.inverse))
		w.f.AddMul(v.entries[by.low:], by.entries[by.low:by.high], factor)
		v.entries[v.high], v.low = 0, min(v.low, by.low)
		w.steps = append(w.steps, reduction{owner, factor})
	}
	v.steps = len(w.steps)
	return v.high < v.low
}

// invertPending inverts all new leading entries at the price of one inversion.
func (w *workspace) invertPending() {
	f, product := w.f, uint64(1)
	for k, i := range w.pending {
		v := &w.vectors[i]
		w.prefix[k], product = product, f.Mul(product, v.entries[v.high])
	}
	product = f.Inv(product)
	for k, i := range slices.Backward(w.pending) {
		v := &w.vectors[i]
		v.inverse, product = f.Mul(product, w.prefix[k]), f.Mul(product, v.entries[v.high])
	}
	w.pending = w.pending[:0]
}
