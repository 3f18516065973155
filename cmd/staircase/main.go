// Staircase works with sums, integrals and linear equations of holonomic functions. Run "staircase -h".
package main

import (
	"time"

	"github.com/staircase/staircase/internal/cli"
)

var command = cli.Command{
	Name: "staircase",
	Help: `Usage: staircase SUBCOMMAND [flags] ARGUMENTS

Finds, proves and solves linear recurrences and differential equations.
Formulas are plain infix; Dx differentiates in x, and Sn shifts n.
"staircase SUBCOMMAND -h" shows examples.`,
	Formulas: true,
	Timeout:  10 * time.Minute,
	Subcommands: []cli.Command{
		telescopeCommand,
		annihilateCommand,
		groebnerCommand,
		operatorCommand,
		proveCommand,
		guessCommand,
		solveCommand,
		asymptoticCommand,
		factorCommand,
		evalCommand,
		checkCommand,
		translateCommand,
	},
}

func main() { command.Main() }
