// Command odegen derives first-order systems of differential equations from definitions.
package main

import (
	"context"
	"flag"
	"fmt"
	"io"
	"math/big"
	"slices"
	"strings"
	"time"

	"github.com/staircase/staircase/cmd/internal/certfile"
	"github.com/staircase/staircase/internal/cli"
	"github.com/staircase/staircase/internal/fault"
	"github.com/staircase/staircase/internal/textfile"
	"github.com/staircase/staircase/odegen"
	"github.com/staircase/staircase/ore/expr"
)

var command = cli.Command{
	Name: "odegen",
	Help: `odegen derives the differential equations of a function that is defined by sums and integrals.

Examples:
  odegen -measure capacity
  odegen -measure pdf -set N=3,NR=6 -format json
  odegen -measure outage -format matlab -o outage.m
  odegen -measure capacity -explain -format html -o capacity.html
  odegen -measure capacity -certificate capacity.json
  odegen -check capacity.json
  odegen -input examples/marcum.def -measure Q`,
	Timeout: 10 * time.Minute,
	Setup:   setup,
}

func main() { command.Main() }

type options struct {
	measure, input, format, set string
	definitions, explain        bool
	maxOrder                    int
	certificate                 *certfile.Target
}

func setup(flags *flag.FlagSet) cli.Action {
	var o options
	flags.StringVar(&o.measure, "measure", "", "the function `NAME`: mgf, pdf, outage, capacity, one of -input's, or all")
	flags.StringVar(&o.input, "input", "", "read the definitions from `FILE` in place of the paper's")
	flags.StringVar(&o.format, "format", "text", "the output `FORMAT`: "+strings.Join(systemFormats, ", ")+"; with -explain: "+strings.Join(explainFormats, ", "))
	flags.BoolVar(&o.explain, "explain", false, "tell the derivation step by step")
	flags.StringVar(&o.set, "set", "", "put numbers for parameters after the derivation, as in `N=3,NR=6`")
	flags.BoolVar(&o.definitions, "definitions", false, "print the paper's definitions, to copy and change")
	flags.IntVar(&o.maxOrder, "max-order", 0, "stop at telescopers of this `order` (default 24)")
	return o.certificateFlags(flags, o.run)
}

func (o *options) run(ctx context.Context, env *cli.Env) error {
	if len(env.Args) > 0 {
		return fault.Input("unexpected argument %q; a measure goes after -measure, and a file after -input", env.Args[0])
	}
	if o.definitions {
		_, err := io.WriteString(env.Stdout, odegen.Paper())
		return err
	}
	if err := o.checkOptions(); err != nil {
		return err
	}
	defs, err := o.readDefinitions()
	if err != nil {
		return err
	}
	values, err := parseValues(o.set)
	if err != nil {
		return err
	}
	names := []string{o.measure}
	switch {
	case o.measure == "":
		return fault.Input("-measure is needed: %s or all", strings.Join(defs.Measures(), ", "))
	case o.measure == "all" && !slices.Contains(defs.Names(), "all"):
		names = defs.Measures()
	}
	results, err := odegen.Derive(ctx, defs, names, odegen.Options{MaxOrder: o.maxOrder})
	if err != nil {
		return err
	}
	systems, err := setValues(results, values)
	if err != nil {
		return err
	}
	for _, r := range results {
		if r.SeriesNote != "" && len(r.System.Shifts) == 0 {
			env.Notef("%s: the certificates were checked, but %s", r.System.Measure, r.SeriesNote)
		}
	}
	if err := o.writeCertificate(ctx, env, results, systems); err != nil {
		return err
	}
	return o.write(env.Stdout, results, systems, !slices.Contains(defs.Names(), o.measure))
}

func (o *options) readDefinitions() (odegen.Definitions, error) {
	if o.input == "" {
		return odegen.Parse(odegen.Paper())
	}
	text, err := textfile.Read(o.input, 4<<20)
	if err != nil {
		return odegen.Definitions{}, err
	}
	defs, err := odegen.Parse(text)
	if err != nil {
		err = fmt.Errorf("%s: %w", o.input, err)
	}
	return defs, err
}

func parseValues(text string) (map[string]*big.Rat, error) {
	values := map[string]*big.Rat{}
	if text == "" {
		return values, nil
	}
	for part := range strings.SplitSeq(text, ",") {
		name, formula, _ := strings.Cut(part, "=")
		name = strings.TrimSpace(name)
		e, err := expr.Parse(formula)
		if err != nil || e.Kind() != expr.KindNumber {
			return nil, fault.Input("-set: %q is not of the form NAME=NUMBER, such as N=3 or c1=2/3", part)
		}
		if values[name] != nil {
			return nil, fault.Input("-set: %s is set twice", name)
		}
		values[name] = e.Value()
	}
	return values, nil
}

// setValues gives each system the values of its own parameters. A name that none has is an error.
func setValues(results []odegen.Result, values map[string]*big.Rat) ([]odegen.System, error) {
	var systems []odegen.System
	for _, r := range results {
		own := map[string]*big.Rat{}
		for name, value := range values {
			known := func(r odegen.Result) bool { return slices.Contains(r.System.Parameters, name) }
			if known(r) || !slices.ContainsFunc(results, known) {
				own[name] = value
			}
		}
		s, err := r.System.Set(own)
		if err != nil {
			return nil, fmt.Errorf("-set: %w", err)
		}
		systems = append(systems, s)
	}
	return systems, nil
}
