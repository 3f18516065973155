// Package guess finds a recurrence, or a differential equation of the generating function, that fits the first
// terms of a sequence. The result agrees exactly with the terms given; nothing is proved about later ones.
//
// Orders are tried from 1 up, and for each the smallest degree of the coefficients. Some equations between the
// terms are spent on finding the coefficients, and the spare ones are a test. An equation is no test if it reads
// 0 = 0, or if it comes before a term that the recurrence leaves free. A guess must pass at least 3 tests, and
// more if the terms are small enough to match by chance: the tested terms must hold 4 bits and 3 more for each
// coefficient that was fitted, up to 16. Its coefficients may take at most twice the bits of the terms, and it
// may fail, or leave a term free, only within the first third of them.
//
// # Limits
//
// A sequence has at most 100,000 terms, in at most 64 MiB of text, and starts within 10⁹ of 0. The search goes
// to order 64 and to 600 coefficients in all, (order+1)·(degree+1), of up to about 19,000 digits each.
package guess
