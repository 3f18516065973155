package hgm

import (
	"math"
	"math/bits"
	"slices"

	"github.com/staircase/staircase/hgm/internal/nodes"
)

// Most steps need no eigenvalues, only the knowledge that each is within reach or dies. That holds in a sector
// which opens to the left, from a point within reach, and meets the circle of the reach where Re λ ≤ −reach/2. Whether
// all zeros of a polynomial lie in a sector is decided by a Sturm sequence, as in the test of Routh and Hurwitz, and
// this is done for the characteristic polynomials at all nodes at once.

// minors is a program that expands det(λ − A) by rows, and skips the entries that are 0. It keeps a polynomial for
// each set of columns that the first rows can use. The last is the determinant.
type minors struct {
	steps []minorStep // none if there would be too many
	size  int         // the number of coefficients of all those polynomials
}

// A minorStep adds count coefficients, times a sign and an entry of A, to others.
type minorStep struct {
	to, from, count int
	entry           int // −1 for the factor 1
	sign            float64
}

// maxMinors is about the number of steps at which the eigenvalues themselves are cheaper.
const maxMinors = 1500

func newMinors(columns [][]int) minors {
	n := len(columns)
	if n > 32 {
		return minors{}
	}
	type minor struct {
		used          uint32
		at, low, high int // the place of its coefficients, highest first, and the range of those that are not 0
	}
	m, level := minors{size: 1}, []minor{{}}
	for i, row := range columns {
		var next []minor
		add := func(from minor, j, entry, shift int, sign float64) {
			if from.used>>j&1 != 0 {
				return
			}
			k := slices.IndexFunc(next, func(to minor) bool { return to.used == from.used|1<<j })
			if k < 0 {
				k, next, m.size = len(next), append(next, minor{from.used | 1<<j, m.size, n, 0}), m.size+i+2
			}
			if bits.OnesCount32(from.used>>j)%2 == 1 {
				sign = -sign
			}
			to := &next[k]
			to.low, to.high = min(to.low, from.low+shift), max(to.high, from.high+shift)
			m.steps = append(m.steps, minorStep{to.at + from.low + shift, from.at + from.low, from.high - from.low + 1, entry, sign})
		}
		for _, from := range level {
			add(from, i, -1, 0, 1)
			for _, j := range row {
				add(from, j, i*n+j, 1, -1)
			}
			if len(m.steps) > maxMinors {
				return minors{}
			}
		}
		level = next
	}
	return m
}

// run returns the coefficients of the characteristic polynomial of the n×n matrix a, highest first, at the end of
// work. Without signs it returns the sums of their terms' sizes, if a holds sizes.
func (m minors) run(work, a []nodes.Vector, n int, signs bool) []nodes.Vector {
	nodes.Clear(work)
	nodes.Fill(&work[0], 1)
	for _, s := range m.steps {
		if !signs {
			s.sign = 1
		}
		if to := work[s.to:][:s.count]; s.entry < 0 {
			nodes.AddScaled(to, s.sign, work[s.from:])
		} else {
			nodes.AddProducts(to, s.sign, &a[s.entry], work[s.from:])
		}
	}
	return work[m.size-n-1:]
}

// A sector holds the λ for which apex − λ has an argument below an angle.
type sector struct{ apex, cos, sin float64 }

// sectors reach farther and farther to the right. Their sides pass through the points of the circle of the reach
// with Re λ = −reach/2.
var sectors = func() (all [3]sector) {
	for k, part := range []float64{0.3, 0.6, 0.9} {
		sin, cos := math.Sincos(math.Atan2(math.Sqrt(3)/2, part+0.5))
		all[k] = sector{part * radauReach, cos, sin}
	}
	return all
}()

// A screen tells at which nodes no mode is out of reach unless it dies.
type screen struct{ work, sizes, shifted, f, g []nodes.Vector }

// pass returns those nodes, as far as it can tell, and a bound on the modes' real parts there.
func (s *screen) pass(shape *shape, matrix *samples) (passed nodes.Set, growth float64) {
	m, n := shape.minors, shape.n
	if m.steps == nil {
		return 0, 0
	}
	s.work = slices.Grow(s.work[:0], m.size)[:m.size]
	s.sizes = append(s.sizes[:0], m.run(s.work, matrix.abs, n, false)...)
	p := m.run(s.work, matrix.a, n, true)
	for _, sector := range sectors {
		if more := s.inSector(p, sector) &^ passed; more != 0 {
			if passed, growth = passed|more, sector.apex; passed == nodes.All {
				return passed, growth
			}
		}
	}
	if more := s.inDisc(p, 0.9*radauReach) &^ passed; more != 0 {
		return passed | more, 0.9 * radauReach
	}
	return passed, growth
}

// inSector returns the nodes at which all zeros of p lie in a sector, and rounding leaves no doubt of it.
//
// Put λ = apex − x·e^(−iθ), with the sector's angle θ. As p is real, its zeros lie in the sector if all x lie above the
// real axis. By the theorem of Hermite and Biehler that is so if the real part and minus the imaginary part of the
// monic polynomial in x start a Sturm sequence of full length, with positive leading coefficients.
func (s *screen) inSector(p []nodes.Vector, sector sector) nodes.Set {
	n, inside := len(p)-1, nodes.All
	c := append(s.shifted[:0], p...)
	for k := n; k > 0; k-- {
		nodes.AddScaled(c[1:k+1], sector.apex, c)
	}
	s.shifted, s.f, s.g = c, zeroed(s.f, n+1), zeroed(s.g, n+1)
	f, g := s.f, s.g
	f[0] = c[0]
	for k, re, im := 1, 1.0, 0.0; k <= n; k++ {
		re, im = im*sector.sin-re*sector.cos, -re*sector.sin-im*sector.cos
		nodes.Scale(f[k:k+1], re, c[k:])
		nodes.Scale(g[k:k+1], -im, c[k:])
		nodes.AddScaled(c[k:k+1], -0x1p-26, s.sizes[k:]) // half of the bits may cancel
		inside &= nodes.Above(&c[k], 0)
	}
	// The remainders keep their signs here, so those of the sequence go +, +, −, −, +, +, …
	var ratio nodes.Vector
	for k, g := 1, g[1:]; inside != 0; k++ {
		if k&2 == 0 {
			inside &= nodes.Above(&g[0], 0)
		} else {
			nodes.Scale(c[:1], -1, g)
			inside &= nodes.Above(&c[0], 0)
		}
		if len(g) == 1 {
			break
		}
		for i := range 2 {
			nodes.Quo(&ratio, &f[i], &g[0])
			nodes.AddProducts(f[i+1:][:len(g)-1], -1, &ratio, g[1:])
		}
		f, g = g, f[2:]
	}
	return inside
}

// inDisc returns the nodes at which Cauchy's bound puts all zeros of p within a radius.
func (s *screen) inDisc(p []nodes.Vector, radius float64) nodes.Set {
	var rest, size [1]nodes.Vector
	nodes.Fill(&rest[0], 1)
	for k, power := 1, 1/radius; k < len(p); k, power = k+1, power/radius {
		nodes.Abs(&size[0], &p[k])
		nodes.AddScaled(size[:], 0x1p-40, s.sizes[k:])
		nodes.AddScaled(rest[:], -power, size[:])
	}
	return nodes.Above(&rest[0], 0)
}
