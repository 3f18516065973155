package main

import (
	"encoding/json"
	"flag"
	"io"
	"slices"
	"strings"

	"github.com/staircase/staircase/internal/cli"
	"github.com/staircase/staircase/internal/fault"
	"github.com/staircase/staircase/ore"
)

// generatorFlags defines -diff and -shift, which take lists and may be repeated. The generators come in the
// order of the command line.
func generatorFlags(flags *flag.FlagSet, diffUsage, shiftUsage string) *[]ore.Generator {
	var generators []ore.Generator
	collect := func(shift bool) func(string) error {
		return func(list string) error {
			for name := range strings.SplitSeq(list, ",") {
				generators = append(generators, ore.Generator{Var: strings.TrimSpace(name), Shift: shift})
			}
			return nil
		}
	}
	flags.Func("diff", diffUsage, collect(false))
	flags.Func("shift", shiftUsage, collect(true))
	return &generators
}

// checkChoice refuses a flag's value that is not among the choices.
func checkChoice(name, value string, choices ...string) error {
	if slices.Contains(choices, value) {
		return nil
	}
	return fault.Input("-%s is one of %s, not %s%s", name, strings.Join(choices, ", "), cli.Quote(value), cli.Suggest(value, "", choices))
}

func writeJSON[T any](w io.Writer, value T) error {
	encoder := json.NewEncoder(w)
	encoder.SetEscapeHTML(false)
	encoder.SetIndent("", "  ")
	return encoder.Encode(value)
}

// formulas returns the texts of some values, as a list that is never null in JSON.
func formulas[T interface{ String() string }](values []T) []string {
	texts := make([]string, len(values))
	for i, v := range values {
		texts[i] = v.String()
	}
	return texts
}
