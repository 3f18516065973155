package check

import (
	"fmt"
	"maps"
	"slices"

	"github.com/staircase/staircase/internal/domain"
	"github.com/staircase/staircase/internal/qpower"
	"github.com/staircase/staircase/ore/expr"
	"github.com/staircase/staircase/ore/poly"
)

// A special function, or that of an earlier step, is known by its relations. Of all its calls
// whose discrete arguments differ by integers, the lowest is the anchor. Any other call, and any
// derivative, is a monomial applied to the anchor. If the leading monomial of a relation divides
// that one, the relation is solved for it. What cannot be lowered is an atom.

// function is a parsed step.
type function struct {
	name      string
	arguments []string
	shift     []bool
	relations []relation
	// special marks a built-in function, for which the other fields are unset. Its relations are
	// parsed when tabled is first called.
	special bool
	tabled  func() []relation

	term expr.Expr
	binder
	start       map[string]int
	nonnegative []expr.Expr
	// conditions are the rest of the domain on which the relations are stated.
	conditions domain.Domain
	// missing is what the relations need besides, and the file does not state.
	missing domain.Domain
	// conditional says that a call of the function may diverge, or may have conditions to meet.
	conditional bool
	// regular is, once it is needed, where they hold at integer values of the arguments without a start.
	regular *domain.Domain
	// parameters are the other symbols on which the function depends.
	parameters []string
	// bases are those of its q-functions and q-shifts, and of the steps before it.
	bases []string
	// polynomials holds the short factors of its coefficients by their text.
	polynomials map[string]*writtenFactor
}

// relation is a parsed Relation. The first term of its telescoper leads.
type relation struct {
	telescoper               []term
	certificate              []part
	rhs, lower, upper, inner expr.Expr
	// boundary equals rhs by the reduction, if there is one.
	boundary  expr.Expr
	reduction *Certificate
}

type term struct {
	coefficient
	orders []int // one for each argument
}

type part struct {
	coefficient
	function expr.Expr
}

// coefficient is a formula that is kept as a rational function if it is one.
type coefficient struct {
	formula  expr.Expr
	rational func() poly.Rat
	// factors is set if it is written as a product of powers of polynomials, which is multiplied out only on demand.
	factors []writtenPower
	// powers is set if it is rational only once powers such as q^n count as variables.
	powers *poly.Rat
}

// writtenFactor is a polynomial with rational coefficients that is not 0, and its total degree.
type writtenFactor struct {
	poly.Rat
	degree int
}

type writtenPower struct {
	*writtenFactor
	exp int
}

func (s *scope) coefficient(c coefficient, at env) poly.Rat {
	if c.powers != nil {
		values := env{}
		maps.Copy(values, at)
		for _, name := range c.powers.Vars() {
			if q, v, ok := qpower.Split(name); ok {
				values[name] = s.tidy(s.power(at.at(q), at.at(v)))
			}
		}
		return s.evaluate(*c.powers, values)
	}
	if c.rational == nil {
		return s.value(c.formula, at)
	}
	return s.evaluate(c.rational(), at)
}

// maxSteps limits how far above its anchor a call is still lowered, and the index of a special
// function that is written out.
const maxSteps = 400

// call returns a partial derivative of f at args.
func (s *scope) call(f *function, args []poly.Rat, orders []int) poly.Rat {
	s.poll()
	name := f.name
	var derivative []int
	if slices.ContainsFunc(orders, positive) {
		if name += fmt.Sprint(orders); f.special {
			derivative = orders
		}
	}
	key := spell(name, args)
	if value, ok := s.calls[key]; ok && !s.continuous {
		return value
	}
	if value, ok := s.explicit(f, args, orders); ok {
		s.calls[key] = value
		return value
	}
	if s.continuous {
		s.regular(f, args)
		if value, ok := s.calls[key]; ok {
			return value
		}
	}
	s.calls[key] = s.atom(name, atom{
		args: args, opaque: true, derivative: derivative,
		at: func(args []poly.Rat) poly.Rat { return s.call(f, args, orders) },
		diff: func(v string) (total poly.Rat) {
			for i, arg := range args {
				if speed := s.diff(arg, v); speed.IsZero() {
					continue
				} else if f.shift[i] {
					panic(undecided("the derivative of " + f.name + " in " + f.arguments[i]))
				} else {
					total = total.Add(product(speed, s.call(f, args, stepped(orders, i, 1))))
				}
			}
			return total
		},
	})
	height := s.height(f, args, orders)
	for _, r := range f.known() {
		if value, ok := s.lower(f, r, args, orders, height); ok {
			s.calls[key] = value
			break
		}
	}
	return s.calls[key]
}

