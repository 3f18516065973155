// Package paper repeats the computation that [Siriteanu2016] shows to fail: its
// single series, truncated and summed in float64. It is for comparisons;
// package mimo gives the right values.
package paper
