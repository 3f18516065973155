// Package examples holds definitions files for odegen -input. Its tests derive their systems, walk
// them with package hgm, and compare the results with series that are summed directly.
package examples
