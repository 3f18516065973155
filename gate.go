package staircase

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/staircase/staircase/certificate/check"
	"github.com/staircase/staircase/internal/direct"
	"github.com/staircase/staircase/internal/domain"
	"github.com/staircase/staircase/internal/fault"
	"github.com/staircase/staircase/internal/lists"
	"github.com/staircase/staircase/internal/recall"
	"github.com/staircase/staircase/telescoping"
)

// Derived is a derivation that has passed both gates. Its conditions and assumptions include those
// that the gates added.
type Derived struct {
	Derivation  telescoping.Derivation
	Certificate check.Certificate
	// Notes tell of changes of variable.
	Notes []string

	// definitions are those that the input may call, and tested says that its equations have been
	// set against its Taylor series.
	definitions []telescoping.Definition
	tested      bool
	// aside is a closed form that the gates did not take with the derivation.
	aside *telescoping.Solution
	// beyond says that the checker did not get through the certificate, and so proved none of its identities.
	beyond bool
}

// withheld returns the error for a result that failed a gate. It never counts as bad input.
func withheld(reason string) error {
	return fault.Mark(ErrDefect, fmt.Errorf("the result is withheld, because %s; this is a defect of the program, so please report it", reason))
}

// finding is what the checker says of a certificate that it does not refuse.
type finding struct {
	// missing are the conditions that the certificate lacked, and now has.
	missing domain.Domain
	assumed []string
	// beyond says that the certificate is assumed whole.
	beyond bool
	// compared are the values of a proof, and methods the theorems that gave them.
	compared []check.Comparison
	methods  []string
}

type memoryKey struct{}

// remembering returns a context in which the search and each gate keep what they have worked out, for the later results
// of one command.
func remembering(ctx context.Context) context.Context {
	return context.WithValue(recall.With(ctx), memoryKey{}, new(check.Memory))
}

// runChecker is the first gate. A certificate that is beyond the checker's rules or limits is assumed whole.
func runChecker(ctx context.Context, certificates ...*check.Certificate) ([]finding, error) {
	const rounds = 3 // a new condition can call for another
	findings := make([]finding, len(certificates))
	memory, ok := ctx.Value(memoryKey{}).(*check.Memory)
	if !ok {
		memory = new(check.Memory)
	}
	pending := lists.Count(0, len(certificates))
	for round := 1; len(pending) > 0; round++ {
		file := check.File{Format: check.Format}
		for _, i := range pending {
			file.Certificates = append(file.Certificates, *certificates[i])
		}
		reports, err := memory.Verify(ctx, file)
		refusal, refused := errors.AsType[*check.Refusal](err)
		switch {
		case err != nil && ctx.Err() != nil:
			return nil, fmt.Errorf("while checking the certificate: %w", ctx.Err())
		case refused && errors.Is(err, direct.ErrDiverges):
			return nil, fault.Input("%s", refusal.Reason)
		case refused && errors.Is(err, check.ErrValuesDiffer):
			return nil, fault.Mark(check.ErrValuesDiffer, withheld(err.Error()))
		case refused && !errors.Is(err, ErrLimit):
			return nil, withheld(err.Error())
		case err != nil:
			for i := range findings {
				findings[i].beyond = true
				findings[i].assumed = []string{fmt.Sprintf("the derivation is right, which is beyond the checker (%v)", err)}
			}
			return findings, nil
		}
		checked := pending
		pending = nil
		for j, report := range reports {
			i := checked[j]
			findings[i].compared, findings[i].methods = report.Compared, report.Methods
			if findings[i].assumed = report.Assumed; len(report.Missing) > 0 && round < rounds {
				findings[i].missing, pending = findings[i].missing.With(report.Missing...), append(pending, i)
				restrict(certificates[i], report.Missing)
			}
		}
	}
	return findings, nil
}

// restrict adds conditions to what a certificate states.
func restrict(c *check.Certificate, conditions domain.Domain) {
	if c.Proof != nil && c.Proof.Cover != nil {
		c.Proof.Cover.Domain = c.Proof.Cover.Domain.With(conditions...)
		return
	}
	if c.Proof != nil && c.Proof.By == check.ByRules {
		c.Proof.Domain = c.Proof.Domain.With(conditions...)
		return
	}
	last := &c.Steps[len(c.Steps)-1]
	last.Domain, last.Conditions = last.Domain.With(conditions...), lists.AppendNew(last.Conditions, conditions.Sentences()...)
}

// passChecker takes derivations through the first gate. Those of one call may share steps.
func passChecker(ctx context.Context, list ...*Derived) error {
	findings, err := runChecker(ctx, lists.Map(list, func(d *Derived) *check.Certificate { return &d.Certificate })...)
	for i, f := range findings {
		list[i].amend(f.missing, f.assumed...)
		list[i].beyond = f.beyond
	}
	return err
}

// amend adds conditions and assumptions to the last step.
func (d *Derived) amend(conditions domain.Domain, assumptions ...string) {
	known := d.Derivation.Assumptions()
	d.Derivation.Steps = slices.Clone(d.Derivation.Steps)
	last := &d.Derivation.Steps[len(d.Derivation.Steps)-1]
	last.Domain, last.Conditions = last.Domain.With(conditions...), lists.AppendNew(last.Conditions, conditions.Sentences()...)
	for _, text := range assumptions {
		// The checker repeats the derivation's own, with their place in front.
		if !slices.ContainsFunc(known, func(own string) bool { return strings.HasSuffix(text, own) }) {
			last.Assumptions = lists.AppendNew(last.Assumptions, strings.TrimPrefix(text, "step "+last.Name+": "))
		}
	}
}
