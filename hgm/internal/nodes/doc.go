// Package nodes does float64 arithmetic on the values at the 16 nodes of a collocation step, all at once, and
// solves the step's linear system.
//
// On amd64 with AVX2 and FMA the operations run in assembly, and their results may differ in the last bit from those
// of plain.go, which defines them. Lengths are not checked there: the first slice of a call sets the count.
package nodes
