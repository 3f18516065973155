package check

import (
	"maps"
	"math/big"
	"slices"
	"strings"
	"sync"

	"github.com/staircase/staircase/internal/lists"
	"github.com/staircase/staircase/ore/expr"
	"github.com/staircase/staircase/ore/poly"
)

// SpecialFunctions returns the relations that the checker takes as known, as steps without a term.
// The first term of each telescoper is the one that it is solved for.
func SpecialFunctions() []Step {
	return lists.Map(slices.Sorted(maps.Keys(specials())), specialStep)
}

func specialStep(name string) Step {
	entry := specialTable[name]
	arguments := strings.Fields(entry.arguments)
	step := Step{Name: name, Arguments: arguments, Shifts: slices.Clone(arguments[:len(arguments)-1])}
	if entry.sequence {
		step.Shifts = arguments
	}
	for _, line := range entry.relations {
		left, right, _ := strings.Cut(line, " = ")
		r := Relation{RHS: right}
		for text := range strings.SplitSeq(left, ", ") {
			c, monomial, _ := strings.Cut(text, " ")
			r.Telescoper = append(r.Telescoper, Term{c, monomial})
		}
		step.Relations = append(step.Relations, r)
	}
	return step
}

var specials = sync.OnceValue(func() map[string]*function {
	table := map[string]*function{}
	for name, entry := range specialTable {
		if entry.relations == nil {
			continue
		}
		f := &function{name: name, arguments: strings.Fields(entry.arguments), special: true, polynomials: map[string]*writtenFactor{}}
		f.shift = append(slices.Repeat([]bool{true}, len(f.arguments)-1), entry.sequence)
		table[name], f.tabled = f, sync.OnceValue(func() []relation {
			return lists.Map(specialStep(name).Relations, func(r Relation) relation {
				return relation{telescoper: f.terms(r.Telescoper), rhs: optional(r.RHS, nil)}
			})
		})
	}
	return table
})

// known returns the relations of a function that is called, which may be a special one.
func (f *function) known() []relation {
	if f.special {
		return f.tabled()
	}
	return f.relations
}

func (s *scope) specialValue(f *function, args []poly.Rat, order int) (poly.Rat, bool) {
	at := bind(env{"d": integer(order)}, f.arguments, args)
	for _, rule := range specialTable[f.name].values {
		conditions, text, _ := strings.Cut(rule, ": ")
		if every(strings.Split(conditions, ", "), func(condition string) bool { return s.applies(condition, at) }) {
			if e := fixed(text); order == 0 || e.Has("d") {
				return s.value(e, at), true
			}
		}
	}
	return poly.Rat{}, false
}

// applies tests a condition on a formula: it is "zero", a "fraction", written with a "minus", one of the numbers 0, 1, 2, ... ("whole"),
// an "integer", a "pole" of gamma or "regular" for it, or "positive". One that is "stated" may
// also be positive by the domain of the step, or be left open in a formal identity.
func (s *scope) applies(condition string, at env) bool {
	kind, text, _ := strings.Cut(condition, " ")
	x := s.value(fixed(text), at)
	switch kind {
	case "zero":
		return x.IsZero()
	case "fraction":
		return len(x.Vars()) == 0 && !isWholeNumber(x)
	case "minus":
		return x.Num().Sign() < 0
	case "whole":
		if c, _ := x.Const(); isWholeNumber(x) && c.Cmp(big.NewRat(maxSteps, 1)) > 0 {
			tooLarge()
		}
		return isWholeNumber(x) && x.Num().Sign() >= 0
	case "integer":
		return s.wholeValued(x)
	case "stated":
		if !s.signed(x) {
			return s.formal || s.given(s.stepDomain).isPositive(x)
		}
		fallthrough
	case "positive":
		return s.signed(x) && !s.nonnegative(x.Neg())
	}
	return s.pole(x) == (kind == "pole")
}

var parsed sync.Map // text → expr.Expr

// fixed returns a formula of this package's tables.
func fixed(text string) expr.Expr {
	e, ok := parsed.Load(text)
	if !ok {
		e, _ = parsed.LoadOrStore(text, typedFormula(text, nil))
	}
	return e.(expr.Expr)
}
