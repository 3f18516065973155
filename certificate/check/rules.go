package check

import (
	"maps"
	"slices"
	"strings"

	"github.com/staircase/staircase/internal/domain"
	"github.com/staircase/staircase/internal/tree"
	"github.com/staircase/staircase/ore/expr"
	"github.com/staircase/staircase/ore/poly"
)

// checkByRules confirms an identity whose sides the rules for values bring to one form.
func (c *checker) checkByRules(certificate Certificate) {
	input, sides := c.readInput(certificate)
	proof := certificate.Proof
	c.place = "the proof"
	integers := slices.Sorted(maps.Keys(proof.Start))
	distinctNames(integers...)
	if len(proof.Domain) > maxConditions || len(certificate.Steps)+len(proof.Values)+len(certificate.Operators) > 0 || certificate.System != nil ||
		certificate.Solution != nil || certificate.Input.Factor != "" || proof.At != "" || proof.From != 0 ||
		!every(integers, func(v string) bool { return max(proof.Start[v], -proof.Start[v]) <= maxStart }) {
		malformed("a proof by the rules has at most %d conditions, and no steps, values, point or factor", maxConditions)
	}
	f := &function{start: proof.Start, conditions: proof.Domain, parameters: input.Free()}
	c.admitBases(f, basesOf(proof.Domain, writtenOut(input, c.definitions)))
	c.requireBases(f, writtenOut(input, c.definitions))
	f.conditions = f.conditions.With(c.report.Missing...)
	c.requirePoint(f.domain(), integers)
	c.requireRoom(f.domain(), integers)
	c.checkTyped(certificate, f)
	c.checkIndices(f, certificate, input)
	c.place = "the proof"
	for i, side := range sides {
		sides[i] = (&speller{checker: c, definitions: c.definitions, whole: true}).spell(side)
	}
	c.argueEverywhere(f, "the bases of the powers are positive", func(a *analysis) {
		a.needAll(ofEach(sides[:], func(side expr.Expr) domain.Domain { return a.innerBases(placed(side, a.point), true) }))
	})
	c.restOn(grounds{needs: f.missing})
	if c.requireEqual(f, Comparison{Left: sides[0], Right: sides[1]}, "the sides are equal") {
		c.requireValuesOfRanges(f, sides[0])
		c.requireValuesOfRanges(f, sides[1])
	}
	if c.tryAll {
		c.tryIdentity(sides, integers, f.domain())
	}
	c.confirm("the identity, by the rules for values")
	for _, text := range f.domain().Sentences() {
		c.report.Conditions = appendNew(c.report.Conditions, c.place+": "+text)
	}
}

// requireValuesOfRanges requires that each sum and integral of a formula converge, since they may have
// cancelled. The rules ask for that themselves where they give a value.
func (c *checker) requireValuesOfRanges(f *function, e expr.Expr) {
	if !e.IsBinder() {
		for _, arg := range e.Args() {
			c.requireValuesOfRanges(f, arg)
		}
		return
	}
	s, evaluated := c.scope(f.generic()), false
	v := newValuer(s.given(f.domain()))
	computable(func() {
		value := s.value(e, nil)
		evaluated = !value.IsZero() && every(v.worked(value).Vars(), func(name string) bool {
			return !strings.HasPrefix(name, "integral") && !strings.HasPrefix(name, "sum(")
		})
	})
	if evaluated && (e.Name() == "sum" || e.Name() == "integral") && !tree.HasBinder(e.Args()[0]) {
		c.restOn(*v.grounds)
	} else {
		c.requireConvergence(f, e, "the sums and integrals converge")
	}
}

// requireEqual confirms that two formulas in the parameters of f are equal, or else assumes the statement.
func (c *checker) requireEqual(f *function, pair Comparison, statement string) bool {
	difference := expr.Sub(pair.Left, pair.Right)
	v := valueCheck{checker: c, f: f, lemmas: c.common, bold: true}
	v.integers = slices.DeleteFunc(slices.Sorted(maps.Keys(f.start)), func(name string) bool { return !difference.Has(name) })
	var g grounds
	known := !slices.ContainsFunc(difference.Free(), func(name string) bool { return strings.HasPrefix(name, unknownName) })
	if known {
		g, known = v.compare(statement, func(s *scope) poly.Rat { return s.value(difference, s.point) })
	}
	if known {
		c.restOn(g)
	} else {
		c.assume(statement)
	}
	pair.Left, pair.Right, pair.Rules, pair.Open = public(pair.Left), public(pair.Right), g.cited, !known
	c.report.Compared = append(c.report.Compared, pair)
	return known
}
