package mimo_test

import (
	"context"
	"fmt"
	"log"

	"github.com/staircase/staircase/mimo"
)

// The first row of the paper's Table I.
func ExampleEvaluate() {
	channel := mimo.Physical{NR: 6, NT: 4, K: mimo.Float(7).DB(), AS: mimo.Float(52), ThetaC: mimo.Float(5)}
	var points []mimo.Point
	for _, level := range []float64{15, 25} {
		channel.EbN0 = mimo.Float(level).DB()
		points = append(points, mimo.Point{Channel: channel, Measure: mimo.Outage, Arg: mimo.Float(8.2).DB()})
	}
	results, err := mimo.Evaluate(context.Background(), points, mimo.Options{Digits: 4})
	if err != nil {
		log.Fatal(err)
	}
	for _, r := range results {
		fmt.Println(r.Value, r.X1, r.X2, r.Err)
	}
	// Output:
	// 1.527e-2 2.135e+1 7.370e+1 <nil>
	// 2.145e-5 2.135e+1 7.370e+1 <nil>
}

// The Eb/N0 at which the outage is 2.145e-5, which is the table's row backwards.
func ExampleTarget() {
	channel := mimo.Physical{NR: 6, NT: 4, K: mimo.Float(7).DB(), AS: mimo.Float(52), ThetaC: mimo.Float(5)}
	goal := mimo.Goal{
		Point: mimo.Point{Channel: channel, Measure: mimo.Outage, Arg: mimo.Float(8.2).DB()},
		Value: mimo.Float(2.145e-5), PerBit: true,
	}
	results, err := mimo.Target(context.Background(), []mimo.Goal{goal}, mimo.Options{Digits: 4})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(results[0].Value, "dB")
	// Output: 2.500e+1 dB
}

func ExampleParseMatrix() {
	r, err := mimo.ParseMatrix([]byte("2,0.5-0.2i\n0.5+0.2i,2\n"))
	if err != nil {
		log.Fatal(err)
	}
	channel := mimo.Physical{NR: 4, NT: 2, K: mimo.Float(5), SNR: mimo.Float(10).DB(), Correlation: r}
	fmt.Println(mimo.Point{Channel: channel, Measure: mimo.Capacity}.Validate())
	// Output: the correlation matrix is not normalised: its trace is 4, and must be NT = 2
}
