package expr

import (
	"math/big"
	"strconv"
	"strings"

	"github.com/staircase/staircase/internal/lists"
	"github.com/staircase/staircase/internal/special"
)

// String returns the formula without spaces. Parsing it gives an equal expression.
func (e Expr) String() string {
	var p printer
	p.expr(e)
	if p.done == nil {
		return p.String()
	}
	return strings.Join(append(p.done, p.String()), "")
}

// printer sets long texts aside in done, so that they are copied only once.
type printer struct {
	strings.Builder
	done []string
}

func (p *printer) expr(e Expr) {
	switch n := e.node(); n.kind {
	case KindNumber:
		if small, ok := e.smallInt(); ok {
			p.WriteString(strconv.FormatInt(small, 10))
		} else {
			p.WriteString(n.value.RatString())
		}
	case KindSymbol:
		p.WriteString(n.name)
	case KindSum:
		if n.packed != nil {
			p.done = append(p.done, p.String(), n.packed.poly.String())
			p.Reset()
		}
		for i, term := range n.args {
			if c, _ := term.coefficient(); i > 0 && c.Sign() >= 0 {
				p.WriteByte('+')
			}
			p.expr(term)
		}
	case KindProduct:
		p.product(e.coefficient())
	case KindPower:
		if _, ok := divisor(e); ok {
			p.product(e.coefficient())
			return
		}
		p.bracketed(n.args[0], !isAtom(n.args[0]))
		p.WriteByte('^')
		p.bracketed(n.args[1], !isAtom(n.args[1]) || isFactorial(n.args[1]))
	case KindCall:
		p.call(e)
	}
}

func (p *printer) call(e Expr) {
	args := e.n.args
	if isFactorial(e) {
		p.bracketed(args[0], !isAtom(args[0]) || isFactorial(args[0]))
		p.WriteByte('!')
		return
	}
	name, _, settled := strings.Cut(e.n.name, "/")
	if f := special.Named(e.n.name); settled && f != nil && len(args) == len(f.Arguments) {
		p.WriteString(special.Write(f.Text, lists.Map(args, Expr.String)))
		return
	}
	if e.n.name == special.Diff && len(args) == 4 && args[3].Equal(args[1]) {
		args = args[:3]
	}
	p.WriteString(name)
	p.WriteByte('(')
	for i, a := range args {
		if i > 0 {
			p.WriteByte(',')
		}
		p.expr(a)
	}
	p.WriteByte(')')
}

// product keeps the factors' order. The coefficient's denominator joins the first divisor, or else comes last.
func (p *printer) product(c *big.Rat, factors []Expr) {
	if c.Sign() < 0 {
		p.WriteByte('-')
	}
	_, startsBelow := divisor(factors[0])
	started := startsBelow || c.Num().BitLen() != 1
	if started && c.Num().IsInt64() {
		p.WriteString(strings.TrimPrefix(strconv.FormatInt(c.Num().Int64(), 10), "-"))
	} else if started {
		p.WriteString(strings.TrimPrefix(c.Num().String(), "-"))
	}
	pending := !c.IsInt()
	for _, f := range factors {
		if d, ok := divisor(f); ok {
			if k, _ := d.coefficient(); pending && k.Sign() != 0 {
				d, pending = Mul(number(new(big.Rat).SetInt(c.Denom())), d), false
			}
			_, below := divisor(d)
			p.WriteByte('/')
			p.bracketed(d, d.Kind() == KindSum || d.Kind() == KindProduct || below)
		} else {
			if started {
				p.WriteByte('*')
			}
			p.bracketed(f, f.Kind() == KindSum)
		}
		started = true
	}
	if pending {
		p.WriteByte('/')
		p.WriteString(c.Denom().String())
	}
}

func (p *printer) bracketed(e Expr, brackets bool) {
	if brackets {
		p.WriteByte('(')
	}
	p.expr(e)
	if brackets {
		p.WriteByte(')')
	}
}

// divisor returns d if e is best written 1/d.
func divisor(e Expr) (Expr, bool) {
	if e.Kind() != KindPower {
		return Expr{}, false
	}
	base, exp := e.n.args[0], e.n.args[1]
	if v := exp.node().value; v == nil || v.Sign() >= 0 || base.Kind() == KindNumber && !exp.is(-1) {
		return Expr{}, false
	}
	return Pow(base, Neg(exp)), true
}

func isAtom(e Expr) bool {
	n := e.node()
	return n.kind == KindSymbol || n.kind == KindCall || n.kind == KindNumber && n.value.IsInt() && n.value.Sign() >= 0
}

func isFactorial(e Expr) bool {
	return e.Kind() == KindCall && e.n.name == "factorial" && len(e.n.args) == 1
}
