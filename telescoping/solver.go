package telescoping

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strconv"

	"github.com/staircase/staircase/ore"
	"github.com/staircase/staircase/ore/expr"
	"github.com/staircase/staircase/ore/poly"
	"github.com/staircase/staircase/telescoping/internal/creative"
	"github.com/staircase/staircase/telescoping/internal/form"
)

// solver derives functions, and remembers them for the terms that call them.
type solver struct {
	ctx context.Context
	Options
	functions map[string]*function
	families  map[string]*form.Family
	order     []*function
	taken     map[string]bool // names that a new function must avoid
	depth     int             // of attempts to show that a right-hand side is 0
	whole     []string        // parameters that are integers
}

// task asks for the equations of one function.
type task struct {
	name      string
	operation Operation
	term      expr.Expr
	over      string
	limits    *Limits
	arguments []ore.Generator
	// direction, if set, holds weights of the integers about which the caller will use the function.
	direction direction
	// inner says that a term will call the function.
	inner bool
}

// function is a step together with what later steps need to know of it.
type function struct {
	Step
	family *form.Family
	ideal  ore.Ideal // of an Expression
	// integers are the variables that the relations take for large integers, in this direction.
	integers  []string
	direction direction
	facts     []poly.Rat
	// probes tell whether the conditions that involve a variable hold strictly at a value of it.
	probes []probe
	// entire says that a series converges faster than any geometric one.
	entire bool
	// equations holds the scalar equation in each argument, once it is needed.
	equations map[int][]poly.Poly
}

// probe is one of the conditions of a function, for a proof to choose its point by.
type probe func(v string, value poly.Rat) bool

func newSolver(ctx context.Context, opts Options, e expr.Expr) *solver {
	if opts.MaxOrder <= 0 {
		opts.MaxOrder = DefaultMaxOrder
	}
	s := &solver{
		ctx: ctx, Options: opts,
		functions: map[string]*function{}, families: map[string]*form.Family{}, taken: map[string]bool{},
	}
	take := func(part expr.Expr) bool { s.taken[part.Name()] = true; return false }
	contains(e, take)
	for _, def := range opts.Definitions {
		s.taken[def.Name] = true
		contains(def.Body, take)
	}
	return s
}

// fresh returns an unused name.
func (s *solver) fresh(stem string) string {
	name := stem
	for i := 1; s.taken[name] || name == "S"; i++ {
		name = stem + strconv.Itoa(i)
	}
	s.taken[name] = true
	return name
}

// space returns a new space: a region if dir is set, and otherwise a formal one.
func (s *solver) space(integers []string, dir direction) *form.Space {
	return form.NewSpace(s.ctx, form.Config{Integers: integers, Direction: dir, Functions: s.families})
}

// derivation returns the step of f after those that it rests on.
func (s *solver) derivation(f *function) Derivation {
	steps := []Step{f.Step}
	for _, g := range reversed(s.order) {
		calls := func(e expr.Expr) bool { return e.Kind() == expr.KindCall && e.Name() == g.Name }
		if g != f && slices.ContainsFunc(steps, func(t Step) bool { return contains(t.Term, calls) }) {
			steps = append(steps, g.Step)
		}
	}
	return Derivation{reversed(steps)}
}

// inline writes out the calls of all functions derived so far.
func (s *solver) inline(e expr.Expr) expr.Expr {
	var all Derivation
	for _, f := range s.order {
		all.Steps = append(all.Steps, f.Step)
	}
	return all.Inline(e)
}

// stopError says how far the work had got when its context ended.
type stopError struct{ error }

func (e stopError) Unwrap() error { return e.error }

// during runs one stage of the work, and names it if the context ends meanwhile.
func (s *solver) during(stage func() string, work func()) {
	err := form.Try(work)
	if _, named := errors.AsType[stopError](err); err != nil && !named && errors.Is(err, s.ctx.Err()) {
		err = stopError{fmt.Errorf("%w, %s", err, stage())}
	}
	if err != nil {
		form.Fail(err)
	}
}

