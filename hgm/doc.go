// Package hgm integrates linear differential systems numerically, to any number
// of digits: the holonomic gradient method.
//
// A [System] is ∂v/∂x = A_x·v for one variable x or several. [System.Walk] carries
// the vector v from its value at one point along a polygonal path of real
// points. [Solve] does the same for a scalar equation, from an ordinary or a
// regular singular point, and [Term] and [ExactTerm] give far terms of a
// recurrence.
//
// A walk first runs in float64, by Radau IIA collocation, with steps as long as the digits seem to allow, and if need
// be again with short ones. If that does not give the digits asked for, it runs in big floats, by implicit Taylor steps, at a
// precision that it raises until it does. Both methods suit stiff equations: the
// number of steps does not grow with the speed of the solutions that die out.
//
// The results are balls. Those of Walk and Solve have estimates for radii, and are
// not enclosures. They cover the truncation and rounding errors of all steps
// and the errors of the initial values, each followed through all later steps.
// [System.Enclose] proves its radii, by explicit steps with bounded tails, and so does [Term].
//
// A System is immutable, and all functions are safe for concurrent use.
//
// # How a walk steps
//
// An implicit Taylor step expands a fundamental matrix at the step's end, sums it at the start, and solves. A
// solution that grows or oscillates is always followed, even while it is too small to see. The eigenvalues of the
// matrix tell it from one that dies, and are examined wherever the matrix changes inside a step. In float64 a Sturm
// sequence of the characteristic polynomial mostly shows at every node that they need not be found. A Taylor step is
// summed until the series of every mode that does not die has converged. A walk of over 2,000,000 steps is refused as
// soon as its pace shows that.
//
// Truncation is estimated from a collocation with fewer stages, or from the last terms of a series, and rounding from
// the sizes of all terms. The steps' transition matrices carry an ellipsoid of these errors, and in big floats three
// seeded random probes as well. Whether a singular point lies on the path, and whether it is apparent, is decided
// exactly.
package hgm
