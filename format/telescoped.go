package format

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/staircase/staircase/internal/document"
	"github.com/staircase/staircase/internal/domain"
	"github.com/staircase/staircase/internal/fault"
	"github.com/staircase/staircase/internal/lists"
	"github.com/staircase/staircase/internal/syntax"
	"github.com/staircase/staircase/internal/tree"
	"github.com/staircase/staircase/odegen"
	"github.com/staircase/staircase/ore"
	"github.com/staircase/staircase/ore/expr"
	"github.com/staircase/staircase/ore/poly"
	"github.com/staircase/staircase/telescoping"
)

var errNoSteps = fault.Input("the derivation has no step")

// Telescoped writes the result of [telescoping.Telescope]: telescopers, certificates and, if the
// problem has limits, the equations of the sum or the integral. The numeric formats give those
// equations as a first-order system. Each note becomes a remark or a comment.
func Telescoped(ctx context.Context, f Format, d telescoping.Derivation, notes ...string) (string, error) {
	if len(d.Steps) == 0 || d.Result().Operation == telescoping.Expression {
		return "", fault.Input("the derivation does not end in a sum or an integral")
	}
	last := d.Result()
	if last.Limits == nil {
		notes = append(slices.Clone(notes), fmt.Sprintf("Without limits, the certificate says nothing yet of a definite %s.", last.Operation))
	}
	return result{
		describe: func(p *page) { p.telescoped(d, notes) },
		assign:   func(s *script) { s.telescoped(d, notes) },
		systems:  func() ([]numericSystem, error) { return telescopedSystem(ctx, d, notes) },
	}.in(f)
}

func (p *page) telescoped(d telescoping.Derivation, notes []string) {
	last := d.Result()
	p.reserveDerivation(d)
	for _, step := range d.Steps {
		p.definition(step)
	}
	if last.Limits != nil {
		p.Paragraph("% satisfies", formula(last.Call()))
		p.equations(last)
		p.solution(last)
	}
	p.telescopers(last, last.Term, last.Basis)
	p.List(lists.Map(notes, sentence)...)
}

func (s *script) telescoped(d telescoping.Derivation, notes []string) {
	last := d.Result()
	s.own(d)
	s.Declare(slices.Concat(last.Arguments, []string{last.Over}, last.Term.Free())...)
	for _, step := range d.Steps {
		s.comments(definitionOf(step, formula).Plain())
	}
	s.comments(notes...)
	variables := append([]string{last.Over}, last.Arguments...)
	// In several variables there is a list of telescopers, and so of everything else.
	all := func(value func(telescoping.Relation) string) string {
		if len(last.Arguments) > 1 {
			return s.list(lists.Map(last.Relations, value))
		}
		return value(last.Relations[0])
	}
	s.assign("term", s.formula(last.Term))
	if last.AddedUp() {
		s.assign("closedForm", s.formula(last.Solution.Formula))
		return
	}
	if len(last.Arguments) > 1 {
		s.comments("Each coefficient acts after the derivatives and shifts, wherever it is printed.")
	} else {
		s.comments("The telescoper's coefficients, from order 0 up.")
	}
	s.assign("telescoper", all(func(r telescoping.Relation) string {
		if len(last.Arguments) > 1 {
			return s.formula(syntax.Operator(r.Telescoper))
		}
		return s.coefficients(r.Telescoper)
	}))
	action := "derivative"
	if last.Operation == telescoping.Sum {
		action = "forward difference"
	}
	s.comments(fmt.Sprintf("The telescoper, applied to the term, is the %s in %s of the primitive, which is the certificate times the term.", action, last.Over))
	primitive := func(r telescoping.Relation) expr.Expr {
		coefficients, functions := last.Parts(r)
		return linear(coefficients, functions, variables)
	}
	s.assign("certificate", all(func(r telescoping.Relation) string {
		if r.Shifts != nil {
			multiplier, _ := last.Multiplier(r)
			return s.formula(multiplier)
		}
		if len(r.Certificate) == 1 {
			if q, err := r.Certificate[0].Div(last.Row[0]); err == nil {
				return s.formula(syntax.Readable(q, variables...))
			}
		}
		return s.formula(expr.Div(primitive(r), last.Term))
	}))
	s.assign("primitive", all(func(r telescoping.Relation) string { return s.formula(primitive(r)) }))
	if last.Limits != nil {
		s.assign("equations", s.list(lists.Map(last.Relations, func(r telescoping.Relation) string {
			return s.equation(applied(r.Telescoper, last.Call()), r.RHS)
		})))
	}
	if last.Solution != nil {
		if start := domain.From(last.Solution.Start).Sentences(); len(start) > 0 {
			s.comments("This holds for " + strings.Join(start, ", ") + ".")
		}
		s.assign("closedForm", s.formula(last.Solution.Formula))
	}
}

func (s *script) coefficients(op ore.Operator) string {
	return s.list(lists.Map(op.Coeffs(), func(c poly.Rat) string {
		return s.formula(syntax.Readable(c, tree.Variables(op.Algebra().Generators())...))
	}))
}

func telescopedSystem(ctx context.Context, d telescoping.Derivation, notes []string) ([]numericSystem, error) {
	last := d.Result()
	if last.Limits == nil {
		return nil, fault.Input("without limits there is no equation to evaluate; give limits, or use an exact format, such as maxima")
	}
	last.Term = d.Inline(last.Term)
	notes = append([]string{definitionOf(last, formula).Plain()}, notes...)
	if len(last.Arguments) < 2 {
		return companion(last.Relations[0].Telescoper, last.Call(), d.Inline(last.Relations[0].RHS), notes)
	}
	if slices.ContainsFunc(last.Relations, func(r telescoping.Relation) bool { return !r.RHS.Equal(expr.Int(0)) }) {
		return nil, fault.Input("these equations in several variables have right-hand sides; \"staircase annihilate\" gives a system without")
	}
	ideal, err := last.Algebra.Ideal(ctx, ore.DegRevLex, lists.Map(last.Relations, func(r telescoping.Relation) ore.Operator { return r.Telescoper })...)
	if err != nil {
		return nil, err
	}
	s, err := odegen.NewSystem(last.Name, last.Arguments, ideal)
	if err != nil {
		return nil, err
	}
	return []numericSystem{numeric(s, notes...)}, nil
}

// definitionOf says what the function of a step is.
func definitionOf(step telescoping.Step, show func(expr.Expr) document.Line) document.Line {
	call := formula(step.Call())
	if body, ok := step.Definition(); ok {
		return compose("% = %", call, show(body))
	}
	if step.Operation == telescoping.Contour {
		return compose("% is the integral of % over the circle of radius % about % = %.",
			call, show(step.Term), formula(step.Limits.Upper), symbol(step.Over), formula(expr.Int(0)))
	}
	return compose("% stands for the % of % over %, without limits.", call, words(string(step.Operation)), show(step.Term), symbol(step.Over))
}
