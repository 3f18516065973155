package examples

import (
	"math"
	"math/big"
	"os"
	"strconv"
	"testing"

	"gonum.org/v1/gonum/mathext"

	"github.com/staircase/staircase/bigseries"
	"github.com/staircase/staircase/hgm"
	"github.com/staircase/staircase/odegen"
	"github.com/staircase/staircase/ore/expr"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// compare walks the system of a file's function along a path, from the vector that direct gives
// at its start, and compares every component at every later point.
func compare(t *testing.T, file, name string, parameters map[string]*big.Rat, path [][2]float64, direct func(x, y float64) []float64) {
	t.Helper()
	defs := must(odegen.Parse(string(must(os.ReadFile(file)))))
	derived := must(odegen.Derive(t.Context(), defs, []string{name}, odegen.Options{}))[0].System
	if len(derived.Assumptions) > 0 {
		t.Errorf("%s assumes %q", file, derived.Assumptions)
	}
	exact := func(x float64) *big.Rat { return new(big.Rat).SetFloat64(x) }
	problem := hgm.Problem{Parameters: parameters, Digits: 13, Initial: func(prec uint) (vector []bigseries.Ball, err error) {
		for _, x := range direct(path[0][0], path[0][1]) {
			vector = append(vector, must(bigseries.Enclose(t.Context(), expr.Number(exact(x)), prec)))
		}
		return vector, nil
	}}
	for _, p := range path {
		problem.Path = append(problem.Path, []*big.Rat{exact(p[0]), exact(p[1])})
	}
	for i, vector := range must(must(hgm.ParseJSON(must(derived.MarshalJSON()))).Walk(t.Context(), problem)) {
		for k, want := range direct(path[i][0], path[i][1]) {
			if got := must(strconv.ParseFloat(must(vector[k].Text(13)), 64)); !(math.Abs(got/want-1) < 1e-9) {
				t.Errorf("%s %s at %v is %v; want %v", derived.Basis[k], name, path[i], got, want)
			}
		}
	}
}

// The Marcum function is a Poisson mixture of upper incomplete gamma functions.
func TestMarcum(t *testing.T) {
	for _, m := range []float64{1, 2.5, 4} {
		series := func(a, b float64) []float64 {
			var q, qa, qb float64
			for k := 0.0; k < 80; k++ {
				weight := math.Exp(-a*a/2) * math.Pow(a*a/2, k) / math.Gamma(k+1)
				tail := mathext.GammaIncRegComp(m+k, b*b/2)
				q, qa = q+weight*tail, qa+weight*tail*(2*k/a-a)
				qb -= weight * b * math.Pow(b*b/2, m+k-1) * math.Exp(-b*b/2) / math.Gamma(m+k)
			}
			return []float64{q, qa, qb}
		}
		parameters := map[string]*big.Rat{"M": new(big.Rat).SetFloat64(m)}
		compare(t, "marcum.def", "Q", parameters, [][2]float64{{1, 1}, {3, 2}, {3, 4.5}, {5, 5}}, series)
	}
}

// Expanding both exponentials and integrating over the sphere term by term gives
// c = 2π Σ Γ(j+1/2)/j! · β^(2j) · Σ (κ/2)^(2k) / (k! Γ(2j+k+3/2)).
func TestKent(t *testing.T) {
	series := func(kappa, beta float64) []float64 {
		v := make([]float64, 4)
		for j := 0.0; j < 40; j++ {
			for k := 0.0; k < 60; k++ {
				term := 2 * math.Pi * math.Gamma(j+0.5) / math.Gamma(j+1) * math.Pow(beta, 2*j) *
					math.Pow(kappa/2, 2*k) / math.Gamma(k+1) / math.Gamma(2*j+k+1.5)
				for i, factor := range []float64{1, 2 * k / kappa, 2 * j / beta, 2 * j * (2*j - 1) / beta / beta} {
					v[i] += factor * term
				}
			}
		}
		return v
	}
	// The last leg crosses κ = 2β, where the density becomes bimodal and the system has an apparent singularity.
	compare(t, "kent.def", "c", nil, [][2]float64{{2, 0.5}, {8, 2}, {12, 5}, {12, 7}}, series)
}
