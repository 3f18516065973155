package check

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/staircase/staircase/internal/direct"
	"github.com/staircase/staircase/internal/domain"
	"github.com/staircase/staircase/internal/fault"
	"github.com/staircase/staircase/ore/expr"
)

// Report says what one certificate proves, and on what that rests.
type Report struct {
	// Definitions and Input are the formulas that the certificate is about.
	Definitions []string `json:"definitions"`
	Input       string   `json:"input"`
	// Checked has a line for each step and for the result.
	Checked []string `json:"checked"`
	// Conditions are those that the file records.
	Conditions []string `json:"conditions"`
	// Missing are conditions on the names of the input that the proof needs, and that the file does
	// not state. Each is listed under Assumed too.
	Missing domain.Domain `json:"-"`
	// Assumed lists what the checker could not recompute, and what the file admits to assuming.
	Assumed []string `json:"assumed"`
	// Compared are the values on which a proof rests, and Methods the theorems by which they were found.
	Compared []Comparison `json:"-"`
	Methods  []string     `json:"-"`
}

// Comparison is a value of the two sides: at Index, or their coefficients of Term if that is not 0.
type Comparison struct {
	Index             int
	Term, Left, Right expr.Expr
	// Rules names what shows them to be equal, besides algebra. Open says that nothing does.
	Rules []string
	Open  bool
}

// Refusal is the error for a certificate that does not prove what it states.
type Refusal struct {
	// Place is "step NAME", "the input", "the system", "the operators" or "the proof".
	Place  string
	Reason string
}

func (r *Refusal) Error() string { return "the certificate is refused at " + r.Place + ": " + r.Reason }

// ErrValuesDiffer marks a [Refusal] for two values that a proof needs to be equal, and that are not.
var ErrValuesDiffer = errors.New("two values differ")

// maxFunctions limits the definitions and the steps of a certificate.
const maxFunctions = 1000

// checker holds what has been confirmed so far.
type checker struct {
	ctx    context.Context
	format int
	// definitions and steps are the two spellings of the functions.
	definitions, steps map[string]definition
	// functions are known by their relations, and arity lists those among them that are steps.
	functions map[string]*function
	arity     map[string]int
	order     []string // the names of the steps
	place     string
	report    Report
	// shared holds the steps of the file's earlier certificates, and chain stands for this one's so far.
	shared map[chainKey]confirmed
	chain  chainKey
	// stepDomain holds the rational conditions of the step at hand.
	stepDomain domain.Domain
	// depth counts the certificates of which this one is a lemma.
	depth  int
	lemmas checkedLemmas
	// common and families serve all the values of a proof.
	common   []lemma
	families []series
	// tryAll has the result tried numerically even if nothing is assumed.
	tryAll bool
	// bases are the names whose powers are the bases of q-functions.
	bases []string
	// wanted is what the certificate assumes of its names.
	wanted domain.Domain
	// divergence is the reason of the latest refusal of a sum or an integral that diverges.
	divergence string
	// falsehood is that of the latest refusal of two values that differ.
	falsehood string
	// assumptions counts what was assumed, with repetitions.
	assumptions int
	learnt      learnt
}

func newChecker(ctx context.Context) *checker {
	return &checker{
		ctx: ctx, definitions: map[string]definition{}, steps: map[string]definition{},
		functions: maps.Clone(specials()), arity: map[string]int{}, shared: map[chainKey]confirmed{},
		report: Report{Definitions: []string{}, Conditions: []string{}, Assumed: []string{}},
	}
}

// Verify checks every certificate of a file, and returns a report for each. The error is a
// [*Refusal] if one of them fails. It is bad input if a formula is malformed or past a limit.
// What is confirmed is also tried numerically.
func Verify(ctx context.Context, file File) ([]Report, error) {
	return new(Memory).verify(ctx, file, true)
}

