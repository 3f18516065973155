package syntax_test

import (
	"strings"
	"testing"

	"github.com/staircase/staircase/internal/syntax"
	"github.com/staircase/staircase/ore"
	"github.com/staircase/staircase/ore/expr"
)

func TestLaTeX(t *testing.T) {
	for text, want := range map[string]string{
		"harmonic(n,2)^2":            `(\mathrm{H}_{n}^{(2)})^{2}`,
		"Gamma1*Dz^2-NR/2":           `\Gamma _{1}\,D_{z}^{2} - \frac{\mathit{NR}}{2}`,
		"c1+c_1":                     `c_{1} + \mathit{c\_1}`,
		"2*3^n*(a-b)":                `2\cdot 3^{n}\,(a - b)`,
		"(a^b)^c+(-a)^(n/(2*m))":     `(a^{b})^{c} + (-a)^{n/(2\,m)}`,
		"exp(x)^2*(n+1)!":            `(\mathrm{e}^{x})^{2}\,(n + 1)!`,
		"sum(k+1,k,0,inf)*x":         `\left(\sum_{k=0}^{\infty}(k + 1)\right)\,x`,
		"(1/x+1)^2":                  `\left(\frac{1}{x} + 1\right)^{2}`,
		"x^(a/b*c)":                  `x^{a\,c/b}`,
		"derivative(g(-x,y),1,0)":    `g^{(1,0)}(-x,y)`,
		"jacobip(n,a,b,x)*gamma(pi)": `\mathrm{P}_{n}^{(a,b)}(x)\,\Gamma(\pi)`,
	} {
		if got := syntax.NewTypesetter(syntax.LaTeX, ore.Generator{Var: "z"}).Expr(parse(t, text)); got != want {
			t.Errorf("%s is %s; want %s", text, got, want)
		}
	}
}

func TestNamesStayText(t *testing.T) {
	name := expr.Sym(`<b>\input{x}$%`)
	if got := syntax.NewTypesetter(syntax.HTML).Expr(name); strings.Contains(got, "<b>") {
		t.Error(got)
	}
	if got := syntax.NewTypesetter(syntax.LaTeX).Expr(name); strings.Contains(got, `\input`) || strings.ContainsAny(got, "$%") {
		t.Error(got)
	}
}
