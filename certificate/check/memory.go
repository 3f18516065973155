package check

import (
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/staircase/staircase/internal/domain"
	"github.com/staircase/staircase/ore/expr"
	"github.com/staircase/staircase/ore/poly"
)

// finding is the result of a part of an argument, with what that rested on.
type finding[T any] struct {
	result T
	under  *premises
	needs  domain.Domain
	pinned []string
	// swayed says that it could differ with [analysis.generic].
	swayed bool
}

// find runs a part of the argument, and returns what that needs and pins instead of noting it.
func find[T any](a *analysis, argue func() T) finding[T] {
	pinned, swayed := a.pinned, a.swayed
	defer func() { maps.Copy(pinned, a.pinned); a.pinned, a.swayed = pinned, swayed || a.swayed }()
	a.pinned, a.swayed = map[string]bool{}, false
	found := finding[T]{under: a.premises}
	found.needs = slices.Clone(a.gather(func() { found.result = argue() }))
	found.pinned, found.swayed = slices.Collect(maps.Keys(a.pinned)), a.swayed
	return found
}

// in notes what the finding rested on, and returns its result.
func (f finding[T]) in(a *analysis) T {
	a.swayed = a.swayed || f.swayed
	a.pin(f.pinned)
	a.needAll(f.needs)
	return f.result
}

// recall returns the result of a part of the argument, which is run only if it was not before under
// premises that still hold.
func recall[T any](a *analysis, findings map[string]finding[T], question string, argue func() T) T {
	key := fmt.Sprint(question, a.orders, a.generic, a.complex, a.integers)
	found, ok := findings[key]
	if !ok || !a.extends(found.under) {
		found = find(a, argue)
		findings[key] = found
	}
	return found.in(a)
}

// extends reports whether p holds all that q does.
func (p *premises) extends(q *premises) bool {
	return len(p.facts) >= len(q.facts) && len(p.stated) >= len(q.stated) && len(p.ranges) == len(q.ranges) &&
		slices.EqualFunc(p.stated[:len(q.stated)], q.stated, domain.Condition.Equal) &&
		slices.EqualFunc(p.facts[:len(q.facts)], q.facts, func(a, b fact) bool { return a.signs == b.signs && a.Equal(b.Poly) })
}

// A locus is where a call is analytic. It is a statement about formulas, free of the atoms of any scope, and so
// serves every argument that asks the same under the same premises: each end of each relation of a step does.
type locus struct {
	finding[domain.Domain]
	generic bool
	// The rest is what the argument had in use afterwards.
	names    map[string]bool
	standIns map[string]string
	cited    []string
}

// sharedLocus runs an argument about where a call is analytic, unless some analysis of the step has.
func (a *analysis) sharedLocus(question string, argue func() domain.Domain) domain.Domain {
	key := fmt.Sprint(question, a.place, a.orders, a.complex, a.fine, a.point, a.span, a.excluded, a.roots, a.stepDomain,
		a.formal, a.continuous, a.unconstrained, a.text())
	for _, known := range a.learnt.loci[key] {
		if (!known.swayed || known.generic == a.generic) && slices.EqualFunc(a.stated, known.under.stated, domain.Condition.Equal) {
			for step, v := range known.standIns {
				if !a.names[v] && a.standIns[step] == "" {
					a.standIns[step] = v
				}
			}
			maps.Copy(a.names, known.names)
			a.cite(known.cited...)
			return known.in(a)
		}
	}
	assumptions, roots := a.assumptions, len(a.roots)
	found := find(a, argue)
	if a.assumptions == assumptions && len(a.roots) == roots {
		if a.learnt.loci == nil {
			a.learnt.loci = map[string][]locus{}
		}
		a.learnt.loci[key] = append(a.learnt.loci[key], locus{found, a.generic, maps.Clone(a.names), maps.Clone(a.standIns), slices.Clip(a.cited)})
	}
	return found.in(a)
}

// learnt is what the analyses of a certificate share.
type learnt struct {
	loci  map[string][]locus
	signs map[string]signTable
}

// A signTable holds the signs of polynomials, by their text, that follow from some facts.
type signTable map[string]signs

// text spells all on which a sign depends.
func (p *premises) text() string {
	if p.spelled == "" {
		var b strings.Builder
		for _, f := range p.facts {
			b.WriteString(f.String())
			b.Write([]byte{':', 'a' + byte(f.signs), ';'})
		}
		for _, v := range slices.Sorted(maps.Keys(p.ranges)) {
			b.WriteString(v + ":" + p.ranges[v][0].String() + ":" + p.ranges[v][1].String() + ";")
		}
		p.spelled = b.String() + "|"
	}
	return p.spelled + strings.Join(slices.Sorted(slices.Values(p.integers)), ",") + "|" + strings.Join(p.counters, ",") + "|" + p.index + strconv.FormatBool(p.anyBase)
}

// table returns the signs that are known under these premises, or under others that say the same.
func (p *premises) table() signTable {
	if p.signs != nil && slices.Equal(p.counted, p.integers) {
		return p.signs
	}
	key := p.text()
	if p.learnt.signs == nil {
		p.learnt.signs = map[string]signTable{}
	}
	if p.learnt.signs[key] == nil {
		p.learnt.signs[key] = signTable{}
	}
	p.signs, p.counted = p.learnt.signs[key], p.integers
	return p.signs
}

// A factorMemo holds the expansions of the factors of products on one approach: the parts of a certificate term,
// and the shifts of a term, have most in common. It lives for one round of [scope.settle] at most.
type factorMemo struct {
	// of is the state of the argument in which it was made. Within a call, that may be another.
	of      analysis
	factors []knownFactor
}

type knownFactor struct {
	finding[expansion]
	factor   expr.Expr
	exponent poly.Rat
	depth    int
}

// expandFactor is expandPower, unless the memo has the answer.
func (l *local) expandFactor(e expr.Expr, n poly.Rat) expansion {
	m := l.memo
	if m == nil || m.of.generic != l.generic || m.of.complex != l.complex || m.of.fine != l.fine || !maps.Equal(m.of.orders, l.orders) {
		return l.expandPower(e, n)
	}
	for _, known := range m.factors {
		if known.under == l.premises && known.depth == l.depth && known.factor.Equal(e) && known.exponent.Equal(n) {
			return known.in(l.analysis)
		}
	}
	found := find(l.analysis, func() expansion { return l.expandPower(e, n) })
	m.factors = append(m.factors, knownFactor{found, e, n, l.depth})
	return found.in(l.analysis)
}
