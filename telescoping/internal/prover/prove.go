package prover

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"

	"github.com/staircase/staircase/internal/domain"
	"github.com/staircase/staircase/internal/lists"
	"github.com/staircase/staircase/internal/tree"
	"github.com/staircase/staircase/ore"
	"github.com/staircase/staircase/ore/expr"
	"github.com/staircase/staircase/telescoping/internal/derive"
	"github.com/staircase/staircase/telescoping/internal/form"
	"github.com/staircase/staircase/telescoping/internal/record"
)

// maxValues limits the initial values of a proof.
const maxValues = 2000

// Prove is [telescoping.Prove].
func Prove(ctx context.Context, claim record.Claim, opts record.Options) (proof record.Proof, err error) {
	defer form.Catch(&err)
	form.Must(ore.NewAlgebra(claim.Variable))
	s := derive.New(ctx, opts, expr.Expr{})
	return prove(ctx, claim, s.WriteOut(claim.Left), s.WriteOut(claim.Right), s.MaxOrder, 0), nil
}

// prover carries one proof. Its steps end early by verdict.
type prover struct {
	*derive.Solver
	record.Proof
	left, right expr.Expr
	// record collects the conditions of the initial values.
	record record.Step
	// said is the part of the domain that the reason states, and the conditions leave out.
	said domain.Domain
	// failures counts the initial values that could not be proved as claims of their own.
	failures int
}

// errDecided ends a proof whose verdict is set.
var errDecided = errors.New("decided")

func (p *prover) decide(v record.Verdict, format string, args ...any) {
	p.Verdict, p.Reason = v, fmt.Sprintf(format, args...)
	form.Fail(errDecided)
}

func newProver(ctx context.Context, claim record.Claim, left, right expr.Expr, maxOrder, depth int) *prover {
	p := &prover{
		Solver: derive.New(ctx, record.Options{MaxOrder: maxOrder, Assume: claim.Assume}, expr.Sub(left, right)),
		Proof:  record.Proof{Claim: claim, Factor: expr.Int(1)}, left: left, right: right,
	}
	p.Claim.Variable = p.Adopt(claim.Variable)[0]
	p.Depth, p.Guess, p.Taken[claim.Variable.Var] = depth, depth == 0, true
	return p
}

func prove(ctx context.Context, claim record.Claim, left, right expr.Expr, maxOrder, depth int) record.Proof {
	difference := expr.Sub(left, right)
	byCases := func() record.Proof {
		p := newProver(ctx, claim, left, right, maxOrder, depth)
		p.byCases()
		return worded(p.Proof, nil)
	}
	// The other names in limits are integers and nothing else, so cases come first for them.
	cased := depth == 0 && claim.Variable.Shift && len(lists.Without(domain.LimitSymbols(difference), claim.Variable.Var)) > 0
	if cased {
		if proof := byCases(); proof.Verdict != "" {
			return proof
		}
	}
	p := newProver(ctx, claim, left, right, maxOrder, depth)
	method := p.byExpansion
	if claim.Variable.Shift {
		method = p.byInduction
	} else if tree.InQSeries(difference, claim.Variable.Var) {
		p.Base = tree.EvidentBase(difference)
		method = p.byLimit
	}
	switch err := p.Attempt(method); {
	case errors.Is(err, errDecided):
	case errors.Is(err, form.ErrNotHolonomic) && depth == 0:
		form.Fail(err)
	default:
		p.Verdict, p.Reason = record.Undecided, err.Error()
	}
	if p.Verdict == record.Proved {
		proveReductions(ctx, p.Derivation, maxOrder)
	}
	narrow := p.Verdict == record.Proved && !p.coverIntegers()
	if p.Verdict == record.Proved && depth == 0 {
		p.requirePoint()
	}
	switch {
	case depth > 0 || cased:
	case claim.Variable.Shift && (p.Verdict == record.Undecided || narrow):
		if proof := byCases(); proof.Verdict != "" {
			return proof
		}
	case p.Verdict == record.Undecided && len(domain.Indices(expr.Sub(left, right))) > 0:
		// A claim in x about polynomials of degree n may yield to induction.
		claim = record.Claim{Left: claim.Left, Right: claim.Right, Variable: ore.Generator{Var: domain.Indices(expr.Sub(left, right))[0], Shift: true}, Assume: claim.Assume, Nonzero: claim.Nonzero}
		var other record.Proof
		if claim.Variable.Var != p.Claim.Variable.Var && p.Attempt(func() { other = prove(ctx, claim, left, right, maxOrder, 0) }) == nil && other.Verdict == record.Proved {
			return other
		}
	case p.Verdict == record.Refuted && !claim.Variable.Shift && claim.At == nil && p.Base == "":
		p.mentionPart()
	}
	return worded(p.Proof, p.said)
}

