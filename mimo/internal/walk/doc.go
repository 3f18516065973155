// Package walk evaluates the measures by the holonomic gradient method. It takes
// the measure and its derivatives from the generated series near the origin, at x1 ≤ 1/4 and
// x2 ≤ max(1/4, NR/20), and carries them along the ray to (x1, x2) with the generated differential
// systems. Beyond that point it uses no series.
//
// The symbol error probability and the moments come from the system of the m.g.f.
// With a very strong line of sight, the other measures take a path that avoids
// solutions that grow or oscillate; with one transmit antenna, one along the argument.
// Those paths rest on the paper's model, so a measure whose definition was edited always takes the ray.
// Errors are estimated, unless a [Walker] asks for enclosures.
//
// Points on one ray share a walk if Γ1 and the argument are the same. A sweep over K at a fixed SNR changes Γ1, and
// does not. The errors of the initial values, and of rounding irrational inputs to fractions, are proven.
//
// # Special paths
//
//   - For x2 = 0, and so NT = 1, the system is the limit of the generated one as c1 → ∞, along x1.
//   - Where that walk would lose over 30 digits, x1 is held, and the walk goes along t or s with the solution's main
//     growth taken out. It starts from the mixture's first terms, where x1·t/Γ1 or x1/(1 − s·Γ1) is below 1.
//   - For x1 = 0, τ = 0 or s = 0 the value is that at the origin.
//   - The integral of the symbol error probability is one more component of the m.g.f.'s system, walked along z and
//     then s.
//   - The moments, and the density at 0 for N = 1, are limits of the m.g.f. at s = 0 and s = −∞, with a bound on the
//     rest.
//   - Where a solution along z would grow by over e^2000, the density's system is walked along the diagonal t ∝ z,
//     with the outage as one more component, if that costs less.
//   - Where one would turn by over 2,000 radians, at a tiny Γ1, the capacity is Frullani's integral over the m.g.f.
//   - An outage within the error of 1 comes from Chernoff's bound, if the walk would be long.
//
// # Limits
//
// A walk to a value of 10⁻ᵏ can lose k digits, and makes up for 1,500. Its cost is proportional to the number of
// oscillations and of factors e of growth, and grows like the square of the digits. That of an enclosure grows with
// x1 + x2.
package walk
