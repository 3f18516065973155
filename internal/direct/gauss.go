package direct

import (
	"math"
	"math/big"
	"math/bits"
	"sync"

	"gonum.org/v1/gonum/integrate/quad"

	"github.com/staircase/staircase/bigseries"
)

// A rule of Gauss and Legendre of an even size is the list of its positive nodes.

func machineRule(size int) (rule []abscissa) {
	at, weights := make([]float64, size), make([]float64, size)
	quad.Legendre{}.FixedLocations(at, weights, -1, 1)
	for i := range at {
		if at[i] > 0 {
			rule = append(rule, abscissa{num{re: at[i]}, rounded(weights[i], 0)})
		}
	}
	return rule
}

var machineRules = sync.OnceValue(func() [2][]abscissa { return [2][]abscissa{machineRule(10), machineRule(14)} })

// ruleSize returns the next of the few sizes that are used: 4, 6, 8, 12, 16, 24, ...
func ruleSize(least int) int {
	step := 1 << max(1, bits.Len(uint(least))-2)
	return max(4, (least+step-1)/step*step)
}

func (ev *evaluator) ruleKey(size int) [2]int { return [2]int{size, (int(ev.prec) + 31) / 32 * 32} }

// legendrePair returns P(n−1) and P(n) at x/2^w, in fixed point. The recurrence is then wrong by less
// than 2(n+2)² units: step k is wrong by 3 at most, which grows by a factor of at most n − k.
func legendrePair(n int, x *big.Int, w uint) (before, last ball) {
	p, q := new(big.Int).Lsh(big.NewInt(1), w), new(big.Int).Set(x)
	var product, scaled, factor, rest big.Int
	for k := int64(1); k < int64(n); k++ {
		product.Rsh(product.Mul(q, x), w)
		scaled.Mul(&product, factor.SetInt64(2*k+1))
		scaled.Sub(&scaled, product.Mul(p, factor.SetInt64(k)))
		p.QuoRem(&scaled, factor.SetInt64(k+1), &rest)
		p, q = q, p
	}
	unfixed := func(y *big.Int) ball {
		return bigseries.FromInt(y, w+8).Widen(bigseries.Int(2 * int64(n+2) * int64(n+2))).Ldexp(-int(w))
	}
	return unfixed(p), unfixed(q)
}

// gaussRule returns a rule whose nodes and weights are enclosures. Halley's method refines the machine's nodes,
// and a polynomial of degree n has a root within n·|P/P′| of any point.
func (ev *evaluator) gaussRule(size int) []abscissa {
	key, n := ev.ruleKey(size), int64(size)
	if rule := ev.program.rules[key]; rule != nil {
		return rule
	}
	guard := 6 * bits.Len(uint(size))
	rule, goal := machineRule(size), key[1]+guard
	if !ev.afford(float64(size*size) * float64(ev.ballCost()) / 2) {
		return rule
	}
	for i := 0; i < len(rule) && ev.ok(); i++ {
		x := bigseries.Float64(rule[i].at.re)
		for known := 48; ; known = 3*known - guard {
			w := uint(min(3*known, goal) + guard/2)
			fixed, _ := x.Ldexp(int(w)).Mid().Int(nil)
			x = bigseries.FromInt(fixed, w+8).Ldexp(-int(w))
			before, p := legendrePair(size, fixed, w)
			rest := x.Mul(x).Neg().AddInt(1)
			step := p.Mul(rest).Quo(before.Sub(x.Mul(p)).MulInt(n))
			if ev.left -= n * (ev.ballCost() - 30); known >= goal {
				// The slope of P(n−1) is below n².
				x, before = x.Widen(step.MulInt(n)), before.Widen(step.MulInt(n*n*n))
				weight := x.Mul(x).Neg().AddInt(1).Ldexp(1).Quo(before.Mul(before).MulInt(n * n))
				rule[i] = abscissa{num{big: &wide{re: x.WithPrec(uint(key[1]))}}, num{big: &wide{re: weight.WithPrec(uint(key[1]))}}}
				break
			}
			bend := x.Ldexp(1).Sub(step.MulInt(n * (n + 1))).Quo(rest) // P″/P′, by Legendre's equation
			x = x.Sub(step.Quo(step.Mul(bend).Ldexp(-1).Neg().AddInt(1))).Center()
			known = max(known, guard)
		}
	}
	if ev.err == nil {
		ev.program.rules[key] = rule
	}
	return rule
}

// gauss applies a rule about a middle, and also returns the binary logarithm of about the integral of the modulus.
func (ev *evaluator) gauss(n *node, rule []abscissa, middle, radius num) (sum num, mass float64) {
	if sum, mass, ok := ev.gaussInDoubles(n, rule, middle, radius); ok {
		return sum, mass
	}
	mass = math.Inf(-1)
	for i := 0; i < len(rule) && ev.ok(); i++ {
		offset := ev.mul(radius, rule[i].at)
		left, right := ev.at(n, ev.sub(middle, offset)), ev.at(n, ev.add(middle, offset))
		sum, mass = ev.add(sum, ev.mul(rule[i].weight, ev.add(left, right))), max(mass, left.log2())
	}
	return ev.mul(sum, radius), mass + radius.log2()
}

// panel integrates over a range on which the integrand is likely to be smooth, by two rules that must agree.
// If they do not, it halves the range some times, and then turns to [evaluator.segment].
func (ev *evaluator) panel(n *node, a, b num, size, halvings int) num {
	rules := machineRules()
	if !ev.isMachine() {
		size += size & 1
		rules = [2][]abscissa{ev.gaussRule(size), ev.gaussRule(size + 2*(size/16+2))}
	}
	middle, radius := ev.midway(a, b), ev.midway(b, a.neg())
	rough, mass := ev.gauss(n, rules[0], middle, radius)
	sum, _ := ev.gauss(n, rules[1], middle, radius)
	switch gap := ev.sub(rough, sum); {
	case gap.mayVanish() || gap.log2() < mass-ev.goal()-4 || !ev.ok():
		return ev.widenBy(sum, gap)
	case halvings == 0:
		return ev.segment(n, a, b)
	}
	return ev.add(ev.panel(n, a, middle, size, halvings-1), ev.panel(n, middle, b, size, halvings-1))
}
