package staircase

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/staircase/staircase/bigseries"
	"github.com/staircase/staircase/certificate"
	"github.com/staircase/staircase/certificate/check"
	"github.com/staircase/staircase/internal/direct"
	"github.com/staircase/staircase/internal/domain"
	"github.com/staircase/staircase/internal/fault"
	"github.com/staircase/staircase/internal/lists"
	"github.com/staircase/staircase/internal/recall"
	"github.com/staircase/staircase/internal/tree"
	"github.com/staircase/staircase/internal/unfold"
	"github.com/staircase/staircase/ore"
	"github.com/staircase/staircase/ore/expr"
	"github.com/staircase/staircase/telescoping"
)

// ProveRequest asks for a proof of an identity, or a counterexample.
type ProveRequest struct {
	// Claim is "LEFT = RIGHT", or an equation and a formula to put into it, as "a(n+1) = 2*a(n), a(n) = 2^n".
	Claim string
	// Variable may be left out if the claim has one free name, or none. Other names are parameters.
	Variable ore.Generator
	// From is the first value of a discrete variable.
	From int
	// At, if set, is the rational point about which a claim in a continuous variable is made.
	At string
	// Assume states what the names satisfy, as in "n >= m, x > 0".
	Assume string
	// MaxOrder limits the order of a telescoper; 0 means [telescoping.DefaultMaxOrder].
	MaxOrder int
}

// ProveResult is a verdict with its evidence.
type ProveResult struct {
	telescoping.Proof
	// Reading says whether e, E and I were read as parameters or as constants, if the claim holds one.
	Reading string
	// Notes tell how pasted text was read, and of changes of variable.
	Notes []string
	// Certificate is set if the claim is proved.
	Certificate *check.Certificate
	// Digits is, for an undecided claim without names, the number of digits to which the sides agree.
	Digits int
}

// Prove decides a claim. It is proved only if the checker confirms the proof with nothing assumed,
// and the sides agree numerically. An error is for bad input, for work that was stopped, and for a defect.
//
// The names e, E and I are parameters if the claim can be proved so, and otherwise the constants.
func Prove(ctx context.Context, r ProveRequest) (ProveResult, error) {
	var notes []string
	r, err := r.plain(&notes)
	if err != nil {
		return ProveResult{}, err
	}
	result, err := provePlain(recall.With(ctx), r)
	result.Notes = append(notes, result.Notes...)
	return result, withReading(err, notes)
}

func provePlain(ctx context.Context, r ProveRequest) (ProveResult, error) {
	claim, err := r.claim()
	if err != nil {
		return ProveResult{}, err
	}
	opts := telescoping.Options{MaxOrder: r.MaxOrder}
	constants := constantsIn(expr.Sub(claim.Left, claim.Right), claim.Variable.Var)
	maps.DeleteFunc(constants, func(name string, _ expr.Expr) bool { return claim.Assume.Has(name) })
	result, err := prove(ctx, claim, opts)
	if len(constants) == 0 || ctx.Err() != nil {
		return result, err
	}
	names := slices.Sorted(maps.Keys(constants))
	if err == nil && result.Verdict == telescoping.Proved {
		result.Reading = strings.Join(names, " and ") + " as real and generic"
		return result, nil
	}
	claim.Left, claim.Right = claim.Left.Subst(constants), claim.Right.Subst(constants)
	result, err = prove(ctx, claim, opts)
	for i, name := range names {
		names[i] = fmt.Sprintf("%s as the constant %s", name, constants[name])
	}
	result.Reading = strings.Join(names, " and ")
	return result, err
}

var imaginaryUnit = expr.Call("sqrt", expr.Int(-1))

// constantsIn returns the values of those names in e, the variable apart, that may stand for constants.
func constantsIn(e expr.Expr, variable string) map[string]expr.Expr {
	euler := expr.Call("exp", expr.Int(1))
	constants := map[string]expr.Expr{"e": euler, "E": euler, "I": imaginaryUnit}
	maps.DeleteFunc(constants, func(name string, _ expr.Expr) bool { return name == variable || !e.Has(name) })
	return constants
}

