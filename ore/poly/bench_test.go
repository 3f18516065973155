package poly

import (
	"context"
	"testing"
)

// power returns (1+Σ vars)^n.
func (s source) power(n uint) Poly {
	sum := one
	for _, v := range s.vars {
		sum = sum.Add(Var(v))
	}
	return sum.Pow(n)
}

type operands struct {
	name string
	a, b Poly
}

func benchmarkOperands() []operands {
	small, sparse, four := newSource(1, 3, 3, 8), newSource(2, 8, 6, 12), newSource(3, 4, 0, 0)
	medium, long, wide := newSource(4, 4, 7, 100), newSource(5, 1, 400, 3000), newSource(6, 2, 200, 2000)
	return []operands{
		{"small", small.polyIn(small.vars, 10), small.polyIn(small.vars, 10)},
		{"sparse", sparse.polyIn(sparse.vars, 500), sparse.polyIn(sparse.vars, 100)},
		{"dense", four.power(12), four.power(12).Add(one)},
		{"twoWords", medium.polyIn(medium.vars, 1000), medium.polyIn(medium.vars, 1000)},
		{"timesLinear", newSource(7, 6, 0, 0).power(14), sparse.linear()},
		{"longUnivariate", long.polyIn(long.vars, 2000), long.polyIn(long.vars, 2000)},
		{"longTimesPower", wide.polyIn(wide.vars, 100000), wide.linear().Pow(4)},
	}
}

func benchmarkEach(b *testing.B, prepare func(o operands) func()) {
	for _, o := range benchmarkOperands() {
		b.Run(o.name, func(b *testing.B) {
			run := prepare(o)
			b.ReportAllocs()
			for b.Loop() {
				run()
			}
		})
	}
}

func BenchmarkMul(b *testing.B) {
	benchmarkEach(b, func(o operands) func() { return func() { o.a.Mul(o.b) } })
}

func BenchmarkDiv(b *testing.B) {
	benchmarkEach(b, func(o operands) func() {
		product := o.a.Mul(o.b)
		return func() { product.Div(o.b) }
	})
}

func BenchmarkShift(b *testing.B) {
	benchmarkEach(b, func(o operands) func() { return func() { o.a.Shift("x0", 1) } })
}

func BenchmarkGCD(b *testing.B) {
	benchmarkEach(b, func(o operands) func() {
		p, q := o.a.Mul(o.b), o.a.Add(Var("x0")).Mul(o.b)
		return func() { GCD(p, q) }
	})
}

func BenchmarkFactor(b *testing.B) {
	many, two, single := newSource(1, 8, 3, 20), newSource(2, 2, 12, 40), newSource(3, 1, 300, 1000)
	linears := func(s source, n int) (out []Power) {
		for i := range n {
			out = append(out, Power{s.linear(), 1 + i%3})
		}
		return out
	}
	for _, o := range []operands{
		{"eightVariables", many.polyIn(many.vars, 200), one.timesPowers(linears(many, 3))},
		{"manyLinearForms", two.polyIn(two.vars, 100), one.timesPowers(linears(two, 30))},
		{"twoIrreducibles", many.polyIn(many.vars, 200), many.polyIn(many.vars, 100)},
		{"degree300", single.polyIn(single.vars, 2000), one.timesPowers(linears(single, 30))},
	} {
		p := o.a.Mul(o.b)
		b.Run(o.name, func(b *testing.B) {
			for b.Loop() {
				Factor(p)
			}
		})
	}
}

func BenchmarkRatSum(b *testing.B) {
	n, k := Var("n"), Var("k")
	r := must(Frac(n.Sub(k).Pow(3), n.Add(k).Pow(2).Mul(k.Add(one))))
	for b.Loop() {
		var sum Rat
		for i := range 12 {
			sum = sum.Add(r.Shift("k", i))
		}
	}
}

func BenchmarkNullspace(b *testing.B) {
	s := newSource(1, 6, 1, 4)
	rows := make([][]Rat, 4)
	for i := range rows {
		for range 5 {
			rows[i] = append(rows[i], s.polyIn(s.vars, 12).Rat())
		}
	}
	for b.Loop() {
		must(Nullspace(context.Background(), rows))
	}
}
