// Command symbolic times the symbolic engine beside the peers that it finds:
// Maxima's Zeilberger, and ore_algebra under Sage. Run it from the root of the
// repository; docs/benchmarks.md explains the method and has the results.
//
// It exits with 1 if one of our answers is missing or differs from the reference.
package main
