package format

import (
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/staircase/staircase/internal/document"
	"github.com/staircase/staircase/internal/domain"
	"github.com/staircase/staircase/internal/lists"
	"github.com/staircase/staircase/ore/expr"
	"github.com/staircase/staircase/telescoping"
)

// The letters of a step, each with those that stand in if it is taken.
const (
	termLetters        = "fhguw"
	basisLetters       = "bewy"
	operatorLetters    = "PLQ"
	certificateLetters = "GRKT"
)

// maxRules limits the rules that show how the generators act on a step's basis.
const maxRules = 24

func (p *page) reserveDerivation(d telescoping.Derivation) {
	for _, step := range d.Steps {
		p.reserveAlgebra(step.System.Algebra)
		p.reserve(step.Name)
		p.Own = append(p.Own, step.Name)
		p.reserve(step.Term.Free()...)
		if step.Limits != nil {
			p.reserve(expr.Add(step.Limits.Lower, expr.Call("", step.Limits.Upper)).Free()...)
		}
	}
}

func (p *page) definition(step telescoping.Step) {
	if _, ok := step.Definition(); ok {
		p.Display("%", definitionOf(step, p.shown))
	} else {
		p.Paragraph("%", definitionOf(step, p.shown))
	}
}

// step tells one step of a derivation, under its number. It is used if other steps follow.
func (p *page) step(number int, s telescoping.Step, used bool) {
	kind := map[telescoping.Operation]string{
		telescoping.Expression: "an expression", telescoping.Sum: "a sum", telescoping.Integral: "an integral",
		telescoping.Contour: "a contour integral", telescoping.InverseLaplace: "an inverse Laplace transform",
	}[s.Operation]
	p.Section("Step %. %, %", words(strconv.Itoa(number)), formula(s.Call()), words(kind))
	p.definition(s)
	if s.Operation == telescoping.Expression {
		p.Topic("Its derivatives and shifts")
		p.space(s, s.Call())
		p.Topic("Operators")
		p.Paragraph("A linear relation among the derivatives and shifts of %, in that space, is an operator that annihilates it:", formula(s.Call()))
		for i, r := range s.Relations {
			p.operator(p.numbered(operatorLetters, i, len(s.Relations)), r.Telescoper)
		}
	} else if s.AddedUp() {
		p.telescopers(s, s.Term, nil)
	} else {
		term := expr.Sym(p.letter(termLetters))
		p.Topic("The term")
		if s.Operation == telescoping.InverseLaplace {
			p.Paragraph("The transform is an integral over %, along a vertical line to the right of all singular points, of", symbol(s.Over))
		}
		p.Display("% = %", formula(term), p.shown(s.Term))
		basis := p.space(s, term)
		p.Topic("Telescopers and certificates")
		p.telescopers(s, term, basis)
		p.boundaries(s)
	}
	p.outcome(s, used)
}

// space shows the space in which a step computes, and returns the names of its basis.
func (p *page) space(s telescoping.Step, term expr.Expr) []expr.Expr {
	generators, rank := s.System.Algebra.Generators(), len(s.Basis)
	variables := append([]string{s.Over}, s.Arguments...)
	names := []expr.Expr{term}
	if rank == 1 && s.Row[0].IsOne() {
		p.Paragraph("Each derivative or shift of % is % times a rational function:", formula(term), formula(term))
	} else {
		p.Paragraph("Over the rational functions, the derivatives and shifts of % lie in the span of", formula(term))
		names = nil
		for i, b := range s.Basis {
			names = append(names, p.numbered(basisLetters, i, rank))
			p.Display("% = %", formula(names[i]), p.shown(b))
		}
		if rank*len(generators) > maxRules {
			p.Paragraph("The rules of the functions in it keep this space closed under derivatives and shifts, and")
		} else {
			p.Paragraph("The rules of the functions in it, those of earlier steps included, give")
		}
		p.combination("qdh", formula(term), s.Row, names, lists.Count(1, rank), variables)
	}
	for k, g := range generators {
		for i, row := range s.System.Matrices[k] {
			if rank*len(generators) <= maxRules {
				p.combination("qdh", compose("% %", symbol(g.String()), formula(names[i])), row, names, lists.Count(1, rank), variables)
			}
		}
	}
	return names
}

// telescopers states the identity of the certificates, and gives them in terms of a basis.
func (p *page) telescopers(s telescoping.Step, term expr.Expr, basis []expr.Expr) {
	if s.AddedUp() {
		p.Paragraph("The terms were added one by one.")
		return
	}
	n := len(s.Relations)
	op, primitive := symbol(p.letter(operatorLetters)), symbol(p.letter(certificateLetters))
	over := expr.Sym(s.System.Algebra.Generators()[0].String())
	right := compose("% %", formula(over), primitive)
	if s.Operation == telescoping.Sum {
		right = formula(expr.Mul(expr.Sub(over, expr.Int(1)), expr.Sym(p.letter(certificateLetters))))
	}
	f := formula(expr.Sym(p.letter(termLetters)))
	if term.Kind() != expr.KindSymbol || term.Name() != p.letter(termLetters) {
		p.Paragraph("Its term is")
		p.Display("% = %", f, p.shown(term))
	}
	p.Paragraph("A telescoper % is free of %. With its certificate term % it satisfies %, which was checked exactly.",
		op, symbol(s.Over), primitive, compose("% % = %", op, f, right))
	for i, r := range s.Relations {
		p.operator(p.numbered(operatorLetters, i, n), r.Telescoper)
		coefficients, functions := r.Certificate, basis
		if r.Fractions != nil {
			coefficients, functions = r.Fractions, slices.Repeat(basis, len(r.Fractions))
		} else if r.Shifts != nil {
			coefficients, functions = s.Parts(r)
		}
		p.combination("rwh", formula(p.numbered(certificateLetters, i, n)), coefficients, functions, lists.Count(1, len(functions)), append([]string{s.Over}, s.Arguments...))
	}
}