func (s *solver) derive(job task) *function {
	f := &function{Step: Step{
		Name: job.name, Arguments: variables(job.arguments), Operation: job.operation, Over: job.over, Limits: job.limits,
	}}
	s.during(f.progress, func() { s.fill(f, job) })
	return f
}

// progress says how far the derivation of f has got.
func (f *function) progress() string {
	switch {
	case f.Row == nil:
		return "while finding the shifts and derivatives of " + form.Brief(f.Term)
	case f.Relations == nil:
		return fmt.Sprintf("while seeking an operator (the term has rank %d)", len(f.Basis))
	}
	return fmt.Sprintf("while working out where the operator of order %d for %s holds", f.Relations[0].Telescoper.Order(), form.Brief(f.Term))
}

// fill derives the step of f.
func (s *solver) fill(f *function, job task) {
	keep := reversed(job.arguments)
	all, scope := keep, job.arguments
	if job.operation != Expression {
		over := ore.Generator{Var: job.over, Shift: job.operation == Sum}
		all, scope = append([]ore.Generator{over}, keep...), append(slices.Clone(scope), over)
	}
	algebra := form.Must(ore.NewAlgebra(all...))
	if f.Algebra = algebra; len(keep) > 0 {
		f.Algebra = form.Must(ore.NewAlgebra(keep...))
	}
	f.Term = job.term
	s.orient(f, job)
	f.Term = s.lift(job.term, scope, s.within(f))

	formal := s.space(appendNew(discrete(all), f.integers...), nil)
	term := formal.Of(f.Term)
	forms := []form.Form{term}
	if term.IsZero() || job.operation == Expression && formal.Vanishes(term) {
		forms = []form.Form{{}, form.FromRat(form.Int(1))}
	}
	s.requireValues(f, formal)
	module := formal.Module(algebra, forms...)
	f.Basis, f.Row, f.System = module.Basis, module.Rows[0], module.System

	if job.operation == Expression {
		s.annihilateTerm(f)
	} else {
		s.findTelescopers(f)
	}
	switch {
	case job.operation == Expression:
		s.settleExpression(f)
	case job.operation == InverseLaplace:
		s.settleInverseLaplace(f)
	case job.operation == Contour:
		s.settleContour(f)
	case job.limits == nil && job.inner:
		f.Assumptions = append(f.Assumptions, fmt.Sprintf("the %s over %s leaves no boundary terms", f.Operation, f.Over))
	case job.limits == nil:
	case job.operation == Sum:
		s.settleSum(f, formal)
	default:
		s.settleIntegral(f)
	}
	if job.inner {
		f.family = s.family(f, job.arguments)
		s.functions[f.Name], s.families[f.Name], s.order = f, f.family, append(s.order, f)
	}
}

func (s *solver) annihilateTerm(f *function) {
	f.ideal = form.Must(f.System.Annihilator(s.ctx, f.Row, ore.DegRevLex))
	if basis := f.ideal.Basis(); len(basis) == 1 {
		f.ideal = form.Must(f.Algebra.Ideal(s.ctx, ore.DegRevLex, pythagorean(basis[0].Primitive())))
	}
	f.Staircase = form.Must(f.ideal.Staircase())
	for _, p := range f.ideal.Basis() {
		f.Relations = append(f.Relations, Relation{Telescoper: p.Primitive()})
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
func (s *solver) findTelescopers(f *function) {
	p := creative.Problem{Matrices: map[string][][]poly.Rat{}, Term: f.Row, MaxOrder: s.MaxOrder}
	for i, g := range f.System.Algebra.Generators() {
		p.Keep = append(p.Keep, creative.Var{Name: g.Var, Shift: g.Shift})
		p.Matrices[g.Var] = f.System.Matrices[i]
	}
	p.Over, p.Keep = p.Keep[0], p.Keep[1:]
	result, err := creative.Solve(s.ctx, p)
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
		f.Relations = append(f.Relations, Relation{Telescoper: form.Must(f.Algebra.Operator(terms...)), Certificate: r.Certificate})
	}
}
