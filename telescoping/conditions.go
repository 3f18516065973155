package telescoping

import (
	"math/big"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"github.com/staircase/staircase/ore/expr"
	"github.com/staircase/staircase/ore/poly"
)

var inequality = regexp.MustCompile(`^(\|?)([^ |]+)\|? ([<>])(=?) (\S+)$`)

// Holds evaluates one of the conditions of a derivation at values of its symbols. It can tell only
// for a plain inequality in which no symbol is left.
func Holds(condition string, values map[string]poly.Rat) (holds, known bool) {
	m := inequality.FindStringSubmatch(condition)
	if m == nil {
		return false, false
	}
	var sides [2]*big.Rat
	for i, text := range []string{m[2], m[5]} {
		e, err := expr.Parse(text)
		var r poly.Rat
		if err == nil {
			r, err = expr.ToRat(e)
		}
		if err == nil {
			r, err = r.Subst(values)
		}
		if sides[i], known = r.Const(); err != nil || !known {
			return false, false
		}
	}
	if m[1] != "" {
		sides[0].Abs(sides[0])
	}
	order := sides[0].Cmp(sides[1])
	return order == strings.Index("<=>", m[3])-1 || order == 0 && m[4] != "", true
}

// mentions reports whether a condition holds the name.
func mentions(condition, name string) bool {
	return slices.Contains(strings.FieldsFunc(condition, func(r rune) bool {
		return !unicode.IsLetter(r) && !unicode.IsDigit(r) && r != '_'
	}), name)
}

// irreducible returns the distinct irreducible factors of p.
func irreducible(p poly.Poly) []poly.Poly {
	_, powers := poly.Factor(p)
	list := make([]poly.Poly, len(powers))
	for i, f := range powers {
		list[i] = f.Base
	}
	return list
}

// positiveTerms reports whether p is evidently positive where no variable is negative.
func positiveTerms(p poly.Poly) bool {
	constant := false
	for exps, c := range p.Terms() {
		if c.Sign() < 0 {
			return false
		}
		constant = constant || slices.Max(append(exps, 0)) == 0
	}
	return constant
}
