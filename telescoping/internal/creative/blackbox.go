package creative

import (
	"cmp"
	"math/rand/v2"
	"slices"

	"github.com/staircase/staircase/internal/interp"
	"github.com/staircase/staircase/internal/lanes"
	"github.com/staircase/staircase/internal/lists"
	"github.com/staircase/staircase/ore/poly"
)

// maxProducts limits the program of a black box.
const maxProducts = 1 << 26

// blackBox writes the program that solves an equation for any values of the variables other than x.
// It repeats the steps that the elimination took at the sample point, and leaves out the entries at which
// no vector leads: they would only confirm that there is a solution.
type blackBox struct {
	evaluator
	sample  *workspace
	array   []uint64
	loading int
	loaded  [][]summand // by entry, for the vectors in their order
	sum     []lanes.Product
}

// summand is a term of an entry of a vector before its reduction.
type summand struct {
	vector  int32
	product lanes.Product
}

// newBlackBox returns the program, whose outputs are the weights of [workspace.solve] from the given one
// on, and the names of its inputs.
func (s *system) newBlackBox(e *equation, from int) (*lanes.Program, []string, error) {
	w := s.atSample(e)
	if solved, independent := w.solve(nil); !solved || !independent {
		return nil, nil, cmp.Or(s.ctx.Err(), interp.ErrUnlucky)
	}
	vars := lists.Without(lists.Union(lists.Map(e.inputs, func(in input) []string { return in.atom.poly.Vars() })...), s.x)
	b := &s.box
	b.reset(vars)
	b.sample, b.array = w, zeros(b.array, e.size)
	b.loaded = slices.Grow(b.loaded[:0], e.height)[:e.height]
	for at := range b.loaded {
		b.loaded[at] = b.loaded[at][:0]
	}
	for _, in := range e.inputs {
		for d, c := range b.coefficients(in.atom.poly, s.x) {
			b.array[in.slot.at+d] = uint64(c)
		}
	}
	for _, in := range e.program {
		if b.run(in); b.Size() > maxProducts {
			return nil, nil, ErrTooLarge
		}
	}
	weights, err := b.eliminate()
	if err != nil {
		return nil, nil, err
	}
	return b.Program(weights[from:]), vars, nil
}

func product(a, b uint64) lanes.Product { return lanes.Product{lanes.Value(a), lanes.Value(b)} }

func (b *blackBox) slot(s slot) []uint64   { return b.array[s.at : s.at+s.size] }
func (b *blackBox) integer(n int) uint64   { return uint64(b.Int(int64(n))) }
func (b *blackBox) add(x, y uint64) uint64 { return uint64(b.Sum(product(1, x), product(1, y))) }
func (b *blackBox) mul(x, y uint64) uint64 { return uint64(b.Sum(product(x, y))) }

func (b *blackBox) place(entry int, p []uint64, scalar uint64) {
	for _, c := range p {
		if c != 0 && b.sample.owners[entry] >= 0 {
			b.loaded[entry] = append(b.loaded[entry], summand{int32(b.loading), product(scalar, c)})
		}
		entry += len(b.sample.b)
	}
}

func (b *blackBox) run(in instruction) {
	target, p, q := b.slot(in.target), b.slot(in.a), b.slot(in.b)
	if len(p) > len(q) {
		p, q = q, p
	}
	if in.scalar != 1 {
		p = lists.Map(p, func(c uint64) uint64 { return b.mul(uint64(b.Int(in.scalar)), c) })
	}
	sum := b.sum
	for k := range len(p) + len(q) - 1 {
		sum = append(sum[:0], product(1, target[k]))
		for i := max(0, k-len(q)+1); i < len(p) && i <= k; i++ {
			sum = append(sum, product(p[i], q[k-i]))
		}
		target[k] = uint64(b.Sum(sum...))
	}
	b.sum = sum
}

