package telescoping

import (
	"fmt"
	"maps"
	"slices"

	"github.com/staircase/staircase/ore/expr"
	"github.com/staircase/staircase/ore/poly"
	"github.com/staircase/staircase/telescoping/internal/form"
)

// class is a residue class of the integers.
type class struct {
	forward, back form.Point // n = period·m + residue, with m named n; and m in terms of n
	residues      map[string]int
	label         string
}

// restore writes an expression of the class in the original integers.
func (c class) restore(e expr.Expr) expr.Expr {
	if len(c.back) == 0 {
		return e
	}
	return tidyArguments(e.Subst(c.back.Exprs()))
}

// residueClasses returns classes in each of which the lines and the limits have integer slopes.
func residueClasses(f *function, lines []line) []class {
	var all []poly.Rat
	for _, l := range lines {
		all = append(all, l.low)
	}
	for _, limit := range []expr.Expr{f.Limits.Lower, f.Limits.Upper} {
		if r, err := expr.ToRat(limit); err == nil {
			all = append(all, r)
		}
	}
	classes := []class{{forward: form.Point{}, back: form.Point{}, residues: map[string]int{}}}
	for _, v := range f.integers {
		period := poly.Int(1)
		for _, r := range all {
			period = poly.LCM(period, r.Diff(v).Den())
		}
		n, ok := form.AsInt(period.Rat())
		if !ok || n*len(classes) > maxClasses {
			form.Fail(fmt.Errorf("the sum over %s would have to be split into more than %d residue classes", f.Over, maxClasses))
		}
		if n == 1 {
			continue
		}
		var next []class
		for _, c := range classes {
			for residue := range n {
				d := class{maps.Clone(c.forward), maps.Clone(c.back), maps.Clone(c.residues), c.label}
				d.forward[v] = form.Var(v).Mul(form.Int(n)).Add(form.Int(residue))
				d.back[v] = form.Var(v).Sub(form.Int(residue)).Mul(form.Fraction(1, n))
				d.residues[v] = residue
				d.label += fmt.Sprintf("for %s = %d mod %d, ", v, residue, n)
				next = append(next, d)
			}
		}
		classes = next
	}
	return classes
}

// joinClasses returns one formula that agrees with each side on its class.
func (s *solver) joinClasses(f *function, classes []class, sides []expr.Expr) expr.Expr {
	if len(classes) == 1 {
		return sides[0]
	}
	// One of the sides may serve for all.
	for _, candidate := range sides {
		serves := true
		for i, c := range classes {
			region := s.space(f.integers, f.direction)
			serves = serves && form.Defined(func() {
				serves = region.Vanishes(region.At(candidate, c.forward).Sub(region.At(sides[i], c.forward)))
			}) && serves
		}
		if serves {
			return candidate
		}
	}
	var terms []expr.Expr
	for i, c := range classes {
		term := sides[i]
		for _, v := range slices.Sorted(maps.Keys(c.residues)) {
			period, _ := form.Slope(c.forward[v], v)
			term = expr.Mul(indicator(v, c.residues[v], int(period.Num().Int64())), term)
		}
		if !sides[i].Equal(expr.Expr{}) {
			terms = append(terms, term)
		}
	}
	return expr.Add(terms...)
}

// indicator returns a formula that is 1 where v has the residue, and 0 at other integers.
func indicator(v string, residue, period int) expr.Expr {
	values := map[string]expr.Expr{"n": expr.Sub(expr.Sym(v), expr.Int(int64(residue))), "p": expr.Int(int64(period))}
	terms := []expr.Expr{expr.Int(1)}
	for j := 1; 2*j < period; j++ {
		values["j"] = expr.Int(int64(j))
		terms = append(terms, form.Formula("2*cos(2*j/p*pi*n)", values))
	}
	if period%2 == 0 {
		terms = append(terms, expr.Mul(expr.Int(int64(1-2*(residue%2))), expr.Pow(expr.Int(-1), expr.Sym(v))))
	}
	return expr.Div(expr.Add(terms...), values["p"])
}

// tidyArguments simplifies the rational parts of e, which a substitution left nested.
func tidyArguments(e expr.Expr) expr.Expr {
	if r, err := expr.ToRat(e); err == nil {
		return form.Factored(r)
	}
	args := e.Args()
	for i, a := range args {
		args[i] = tidyArguments(a)
	}
	return rebuild(e, args)
}
