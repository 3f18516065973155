// Package check verifies certificate files. It shares only the parser, the polynomial arithmetic
// and the tests of a domain with the engine that writes them, and it searches for nothing.
//
// A certificate is a chain of steps. Each defines a function as a sum or an integral of a term
// that may call the steps before it, and states relations P·function = RHS. For each step [Verify]
// confirms
//
//   - that the term and the range are those of the definition;
//   - the certificate identity P·term = ΔG, with P not 0;
//   - that the sum, integral or transform converges and may be differentiated under the sign, and that
//     earlier steps are called within their conditions;
//   - the right-hand side: of a sum for all integers from the stated start on, and of an integral from
//     the limits of G at its ends and singular points.
//
// It then confirms the result, which is a system, some operators or a proof. [Report] lists as
// assumed what is beyond the checker's rules, and the conditions that the file lacks.
//
// Parameters are generic: a relation may fail at values that make a denominator vanish. For an
// integer k, binomial(a,k) is a(a-1)…(a-k+1)/k! if k ≥ 0 and 0 otherwise, and 1/factorial(k) is 0
// for k < 0. A sum runs over the integers between its limits.
//
// To read the checker, begin with check.go and step.go. The comments at the top of chain.go,
// scope.go, function.go, region.go, sum.go, expansion.go and continuation.go each explain
// one idea on which it rests.
// For q-shifts, read basic.go and basic_limit.go.
// For the analysis, read asymptotic.go, convergence.go, order.go, majorant.go and transform.go.
//
// # Steps
//
// Calls and short sums may be written out, factors moved through a sum or an integral, and a term T written in
// pieces, as T·(1−H) + T·H with H = binomial(u,u). Nothing else may differ from the definition. The checker writes
// out abbreviations, products, diff, floor and abs itself, and makes any change of variable itself: u = exp(t), or
// u = ±cos(t) on each quarter or half turn.
//
// The identity is kept in factors and shown to be 0 modulo numbers whose product exceeds a bound on its coefficients
// (identity.go), and one in partial fractions is checked pole by pole. Earlier functions are rewritten by their
// checked relations, and special functions by those of [DLMF]. A leading coefficient or a denominator must be 0 at no
// integer of the range, and on no open set. A curve is kept off the range of a sum by the signs of its coefficients,
// or by its residues; otherwise it must be a condition.
//
// The range of a sum is cut wherever a factorial's argument changes sign or a denominator vanishes. The stretches
// telescope, and the other terms are added one by one. Small n and residue classes are taken in turn. A point must be
// found in the domain, so that nothing is proved on an empty one, and an induction needs its conditions at every
// earlier index. What was confirmed for generic values carries over to integers where the statement is defined and
// continuous. In a proof by cases the checker makes each substitution itself, so the cases cover the range whatever
// the file says. In format 1, a step's condition also counts for the steps that call it with the same names.
//
// # Analysis
//
//   - Signs come from elimination for linear conditions, Descartes' rule for polynomials in one variable, and
//     enclosures for constants.
//   - A series takes Stirling's series, or the bound of Poincaré and Perron for a function with a growing index.
//     Waves take Dirichlet's test; a turn of the path or Abel's summation then allows any number of derivatives.
//   - A boundary term that its bound does not show to vanish is continued analytically in a real parameter, from
//     where it does.
//   - A pole of the certificate is only apparent where the term is analytic.
//   - On a contour the term is analytic, and each root or logarithm has its base in the right half-plane.
//   - The image of an inverse Laplace transform is, far out, analytic and below every exponential in a sector wider
//     than the right half-plane, and the ends of the line are bent to the left. That is the Bromwich integral where
//     it converges, and the value of the distribution at t > 0 where it does not.
//
// # Initial values
//
// What substitution leaves in a value is evaluated by integration by parts, Euler's integrals, partial fractions and
// a table of Mellin transforms; by rational series, which give logarithms, polylogarithms, zeta and digamma; by
// hypergeometric series that differ by a telescoping sum from classical ones; by WZ pairs from the file's families;
// and by the reflection and multiplication formulas, relations between logarithms and arctangents, and nested roots.
// Lemmas are used if these rules do not suffice. The conditions of each rule and lemma must follow from the domain,
// or are listed as assumed. A value is refused if it diverges, or if the sides differ exactly or by rigorous bounds
// at one point of the domain.
//
// # Identities in a continuous variable
//
// The claim is confirmed just above its point, or for large values, and then continued. Each side is expanded in
// powers of the distance and in its logarithm, and the coefficients must agree at every root of the indicial
// polynomial that is such a power. A sum or an integral is expanded term by term if it is analytic at the point, and
// a Laplace transform by Watson's lemma. An asymptotic series counts only at an ordinary or a regular singular point:
// elsewhere it could hide exp(−1/x²).
//
// A proof by behaviour also has Laplace's method and the Mellin method. It finds the leading terms exp(Q)·x^ρ of the
// solutions from the Newton polygon, and the sides must agree in every term that is not smaller than all of them.
//
// # q-shifts
//
// The base must be stated to be generic, and small if a sum or a product is infinite. A polynomial in q, qⁿ and q^k
// is not 0 where one of its terms is lower than all others. The terms of a series are compared with r^k·q^(c·k²).
// There is no rule for the base −q, for two bases, for an infinite product in 1/q, or for the growth of an inner sum
// in an infinite q-sum.
//
// # Limits
//
// The limits are on single operations, and the context bounds the whole check. A certificate has at most 1,000 steps
// and as many definitions, and a step 200 conditions. A monomial has order 1,000, a coefficient degree 5,000, and a
// number 2²¹ bits. A sum is written out to 10,000 terms. A relation is split into 3,000 cases; what lies beyond is
// sampled, and listed as assumed. A value has 100 lemmas, nested 4 deep, and a proof 16 families.
package check
