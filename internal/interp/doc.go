// Package interp recovers a vector of multivariate rational functions over Q
// from a program that evaluates it modulo primes.
//
// Modulo each prime it frees one variable after another. The first prime finds the monomials, and the
// later ones use only as many points as these need. A symmetry of the functions, which the caller may
// guess as a [Lattice], divides the points by its order.
//
// The result is tried at a new point modulo a new prime, and so is right with
// high probability only: callers check it exactly. It depends on the seed and
// never on the number of cores.
package interp
