package derive

import (
	"slices"

	"github.com/staircase/staircase/internal/fault"
	"github.com/staircase/staircase/internal/tree"
	"github.com/staircase/staircase/ore"
	"github.com/staircase/staircase/ore/expr"
	"github.com/staircase/staircase/telescoping/internal/chain"
	"github.com/staircase/staircase/telescoping/internal/form"
	"github.com/staircase/staircase/telescoping/internal/record"
)

// lift replaces the sums and integrals in e that depend on the variables by calls of functions,
// whose equations it derives. It does the same for the definitions that e calls, or writes them out.
func (s *Solver) lift(e expr.Expr, scope []ore.Generator, dir chain.Direction) expr.Expr {
	return tree.Rewrite(e, func(call expr.Expr) (expr.Expr, bool) {
		switch {
		case call.Name() == "derivative":
			if inner := call.Args()[0]; s.Derived[inner.Name()] == nil {
				s.define(s.DefinitionOf(inner.Name()))
			}
		case s.Derived[call.Name()] != nil:
		case s.Lookup(call.Name()) >= 0:
			def := s.DefinitionOf(call.Name())
			if len(def.Arguments) != len(call.Args()) {
				form.Fail(fault.Input("%s takes %d arguments", def.Name, len(def.Arguments)))
			}
			if _, ok := tree.AsBinder(def.Body); !ok || len(def.Arguments) == 0 {
				return s.lift(def.Body.Subst(tree.Bind(tree.Variables(def.Arguments), call.Args())), scope, dir), true
			}
			s.define(def)
		case call.IsBinder():
			chain.RequireRange(call)
			if terms, short := summands(call); short && (terms.Kind() != expr.KindSum || len(terms.Args()) <= fewTerms) && tree.HasBinder(call.Args()[0]) {
				return s.lift(terms, scope, dir), true
			}
			var lifted expr.Expr
			err := s.Attempt(func() { lifted = s.liftBinder(call, scope, dir) })
			if terms, short := summands(call); err != nil && short {
				return s.lift(terms, scope, dir), true
			} else if err != nil {
				form.Fail(err)
			}
			return lifted, true
		}
		return call, false
	})
}

// fewTerms is the number of inner sums that are derived one by one, rather than as one family.
const fewTerms = 4

// summands writes out a sum whose limits are whole numbers not far apart.
func summands(e expr.Expr) (expr.Expr, bool) {
	args := e.Args()
	if e.Name() != "sum" {
		return e, false
	}
	first, okFirst := form.WholeNumber(args[2])
	last, okLast := form.WholeNumber(args[3])
	if !okFirst || !okLast || last-first >= form.MaxRank {
		return e, false
	}
	var terms []expr.Expr
	for k := first; k <= last; k++ {
		terms = append(terms, args[0].Subst(map[string]expr.Expr{args[1].Name(): expr.Int(int64(k))}))
	}
	return expr.Add(terms...), true
}

func (s *Solver) define(def record.Definition) {
	job := chain.Task{Operation: record.Expression, Term: def.Body}
	if binder, ok := tree.AsBinder(def.Body); ok {
		job = s.BinderTask(binder, def.Arguments)
	}
	job.Name, job.Arguments, job.Inner = def.Name, def.Arguments, true
	s.derive(job)
}

func (s *Solver) liftBinder(binder expr.Expr, scope []ore.Generator, dir chain.Direction) expr.Expr {
	args := binder.Args()
	if binder.Name() == "integral" {
		args[0] = withRootsApart(args[0])
	}
	var inside, outside []expr.Expr
	for _, f := range tree.Factors(args[0]) {
		if f.Has(args[1].Name()) || binder.Name() == "invlaplace" {
			inside = append(inside, f)
		} else {
			outside = append(outside, s.lift(f, scope, dir))
		}
	}
	args[0] = expr.Mul(inside...)
	binder = expr.Call(binder.Name(), args...)
	arguments := slices.DeleteFunc(slices.Clone(scope), func(g ore.Generator) bool { return !binder.Has(g.Var) })
	if len(arguments) == 0 {
		return expr.Mul(append(outside, s.WriteOut(binder))...)
	}
	job := s.BinderTask(binder, scope)
	job.Arguments, job.Direction, job.Inner = arguments, dir, true
	for _, f := range s.Earlier {
		if body, ok := f.Definition(); ok && s.Inline(body).Equal(binder) && slices.Equal(f.Family.Formals(), arguments) && s.serves(f, dir) {
			return expr.Mul(append(outside, f.Call())...)
		}
	}
	job.Name = s.Fresh("S")
	return expr.Mul(append(outside, s.derive(job).Call())...)
}

// withRootsApart writes a term so that the roots in its denominator, and in that of an inner
// integral that does not bind them, are factors of their own. They then leave the integrals that
// they do not concern, which are regular where those roots vanish.
func withRootsApart(term expr.Expr) expr.Expr {
	var factors []expr.Expr
	isRoot := func(e expr.Expr) bool { return isReciprocal(e) && e.Args()[0].Name() == "sqrt" }
	for _, f := range tree.Factors(term) {
		parts, args := plainFactors(f), f.Args()
		switch {
		case f.IsBinder() && f.Name() == "integral":
			inner := tree.Factors(withRootsApart(args[0]))
			stays := func(e expr.Expr) bool { return !isRoot(e) || e.Has(args[1].Name()) }
			if parts = slices.DeleteFunc(slices.Clone(inner), stays); len(parts) > 0 {
				args[0] = expr.Mul(slices.DeleteFunc(inner, func(e expr.Expr) bool { return !stays(e) })...)
			}
			parts = append(parts, expr.Call(f.Name(), args...))
		case !slices.ContainsFunc(parts, isRoot):
			parts = []expr.Expr{f}
		}
		factors = append(factors, parts...)
	}
	return expr.Mul(factors...)
}
