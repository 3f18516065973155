// Package law evaluates the law of the zero-forcing SNR γ on a reduced channel:
// by series in balls, with proven error bounds, and as a mixture of gamma laws in
// float64, with estimated ones.
//
// With N = NR − NT + 1, γ/Γ1 has the law Gamma(N + J), where J is Poisson with
// mean x1·β, β has the law Beta(N, NT − 1 + K), and K is Poisson with mean x2.
// With NT = 1 there is no interference: x2 is 0 and β is 1.
package law
