package local

import (
	"strings"

	"github.com/staircase/staircase/ore/expr"
	"github.com/staircase/staircase/telescoping/internal/form"
)

// The expansions of this file are from [DLMF]. In their formulas O(f) is a function no larger
// than f, and series(c, j, x) is the sum of c·x^j over j ≥ 0.

func formula(text string, call expr.Expr) expr.Expr {
	args := call.Args()
	values := map[string]expr.Expr{"x": args[0]}
	if f := form.Builtin(call.Name()); f != nil {
		values = f.Bind(args)
	}
	values["j"] = expr.Sym("j'") // no user's symbol
	return form.Must(expr.ParseWith(text, map[string]int{"O": 1, "series": 3})).Subst(values)
}

// asymptotic returns the behaviour of a call whose last argument grows like lead·(1/u)^p.
func (x *expansion) asymptotic(call expr.Expr, lead form.Form) expr.Expr {
	if lead.Imaginary() {
		form.Fail(ErrUnknown)
	}
	text, ok := map[string]string{
		"sin": "O(1)", "cos": "O(1)",
		"besselj":   "O(x^(-1/2))",
		"besseli":   "O((exp(x)+exp(-x))*x^(-1/2))",
		"hyp1f1":    "O(exp(x)*x^(a-b))+O(x^(-a))",
		"hyp2f1":    "O((x^(-a)+x^(-b))*log(x))",
		"legendrep": "O((x^n+x^(-n-1))*log(x))",
		"hermiteh":  "O(x^n)+O(exp(x^2)*x^(-n-1))",
		"laguerrel": "O(x^n)+O(exp(x)*x^(-n-a-1))",
		"jacobip":   "O((x^n+x^(-n-a-b-1))*log(x))",
	}[call.Name()]
	if degree, ok := x.Of(call.Args()[0]).Rat(); ok && x.IsInteger(degree) {
		switch name := call.Name(); {
		case strings.Contains("legendrep hermiteh laguerrel jacobip", name) && x.Positive(degree.Add(form.Int(1))):
			text = "O(x^n)"
		case strings.HasPrefix(name, "hyp") && name != "hyp0f1" && !x.Positive(degree):
			text = "O(x^(-a))"
		}
	}
	if !ok {
		side := (1 - x.sign(lead)) / 2
		text = map[string][2]string{
			"erf":      {"1+O(exp(-x^2)/x)", "-1+O(exp(-x^2)/x)"},
			"atan":     {"pi/2-series((-1)^j/(2*j+1),j,1/x^2)/x", "-pi/2-series((-1)^j/(2*j+1),j,1/x^2)/x"},
			"besselk":  {"O(exp(-x)*x^(-1/2))"},
			"hyp0f1":   {"O(exp(2*sqrt(x))*x^(1/4-b/2))", "O(x^(1/4-b/2))"},
			"expint":   {"O(exp(-x)/x)"},
			"gammainc": {"gamma(n)+O(exp(-x)*x^(n-1))"},
		}[call.Name()][side]
	}
	if text == "" {
		form.Fail(ErrUnknown)
	}
	return formula(text, call)
}

// SingularPoints returns the singular points of the differential equation of a built-in function.
// The function itself is singular at those marked true.
func SingularPoints(name string) map[int]bool {
	switch name {
	case "log", "sqrt", "besselj", "besseli", "besselk", "gammainc", "expint":
		return map[int]bool{0: true}
	case "laguerrel", "hyp0f1", "hyp1f1":
		return map[int]bool{0: false}
	case "hyp2f1":
		return map[int]bool{0: false, 1: true}
	case "legendrep", "jacobip":
		return map[int]bool{1: false, -1: true}
	}
	return nil
}