// requirePoint takes back a proof on a domain in which no point is found.
func (p *prover) requirePoint() {
	where, integers := p.Domain, domain.LimitSymbols(expr.Sub(p.left, p.right))
	if v := p.Claim.Variable; v.Discrete() {
		where, integers = where.With(domain.AtLeast(v.Var, p.Claim.From)), append(integers, v.Var)
	}
	if _, found := where.Witness(integers); !found {
		p.Verdict, p.Reason = record.Undecided, fmt.Sprintf("the proof needs that %s, and no values were found that meet this", where)
		p.Domain, p.Values = nil, nil
	}
}

// worded returns a proof with its conditions in English too, but for those that its reason has said.
func worded(p record.Proof, said domain.Domain) record.Proof {
	if p.Verdict == record.Proved {
		unsaid := p.Domain.Filter(func(c domain.Condition) bool { return !slices.ContainsFunc(said, c.Equal) })
		p.Conditions = lists.AppendNew(p.Conditions, unsaid.Sentences()...)
	}
	return p
}

// coverIntegers completes the domain of a proof for generic parameters, so that it holds too where
// they are integers. It reports whether it then holds for all of those from 0 on.
func (p *prover) coverIntegers() bool {
	v, difference := p.Claim.Variable, expr.Sub(p.left, p.right)
	start := map[string]int{}
	if len(p.Derivation.Steps) > 0 {
		maps.Copy(start, p.Derivation.Result().Start)
	}
	maps.DeleteFunc(start, func(name string, _ int) bool { return name == v.Var || p.Dilation.Has(name) })
	p.Domain = p.Domain.With(record.Needs(p.Derivation)...).With(p.record.Domain...).With(domain.From(start)...)
	for _, c := range p.Domain {
		if v.Shift && c.Has(v.Var) { // the induction passes through every earlier index
			p.Domain = p.Domain.With(c.UpTo(v.Var, p.Claim.From))
		}
	}
	generic := slices.DeleteFunc(domain.Indices(difference), func(name string) bool { _, whole := start[name]; return whole || name == v.Var })
	if v.Shift {
		start[v.Var] = p.Claim.From
	}
	needs := domain.AtIntegers(difference, generic, slices.Sorted(maps.Keys(start)), p.Domain.With(domain.From(start)...))
	p.Domain = p.Domain.With(needs...)
	for _, name := range generic {
		start[name] = 0
	}
	return !slices.ContainsFunc(needs, func(c domain.Condition) bool { return !domain.From(start).Implies(c) })
}

// annihilateDifference sets the operator, and gives up if it rests on an assumption.
func (p *prover) annihilateDifference() {
	difference := expr.Mul(p.Factor, expr.Sub(p.left, p.right))
	var kept bool
	if p.Derivation, kept = derive.Kept(p.Ctx, difference, p.Claim.Variable); !kept {
		_, p.Derivation = p.Annihilator(difference, []ore.Generator{p.Claim.Variable})
	}
	p.Operator = p.Derivation.Result().Relations[0].Telescoper
	if space := p.NewSpace(nil, nil); space.Vanishes(space.OfRat(p.Operator.Terms()[0].Coeff)) {
		p.decide(record.Undecided, "the leading coefficient of the operator is 0, by a relation among its constants")
	}
	if assumed := p.Derivation.Assumptions(); len(assumed) > 0 {
		p.decide(record.Undecided, "the operator rests on an assumption: %s", assumed[0])
	}
}