func (r ProveRequest) claim() (claim telescoping.Claim, err error) {
	claim = telescoping.Claim{Variable: r.Variable, From: r.From, Nonzero: nonzero}
	if r.At != "" {
		point, err := expr.Parse(r.At)
		if claim.At = point.Value(); err != nil || claim.At == nil {
			return claim, fault.Input("-at needs a rational number, not %.40q", r.At)
		}
	}
	if claim.Left, claim.Right, err = readClaim(r.Claim); err != nil {
		return claim, err
	}
	difference := expr.Sub(claim.Left, claim.Right)
	if claim.Variable = qVariable(difference, claim.Variable); claim.Variable.Var == "" {
		switch names := difference.Subst(constantsIn(difference, "")).Free(); len(names) {
		case 0:
			claim.Variable = ore.Generator{Var: "n", Shift: r.At == ""}
		case 1:
			claim.Variable = ore.Generator{Var: names[0], Shift: r.At == "" && (r.From != 0 || len(domain.Indices(difference)) > 0)}
		default:
			return claim, fault.Input("name one variable, with %s: the claim has %s", variableFlags(difference), strings.Join(names, ", "))
		}
	}
	if claim.Variable.Shift && r.At != "" || !claim.Variable.Shift && r.From != 0 {
		return claim, fault.Input("-from goes with -shift, and -at with -diff")
	}
	if claim.Assume, err = readAssumption(r.Assume, expr.Sub(claim.Left, claim.Right), claim.Variable); err != nil || !claim.Variable.Shift {
		return claim, err
	}
	if first, bounded := firstAssumed(claim.Assume, claim.Variable.Var); bounded && (claim.From == 0 || first > claim.From) {
		claim.From = first
	}
	if _, found := claim.Assume.With(domain.AtLeast(claim.Variable.Var, claim.From)).Witness([]string{claim.Variable.Var}); !found {
		return claim, fault.Input("-assume allows no integer %s >= %d; give the first value with -from", claim.Variable.Var, claim.From)
	}
	return claim, nil
}

// nonzero reports whether an enclosure of a constant leaves out 0.
func nonzero(ctx context.Context, constant expr.Expr) bool {
	const bits = 256
	// An enclosure of Gauss's function takes very long beside 1, and is not sought where an estimate leaves no hope.
	if tree.Contains(constant, func(e expr.Expr) bool { return e.Name() == "hyp2f1" }) && !tree.HasBinder(constant) {
		program, budget := direct.NewProgram(nil), direct.DefaultBudget/64
		if f, err := program.Compile(constant, nil); err == nil {
			if v, err := program.At(ctx, nil, bits, &budget, f); err == nil && (v[0].Re.Sign() == 0 || v[0].Im.Sign() != 0) {
				return false
			}
		}
	}
	value, err := bigseries.Enclose(ctx, constant, bits)
	return err == nil && value.Sign() != 0
}

// prove decides a claim in which every name is a parameter.
func prove(ctx context.Context, typed telescoping.Claim, opts telescoping.Options) (ProveResult, error) {
	r, err := (&identifier{typed: typed, opts: opts}).prove(ctx)
	if err != nil {
		return ProveResult{}, err
	}
	if r.Candidates = nil; isConstant(typed) || r.Verdict == telescoping.Proved && r.Cover == nil && !typed.Left.Has(r.Claim.Variable.Var) && !typed.Right.Has(r.Claim.Variable.Var) {
		r.asConstant(ctx, typed)
	}
	return r, ctx.Err()
}

// prove takes the cheap ways first. A counterexample is sought before a lemma is.
func (id *identifier) prove(ctx context.Context) (r ProveResult, err error) {
	claim, scope := id.typed, scopeOf(expr.Sub(id.typed.Left, id.typed.Right), id.typed.Variable)
	scope.Known = claim.Assume
	claim.Left, claim.Right = scope.Of(claim.Left), scope.Of(claim.Right)
	id.unfolded = claim
	if claim.Left, err = changeVariables(ctx, claim.Left, &r.Notes); err != nil {
		return r, err
	}
	if claim.Right, err = changeVariables(ctx, claim.Right, &r.Notes); err != nil {
		return r, err
	}
	// Outside the conditions of a rule of notation, the claim that is decided is not the one that was typed.
	conditional := unfold.Conditional(expr.Sub(id.typed.Left, id.typed.Right))
	excused := func(err error) error {
		if conditional && errors.Is(err, ErrDefect) {
			r.giveUp("a side has no value, or a rule for a product, a modulus, a diff or a series does not hold, in a part of the range")
			return nil
		}
		if errors.Is(err, ErrDefect) && !errors.Is(err, check.ErrValuesDiffer) && r.lacksValue(ctx, id.typed) {
			return nil
		}
		return err
	}
	plain := id.byRules(claim)
	if isConstant(claim) {
		if err := excused(id.try(ctx, &r, plain...)); err != nil || r.Verdict == telescoping.Proved {
			return r, err
		}
		plain = nil
	}
	var failure error // of the search for an operator, without which the rules may do
	switch r.Proof, failure = telescoping.Prove(ctx, claim, id.opts); {
	case failure != nil:
		r.Proof = telescoping.Proof{Claim: claim, Verdict: telescoping.Undecided, Factor: expr.Int(1), Reason: failure.Error()}
	case r.Verdict == telescoping.Proved:
		// Should the checker not reach the stated values, it may work out others.
		other := r.Proof
		if other.By, other.Values = check.ByBehaviour, nil; !other.Claim.Variable.Shift && r.By != check.ByLimit {
			r.Candidates = []telescoping.Proof{other}
		}
		err = excused(r.passGates(ctx, id.typed))
	case r.Verdict == telescoping.Refuted && conditional:
		r.giveUp("no proof was found")
	case r.Verdict == telescoping.Refuted:
		err = r.confirmCounterexample(ctx, id.typed)
	}
	if ctx.Err() != nil {
		return r, cmp.Or(failure, err, ctx.Err())
	}
	if err == nil && r.Verdict == telescoping.Undecided {
		err = excused(id.try(ctx, &r, append(r.Candidates, plain...)...))
	}
	open := func() bool { return err == nil && r.Verdict == telescoping.Undecided }
	if open() && id.depth == 0 && !claim.Variable.Shift && claim.At == nil {
		id.inOrders(ctx, &r)
	}
	if open() && id.depth == 0 && (failure == nil || isConstant(claim) || id.refused()) {
		err = r.refute(ctx, id.typed, id.refused() && !conditional)
	}
	if open() && !id.refused() {
		err = excused(id.withLemmas(ctx, &r))
	}
	if r.Verdict == telescoping.Undecided && (!isConstant(claim) || errors.Is(failure, ErrInput) && !errors.Is(failure, ErrNotHolonomic)) {
		err = cmp.Or(err, failure)
	}
	return r, err
}

