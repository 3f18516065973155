package telescoping

import (
	"slices"

	"github.com/staircase/staircase/telescoping/internal/form"
)

// widen drops the inequalities between the integers of an expression if its relations hold on the
// whole quadrant, as those of binomial(n,k) do. It cuts the quadrant as a proof by cases does.
func (s *solver) widen(f *function) {
	const mostCuts = 3
	w := widening{solver: s, f: f, budget: 400}
	identity := form.Point{}
	for _, v := range f.integers {
		identity[v] = form.Var(v).Add(form.Int(f.Start[v]))
	}
	var holds bool
	if s.attempt(func() { holds = w.holds(identity, f.integers, mostCuts) }) == nil && holds {
		f.Ranges, f.facts = nil, f.facts[:len(f.integers)]
	}
}

type widening struct {
	*solver
	f      *function
	budget int // of regions still to visit
}

// holds reports whether the relations hold at the values that the point takes for all free
// integers from 0 on.
func (w *widening) holds(point form.Point, free []string, cuts int) bool {
	region := w.space(free, direction{}.with(free))
	if w.budget--; w.budget < 0 || slices.ContainsFunc(w.f.Relations, func(r Relation) bool {
		return !region.Vanishes(apply(region, r.Telescoper, w.f.Term, point))
	}) {
		return false
	}
	// A step without a formula has its range settled from the facts alone.
	part := &function{Step: Step{Operation: Integral}, integers: free, direction: region.Direction}
	w.settleRange(part, region.Facts(), region.Divisors())
	if len(part.Conditions) > 0 {
		return false
	}
	if len(part.Ranges) > 0 {
		tied := part.facts[len(free)].Vars()
		both := form.Var(tied[0]).Add(form.Var(tied[1]))
		return cuts > 0 && w.holds(moved(point, tied[0], both), free, cuts-1) && w.holds(moved(point, tied[1], both.Add(form.Int(1))), free, cuts-1)
	}
	for _, v := range free {
		for value := range part.Start[v] {
			if !w.holds(moved(point, v, form.Int(value)), without(free, v), cuts) {
				return false
			}
		}
	}
	return true
}

func without(names []string, name string) []string {
	return slices.DeleteFunc(slices.Clone(names), func(v string) bool { return v == name })
}
