package nodes

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

func random(r *rand.Rand, n int) []Vector {
	x := make([]Vector, n)
	for k := range n * Count {
		*At(x, k) = r.NormFloat64()
	}
	return x
}

func TestOperationsAgreeWithPlainOnes(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	x, c := random(r, 4), random(r, 1)[0][:]
	for name, pair := range map[string][2]func(z []Vector){
		"Clear":     {func(z []Vector) { Clear(z[1:3]) }, func(z []Vector) { plainClear(z[1:3]) }},
		"Fill":      {func(z []Vector) { Fill(&z[1], 3) }, func(z []Vector) { plainFill(&z[1], 3) }},
		"Abs":       {func(z []Vector) { Abs(&z[1], &x[0]) }, func(z []Vector) { plainAbs(&z[1], &x[0]) }},
		"Quo":       {func(z []Vector) { Quo(&z[1], &x[0], &x[1]) }, func(z []Vector) { plainQuo(&z[1], &x[0], &x[1]) }},
		"Scale":     {func(z []Vector) { Scale(z[:3], 3, x) }, func(z []Vector) { plainScale(z[:3], 3, x) }},
		"nothing":   {func(z []Vector) { Scale(z[:0], 3, x); AddProducts(z[:0], 3, &x[3], x) }, func([]Vector) {}},
		"AddScaled": {func(z []Vector) { AddScaled(z[1:5], 3, z) }, func(z []Vector) { plainAddScaled(z[1:5], 3, z) }},
		"AddProducts": {
			func(z []Vector) { AddProducts(z[:3], -2, &x[3], x) }, func(z []Vector) { plainAddProducts(z[:3], -2, &x[3], x) },
		},
		"Combine": {func(z []Vector) { Combine(&z[1], c[:4], x) }, func(z []Vector) { plainCombine(&z[1], c[:4], x) }},
		"AddRows": {func(z []Vector) { AddRows(x[:3], 3, &x[3], z, 2) }, func(z []Vector) { plainAddRows(x[:3], 3, &x[3], z, 2) }},
		"Horner":  {func(z []Vector) { Horner(&z[0], &z[1], c[:4], &x[0]) }, func(z []Vector) { plainHorner(&z[0], &z[1], c[:4], &x[0]) }},
		"Invert":  {func(z []Vector) { Invert((*[2]Vector)(z)) }, func(z []Vector) { plainInvert((*[2]Vector)(z)) }},
		"Ratio": {
			func(z []Vector) { z[2][0] = float64(Ratio(&z[0], &z[1], c[:3], &x[0], positive(x), 2)) },
			func(z []Vector) { z[2][0] = float64(plainRatio(&z[0], &z[1], c[:3], &x[0], positive(x), 2)) },
		},
		"Dot":     {func(z []Vector) { z[0][0] = Dot(x, z) }, func(z []Vector) { z[0][0] = plainDot(x, z) }},
		"Largest": {func(z []Vector) { z[0][0] = Largest(z) }, func(z []Vector) { z[0][0] = plainLargest(z) }},
		"Above":   {func(z []Vector) { z[0][0] = float64(Above(&z[1], 0.1)) }, func(z []Vector) { z[0][0] = float64(plainAbove(&z[1], 0.1)) }},
		"sweep": {
			func(z []Vector) { sweep(z, []Vector{x[0], {1, 0, 3}}, Count+1) }, func(z []Vector) { plainSweep(z, []Vector{x[0], {1, 0, 3}}, Count+1) },
		},
		"pivot": {
			func(z []Vector) { pivot(z[:1], z[1:], []marks{{openMark, 0, openMark | 2, openMark | 3}}) },
			func(z []Vector) { plainPivot(z[:1], z[1:], []marks{{openMark, 0, openMark | 2, openMark | 3}}) },
		},
	} {
		got := random(rand.New(rand.NewPCG(3, 4)), 6)
		want := slices.Clone(got)
		pair[0](got)
		pair[1](want)
		for k := range len(got) * Count {
			if a, b := *At(got, k), *At(want, k); !(math.Abs(a-b) <= 1e-13*(1+math.Abs(b))) {
				t.Errorf("%s, entry %d: got %v, want %v", name, k, a, b)
			}
		}
	}
}

func positive(x []Vector) *[2]Vector {
	den := [2]Vector{x[1]}
	plainAbs(&den[1], &x[2])
	return &den
}

func TestWhatIsNotFiniteShows(t *testing.T) {
	for _, bad := range []float64{math.NaN(), math.Inf(1), math.Inf(-1)} {
		for j := range Count {
			x := random(rand.New(rand.NewPCG(1, 2)), 2)
			if x[1][j] = bad; Largest(x)-Largest(x) == 0 || Above(&x[1], -100) != All&^(1<<j) {
				t.Errorf("%v at node %d", bad, j)
			}
		}
	}
	for blocks := 1; blocks <= 2; blocks++ {
		var s System
		var ones Vector
		Fill(&ones, 1)
		s.Reset(blocks, Count, 0)
		s.AddBlock(0, 0, -1, &ones, identity[:])
		x := random(rand.New(rand.NewPCG(1, 2)), blocks)
		if s.Solve(x); Largest(x)-Largest(x) == 0 {
			t.Errorf("a singular system gave %v", x)
		}
	}
}

func TestSystem(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	var s System
	for range 60 {
		blocks, stages, more := 1+r.IntN(6), []int{1, 13, Count}[r.IntN(3)], []int{0, 5, 20}[r.IntN(3)]
		filled := func(n int) []Vector {
			x := random(r, n)
			for k := range x {
				clear(x[k][stages:])
			}
			return x
		}
		s.Reset(blocks, stages, more)
		for k := range blocks * blocks {
			s.AddBlock(k/blocks, k%blocks, 5, &random(r, 1)[0], filled(stages))
		}
		for i := range more {
			copy(s.More(i), filled(blocks))
		}
		rows, right := slices.Clone(s.rows), filled(blocks)
		x := slices.Clone(right)
		s.Solve(x)
		row := func(k int) []Vector { return rows[k*blocks:][:blocks] }
		for k := range blocks * stages {
			if miss := plainDot(row(k), x) - right[k/stages][k%stages]; !(math.Abs(miss) < 1e-11*Largest(x)) {
				t.Fatalf("%d×%d: equation %d is missed by %v", blocks, stages, k, miss)
			}
		}
		for i := range more {
			miss := row(blocks*stages + i)
			for k := range blocks * stages {
				plainAddScaled(miss, -s.Weights(i)[k/stages][k%stages], row(k))
			}
			if !(Largest(miss) < 1e-11*Largest(s.Weights(i))) {
				t.Fatalf("%d×%d: the weights of row %d miss it by %v", blocks, stages, i, miss)
			}
		}
	}
}