// asConstant words the verdict on a claim without names, which has no variable to speak of.
func (r *ProveResult) asConstant(ctx context.Context, typed telescoping.Claim) {
	switch r.Verdict {
	case telescoping.Proved:
		if r.By == "" && len(r.Values) == 1 {
			r.Methods = r.Values[0].Rules
		}
		r.Reason, r.By, r.Values, r.Derivation, r.Operator = "exactly", check.ByRules, nil, telescoping.Derivation{}, ore.Operator{}
	case telescoping.Refuted:
		r.Reason = strings.Replace(r.Reason, fmt.Sprintf(" at %s = %d", typed.Variable.Var, typed.From), "", 1)
	case telescoping.Undecided:
		r.countDigits(ctx, typed)
	}
}

// certificateOf returns the certificate of a proof, for the claim as it was typed.
func certificateOf(p telescoping.Proof, typed telescoping.Claim) (check.Certificate, error) {
	c, err := certificate.OfProof(p, telescoping.Options{})
	if err == nil {
		c = certificate.Typed{Formula: typed.Left, Equals: typed.Right}.Attach(c)
		assumeIn(&c, typed.Assume)
	}
	return c, err
}

// passGates leaves a proof as it is, with any conditions that it lacked, only if both gates confirm it.
func (r *ProveResult) passGates(ctx context.Context, typed telescoping.Claim) error {
	c, err := certificateOf(r.Proof, typed)
	if err != nil {
		r.giveUp("the proof has no certificate that could be checked")
		return nil
	}
	findings, err := runChecker(ctx, &c)
	if err != nil {
		return err
	}
	return r.passNumbers(ctx, typed, c, findings[0])
}

// passNumbers is passGates from the checker's finding on.
func (r *ProveResult) passNumbers(ctx context.Context, typed telescoping.Claim, c check.Certificate, found finding) error {
	if missing := found.missing; len(missing) > 0 {
		r.Domain, r.Conditions = r.Domain.With(missing...), lists.AppendNew(r.Conditions, missing.Sentences()...)
		if proviso := "the conditions hold"; missing.Has(r.Claim.Variable.Var) && !strings.HasSuffix(r.Reason, proviso) {
			r.Reason += ", as far as " + proviso
		}
	}
	if r.stateDomain(typed.Assume); r.Verdict != telescoping.Proved {
		return nil
	}
	doubt, err := runNumbers(ctx, identity(typed, r.Proof), len(found.assumed) == 0)
	switch {
	case err != nil:
		return err
	case len(found.assumed) > 0:
		r.giveUp("the checker could not confirm this: " + found.assumed[0])
	case doubt != "":
		r.giveUp("the sides could not be compared numerically: " + doubt)
	default:
		r.Certificate = &c
		r.justify(found)
	}
	return nil
}

func (r *ProveResult) giveUp(reason string) {
	r.Verdict, r.Reason, r.Domain, r.Conditions, r.Cases, r.Values = telescoping.Undecided, reason, nil, nil, nil, nil
}
