package poly

import (
	"context"
	"errors"
	"fmt"
	"testing"

	"github.com/staircase/staircase/internal/fault"
	"github.com/staircase/staircase/internal/modp"
)

func TestNullspaceOfKnownRank(t *testing.T) {
	forSeeds(t, 120, 3, 2, func(t *testing.T, s source) {
		s.bits = min(s.bits, 30)
		// A staircase of rank rows, mixed by invertible row operations.
		next, cols := s.rats(), 1+s.IntN(5)
		var rows [][]Rat
		var free []int
		for j := range cols {
			if s.IntN(3) == 0 {
				free = append(free, j)
				continue
			}
			row := make([]Rat, cols)
			for k := j; k < cols; k++ {
				row[k] = next()
			}
			rows = append(rows, row)
		}
		rows = append(rows, make([]Rat, cols))
		for range 4 {
			i, k, c := s.IntN(len(rows)), s.IntN(len(rows)), s.linear().Rat()
			for j := 0; i != k && j < cols; j++ {
				rows[i][j] = rows[i][j].Add(c.Mul(rows[k][j]))
			}
		}
		basis := must(Nullspace(t.Context(), rows))
		if len(basis) != len(free) {
			t.Fatalf("got %d vectors, want %d", len(basis), len(free))
		}
		for k, x := range basis {
			var g Poly
			for j, p := range x {
				if g = GCD(g, p); j > free[k] && !p.IsZero() {
					t.Fatalf("%v does not end at %d", x, free[k])
				}
			}
			expect(t, "content", g, one)
			for _, j := range free {
				if want := map[bool]int{true: 1}[j == free[k]]; x[j].Sign() != want {
					t.Fatalf("entry %d of %v", j, x)
				}
			}
			for _, row := range rows {
				var sum Rat
				for j, r := range row {
					sum = sum.Add(r.Mul(x[j].Rat()))
				}
				expect(t, "row times vector", sum.Num(), Poly{})
			}
		}
	})
}

func TestNullspaceSurvivesUnluckyPrimes(t *testing.T) {
	p, u := Int(int64(modp.Prime(0).P())).Rat(), one.Rat()
	for want, rows := range map[string][][]Rat{
		"[]":                        {{u, u}, {u, u.Add(p)}},
		fmt.Sprintf("[[-1 %v]]", p): {{p, u}},
		fmt.Sprintf("[[-%v 1]]", p): {{must(u.Div(p)), u}},
	} {
		if got := fmt.Sprint(must(Nullspace(t.Context(), rows))); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

func TestNullspaceErrors(t *testing.T) {
	if _, err := Nullspace(t.Context(), [][]Rat{{{}}, {}}); !fault.IsInput(err) {
		t.Errorf("ragged rows give %v", err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := Nullspace(ctx, [][]Rat{{{}}}); !errors.Is(err, context.Canceled) {
		t.Errorf("a cancelled context gives %v", err)
	}
}
