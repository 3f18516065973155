package lanes

import (
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/staircase/staircase/internal/modp"
)

func newBuilder(inputs int) *Builder {
	b := new(Builder)
	b.Reset(inputs)
	return b
}

func TestProgramsAgainstScalars(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	for round := range 40 {
		f, b, point := Prime(round%3), newBuilder(2), round%Width
		points := modp.Matrix(point+1, 2)
		for _, p := range points {
			p[0], p[1] = 1+r.Uint64N(f.P()-1), f.P()-1
		}
		huge := new(big.Int).Lsh(big.NewInt(-7), 200)
		values := []Value{Zero, One, b.Input(0), b.Input(1), b.Int(-5), b.Big(huge)}
		want := []uint64{0, 1, points[point][0], points[point][1], f.Int(-5), f.Big(huge)}
		for range 30 {
			var products []Product
			var total uint64
			for range []int{0, 1, 1, 2, 5, 124, 125, 400}[r.IntN(8)] {
				i, j := r.IntN(len(values)), r.IntN(len(values))
				products, total = append(products, Product{values[i], values[j]}), f.Add(total, f.Mul(want[i], want[j]))
			}
			values, want = append(values, b.Sum(products...)), append(want, total)
			if r.IntN(3) == 0 {
				b.Late(values[len(values)-1])
			}
			if total != 0 && r.IntN(2) == 0 {
				values, want = append(values, b.Inverse(values[len(values)-1])), append(want, f.Inv(total))
			}
		}
		from := r.IntN(len(values))
		out, m := modp.Matrix(len(points), len(values)-from), b.Program(values[from:]).NewMachine()
		if !m.Run(Prime(5), points, out) || !m.Run(f, points, out) || !slices.Equal(out[point], want[from:]) {
			t.Fatalf("round %d: got %v, want %v", round, out[point], want[from:])
		}
	}
}

func TestInverseOfZeroFails(t *testing.T) {
	b := newBuilder(1)
	m := b.Program([]Value{b.Inverse(b.Sum(Product{b.Input(0), One}, Product{One, One}))}).NewMachine()
	if f := Prime(0); m.Run(f, [][]uint64{{3}, {f.P() - 1}}, modp.Matrix(2, 1)) {
		t.Error("0 was inverted")
	}
}

// The largest sums do not overflow, in assembly or in Go.
func TestKernelsAtTheirLimit(t *testing.T) {
	const top = 1<<(2*digitBits) - 1
	f := Prime(0)
	want := f.MulBy(f.Mul(f.Mul(top%f.P(), top%f.P()), mostProducts), f.down)
	registers := slices.Repeat([]vector{vector(slices.Repeat([]uint64{pack(top)}, Width))}, mostProducts+4)
	weights, results := slices.Repeat([]uint64{pack(top)}, mostProducts), registers[mostProducts:]
	code := append([]uint32{mostProducts * vectorSize, 4, mostProducts - 4}, make([]uint32, 2*mostProducts)...)
	run(code, registers, weights, f.high)
	code[0] += vectorSize
	runGo(code, registers, weights, f.high)
	combine(&results[2], weights, registers, f.high)
	combineGo(&results[3], weights, registers, f.high)
	for i, v := range results {
		if x := unpack(v[Width-1]); x > top || x%f.P() != want || v != results[0] {
			t.Errorf("kernel %d: got %d, want %d", i, x, want)
		}
	}
}

func TestCombine(t *testing.T) {
	r, f := rand.New(rand.NewPCG(2, 2)), Prime(1)
	var table Table
	for _, size := range [][2]int{{1, 1}, {300, 11}, {20000, 1}, {3, 16}} {
		table.Reset(size[0], size[1])
		weights, want, got := make([]uint64, size[0]), make([]uint64, size[1]), make([]uint64, size[1])
		for i := range weights {
			weights[i] = r.Uint64N(f.P())
			for j := range want {
				x := r.Uint64N(f.P())
				table.Set(i, j, x)
				want[j] = f.Add(want[j], f.Mul(f.Mul(x, 3), weights[i]))
			}
		}
		if f.Combine(got, 0, 1, []Weights{f.Weights(weights, 3)}, &table); !slices.Equal(got, want) {
			t.Errorf("size %v: got %v, want %v", size, got, want)
		}
	}
}
