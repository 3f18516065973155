package derive

import (
	"slices"

	"github.com/staircase/staircase/internal/domain"
	"github.com/staircase/staircase/internal/fault"
	"github.com/staircase/staircase/internal/lists"
	"github.com/staircase/staircase/internal/tree"
	"github.com/staircase/staircase/ore"
	"github.com/staircase/staircase/ore/expr"
	"github.com/staircase/staircase/telescoping/internal/chain"
	"github.com/staircase/staircase/telescoping/internal/form"
	"github.com/staircase/staircase/telescoping/internal/record"
)

// finish returns the derivation of f for the caller, with all conditions in its last step. A name that
// may be an integer, and that the steps took for generic, gets those under which the relations hold
// at integers too.
func (s *Solver) finish(f *chain.Function, operators ...ore.Operator) record.Derivation {
	d := s.DerivationOf(f)
	restrict(d, record.Needs(d))
	where := record.Where(d)
	if _, found := where.Witness(f.Integers); !found {
		form.Fail(fault.Input("the equation of %s needs that %s, and no values were found that meet this", form.Brief(s.Inline(f.Term)), where))
	}
	body, ok := f.Definition()
	if f.Operation == record.Contour {
		body, ok = f.Term, true
	}
	if !ok {
		return d
	}
	body = s.Inline(body)
	generators := f.Algebra.Generators()
	generic := slices.DeleteFunc(lists.AppendNew(domain.Indices(body), tree.Discrete(generators)...), func(v string) bool {
		return v == f.Over || slices.Contains(f.Integers, v) && f.Start != nil || slices.Contains(generators, ore.Generator{Var: v})
	})
	if len(generic) == 0 {
		return d
	}
	statement := []expr.Expr{body}
	for _, r := range f.Relations {
		operators, statement = append(operators, r.Telescoper), append(statement, s.Inline(r.RHS))
	}
	for _, p := range operators {
		for _, t := range p.Terms() {
			statement = append(statement, body.Subst(form.Shifted(generators, t.Exp).Exprs()))
		}
	}
	needs := domain.AtIntegers(expr.Add(statement...), generic, f.Integers, where)
	if f.Solution != nil {
		all := domain.AtIntegers(expr.Add(append(statement, f.Solution.Formula)...), generic, f.Integers, where)
		if (tree.HasBinder(f.Solution.Formula) || f.Relations[0].Telescoper.Order() > 1) && slices.ContainsFunc(all, func(c domain.Condition) bool { return !where.With(needs...).Implies(c) }) {
			d.Steps[len(d.Steps)-1].Solution = nil // a formula that is still a sum, or solves a higher order, is not worth a narrower equation
		} else {
			needs = all
		}
	}
	for _, n := range tree.Discrete(generators) {
		if needs.Implies(domain.Fractional.Of(expr.Sym(n))) {
			form.Fail(fault.Input("%s has no value at large integers %s, and no range of integers was found on which its recurrence holds", form.Brief(body), n))
		}
	}
	restrict(d, needs)
	return d
}

// restrict adds conditions to the last step.
func restrict(d record.Derivation, conditions domain.Domain) {
	last := d.Result()
	last.Domain = last.Domain.With(conditions...)
	d.Steps[len(d.Steps)-1] = record.Worded(last)
}

// indices returns the parameters of a problem that most likely stand for integers.
func indices(p record.Problem) []string {
	bound := lists.Map(p.Over, func(r record.Range) string { return r.Var })
	return lists.Without(domain.Indices(p.Term), append(bound, tree.Variables(p.Keep)...)...)
}
