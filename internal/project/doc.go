// Package project holds the tests of the repository as a whole: the order of the imports, the
// released API, and the examples of the manual.
package project
