package creative

import (
	"math/bits"
	"math/rand/v2"
	"slices"

	"github.com/staircase/staircase/internal/lists"
	"github.com/staircase/staircase/internal/modp"
)

// How large can a pole of the certificate be at a given place, or its degree at
// infinity? Write it as a series Σ y[s]·t^s in a local parameter t. The system
// becomes recurrences Σ_k y[s−k]·E_k(s) = (a coefficient of the right side). If
// the leading matrix E_0(s) is regular, the series can only start where the right
// side does or at an integer root of det E_0(s). If it is singular, a combination
// of recurrences has no leading term, and is shifted to take the place of one of
// them. This ends after finitely many steps: the EG-eliminations of [Abramov1999].
// Here they are the steps to a weak Popov form of E_0 [MuldersStorjohann2003].

// unbounded is the valuation of zero.
const unbounded = 1 << (bits.UintSize * 5 / 8)

// place bounds the valuation of solutions at one place.
type place struct {
	root    int   // the least integer root of the indicial polynomial
	offsets []int // component j of the right side, of valuation v, acts from v+offsets[j] on
}

// bound returns the least valuation of a solution, given those of the right side.
// A modest bound ignores solutions that begin like those of the homogeneous system.
func (p *place) bound(right []int, modest bool) int {
	least := unbounded
	for j, v := range right {
		least = min(least, v+p.offsets[j])
	}
	if modest && p.root < least-modestSlack {
		return least
	}
	return min(least, p.root)
}

// modestSlack is how far a modest bound still follows the indicial polynomial.
const modestSlack = 32

// recurrence holds one column of the first few E_k.
type recurrence struct {
	levels  [][]modp.Poly // by k, then by unknown
	offsets []int
}

func (s *system) newRecurrence(depth, unknowns, j, offset int) *recurrence {
	r := &recurrence{lists.Matrix[modp.Poly](depth, unknowns), slices.Repeat([]int{unbounded}, s.rank)}
	r.offsets[j] = offset
	return r
}

// pivot returns the last leading entry of the greatest degree, or -1 if all are zero.
func (r *recurrence) pivot() int {
	at := -1
	for i, p := range r.levels[0] {
		if len(p) > 0 && (at < 0 || len(p) >= len(r.levels[0][at])) {
			at = i
		}
	}
	return at
}

// advance drops a leading level of zeros.
func (r *recurrence) advance(index motion) {
	r.levels = r.levels[1:]
	for _, level := range r.levels {
		for i, p := range level {
			if len(p) > 1 {
				level[i] = moved(index, p, 1)
			}
		}
	}
	for j := range r.offsets {
		r.offsets[j]--
	}
}

// eliminate cancels the highest term of the leading entry at, by a multiple of by.
func (r *recurrence) eliminate(f modp.Field, by *recurrence, at int) {
	a, b := r.levels[0][at], by.levels[0][at]
	gap, c := len(a)-len(b), f.Neg(f.Mul(a.Lead(), f.Inv(b.Lead())))
	r.levels = r.levels[:min(len(r.levels), len(by.levels))]
	for k, level := range r.levels {
		for i, p := range by.levels[k] {
			if len(p) == 0 {
				continue
			}
			if short := gap + len(p) - len(level[i]); short > 0 {
				level[i] = append(level[i], make([]uint64, short)...)
			}
			f.AddMul(level[i][gap:], p, c)
			level[i] = modp.Trim(level[i])
		}
	}
	for j, offset := range by.offsets {
		r.offsets[j] = min(r.offsets[j], offset)
	}
}

// analyse bounds a place. build returns its recurrences, cut after depth levels, and index moves
// the variable of their coefficients.
func (s *system) analyse(index motion, build func(depth int) []*recurrence) (*place, error) {
	for depth := 3; depth < maxDepth; depth *= 2 {
		list := build(depth)
		regular, err := s.regularise(index, list)
		if err != nil {
			return nil, err
		}
		if !regular {
			continue
		}
		p := &place{root: unbounded, offsets: list[0].offsets}
		for _, r := range list {
			for j, offset := range r.offsets {
				p.offsets[j] = min(p.offsets[j], offset)
			}
		}
		for _, root := range rootSteps(s.f, index, indicial(s.f, list)) {
			p.root = min(p.root, root)
		}
		return p, nil
	}
	return nil, ErrTooLarge
}

// regularise makes the leading matrix regular, unless it runs out of levels.
func (s *system) regularise(index motion, list []*recurrence) (bool, error) {
	owners := make([]*recurrence, len(list))
	for _, r := range list {
		for r != nil {
			if err := s.ctx.Err(); err != nil {
				return false, err
			}
			switch at := r.pivot(); {
			case at < 0 && len(r.levels) == 1:
				return false, nil
			case at < 0:
				r.advance(index)
			case owners[at] == nil || len(r.levels[0][at]) < len(owners[at].levels[0][at]):
				r, owners[at] = owners[at], r
			default:
				r.eliminate(s.f, owners[at], at)
			}
		}
	}
	return true, nil
}

