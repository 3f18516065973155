// Package parallel spreads independent jobs over goroutines.
package parallel
