// Package lazy puts off work that would otherwise be done at the start of every command.
package lazy
