// Package query turns what a user typed, as flags or as a table's cells, into
// calls of package mimo. One list of parameters serves both.
package query
