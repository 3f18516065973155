package hgm

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/staircase/staircase/bigseries"
	"github.com/staircase/staircase/internal/fault"
	"github.com/staircase/staircase/ore"
)

func recurrence(op string, at int64, init string) Recurrence {
	return Recurrence{Operator: operator(op, ore.Generator{Var: "n", Shift: true}), At: at, Init: formulas(init)}
}

const apery = "(n+2)^3*Sn^2 - (2*n+3)*(17*n^2+51*n+39)*Sn + (n+1)^3"

func TestExactTerm(t *testing.T) {
	for _, c := range []struct {
		op    string
		at, n int64
		init  string
		want  string
	}{
		{"Sn^2 - Sn - 1", 0, 100, "0; 1", "354224848179261915075"},
		{"Sn^2 - Sn - 1", 0, -8, "0; 1; 1", "-21"},
		{"Sn^2 - Sn - 1", 0, 1, "0; 1/2", "1/2"},
		{apery, 0, 5, "1; 5", "819005"},
		{"(n+2)*Sn^2 - (2*n+3)*Sn + n+1", 0, 10, "0; 1", "7381/2520"},
		{"(n+1)*Sn + n - 5", 0, 1000, "1", "0"},
		{"(n-2)*Sn - (n+1)", 0, 10, "0; 0; 0; 1", "120"},
		{"(n-2)*Sn - (n+1)", 10, 3, "120", "1"},
	} {
		rec := recurrence(c.op, c.at, c.init)
		got, err := ExactTerm(t.Context(), rec, c.n)
		if err != nil || got.RatString() != c.want {
			t.Errorf("%s at %d: got %v, %v; want %s", c.op, c.n, got, err, c.want)
		}
		b, err := Term(t.Context(), rec, c.n, 15)
		if err := mismatch(b, err, closedForm(c.want, 15), 15); err != nil {
			t.Errorf("%s at %d: %v", c.op, c.n, err)
		}
	}
}

func TestFarTerm(t *testing.T) {
	for _, c := range []struct {
		op, init string
		n        int64
		want     string
	}{
		{"Sn^2 - Sn - 1", "0; 1", 100000, "((1 + sqrt(5))/2)^100000/sqrt(5)"},
		{"Sn - n - 1/2", "sqrt(pi)", 100000, "gamma(100000 + 1/2)"},
		{"Sn^2 - 2*(n+1)*Sn + 1", "besselj(0,1); besselj(1,1)", 300, "besselj(300,1)"}, // recessive
		{"5*Sn^2 - 6*Sn + 5", "0; 4/5", 50000, "sin(50000*atan(4/3))"},                 // radii would wrap
	} {
		got, err := Term(t.Context(), recurrence(c.op, 0, c.init), c.n, 40)
		if err := mismatch(got, err, closedForm(c.want, 40), 40); err != nil {
			t.Errorf("%s: %v", c.op, err)
		}
	}
}

func TestTermRefuses(t *testing.T) {
	for _, c := range []struct {
		op, init string
		n        int64
		kind     error
		message  string
	}{
		{"(n-3)*Sn - 1", "1", 5, ErrSingular, "n = 3, so term 4"},
		{"(n-3)*Sn - (n-3)", "1", 4, ErrSingular, "n = 3, so term 4"},
		{"Sn - n - 1", "1", -1, ErrSingular, "n = -1, so term -1"},
		{"Sn^2 - 1", "1", 5, fault.ErrInput, "needs 2"},
		{"Sn - 2", "1; 3", 5, fault.ErrInput, "term 1 equal to 2, not 3"},
		{"n*Sn - 2", "1; 3", 5, fault.ErrInput, "at n = 0"},
		{"Sn - 2", "pi", 5, fault.ErrInput, "not a fraction"},
		{"Sn - 2", "1", MaxTerms + 1, fault.ErrInput, "steps"},
		{apery, "1; 5", 50_000_000, fault.ErrInput, "million digits"},
	} {
		if _, err := ExactTerm(t.Context(), recurrence(c.op, 0, c.init), c.n); !errors.Is(err, c.kind) || !strings.Contains(err.Error(), c.message) {
			t.Errorf("%s at %d: got %v, want %q", c.op, c.n, err, c.message)
		}
	}
	if _, err := Term(t.Context(), recurrence("Sn^2 - 2*Sn + 1", 0, "3*pi; 2*pi"), 3, 10); !errors.Is(err, bigseries.ErrTooWide) {
		t.Errorf("a term that is 0 by cancellation gave %v", err)
	}
}

// Binary splitting must agree with unrolling one step at a time.
func TestTermUnrolls(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		order, steps := rapid.IntRange(1, 4).Draw(t, "order"), rapid.IntRange(0, 200).Draw(t, "steps")
		at := int64(rapid.IntRange(-50, 50).Draw(t, "at"))
		c := rapid.SliceOfN(rapid.Int64Range(-9, 9), 3*order, 3*order).Draw(t, "c")
		op := fmt.Sprintf("(2*n + 1)*Sn^%d", order)
		var u []*big.Rat
		var init []string
		for k := range order {
			op += fmt.Sprintf(" - (%d + (%d)*n)*Sn^%d", c[3*k], c[3*k+1], k)
			u = append(u, big.NewRat(c[3*k+2], int64(k+2)))
			init = append(init, u[k].String())
		}
		for i := range steps {
			n, next := at+int64(i), new(big.Rat)
			for k := range order {
				next.Add(next, new(big.Rat).Mul(u[i+k], big.NewRat(c[3*k]+c[3*k+1]*n, 2*n+1)))
			}
			u = append(u, next)
		}
		rec, n, want := recurrence(op, at, strings.Join(init, ";")), at+int64(len(u)-1), u[len(u)-1]
		if got, err := ExactTerm(context.Background(), rec, n); err != nil || got.Cmp(want) != 0 {
			t.Fatalf("%s: got %v, %v; want %v", op, got, err, want)
		}
		got, err := Term(context.Background(), rec, n, 25)
		if err := mismatch(got, err, bigseries.FromRat(want, 300), 25); err != nil {
			t.Fatal(op, err)
		}
	})
}
