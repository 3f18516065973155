package derive

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/staircase/staircase/internal/fault"
	"github.com/staircase/staircase/internal/lists"
	"github.com/staircase/staircase/internal/tree"
	"github.com/staircase/staircase/ore"
	"github.com/staircase/staircase/ore/expr"
	"github.com/staircase/staircase/ore/poly"
	"github.com/staircase/staircase/telescoping/internal/boundary"
	"github.com/staircase/staircase/telescoping/internal/chain"
	"github.com/staircase/staircase/telescoping/internal/creative"
	"github.com/staircase/staircase/telescoping/internal/form"
	"github.com/staircase/staircase/telescoping/internal/record"
)

// Solver derives the equations of functions, and adds them to its chain.
type Solver struct {
	*boundary.Settler
	// sumless says that a formula which holds a sum is of no use.
	sumless bool
}

// New returns a solver whose new functions avoid the names of e.
func New(ctx context.Context, opts record.Options, e expr.Expr) *Solver {
	s := &Solver{Settler: &boundary.Settler{Chain: chain.New(ctx, opts, e)}}
	s.Reduce = s.reduceSide
	s.Close = func(integral expr.Expr) expr.Expr {
		space := s.NewSpace(nil, nil)
		value, _, _ := s.ClosedForm(space, space.Of(integral), nil)
		return value.Expr()
	}
	return s
}

// stopError says how far the work had got when its context ended.
type stopError struct{ error }

func (e stopError) Unwrap() error { return e.error }

// during runs one stage of the work, and names it if the context ends meanwhile.
func (s *Solver) during(stage func() string, work func()) {
	err := form.Try(work)
	if _, named := errors.AsType[stopError](err); err != nil && !named && errors.Is(err, s.Ctx.Err()) {
		err = stopError{fmt.Errorf("%w, %s", err, stage())}
	}
	if err != nil {
		form.Fail(err)
	}
}

func (s *Solver) derive(job chain.Task) *chain.Function {
	f := &chain.Function{Step: record.Step{
		Name: job.Name, Arguments: tree.Variables(job.Arguments), Operation: job.Operation, Over: job.Over, Limits: job.Limits,
	}}
	s.during(func() string { return progress(f) }, func() { s.fill(f, job) })
	return f
}

// progress says how far the derivation of f has got.
func progress(f *chain.Function) string {
	switch {
	case f.Row == nil:
		return "while finding the shifts and derivatives of " + form.Brief(withBinomials(f.Term))
	case f.Relations == nil:
		return fmt.Sprintf("while seeking an operator (the term has rank %d)", len(f.Basis))
	}
	return fmt.Sprintf("while working out where the operator of order %d for %s holds", f.Relations[0].Telescoper.Order(), form.Brief(withBinomials(f.Term)))
}

