package mimo

import (
	"testing"
)

func BenchmarkHGM(b *testing.B) {
	small := Reduced{NR: 6, NT: 4, X1: Float(20.981), X2: Float(72.9), Gamma1: Float(9.5)}
	medium := Reduced{NR: 60, NT: 40, X1: Float(186.426), X2: Float(7559.4), Gamma1: Float(0.49)}
	large := Reduced{NR: 600, NT: 400, X1: Float(1857.017), X2: Float(745130.7), Gamma1: Float(0.0425)}
	for _, c := range []struct {
		name string
		Point
	}{
		{"outage 6x4", Point{Channel: small, Measure: Outage, Arg: Float(6.6)}},
		{"outage 60x40", Point{Channel: medium, Measure: Outage, Arg: Float(6.6)}},
		{"outage 600x400", Point{Channel: large, Measure: Outage, Arg: Float(6.6)}},
		{"capacity 60x40", Point{Channel: medium, Measure: Capacity}},
		{"pdf 60x40", Point{Channel: medium, Measure: PDF, Arg: Float(6.6)}},
		{"mgf 60x40", Point{Channel: medium, Measure: MGF, Arg: Float(-0.5)}},
	} {
		b.Run(c.name, func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				results, err := Evaluate(b.Context(), []Point{c.Point}, Options{Method: HGM, Digits: 10, Workers: 1})
				if err != nil || results[0].Err != nil {
					b.Fatal(results, err)
				}
			}
		})
	}
}
