package bigseries

import (
	"context"
	"errors"
	"flag"
	"math/big"
	"os"
	"strings"
	"testing"

	"github.com/cockroachdb/apd/v3"
	"pgregory.net/rapid"

	"github.com/staircase/staircase/internal/fault"
)

var valuesFile = flag.String("values", "testdata/values.txt", "the table of function values to check")

// call evaluates a text such as "1f1 9 17/2 -355".
func call(ctx context.Context, text string, prec uint) (Ball, error) {
	words := strings.Fields(text)
	var args []*big.Rat
	for _, w := range words[1:] {
		args = append(args, rat(w))
	}
	x := FromRat(args[len(args)-1], prec)
	switch name := words[0]; name {
	case "gamma":
		return Gamma(ctx, x)
	case "erf":
		return Erf(ctx, x)
	case "lowergamma":
		return LowerGamma(ctx, FromRat(args[0], prec), x)
	case "expint":
		return ExpInt(ctx, int(args[0].Num().Int64()), x)
	default:
		if f, ok := elementary[name]; ok {
			return f(x), nil
		}
		p := int(name[0] - '0')
		return Hypergeometric(ctx, args[:p], args[p:len(args)-1], x)
	}
}

func TestValues(t *testing.T) {
	table, err := os.ReadFile(*valuesFile)
	if err != nil {
		t.Fatal(err)
	}
	for line := range strings.Lines(string(table)) {
		text, value, ok := strings.Cut(strings.TrimSpace(line), " = ")
		if !ok {
			continue
		}
		mantissa, exponent, _ := strings.Cut(value+"e0", "e")
		d, _, err := apd.NewFromString(mantissa)
		if err != nil {
			t.Fatal(err)
		}
		d.Exponent += int32(rat(strings.TrimSuffix(exponent, "e0")).Num().Int64())
		digits := int(d.NumDigits())
		want := FromDecimal(d, Bits(digits)+20).Widen(FromDecimal(apd.New(5, d.Exponent-1), 0))
		got, err := Refine(t.Context(), digits, func(prec uint) (Ball, error) { return call(t.Context(), text, prec) })
		if err != nil || !got.Overlaps(want) {
			t.Errorf("%s = %v, %v, want %s", text, got, err, value)
		}
		// A coarse ball must hold the fine one, and so must its tail bounds.
		if coarse, err := call(t.Context(), text, 64); err != nil && !strings.Contains(text, "-3.0000") || err == nil && !coarse.Overlaps(got) {
			t.Errorf("%s = %v, %v at 64 bits, want %s", text, coarse, err, value)
		}
	}
}

func TestExactArgumentsGiveFullPrecision(t *testing.T) {
	for _, text := range []string{"expint 2 3", "expint 1 60", "expint 1 120", "lowergamma 60 30", "gamma -5/2", "1f1 9 17/2 -355", "0f1 1 -10000", "2f1 10 -900 21/2 127/128"} {
		got, err := call(t.Context(), text, 512)
		if _, tooWide := got.Text(153); err != nil || tooWide != nil {
			t.Errorf("%s has %.0f of 512 bits, %v", text, got.Accuracy(), err)
		}
	}
}

func TestSpecialFunctionsHoldTheirValueAtEveryPoint(t *testing.T) {
	ctx := t.Context()
	for name, f := range map[string]func(Ball) (Ball, error){
		"gamma":      func(x Ball) (Ball, error) { return Gamma(ctx, x) },
		"erf":        func(x Ball) (Ball, error) { return Erf(ctx, x) },
		"lowergamma": func(x Ball) (Ball, error) { return LowerGamma(ctx, Float64(2.5), x.Abs()) },
		"expint":     func(x Ball) (Ball, error) { return ExpInt(ctx, 3, x.Abs()) },
		"1f1": func(x Ball) (Ball, error) {
			return Hypergeometric(ctx, []*big.Rat{rat("-7/3")}, []*big.Rat{rat("-9/2")}, x)
		},
	} {
		t.Run(name, rapid.MakeCheck(func(t *rapid.T) {
			a, x := drawBall(t, 7)
			got, err := f(a)
			fine, err2 := f(FromRat(x, 600))
			if err == nil && err2 == nil && !got.Overlaps(fine) || err != nil && !fault.IsInput(err) {
				t.Fatalf("%s(%v) = %v, %v, but %v at one of its points", name, a, got, err, fine)
			}
		}))
	}
}

func TestBadArguments(t *testing.T) {
	for _, text := range []string{
		"gamma 0", "gamma -7", "gamma 1e30", "lowergamma 0 1", "lowergamma 1 -1", "expint 1 0", "expint -1 1", "expint 1 -2",
		"1f1 1 0 1", "1f1 -5 -4 1", "1f1 1/2 -3 1", "2f0 1 1 1/10", "2f1 1 1 2 1", "3f2 1 1 1 2 2 -2",
		"1f1 1 2 1e12", "2f1 1 1 2 0.999999999999", "1f1 -1e30 2 1e9",
	} {
		if got, err := call(t.Context(), text, 64); !fault.IsInput(err) {
			t.Errorf("%s = %v, %v, want an input error", text, got, err)
		}
	}
}

func TestCancellation(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	for _, text := range []string{"gamma 1/3", "erf 1", "expint 1 1", "expint 1 1000", "1f1 1 2 1e7"} {
		if _, err := call(ctx, text, 256); !errors.Is(err, context.Canceled) {
			t.Errorf("%s: %v", text, err)
		}
	}
}

func TestSumIgnoresSmallTerms(t *testing.T) {
	got, err := Sum(t.Context(), 64, func(yield func(Term) bool) {
		_ = yield(Term{Int(1), Unbounded()}) && yield(Term{Ball{}, Int(2)}) && yield(Term{Int(1).Ldexp(-900), Int(2)}) && yield(Term{Int(2), Ball{}})
	})
	if err != nil || !holds(got, rat("3")) || got.Accuracy() < 60 {
		t.Errorf("got %v, %v, want 3", got, err)
	}
}

func TestRefineGivesUpOnZero(t *testing.T) {
	_, err := Refine(t.Context(), 10, func(prec uint) (Ball, error) { return FromRat(rat("1/3"), prec).MulInt(3).AddInt(-1), nil })
	if !errors.Is(err, ErrTooWide) {
		t.Errorf("got %v, want ErrTooWide", err)
	}
}
