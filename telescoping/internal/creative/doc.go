// Package creative is the algebraic core of creative telescoping [Zeilberger1991].
//
// A function f is given by its coordinates in a basis v that satisfies a
// first-order system in each variable. A telescoper is an operator P, free of
// the variable x of summation or integration, for which P·f = Δ(y·v) with a
// vector y of rational functions, the certificate. Monomials of P are tried in
// ascending order, as in [Chyzak2000], and each gives a linear system of
// difference, q-difference or differential equations for y.
//
// The work has four steps:
//
//  1. Every variable but x gets a random value modulo a prime. Bounds on the
//     poles and the degree of y turn the system into linear algebra, which says
//     whether a solution exists.
//  2. The ansatz shrinks to the poles and the terms that this solution has. Of many
//     solutions it takes one with few poles or, if poles do no harm, a short one.
//  3. The elimination of the small linear system is recorded as a program, which
//     package lanes runs at many points. Package interp recovers the solution over
//     Q from them. A long certificate of a rational summand is not interpolated,
//     but summed in partial fractions, if the problem allows those. That of another
//     hypergeometric term then comes from a reduction, as a sum of the term's shifts.
//  4. Package vanish proves the identity. A caller who has it checked anyway may
//     defer that, and must settle it if that check does not decide.
//
// So a relation is always true. That none of smaller order exists rests on one
// random point of a field with 2^62 elements, and leaves aside certificates
// with 2^31 poles or terms.
package creative
