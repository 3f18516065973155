package dialect

import (
	"cmp"
	"slices"
	"strings"

	"github.com/staircase/staircase/internal/fault"
	"github.com/staircase/staircase/internal/lazy"
	"github.com/staircase/staircase/internal/tree"
	"github.com/staircase/staircase/ore"
	"github.com/staircase/staircase/ore/expr"
)

// An Equation is a linear recurrence or differential equation.
type Equation struct {
	// Text is "OPERATOR" or "OPERATOR = FORMULA", in the plain syntax.
	Text     string
	Variable ore.Generator
	// Foreign says that the text took a translation.
	Foreign bool
	// Init holds the initial values at At, if the text gave them.
	At   string
	Init []string
	// From is set if the text says from which index the recurrence holds, as Text has it.
	From *int
}

var (
	label     = lazy.Regexp(`^\s*(guess|telescoper \(order \d+\)):`)
	generator = lazy.Regexp(`\b([DS])([a-z][a-z0-9]?)\b`)
)

// ReadEquation reads an operator, or an equation as people write it, as "a(n) = 2*a(n-1) + n" or "y' + x*y = 0".
// Initial values may follow, as "a(0) = 1". The variable may be left unnamed.
func ReadEquation(text string, variable ore.Generator) (Equation, error) {
	text = label().ReplaceAllStringFunc(text, func(m string) string { return strings.Repeat(" ", len(m)) })
	left, right, found := strings.Cut(text, "=")
	operator, plain := expr.Parse(left)
	var formula expr.Expr
	if plain == nil && found {
		formula, plain = expr.Parse(right)
	}
	if plain == nil && !hasDerivative(operator) && !hasDerivative(formula) && !misread(text) {
		variable, err := variableOf(operator, variable)
		return Equation{Text: text, Variable: variable}, err
	}
	s, err := translate(text, true)
	if err != nil {
		return Equation{}, better(plain, err)
	}
	eq, bounds := Equation{Foreign: true}, s.takeBounds()
	if err := s.takeInitialValues(&eq); err != nil {
		return eq, err
	}
	if len(s.clauses) != 1 {
		return eq, fault.Input("give one equation, and after it any initial values, as a(0) = 1")
	}
	c := s.clauses[0]
	if s.unknown == "" {
		eq.Text = equationText(c.left.String(), c.right)
		eq.Variable, err = variableOf(c.left, variable)
		return eq, err
	}
	lowest, err := s.asOperator(&eq, expr.Sub(c.left, c.right), variable)
	for _, b := range bounds {
		from, ok := b.Start(eq.Variable.Var)
		if err == nil && (!ok || !eq.Variable.Shift) {
			err = fault.Input("the only condition that is read is where a recurrence starts, as 'for n >= 2'")
		}
		eq.From = new(from + lowest)
	}
	return eq, err
}

func equationText(operator string, right expr.Expr) string {
	if right.Equal(expr.Int(0)) {
		return operator
	}
	return operator + " = " + right.String()
}

// variableOf returns the variable that was named, or else that of the one generator in an operator.
func variableOf(operator expr.Expr, named ore.Generator) (ore.Generator, error) {
	if named.Var != "" {
		return named, nil
	}
	found := generator().FindAllStringSubmatch(strings.Join(operator.Free(), " "), 2)
	if len(found) != 1 {
		return named, fault.Input("give either -diff x for a differential equation or -shift n for a recurrence")
	}
	return ore.Generator{Var: found[0][2], Shift: found[0][1] == "S"}, nil
}

// takeInitialValues removes the clauses that give a value or a derivative at a constant.
func (s *statement) takeInitialValues(eq *Equation) error {
	values := map[int]expr.Expr{}
	var first expr.Expr
	var rest []clause
	for _, c := range s.clauses {
		value, order := c.left, 0
		if value.Name() == "derivative" {
			order, _ = smallInteger(value.Args()[1])
			value = value.Args()[0]
		}
		if c.relation != "=" || !s.isValue(value) || len(value.Free()) > 0 || s.occursIn(c.right) {
			rest = append(rest, c)
			continue
		}
		if len(values) == 0 {
			first = value.Args()[0]
		}
		offset, ok := smallInteger(expr.Sub(value.Args()[0], first))
		differential := slices.ContainsFunc(s.clauses, func(c clause) bool { return hasDerivative(expr.Sub(c.left, c.right)) })
		if _, twice := values[offset+order]; twice || !ok && !value.Args()[0].Equal(first) || differential && offset != 0 {
			return fault.Input("initial values are at one point, or at indices in a row, and each is given once: %s is not", fault.Brief(c.left.String()))
		}
		values[offset+order] = c.right
	}
	s.clauses = rest
	lowest := 0
	for i := range values {
		lowest = min(lowest, i)
	}
	for i := range len(values) {
		value, ok := values[lowest+i]
		if !ok {
			return fault.Input("an initial value of %s is missing between those that are given", s.unknown)
		}
		eq.At, eq.Init = expr.Add(first, expr.Int(int64(lowest))).String(), append(eq.Init, value.String())
	}
	return nil
}

