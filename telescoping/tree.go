package telescoping

import (
	"slices"

	"github.com/staircase/staircase/ore/expr"
)

func symbols(names []string) []expr.Expr {
	list := make([]expr.Expr, len(names))
	for i, name := range names {
		list[i] = expr.Sym(name)
	}
	return list
}

func bind(names []string, args []expr.Expr) map[string]expr.Expr {
	values := map[string]expr.Expr{}
	for i, name := range names {
		values[name] = args[i]
	}
	return values
}

// rewrite rebuilds e with each outermost call that visit accepts replaced.
func rewrite(e expr.Expr, visit func(call expr.Expr) (expr.Expr, bool)) expr.Expr {
	if e.Kind() == expr.KindCall {
		if replaced, ok := visit(e); ok {
			return replaced
		}
	}
	return e.Map(func(_ int, a expr.Expr) expr.Expr { return rewrite(a, visit) })
}

// contains reports whether a part of e passes the test.
func contains(e expr.Expr, test func(expr.Expr) bool) bool {
	return test(e) || slices.ContainsFunc(e.Args(), func(a expr.Expr) bool { return contains(a, test) })
}
