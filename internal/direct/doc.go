// Package direct gives the value of a formula straight from its definition: it adds the terms of a sum
// and samples the integrand of an integral. It knows nothing of annihilators or certificates, so that it
// can test what was derived with them.
//
// A value is an exact fraction where arithmetic in fractions gives it, as for finite sums and for
// integrals of polynomials. Otherwise it is a complex ball, whose radius is proven if the formula is
// closed, a hypergeometric series or the integral of an analytic elementary function, and estimated if it
// took other quadrature, another infinite sum or an asymptotic series. A formula without a
// value fails with [ErrUndefined] or [ErrDiverges], and one beyond the methods or the [Budget] with
// [ErrCannotTell]. Divergence is judged from samples far out, and so is an estimate too.
//
// [Evaluate] and [Program.Refine] raise the precision until they have the digits asked for. A [Program]
// compiles formulas once, and evaluates them at many points at a given precision, the lowest of which is machine arithmetic.
// Programs that share a [Memory] take an integral or a series only once at each point and precision.
//
// # Methods
//
// These are exact or proven:
//
//   - Closed formulas and finite sums take fractions up to 65,536 bits, and then balls.
//   - Polynomials, and orthogonal ones with a classical weight, are integrated term by term by Euler's integrals.
//   - An elementary integrand that is analytic on a finite range takes Gauss rules on cells, each with a bound from
//     an ellipse about it.
//   - A hypergeometric series whose quotient tends to less than 1 is summed in integers, with a bound on the
//     quotient.
//
// These are estimated:
//
//   - Other integrals take double exponential and Gauss rules, between cuts at the zeros of denominators and
//     radicands, at steps and at narrow peaks.
//   - Up to 96 bits, a real integrand of powers, exp, log, sin, cos and Bessel functions is sampled in double-doubles.
//   - In machine arithmetic, a double or triple integral of one elementary product over a finite region or over circles
//     first takes fixed rules on all axes at once.
//     A triple one that the budget allows nothing else aims at six digits.
//   - Other series that fall fast are summed past every zero of a factor, and then probed up to the 2⁴⁸-th term.
//   - Slow series, long sums, oscillating tails and ends that barely converge take their expansion at infinity.
//   - Without an expansion, a series takes the integral with end corrections if its terms are smooth, a weighted mean
//     of the partial sums if they only oscillate, the sums from step to step of a floor, or else the d transformation
//     of Levin and Sidi. A tail takes a series of half periods.
//   - A contour takes trapezoidal rules, each turned by another angle, and an inverse Laplace transform two Bromwich
//     lines with Euler summation.
//   - A derivative takes difference quotients where the rules of calculus fail.
//
// An expansion is a sum of terms exp(P(x))·x^(a·x+p)·log(x)^m times a series in 1/x, or in a root of it. It is
// compared with the true term where it takes over. Every estimate needs such a comparison, or two rules that agree.
// The proofs, the expansions, the end corrections and the means are used above 64 bits only. Addends are taken one by
// one, so that none hides a late hump of another. Work is counted in operations, never by the clock.
//
// # Limits
//
//   - A feature that no factor announces, and that lies between samples, is missed. So is growth that sets in beyond
//     the 2⁴⁸-th term, unless the terms are hypergeometric or have a logarithm in an exponent.
//   - A value below about 10^(−3·10⁸), or a 0 that exact arithmetic does not give, is only a small ball.
//   - A series with floor, ceil or abs whose terms come to 0 cannot be told, unless one factor provably stays 0.
//   - Waves are slow where two frequencies nearly coincide, or a Bessel function's order is near 100 or more.
//   - A nested integral costs the product of its rules.
//   - An inverse Laplace transform finds the singular points of a factor that is not rational only on the real axis.
package direct
