package poly

import "slices"

// replacement puts num/den for a variable, and multiplies by den^degree.
type replacement struct {
	name     string
	num, den Poly
	degree   int
}

// Subst returns p with the given variables replaced, all at once.
func (p Poly) Subst(values map[string]Poly) Poly {
	var rs []replacement
	for _, v := range p.Vars() {
		if value, ok := values[v]; ok {
			rs = append(rs, replacement{v, value, one, p.Degree(v)})
		}
	}
	return p.replaced(rs)
}

// offset returns c if r replaces v by v+c, for a c of moderate size.
func (r replacement) offset() (int, bool) {
	if r.num.Len() > 2 || !r.den.IsOne() {
		return 0, false
	}
	c, ok := r.num.Sub(Var(r.name)).Const()
	if !ok || c.BitLen() > 30 {
		return 0, false
	}
	return int(c.Int64()), true
}

// replaced applies the replacements at once. Those by constants and the shifts
// bring in no other variable, so they can go first, each by a faster method.
func (p Poly) replaced(rs []replacement) Poly {
	if p.Len() <= shortForm && p.TotalDegree() == 1 && !slices.ContainsFunc(rs, func(r replacement) bool { return !r.den.IsOne() }) {
		return p.replacedInForm(rs)
	}
	var rest []replacement
	for _, r := range rs {
		switch {
		case r.num.isConst() && r.den.isConst():
			p = p.evaluated(r)
		case !r.den.IsOne() || !r.num.isVariable(r.name):
			rest = append(rest, r)
		}
	}
	rest = slices.DeleteFunc(rest, func(r replacement) bool {
		by, ok := r.offset()
		p = p.Shift(r.name, by)
		return ok
	})
	if renamed, ok := p.renamed(rest); ok {
		return renamed
	}
	return p.horner(rest)
}

// shortForm is the number of terms up to which a linear form is replaced term by term.
const shortForm = 8

// replacedInForm is replaced for a linear form, as most denominators are, and values without denominators.
func (p Poly) replacedInForm(rs []replacement) (moved Poly) {
	kept := p.ring.reserve(p.Len())
	for t, c := range p.coefs.all() {
		k := slices.IndexFunc(rs, func(r replacement) bool {
			i := p.ring.index(r.name)
			return i >= 0 && p.exponent(t, i) > 0
		})
		if k < 0 {
			kept.push(p.monomial(t), c)
		} else {
			moved = moved.Add(rs[k].num.scaled(c))
		}
	}
	return kept.Add(moved)
}

// variable returns the name of p, or false if it is no variable.
func (p Poly) variable() (string, bool) {
	if p.Len() == 1 && p.coefs.at(0) == unity && p.TotalDegree() == 1 {
		for i, v := range p.ring.vars {
			if p.exponent(0, i) == 1 {
				return v, true
			}
		}
	}
	return "", false
}

func (p Poly) isVariable(name string) bool {
	v, ok := p.variable()
	return ok && v == name
}

// renamed applies the replacements if they only give the variables other names, all distinct.
func (p Poly) renamed(rs []replacement) (Poly, bool) {
	if len(rs) == 0 || p.IsZero() {
		return p, true
	}
	old, bound := p.support(nil)
	names := slices.Clone(old)
	for _, r := range rs {
		v, ok := r.num.variable()
		if !ok || !r.den.IsOne() {
			return Poly{}, false
		}
		if i := slices.Index(old, r.name); i >= 0 {
			names[i] = v
		}
	}
	sorted := slices.Clone(names)
	if slices.Sort(sorted); len(slices.Compact(sorted)) < len(names) {
		return Poly{}, false
	}
	r := ringOf(sorted, bound)
	out := Poly{r, make([]uint64, p.Len()*r.words), p.coefs}
	for k, v := range old {
		from, to := p.ring.index(v), r.index(names[k])
		for t := range p.Len() {
			r.raise(out.monomial(t), to, p.exponent(t, from))
		}
	}
	if !slices.IsSorted(names) {
		out = out.collected()
	}
	return out, true
}

// evaluated applies a replacement by a constant.
func (p Poly) evaluated(r replacement) Poly {
	i, den := p.space().index(r.name), r.den.coefs.at(0)
	if i < 0 {
		return p.scaled(den.pow(r.degree))
	}
	var num integer
	if !r.num.IsZero() {
		num = r.num.coefs.at(0)
	}
	weights := map[int]integer{}
	out := p.erased(i)
	out.coefs = withRoom(p.Len())
	for t, c := range p.coefs.all() {
		e := p.exponent(t, i)
		weight, ok := weights[e]
		if !ok {
			weight = num.pow(e).mul(den.pow(r.degree - e))
			weights[e] = weight
		}
		out.coefs.push(c.mul(weight))
	}
	return out.collected()
}

// horner applies the replacements at once, by Horner's rule in each variable.
func (p Poly) horner(rs []replacement) Poly {
	if len(rs) == 0 || p.IsZero() {
		return p
	}
	r, layers := rs[0], []layer{{0, p}}
	if i := p.ring.index(r.name); i >= 0 {
		layers = p.layers(i)
	}
	var sum Poly
	var terms []Poly
	scale, previous := one, r.degree
	for _, l := range layers {
		gap := previous - l.exp
		scale, previous = scale.Mul(r.den.Pow(uint(gap))), l.exp
		term := l.coef.horner(rs[1:]).Mul(scale)
		if r.num.Len() == 1 { // a monomial: nothing is gained by nesting
			terms = append(terms, term.Mul(r.num.Pow(uint(l.exp))))
		} else {
			sum = sum.timesPowers([]Power{{r.num, gap}}).Add(term)
		}
	}
	if r.num.Len() == 1 {
		return Sum(terms...)
	}
	return sum.timesPowers([]Power{{r.num, previous}})
}
