// Package shortball has balls whose midpoints are two float64s, about 100 bits, with an exponent of their own.
//
// An operation takes nanoseconds and allocates nothing, so these balls serve where a float64 with all its bits is
// wanted of a formula that may cancel. The radii are bounds. A result that cannot be had is the unbounded ball, and
// callers then turn to exact numbers or to the balls of package bigseries, whose methods these follow.
package shortball