// asOperator sets the text and the variable for "e = 0". A recurrence is moved to start at the index n, from the one that it returns.
func (s statement) asOperator(eq *Equation, e expr.Expr, named ore.Generator) (lowest int, err error) {
	names := slices.DeleteFunc(expr.Add(s.arguments(e)...).Free(), func(v string) bool { return v == unnamed })
	v := cmp.Or(named.Var, s.obviousVariable(e))
	if len(names) > 0 && !slices.Contains(names, named.Var) {
		v = names[0]
	}
	eq.Variable = ore.Generator{Var: v, Shift: !hasDerivative(e)}
	if eq.Variable.Shift {
		eq.Variable.Base = named.Base
	}
	if named.Var != "" && named != eq.Variable {
		return 0, fault.Input("the equation is in %v, but the flags name %v", eq.Variable, named)
	}
	e = e.Subst(map[string]expr.Expr{unnamed: expr.Sym(v)})
	for i, a := range s.arguments(e) {
		at, ok := smallInteger(expr.Sub(a, expr.Sym(v)))
		if !ok || at != 0 && !eq.Variable.Shift {
			return 0, fault.Input("%s(%s) is not read: a recurrence takes %s plus an integer, and a differential equation %[3]s alone", s.unknown, fault.Brief(a.String()), v)
		}
		if i == 0 || at < lowest {
			lowest = at
		}
	}
	if lowest != 0 {
		e = tree.Expanded(e.Subst(map[string]expr.Expr{v: expr.Sub(expr.Sym(v), expr.Int(int64(lowest)))}))
	}
	operator, rest, err := s.linear(e, eq.Variable)
	if err != nil {
		return 0, err
	}
	eq.Text = equationText(operator.String(), expr.Neg(rest))
	return lowest, nil
}

// linear writes e as an operator applied to the unknown function, plus a rest. Factors keep their order, as operators need.
func (s statement) linear(e expr.Expr, g ore.Generator) (operator, rest expr.Expr, err error) {
	args, power := e.Args(), func(n expr.Expr) expr.Expr { return expr.Pow(expr.Sym(g.String()), n) }
	switch {
	case !s.occursIn(e):
		return operator, e, nil
	case s.isValue(e):
		at, _ := smallInteger(expr.Sub(args[0], expr.Sym(g.Var)))
		return power(expr.Int(int64(at))), rest, nil
	case e.Name() == "derivative":
		return power(args[1]), rest, nil
	case e.Name() == "diff" && args[1].Equal(expr.Sym(g.Var)):
		if operator, rest, err = s.linear(args[0], g); !rest.Equal(expr.Int(0)) {
			rest = expr.Call("diff", rest, args[1], args[2])
		}
		return expr.Mul(power(args[2]), operator), rest, err
	case e.Kind() == expr.KindSum:
		operators, rests := make([]expr.Expr, len(args)), make([]expr.Expr, len(args))
		for i, term := range args {
			if operators[i], rests[i], err = s.linear(term, g); err != nil {
				return operator, rest, err
			}
		}
		return expr.Add(operators...), expr.Add(rests...), nil
	case e.Kind() == expr.KindProduct:
		at := slices.IndexFunc(args, s.occursIn)
		others := slices.Delete(slices.Clone(args), at, at+1)
		if !slices.ContainsFunc(others, s.occursIn) {
			factor := expr.Mul(others...)
			if operator, rest, err = s.linear(args[at], g); !rest.Equal(expr.Int(0)) {
				rest = expr.Mul(factor, rest)
			}
			if strings.Contains(factor.String(), "/") {
				factor = expr.Sym("(" + factor.String() + ")") // printed as a factor, it would go below the operator
			}
			return expr.Mul(factor, operator), rest, err
		}
	}
	return operator, rest, fault.Input("the equation is not linear in %s: it holds %s", s.unknown, fault.Brief(e.String()))
}