// Verify is like the function [Verify], for a caller who tries the result numerically itself: it tries
// only what rests on an assumption. It does not check again a step that it has confirmed.
func (m *Memory) Verify(ctx context.Context, file File) ([]Report, error) {
	return m.verify(ctx, file, false)
}

func (m *Memory) verify(ctx context.Context, file File, tryAll bool) ([]Report, error) {
	if file.Format < 1 || file.Format > Format || len(file.Certificates) == 0 {
		return nil, fault.Input("the file holds no certificate of a format from 1 to %d", Format)
	}
	var reports []Report
	if m.steps == nil {
		m.steps = map[chainKey]confirmed{}
	}
	for i, certificate := range file.Certificates {
		c := newChecker(ctx)
		c.format, c.shared, c.chain, c.tryAll = file.Format, m.steps, chainKey{byte(file.Format)}, tryAll
		if err := c.runWithOwnNames(certificate); err != nil {
			if len(file.Certificates) > 1 {
				err = fmt.Errorf("certificate %d: %w", i+1, err)
			}
			return nil, err
		}
		reports = append(reports, c.report)
	}
	return reports, nil
}

func (c *checker) run(certificate Certificate) (err error) {
	defer func() {
		switch r := recover().(type) {
		case nil:
		case stop:
			err = fmt.Errorf("%s: %w", c.place, r.err)
		case refusal:
			if err = (&Refusal{c.place, string(r)}); string(r) == c.divergence {
				err = fault.Mark(direct.ErrDiverges, err)
			} else if string(r) == c.falsehood {
				err = fault.Mark(ErrValuesDiffer, err)
			}
		case undefined:
			err = &Refusal{c.place, "it meets " + string(r) + ", which has no value"}
		case undecided:
			err = fault.Mark(fault.ErrLimit, &Refusal{c.place, "the checker has no rule for " + string(r)})
		default:
			panic(r)
		}
	}()
	c.place = "the input"
	if len(certificate.Assume) > maxConditions {
		malformed("there are more than %d conditions", maxConditions)
	}
	c.wanted = certificate.Assume
	c.requirePoint(c.wanted, nil)
	for _, text := range certificate.Assume.Sentences() {
		c.report.Conditions = appendNew(c.report.Conditions, c.place+": "+text)
	}
	if proof := certificate.Proof; proof != nil {
		if limit := proof.By == ByLimit; limit != (proof.Dilated != "") || limit != (proof.Dilation != "") ||
			limit && (len(proof.Values)+len(certificate.Definitions) > 0 || proof.From != 0 || proof.At != "") {
			malformed("a proof by the %s, and no other, has a dilation; it has no values, point or definitions", ByLimit)
		}
		if !slices.Contains([]string{"", ByBehaviour, ByRules, ByLimit}, proof.By) || proof.By != "" && proof.Cover != nil ||
			proof.By != ByRules && len(proof.Start)+len(proof.Domain) > 0 {
			malformed("a proof is by %s, by %s, by %s or by none, and only one by %[2]s has a start and a domain", ByBehaviour, ByRules, ByLimit)
		}
		c.common, c.families = c.checkLemmas(proof.Lemmas), readFamilies(proof.Families)
		if proof.Cover != nil {
			c.checkCover(certificate)
			return nil
		} else if proof.By == ByRules {
			c.checkByRules(certificate)
			return nil
		}
	}
	if n := len(certificate.Steps); n == 0 || max(n, len(certificate.Definitions)) > maxFunctions {
		malformed("a certificate has from 1 to %d steps, and at most as many definitions", maxFunctions)
	}
	input, sides := c.readInput(certificate)
	claim := sides
	if certificate.Proof != nil && certificate.Proof.By == ByLimit {
		moved := dilation(*certificate.Proof)
		input, sides = input.Subst(moved), [2]expr.Expr{sides[0].Subst(moved), sides[1].Subst(moved)}
	}
	var last *function
	for i, step := range certificate.Steps {
		last = c.checkStep(step, i == len(certificate.Steps)-1)
	}
	if !c.sameFormula(input, c.steps[last.name].body) {
		refuse("its function is not the input, %s", brief(c.report.Input))
	}
	c.checkTyped(certificate, last)
	if certificate.System != nil || certificate.Operators != nil || certificate.Proof != nil {
		if last.indefinite() || !every(last.relations, func(r relation) bool { return r.rhs.Equal(expr.Expr{}) }) {
			refuse("a system, an operator or a proof needs relations with limits, and with right-hand sides 0")
		}
	}
	c.checkIndices(last, certificate, input)
	if certificate.System != nil {
		c.place = "the system"
		c.checkSystem(last, *certificate.System)
	}
	for i, operator := range certificate.Operators {
		c.place = "the operators"
		c.requireAnnihilator(last, c.operator(last, operator), fmt.Sprintf("operator %d", i+1))
		c.confirm("operator %d annihilates the input", i+1)
	}
	if certificate.Solution != nil {
		c.checkSolution(last, *certificate.Solution)
	}
	if certificate.Proof != nil {
		c.place = "the proof"
		if certificate.Input.Factor != "" && slices.Contains(last.shift, true) {
			refuse("an identity between sequences has no factor")
		}
		c.checkProof(last, *certificate.Proof, claim)
	}
	c.place = "the input"
	c.requireBases(last, c.stated(input, last, certificate))
	for _, condition := range last.missing {
		c.lack(condition)
	}
	if c.tryAll && certificate.Proof == nil {
		c.place = "step " + brief(last.name)
		c.tryStep(last)
	}
	if c.tryAll || len(c.report.Assumed) > len(c.report.Missing) && (certificate.Proof == nil || certificate.Proof.By == "" || certificate.Proof.By == ByLimit) {
		c.tryResult(last, certificate, sides)
	}
	return nil
}

