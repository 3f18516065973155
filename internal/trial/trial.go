package trial

import (
	"context"
	"errors"
	"slices"

	"github.com/staircase/staircase/internal/direct"
	"github.com/staircase/staircase/internal/domain"
	"github.com/staircase/staircase/internal/lists"
	"github.com/staircase/staircase/ore/expr"
)

// Term is a coefficient times a partial derivative of a formula. Shifts are already substituted.
// The zero Expr is the number 0, so the coefficient must be given.
type Term struct {
	Coefficient, Formula expr.Expr
	Orders               map[string]int
}

// Statement says that the sums of Left and of Right are equal at every point of Domain at which the
// names of Integers are integers, and the others real and generic.
type Statement struct {
	Definitions []direct.Definition
	Left, Right []Term
	Integers    []string
	Domain      domain.Domain
	// Suspects are formulas near whose zeros the statement may fail.
	Suspects []expr.Expr
}

// Verdict is the result of a test.
type Verdict int

// The verdicts.
const (
	// Undecided says that no point could be compared, or that a doubtful or exceptional one could not.
	Undecided Verdict = iota
	// Agrees says that the sides were equal wherever they were compared.
	Agrees
	// Fails says that at some point the sides differ, or one has no value.
	Fails
)

func (v Verdict) String() string { return [...]string{"undecided", "agrees", "fails"}[v] }

// Outcome is a verdict with its evidence.
type Outcome struct {
	Verdict Verdict
	// Points is the number of points at which the sides agreed.
	Points int
	// At is where the statement fails, or the point that left it undecided, if one did.
	At domain.Point
	// Left and Right are the sides at a point where they differ.
	Left, Right direct.Value
	// Certain says that a failure was found in fractions or proven enclosures, not by estimates.
	Certain bool
	// Reason says why the verdict is not Agrees, without naming the point.
	Reason string
	// Cause is the error of a side that has no value at the point, or could not be evaluated there.
	Cause error
}

// Effort says how hard to try.
type Effort int

// The efforts.
const (
	// Quick is for the test of every result.
	Quick Effort = iota
	// Thorough is for the search for a counterexample.
	Thorough
)

// plan is what an effort allows.
type plan struct {
	// budget bounds all work, and leisure that on optional points.
	budget, leisure direct.Budget
	// depth is how far beyond the corner the integers go, and hits how many points a line gets.
	depth, hits int
	// precise is the number of points that are done in big floats although the screen passed them.
	precise int
	// wide asks for more values of the real names.
	wide bool
}

var plans = map[Effort]plan{
	Quick:    {budget: 12e6, leisure: 25e4, depth: 3, hits: 2},
	Thorough: {budget: 12e7, leisure: 15e6, depth: 10, hits: 5, precise: 4, wide: true},
}

// Test compares the sides of a statement. Its error is that of the context or of a malformed formula.
// Tests in one context of package recall share their integrals and series, and must run one at a time. Each spends its
// budget as if it were alone.
func Test(ctx context.Context, s Statement, effort Effort) (Outcome, error) {
	plan := plans[min(max(effort, Quick), Thorough)]
	s.Domain = withBases(s)
	j, err := newJudge(ctx, s, plan.budget)
	if errors.Is(err, direct.ErrCannotTell) {
		return Outcome{Reason: err.Error(), Cause: err}, nil
	} else if err != nil {
		return Outcome{}, err
	}
	var integers, reals []string
	for _, name := range lists.Union(j.program.Names(), s.Domain.Free()) {
		if slices.Contains(s.Integers, name) {
			integers = append(integers, name)
		} else {
			reals = append(reals, name)
		}
	}
	found := survey(s, integers, reals)
	grid := newLattice(integers, s.Domain, found)
	j.space = newSpace(ctx, reals, s.Definitions, grid.rest, found, plan.wide)
	r := run{judge: j, plan: plan, leisure: plan.leisure}
	r.visit(grid, grid.sites(plan, j.space))
	if err := ctx.Err(); err != nil {
		return Outcome{}, err
	}
	return r.outcome(), nil
}

// run is the state of a test.
type run struct {
	*judge
	plan    plan
	leisure direct.Budget
	// agreed lists the points that were compared, and weak those at which both sides were lost in the error.
	agreed []domain.Point
	weak   []finding
	// failure ends the run, doubt keeps it from agreeing, and skipped explains a run without a point.
	failure, doubt, skipped *Outcome
}

// priority says what is done to reach a point.
type priority int

const (
	optional    priority = iota // it is tried while there is leisure
	wanted                      // it is tried until a quarter of the budget is spent
	exceptional                 // it leaves a doubt if the budget does not reach to it
)

// only returns the priority if a condition holds, and otherwise the lowest.
func (p priority) only(condition bool) priority {
	if condition {
		return p
	}
	return optional
}

