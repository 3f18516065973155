package certificate

import (
	"encoding/json"
	"io"
	"maps"
	"math/big"
	"slices"

	"github.com/staircase/staircase/certificate/check"
	"github.com/staircase/staircase/internal/lists"
	"github.com/staircase/staircase/internal/syntax"
	"github.com/staircase/staircase/internal/tree"
	"github.com/staircase/staircase/odegen"
	"github.com/staircase/staircase/ore"
	"github.com/staircase/staircase/ore/expr"
	"github.com/staircase/staircase/ore/poly"
	"github.com/staircase/staircase/telescoping"
)

// Write writes certificates as one file.
func Write(w io.Writer, certificates ...check.Certificate) error {
	encoder := json.NewEncoder(w)
	encoder.SetIndent("", " ")
	encoder.SetEscapeHTML(false)
	return encoder.Encode(check.File{Format: check.Format, Certificates: certificates})
}

// OfSystem returns the certificate of a system. printed is r.System, or what its Set returned.
func OfSystem(r odegen.Result, printed odegen.System) check.Certificate {
	input := expr.Call(r.System.Measure, lists.Map(r.System.Variables, expr.Sym)...)
	c := chain(r.Definitions.List(), r.Derivation, input)
	c.System = &check.System{Basis: slices.Clone(r.System.Basis), Matrices: matrices(r.System)}
	if len(printed.Values) > 0 {
		c.System.Set, c.System.Values = matrices(printed), map[string]string{}
		for name, value := range printed.Values {
			c.System.Values[name] = value.RatString()
		}
	}
	return c
}

// OfTelescoping returns the certificate of what [telescoping.Telescope] returned for p and opts.
func OfTelescoping(p telescoping.Problem, opts telescoping.Options, d telescoping.Derivation) check.Certificate {
	c := chain(opts.Definitions, d, p.Term)
	for _, r := range p.Over {
		c.Input.Over = append(c.Input.Over, newRange(r.Operation, r.Var, r.Limits))
	}
	last := d.Result()
	// The equation F = RHS is its own solution.
	if s, r := last.Solution, last.Relations[0]; s != nil && (r.Telescoper.String() != "1" || !s.Formula.Equal(r.RHS) || !maps.Equal(s.Start, last.Start)) {
		c.Solution = &check.Solution{Formula: s.Formula.String(), Start: s.Start, Regular: s.Regular, Lemmas: lemmas(s.Lemmas)}
	}
	return c
}

// OfAnnihilator returns the certificate of what [telescoping.Annihilate] returned for e and opts.
func OfAnnihilator(e expr.Expr, opts telescoping.Options, ideal ore.Ideal, d telescoping.Derivation) check.Certificate {
	c := chain(opts.Definitions, d, e)
	for _, p := range ideal.Basis() {
		c.Operators = append(c.Operators, operator(p.Primitive(), shortTerms))
	}
	return c
}

// chain returns the steps of a derivation, and the definitions on which its input rests.
func chain(definitions []telescoping.Definition, d telescoping.Derivation, input expr.Expr) check.Certificate {
	c := check.Certificate{Input: check.Input{Formula: input.String()}}
	called := map[string]bool{}
	visit := func(e expr.Expr) {
		tree.Visit(e, func(part expr.Expr) { called[part.Name()] = called[part.Name()] || part.Kind() == expr.KindCall })
	}
	visit(input)
	for _, def := range slices.Backward(definitions) {
		if called[def.Name] {
			visit(def.Body)
			c.Definitions = append(c.Definitions, check.Definition{Name: def.Name, Arguments: tree.Variables(def.Arguments), Body: def.Body.String()})
		}
	}
	slices.Reverse(c.Definitions)
	for i, s := range d.Steps {
		// Factors make the identities of special functions far shorter to check.
		factored := shortTerms
		if i == len(d.Steps)-1 && len(s.Basis) > 1 && len(s.Arguments) > 1 {
			factored = factoredTerms
		}
		c.Steps = append(c.Steps, step(s, factored))
	}
	return c
}

func newRange(operation telescoping.Operation, v string, limits *telescoping.Limits) check.Range {
	r := check.Range{Operation: string(operation), Variable: v}
	if limits != nil {
		r.Upper = limits.Upper.String()
	}
	if limits != nil && operation != telescoping.Contour {
		r.Lower = limits.Lower.String()
	}
	return r
}

