package odegen

import (
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/staircase/staircase/internal/fault"
)

func repeated(first, pattern string, n int) string {
	for i := range n {
		first += fmt.Sprintf("\n"+pattern, i+1, i)
	}
	return first
}

var badDefinitions = [][2]string{
	{"", "no definition with arguments"},
	{"a = 1", "no definition with arguments"},
	{"format 2\nf(x) = x", "line 1: the file has format 2"},
	{"# title\n\nf(x) = 2x", "line 3: column 9"},
	{"f(x) = (x +\n 1\ng(x) = x", "line 1:"},
	{"f(x) = g(x)\ng(x) = x", "line 1:"},
	{"f(x) = x\nf(y) = y", "line 2: the name f is in use"},
	{"f(x) = f + 1", "by itself"},
	{"f(x, x) = x", "x is named twice"},
	{"f(2) = 1", "not a name"},
	{"f(pi) = 1", "not a name"},
	{"gamma(x) = x", "built-in"},
	{"exp(-x)", "expected a definition"},
	{"parameters a\nf(x) = b*x", "b is neither an argument of f nor among the parameters"},
	{"f(x) = x\nparameters a", "before the definitions"},
	{"f(x) = a*x\ng(a) = f(1)", "a must be one of its arguments"},
	{"f(x) = a*x\ng(y) = integral(f(y), a, 0, 1)", "a must be one of its arguments"},
	{"f(x) = x\ng(x) = f(x, x)", "line 2:"},
	{repeated("a = x"+strings.Repeat("+x", 60_000), "f%d(x) = a + %d", 100), "parts"},
	{repeated("f0(x) = x", "f%d(x) = x + %d", 200), "more than 200 definitions"},
	{repeated("f0(x) = x", "f%d(x) = f%d(x) + f%[2]d(2*x)", 60), "parts"},
	{repeated("f0(x) = x", "f%d(x) = f%d(f%[2]d(x))", 60), "parts"},
	{repeated("a0 = x", "a%d = sin(a%d) + cos(a%[2]d)", 60), "parts"},
	{"a = x" + strings.Repeat("+x", 90_000) + "\nf(x) = a" + strings.Repeat("+a", 90_000), "parts"},
	{"f(x) = x" + strings.Repeat("\n+x", 300_000), "parts"},
	{repeated("f(x) = x", "+a%d*%d", 1000), "more than 100 parameters"},
	{repeated("format 1", "parameters a%d # %d", 1000), "more than 100 parameters"},
	{"f(x) = " + strings.Repeat("(", 50_000), "line 1:"},
	{"f(x) = x" + strings.Repeat(" ", 1<<20), "longer than"},
}

func TestParseErrors(t *testing.T) {
	for _, c := range badDefinitions {
		if _, err := Parse(c[0]); !fault.IsInput(err) || !strings.Contains(err.Error(), c[1]) {
			t.Errorf("%.60q: got %.200v; want bad input with %q", c[0], err, c[1])
		}
	}
}

func TestParseAsSavedElsewhere(t *testing.T) {
	want := must(Parse(Paper()))
	for _, text := range []string{
		"\ufeff" + strings.ReplaceAll(Paper(), "\n", "\r\n"),
		strings.ReplaceAll(Paper(), "\n", "\r"),
		strings.ReplaceAll(Paper(), " ", "\u00a0"),
		strings.NewReplacer(" * ", "\n\t× ", "^", "**", "-", "−", "Gamma1", "Γ1").Replace(Paper()),
	} {
		got := must(Parse(text))
		if !slices.Equal(got.Measures(), []string{"mgf", "pdf", "outage", "capacity"}) || !slices.Equal(got.parameters, want.parameters) {
			t.Fatal(got.Names(), got.parameters)
		}
		for i, def := range got.list {
			if !def.Body.Equal(want.list[i].Body) || !slices.Equal(def.Arguments, want.list[i].Arguments) {
				t.Errorf("%s is %v of %v", def.Name, def.Body, def.Arguments)
			}
		}
	}
}

func TestDiscreteArguments(t *testing.T) {
	defs := must(Parse("discrete d\nf(d, e, s, o, b, x) = d * 2^e * sum(k, k, 0, s) * besselj(o, x) * binomial(a, b)\ng(u, y) = f(1, u, 1, 1, 1, y)"))
	if got := fmt.Sprint(defs.list[0].Arguments, defs.list[1].Arguments); got != "[Sd Se Ss So Sb Dx] [Su Dy]" {
		t.Error(got)
	}
}

func FuzzParse(f *testing.F) {
	f.Add(Paper())
	f.Add(string(must(os.ReadFile("testdata/format1/sample.def"))))
	for _, c := range badDefinitions {
		if len(c[0]) < 100 {
			f.Add(c[0])
		}
	}
	f.Fuzz(func(t *testing.T, text string) {
		defs, err := Parse(text)
		if err != nil {
			if !fault.IsInput(err) {
				t.Errorf("%v is not marked as bad input", err)
			}
			return
		}
		for _, name := range defs.Measures() {
			def, _ := defs.find(name)
			for _, v := range def.Body.Free() {
				if !slices.Contains(append(call(def).Free(), defs.parametersOf(def)...), v) {
					t.Errorf("%s of %s is neither an argument nor a parameter", v, name)
				}
			}
		}
	})
}
