// Package cli is what the three commands share: flags before or after the
// arguments, help, the version, output files that appear whole or not at all,
// limits on time and memory, Ctrl-C, the progress bar and the exit codes.
//
// A program describes itself as a [Command] and calls [Command.Main]; its
// tests call [Command.Run].
package cli
