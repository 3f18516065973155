package record

import (
	"github.com/staircase/staircase/internal/domain"
	"github.com/staircase/staircase/internal/lists"
	"github.com/staircase/staircase/internal/tree"
	"github.com/staircase/staircase/ore"
	"github.com/staircase/staircase/ore/expr"
	"github.com/staircase/staircase/ore/poly"
	"github.com/staircase/staircase/telescoping/internal/form"
	"slices"
)

// Operation is what a step does to its term.
type Operation string

// The operations.
const (
	// Expression leaves the term as it is: the step finds its annihilator.
	Expression Operation = "expression"
	Sum        Operation = "sum"
	Integral   Operation = "integral"
	// Contour integrates over a circle about 0, whose radius is the upper limit.
	Contour Operation = "contour"
	// InverseLaplace integrates along a vertical line to the right of all singular points, and
	// divides by 2πi. The term includes the factor exp(s·t).
	InverseLaplace Operation = "invlaplace"
)

// Limits are the ends of a sum or an integral. They may be inf or -inf.
type Limits struct{ Lower, Upper expr.Expr }

// Derivation is a chain of steps, in which a term may call the functions of earlier steps. The
// last step is the result. Its parts are shared, and must not be changed.
type Derivation struct{ Steps []Step }

// Step defines one function and gives its equations.
type Step struct {
	// Name and Arguments are how later steps call the function.
	Name      string
	Arguments []string
	// Algebra acts on the arguments. Its generators are in the opposite order, smallest first.
	Algebra   ore.Algebra
	Operation Operation
	Term      expr.Expr
	// Over is the variable of summation or integration.
	Over string
	// Limits is nil where there are none. The relations then say nothing of a sum or an integral
	// beyond what the Assumptions list.
	Limits *Limits

	// Basis spans the shifts and derivatives of the term, which is Row·Basis. System acts on it,
	// with a generator for Over first.
	Basis  []expr.Expr
	Row    []poly.Rat
	System ore.System

	// Relations form a reduced Gröbner basis, under which Staircase lists the monomials.
	Relations []Relation
	Staircase [][]int

	// Start holds the first value of each integer variable from which the relations hold, where
	// that does not depend on the others. Ties holds the inequalities that tie several together, and
	// Domain what else the proof needs of the variables and the parameters.
	Start        map[string]int
	Ties, Domain domain.Domain
	// Ranges and Conditions are Ties and Domain in English.
	Ranges, Conditions []string
	// Assumptions are what was not proved.
	Assumptions []string

	// Solution is set by [Telescope] for an equation of order 0, and for a recurrence that has a closed form.
	Solution *Solution
}

// Solution is a formula for the function of a step.
type Solution struct {
	Formula expr.Expr
	// Start is the first value of each integer variable from which it holds.
	Start map[string]int
	// Lemmas are those of the first value of a recurrence.
	Lemmas []Lemma
	// Regular is the first value from which it obeys the step's relation, which may be later.
	Regular map[string]int
}

// Relation states that Telescoper applied to the term is the derivative or the forward difference
// of Certificate·Basis, and that Telescoper applied to the function is RHS.
type Relation struct {
	Telescoper  ore.Operator
	Certificate []poly.Rat
	// Fractions is set only under the option Compact. It then stands in place of Certificate, whose one
	// entry is their sum.
	Fractions []poly.Rat
	// Shifts is set only under that option too, and in place of Certificate. The certificate term is then
	// the sum of Shifts[j] times the step's term, with j added to its one argument.
	Shifts []poly.Rat
	RHS    expr.Expr
	// Boundaries add up to RHS.
	Boundaries []Boundary
	// Reduction is set where the inner sums that the boundaries leave were simplified.
	Reduction *Reduction
}

// Reduction states that the sum of the boundary terms is the right-hand side, for the one integer
// of the step from From on. Proof is set if that could be proved.
type Reduction struct {
	Boundary expr.Expr
	From     int
	Proof    *Proof
}

// Boundary is what one end, or one singular place within the range, adds to a right-hand side.
type Boundary struct {
	// In an integral, First and Last are the same point. In a sum, the terms from First to Last
	// were added one by one, and the telescoping parts on either side end there.
	First, Last expr.Expr
	Value       expr.Expr
	// Reason says in a sentence how the value was found.
	Reason string
}

// Result returns the last step.
func (d Derivation) Result() Step { return d.Steps[len(d.Steps)-1] }

// Assumptions returns the assumptions of all steps.
func (d Derivation) Assumptions() (all []string) {
	for _, s := range d.Steps {
		all = lists.AppendNew(all, s.Assumptions...)
	}
	return all
}

