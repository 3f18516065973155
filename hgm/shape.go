package hgm

import "slices"

// A kind says how an entry of the matrix behaves along a step.
type kind uint8

const (
	zeroEntry kind = iota
	constantEntry
	varyingEntry
)

// maxDepth is the number of integrations that one unknown of a collocation step
// may stand for.
const maxDepth = 8

// A shape is what follows from the kinds of the entries alone.
//
// A row that says only y_i′ = κ·y_j, with j > i, makes y_i an integral of y_j. Such rows form chains. Each ends in a
// head, a component whose derivative is one block of a collocation's unknowns.
type shape struct {
	n       int
	kinds   []kind
	entries []int   // those that are not 0, by rows
	columns [][]int // of these, in each row
	chain   [][]int // the components from each one to its head
	block   []int   // of each component
	heads   []int   // of each block
	minors  minors
}

func newShape(n int, kinds []kind) *shape {
	s := &shape{n: n, kinds: slices.Clone(kinds), columns: make([][]int, n), chain: make([][]int, n), block: make([]int, n)}
	for k, kind := range kinds {
		if kind != zeroEntry {
			s.entries, s.columns[k/n] = append(s.entries, k), append(s.columns[k/n], k%n)
		}
	}
	for i := n - 1; i >= 0; i-- {
		if row := s.columns[i]; len(row) == 1 && row[0] > i && kinds[i*n+row[0]] == constantEntry && len(s.chain[row[0]]) < maxDepth {
			s.chain[i], s.block[i] = append([]int{i}, s.chain[row[0]]...), s.block[row[0]]
		} else {
			s.chain[i], s.block[i], s.heads = []int{i}, len(s.heads), append(s.heads, i)
		}
	}
	s.minors = newMinors(s.columns)
	return s
}
