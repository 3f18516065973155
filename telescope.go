package staircase

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"

	"github.com/staircase/staircase/certificate"
	"github.com/staircase/staircase/certificate/check"
	"github.com/staircase/staircase/internal/domain"
	"github.com/staircase/staircase/internal/fault"
	"github.com/staircase/staircase/internal/interp"
	"github.com/staircase/staircase/internal/unfold"
	"github.com/staircase/staircase/internal/vanish"
	"github.com/staircase/staircase/ore"
	"github.com/staircase/staircase/ore/expr"
	"github.com/staircase/staircase/telescoping"
)

// Range is one summation or integration.
type Range struct {
	// Operation is [telescoping.Sum] or [telescoping.Integral].
	Operation telescoping.Operation
	Var       string
	// From and To are the limits, or both empty. From "circle" stands for the circle of radius To about 0.
	From, To string
}

// TelescopeRequest asks for the equation of a sum or an integral.
type TelescopeRequest struct {
	Term string
	// Over lists the ranges, innermost first. Without any, Term is a whole sum or integral, and an obvious variable may be left out.
	Over []Range
	// Variables are those of the equation, smallest first. With none, the problem is indefinite.
	Variables []ore.Generator
	// Assume states what the names satisfy, as in "n >= m, x > 0".
	Assume string
	// MaxOrder limits the order of a telescoper; 0 means [telescoping.DefaultMaxOrder].
	MaxOrder int
	// Compact is that of [telescoping.Options].
	Compact bool
}

// TelescopeResult is the derivation of an equation, whose last step states it.
type TelescopeResult struct {
	Derived
	// Cases treat on their own some integers that the equation leaves out.
	Cases []TelescopeCase
	// Closed is a formula that the derivation itself does not have. It was proved as a claim, under conditions
	// of its own, and Proofs has the certificates.
	Closed *ClosedForm
	Proofs []check.Certificate
}

// TelescopeCase is the equation of a sum or an integral with a value in place of an integer.
type TelescopeCase struct {
	Name  string
	Value expr.Expr
	Derived
}

// Telescope finds the telescopers of smallest order, their certificates, and with limits their
// right-hand sides. It solves an equation of order 0 and a recurrence of order 1, and a differential equation
// whose solution it can prove.
func Telescope(ctx context.Context, r TelescopeRequest) (TelescopeResult, error) {
	var notes []string
	r, err := r.plain(&notes)
	if err != nil {
		return TelescopeResult{}, err
	}
	result, err := telescopePlain(remembering(ctx), r)
	result.Notes = append(notes, result.Notes...)
	return result, withReading(err, notes)
}

func telescopePlain(ctx context.Context, r TelescopeRequest) (result TelescopeResult, err error) {
	p, err := r.problem()
	if err != nil {
		return result, err
	}
	opts := telescoping.Options{MaxOrder: r.MaxOrder, Compact: r.Compact}
	if opts.Assume, err = readAssumption(r.Assume, wholeOf(p), p.Keep...); err != nil {
		return result, err
	}
	if result.Derived, err = telescope(ctx, p, opts); err != nil {
		return TelescopeResult{}, err
	}
	result.solveDifferential(ctx, p, opts)
	result.proveAside(ctx, p, opts)
	result.solveSymmetric(ctx, p, opts)
	for _, c := range exceptions(result.Derivation.Result()) {
		// The general equation stands without a case that has none.
		there := opts
		there.Assume = opts.Assume.Subst(map[string]expr.Expr{c.Name: c.Value})
		if c.Derived, err = telescope(ctx, problemAt(p, c.Name, c.Value), there); err == nil && c.Derivation.Result().Relations[0].Telescoper.Order() <= 1 {
			result.Cases = append(result.Cases, c)
		}
	}
	return result, ctx.Err()
}

func (r TelescopeRequest) problem() (p telescoping.Problem, err error) {
	if len(r.Over) == 0 {
		return p, fault.Input("give a whole sum(f,k,a,b) or integral(f,t,a,b), or name the variable with -sum k or -integral t")
	}
	if p.Term, err = expr.Parse(r.Term); err != nil {
		return p, err
	}
	p.Keep = withBase(p.Term, r.withoutSummed())
	for _, text := range r.Over {
		over := telescoping.Range{Operation: text.Operation, Var: text.Var}
		if text.From != "" || text.To != "" {
			over.Limits = &telescoping.Limits{}
			if text.From == "circle" && text.Operation == telescoping.Integral {
				over.Operation = telescoping.Contour
			} else if over.Limits.Lower, err = expr.Parse(text.From); err != nil {
				return p, fmt.Errorf("-from: %w", err)
			}
			if over.Limits.Upper, err = expr.Parse(text.To); err != nil {
				return p, fmt.Errorf("-to: %w", err)
			}
		}
		p.Over = append(p.Over, over)
	}
	return p, nil
}

