// Bench runs, one after another, all benchmarks that have a peer, and prints their whole tables, the rows where
// Staircase loses included. Run it from the root of the repository, on an idle machine:
//
//	go run ./bench [-python PATH] [-older PATH]
//
// A benchmark that fails does not stop the others, but the exit code is 1.
package main
