package expr

import (
	"flag"
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/staircase/staircase/internal/fault"
)

func init() { _ = flag.Set("rapid.seed", "1") }

var functions = map[string]int{"G": 2}

func cases(t testing.TB, name string) (pairs [][2]string) {
	data, err := os.ReadFile("testdata/" + name)
	if err != nil {
		t.Fatal(err)
	}
	for line := range strings.Lines(string(data)) {
		if input, want, ok := strings.Cut(line, " => "); ok && line[0] != '#' {
			pairs = append(pairs, [2]string{input, strings.TrimSpace(want)})
		}
	}
	return pairs
}

func runCases(t *testing.T, name string, run func(string) (Expr, error)) {
	for _, c := range cases(t, name) {
		e, err := run(c[0])
		if err == nil && e.String() != c[1] || err != nil && (!fault.IsInput(err) || !strings.HasPrefix("error: "+err.Error(), c[1])) {
			t.Errorf("%s: got %v, %v; want %s", c[0], e, err, c[1])
		}
	}
}

func mustParse(t *testing.T, text string) Expr {
	t.Helper()
	e, err := Parse(text)
	if err != nil {
		t.Fatal(err)
	}
	return e
}

func TestParse(t *testing.T) {
	runCases(t, "parse.txt", func(text string) (Expr, error) { return ParseWith(text, functions) })
	if got := mustParse(t, "\ufeffa\u00a0+\r\n\tb\u200b\r\n").String(); got != "a+b" {
		t.Errorf("with invisible characters: got %s", got)
	}
}

func TestToRat(t *testing.T) {
	runCases(t, "rat.txt", func(text string) (Expr, error) {
		r, err := ToRat(mustParse(t, text))
		for _, e := range []Expr{FromRat(r), Factored(r)} {
			if back, err := ToRat(mustParse(t, e.String())); err != nil || !back.Equal(r) {
				t.Errorf("%s: %v converts back to %v, %v", text, e, back, err)
			}
		}
		return Factored(r), err
	})
}

func TestLimits(t *testing.T) {
	for _, text := range []string{
		strings.Repeat("(", 50_000) + "x" + strings.Repeat(")", 50_000),
		strings.Repeat("-", 50_000) + "x",
		strings.Repeat("x^", 50_000) + "x",
		strings.Repeat("sin(", 50_000),
		strings.Repeat("9", 1_000_000),
		strings.Repeat("9^300000*x+", 10_000) + "1",
		strings.Repeat(" ", maxLength) + "x",
	} {
		if _, err := Parse(text); !fault.IsInput(err) || !strings.Contains(err.Error(), "limit") {
			t.Errorf("%.20s: got %v", text, err)
		}
	}
	mustParse(t, strings.Repeat("(", maxDepth)+"x"+strings.Repeat(")", maxDepth))
}

func longPolynomial(terms int) string {
	var b strings.Builder
	for i := range terms {
		fmt.Fprintf(&b, "%+d123456789012345678901*a^%d*b^%d*x^%d", (i+1)*(i%2*2-1), i%97, i/97%89, i/97/89)
	}
	return b.String()
}

func TestLongPolynomial(t *testing.T) {
	const terms = 30_000
	r, err := ToRat(mustParse(t, "("+longPolynomial(terms)+")/(3*y*(y+1)^2)"))
	if err != nil || r.Num().Len() != terms {
		t.Errorf("got %d terms, %v", r.Num().Len(), err)
	}
}

func BenchmarkLongPolynomial(b *testing.B) {
	for _, terms := range []int{30_000, 300_000} {
		text := longPolynomial(terms)
		b.Run(fmt.Sprint(terms), func(b *testing.B) {
			b.SetBytes(int64(len(text)))
			for b.Loop() {
				e, _ := Parse(text)
				if _, err := ToRat(e); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}

func TestSubst(t *testing.T) {
	values := map[string]Expr{"n": Sym("k"), "k": mustParse(t, "n+1"), "z": {}}
	for input, want := range map[string]string{
		"n^k":                     "k^(n+1)",
		"sum(k,k,0,k)":            "sum(k,k,0,n+1)",
		"sum(n*k*k1,k,0,n)":       "sum(k*k2*k1,k2,0,k)",
		"laplace(exp(z*t),t,n)":   "laplace(exp(0),t,k)",
		"z*x+z/z":                 "0/0",
		"sum(sum(n,k,0,k),k,0,1)": "sum(sum(k,k1,0,k1),k1,0,1)",
	} {
		if got := mustParse(t, input).Subst(values).String(); got != want {
			t.Errorf("%s: got %s, want %s", input, got, want)
		}
	}
}

func TestFree(t *testing.T) {
	e := mustParse(t, "pi*sum(k*integral(t*a,t,0,inf),k,0,n)+sum(j,j,0,j)")
	if got := e.Free(); !slices.Equal(got, []string{"a", "j", "n"}) || e.Has("k") || e.Has("t") || !e.Has("j") {
		t.Errorf("got %v", got)
	}
}

func drawExpr(t *rapid.T, depth int) Expr {
	kind := rapid.IntRange(0, min(9, 1+8*depth)).Draw(t, "kind")
	switch kind {
	case 0:
		return Div(Int(rapid.Int64Range(-3, 3).Draw(t, "num")), Int(rapid.Int64Range(1, 2).Draw(t, "den")))
	case 1:
		return Sym(rapid.SampledFrom([]string{"x", "y", "inf"}).Draw(t, "name"))
	case 2:
		return Call(rapid.SampledFrom([]string{"factorial", "sqrt"}).Draw(t, "function"), drawExpr(t, depth-1))
	case 3:
		return Pow(drawExpr(t, depth-1), drawExpr(t, min(depth-1, 1)))
	}
	return []func(a, b Expr) Expr{Sub, Div, Div, func(a, b Expr) Expr { return Add(a, b) },
		func(a, b Expr) Expr { return Mul(a, b) }, func(a, b Expr) Expr { return Mul(a, Neg(b)) },
	}[kind-4](drawExpr(t, depth-1), drawExpr(t, depth-1))
}

func roundTrip(e Expr) error {
	text := e.String()
	if back, err := ParseWith(text, functions); err != nil && !strings.Contains(err.Error(), "limit") || err == nil && !back.Equal(e) {
		return fmt.Errorf("%s reads back as %v, %w", text, back, err)
	}
	return nil
}

func TestRoundTrip(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		for range 30 {
			if err := roundTrip(drawExpr(t, 4)); err != nil {
				t.Fatal(err)
			}
		}
	})
}

func FuzzParse(f *testing.F) {
	for _, c := range slices.Concat(cases(f, "parse.txt"), cases(f, "rat.txt")) {
		f.Add(c[0])
	}
	f.Fuzz(func(t *testing.T, text string) {
		e, err := ParseWith(text, functions)
		if err == nil {
			if err := roundTrip(e); err != nil {
				t.Fatal(err)
			}
			_, err = ToRat(e)
		}
		if err != nil && !fault.IsInput(err) {
			t.Fatal(err)
		}
	})
}
