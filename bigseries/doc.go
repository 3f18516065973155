// Package bigseries computes with real balls, and sums series to a requested
// number of digits.
//
// A [Ball] is a midpoint of any precision with a radius. Every operation
// returns a ball that holds the exact result for all points of its operands, so
// the radius of a final result is a proven bound on its error [Johansson2017].
// An operation with no finite answer, such as the division by a ball that holds
// zero, gives the unbounded ball, which prints no digits.
//
// The special functions work at the precision of their arguments, and add
// whatever cancellation costs. [Refine] repeats a computation at growing
// precision until the digits asked for are known, and [Ball.Text] prints them
// only if they are right to one unit in the last place. [Sum] adds up a series
// until a bound on its tail, never the size of a term, says that it may stop.
// [Evaluate] gives the value of a constant expression.
//
// All values are immutable, and all functions are safe for concurrent use.
package bigseries