func positive(n int) bool { return n > 0 }

func stepped(orders []int, i, by int) []int {
	orders = slices.Clone(orders)
	orders[i] += by
	return orders
}

// height returns the monomial that leads from the anchor to a call.
func (s *scope) height(f *function, args []poly.Rat, orders []int) []int {
	height := slices.Clone(orders)
	near := func(anchor []poly.Rat) bool {
		for i, arg := range args {
			if c, ok := arg.Sub(anchor[i]).Const(); f.shift[i] && (!ok || !c.IsInt() || !c.Num().IsInt64() || max(c.Num().Int64(), -c.Num().Int64()) > maxSteps) {
				return false
			}
		}
		return true
	}
	found := slices.IndexFunc(s.anchors[f.name], near)
	if found < 0 {
		s.anchors[f.name] = append(s.anchors[f.name], slices.Clone(args))
		return height
	}
	anchor := s.anchors[f.name][found]
	for i, arg := range args {
		if f.shift[i] {
			if height[i], _ = asInt(arg.Sub(anchor[i])); height[i] < 0 {
				height[i], anchor[i], s.stale = 0, arg, true
			}
		}
	}
	return height
}

// lower solves a relation for a call, if it applies there.
func (s *scope) lower(f *function, r relation, args []poly.Rat, orders, height []int) (value poly.Rat, ok bool) {
	lead := r.telescoper[0]
	base := slices.Clone(args)
	for i, n := range lead.orders {
		if height[i] < n {
			return value, false
		}
		if f.shift[i] {
			base[i] = args[i].Sub(integer(n))
		}
	}
	at := bind(s.point, f.arguments, base)
	if !s.holds(f, at) {
		return value, false
	}
	_, failed := catch[undefined](func() {
		for i, n := range orders {
			if n > lead.orders[i] {
				value = s.partial(f, args, orders, i)
				return
			}
		}
		divisor := s.coefficient(lead.coefficient, at)
		s.nonzero(divisor)
		value = quotient(s.value(r.rhs, at).Sub(s.applyToCall(f, r.telescoper[1:], base)), divisor)
	})
	return value, !failed
}

// applyToCall returns an operator applied to f, at args.
func (s *scope) applyToCall(f *function, operator []term, args []poly.Rat) poly.Rat {
	at := bind(s.point, f.arguments, args)
	var terms []poly.Rat
	for _, t := range slices.Backward(operator) {
		moved, orders := slices.Clone(args), slices.Clone(t.orders)
		for i, n := range t.orders {
			if f.shift[i] {
				moved[i], orders[i] = args[i].Add(integer(n)), 0
			}
		}
		terms = append(terms, product(s.coefficient(t.coefficient, at), s.call(f, moved, orders)))
	}
	return sum(terms)
}

// generic returns args with new symbols for the continuous arguments, and what they replace.
func generic(f *function, args []poly.Rat) ([]poly.Rat, env) {
	args, back := slices.Clone(args), env{}
	for i, v := range f.arguments {
		if name := f.name + "#" + v; !f.shift[i] {
			if !args[i].Equal(symbol(name)) {
				back[name] = args[i]
			}
			args[i] = symbol(name)
		}
	}
	return args, back
}

// partial returns a derivative of f as the derivative, in argument i, of the one below it.
func (s *scope) partial(f *function, args []poly.Rat, orders []int, i int) poly.Rat {
	if v, ok := s.drivenBy(f, args); ok {
		return quotient(s.diff(s.call(f, args, stepped(orders, i, -1)), v), args[i].Diff(v))
	}
	symbols, back := generic(f, args)
	if len(back) > 0 && !s.ownArguments(f, args) {
		return s.subst(s.call(f, symbols, orders), back)
	}
	return s.diff(s.call(f, args, stepped(orders, i, -1)), args[i].Vars()[0])
}

// drivenBy returns a generic symbol that moves the one continuous argument of a special function, and no other.
func (s *scope) drivenBy(f *function, args []poly.Rat) (string, bool) {
	last := len(args) - 1
	if !s.unconstrained || !f.special || slices.ContainsFunc(args[last].Vars(), func(v string) bool { return s.atoms[v] != nil }) {
		return "", false
	}
	for _, v := range args[last].Vars() {
		if v != "pi" && !s.wholeValued(symbol(v)) && every(args[:last], func(arg poly.Rat) bool { return !slices.Contains(s.free(arg), v) }) {
			return v, true
		}
	}
	return "", false
}

