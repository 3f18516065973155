package continuation

import "math"

// Absent is the exponent of a matrix entry that is 0.
const Absent int64 = -1 << 58

// A Balancer chooses the units in which a step measures the components.
//
// Each component is measured by its own size, so that a tiny one keeps its
// digits. That fails for a component that passes through 0, and for the high
// derivatives in a stiff equation, which are differences of far larger terms.
// So the units d are then raised as little as makes |h·A_ij|·d_j/d_i ≤ K for
// all i and j, where K ≥ 1 is the least bound that any units can reach: the
// largest geometric mean of the entries along a cycle, found as in [Karp1978].
type Balancer struct {
	n         int
	Entry     []int64 // the exponents of h·A, which the caller fills in
	Stiffness int64   // log2 K
	paths     []int64
	edges     []edge // the entries that are not Absent
}

type edge struct {
	i, j int
	exp  int64
}

// NewBalancer returns one for n components.
func NewBalancer(n int) *Balancer {
	return &Balancer{n: n, Entry: make([]int64, n*n), paths: make([]int64, (n+1)*n)}
}

// Measure finds the stiffness from the entries.
func (b *Balancer) Measure() {
	n := b.n
	b.edges = b.edges[:0]
	for i := range n {
		for j, e := range b.Entry[i*n:][:n] {
			if e != Absent {
				b.edges = append(b.edges, edge{i, j, e})
			}
		}
	}
	// paths[k*n+i] is the weight of the heaviest path of k edges that ends at i.
	for k := range n {
		shorter, longer := b.paths[k*n:][:n], b.paths[(k+1)*n:][:n]
		for i := range longer {
			longer[i] = Absent
		}
		for _, e := range b.edges {
			longer[e.i] = max(longer[e.i], e.exp+shorter[e.j])
		}
	}
	b.Stiffness = 0
	for i, full := range b.paths[n*n:] {
		if full < Absent/2 {
			continue
		}
		mean := int64(math.MaxInt64)
		for k := 0; k < n && mean > b.Stiffness; k++ {
			edges := int64(n - k)
			mean = min(mean, (full-b.paths[k*n+i]+edges-1)/edges)
		}
		b.Stiffness = max(b.Stiffness, mean)
	}
}

// Raise turns the exponents of the components into those of the units, for the entries that were measured.
func (b *Balancer) Raise(units []int64) {
	for pass, changed := 0, true; changed && pass < b.n; pass++ {
		changed = false
		for _, e := range b.edges {
			if need := e.exp + units[e.j] - b.Stiffness; need > units[e.i] {
				units[e.i], changed = need, true
			}
		}
	}
}
