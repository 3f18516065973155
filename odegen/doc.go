// Package odegen turns definitions by sums, integrals and transforms into first-order systems of
// differential equations and recurrences.
//
// [Parse] reads a definitions file, such as the one that [Paper] returns. [Derive] finds the
// systems of its functions with every parameter symbolic, checks them, and keeps the record of the
// proof. [System.Set] puts in numbers afterwards. A system is stored as JSON, and read again by
// [ParseSystem]; package format writes it for readers and for other programs.
//
// docs/formats.md describes the definitions and the JSON.
package odegen
