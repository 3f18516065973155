// Package certfile is what odegen and staircase share of certificate files: the flag that writes
// one, and the command that checks one.
package certfile
