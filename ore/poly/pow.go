package poly

import "math/bits"

// Pow returns p^n. By convention 0^0 is 1.
func (p Poly) Pow(n uint) Poly {
	out := one
	switch {
	case n == 1:
		return p
	case p.Len() < 2:
		for bit := bits.Len(n) - 1; bit >= 0; bit-- {
			if out = out.Mul(out); n>>bit&1 == 1 {
				out = out.Mul(p)
			}
		}
	case n > 3 && p.leadStandsApart():
		return p.binomialPower(n)
	default: // the powers grow so fast that squaring would cost more
		for range n {
			out = out.Mul(p)
		}
	}
	return out
}

// leadStandsApart reports whether the binomial theorem, applied to the leading
// term and the rest, yields no like terms.
func (p Poly) leadStandsApart() bool {
	rest := p.terms(1, p.Len())
	for i := range p.ring.vars {
		if p.exponent(0, i) > 0 {
			return rest.Len() == 1 || rest.degree(i) == 0
		}
	}
	return false
}

// binomialPower expands (lead+rest)^n.
func (p Poly) binomialPower(n uint) Poly {
	lead, rest := p.terms(0, 1), p.terms(1, p.Len())
	parts := make([]Poly, n+1)
	weight, power := lead.Pow(n), one // binomial(n,k)·lead^(n-k) and rest^k
	for k := range parts {
		if k > 0 {
			weight = weight.Mul(Int(int64(len(parts) - k))).over(lead.Mul(Int(int64(k))))
			power = power.Mul(rest)
		}
		parts[k] = power.Mul(weight)
	}
	return Sum(parts...)
}

// batchTerms is the length up to which small factors are multiplied together
// before they meet a large one.
const batchTerms = 24

// timesPowers returns p times the given powers.
func (p Poly) timesPowers(powers []Power) Poly {
	batch := one
	for _, f := range powers {
		if f.Base.Len() == 1 || p.Len() == 1 && batch.Len() == 1 {
			batch = batch.Mul(f.Base.Pow(uint(f.Exp)))
			continue
		}
		for range f.Exp {
			if batch.Len()*f.Base.Len() > 3*batchTerms {
				p, batch = p.Mul(batch), one
			}
			batch = batch.Mul(f.Base)
		}
	}
	return p.Mul(batch)
}
