package domain

import (
	"maps"
	"math/big"
	"slices"

	"github.com/staircase/staircase/internal/lists"
	"github.com/staircase/staircase/ore/expr"
	"github.com/staircase/staircase/ore/poly"
)

// Relation is what a condition asks of its formula.
type Relation string

// The relations.
const (
	Positive    Relation = "positive"
	Nonnegative Relation = "nonnegative"
	Zero        Relation = "zero"
	Nonzero     Relation = "nonzero"
	Small       Relation = "small" // the modulus is below 1
	Fractional  Relation = "fractional"
	Generic     Relation = "generic" // neither 0 nor a root of unity
)

// Set is the kind of a [Range].
type Set string

// The sets over which a variable can run.
const (
	Integers Set = "integers" // from Lower to Upper
	Interval Set = "interval" // strictly between Lower and Upper, in either order
	Circle   Set = "circle"   // the complex numbers of modulus Upper
	Roots    Set = "roots"    // the complex roots of the polynomial Upper
)

// Range lets a variable run over a set. The limits may be inf or -inf.
type Range struct {
	Set          Set
	Var          string
	Lower, Upper expr.Expr
}

// Condition requires that Formula stand in the Relation, for all values of the variables of Every.
type Condition struct {
	Relation Relation
	Formula  expr.Expr
	// Every lists the ranges, innermost first.
	Every []Range
}

// Domain is the set on which all its conditions hold. Its methods leave it unchanged.
type Domain []Condition

// Of returns the condition that a formula stands in the relation.
func (r Relation) Of(formula expr.Expr) Condition { return Condition{Relation: r, Formula: formula} }

// AtLeast returns the condition that a name is the given number or more.
func AtLeast(name string, least int) Condition {
	return Nonnegative.Of(expr.Sub(expr.Sym(name), expr.Int(int64(least))))
}

// From returns the domain in which each name is at least its start.
func From(start map[string]int) (d Domain) {
	for _, v := range slices.Sorted(maps.Keys(start)) {
		d = append(d, AtLeast(v, start[v]))
	}
	return d
}

// For returns the condition that c holds for every value in the range.
func (c Condition) For(r Range) Condition {
	if c.Has(r.Var) {
		c.Every = append(slices.Clip(c.Every), r)
	}
	return c
}

// Free returns the sorted names on which the condition depends.
func (c Condition) Free() []string {
	names := c.Formula.Free()
	for _, r := range c.Every {
		names = lists.Without(lists.Union(names, r.Lower.Free(), r.Upper.Free()), r.Var)
	}
	return names
}

// Has reports whether the condition depends on the name.
func (c Condition) Has(name string) bool {
	has := c.Formula.Has(name) && name != "pi" && name != "inf"
	for _, r := range c.Every {
		has = r.Var != name && (has || slices.Contains(r.Lower.Free(), name) || slices.Contains(r.Upper.Free(), name))
	}
	return has
}

// Subst puts values in place of free names. A variable of a range is renamed rather than capture one.
func (c Condition) Subst(values map[string]expr.Expr) Condition {
	if len(c.Every) == 0 {
		return c.Relation.Of(c.Formula.Subst(values))
	}
	last := len(c.Every) - 1
	r, inner, inside := c.Every[last], Condition{c.Relation, c.Formula, c.Every[:last]}, map[string]expr.Expr{}
	maps.Copy(inside, values)
	delete(inside, r.Var)
	name, free := r.Var, c.Free()
	for slices.ContainsFunc(free, func(v string) bool { return v == name || inside[v].Has(name) }) {
		name += "1"
	}
	if name != r.Var {
		inside[r.Var] = expr.Sym(name)
	}
	inner = inner.Subst(inside)
	inner.Every = append(inner.Every, Range{r.Set, name, r.Lower.Subst(inside), r.Upper.Subst(inside)})
	return inner
}

// Equal reports whether two conditions are written alike.
func (c Condition) Equal(d Condition) bool {
	return c.Relation == d.Relation && c.Formula.Equal(d.Formula) && slices.EqualFunc(c.Every, d.Every, func(a, b Range) bool {
		return a.Set == b.Set && a.Var == b.Var && a.Lower.Equal(b.Lower) && a.Upper.Equal(b.Upper)
	})
}

// Rat returns the formula of a condition without ranges, if it is a rational function.
func (c Condition) Rat() (poly.Rat, bool) {
	if len(c.Every) > 0 {
		return poly.Rat{}, false
	}
	r, err := expr.ToRat(c.Formula)
	return r, err == nil
}

// implies reports whether c evidently makes d true: they are alike, or bound one form on one side.
func (c Condition) implies(d Condition) bool {
	bound := func(c Condition) bool { return c.Relation == Positive || c.Relation == Nonnegative }
	a, okA := c.Rat()
	b, okB := d.Rat()
	if !okA || !okB {
		return c.Equal(d) || c.sameRanges(d)
	}
	a, b = monic(a), monic(b)
	if bound(c) && d.Relation == Nonzero && (c.implies(Positive.Of(d.Formula)) || c.implies(Positive.Of(expr.Neg(d.Formula)))) {
		return true
	}
	if !bound(c) || !bound(d) {
		return (c.Relation == d.Relation || c.Relation == Positive && d.Relation == Nonzero) &&
			(c.Formula.Equal(d.Formula) || (d.Relation == Nonzero || d.Relation == Zero) && (a.Equal(b) || a.Equal(b.Neg())))
	}
	gap, parallel := b.Sub(a).Const()
	return parallel && (gap.Sign() > 0 || gap.Sign() == 0 && (c.Relation == Positive || d.Relation == Nonnegative))
}

// monic divides a linear form by the size of its first slope, so that parallel ones differ by a number.
func monic(r poly.Rat) poly.Rat {
	if vars := r.Vars(); len(vars) > 0 && r.Den().TotalDegree() == 0 && r.Num().TotalDegree() == 1 {
		slope, _ := r.Diff(vars[0]).Const()
		return r.Mul(poly.Number(new(big.Rat).Inv(slope.Abs(slope))))
	}
	return r
}

// With returns the domain with further conditions, less those that evidently hold or that others imply.
func (d Domain) With(more ...Condition) Domain {
	d = slices.Clone(d)
	for _, c := range more {
		if len(c.Free()) == 0 && c.At(nil) == True || slices.ContainsFunc(d, func(old Condition) bool { return old.implies(c) }) {
			continue
		}
		d = append(slices.DeleteFunc(d, c.implies), c)
	}
	return d
}

// Subst puts values in place of free names.
func (d Domain) Subst(values map[string]expr.Expr) (moved Domain) {
	for _, c := range d {
		moved = moved.With(c.Subst(values))
	}
	return moved
}

// Has reports whether a condition depends on the name.
func (d Domain) Has(name string) bool {
	return slices.ContainsFunc(d, func(c Condition) bool { return c.Has(name) })
}

// Free returns the sorted names on which the conditions depend.
func (d Domain) Free() []string { return lists.Union(lists.Map(d, Condition.Free)...) }

// Filter returns the conditions that pass a test.
func (d Domain) Filter(keep func(Condition) bool) Domain {
	return slices.DeleteFunc(slices.Clone(d), func(c Condition) bool { return !keep(c) })
}