// indicial returns a polynomial with the roots of det E_0(s): the least one that takes a random vector
// into the span of the columns. Those are in weak Popov form, so a vector is reduced by them as in a
// long division, if entry i of its coefficient of s^e has the place e·n+i.
func indicial(f modp.Field, list []*recurrence) modp.Poly {
	n := len(list)
	if n == 1 {
		return list[0].levels[0][0]
	}
	columns, leads, size, degree := make([][]uint64, n), make([]uint64, n), 0, 0
	for _, r := range list {
		at := r.pivot()
		top := r.levels[0][at].Degree()
		columns[at], leads[at] = make([]uint64, top*n+at+1), r.levels[0][at].Lead()
		for i, p := range r.levels[0] {
			for e, c := range p {
				columns[at][e*n+i] = c
			}
		}
		size, degree = max(size, (top+1)*n), degree+top
	}
	f.InvAll(leads)
	v, span, random := make([]uint64, size), f.NewSpan(size-n, degree), rand.NewPCG(f.P(), uint64(n))
	for i := range n {
		v[i] = random.Uint64() % f.P()
	}
	for {
		for at := size - 1; at >= 0; at-- {
			if column := columns[at%n]; at+1 >= len(column) && v[at] != 0 {
				f.AddMul(v[at+1-len(column):], column, f.Neg(f.Mul(v[at], leads[at%n])))
			}
		}
		if relation := span.Add(v[:size-n]); relation != nil {
			return relation
		}
		copy(v[n:], v)
		clear(v[:n])
	}
}

// binomials returns binomial(−s, i), the coefficient of t^(s+i) in (x+1)^(−s), for i below depth.
func binomials(f modp.Field, depth int) []modp.Poly {
	list := []modp.Poly{{1}}
	for i := 1; i < depth; i++ {
		c := f.Neg(f.Inv(uint64(i)))
		list = append(list, f.PolyMul(list[i-1], modp.Poly{f.Mul(c, uint64(i-1)), c}))
	}
	return list
}

// atInfinity returns the recurrences in t = 1/x.
func (s *system) atInfinity(depth int) []*recurrence {
	return s.atEnd(s.reciprocal, -1, func(p modp.Poly) int { return -p.Degree() }, depth)
}

// atEnd returns the recurrences in t = x^sign, at a place that the generator leaves fixed.
func (s *system) atEnd(index motion, sign int, valuation func(modp.Poly) int, depth int) []*recurrence {
	f, list, powers := s.f, make([]*recurrence, s.rank), s.method.powers(s.f, depth)
	for j, den := range s.dens {
		low := valuation(den)
		for l := range s.rank {
			if len(s.cleared[l][j]) > 0 {
				low = min(low, valuation(s.cleared[l][j]))
			}
		}
		list[j] = s.newRecurrence(depth, s.rank, j, valuation(den)-low)
		for k, level := range list[j].levels {
			for l := range level {
				if l != j && s.cleared[l][j] == nil {
					continue
				}
				p := make([]uint64, k+2)
				for i, b := range powers[:min(k+1, len(powers))] {
					f.AddMul(p, b, coefficient(s.cleared[l][j], sign*(low+k-i)))
				}
				if l == j && s.over.Discrete() {
					p[0] = f.Sub(p[0], coefficient(den, sign*(low+k)))
				} else if l == j {
					p[1] = f.Neg(coefficient(den, sign*(low+k-1)))
				}
				level[l] = moved(index, modp.Trim(p), -k)
			}
		}
	}
	return list
}

// atFactor returns the recurrences in t = q(x), for a derivation. The
// coefficients of the series are polynomials of lower degree than q, so each
// component gives as many unknowns as that degree, and no root of q is needed.
func (s *system) atFactor(q modp.Poly, depth int) []*recurrence {
	f, d := s.f, q.Degree()
	q = f.Monic(q)
	slope := f.Derivative(q)
	var list []*recurrence
	for j, den := range s.dens {
		_, order := divideOut(f, den, q, unbounded)
		for range d {
			list = append(list, s.newRecurrence(depth, s.rank*d, j, order+1))
		}
		for u := range s.rank * d {
			l, a := u/d, u%d
			if l != j && s.cleared[l][j] == nil {
				continue
			}
			// The image of x^a·q^s is (fixed·q + s·linear)·q^(s−1).
			power := append(make(modp.Poly, a), 1)
			fixed, linear := f.PolyMul(power, s.cleared[l][j]), modp.Poly(nil)
			if l == j {
				fixed = f.PolyAdd(fixed, f.PolyMul(den, f.Derivative(power)))
				linear = f.PolyMul(f.PolyMul(power, slope), den)
			}
			for k := 0; k < depth && len(fixed)+len(linear) > 0; k++ {
				var digit0, digit1 modp.Poly
				if k > 0 {
					fixed, digit0 = f.DivRem(fixed, q)
				}
				linear, digit1 = f.DivRem(linear, q)
				entries := make([]uint64, 2*max(len(digit0), len(digit1)))
				for b := range len(entries) / 2 {
					entry, c := entries[2*b:2*b+2:2*b+2], coefficient(digit1, b)
					entry[0], entry[1] = f.Sub(coefficient(digit0, b), f.Mul(c, uint64(k))), c
					list[j*d+b].levels[k][u] = modp.Trim(entry)
				}
			}
		}
	}
	return list
}
