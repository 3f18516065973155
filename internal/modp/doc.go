// Package modp is arithmetic modulo word-size primes: residues, dense
// univariate polynomials, linear algebra, and the way back to the rationals by
// Chinese remaindering and rational reconstruction.
//
// A residue is a plain uint64 in [0, p). No function changes its arguments
// unless its comment says so.
package modp
