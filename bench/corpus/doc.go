// Package corpus reads and runs the reference problems that the tests and the benchmarks share.
package corpus