// fill derives the step of f.
func (s *Solver) fill(f *chain.Function, job chain.Task) {
	job.Arguments = s.Adopt(job.Arguments...)
	keep := lists.Reversed(job.Arguments)
	all, scope := keep, job.Arguments
	if job.Operation != record.Expression {
		over := s.Adopt(ore.Generator{Var: job.Over, Shift: job.Operation == record.Sum})[0]
		all, scope = append([]ore.Generator{over}, keep...), append(slices.Clone(scope), over)
	}
	algebra := form.Must(ore.NewAlgebra(all...))
	if f.Algebra = algebra; len(keep) > 0 {
		f.Algebra = form.Must(ore.NewAlgebra(keep...))
	}
	f.Term = job.Term
	s.Orient(f, job)
	f.Domain = s.BaseNeeds(job.Term, slices.Concat(f.Integers, tree.Discrete(all))...)
	plain, lifted := *f, s.lift(job.Term, scope, s.Within(f))
	err := s.Attempt(func() { s.relateOnce(f, algebra, lifted, func() { s.relate(f, job, algebra, lifted) }) })
	if errors.Is(err, creative.ErrMixed) { // q^k may be no more than a geometric factor
		*f = plain
		if s.WithoutPowersOf(job.Over, func() { s.relate(f, job, algebra, lifted) }) == nil {
			err = nil
		}
	}
	if errors.Is(err, boundary.ErrPiecewise) && job.Operation == record.Sum && job.Limits != nil {
		for _, term := range s.inPieces(&plain, job.Term, scope) {
			*f = plain
			if s.Attempt(func() { s.relate(f, job, algebra, term) }) == nil {
				f.Term, f.Basis, err = withBinomials(f.Term), lists.Map(f.Basis, withBinomials), nil
				break
			}
		}
	}
	if err != nil {
		form.Fail(err)
	}
	if job.Inner && job.Limits == nil && (job.Operation == record.Sum || job.Operation == record.Integral) {
		f.Assumptions = append(f.Assumptions, fmt.Sprintf("the %s over %s leaves no boundary terms", f.Operation, f.Over))
	}
	if job.Inner {
		f.Family = s.family(f, job.Arguments)
		s.Derived[f.Name], s.Families[f.Name], s.Earlier = f, f.Family, append(s.Earlier, f)
	}
}

// relate finds the relations of f for a term in which the inner sums and integrals are calls.
func (s *Solver) relate(f *chain.Function, job chain.Task, algebra ore.Algebra, lifted expr.Expr) {
	f.Term = lifted
	formal := s.NewSpace(lists.AppendNew(tree.Discrete(algebra.Generators()), f.Integers...), nil)
	term := formal.Of(f.Term)
	forms := []form.Form{term}
	if term.IsZero() || job.Operation == record.Expression && formal.Vanishes(term) {
		forms = []form.Form{{}, form.FromRat(form.Int(1))}
	}
	s.RequireValues(f, formal)
	module := s.span(formal, algebra, f.Term, forms...)
	if job.Operation == record.Sum {
		module = module.WithIndexPowers()
	}
	f.Basis, f.Row, f.System = module.Basis, module.Rows[0], module.System

	if job.Operation == record.Expression {
		s.annihilateTerm(f)
	} else if err := s.Attempt(func() { s.findTelescopers(f) }); errors.Is(err, creative.ErrNoAntidifference) && job.Operation == record.Contour {
		// The term may still be a derivative but for a residue at 0, which is that of a logarithm.
		module = formal.Module(algebra, term, formal.Of(expr.Call("log", expr.Sym(job.Over))))
		f.Basis, f.Row, f.System = module.Basis, module.Rows[0], module.System
		s.findTelescopers(f)
	} else if err != nil {
		form.Fail(err)
	}
	s.Settle(f, formal)
	if job.Inner {
		s.Widen(f, formal)
	}
}

// span returns the module of some forms of a term. If there is none, it tells apart a term that is
// holonomic in each variable by itself.
func (s *Solver) span(formal *form.Space, algebra ore.Algebra, term expr.Expr, forms ...form.Form) (module form.Module) {
	err := s.Attempt(func() { module = formal.Module(algebra, forms...) })
	generators := algebra.Generators()
	if errors.Is(err, form.ErrNotHolonomic) && len(generators) > 1 && !slices.ContainsFunc(generators, func(g ore.Generator) bool {
		alone := s.NewSpace(formal.Integers, nil)
		return s.Attempt(func() { alone.Module(form.Must(ore.NewAlgebra(g)), alone.Of(term)) }) != nil
	}) {
		err = fault.Mark(form.ErrNotHolonomic, fault.Input("%s is holonomic in each of %s by itself, but the equation in one has coefficients that are "+
			"not rational in another, so there is no equation of this kind; leave a variable out, or put a new one in place of its exponential or cosine",
			form.Brief(s.Inline(term)), strings.Join(tree.Variables(generators), " and ")))
	}
	return form.Must(module, err)
}