// eliminate returns the weights. It reduces all vectors at one entry before it goes on to the next, so
// that only the factors of the steps have to be kept.
func (b *blackBox) eliminate() ([]lanes.Value, error) {
	w, minus := b.sample, b.Int(-1)
	last, vectors := len(w.vectors)-1, newLoader(w.equation, b)
	// The steps of vector i from first[i] up to next[i] are done, and may still reach the entry at hand.
	first := make([]int, last+2)
	for i, v := range w.vectors {
		b.loading, first[i+1] = i, v.steps
		vectors.load(i)
	}
	next, factors := slices.Clone(first), make([]lanes.Value, len(w.steps))
	entries, inverses := make([]lanes.Value, last+1), make([]lanes.Value, last+1)
	var sum []lanes.Product
	for at, loaded := range slices.Backward(b.loaded) {
		if b.Size() > maxProducts || w.ctx.Err() != nil {
			return nil, cmp.Or(w.ctx.Err(), ErrTooLarge)
		}
		owner := w.owners[at]
		for i := 0; owner >= 0 && i <= last; i++ {
			for sum, entries[i] = sum[:0], lanes.Zero; len(loaded) > 0 && int(loaded[0].vector) == i; loaded = loaded[1:] {
				sum = append(sum, loaded[0].product)
			}
			v := &w.vectors[i]
			reduces := next[i] < v.steps && w.steps[next[i]].by == owner
			if !reduces && (i == last || at > v.high || at < v.low) {
				continue
			}
			for first[i] < next[i] && w.vectors[w.steps[first[i]].by].low > at {
				first[i]++
			}
			for k := first[i]; k < next[i]; k++ {
				sum = append(sum, lanes.Product{factors[k], entries[w.steps[k].by]})
			}
			switch entry := b.Sum(sum...); {
			case reduces:
				factors[next[i]] = b.Mul(entry, inverses[owner])
				next[i]++
			case i == owner:
				inverses[i] = b.Inverse(b.Mul(minus, entry))
			default:
				entries[i] = b.Late(entry)
			}
		}
	}
	weights, sums := make([]lanes.Value, last+1), make([][]lanes.Product, last+1)
	sums[last] = []lanes.Product{{lanes.One, minus}}
	for i := last; i >= 0; i-- {
		weights[i] = b.Sum(sums[i]...)
		for at := w.vectors[i].steps - 1; i > 0 && at >= w.vectors[i-1].steps; at-- {
			sums[w.steps[at].by] = append(sums[w.steps[at].by], lanes.Product{factors[at], weights[i]})
		}
	}
	return weights[:last], nil
}

// evaluator writes the values of polynomials into a program whose inputs are the variables. It knows a
// monomial by a random linear hash of its exponents. A collision would give a relation that fails its check.
type evaluator struct {
	lanes.Builder
	vars      []string
	keys      []uint64
	exps      []int
	monomials map[uint64]lanes.Value
	sums      [][]lanes.Product
}

// reset begins a program.
func (e *evaluator) reset(vars []string) {
	e.Reset(len(vars))
	e.vars, e.keys, e.exps = vars, make([]uint64, len(vars)), make([]int, len(vars))
	if clear(e.monomials); e.monomials == nil {
		e.monomials = map[uint64]lanes.Value{}
	}
	e.monomials[0] = lanes.One
	random := rand.NewPCG(1, 2)
	for i := range e.keys {
		e.keys[i] = random.Uint64()
	}
}

// coefficients returns the values of the coefficients of p as a polynomial in x.
func (e *evaluator) coefficients(p poly.Poly, x string) []lanes.Value {
	places := lists.Map(p.Vars(), func(v string) int { return slices.Index(e.vars, v) })
	size := p.Degree(x) + 1
	e.sums = slices.Grow(e.sums[:0], size)[:size]
	sums := e.sums
	for d := range sums {
		sums[d] = sums[d][:0]
	}
	clear(e.exps)
	for exps, c := range p.View() {
		key, degree := uint64(0), 0
		for i, n := range exps {
			if places[i] < 0 {
				degree = n
			} else {
				e.exps[places[i]], key = n, key+uint64(n)*e.keys[places[i]]
			}
		}
		sums[degree] = append(sums[degree], lanes.Product{e.Big(c), e.monomial(key)})
	}
	return lists.Map(sums, func(sum []lanes.Product) lanes.Value { return e.Sum(sum...) })
}

// monomial returns the value of the monomial e.exps, whose hash is key.
func (e *evaluator) monomial(key uint64) lanes.Value {
	m, ok := e.monomials[key]
	if !ok {
		v := slices.IndexFunc(e.exps, func(n int) bool { return n > 0 })
		e.exps[v]--
		m = e.Mul(e.monomial(key-e.keys[v]), e.Input(v))
		e.exps[v]++
		e.monomials[key] = m
	}
	return m
}
