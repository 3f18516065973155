package check

import (
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/staircase/staircase/internal/lists"
	"github.com/staircase/staircase/internal/vanish"
	"github.com/staircase/staircase/ore/expr"
	"github.com/staircase/staircase/ore/poly"
)

// factor is a value that is worked out in the usual way. That of a gamma function is kept as its atom and
// the steps from there, all to the power exp.
type factor struct {
	key   string
	value poly.Rat
	steps []poly.Rat
	exp   int
	free  []string
	// slopes are its derivatives, as far as they were needed.
	slopes map[string]*factor
}

func (d *identities) newFactor(key string, value poly.Rat, steps ...poly.Rat) *factor {
	return &factor{key, value, steps, 1, lists.Union(append(lists.Map(steps, d.free), d.free(value))...), map[string]*factor{}}
}

// placement is a formula with the text of the values of its symbols.
type placement struct {
	expr.Expr
	values string
}

func valuesText(names []string, at env) (text string) {
	for _, v := range names {
		if value, ok := at[v]; ok {
			text += ";" + v + "=" + value.String()
		}
	}
	return text
}

type placedPower struct {
	writtenPower
	values string
}

// coefficientAt is [scope.coefficient] as a combination.
func (d *identities) coefficientAt(c coefficient, at env) combination {
	if c.rational == nil && c.powers == nil {
		return d.product(d.factorsAt(c.formula, at))
	} else if c.factors == nil {
		return d.split(d.coefficient(c, at))
	}
	var total vanish.Value
	values := valuesText(slices.Sorted(maps.Keys(at)), at)
	for _, p := range c.factors {
		key := placedPower{p, values}
		if _, ok := d.powers[key]; !ok {
			base := replaced(p.Rat, at)
			if p.exp < 0 {
				d.nonzero(base)
			}
			d.powers[key] = d.circuit.Rat(base, p.exp)
		}
		total = total.Times(d.powers[key])
	}
	return combination{{Value: total}}
}

// factorsAt returns factors whose product is the value of e.
func (d *identities) factorsAt(e expr.Expr, at env) []*factor {
	key := placement{e, valuesText(slices.Sorted(maps.Keys(at)), at)}
	if d.lists[key] == nil {
		d.lists[key] = d.factorsOf(nil, e, 1, at)
	}
	return d.lists[key]
}

// factorsOf appends the factors of [scope.integerPower].
func (d *identities) factorsOf(list []*factor, e expr.Expr, n int, at env) []*factor {
	switch {
	case e.Kind() == expr.KindProduct:
		for _, factor := range e.Args() {
			list = d.factorsOf(list, factor, n, at)
		}
		return list
	case e.Kind() == expr.KindPower && e.Args()[1].Kind() == expr.KindNumber:
		// A reciprocal within a reciprocal must have a value of its own.
		args := e.Args()
		if m, ok := asInt(poly.Number(args[1].Value()).Mul(integer(n))); ok && args[1].Value().IsInt() && m != 0 && (n > 0 || m < 0) {
			return d.factorsOf(list, args[0], m, at)
		}
	case isCall(e, "binomial", "pochhammer") && max(n, -n) > 1 && max(n, -n) <= maxOrder:
		return append(list, slices.Repeat(d.factorsOf(nil, e, n/max(n, -n), at), max(n, -n))...)
	}
	key := "[" + e.String() + "]" + strconv.Itoa(n)
	if len(at) > 0 {
		key += valuesText(e.Free(), at)
	}
	if d.factors[key] == nil {
		d.factors[key] = d.evaluated(key, e, n, at)
	}
	return append(list, d.factors[key])
}

// evaluated returns e^n.
func (d *identities) evaluated(key string, e expr.Expr, n int, at env) *factor {
	if !isCall(e, "gamma", "factorial") {
		return d.newFactor(key, d.integerPower(e, n, at))
	}
	x := d.values(e.Args(), at)[0]
	if e.Name() == "factorial" {
		x = x.Add(one)
	}
	if len(x.Vars()) == 0 || d.pole(x) {
		return d.newFactor(key, d.integerPower(e, n, at))
	}
	value, from := d.gammaAtom(x)
	count, _ := asInt(x.Sub(from))
	if max(count, -count) > maxDegree/4 {
		tooLarge()
	}
	var steps []poly.Rat
	for i := range count {
		steps = append(steps, from.Add(integer(i)))
	}
	for i := range -count {
		steps = append(steps, quotient(one, x.Add(integer(i))))
	}
	u := d.newFactor(key, value, steps...)
	u.exp = n
	return u
}

// multiplied returns the product of some factors as one without steps.
func (d *identities) multiplied(factors []*factor) *factor {
	key := "*" + strings.Join(lists.Map(factors, func(u *factor) string { return u.key }), "*")
	if d.factors[key] == nil {
		value := one
		for _, u := range factors {
			for _, r := range append(slices.Clip(u.steps), u.value) {
				value = product(value, raised(r, u.exp))
			}
		}
		d.factors[key] = d.newFactor(key, value)
	}
	return d.factors[key]
}

// derived returns the derivative of a factor without steps.
func (d *identities) derived(u *factor, v string) *factor {
	if u.slopes[v] == nil {
		u.slopes[v] = d.newFactor("", d.diff(u.value, v))
	}
	return u.slopes[v]
}

// atomSlope returns the derivative of an atom.
func (d *identities) atomSlope(name, v string) combination {
	if d.factors[name] == nil {
		d.factors[name] = d.newFactor(name, symbol(name))
	}
	return d.product([]*factor{d.derived(d.factors[name], v)})
}

// product returns that of some factors.
func (d *identities) product(factors []*factor) combination {
	total := combination{{}}
	for _, u := range factors {
		if _, ok := d.splits[u]; !ok {
			if len(u.steps) == 0 && u.exp == 1 {
				d.splits[u] = d.split(replaced(u.value, d.members))
			} else {
				var v vanish.Value
				for _, r := range append(slices.Clip(u.steps), u.value) {
					v = v.Times(d.circuit.Rat(r, u.exp))
				}
				d.splits[u] = combination{{Value: v}}
			}
		}
		total = d.times(total, d.splits[u])
	}
	return total
}

// preferMembers makes atoms of the factors of a certificate, where it can. The atoms of a special function are
// f(n,x) and f′(n,x), while a certificate is mostly written in f(n,x) and f(n+1,x), and is far longer in the
// former. So a factor a·f′ + b, with a free of atoms, gets a name m, and f′ is replaced by (m − b)/a.
func (d *identities) preferMembers(factors []*factor) {
	for _, u := range factors {
		names := slices.DeleteFunc(u.value.Vars(), func(name string) bool { return d.atoms[name] == nil || d.atoms[name].derivative == nil })
		if len(names) != 1 || u.value.Num().Len() == 1 {
			continue
		}
		old := names[0]
		if _, taken := d.members[old]; taken {
			continue
		}
		a := u.value.Diff(old)
		if slices.ContainsFunc(a.Vars(), func(name string) bool { return d.atoms[name] != nil }) {
			continue
		}
		name, b := "member#"+strconv.Itoa(len(d.atoms)), u.value.Sub(product(a, symbol(old)))
		d.atoms[name] = &atom{free: u.free, opaque: true, diff: func(v string) poly.Rat { return d.diff(u.value, v) }}
		d.members[old] = quotient(symbol(name).Sub(b), a)
		clear(d.splits)
	}
}