// stated returns the sum of the formulas that the result speaks of.
func (c *checker) stated(input expr.Expr, last *function, certificate Certificate) expr.Expr {
	formulas := []expr.Expr{writtenOut(input, c.definitions)}
	for _, r := range last.relations {
		formulas = append(formulas, r.rhs)
	}
	if certificate.Solution != nil {
		formulas = append(formulas, formula(certificate.Solution.Formula, nil))
	}
	return expr.Call("", formulas...)
}

// lack reports a condition that is needed and not stated.
func (c *checker) lack(condition domain.Condition) {
	if condition.At(nil) == domain.False {
		refuse("it needs that %s, which is false", brief(condition.String()))
	}
	if len(c.wanted) > 0 {
		if _, found := c.wanted.With(condition).Witness(nil); !found {
			panic(undecided("the assumed values, since it needs that " + brief(condition.String())))
		}
	}
	c.report.Missing = c.report.Missing.With(condition)
	c.assume(printable(condition.String()) + ", which the file does not state")
}

// readInput returns the formula that the last step must stand for, and the two sides of an identity.
func (c *checker) readInput(certificate Certificate) (input expr.Expr, sides [2]expr.Expr) {
	arity := map[string]int{}
	for _, def := range certificate.Definitions {
		c.place = "the definition of " + brief(def.Name)
		body := formula(def.Body, arity)
		declare(arity, def.Name, def.Arguments)
		c.definitions[def.Name] = definition{def.Arguments, body}
		c.report.Definitions = append(c.report.Definitions, fmt.Sprintf("%s(%s) = %s", def.Name, strings.Join(def.Arguments, ","), body))
	}
	c.place = "the input"
	switch in, proof := certificate.Input, certificate.Proof != nil; {
	case proof != (in.Equals != ""), proof && len(in.Over) > 0, !proof && in.Factor != "":
		malformed("an identity and its factor go with a proof, and with no range")
	case len(in.Over) > maxArguments:
		malformed("there are more than %d ranges", maxArguments)
	}
	sides, c.report.Input = readSides(certificate.Input, arity)
	input = sides[0]
	if certificate.Input.Equals != "" {
		factor := formula(cmp.Or(certificate.Input.Factor, "1"), nil)
		base := factor
		if factor.Kind() == expr.KindPower {
			base = factor.Args()[0]
		}
		if r, err := expr.ToRat(base); err != nil || r.IsZero() {
			refuse("the factor is no power of a rational function other than 0")
		}
		input = expr.Mul(factor, expr.Sub(sides[0], sides[1]))
		sides = [2]expr.Expr{expr.Mul(factor, sides[0]), expr.Mul(factor, sides[1])}
	}
	return input, sides
}

