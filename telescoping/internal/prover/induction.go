package prover

import (
	"math/big"
	"slices"

	"github.com/staircase/staircase/internal/domain"
	"github.com/staircase/staircase/internal/lists"
	"github.com/staircase/staircase/internal/tree"
	"github.com/staircase/staircase/ore/expr"
	"github.com/staircase/staircase/telescoping/internal/form"
	"github.com/staircase/staircase/telescoping/internal/record"
)

// byInduction proves a claim for all integers from its start on.
func (p *prover) byInduction() {
	const early = 4 // values tried before any search
	n, from := p.Claim.Variable.Var, p.Claim.From
	space := p.NewSpace(domain.LimitSymbols(expr.Sub(p.left, p.right)), nil)
	equal := map[int]bool{}
	test := func(index int, singular bool) bool {
		if _, seen := equal[index]; !seen {
			var left, right form.Form
			at := form.Point{n: form.Int(index)}
			if err := p.Attempt(func() { left, right = space.At(p.left, at), space.At(p.right, at) }); err != nil {
				p.decide(record.Undecided, "a side has no value at %s = %d: %v", n, index, err)
			}
			equal[index] = p.compare(space, record.Value{At: big.NewRat(int64(index), 1), Singular: singular}, left, right)
		}
		return equal[index]
	}
	for _, index := range lists.Count(from, early) {
		test(index, false)
	}
	doubt := p.annihilateForChecker()
	p.checkIntegers(n)
	start, order := max(from, p.Derivation.Result().Start[n]), p.Operator.Order()
	if start-from > maxValues {
		p.decide(record.Undecided, "the recurrence holds only from %s = %d on, and %d initial values are the limit", n, start, maxValues)
	}
	needed := lists.Count(from, start+order-from)
	for _, root := range form.IntegerRoots(p.Operator.Terms()[0].Coeff.Num(), n) {
		if root.Cmp(big.NewInt(100*maxValues)) > 0 {
			p.decide(record.Undecided, "the recurrence is singular at %s = %s, which is too far out to evaluate", n, root)
		}
		if root.Cmp(big.NewInt(int64(start))) >= 0 {
			needed = append(needed, int(root.Int64())+order)
		}
	}
	slices.Sort(needed)
	var unknown []int
	for _, index := range needed {
		if !test(index, index >= start+order) {
			unknown = append(unknown, index)
		}
	}
	p.Values = slices.DeleteFunc(p.Values, func(v record.Value) bool { return !slices.Contains(needed, int(v.At.Num().Int64())) })
	for i, v := range p.Values {
		p.Values[i].Singular = int(v.At.Num().Int64()) >= start+order
	}
	conclude := func(p *prover) { p.decide(record.Proved, "for every integer %s >= %d", n, from) }
	if doubt != "" {
		p.propose(conclude)
		p.giveUpWith(doubt)
	} else if len(unknown) > 0 {
		p.propose(conclude)
		p.decide(record.Undecided, "no proof was found, for want of initial values: the sides at %s = %d could not be compared exactly", n, unknown[0])
	}
	conclude(p)
}

// checkIntegers gives up where the induction depends on the size of another integer parameter.
func (p *prover) checkIntegers(n string) {
	others := slices.DeleteFunc(domain.LimitSymbols(expr.Sub(p.left, p.right)), func(v string) bool { return v == n })
	if ties := p.Derivation.Result().Ties; len(ties) > 0 {
		p.decide(record.Undecided, "the recurrence was shown only for %s", ties)
	}
	if len(others) == 0 {
		return
	}
	for _, factor := range form.IrreducibleShadows(p.Operator.Terms()[0].Coeff.Num()) {
		if i := slices.IndexFunc(others, factor.Has); i >= 0 && !tree.PositiveTerms(factor) {
			p.decide(record.Undecided, "the recurrence is singular where %s = 0; try the induction on %s", factor, others[i])
		}
	}
}
