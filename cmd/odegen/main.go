// Command odegen derives first-order systems of differential equations from definitions.
package main

import (
	"context"
	"flag"
	"fmt"
	"strings"
	"time"

	"github.com/staircase/staircase"
	"github.com/staircase/staircase/certificate/check"
	"github.com/staircase/staircase/cmd/internal/certfile"
	"github.com/staircase/staircase/internal/cli"
	"github.com/staircase/staircase/internal/fault"
	"github.com/staircase/staircase/internal/textfile"
	"github.com/staircase/staircase/odegen"
)

var command = cli.Command{
	Name: "odegen",
	Help: `odegen derives the differential equations of a function that is defined by sums and integrals,
and with -at gives its values.

Examples:
  odegen -measure capacity
  odegen -measure pdf -set N=3,NR=6 -format json
  odegen -measure outage -format matlab -o outage.m
  odegen -measure capacity -explain -format html -o capacity.html
  odegen -measure capacity -certificate capacity.json
  odegen -check capacity.json
  odegen -input examples/marcum.def -measure Q
  odegen -measure outage -set N=3,NR=6,c1=2/3,Gamma1=5/2,tau=7/3 -at z=1,10,100 -method hgm,series
  odegen -input examples/kappamu.def -measure outage -set mu=5/2,g=10 -at kappa=1,12,x=0.1:0.1:20 -plot outage.svg`,
	Timeout: 10 * time.Minute,
	Setup:   setup,
}

func main() { command.Main() }

type options struct {
	measure, input, format, set string
	definitions, explain        bool
	maxOrder                    int
	certificate                 *certfile.Target
	values                      valueOptions
}

func setup(flags *flag.FlagSet) cli.Action {
	var o options
	flags.StringVar(&o.measure, "measure", "", "the function `NAME`: mgf, pdf, outage, capacity, one of -input's, or all")
	flags.StringVar(&o.input, "input", "", "read the definitions from `FILE` in place of the paper's")
	flags.StringVar(&o.format, "format", "text", "the output `FORMAT`: "+strings.Join(systemFormats, ", ")+"; with -explain: "+strings.Join(explainFormats, ", ")+"; with -at: "+strings.Join(valueFormats, ", "))
	flags.BoolVar(&o.explain, "explain", false, "tell the derivation step by step")
	flags.StringVar(&o.set, "set", "", "put numbers for parameters after the derivation, as in `N=3,NR=6`")
	flags.BoolVar(&o.definitions, "definitions", false, "print the paper's definitions, to copy and change")
	flags.IntVar(&o.maxOrder, "max-order", 0, "stop at telescopers of this `order` (default 24)")
	o.values.define(flags)
	return o.certificateFlags(flags, o.run)
}

func (o *options) run(ctx context.Context, env *cli.Env) error {
	if len(env.Args) > 0 {
		return fault.Input("unexpected argument %q; a measure goes after -measure, and a file after -input", env.Args[0])
	}
	if o.definitions {
		return env.Emit(odegen.Paper(), nil)
	}
	if err := o.checkOptions(env); err != nil {
		return err
	}
	request := staircase.DeriveRequest{Definitions: odegen.Paper(), Measure: o.measure, Set: o.set, MaxOrder: o.maxOrder}
	if o.input != "" {
		var err error
		if request.Definitions, err = textfile.Read(o.input, 4<<20); err != nil {
			return err
		}
		if _, err := odegen.Parse(request.Definitions); err != nil {
			return fmt.Errorf("%s: %w", o.input, err)
		}
	}
	if env.Given("at") {
		return o.evaluate(ctx, env, request)
	}
	derived, err := staircase.Derive(ctx, request)
	if err != nil {
		return err
	}
	var results []odegen.Result
	var certificates []check.Certificate
	for _, r := range derived {
		if r.SeriesNote != "" && len(r.System.Shifts) == 0 {
			env.Notef("%s: the certificates were checked, but %s", r.System.Measure, r.SeriesNote)
		}
		results, certificates = append(results, r.Result), append(certificates, r.Certificate)
	}
	if err := o.certificate.Write(env, certificates...); err != nil {
		return err
	}
	return o.write(env, results)
}
