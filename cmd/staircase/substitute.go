package main

import (
	"context"

	"github.com/staircase/staircase/internal/cli"
	"github.com/staircase/staircase/ore/expr"
	"github.com/staircase/staircase/telescoping"
)

// substitute changes the variables of those integrals in a formula that need it, and says so.
func substitute(ctx context.Context, env *cli.Env, e *expr.Expr) error {
	changed, err := telescoping.Substitute(ctx, *e)
	if err == nil && !changed.Equal(*e) {
		env.Notef("by a change of variable, %s = %s", *e, changed)
		*e = changed
	}
	return err
}

// substituteProblem is substitute for the term of a problem and its innermost integral.
func substituteProblem(ctx context.Context, env *cli.Env, p *telescoping.Problem) error {
	r := p.Over[0]
	if r.Operation != telescoping.Integral || r.Limits == nil {
		return substitute(ctx, env, &p.Term)
	}
	integral := expr.Call("integral", p.Term, expr.Sym(r.Var), r.Limits.Lower, r.Limits.Upper)
	if err := substitute(ctx, env, &integral); err != nil {
		return err
	}
	args := integral.Args()
	p.Term, p.Over[0].Var, p.Over[0].Limits = args[0], args[1].Name(), &telescoping.Limits{Lower: args[2], Upper: args[3]}
	return nil
}
