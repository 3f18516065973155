package check

import (
	"math/big"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/staircase/staircase/internal/domain"
	"github.com/staircase/staircase/ore/expr"
	"github.com/staircase/staircase/ore/poly"
)

func analysisOf(t *testing.T, e expr.Expr, conditions string) *analysis {
	t.Helper()
	return newChecker(t.Context()).scope(region{}).analyse(&function{conditions: sentences(t, conditions), parameters: e.Free()})
}

func TestConvergence(t *testing.T) {
	text, err := os.ReadFile("testdata/convergence.txt")
	if err != nil {
		t.Fatal(err)
	}
	for line := range strings.Lines(string(text)) {
		if line = strings.TrimSpace(line); line == "" || line[0] == '#' {
			continue
		}
		problem, want, _ := strings.Cut(line, " => ")
		text, rest, _ := strings.Cut(problem, " |")
		last := strings.LastIndex(rest, " |")
		e := formula(text, nil)
		a := analysisOf(t, e, rest[:last])
		a.orders[strings.TrimSpace(rest[last+2:])] = 2
		got := "converges"
		if _, refused := catch[refusal](func() {
			if why, failed := catch[undecided](func() { a.requireCalls(e) }); failed {
				got = "undecided"
				t.Logf("%s: no rule for %s", text, why)
			} else if len(a.needs) > 0 {
				got = domain.Domain{}.With(a.needs...).String()
			}
		}); refused {
			got = "diverges"
		}
		if got != want {
			t.Errorf("%s: got %s", line, got)
		}
	}
}

// limitOf returns the limit of a formula in t from above, or at infinity.
func limitOf(a *analysis, e expr.Expr, point string, discrete bool) (limit poly.Rat) {
	end := formula(point, nil)
	to := towards("t", a.ends(end, end, nil)[0], 1)
	if to.discrete = discrete; discrete {
		a.integers = []string{"t"}
	}
	a.refine(to, func(l *local) {
		var ok bool
		if limit, _, ok = l.limit(l.expand(e)); !ok {
			panic(undecided("no limit"))
		}
	})
	return limit
}

func TestLimits(t *testing.T) {
	for _, row := range []string{
		"(sin(t)-t)/t^3 | 0 | -1/6", "t^t | 0 | 1", "(1+2/t)^t | inf | exp(2)", "sqrt(t^2+t)+t | -inf | -1/2", "log(t)/(t-1) | 1 | 1",
		"besselk(0,t)*t | 0 | 0", "t*besselk(1,t) | 0 | 1", "t*(besselj(1/3,t)*besselj(2/3,t)+besselj(-1/3,t)*besselj(-2/3,t)) | 0 | sqrt(3)/pi",
		"t*(besselj(0,t)^2+besselj(1,t)^2) | inf | 2/pi", "t*(2*t*besseli(0,t)*besselk(1,t)-1) | inf | 1/2",
		"t*exp(t^2)*(1-erf(t)) | inf | 1/sqrt(pi)", "t*(atan(t)+pi/2) | -inf | -1", "(legendrep(n,t)-1)/(t-1) | 1 | n*(n+1)/2",
		"t*exp(t)*expint(a,t) | inf | 1", "hyp2f1(1/2,1/2,2,1-t) | 0 | 4/pi",
		"t*(sqrt(pi*t)*binomial(2*t,t)/4^t-1) | integers | -1/8",
		"(-1)^t*binomial(a,t)*t^(a+1) | integers | 1/gamma(-a)", "t^2*(gamma(t+a)/gamma(t)/t^a-1-a*(a-1)/(2*t)) | integers | a*(a-1)*(a-2)*(3*a-1)/24",
	} {
		fields := strings.Split(row, " | ")
		e := formula(fields[0], nil)
		a, discrete := analysisOf(t, e, ""), fields[1] == "integers"
		if discrete {
			fields[1] = "inf"
		}
		var rest poly.Rat
		if !computable(func() {
			rest = a.settle(func() poly.Rat { return limitOf(a, e, fields[1], discrete).Sub(a.of(formula(fields[2], nil))) })
		}) || !rest.IsZero() {
			t.Errorf("%s: the difference is %s, or there is no limit", row, rest)
		}
	}
}

// Each branch of the table that has a series must solve the differential equation of its function.
func TestBranchesSolveTheirEquations(t *testing.T) {
	const depth = 6
	values := map[string]expr.Expr{}
	for i, v := range []string{"n", "a", "b", "c"} {
		values[v] = expr.Number(big.NewRat(int64(2*i+1), int64(7+4*i)))
	}
	for name, f := range specials() {
		if len(f.known()) == 0 || !f.known()[0].rhs.Equal(expr.Expr{}) {
			continue
		}
		r, entry := f.known()[0], specialTable[name]
		for i, form := range slices.Concat(entry.near, entry.far) {
			for _, b := range form.branches {
				if b.series == "" {
					continue
				}
				a := analysisOf(t, expr.Sym("x"), "")
				base := a.of(fixed(form.base))
				side, _ := asInt(base.Diff("x"))
				to := towards("x", symbol("x").Sub(base.Mul(integer(side))), side)
				if i >= len(entry.near) {
					to = towards("x", symbol("inf").Mul(integer(side)), 0)
				}
				l, call := a.near(to, depth), specialCall{entry, values}
				form.branches = []branch{{"1", b.power, b.exponent, b.series}}
				y := l.expandForm(call, form, false)
				var total expansion
				for _, term := range r.telescoper {
					derivative := y
					for range term.orders[len(term.orders)-1] {
						speed := monomial(integer(side), poly.Rat{})
						if isInfinite(to.centre) {
							speed = monomial(integer(-side), integer(2))
						}
						derivative = l.times(l.inEpsilon(derivative), expansion{speed})
					}
					total = append(total, l.times(derivative, l.expand(term.formula.Subst(values)))...)
				}
				if len(y) < 3 || slices.ContainsFunc(l.add(total), func(m piece) bool { return m.precision == exact }) {
					t.Errorf("%s: the branch %v is no solution", name, b)
				}
			}
		}
	}
}
