package telescoping

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"math/big"
	"slices"
	"strconv"

	"github.com/staircase/staircase/internal/fault"
	"github.com/staircase/staircase/ore"
	"github.com/staircase/staircase/ore/expr"
	"github.com/staircase/staircase/ore/poly"
	"github.com/staircase/staircase/telescoping/internal/creative"
	"github.com/staircase/staircase/telescoping/internal/form"
	"github.com/staircase/staircase/telescoping/internal/local"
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
		return fmt.Sprintf("while seeking an operator for a term of rank %d", len(f.Basis))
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

// requireValues records what the term needs to have a value where it calls a special function at a
// singular point, as Gauss's sum does.
func (s *solver) requireValues(f *function, formal *form.Space) {
	contains(f.Term, func(e expr.Expr) bool {
		if excess, ok := formal.Excess(e); ok && !excess.Has(f.Over) {
			s.require(f, local.Conditions{excess})
		}
		return false
	})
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

// direction weighs the integer variables. Far out along it, every linear form has a known sign.
type direction map[string]*big.Rat

// weights extends a direction to the discrete generators. The new weights are unrelated, so that
// no linear form with small coefficients vanishes on them.
func (s *solver) weights(generators []ore.Generator) direction {
	return direction{}.with(discrete(generators))
}

func (d direction) with(integers []string) direction {
	d = maps.Clone(d)
	if d == nil {
		d = direction{}
	}
	for _, v := range integers {
		if _, ok := d[v]; !ok {
			d[v] = new(big.Rat).SetInt(new(big.Int).Exp(big.NewInt(1009), big.NewInt(int64(len(d))), nil))
		}
	}
	return d
}

// orient chooses the variables that are taken for large integers, and their direction.
//
// A discrete argument on which the limits of a finite sum do not depend, while they depend on
// something else, is left a free parameter if the term is continuous in it. The result then holds
// for all of its values, whatever their order with the limits.
func (s *solver) orient(f *function, job task) {
	f.integers = discrete(job.arguments)
	if job.operation == Sum && job.limits != nil {
		inLimits := appendNew(job.limits.Lower.Free(), job.limits.Upper.Free()...)
		for _, g := range append(slices.Clone(job.arguments), ore.Generator{Var: job.over}) {
			if !g.Shift && slices.Contains(inLimits, g.Var) {
				form.Fail(fault.Input("the limits of the sum over %s cannot depend on %s", job.over, g.Var))
			}
		}
		if len(inLimits) > 0 && form.Infinity(job.limits.Lower) == 0 && form.Infinity(job.limits.Upper) == 0 {
			f.integers = slices.DeleteFunc(f.integers, func(v string) bool { return s.continuousIn(job.term, v) })
		}
		f.integers = appendNew(f.integers, inLimits...)
	}
	if job.operation != Sum && job.limits != nil && (job.limits.Lower.Has(job.over) || job.limits.Upper.Has(job.over)) {
		form.Fail(fault.Input("the limits of the integral over %s cannot depend on %[1]s", job.over))
	}
	for _, v := range s.whole {
		if job.term.Has(v) || job.limits != nil && (job.limits.Lower.Has(v) || job.limits.Upper.Has(v)) {
			f.integers = appendNew(f.integers, v)
		}
	}
	f.direction = job.direction.with(f.integers)
	if job.operation == Sum && job.limits != nil && len(job.direction) == 0 && len(f.integers) > 1 {
		if first := f.direction; s.empty(f) {
			if f.direction = (direction{}).with(reversed(f.integers)); s.empty(f) {
				f.direction = first
			}
		}
	}
}

// empty reports whether, in its direction, the sum has no terms or a typical one is 0 or undefined.
func (s *solver) empty(f *function) bool {
	low, high := s.span(f)
	var term form.Form
	err := s.attempt(func() { term = s.space(append(slices.Clone(f.integers), f.Over), s.within(f)).Of(s.writeOut(f.Term)) })
	return low.Cmp(high) > 0 || err != nil || term.IsZero()
}

// continuousIn reports whether the value of e at an integer v is the limit of its values nearby.
func (s *solver) continuousIn(e expr.Expr, v string) bool {
	return !contains(e, func(part expr.Expr) bool {
		switch part.Name() {
		case "exp", "sin", "cos", "factorial", "gamma", "":
			return false
		case "binomial", "pochhammer":
			return part.Args()[1].Has(v)
		}
		return part.Kind() == expr.KindCall && part.Has(v)
	})
}

// span returns the weights of the limits of a sum.
func (s *solver) span(f *function) (low, high *big.Rat) {
	region := s.space(f.integers, f.direction)
	far := big.NewRat(1, 1)
	for _, w := range f.direction {
		far.Add(far, new(big.Rat).Abs(w))
	}
	weight := func(limit expr.Expr) *big.Rat {
		if sign := form.Infinity(limit); sign != 0 {
			return new(big.Rat).Mul(far, big.NewRat(int64(sign)*1_000_003, 1))
		}
		return region.Weight(linearLimit(region, limit))
	}
	return weight(f.Limits.Lower), weight(f.Limits.Upper)
}

func linearLimit(space *form.Space, limit expr.Expr) poly.Rat {
	r, ok := space.Of(limit).Rat()
	if !ok || !form.IsLinear(r) || r.Has("pi") {
		form.Fail(fault.Input("the limit %s of a sum must be linear, with rational coefficients", form.Brief(limit)))
	}
	return r
}

// within returns the direction of f, and for a sum a weight inside the positive part of its range.
func (s *solver) within(f *function) direction {
	d := maps.Clone(f.direction)
	if f.Operation == Sum && f.Limits != nil {
		low, high := s.span(f)
		if low.Sign() < 0 {
			low.SetInt64(0)
		}
		if high.Cmp(low) <= 0 {
			high.Add(low, big.NewRat(1, 1013))
		}
		d[f.Over] = between(low, high)
	}
	return d
}

// between returns a weight between two others that is no simple combination of them.
func between(low, high *big.Rat) *big.Rat {
	w := new(big.Rat).Sub(high, low)
	return w.Add(low, w.Mul(w, big.NewRat(381_973, 1_000_033)))
}
