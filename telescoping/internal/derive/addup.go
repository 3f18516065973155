package derive

import (
	"errors"
	"fmt"

	"github.com/staircase/staircase/internal/lists"
	"github.com/staircase/staircase/internal/tree"
	"github.com/staircase/staircase/ore"
	"github.com/staircase/staircase/telescoping/internal/chain"
	"github.com/staircase/staircase/telescoping/internal/creative"
	"github.com/staircase/staircase/telescoping/internal/form"
	"github.com/staircase/staircase/telescoping/internal/record"
)

// deriveOrAdd is derive, but adds up a sum between two numbers if it has no antidifference. Its
// relation then has no certificate.
func (s *Solver) deriveOrAdd(job chain.Task) (f *chain.Function) {
	err := s.Attempt(func() { f = s.derive(job) })
	if err == nil || job.Operation != record.Sum || job.Limits == nil || len(job.Arguments) > 0 || !chain.Finite(job.Limits) {
		return form.Must(f, err)
	}
	if names := lists.Union(job.Limits.Lower.Free(), job.Limits.Upper.Free()); len(names) > 0 {
		if errors.Is(err, creative.ErrNoAntidifference) {
			err = fmt.Errorf("%w; for a recurrence of the sum, add -shift %s", err, names[0])
		}
		form.Fail(err)
	}
	algebra := form.Must(ore.NewAlgebra(ore.Generator{Var: job.Over, Shift: true}))
	f = &chain.Function{Step: record.Step{
		Name: job.Name, Algebra: algebra, Operation: job.Operation, Term: s.WriteOut(job.Term), Over: job.Over, Limits: job.Limits,
		System: ore.System{Algebra: algebra},
	}}
	whole, _ := f.Definition()
	space := s.NewSpace(nil, nil)
	value := space.Pretty(space.Of(whole))
	if tree.HasBinder(value) {
		form.Fail(err)
	}
	f.Relations = []record.Relation{{
		Telescoper: form.Must(algebra.Parse("1")), RHS: value,
		Boundaries: []record.Boundary{{First: job.Limits.Lower, Last: job.Limits.Upper, Value: value, Reason: "the terms were added one by one"}},
	}}
	return f
}
