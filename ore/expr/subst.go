package expr

import (
	"slices"
	"strconv"
)

// bound returns the variable that a call binds in its first argument.
func (n *node) bound() (string, bool) {
	if n.kind == KindCall && isBinder(n.name) && len(n.args) >= 2 && n.args[1].Kind() == KindSymbol {
		return n.args[1].Name(), true
	}
	return "", false
}

// Free returns the sorted names of the symbols in e, without bound variables, pi and inf.
func (e Expr) Free() []string {
	var free nameSet
	e.collect(&free, nil)
	slices.Sort(free.list)
	return free.list
}

// A nameSet is searched as a list while it is short, as most are.
type nameSet struct {
	list []string
	seen map[string]bool
}

func (s *nameSet) add(name string) {
	const short = 16
	if s.seen[name] || s.seen == nil && slices.Contains(s.list, name) {
		return
	}
	if s.list = append(s.list, name); s.seen != nil {
		s.seen[name] = true
	} else if len(s.list) > short {
		s.seen = map[string]bool{}
		for _, known := range s.list {
			s.seen[known] = true
		}
	}
}

func (e Expr) collect(free *nameSet, bound []string) {
	n := e.node()
	args := n.args
	if n.kind == KindSymbol && !isConstant(n.name) && !slices.Contains(bound, n.name) {
		free.add(n.name)
	} else if n.packed != nil {
		for _, name := range n.packed.vars {
			if !slices.Contains(bound, name) {
				free.add(name)
			}
		}
	} else if v, ok := n.bound(); ok {
		args[0].collect(free, append(bound, v))
		args = args[2:]
	}
	for _, a := range args {
		a.collect(free, bound)
	}
}

// Has reports whether the symbol v occurs in e other than as a bound variable.
func (e Expr) Has(v string) bool {
	n := e.node()
	if n.kind == KindSymbol {
		return n.name == v
	}
	if n.packed != nil {
		return slices.Contains(n.packed.vars, v)
	}
	args := n.args
	if b, ok := n.bound(); ok && b == v {
		args = args[2:]
	}
	return slices.ContainsFunc(args, func(a Expr) bool { return a.Has(v) })
}

// Subst replaces free symbols by their values, all at once. A bound variable that would capture a symbol of a
// value is renamed.
func (e Expr) Subst(values map[string]Expr) Expr {
	n := e.node()
	if n.kind == KindSymbol {
		if v, ok := values[n.name]; ok {
			return v
		}
		return e
	}
	if n.packed != nil && !slices.ContainsFunc(n.packed.vars, func(v string) bool { _, ok := values[v]; return ok }) {
		return e
	}
	old, first := n.operands(), 0
	var args []Expr // nil while none has changed
	if v, ok := n.bound(); ok {
		args, first = slices.Clone(old), 2
		args[0], args[1] = substUnder(args[0], v, values)
	}
	for i := first; i < len(old); i++ {
		if a := old[i].Subst(values); a != old[i] {
			if args == nil {
				args = slices.Clone(old)
			}
			args[i] = a
		}
	}
	if args == nil || slices.EqualFunc(args, old, func(a, b Expr) bool { return a.n == b.n }) {
		return e
	}
	return e.with(args).at(e.pos)
}

// substUnder substitutes in a body that binds v, and returns the new body and its variable.
func substUnder(body Expr, v string, values map[string]Expr) (Expr, Expr) {
	inner := map[string]Expr{}
	for name, value := range values {
		if name != v && body.Has(name) {
			inner[name] = value
		}
	}
	inValues := func(name string) bool {
		for _, value := range inner {
			if value.Has(name) {
				return true
			}
		}
		return false
	}
	fresh := v
	for i := 1; inValues(fresh) || fresh != v && body.Has(fresh); i++ {
		fresh = v + strconv.Itoa(i)
	}
	if fresh != v {
		inner[v] = Sym(fresh)
	}
	return body.Subst(inner), Sym(fresh)
}