// telescope derives the equation of a problem, and takes it through both gates.
func telescope(ctx context.Context, typed telescoping.Problem, opts telescoping.Options) (d Derived, err error) {
	typed = inOnePiece(typed, opts, &d.Notes)
	p, err := unfoldProblem(typed, &opts)
	if err == nil {
		p, err = changeProblem(ctx, p, &d.Notes)
	}
	if err != nil {
		return d, err
	}
	// The checker proves the certificate identities, so the search need not.
	searching, debts := vanish.Defer(ctx)
	if d.Derivation, err = telescoping.Telescope(searching, p, opts); err != nil {
		return d, err
	}
	refold(ctx, typed.Term, &d.Derivation)
	err = d.passWithFormula(ctx, func(d *Derived) error {
		d.Certificate = certificate.Typed{Formula: typed.Term, Over: typed.Over}.Attach(certificate.OfTelescoping(p, opts, d.Derivation))
		assumeIn(&d.Certificate, opts.Assume)
		if err := passChecker(ctx, d); err != nil {
			return err
		}
		if d.beyond && !p.Term.Equal(typed.Term) && unfold.Conditional(wholeOf(typed)) { // only the checker finds the conditions of those rules
			return fault.Limit("a modulus, a product, a diff or a series that ends was written out by a rule whose conditions " +
				"could not be found; split the range by hand where its form changes")
		}
		if d.beyond {
			if err := debts.Settle(); errors.Is(err, interp.ErrUnlucky) {
				return withheld("a certificate identity does not hold")
			} else if err != nil {
				return err
			}
		}
		if last := d.Derivation.Result(); len(opts.Assume) > 0 {
			needs := domain.From(last.Start).With(last.Ties...).With(last.Domain...)
			if _, found := needs.With(opts.Assume...).Witness(slices.Collect(maps.Keys(last.Start))); !found {
				return errBeside(needs, opts.Assume)
			}
			d.amend(opts.Assume.Filter(func(c domain.Condition) bool { return !needs.Implies(c) }))
		}
		return d.passNumbers(ctx, telescoped(typed, d.Derivation)...)
	})
	return d, err
}

// wholeOf returns a formula with the free names and the limits of a problem.
func wholeOf(p telescoping.Problem) expr.Expr {
	e := p.Term
	for _, r := range p.Over {
		limits, name := *cmp.Or(r.Limits, new(telescoping.Limits)), "integral"
		if r.Operation == telescoping.Sum {
			name = "sum"
		}
		e = expr.Call(name, e, expr.Sym(r.Var), limits.Lower, limits.Upper)
	}
	return e
}

// changeProblem is changeVariables for the term of a problem and its innermost integral.
func changeProblem(ctx context.Context, p telescoping.Problem, notes *[]string) (_ telescoping.Problem, err error) {
	r := p.Over[0]
	if r.Operation != telescoping.Integral || r.Limits == nil {
		p.Term, err = changeVariables(ctx, p.Term, notes)
		return p, err
	}
	integral, err := changeVariables(ctx, expr.Call("integral", p.Term, expr.Sym(r.Var), r.Limits.Lower, r.Limits.Upper), notes)
	if err != nil {
		return p, err
	}
	args := integral.Args()
	r.Var, r.Limits = args[1].Name(), &telescoping.Limits{Lower: args[2], Upper: args[3]}
	p.Term, p.Over = args[0], append([]telescoping.Range{r}, p.Over[1:]...)
	return p, nil
}

// TelescopeIdeal finds the telescopers of a function that is known only by operators that annihilate
// it, which stand in place of the request's Term. There is one range, without limits. Each pair is
// checked by reduction, and says nothing of a definite sum or integral.
func TelescopeIdeal(ctx context.Context, r TelescopeRequest, operators ...string) ([]telescoping.Pair, error) {
	if len(r.Over) != 1 || r.Over[0].From != "" || r.Over[0].To != "" || r.Term != "" {
		return nil, fault.Input("-ideal takes one variable in -sum or -integral; limits need a formula")
	}
	if r.Assume != "" {
		return nil, fault.Input("-assume needs a formula, and does not go with -ideal")
	}
	over := ore.Generator{Var: r.Over[0].Var, Shift: r.Over[0].Operation == telescoping.Sum}
	for _, g := range r.Variables {
		if over.Shift {
			over.Base = cmp.Or(over.Base, g.Base)
		}
	}
	ideal, err := readIdeal(ctx, append(r.withoutSummed(), over), operators)
	if err != nil {
		return nil, err
	}
	return telescoping.TelescopeIdeal(ctx, ideal, over.Var, telescoping.Options{MaxOrder: r.MaxOrder})
}