// ownArguments reports whether a step is called with its own names, which then serve as generic symbols.
func (s *scope) ownArguments(f *function, args []poly.Rat) bool {
	for i, v := range f.arguments {
		if !args[i].Equal(symbol(v)) || !f.shift[i] && slices.Contains(s.integers, v) {
			return false
		}
	}
	return s.unconstrained && !f.special
}

// holds reports whether the relations of f were proved at these values.
func (s *scope) holds(f *function, at env) bool {
	if f.special {
		return true
	}
	var needs []poly.Rat
	for _, v := range slices.Sorted(maps.Keys(f.start)) {
		x := at.at(v)
		if s.signed(x) && !s.floor(x).Equal(x) {
			return false
		}
		needs = append(needs, x.Sub(integer(f.start[v])))
	}
	for _, l := range append(needs, s.values(f.nonnegative, at)...) {
		if !s.signed(l) {
			s.assumeUnlessFormal("%s is called only with %s", f.name, f.integerText())
		} else if !s.nonnegative(l) {
			return false
		}
	}
	for _, c := range f.conditions.Filter(f.onIntegers) {
		if !s.formal && !s.meets(c, at) {
			return false
		}
	}
	for i, v := range f.arguments {
		if _, proved := f.start[v]; f.shift[i] && !proved && s.signed(at[v]) && !s.formal {
			for _, c := range s.irregular(f, at) {
				if holds, linear := s.decides(c, at); !linear {
					s.assume(fmt.Sprintf("the relations of %s, which hold for generic %s, hold at the integers where they are used", f.name, v))
				} else if !holds {
					return false
				}
			}
		}
	}
	return true
}

func (s *scope) assumeUnlessFormal(format string, args ...any) {
	if !s.formal {
		s.assume(fmt.Sprintf(format, args...))
	}
}

// regular requires that args be no singular point of the differential equations of f.
func (s *scope) regular(f *function, args []poly.Rat) {
	if entry := specialTable[f.name]; f.special && entry.near == nil && !entry.sequence {
		return // it is entire, and its derivative may lead back to it
	}
	at := bind(s.point, f.arguments, args)
	for _, r := range f.known() {
		if s.reduce(s.coefficient(r.telescoper[0].coefficient, at).Num()).IsZero() {
			symbols, _ := generic(f, args)
			if !s.coefficient(r.telescoper[0].coefficient, bind(s.point, f.arguments, symbols)).IsZero() {
				panic(undefined(f.name + " at a singular point"))
			}
		}
		s.value(r.rhs, at)
	}
}

// explicit returns the value of a call without the relations, where there is a formula for it.
func (s *scope) explicit(f *function, args []poly.Rat, orders []int) (value poly.Rat, ok bool) {
	i := slices.IndexFunc(orders, positive)
	if f.special {
		if value, ok = s.specialValue(f, args, orders[len(orders)-1]); ok || i < 0 {
			return value, ok
		}
	}
	if i >= 0 {
		symbols, _ := generic(f, args)
		if _, ok = s.explicit(f, symbols, make([]int, len(args))); ok {
			value = s.partial(f, args, orders, i)
		}
		return value, ok
	}
	at := bind(s.point, f.arguments, args)
	if f.operation == "integral" && f.limited {
		ends := s.ends(f.lower, f.upper, at)
		return value, ends[0].Equal(ends[1]) && !isInfinite(ends[0])
	}
	numbers := true
	for i, arg := range args {
		numbers = numbers && (!f.shift[i] || len(arg.Vars()) == 0)
	}
	if !numbers && f.operation == "sum" && f.limited && (!s.formal || s.writesShort) {
		// Near a corner of a double sum, the inner one is short.
		if ends, ok := s.rounded(s.ends(f.lower, f.upper, at)); ok && (s.writesShort || every(ends[:], s.signed)) {
			if _, short := length(ends, shortInner); short {
				return s.writeOut(f.term, f.over, ends, at, shortInner)
			}
		}
	}
	switch {
	case !numbers && f.operation == "sum" && f.limited && !s.holds(f, at):
		// Before its relations start, a sum is often empty.
		return value, s.isEmpty(f, at)
	case !numbers:
	case !slices.Contains(f.shift, true):
	case f.operation == "":
		return s.value(f.term, at), true
	case f.operation == "sum" && f.limited:
		return s.writeOut(f.term, f.over, s.ends(f.lower, f.upper, at), at, maxTerms)
	}
	return value, false
}
