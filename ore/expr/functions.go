package expr

import (
	"maps"
	"slices"
	"strings"

	"github.com/staircase/staircase/internal/special"
)

// signatures holds the arguments of each known function, as messages show them. synonyms maps other
// systems' names, in lower case, to ours where meaning and arguments are the same.
var signatures, synonyms = func() (signatures, synonyms map[string]string) {
	signatures = map[string]string{"sum": "f,k,a,b", "integral": "f,t,a,b", "laplace": "f,t,s", "invlaplace": "f,s,t", "derivative": "g(x,y),i,j"}
	signatures["product"], signatures["diff"], signatures["hyper"] = "f,k,a,b", "f,x,n", "[a,b,c],[d,e],x"
	synonyms = map[string]string{"integrate": "integral", "int": "integral", "laplacetransform": "laplace", "inverselaplacetransform": "invlaplace"}
	synonyms["prod"], synonyms["hypergeom"], synonyms["hypergeometric"] = "product", "hyper", "hyper"
	for _, f := range special.All() {
		signatures[f.Name] = strings.Join(f.Arguments, ",")
		for _, alias := range f.Aliases {
			synonyms[alias] = f.Name
		}
	}
	return signatures, synonyms
}()

// isReserved reports whether a name is a function's and nothing else's. gamma is a common parameter.
func isReserved(name string) bool {
	f := special.Named(name)
	return name != "gamma" && f != nil && f.Reserved || name == "derivative" || isBinder(name)
}

// rewrites shows how to write some functions that have no name here.
var rewrites = map[string]string{
	"cot": "cos(x)/sin(x)", "sec": "1/cos(x)", "csc": "1/sin(x)", "tanh": "sinh(x)/cosh(x)", "pow": "x^y", "power": "x^y",
	"log2": "log(x)/log(2)", "log10": "log(x)/log(10)", "laguerre": "laguerrel(n,0,x)", "acosh": "log(x+sqrt(x^2-1))",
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

// IsFunction reports whether a name is a spelling of a known function.
func IsFunction(name string) bool {
	_, known := knownFunction(name)
	return known
}

func isBinder(name string) bool {
	return name == "sum" || name == "integral" || name == "laplace" || name == "invlaplace" || name == special.Product || name == special.Diff
}

func usage(name string) string { return name + "(" + signatures[name] + ")" }

// typedNames returns the sorted names of the functions.
func typedNames() []string {
	return slices.DeleteFunc(slices.Sorted(maps.Keys(signatures)), func(name string) bool { return strings.Contains(name, "/") })
}