func (c *checker) checkStep(step Step, last bool) *function {
	c.place = "step " + brief(step.Name)
	c.stepDomain = nil
	earlier, before := c.chain, len(c.report.Assumed)
	c.chain = earlier.then(step)
	done, seen := c.shared[c.chain]
	if !seen {
		done.function = *c.function(step)
		done.stated = done.conditions
	}
	f, body := &done.function, done.around(done.term)
	c.admitBases(f, f.bases)
	c.stepDomain = f.domain().Filter(func(d domain.Condition) bool { _, rational := d.Rat(); return rational })
	if def, ok := c.definitions[f.name]; ok && (!slices.Equal(def.arguments, f.arguments) || !c.sameFormula(def.body, body)) {
		refuse("its term and range are not those of the definition of %s", f.name)
	}
	switch {
	case seen:
		c.requirePoint(f.domain(), f.generic().integers)
		c.report.Assumed = append(c.report.Assumed, done.assumed...)
	case len(c.report.Assumed) == before && c.narrows(earlier, step, f):
		c.remember(earlier, step, done)
	default:
		what, noRule := catch[undecided](func() { c.checkRelations(f); c.requireDivisors(f) })
		if noRule || len(c.report.Assumed) > before {
			c.tryStep(f)
		}
		if noRule {
			panic(what)
		}
		done.assumed = slices.Clone(c.report.Assumed[before:])
		c.remember(earlier, step, done)
		if c.mayNarrow(f) && len(done.assumed) == 0 {
			c.shared[earlier.thenAnywhere(step)] = done
		}
	}
	f.missing = slices.Clone(f.missing) // a proof edits them
	if f.indefinite() && !last {
		c.assume(fmt.Sprintf("the %s over %s leaves no boundary terms", f.operation, f.over))
	}
	declare(c.arity, f.name, f.arguments)
	c.order = append(c.order, f.name)
	c.functions[f.name], c.steps[f.name] = f, definition{f.arguments, body}

	what := "1 relation"
	if len(f.relations) > 1 {
		what = fmt.Sprintf("%d relations", len(f.relations))
	}
	switch {
	case f.operation == "":
	case f.indefinite() && last:
		what = fmt.Sprintf("the certificate identity of %s, which without limits says nothing of the %s over %s", what, f.operation, f.over)
	default:
		what += fmt.Sprintf(" of the %s over %s", f.operation, f.over)
	}
	if len(f.start) > 0 {
		what += ", for " + f.integerText()
	}
	c.confirm("%s: %s", c.place, what)
	for _, text := range done.stated.Sentences() {
		c.report.Conditions = appendNew(c.report.Conditions, c.place+": "+text)
	}
	for _, text := range step.Assumptions {
		c.assume(printable(text))
	}
	return f
}

func (c *checker) confirm(format string, args ...any) {
	c.report.Checked = append(c.report.Checked, fmt.Sprintf(format, args...))
}

func (c *checker) assume(text string) {
	c.assumptions++
	c.report.Assumed = appendNew(c.report.Assumed, c.place+": "+text)
}

func appendNew(list []string, text string) []string {
	if slices.Contains(list[max(0, len(list)-1000):], text) {
		return list
	}
	return append(list, text)
}

func (c *checker) poll() {
	if err := c.ctx.Err(); err != nil {
		panic(stop{err})
	}
}
