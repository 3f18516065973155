package expr

import "strings"

// signatures holds the arguments of each known function, as messages show them.
var signatures = map[string]string{
	"binomial": "n,k", "factorial": "n", "pochhammer": "a,n", "gamma": "x", "gammainc": "a,x", "expint": "n,x",
	"exp": "x", "log": "x", "sqrt": "x", "sin": "x", "cos": "x", "sinh": "x", "cosh": "x", "atan": "x", "erf": "x",
	"besselj": "n,x", "besseli": "n,x", "besselk": "n,x",
	"legendrep": "n,x", "laguerrel": "n,a,x", "hermiteh": "n,x", "jacobip": "n,a,b,x",
	"hyp0f1": "b,x", "hyp1f1": "a,b,x", "hyp2f1": "a,b,c,x",
	"sum": "f,k,a,b", "integral": "f,t,a,b", "laplace": "f,t,s", "invlaplace": "f,s,t",
	"derivative": "g(x,y),i,j",
}

// synonyms maps other systems' names, in lower case, to ours where meaning and arguments are the same.
var synonyms = map[string]string{
	"ln": "log", "arctan": "atan", "binom": "binomial", "choose": "binomial", "nchoosek": "binomial",
	"rf": "pochhammer", "risingfactorial": "pochhammer", "rising_factorial": "pochhammer",
	"lowergamma": "gammainc", "expintegrale": "expint", "expintegral_e": "expint",
	"bessel_j": "besselj", "bessel_i": "besseli", "bessel_k": "besselk",
	"legendre": "legendrep", "legendre_p": "legendrep", "hermite": "hermiteh", "gen_laguerre": "laguerrel",
	"assoc_laguerre": "laguerrel", "jacobi": "jacobip", "jacobi_p": "jacobip",
	"hypergeometric0f1": "hyp0f1", "hypergeometric1f1": "hyp1f1", "hypergeometric2f1": "hyp2f1",
	"integrate": "integral", "int": "integral",
	"laplacetransform": "laplace", "inverselaplacetransform": "invlaplace",
}

// rewrites shows how to write some functions that have no name here.
var rewrites = map[string]string{
	"tan": "sin(x)/cos(x)", "cot": "cos(x)/sin(x)", "sec": "1/cos(x)", "csc": "1/sin(x)", "tanh": "sinh(x)/cosh(x)",
	"erfc": "1-erf(x)", "beta": "gamma(a)*gamma(b)/gamma(a+b)", "pow": "x^y", "power": "x^y",
	"log2": "log(x)/log(2)", "log10": "log(x)/log(10)", "laguerre": "laguerrel(n,0,x)",
	"asin": "x*hyp2f1(1/2,1/2,3/2,x^2)", "arcsin": "x*hyp2f1(1/2,1/2,3/2,x^2)",
	"hypergeom": "hyp0f1(b,x), hyp1f1(a,b,x) or hyp2f1(a,b,c,x)", "harmonic": "sum(1/k,k,1,n)",
	"harmonicnumber": "sum(1/k,k,1,n)",
}

// constants maps other spellings of pi and inf to ours.
var constants = map[string]string{
	"Pi": "pi", "PI": "pi", "Inf": "inf", "Infinity": "inf", "infinity": "inf", "infty": "inf", "oo": "inf",
}

// knownFunction returns our name for a function in any of its spellings.
func knownFunction(name string) (string, bool) {
	name = strings.ToLower(name)
	if ours, ok := synonyms[name]; ok {
		return ours, true
	}
	_, ok := signatures[name]
	return name, ok
}

func isBinder(name string) bool {
	return name == "sum" || name == "integral" || name == "laplace" || name == "invlaplace"
}

func usage(name string) string { return name + "(" + signatures[name] + ")" }
