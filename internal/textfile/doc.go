// Package textfile reads text as editors and spreadsheets save it, and gives
// UTF-8 with "\n" line ends.
//
// It recognises UTF-8, UTF-16 and UTF-32 by their byte-order marks, and UTF-16
// without one by its zero bytes. Bytes that are not UTF-8 are taken as
// Windows-1252, which [Reader.Guessed] reports. All errors are bad input.
package textfile
