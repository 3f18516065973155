package derive

import (
	"fmt"
	"maps"
	"slices"

	"github.com/staircase/staircase/internal/recall"
	"github.com/staircase/staircase/internal/tree"
	"github.com/staircase/staircase/ore"
	"github.com/staircase/staircase/ore/expr"
	"github.com/staircase/staircase/telescoping/internal/chain"
	"github.com/staircase/staircase/telescoping/internal/record"
)

// settledIntegrals holds the functions that a command has derived, by their problems.
type settledIntegrals struct{ functions map[string]chain.Function }

// relateOnce runs relate, unless f is a definite integral that the command has derived before: the proof of a closed
// form asks for the equation again. Only an integral in continuous variables that rests on no other step is kept.
func (s *Solver) relateOnce(f *chain.Function, algebra ore.Algebra, term expr.Expr, relate func()) {
	memory := recall.Of[settledIntegrals](s.Ctx)
	alone := func() bool {
		return len(s.Earlier)+len(s.Definitions)+len(s.Whole)+len(f.Integers)+len(f.Assumptions) == 0
	}
	if memory == nil || f.Operation != record.Integral || f.Limits == nil || s.Base != "" || len(tree.Discrete(algebra.Generators())) > 0 || !alone() {
		relate()
		return
	}
	key := fmt.Sprintln(term, f.Limits.Lower, f.Limits.Upper, algebra.Generators(), f.Domain, s.Assume, s.MaxOrder, s.Depth)
	if known, ok := memory.functions[key]; ok {
		known.Name = f.Name
		*f = unshared(known)
		return
	}
	if relate(); alone() {
		if memory.functions == nil {
			memory.functions = map[string]chain.Function{}
		}
		memory.functions[key] = unshared(*f)
	}
}

// unshared returns a copy of a function that its caller may amend.
func unshared(f chain.Function) chain.Function {
	f.Basis, f.Domain, f.Conditions, f.Relations = slices.Clone(f.Basis), slices.Clone(f.Domain), slices.Clone(f.Conditions), slices.Clone(f.Relations)
	f.Start, f.Equations = maps.Clone(f.Start), nil
	for i, r := range f.Relations {
		f.Relations[i].Certificate, f.Relations[i].Boundaries = slices.Clone(r.Certificate), slices.Clone(r.Boundaries)
	}
	return f
}