// boundaries says what became of each boundary term. Telescopers that fared alike share a list.
func (p *page) boundaries(s telescoping.Step) {
	if s.AddedUp() {
		return
	}
	p.Topic("Boundary terms")
	if s.Limits == nil && s.Operation != telescoping.InverseLaplace {
		p.Paragraph("There are no limits, so they were not worked out. The certificate alone says nothing of a definite %.", words(string(s.Operation)))
		return
	}
	var texts []string
	var groups, owners [][]document.Line
	for i, r := range s.Relations {
		list := lists.Map(r.Boundaries, func(b telescoping.Boundary) document.Line { return p.boundary(s, b) })
		text := strings.Join(lists.Map(list, document.Line.Plain), "\n")
		k := slices.Index(texts, text)
		if k < 0 {
			k, texts, groups, owners = len(texts), append(texts, text), append(groups, list), append(owners, nil)
		}
		owners[k] = append(owners[k], formula(p.numbered(operatorLetters, i, len(s.Relations))))
	}
	verb := "Integrating"
	if s.Operation == telescoping.Sum {
		verb = "Summing"
	}
	for k, list := range groups {
		ending := "a boundary term at each of these places:"
		if len(list) == 0 {
			ending = "no boundary term."
		}
		p.Paragraph(verb+" the identity of % over % leaves "+ending, document.Enumerate("and", owners[k]...), symbol(s.Over))
		p.List(list...)
	}
}

func (p *page) boundary(s telescoping.Step, b telescoping.Boundary) document.Line {
	place := compose("At % = %", symbol(s.Over), formula(b.First))
	switch {
	case s.Operation == telescoping.InverseLaplace:
		place = words("At the ends of the line")
	case s.Operation == telescoping.Contour:
		place = words("On the circle")
	case !b.First.Equal(b.Last):
		place = compose("From % = % to %", symbol(s.Over), formula(b.First), formula(b.Last))
	}
	if b.Value.Equal(expr.Int(0)) {
		return compose("% it is 0: %.", place, sentence(b.Reason))
	}
	return compose("% it goes to the right-hand side (%), and is %.", place, sentence(b.Reason), p.shown(b.Value))
}

// equations displays each telescoper's equation, written out if it is short.
func (p *page) equations(s telescoping.Step) {
	for i, r := range s.Relations {
		left := compose("% %", formula(p.numbered(operatorLetters, i, len(s.Relations))), formula(s.Call()))
		if len(s.Arguments) < 2 && len(r.Telescoper.String()) <= 2*longCombination {
			left = formula(applied(r.Telescoper, s.Call()))
		}
		p.Display("% = %", left, p.shown(r.RHS))
	}
}

func (p *page) solution(s telescoping.Step) {
	if s.Solution == nil || len(s.Arguments) == 0 && s.Solution.Formula.Equal(s.Relations[0].RHS) && maps.Equal(s.Start, s.Solution.Start) {
		return
	}
	if start := domain.From(s.Solution.Start).Sentences(); len(start) > 0 {
		p.Paragraph("Solved, for %:", document.Enumerate("and", lists.Map(start, sentence)...))
	} else {
		p.Paragraph("Solved:")
	}
	p.Display("% = %", formula(s.Call()), p.shown(s.Solution.Formula))
}

// outcome states what a step has shown.
func (p *page) outcome(s telescoping.Step, used bool) {
	p.Topic("Result")
	if s.Limits != nil || s.Operation == telescoping.Expression || s.Operation == telescoping.InverseLaplace || len(s.Assumptions) > 0 {
		if where := slices.Concat(domain.From(s.Start).Sentences(), s.Ranges, s.Conditions); len(where) > 0 {
			p.Paragraph("Provided that %:", document.Enumerate("and", lists.Map(where, sentence)...))
		}
		p.equations(s)
		p.solution(s)
		if used && slices.ContainsFunc(s.Relations, func(r telescoping.Relation) bool { return !r.RHS.Equal(expr.Int(0)) }) {
			p.Paragraph("A telescoper alone does not annihilate %. The steps that follow carry the right-hand side along, which can raise the order.", formula(s.Call()))
		}
	}
	p.remarks("This was assumed, not proved:", s.Assumptions)
	if len(s.Arguments) < 2 {
		return
	}
	var names, leading []document.Line
	for i, r := range s.Relations {
		names = append(names, formula(p.numbered(operatorLetters, i, len(s.Relations))))
		leading = append(leading, formula(s.Algebra.Monomial(r.Telescoper.Terms()[0].Exp)))
	}
	p.Paragraph("The reduced Gröbner basis is %, led by %.", document.Enumerate("", names...), document.Enumerate("", leading...))
	p.staircase(s.Algebra, s.Staircase)
}
