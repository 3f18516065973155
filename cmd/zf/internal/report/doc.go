// Package report repeats the numerical results of [Siriteanu2016]: Table I and
// the six figures, as CSV, pictures and an index page.
//
// Each curve is written down as the flags of a zf command, and the page shows them.
package report