func (s *Solver) annihilateTerm(f *chain.Function) {
	f.Ideal = form.Must(f.System.Annihilator(s.Ctx, f.Row, ore.DegRevLex))
	if basis := f.Ideal.Basis(); len(basis) == 1 {
		f.Ideal = form.Must(f.Algebra.Ideal(s.Ctx, ore.DegRevLex, pythagorean(basis[0].Primitive())))
	}
	f.Staircase = form.Must(f.Ideal.Staircase())
	for _, p := range f.Ideal.Basis() {
		f.Relations = append(f.Relations, record.Relation{Telescoper: p.Primitive()})
	}
}

// pythagorean removes from the coefficients the squares of constant sines.
func pythagorean(p ore.Operator) ore.Operator {
	terms := p.Terms()
	for i, t := range terms {
		terms[i].Coeff = form.Pythagorean(t.Coeff.Num()).Rat()
	}
	if terms[0].Coeff.IsZero() {
		return p
	}
	return form.Must(p.Algebra().Operator(terms...))
}

// findTelescopers sets the relations of f from its system, whose first generator is the one summed
// or integrated over.
func (s *Solver) findTelescopers(f *chain.Function) {
	generators := f.System.Algebra.Generators()
	p := creative.Problem{Over: generators[0], Keep: generators[1:], Matrices: map[string][][]poly.Rat{}, Term: f.Row, MaxOrder: s.MaxOrder}
	p.AnyPoles = f.Limits == nil && (f.Operation == record.Sum || f.Operation == record.Integral)
	p.Compact = s.Compact && f.Limits == nil && f.Operation == record.Sum
	for i, g := range generators {
		p.Matrices[g.Var] = f.System.Matrices[i]
	}
	result, err := creative.Solve(s.Ctx, p)
	if err != nil {
		if !errors.Is(err, creative.ErrNoAntidifference) {
			err = fmt.Errorf("the %s of %s over %s: %w", f.Operation, form.Brief(f.Term), f.Over, err)
		}
		form.Fail(err)
	}
	f.Staircase = result.Staircase
	for _, r := range result.Relations {
		terms := make([]ore.Term, len(r.Coeffs))
		for i, c := range r.Coeffs {
			terms[i] = ore.Term{Exp: make([]int, len(f.Algebra.Generators())), Coeff: c.Rat()}
			copy(terms[i].Exp, r.Monomials[i])
		}
		f.Relations = append(f.Relations, record.Relation{Telescoper: form.Must(f.Algebra.Operator(terms...)), Certificate: r.Certificate, Fractions: r.Fractions, Shifts: r.Shifts})
	}
}

// Annihilator returns the operators in the arguments that annihilate e for generic parameters.
func (s *Solver) Annihilator(e expr.Expr, arguments []ore.Generator) (ore.Ideal, record.Derivation) {
	id, f := s.annihilator(e, arguments)
	return id, s.DerivationOf(f)
}

func (s *Solver) annihilator(e expr.Expr, arguments []ore.Generator) (ore.Ideal, *chain.Function) {
	if len(arguments) == 0 {
		form.Fail(fault.Input("an annihilator needs at least one variable"))
	}
	arguments = s.Adopt(arguments...)
	e = s.lift(e, arguments, chain.Direction{}.With(tree.Discrete(arguments)))
	f, ok := s.Derived[e.Name()]
	if !ok || !f.Call().Equal(e) || !slices.Equal(f.Family.Formals(), arguments) || len(f.Family.Others) > 0 || len(f.Family.Own) == 0 {
		f = s.derive(chain.Task{Name: s.Fresh("F"), Operation: record.Expression, Term: e, Arguments: arguments})
		return f.Ideal, f
	}
	for v, from := range f.Start {
		f.Start[v] = max(from, 0)
	}
	system := ore.System{Algebra: f.Algebra, Matrices: lists.Reversed(f.Family.System.Matrices)}
	return form.Must(system.Annihilator(s.Ctx, f.Family.Row, ore.DegRevLex)), f
}