func step(s telescoping.Step, factored int) check.Step {
	out := check.Step{
		Name: s.Name, Arguments: append([]string{}, s.Arguments...), Term: s.Term.String(), Start: maps.Clone(s.Start),
		Domain: slices.Clone(s.Domain), Conditions: slices.Clone(s.Conditions), Assumptions: slices.Clone(s.Assumptions),
	}
	for _, v := range s.Arguments {
		if slices.ContainsFunc(s.Algebra.Generators(), func(g ore.Generator) bool { return g.Var == v && g.Shift }) {
			out.Shifts = append(out.Shifts, v)
		}
	}
	if s.Operation != telescoping.Expression {
		r := newRange(s.Operation, s.Over, s.Limits)
		out.Over = &r
	}
	for _, tie := range s.Ties {
		out.Nonnegative = append(out.Nonnegative, tie.Formula.String())
	}
	for _, r := range s.Relations {
		out.Relations = append(out.Relations, relation(s, r, factored))
	}
	return out
}

func relation(s telescoping.Step, r telescoping.Relation, factored int) check.Relation {
	out := check.Relation{Telescoper: operator(r.Telescoper, min(factored, factoredTerms/10)), RHS: unlessZero(r.RHS)}
	if r.Reduction != nil && r.Reduction.Proof != nil {
		out.Boundary, out.Reduction = r.Reduction.Boundary.String(), &lemmas([]telescoping.Lemma{{Proof: r.Reduction.Proof}})[0]
	}
	coefficients, functions := s.Parts(r)
	for i, c := range coefficients {
		if !c.IsZero() {
			out.Certificate = append(out.Certificate, check.Part{Coefficient: coefficient(c, factored), Function: functions[i].String()})
		}
	}
	last := len(r.Boundaries) - 1
	switch {
	case last < 0:
	case s.Operation == telescoping.Integral:
		var inner []expr.Expr
		for _, b := range r.Boundaries[min(1, last):last] {
			inner = append(inner, b.Value)
		}
		out.Lower, out.Upper, out.Inner = unlessZero(r.Boundaries[0].Value), unlessZero(r.Boundaries[last].Value), unlessZero(expr.Add(inner...))
	case s.Operation == telescoping.Sum:
		// The checker works out the finite ends for itself.
		if r.Boundaries[0].First.Equal(expr.Neg(expr.Sym("inf"))) {
			out.Lower = unlessZero(r.Boundaries[0].Value)
		}
		if r.Boundaries[last].Last.Equal(expr.Sym("inf")) {
			out.Upper = unlessZero(r.Boundaries[last].Value)
		}
	}
	return out
}

func unlessZero(e expr.Expr) string {
	if e.Equal(expr.Expr{}) {
		return ""
	}
	return e.String()
}

func operator(p ore.Operator, factored int) (terms check.Operator) {
	for _, t := range p.Terms() {
		terms = append(terms, check.Term{Coefficient: coefficient(t.Coeff, factored), Monomial: p.Algebra().Monomial(t.Exp).String()})
	}
	return terms
}

// The most terms of a numerator that is factored: anywhere, and where that is worth the time.
const shortTerms, factoredTerms = 12, 2000

// coefficient writes r with its denominator factored, and its numerator too if that has at most so many terms.
func coefficient(r poly.Rat, factored int) string {
	if r.Num().Len() <= factored {
		return syntax.Unfold(expr.Factored(r)).String()
	}
	unit, powers := r.DenFactors()
	factors := []expr.Expr{expr.Number(new(big.Rat).SetFrac(big.NewInt(1), unit)), expr.FromRat(r.Num().Rat())}
	for _, p := range powers {
		factors = append(factors, expr.Pow(expr.FromRat(p.Base.Rat()), expr.Int(int64(-p.Exp))))
	}
	return syntax.Unfold(expr.Mul(factors...)).String()
}

func matrices(s odegen.System) map[string][][]string {
	texts := map[string][][]string{}
	for v, matrix := range s.Matrices {
		texts[v] = lists.Map(matrix, func(row []poly.Rat) []string {
			return lists.Map(row, func(r poly.Rat) string { return coefficient(r, 5*shortTerms) })
		})
	}
	return texts
}
