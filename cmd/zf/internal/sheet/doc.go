// Package sheet reads a table of cases as spreadsheets save it: with commas,
// semicolons, tabs or bars between cells, decimal commas, titles above the
// header, empty rows, and units in the header or in the cells. What could be
// read in two ways is an error that says so.
package sheet
