package dialect

import (
	"cmp"
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/staircase/staircase/internal/lazy"
	"github.com/staircase/staircase/internal/special"
	"github.com/staircase/staircase/internal/tree"
	"github.com/staircase/staircase/ore/expr"
)

const euler = "exp(1)"

// constants are other systems' names of numbers, beyond those that package expr knows.
var constants = map[string]string{
	"%pi": "pi", "%e": euler, "%i": "I", "minf": "(-inf)",
	"EulerGamma": "(-digamma(1))", "%gamma": "(-digamma(1))", "euler_gamma": "(-digamma(1))",
	"GoldenRatio": "((1+sqrt(5))/2)", "%phi": "((1+sqrt(5))/2)", "golden_ratio": "((1+sqrt(5))/2)",
	"Catalan": "sum((-1)^j_/(2*j_+1)^2,j_,0,inf)",
}

var foreignNames = lazy.Regexp(`\bElliptic[KE]\s*\(|\b(EulerGamma|GoldenRatio|Catalan)\b\s*([^([\s]|$)`)

// misread reports whether package expr has read a text, but with another meaning than its source gives it.
func misread(text string, read ...expr.Expr) bool {
	mixed := func(e expr.Expr) bool {
		return e.Name() == special.Diff && isContinuous(e.Args()[2].String(), e.Args()[1].String())
	}
	return foreignNames().MatchString(text) || slices.ContainsFunc(read, func(e expr.Expr) bool { return tree.Contains(e, mixed) })
}

// isContinuous reports whether the name after a variable in diff(f,x,y) is a further variable, and not an order.
func isContinuous(name, variable string) bool {
	return name == variable || slices.Contains([]string{"x", "y", "z", "t"}, name)
}

// binders maps the names of sums, products and integrals, in lower case, to ours.
var binders = map[string]string{
	"sum": "sum", "add": "sum", "summation": "sum", "nsum": "sum", "suminf": "sum", "sumalt": "sum", "sumpos": "sum",
	"product": "product", "prod": "product", "mul": "product", "nproduct": "product", "prodinf": "product",
	"integral": "integral", "integrate": "integral", "int": "integral", "nintegrate": "integral", "intnum": "integral",
}

// A shape is a function that takes lists, or any number of arguments.
type shape int

const (
	derivativeShape shape = iota + 1
	hypergeometricShape
	multinomialShape
	doubleFactorialShape
)

var shapes = map[string]shape{
	"diff": derivativeShape, "Diff": derivativeShape, "Derivative": derivativeShape, "D": derivativeShape,
	"hyper": hypergeometricShape, "hypergeom": hypergeometricShape, "hypergeometric": hypergeometricShape, "HypergeometricPFQ": hypergeometricShape,
	"Multinomial": multinomialShape, "factorial2": doubleFactorialShape, "Factorial2": doubleFactorialShape, "doublefactorial": doubleFactorialShape,
}

