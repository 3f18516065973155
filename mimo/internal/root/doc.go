// Package root encloses the point at which a positive, monotonic function takes a given value.
//
// It keeps a bracket whose ends are certainly on opposite sides. Each step interpolates the function's
// logarithm linearly, and probes just left and just right of the estimate. The estimate's error is about
// the square of the bracket's width, so the probes usually become the new bracket and the digits double.
// After a miss the midpoint is probed too, so the bracket at least halves every second step.
package root