// Inline replaces the calls in e of the steps' functions by their sums and integrals. A derivative,
// and a function without limits, stays a call.
func (d Derivation) Inline(e expr.Expr) expr.Expr {
	return joined(tree.Rewrite(e, func(call expr.Expr) (expr.Expr, bool) {
		for _, s := range d.Steps {
			if body, ok := s.Definition(); ok && s.Name == call.Name() {
				return d.Inline(body.Subst(tree.Bind(s.Arguments, call.Args()))), true
			}
		}
		return call, call.Name() == "derivative"
	}))
}

// Call returns the function applied to its own arguments.
func (s Step) Call() expr.Expr {
	if len(s.Arguments) == 0 {
		return expr.Sym(s.Name)
	}
	return expr.Call(s.Name, lists.Map(s.Arguments, expr.Sym)...)
}

// Definition returns the formula of the function. There is none for a contour, or without limits.
func (s Step) Definition() (expr.Expr, bool) {
	switch {
	case s.Operation == Expression:
		return s.Term, true
	case s.Operation == InverseLaplace:
		factors := s.Term.Args() // the kernel is the last factor
		kernel := factors[len(factors)-1].Args()[0]
		t := kernel.Subst(map[string]expr.Expr{s.Over: expr.Int(1)})
		return expr.Call("invlaplace", expr.Mul(factors[:len(factors)-1]...), expr.Sym(s.Over), t), true
	case s.Operation == Contour || s.Limits == nil:
		return expr.Expr{}, false
	}
	return expr.Call(string(s.Operation), s.Term, expr.Sym(s.Over), s.Limits.Lower, s.Limits.Upper), true
}

// AddedUp reports whether the step is a sum whose terms were added one by one. It has no certificate.
func (s Step) AddedUp() bool { return s.Operation == Sum && len(s.Basis) == 0 }

// Parts returns the coefficients of a relation's certificate term, and the functions that they multiply.
func (s Step) Parts(r Relation) ([]poly.Rat, []expr.Expr) {
	if r.Fractions != nil {
		return r.Fractions, slices.Repeat(s.Basis, len(r.Fractions))
	}
	if r.Shifts != nil {
		n := s.Arguments[0]
		return r.Shifts, lists.Map(lists.Count(0, len(r.Shifts)), func(j int) expr.Expr {
			return s.Term.Subst(map[string]expr.Expr{n: expr.Add(expr.Sym(n), expr.Int(int64(j)))})
		})
	}
	return r.Certificate, s.Basis
}

// Primitive returns Certificate·Basis for one of the step's relations.
func (s Step) Primitive(r Relation) expr.Expr {
	var terms []expr.Expr
	coefficients, functions := s.Parts(r)
	for i, c := range coefficients {
		if !c.IsZero() {
			terms = append(terms, expr.Mul(form.Factored(c), functions[i]))
		}
	}
	return expr.Add(terms...)
}

// Multiplier returns the primitive divided by the term, and whether that is a rational function.
// It is for a hypergeometric or a hyperexponential term.
func (s Step) Multiplier(r Relation) (expr.Expr, bool) {
	if r.Fractions != nil {
		return expr.Div(expr.Add(lists.Map(r.Fractions, form.Factored)...), form.Factored(s.Row[0])), true
	}
	if r.Shifts != nil {
		return s.nested(r.Shifts), true
	}
	if len(s.Basis) == 1 && len(r.Certificate) == 1 {
		if q, err := r.Certificate[0].Div(s.Row[0]); err == nil {
			return form.Factored(q), true
		}
	}
	return expr.Div(s.Primitive(r), s.Term), false
}

// nested returns the multiplier for a certificate in shifts, by Horner's rule with the term's ratio.
func (s Step) nested(shifts []poly.Rat) (total expr.Expr) {
	n := s.Arguments[0]
	ratio := form.Must(s.System.Apply(1, s.Row)[0].Div(s.Row[0]))
	unit, above := poly.Factor(ratio.Num())
	scale := form.Must(ratio.Div(form.Must(ratio.Num().Rat().Div(poly.BigInt(unit).Rat())))) // the rest of the ratio
	for j, u := range slices.Backward(shifts) {
		var terms []expr.Expr
		if !u.IsZero() {
			terms = append(terms, form.OverFactors(u))
		}
		if !total.Equal(expr.Expr{}) {
			factors := lists.Map(above, func(p poly.Power) expr.Expr {
				return expr.Pow(form.Expr(p.Base.Shift(n, j).Rat()), expr.Int(int64(p.Exp)))
			})
			terms = append(terms, expr.Mul(append(factors, form.Factored(scale.Shift(n, j)), total)...))
		}
		total = expr.Add(terms...)
	}
	return total
}
