// Package vanish decides whether a sum of products of polynomials is 0, without forming it over the
// integers. The answer is a proof: no point and no prime is chosen at random.
//
// A [Circuit] adds the terms two at a time, and each addition leaves their common factors aside, so that
// no denominator is multiplied out. What remains is one polynomial over Z, given by sums and products.
// The sum of the magnitudes of the coefficients is subadditive and submultiplicative, which bounds
// every coefficient of that polynomial by some B. It is then shown to be 0 modulo distinct primes
// whose product exceeds B. A multiple of that product which is at most B in magnitude is 0.
//
// For a B below 2^64 the one modulus is 2^64.
//
// Modulo a prime, a dense polynomial is evaluated on a grid with more values of each variable than its degree
// can be. Any other is multiplied out, where that is cheaper for each of so many values of one variable.
//
// The primes have 28 bits. A vector of AVX2 holds eight points of the grid, or a coefficient modulo eight primes.
package vanish