// takes reports whether points of a priority are still tried.
func (r *run) takes(p priority) bool {
	switch {
	case r.failure != nil || r.ctx.Err() != nil:
		return false
	case p == exceptional || len(r.agreed)+len(r.weak) == 0:
		return true
	}
	return r.budget > r.plan.budget/4*3 && (p == wanted || r.leisure > 0)
}

func (r *run) try(p domain.Point, priority priority) {
	if !r.takes(priority) {
		return
	}
	before, work := r.budget, r.budget/2
	if len(p) == 0 {
		work = r.budget
	} else if priority != exceptional && len(r.agreed)+len(r.weak) > 0 {
		work = r.budget / 12
	}
	if r.record(p, r.examine(p, work), priority == exceptional); priority == optional {
		r.leisure -= before - r.budget + pointCost
	}
}

// pointCost is about the work of choosing a point and comparing its values.
const pointCost = 1000

func (r *run) record(p domain.Point, f finding, needed bool) {
	switch f.kind {
	case equal:
		r.agreed = append(r.agreed, p)
	case vanishing:
		f.exceptional = needed
		r.weak = append(r.weak, f)
	case unequal, valueless:
		f.Verdict = Fails
		r.failure = &f.Outcome
	default:
		if r.doubt == nil && (f.kind == suspicious || needed && errors.Is(f.Cause, direct.ErrBudget)) {
			r.doubt = &f.Outcome
		}
		if r.skipped == nil {
			r.skipped = &f.Outcome
		}
	}
}

// visit goes through the needed sites with one choice of the real names, then varies those, and
// spends its leisure on the other sites.
func (r *run) visit(grid *lattice, sites []site) {
	var starts []domain.Point
	pass := func(needed bool) {
		for _, s := range sites {
			if (s.priority > optional) != needed || !r.takes(s.priority) {
				continue
			}
			if p, ok := r.space.complete(grid.point(s.at), ""); ok {
				r.try(p, s.priority)
				starts = append(starts, p)
			}
		}
	}
	vary := func(p domain.Point, priority priority) {
		if r.takes(priority) {
			for _, q := range r.space.variations(p) {
				r.try(q, priority)
			}
		}
	}
	if pass(true); len(starts) == 0 {
		pass(false)
	}
	if last := len(starts) - 1; last >= 0 {
		// The corner is often degenerate, and the last site is beyond every exception.
		order := append([]int{min(2, last), 0, last}, lists.Count(0, len(starts))...)
		for turn, i := range order {
			if slices.Index(order, i) == turn && (turn == 0 || r.sampled || r.plan.wide || r.space.branched) {
				vary(starts[i], wanted.only(turn == 0 || turn <= 2 && len(r.space.radial) > 0))
			}
			if turn == 2 && slices.ContainsFunc(sites, func(s site) bool { return s.priority > optional }) {
				pass(false)
			}
		}
	}
	if len(starts) == 0 {
		if p, ok := r.statement.Domain.Witness(r.statement.Integers); ok {
			for _, name := range grid.names {
				if p[name] == nil {
					p[name] = wholeRat(1)
				}
			}
			if p, ok = r.space.complete(p, ""); ok {
				r.try(p, wanted)
			}
		}
	}
	r.sharpen()
}

// sharpen repeats some points in big floats: those whose error was large, the last first since it is
// furthest out; one that told nothing if no other did; and for a thorough test a few that agreed, to see
// differences that are too small for the screen.
func (r *run) sharpen() {
	r.closed = !r.sampled
	weak, agreed := r.weak, r.agreed
	again := func(f finding) {
		if r.failure == nil {
			prec := uint(min(1<<12, max(f.noise+20, 0))) + direct.Coarse + 12
			r.record(f.At, r.settle(f.At, prec, f, r.budget/2), false)
		}
	}
	for i := 0; i < len(weak) && i < 3 && len(r.agreed) == 0; i++ {
		again(weak[i])
	}
	floor := r.budget / 2
	for i, f := range slices.Backward(weak) {
		if (f.noise > -20 && f.exceptional || i >= len(weak)-r.plan.precise) && r.budget > floor {
			again(f)
		}
	}
	count := min(r.plan.precise, len(agreed))
	for i := 0; i < count && r.sampled && r.failure == nil && r.budget > r.plan.budget/2; i++ {
		p := agreed[i*len(agreed)/count]
		if f := r.settle(p, closedPrec, finding{}, r.budget/8); f.kind != equal {
			r.record(p, f, false)
		}
	}
}

func (r *run) outcome() (o Outcome) {
	switch {
	case r.failure != nil:
		o = *r.failure
	case r.doubt != nil:
		o = *r.doubt
	case len(r.agreed) > 0:
		o.Verdict = Agrees
	case r.skipped != nil:
		o = *r.skipped
	case len(r.weak) > 0:
		o.Reason = "both sides are lost in the error"
	default:
		o.Reason = "no point of the domain was found"
	}
	o.Points = len(r.agreed)
	return o
}
