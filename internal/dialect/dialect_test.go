package dialect

import (
	"fmt"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/staircase/staircase/internal/fault"
	"github.com/staircase/staircase/internal/lists"
	"github.com/staircase/staircase/internal/special"
	"github.com/staircase/staircase/internal/syntax"
	"github.com/staircase/staircase/ore"
	"github.com/staircase/staircase/ore/expr"
)

func cases(t testing.TB, name string) (pairs [][2]string) {
	data, err := os.ReadFile("testdata/" + name)
	if err != nil {
		t.Fatal(err)
	}
	for line := range strings.Lines(string(data)) {
		if input, want, ok := strings.Cut(line, " => "); ok {
			pairs = append(pairs, [2]string{input, strings.TrimSpace(want)})
		}
	}
	return pairs
}

// run compares each result with what is wanted, after normal has put that into the same form.
func run(t *testing.T, name string, read func(string) (string, error), normal func(string) string) {
	for _, c := range cases(t, name) {
		got, err := read(c[0])
		if strings.HasPrefix(c[1], "error") {
			if !fault.IsInput(err) || !strings.HasPrefix("error: "+err.Error(), c[1]) {
				t.Errorf("%s: got %s, %v; want %s", c[0], got, err, c[1])
			}
		} else if err != nil || got != normal(c[1]) {
			t.Errorf("%s: got %s, %v; want %s", c[0], got, err, normal(c[1]))
		}
	}
}

func TestFormulas(t *testing.T) {
	run(t, "formulas.txt", func(text string) (string, error) {
		e, foreign, err := Formula(text)
		return fmt.Sprint(e, foreign), err
	}, func(want string) string {
		e, err := expr.Parse(want)
		if err != nil {
			t.Errorf("%s: %v", want, err)
		}
		return fmt.Sprint(e, true)
	})
}

func TestClaims(t *testing.T) {
	run(t, "claims.txt", func(text string) (string, error) {
		c, err := ReadClaim(text)
		got := fmt.Sprintf("%v = %v", c.Left, c.Right)
		for _, b := range c.Bounds {
			from, _ := b.Start("n")
			got += fmt.Sprintf(" for %v >= %d", b.Left, from)
		}
		if c.Variable.Var != "" {
			got += fmt.Sprintf(" in %v from %d", c.Variable, c.From)
		}
		return got, err
	}, strings.TrimSpace)
}

// operator returns the normal form of the operator at the start of a text, and the rest of the text.
func operator(g ore.Generator, text string) string {
	end := len(text)
	for _, next := range []string{" =", " at ", " from "} {
		if i := strings.Index(text, next); i >= 0 {
			end = min(end, i)
		}
	}
	algebra, err := ore.NewAlgebra(g)
	if err != nil {
		return err.Error()
	}
	op, err := algebra.Parse(text[:end])
	if err != nil {
		return text + ": " + err.Error()
	}
	return fmt.Sprintf("%v: %v%s", g, op, text[end:])
}

func TestEquations(t *testing.T) {
	run(t, "equations.txt", func(text string) (string, error) {
		eq, err := ReadEquation(text, ore.Generator{})
		if eq.Init != nil {
			eq.Text += fmt.Sprintf(" at %s: %s", eq.At, strings.Join(eq.Init, ","))
		}
		if eq.From != nil {
			eq.Text += fmt.Sprint(" from ", *eq.From)
		}
		return operator(eq.Variable, eq.Text), err
	}, func(want string) string {
		return operator(ore.Generator{Var: want[1:2], Shift: want[0] == 'S'}, want[4:])
	})
}

// One name with one kind of bracket must not have two meanings.
func TestRulesAgree(t *testing.T) {
	for function, list := range rules() {
		for _, r := range list {
			args := make([]string, len(r.args))
			var pairs []string
			for i, place := range r.args {
				if args[i] = place; place[0] == '$' {
					args[i] = "a" + place[1:]
					pairs = append(pairs, place, args[i])
				}
			}
			if got, _ := rewrite(function, r.bracket, args); got != "("+strings.NewReplacer(pairs...).Replace(r.formula)+")" {
				t.Errorf("%s%s%v is both %s and %s", function, r.bracket, args, got, r.formula)
			}
		}
	}
}

// Whatever is exported as one call reads back as itself.
func TestExportsReadBack(t *testing.T) {
	read := 0
	for _, f := range special.All() {
		args := lists.Map([]string{"a", "b", "c", "x"}[:len(f.Arguments)], expr.Sym)
		call := expr.Call("sum", expr.Call(f.Name, args...), args[0], expr.Int(0), expr.Sym("n"))
		for i, language := range []syntax.Language{syntax.Mathematica, syntax.Maple, syntax.Maxima, syntax.SymPy} {
			if !simpleCall().MatchString(strings.ReplaceAll(f.Code[i], " ", "")) {
				continue
			}
			text := syntax.NewPrinter(language).Expr(call)
			if got, _, err := Formula(text); err != nil || !got.Equal(call) {
				t.Errorf("%s reads as %v, %v", text, got, err)
			}
			read++
		}
	}
	if read < 180 {
		t.Errorf("only %d exports were read", read)
	}
}

func FuzzRead(f *testing.F) {
	for _, name := range []string{"formulas.txt", "claims.txt", "equations.txt"} {
		for _, c := range cases(f, name) {
			f.Add(c[0])
			f.Add(c[0][:len(c[0])/2])
		}
	}
	f.Fuzz(readOrRefuse)
}

func readOrRefuse(t *testing.T, text string) {
	_, _, formula := Formula(text)
	_, claim := ReadClaim(text)
	_, equation := ReadEquation(text, ore.Generator{})
	for _, err := range []error{formula, claim, equation} {
		if err != nil && !fault.IsInput(err) {
			t.Fatalf("%s: %v", text, err)
		}
	}
}

// Texts that are cut and spliced at random are read, or are bad input.
func TestDamagedTexts(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	all := slices.Concat(cases(t, "formulas.txt"), cases(t, "claims.txt"), cases(t, "equations.txt"))
	for range 4000 {
		a, b := all[random.IntN(len(all))][0], all[random.IntN(len(all))][0]
		if random.IntN(2) == 0 {
			b = a
		}
		readOrRefuse(t, a[:random.IntN(len(a)+1)]+b[random.IntN(len(b)+1):])
	}
}