// singular returns the expansion of a call whose last argument tends to a singular point.
func (x *expansion) singular(call expr.Expr, value form.Form) (expr.Expr, bool) {
	point, ok := value.Integer()
	if _, singular := SingularPoints(call.Name())[point]; !ok || !singular {
		return expr.Expr{}, false
	}
	// whole reports whether the formula is an integer, and if so its sign.
	whole := func(text string) (int, bool) {
		r, ok := x.Of(formula(text, call)).Rat()
		switch {
		case !ok || !x.IsInteger(r):
			return 0, false
		case r.IsZero():
			return 0, true
		case x.Positive(r):
			return 1, true
		}
		return -1, true
	}
	text := map[string]string{
		"besselj":   "(x/2)^n*series((-1)^j/(j!*gamma(n+j+1)),j,x^2/4)",
		"besseli":   "(x/2)^n*series(1/(j!*gamma(n+j+1)),j,x^2/4)",
		"besselk":   "gamma(n)/2*(x/2)^(-n)*series(1/(j!*pochhammer(1-n,j)),j,x^2/4)+gamma(-n)/2*(x/2)^n*series(1/(j!*pochhammer(1+n,j)),j,x^2/4)",
		"gammainc":  "x^n*series((-1)^j/(j!*(n+j)),j,x)",
		"expint":    "x^(n-1)*gamma(1-n)-series((-1)^j/(j!*(1-n+j)),j,x)",
		"laguerrel": "series((-1)^j*binomial(n+a,n-j)/j!,j,x)",
		"hyp0f1":    "series(1/(j!*pochhammer(b,j)),j,x)",
		"hyp1f1":    "series(pochhammer(a,j)/(j!*pochhammer(b,j)),j,x)",
		"hyp2f1":    "series(pochhammer(a,j)*pochhammer(b,j)/(j!*pochhammer(c,j)),j,x)",
		"legendrep": "series(pochhammer(-n,j)*pochhammer(n+1,j)/j!^2,j,(1-x)/2)",
		"jacobip":   "series(binomial(n+a,n-j)*pochhammer(n+a+b+1,j)/j!,j,(x-1)/2)",
	}[call.Name()]
	switch name := call.Name(); {
	case name == "besselk":
		if sign, ok := whole("n"); ok {
			text = "gamma(n)/2*(x/2)^(-n)*(1+O(x^2*log(x)))"
			if _, number := x.Of(call.Args()[0]).Integer(); number {
				text = besselKOfWholeOrder
			} else if sign < 0 {
				text = "besselk(-n,x)"
			}
		}
	case name == "expint":
		if sign, ok := whole("n-1"); ok && sign >= 0 {
			text = []string{"-log(x)+O(1)", "1/(n-1)+O(x*log(x))"}[sign]
		}
	case name == "hyp2f1" && point == 1:
		text = gaussAtOne(whole)
	case point == -1:
		if sign, ok := whole("n+1"); !ok || sign <= 0 {
			form.Fail(ErrUnknown)
		}
		text = map[string]string{"legendrep": "(-1)^n*legendrep(n,-x)", "jacobip": "(-1)^n*jacobip(n,b,a,-x)"}[name]
	}
	return formula(text, call), true
}

// besselKOfWholeOrder is [DLMF, 10.31.1]. Its integral is minus Euler's constant.
const besselKOfWholeOrder = "sum((n-j-1)!/j!*(-1)^j*(x/2)^(2*j-n),j,0,n-1)/2+(-x/2)^n*(" +
	"(integral(exp(-j)*log(j),j,0,inf)-log(x/2))*series(1/(j!*(n+j)!),j,x^2/4)+" +
	"series((sum(1/i,i,1,j)+sum(1/i,i,1,n+j))/(2*j!*(n+j)!),j,x^2/4))"

func gaussAtOne(whole func(string) (int, bool)) string {
	const (
		regular  = "gamma(c)*gamma(c-a-b)/(gamma(c-a)*gamma(c-b))"
		singular = "gamma(c)*gamma(a+b-c)/(gamma(a)*gamma(b))*(1-x)^(c-a-b)"
	)
	for _, p := range []string{"a", "b"} {
		if sign, ok := whole(p); ok && sign <= 0 {
			return "series(pochhammer(a,j)*pochhammer(b,j)/(j!*pochhammer(c,j))*hyp2f1(a+j,b+j,c+j,1),j,x-1)"
		}
	}
	if sign, ok := whole("c-a-b"); ok {
		return []string{
			singular + "+O((1-x)^(c-a-b+1)*log(1-x))", "-gamma(c)/(gamma(a)*gamma(b))*log(1-x)+O(1)", regular + "+O((1-x)*log(1-x))",
		}[sign+1]
	}
	return regular + "*hyp2f1(a,b,a+b-c+1,1-x)+" + singular + "*hyp2f1(c-a,c-b,c-a-b+1,1-x)"
}
