package telescoping

import (
	"fmt"
	"maps"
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

// Conditions returns the conditions of all steps, at the arguments with which they are called, and
// what the inner sums need of the integer parameters in their limits. The Start and the Ranges of
// the last step apply as well.
func (d Derivation) Conditions() []string {
	needs := map[string][]string{} // of each step, in its own arguments
	for _, s := range d.Steps {
		var conditions []string
		contains(s.Term, func(call expr.Expr) bool {
			i := slices.IndexFunc(d.Steps, func(inner Step) bool { return call.Kind() == expr.KindCall && inner.Name == call.Name() })
			if i < 0 {
				return false
			}
			for _, c := range needs[call.Name()] {
				if c = conditionAt(c, bind(d.Steps[i].Arguments, call.Args())); s.Limits != nil && mentions(c, s.Over) {
					c += fmt.Sprintf(", for every %s from %s to %s", s.Over, s.Limits.Lower, s.Limits.Upper)
				}
				if holds, known := Holds(c, nil); !holds || !known {
					conditions = appendNew(conditions, c)
				}
			}
			return false
		})
		inner := s.Name != d.Result().Name
		if !inner || s.Operation != InverseLaplace { // the transform is 0 for t < 0, so a later step loses nothing there
			conditions = appendNew(conditions, s.Conditions...)
		}
		for _, v := range slices.Sorted(maps.Keys(s.Start)) {
			if inner && !slices.Contains(s.Arguments, v) {
				conditions = appendNew(conditions, fmt.Sprintf("%s >= %d", v, s.Start[v]))
				conditions = appendNew(conditions, slices.DeleteFunc(slices.Clone(s.Ranges), func(text string) bool { return !mentions(text, v) })...)
			}
		}
		needs[s.Name] = conditions
	}
	if len(d.Steps) == 0 {
		return nil
	}
	return needs[d.Result().Name]
}

// conditionAt returns a condition with values in place of some names.
func conditionAt(condition string, values map[string]expr.Expr) string {
	var moved []string
	for _, name := range slices.Sorted(maps.Keys(values)) {
		if mentions(condition, name) && !values[name].Equal(expr.Sym(name)) {
			moved = append(moved, fmt.Sprintf("%s = %s", name, values[name]))
		}
	}
	if len(moved) == 0 {
		return condition
	}
	if m := inequality.FindStringSubmatch(condition); m != nil {
		left, errLeft := expr.Parse(m[2])
		right, errRight := expr.Parse(m[5])
		if errLeft == nil && errRight == nil {
			return fmt.Sprintf("%s%s%[1]s %[3]s%s %s", m[1], left.Subst(values), m[3], m[4], right.Subst(values))
		}
	}
	return fmt.Sprintf("(%s) at %s", condition, strings.Join(moved, " and "))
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
