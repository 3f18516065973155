package telescoping

import (
	"context"
	"slices"

	"github.com/staircase/staircase/internal/fault"
	"github.com/staircase/staircase/ore"
	"github.com/staircase/staircase/ore/expr"
	"github.com/staircase/staircase/telescoping/internal/form"
)

// DefaultMaxOrder is the order at which the search for a telescoper stops, unless told otherwise.
const DefaultMaxOrder = 24

// Options apply to every derivation. The zero value is ready for use.
type Options struct {
	// Definitions are the functions that formulas may call. Each may call those before it.
	Definitions []Definition
	// MaxOrder limits the order of a telescoper; in several variables, the size of its staircase.
	MaxOrder int
}

// Definition names a formula.
type Definition struct {
	Name string
	// Arguments tells for each argument whether it is discrete.
	Arguments []ore.Generator
	Body      expr.Expr
}

// Range is one summation or integration.
type Range struct {
	// Operation is Sum, Integral or Contour.
	Operation Operation
	Var       string
	// Limits may be nil for a sum or an integral.
	Limits *Limits
}

// Problem is a sum or an integral of Term.
type Problem struct {
	Term expr.Expr
	// Over lists the summations and integrations, innermost first.
	Over []Range
	// Keep lists the generators of the telescopers, smallest first. With none, the problem is
	// indefinite summation or integration.
	Keep []ore.Generator
}

// Telescope finds the telescopers of smallest order, their certificates, and with limits their
// right-hand sides. Each certificate has been checked exactly.
func Telescope(ctx context.Context, p Problem, opts Options) (d Derivation, err error) {
	defer form.Catch(&err)
	if len(p.Over) == 0 {
		return d, fault.Input("there is nothing to sum or integrate over")
	}
	s := newSolver(ctx, opts, p.Term)
	scope := reversed(p.Keep)
	for _, r := range reversed(p.Over) {
		if r.Operation != Sum && r.Operation != Integral && (r.Operation != Contour || r.Limits == nil) {
			return d, fault.Input("the range of %s must be a sum, an integral, or a contour with its radius", r.Var)
		}
		scope = append(scope, ore.Generator{Var: r.Var, Shift: r.Operation == Sum})
		s.taken[r.Var] = true
	}
	checkDistinct(scope)
	term := p.Term
	for i, r := range p.Over {
		scope = scope[:len(scope)-1]
		job := task{operation: r.Operation, term: term, over: r.Var, limits: r.Limits, arguments: scope}
		if i == len(p.Over)-1 {
			job.name = s.fresh("F")
			f := s.derive(job)
			s.solve(f)
			return s.derivation(f), nil
		}
		if r.Limits != nil && r.Operation != Contour {
			term = expr.Call(string(r.Operation), term, expr.Sym(r.Var), r.Limits.Lower, r.Limits.Upper)
			continue
		}
		job.name, job.inner = s.fresh("S"), true
		term = s.derive(job).Call()
	}
	return d, nil
}

// Annihilate returns the operators of the algebra that annihilate e, and their derivation.
func Annihilate(ctx context.Context, e expr.Expr, algebra ore.Algebra, opts Options) (id ore.Ideal, d Derivation, err error) {
	defer form.Catch(&err)
	s := newSolver(ctx, opts, e)
	id, d = s.annihilate(e, reversed(algebra.Generators()))
	return id, d, nil
}

// Derive is [Annihilate] for several of the definitions, which share their common steps. The
// last argument of a definition is its smallest variable.
func Derive(ctx context.Context, names []string, opts Options) (ids []ore.Ideal, ds []Derivation, err error) {
	defer form.Catch(&err)
	s := newSolver(ctx, opts, expr.Expr{})
	for _, name := range names {
		def := s.definition(name)
		id, d := s.annihilate(expr.Call(name, symbols(variables(def.Arguments))...), def.Arguments)
		ids, ds = append(ids, id), append(ds, d)
	}
	return ids, ds, nil
}

func (s *solver) annihilate(e expr.Expr, arguments []ore.Generator) (ore.Ideal, Derivation) {
	if len(arguments) == 0 {
		form.Fail(fault.Input("an annihilator needs at least one variable"))
	}
	e = s.lift(e, arguments, direction{}.with(discrete(arguments)))
	f, ok := s.functions[e.Name()]
	if !ok || !f.Call().Equal(e) || !slices.Equal(f.family.Formals(), arguments) || len(f.family.Others) > 0 || len(f.family.Own) == 0 {
		f = s.derive(task{name: s.fresh("F"), operation: Expression, term: e, arguments: arguments})
		return f.ideal, s.derivation(f)
	}
	system := ore.System{Algebra: f.Algebra, Matrices: reversed(f.family.System.Matrices)}
	return form.Must(system.Annihilator(s.ctx, f.family.Row, ore.DegRevLex)), s.derivation(f)
}

func checkDistinct(generators []ore.Generator) {
	names := variables(generators)
	for i, name := range names {
		if slices.Contains(names[:i], name) {
			form.Fail(fault.Input("the variable %s is named twice", name))
		}
	}
}

func variables(generators []ore.Generator) []string {
	names := make([]string, len(generators))
	for i, g := range generators {
		names[i] = g.Var
	}
	return names
}

func discrete(generators []ore.Generator) []string {
	return variables(slices.DeleteFunc(slices.Clone(generators), func(g ore.Generator) bool { return !g.Shift }))
}

func reversed[T any](list []T) []T {
	list = slices.Clone(list)
	slices.Reverse(list)
	return list
}
