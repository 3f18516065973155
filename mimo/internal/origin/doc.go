// Package origin sums a Taylor series that is given by its first coefficients, as formulas, and by the recurrence
// of the others. It gives the derivatives from which a walk starts, and knows nothing of what the series stands for.
//
// The tail is bounded from the recurrence alone, so the results are enclosures, unless a formula needs quadrature.
// For a walk in float64 the sum is first tried in short balls.
package origin
