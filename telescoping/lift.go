package telescoping

import (
	"slices"

	"github.com/staircase/staircase/internal/fault"
	"github.com/staircase/staircase/ore"
	"github.com/staircase/staircase/ore/expr"
	"github.com/staircase/staircase/telescoping/internal/form"
)

func (s *solver) lookup(name string) int {
	return slices.IndexFunc(s.Definitions, func(d Definition) bool { return d.Name == name })
}

func (s *solver) definition(name string) Definition {
	i := s.lookup(name)
	if i < 0 {
		form.Fail(fault.Input("%s is not defined", name))
	}
	def := s.Definitions[i]
	if contains(def.Body, func(e expr.Expr) bool { return e.Kind() == expr.KindCall && s.lookup(e.Name()) >= i }) {
		form.Fail(fault.Input("the definition of %s may call only those before it", name))
	}
	checkDistinct(def.Arguments)
	return def
}

func factors(e expr.Expr) []expr.Expr {
	if e.Kind() == expr.KindProduct {
		return e.Args()
	}
	return []expr.Expr{e}
}

// asBinder writes a product with one sum or integral in it as that sum or integral.
func asBinder(e expr.Expr) (expr.Expr, bool) {
	list := factors(e)
	i := slices.IndexFunc(list, expr.Expr.IsBinder)
	if i < 0 {
		return e, false
	}
	args := list[i].Args()
	for _, f := range slices.Concat(list[:i], list[i+1:]) {
		if f.Has(args[1].Name()) || contains(f, expr.Expr.IsBinder) || list[i].Name() == "invlaplace" && len(f.Free()) > 0 {
			return e, false
		}
	}
	args[0] = expr.Mul(slices.Concat(list[:i], args[:1], list[i+1:])...)
	return expr.Call(list[i].Name(), args...), true
}

// lift replaces the sums and integrals in e that depend on the variables by calls of functions,
// whose equations it derives. It does the same for the definitions that e calls, or writes them out.
func (s *solver) lift(e expr.Expr, scope []ore.Generator, dir direction) expr.Expr {
	return rewrite(e, func(call expr.Expr) (expr.Expr, bool) {
		switch {
		case call.Name() == "derivative":
			if inner := call.Args()[0]; s.functions[inner.Name()] == nil {
				s.define(s.definition(inner.Name()))
			}
		case s.functions[call.Name()] != nil:
		case s.lookup(call.Name()) >= 0:
			def := s.definition(call.Name())
			if len(def.Arguments) != len(call.Args()) {
				form.Fail(fault.Input("%s takes %d arguments", def.Name, len(def.Arguments)))
			}
			if _, ok := asBinder(def.Body); !ok || len(def.Arguments) == 0 {
				return s.lift(def.Body.Subst(bind(variables(def.Arguments), call.Args())), scope, dir), true
			}
			s.define(def)
		case call.IsBinder():
			var lifted expr.Expr
			err := s.attempt(func() { lifted = s.liftBinder(call, scope, dir) })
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

// summands writes out a sum whose limits are whole numbers not far apart.
func summands(e expr.Expr) (expr.Expr, bool) {
	args := e.Args()
	if e.Name() != "sum" {
		return e, false
	}
	first, okFirst := wholeNumber(args[2])
	last, okLast := wholeNumber(args[3])
	if !okFirst || !okLast || last-first >= form.MaxRank {
		return e, false
	}
	var terms []expr.Expr
	for k := first; k <= last; k++ {
		terms = append(terms, args[0].Subst(map[string]expr.Expr{args[1].Name(): expr.Int(int64(k))}))
	}
	return expr.Add(terms...), true
}

func wholeNumber(e expr.Expr) (int, bool) {
	r, err := expr.ToRat(e)
	n, ok := form.AsInt(r)
	return n, ok && err == nil
}

func (s *solver) define(def Definition) {
	job := task{operation: Expression, term: def.Body}
	if binder, ok := asBinder(def.Body); ok {
		job = s.binderTask(binder, def.Arguments)
	}
	job.name, job.arguments, job.inner = def.Name, def.Arguments, true
	s.derive(job)
}

// binderTask reads a sum, an integral or a transform. Its bound variable gets a new name if one
// of the scope has the same.
func (s *solver) binderTask(binder expr.Expr, scope []ore.Generator) task {
	args := binder.Args()
	job := task{operation: Operation(binder.Name()), term: args[0], over: args[1].Name()}
	if slices.Contains(variables(scope), job.over) || slices.ContainsFunc(args[2:], func(a expr.Expr) bool { return a.Has(job.over) }) {
		name := s.fresh(job.over)
		job.term, job.over = job.term.Subst(map[string]expr.Expr{job.over: expr.Sym(name)}), name
	}
	exponent := expr.Mul(expr.Sym(job.over), args[2])
	switch binder.Name() {
	case "laplace":
		job.operation, job.limits = Integral, &Limits{Upper: expr.Sym("inf")}
		job.term = expr.Mul(job.term, expr.Call("exp", expr.Neg(exponent)))
	case "invlaplace":
		if job.term.Equal(expr.Int(1)) || job.term.Equal(expr.Int(0)) {
			form.Fail(fault.Input("%s is not a function", form.Brief(binder)))
		}
		job.term = expr.Mul(job.term, expr.Call("exp", exponent))
	default:
		job.limits = &Limits{args[2], args[3]}
	}
	return job
}

func (s *solver) liftBinder(binder expr.Expr, scope []ore.Generator, dir direction) expr.Expr {
	args := binder.Args()
	var inside, outside []expr.Expr
	for _, f := range factors(args[0]) {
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
		return expr.Mul(append(outside, s.writeOut(binder))...)
	}
	job := s.binderTask(binder, scope)
	job.arguments, job.direction, job.inner = arguments, dir, true
	for _, f := range s.order {
		if body, ok := f.Definition(); ok && body.Equal(binder) && slices.Equal(f.family.Formals(), arguments) {
			return expr.Mul(append(outside, f.Call())...)
		}
	}
	job.name = s.fresh("S")
	return expr.Mul(append(outside, s.derive(job).Call())...)
}

// writeOut replaces the calls of definitions by their bodies.
func (s *solver) writeOut(e expr.Expr) expr.Expr {
	return rewrite(e, func(call expr.Expr) (expr.Expr, bool) {
		if s.lookup(call.Name()) < 0 {
			return call, call.Name() == "derivative"
		}
		def := s.definition(call.Name())
		return s.writeOut(def.Body.Subst(bind(variables(def.Arguments), call.Args()))), true
	})
}
