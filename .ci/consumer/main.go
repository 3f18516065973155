// This program stands for a user's: .ci/install builds it in a module of its own.
package main

import (
	"context"
	"fmt"
	"log"

	"github.com/staircase/staircase/mimo"
	"github.com/staircase/staircase/odegen"
)

func must[T any](value T, err error) T {
	if err != nil {
		log.Fatal(err)
	}
	return value
}

func main() {
	ctx := context.Background()
	system := must(odegen.Derive(ctx, must(odegen.Parse(odegen.Paper())), []string{"capacity"}, odegen.Options{}))[0].System
	point := mimo.Point{
		Channel: mimo.Physical{NR: 6, NT: 4, K: mimo.Float(7).DB(), AS: mimo.Float(52), ThetaC: mimo.Float(5), EbN0: mimo.Float(15).DB()},
		Measure: mimo.Outage, Arg: mimo.Float(8.2).DB(),
	}
	outage := must(mimo.Evaluate(ctx, []mimo.Point{point}, mimo.Options{Digits: 4}))[0]
	fmt.Println(system.Measure, len(system.Basis), must(outage.Value, outage.Err))
}
