// Package local finds how an expression behaves near a point or at infinity. Boundary terms are
// limits, and an integral or a series must converge before an equation can be true of it.
//
// A function of a continuous variable is expanded in a small u > 0 as a sum of terms
// c·exp(g(1/u))·u^p·log(u)^j, some of which are only bounds. The exponents and the coefficients of g
// may hold parameters; a limit then comes with inequalities on them. A sequence is judged by
// Stirling's formula and by Perron's theorem on recurrences [Perron1921].
//
// Failures travel as in package form.
package local
