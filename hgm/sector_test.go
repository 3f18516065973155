package hgm

import (
	"math"
	"math/cmplx"
	"math/rand/v2"
	"testing"

	"github.com/staircase/staircase/hgm/internal/nodes"
)

// withModes returns a matrix with the given eigenvalues, and the conjugates of those that are not real. It is a
// companion matrix after so many changes of the basis.
func withModes(r *rand.Rand, modes []complex128, changes int) (n int, a []float64) {
	p := []complex128{1}
	for _, mode := range modes {
		for _, root := range []complex128{mode, cmplx.Conj(mode)}[:1+int(math.Ceil(min(math.Abs(imag(mode)), 1)))] {
			p = append(p, 0)
			for k := len(p) - 1; k > 0; k-- {
				p[k] -= root * p[k-1]
			}
		}
	}
	n = len(p) - 1
	a = make([]float64, n*n)
	for j := range n {
		if a[(n-1)*n+j] = -real(p[n-j]); j > 0 {
			a[(j-1)*n+j] = 1
		}
	}
	for range changes * min(n-1, 1) {
		i := r.IntN(n)
		j := (i + 1 + r.IntN(n-1)) % n
		for k := range n {
			a[i*n+k] += a[j*n+k]
		}
		for k := range n {
			a[k*n+j] -= a[k*n+i]
		}
	}
	return n, a
}

// The screen must pass modes that die or are slow, and never a twin with one more that must be followed.
func TestScreen(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	var s screen
	for range 3000 {
		var modes []complex128
		for range 1 + r.IntN(3) {
			modes = append(modes, []complex128{
				0, complex(6*r.Float64()-3, 0), cmplx.Rect(math.Pow(10, 8*r.Float64()), math.Pi-r.Float64()/2), complex(-math.Pow(10, 8*r.Float64()), 0),
			}[r.IntN(4)])
		}
		changes, twin := r.IntN(2)*r.IntN(6), r.IntN(2) == 0
		if size := radauReach * (1 + math.Pow(10, 8*r.Float64()-2)); twin {
			modes = append(modes, cmplx.Rect(size, float64(r.IntN(3))/2*math.Acos(-0.49*radauReach/size)))
		}
		n, a := withModes(r, modes, changes)
		matrix, kinds, node := samples{a: make([]nodes.Vector, n*n), abs: make([]nodes.Vector, n*n)}, make([]kind, n*n), r.IntN(nodes.Count)
		for k, v := range a {
			if matrix.a[k][node], matrix.abs[k][node] = v, math.Abs(v); v != 0 {
				kinds[k] = varyingEntry
			}
		}
		passed, _ := s.pass(newShape(n, kinds), &matrix)
		if twin && passed>>node&1 != 0 || !twin && changes == 0 && passed != nodes.All {
			t.Fatalf("modes %v after %d changes: the nodes %b passed, and the matrix is at %d", modes, changes, passed, node)
		}
	}
}
