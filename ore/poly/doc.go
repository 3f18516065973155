// Package poly is exact arithmetic with polynomials over the integers and
// rational functions in any number of variables: products, exact division,
// greatest common divisors, factoring, substitution and null spaces.
//
// Variables are names, and operands with different variables mix freely. Terms
// are ordered lexicographically, and the variable whose name sorts first is the
// most significant. Values are immutable and safe for concurrent use, and the
// zero values of [Poly] and [Rat] are 0.
//
// Some algorithms search at pseudo-random points modulo primes. The points are
// seeded, and what is found is checked exactly, so results never depend on luck.
//
// As with math/big, the size of a result is the caller's concern. Sums, products
// and exact quotients are sparse; the other operations take memory in proportion
// to the degree. An exponent that does not fit an int causes a panic.
package poly
