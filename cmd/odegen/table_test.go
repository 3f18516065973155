package main

import (
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/staircase/staircase/internal/external"
)

// The first row of the paper's Table I, with the digits that its channel gives.
var tableRow = map[string]string{"15": "1.527e-02", "25": "2.145e-05"}

// A start is what zf -initial prints.
type start struct {
	text       string
	Parameters map[string]json.Number
	Z0, Z      json.Number
	Vector     []json.Number
}

func (s start) parameters() string {
	p := s.Parameters
	return fmt.Sprint(p["N"], ", ", p["NR"], ", ", p["c1"], ", ", p["Gamma1"], ", ", p["tau"])
}

func (s start) vector() string {
	return strings.ReplaceAll(strings.Trim(fmt.Sprint(s.Vector), "[]"), " ", ", ")
}

// manual returns the program in that language from docs/formats.md.
func manual(t *testing.T, language string) string {
	text, err := os.ReadFile("../../docs/formats.md")
	_, rest, found := strings.Cut(string(text), "```"+language+"\n")
	if err != nil || !found {
		t.Fatalf("the manual has no %s program: %v", language, err)
	}
	program, _, _ := strings.Cut(rest, "```")
	return program
}

var solvers = map[string]func(t *testing.T, code string, s start) string{
	"matlab": func(t *testing.T, code string, s start) string {
		files := map[string]string{"outage.m": code, "start.json": s.text, "driver.m": manual(t, "matlab")}
		return external.Run(t, files, external.Program(t, "octave"), "--no-gui", "--norc", "--no-history", "driver.m")
	},
	"python": func(t *testing.T, code string, s start) string {
		files := map[string]string{"outage.py": code, "start.json": s.text, "driver.py": manual(t, "python")}
		return external.Run(t, files, external.Python(t, "scipy"), "driver.py")
	},
	"go": func(t *testing.T, code string, s start) string {
		driver := fmt.Sprintf(goDriver, s.parameters(), s.Z0, s.Z, s.vector())
		dir := t.TempDir()
		for name, text := range map[string]string{"outage.go": code, "driver.go": driver} {
			if err := os.WriteFile(filepath.Join(dir, name), []byte(text), 0o600); err != nil {
				t.Fatal(err)
			}
		}
		return goRun(t, filepath.Join(dir, "outage.go"), filepath.Join(dir, "driver.go"))
	},
}

const goDriver = `package main

import (
	"context"
	"fmt"
	"math/big"
	"strconv"

	"github.com/staircase/staircase/bigseries"
	"github.com/staircase/staircase/hgm"
	"github.com/staircase/staircase/ore/expr"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func main() {
	ctx, exact := context.Background(), func(x float64) *big.Rat { return new(big.Rat).SetFloat64(x) }
	system := must(hgm.FromFunc([]string{"z"}, Outage(%s)))
	v := must(system.Walk(ctx, hgm.Problem{
		Path: [][]*big.Rat{{exact(%s)}, {exact(%s)}}, Digits: 7, Components: []int{0},
		Initial: func(prec uint) (v []bigseries.Ball, err error) {
			for _, x := range []float64{%s} {
				v = append(v, must(bigseries.Enclose(ctx, expr.Number(exact(x)), prec)))
			}
			return v, nil
		},
	}))
	fmt.Printf("%%.3e", must(strconv.ParseFloat(must(v[1][0].Text(7)), 64)))
}
`

// goRun runs a program within this module.
func goRun(t *testing.T, args ...string) string {
	t.Helper()
	var stderr strings.Builder
	cmd := exec.CommandContext(t.Context(), external.Program(t, "go"), append([]string{"run"}, args...)...)
	cmd.Stderr = &stderr
	out, err := cmd.Output()
	if err != nil {
		t.Fatalf("%v: %s", err, &stderr)
	}
	return string(out)
}

func TestExportsReproduceTableI(t *testing.T) {
	if testing.Short() {
		t.Skip("it builds zf and starts other programs")
	}
	for snr, want := range tableRow {
		line := "../zf outage -nr 6 -nt 4 -k-db 7 -as 52 -theta-c 5 -tau-db 8.2 -initial -format json -ebn0-db " + snr
		s := start{text: goRun(t, strings.Fields(line)...)}
		if err := json.Unmarshal([]byte(s.text), &s); err != nil {
			t.Fatal(err)
		}
		for format, solve := range solvers {
			t.Run(format+"/"+snr+"dB", func(t *testing.T) {
				if got := strings.TrimSpace(solve(t, output(t, "-measure outage -format "+format), s)); got != want {
					t.Errorf("the outage is %s; want %s", got, want)
				}
			})
		}
	}
}