// rewrites gives a formula for calls that are not the export of one of our functions. Several calls may share one.
var rewrites = map[string]string{
	"cot($1) Cot[$1]": "cos($1)/sin($1)", "sec($1) Sec[$1]": "1/cos($1)", "csc($1) Csc[$1]": "1/sin($1)",
	"tanh($1) Tanh[$1]": "sinh($1)/cosh($1)", "coth($1) Coth[$1]": "cosh($1)/sinh($1)",
	"sech($1) Sech[$1]": "1/cosh($1)", "csch($1) Csch[$1]": "1/sinh($1)", "Sinc[$1]": "sin($1)/$1",
	"acosh($1) arccosh($1) arcosh($1) ArcCosh[$1]": "log($1+sqrt($1-1)*sqrt($1+1))",
	"acot($1) ArcCot[$1]":                          "atan(1/$1)", "arccot($1)": "pi/2-atan($1)", "Mod($1,$2) Mod[$1,$2]": "$1-$2*floor($1/$2)",
	"arsinh($1)": "asinh($1)", "artanh($1)": "atanh($1)",
	"log($1,$2) Log[$2,$1]": "log($1)/log($2)", "log2($1) Log2[$1]": "log($1)/log(2)", "log10($1) Log10[$1]": "log($1)/log(10)",
	"pow($1,$2) power($1,$2) Pow($1,$2) Power[$1,$2]": "$1^$2", "Rational($1,$2)": "$1/$2",
	"Integer($1) N[$1] evalf($1) doit($1) simplify($1) Simplify[$1] FullSimplify[$1]": "$1",

	"C($1,$2) binom($1,$2) choose($1,$2) comb($1,$2)":                                  "binomial($1,$2)",
	"rf($1,$2) RisingFactorial($1,$2) rising_factorial($1,$2)":                         "pochhammer($1,$2)",
	"ff($1,$2) FallingFactorial($1,$2) falling_factorial($1,$2) FactorialPower[$1,$2]": "pochhammer($1-$2+1,$2)",
	"Gamma($1,$2) GAMMA($1,$2)":                                                        "gammaupper($1,$2)", "GammaRegularized[$1,$2]": "gammaupper($1,$2)/gamma($1)",
	"B($1,$2)": "beta($1,$2)", "Beta[$3,$1,$2]": "betainc($1,$2,$3)", "BetaRegularized[$3,$1,$2]": "betainc($1,$2,$3)/beta($1,$2)",
	"psi($1) psi(0,$1) Psi($1) Psi(0,$1) PolyGamma[$1] PolyGamma[0,$1] polygamma(0,$1)": "digamma($1)",
	"psi(1,$1) Psi(1,$1) PolyGamma[1,$1] polygamma(1,$1) trigamma($1)":                  "sum(1/($1+j_)^2,j_,0,inf)",
	"QPochhammer($1,$2,$3) qp($1,$2,$3)":                                                "qpochhammer($1,$2,$3)", "QBinomial($1,$2,$3)": "qbinomial($1,$2,$3)",
	"QPochhammer[$1,$2] qp($1,$2)": "qpochhammer($1,$2,inf)", "QPochhammer[$1] qp($1)": "qpochhammer($1,$1,inf)",
	"q_pochhammer($3,$1,$2)": "qpochhammer($1,$2,$3)", // as Sage has it
	"QFactorial[$1,$2] QFactorial($1,$2) qfac($1,$2) q_factorial($1,$2)": "qpochhammer($2,$2,$1)/(1-$2)^$1",
	"fib($1)": "fibonacci($1)", "Ceiling[$1] ceiling($1)": "ceil($1)", "li($1,$2) Li($1,$2)": "polylog($1,$2)",

	"LaguerreL[$1,$2] laguerre($1,$2)": "laguerrel($1,0,$2)", "KummerM($1,$2,$3)": "hyp1f1($1,$2,$3)", "U($1,$2,$3)": "hyperu($1,$2,$3)",
	"Hypergeometric0F1Regularized[$1,$2]":       "hyp0f1($1,$2)/gamma($1)",
	"Hypergeometric1F1Regularized[$1,$2,$3]":    "hyp1f1($1,$2,$3)/gamma($2)",
	"Hypergeometric2F1Regularized[$1,$2,$3,$4]": "hyp2f1($1,$2,$3,$4)/gamma($3)",
	"expintegral_e1($1) E1($1)":                 "expint(1,$1)",
	// Maple takes the modulus, where Mathematica takes the parameter.
	"EllipticK($1)": "elliptick($1^2)", "EllipticE($1)": "elliptice($1^2)",
	"LaplaceTransform[$1,$2,$3] laplace_transform($1,$2,$3)":                                   "laplace($1,$2,$3)",
	"ilt($1,$2,$3) inverse_laplace_transform($1,$2,$3) InverseLaplaceTransform($1,$2,$3,None)": "invlaplace($1,$2,$3)",
}

// A rule turns a call into a formula. Its arguments are places, as $1, or what must stand there.
type rule struct {
	bracket string
	args    []string
	formula string
}

var simpleCall = lazy.Regexp(`^(?:sp\.)?(\w+)([(\[])((?:(?:\$\d|\d|None),)*(?:\$\d|\d|None))[)\]]$`)

// rules holds the rewrites, and the exports to algebra systems that are one call, by their names.
var rules = sync.OnceValue(func() map[string][]rule {
	table := map[string][]rule{}
	add := func(pattern, formula string) {
		if m := simpleCall().FindStringSubmatch(strings.ReplaceAll(pattern, " ", "")); m != nil {
			table[m[1]] = append(table[m[1]], rule{m[2], strings.Split(m[3], ","), formula})
		}
	}
	for patterns, formula := range rewrites {
		for pattern := range strings.FieldsSeq(patterns) {
			add(pattern, formula)
		}
	}
	const algebraSystems = 4
	for _, f := range special.All() {
		places := make([]string, len(f.Arguments))
		for i := range places {
			places[i] = "$" + strconv.Itoa(i+1)
		}
		for _, pattern := range f.Code[:algebraSystems] {
			if strings.Count(pattern, "$") == len(places) {
				add(pattern, cmp.Or(f.Text, call(f.Name, places...).text))
			}
		}
	}
	return table
})

// rewrite returns the formula for a call, by a rule with the same brackets if there is one.
func rewrite(function, bracket string, args []string) (string, bool) {
	for _, strict := range []bool{true, false} {
		for _, r := range rules()[function] {
			if len(r.args) != len(args) || strict && r.bracket != bracket {
				continue
			}
			var pairs []string
			fits := true
			for i, place := range r.args {
				pairs, fits = append(pairs, place, args[i]), fits && (place[0] == '$' || strings.Trim(args[i], "()") == place)
				if place[0] != '$' {
					pairs = pairs[:len(pairs)-2]
				}
			}
			if fits {
				return "(" + strings.NewReplacer(pairs...).Replace(r.formula) + ")", true
			}
		}
	}
	return "", false
}

// record returns the function that package expr would call by that name, or nil.
func record(text string) *special.Function { return records()[strings.ToLower(text)] }

var records = sync.OnceValue(func() map[string]*special.Function {
	table := map[string]*special.Function{}
	for _, f := range special.All() {
		for _, text := range append(slices.Clone(f.Aliases), f.Name) {
			table[text] = f
		}
	}
	return table
})

// isFunction reports whether a name of several letters is a function's in some system.
func isFunction(text string) bool {
	lower := strings.ToLower(text)
	return len(text) > 1 && (record(text) != nil || rules()[text] != nil || binders[lower] != "" || shapes[text] != 0 || lower == "laplace" || lower == "invlaplace")
}
