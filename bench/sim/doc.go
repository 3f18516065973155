// Sim compares the simulation with batched NumPy on a 6×4 channel, in CPU time on one core:
//
//	go run ./bench/sim [-python /usr/bin/python3] [-samples 1000000]
//
// Both draw whole channel matrices and count the outages of stream 1. NumPy is tried with several batch sizes and
// two ways of inverting, and its best time counts. The command exits 1 if an outage misses the exact value.
package main
