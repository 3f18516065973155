package expr

import (
	"strings"

	"github.com/staircase/staircase/internal/fault"
	"github.com/staircase/staircase/internal/nearest"
	"github.com/staircase/staircase/internal/special"
)

// The parser descends recursively through this grammar:
//
//	sum     = product { ("+" | "-") product }
//	product = signed { ("*" | "/") signed }
//	signed  = ("+" | "-") signed | postfix [ "^" signed ]
//	postfix = atom [ "!" ] [ superscript ]
//	atom    = number | name | name "(" sum { "," sum } ")" | "(" sum ")"

const (
	maxLength = 64 << 20
	maxDepth  = 1000
)

// Parse reads a formula. An error names the column at fault.
func Parse(text string) (Expr, error) { return ParseWith(text, nil) }

// ParseWith is [Parse] with further functions, each given with its number of arguments. They take precedence
// over the known functions and other systems' spellings of them.
func ParseWith(text string, functions map[string]int) (Expr, error) {
	if len(text) > maxLength {
		return Expr{}, fault.Limit("the formula is longer than the limit of %d MiB", maxLength>>20)
	}
	p := parser{
		scanner:   scanner{strings.TrimPrefix(text, "\ufeff"), 1},
		functions: functions,
		atoms:     map[string]Expr{},
		budget:    4*maxBits + 16*len(text),
	}
	if !strings.Contains(text, ")") {
		if e, ok := p.packedSum(); ok {
			return e, nil
		}
	}
	p.advance()
	if p.err == nil && p.tok.kind == tokenEnd {
		return Expr{}, fault.Input("the formula is empty")
	}
	e := p.sum()
	p.expect(tokenEnd, token{})
	if p.err != nil {
		return Expr{}, p.err
	}
	return e, nil
}

// A parser keeps its first error and from then on sees the end of the text, so that every rule returns.
type parser struct {
	scanner
	functions map[string]int
	atoms     map[string]Expr // symbols and numbers, shared between their occurrences
	tok, last token
	depth     int
	budget    int // bits that numbers may still take: a short text must not stand for many huge ones
	err       error
}

func (p *parser) fail(pos int, format string, args ...any) Expr {
	if p.err == nil {
		p.err = fault.At(pos, format, args...)
	}
	p.tok = token{kind: tokenEnd}
	return Expr{}
}

func (p *parser) advance() token {
	p.last = p.tok
	if p.err == nil {
		p.tok, p.err = p.next()
	}
	if p.err != nil {
		p.tok = token{kind: tokenEnd}
	}
	return p.last
}

// expect consumes the token that closes open, or explains what stands in its place.
func (p *parser) expect(kind rune, open token) {
	t := p.tok
	switch t.kind {
	case kind:
		p.advance()
	case tokenEnd:
		p.fail(open.pos, "this %q is never closed", open.text)
	case tokenName, tokenNumber, '(':
		p.fail(t.pos, "an operator is missing: for a product write %s*%s", fault.Brief(p.last.text), fault.Brief(t.text))
	case ',':
		p.fail(t.pos, `unexpected ",": decimals are written with a point, as 0.5`)
	default:
		p.fail(t.pos, "unexpected %q", fault.Brief(t.text))
	}
}

func (p *parser) tooLarge(pos int) Expr {
	return p.fail(pos, "%w", fault.Limit("numbers too large: the limit is about %d digits", maxDigits/1000*1000))
}

// spend charges a number to the budget.
func (p *parser) spend(e Expr, pos int) Expr {
	if v := e.node().value; v != nil {
		size := max(v.Num().BitLen(), v.Denom().BitLen())
		if p.budget -= size; size > maxBits+1 || p.budget < 0 {
			return p.tooLarge(pos)
		}
	}
	return e.at(pos)
}

func (p *parser) sum() Expr {
	pos := p.tok.pos
	first := p.product()
	if p.tok.kind != '+' && p.tok.kind != '-' {
		return first
	}
	terms := []Expr{first}
	for p.tok.kind == '+' || p.tok.kind == '-' {
		if op := p.advance(); op.kind == '-' {
			terms = append(terms, Neg(p.product()).at(op.pos))
		} else {
			terms = append(terms, p.product())
		}
	}
	size := 0
	for _, t := range terms {
		if v := t.node().value; v != nil && !v.IsInt() {
			size += v.Denom().BitLen()
		}
	}
	if size > maxBits {
		return p.tooLarge(pos)
	}
	return Add(terms...).at(pos)
}

func (p *parser) product() Expr {
	pos := p.tok.pos
	first := p.signed()
	if p.tok.kind != '*' && p.tok.kind != '/' {
		return first
	}
	factors := append(make([]Expr, 0, 8), first)
	for p.tok.kind == '*' || p.tok.kind == '/' {
		op := p.advance()
		f := p.signed()
		if op.kind == '/' {
			f = Pow(f, minusOne).at(f.pos)
		}
		factors = append(factors, f)
	}
	num, den := 0, 0
	for _, f := range factors {
		c, _ := f.coefficient()
		num += c.Num().BitLen() - 1
		if !c.IsInt() {
			den += c.Denom().BitLen() - 1
		}
	}
	if max(num, den) > maxBits {
		return p.tooLarge(pos)
	}
	return Mul(factors...).at(pos)
}

func (p *parser) signed() Expr {
	pos := p.tok.pos
	if p.depth > maxDepth {
		return p.fail(pos, "%w", fault.Limit("nested deeper than the limit of %d levels", maxDepth))
	}
	p.depth++
	defer func() { p.depth-- }()
	switch p.tok.kind {
	case '+':
		p.advance()
		return p.signed()
	case '-':
		p.advance()
		return Neg(p.signed()).at(pos)
	}
	base := p.postfix()
	if p.tok.kind != '^' {
		return base
	}
	p.advance()
	return p.power(base, p.signed(), pos)
}

func (p *parser) power(base, exp Expr, pos int) Expr {
	e := Pow(base, exp)
	if x, n := base.node().value, exp.node().value; e.Kind() == KindPower && x != nil && x.Sign() != 0 && n != nil && n.IsInt() {
		return p.tooLarge(pos)
	}
	return p.spend(e, pos)
}

func (p *parser) postfix() Expr {
	pos := p.tok.pos
	e := p.atom()
	if p.tok.kind == '!' {
		if bang := p.advance(); p.tok.kind == '!' {
			return p.fail(bang.pos, "no double factorial: write 2^n*n! for (2n)!!, (2*n)!/(2^n*n!) for (2n-1)!!, or (n!)!")
		}
		e = Call("factorial", e).at(pos)
	}
	if p.tok.kind == tokenSuperscript {
		t := p.advance()
		digits := strings.TrimPrefix(t.text, "-")
		if digits == "" || strings.Contains(digits, "-") || p.tok.kind == '^' {
			return p.fail(t.pos, "unclear superscript: write powers as x^(n-1)")
		}
		e = p.power(e, p.number(t), pos)
	}
	return e
}

func (p *parser) number(t token) Expr {
	e, ok := p.atoms[t.text]
	if !ok {
		v := numberValue(t.text)
		if v == nil {
			return p.tooLarge(t.pos)
		}
		if e = number(v); len(t.text) < 4 {
			p.atoms[t.text] = e
		}
	}
	return p.spend(e, t.pos)
}

func (p *parser) atom() Expr {
	if open := p.tok; open.kind == '(' {
		if e, ok := p.packedSum(); ok {
			p.expect(')', open)
			return e
		}
	}
	switch t := p.advance(); t.kind {
	case tokenNumber:
		return p.number(t)
	case tokenName:
		if p.tok.kind == '(' || p.tok.kind == '[' {
			return p.call(t)
		}
		return p.symbol(t)
	case '(':
		e := p.sum()
		p.expect(')', t)
		return e
	case '[':
		return p.fail(t.pos, `unexpected "[": group with round brackets`)
	case tokenEnd:
		return p.fail(t.pos, "the formula ends where a number, a name or a bracket should follow")
	default:
		return p.fail(t.pos, "unexpected %q: a number, a name or a bracket should stand here", fault.Brief(t.text))
	}
}

func (p *parser) symbol(t token) Expr {
	e, ok := p.atoms[t.text]
	if !ok {
		name := t.text
		if isReserved(name) {
			return p.fail(t.pos, "%s is a function: write %s, and its square %[2]s^2", name, usage(name))
		}
		if ours, ok := constants[name]; ok {
			name = ours
		}
		e = Sym(strings.Clone(name))
		p.atoms[t.text] = e
	}
	return e.at(t.pos)
}

func (p *parser) call(t token) Expr {
	name := t.text
	arity, declared := p.functions[name]
	if !declared {
		var known bool
		if name, known = knownFunction(name); !known {
			if spelling, ok := rewrites[name]; ok {
				return p.fail(t.pos, "unknown function %s: write %s", t.text, spelling)
			}
			if near := nearest.Word(name, typedNames()); near != "" && len(name) >= 3 {
				return p.fail(t.pos, "unknown function %s: did you mean %s?", fault.Brief(t.text), usage(near))
			}
			return p.fail(t.pos, "unknown function %s: for a product write %[1]s*(...)", fault.Brief(t.text))
		}
		if _, hidden := p.functions[name]; hidden {
			return p.fail(t.pos, "%s is the built-in %s, which a definition hides: give that another name", t.text, name)
		}
		arity = strings.Count(signatures[name], ",") + 1
	}
	open := p.advance()
	var args []Expr
	if !declared && name == "hyper" {
		upper, lower := p.parameters(), p.parameters()
		name, args = special.Hyper(len(upper), len(lower)), append(upper, lower...)
		arity = len(args) + 1
	}
	args = append(args, p.list()...)
	if open.kind == '[' {
		p.expect(']', open)
	} else {
		p.expect(')', open)
	}
	switch {
	case declared && len(args) != arity:
		return p.fail(t.pos, "wrong number of arguments: %s takes %d, not %d", fault.Brief(name), arity, len(args))
	case declared:
	case name == "derivative":
		if !p.isDerivative(args) {
			return p.fail(t.pos, "write %s, with a defined function g and one order (0, 1, 2, ...) for each of its arguments", usage(name))
		}
	default:
		typed, _ := knownFunction(t.text)
		switch name, args = settled(name, args); {
		case len(args) != arity && name != special.Diff && name != secondHarmonic:
			return p.fail(t.pos, "wrong number of arguments: write %s", usage(typed))
		case isBinder(name) && (args[1].Kind() != KindSymbol || isConstant(args[1].Name())):
			return p.fail(t.pos, "the second argument of %s must be a variable", usage(typed))
		}
	}
	return Call(name, args...).at(t.pos)
}

// settled returns the name and the arguments that a call has in a tree.
func settled(name string, args []Expr) (string, []Expr) {
	switch n := len(args); {
	case name == "product":
		return special.Product, args
	case name == "harmonic" && n == 2:
		return secondHarmonic, []Expr{args[1], args[0]}
	case name == "diff" && 2 <= n && n <= 4:
		return special.Diff, append(args, []Expr{one, args[1]}[n-2:]...)
	}
	return name, args
}

const secondHarmonic = "harmonic/2"

func (p *parser) list() []Expr {
	list := []Expr{p.sum()}
	for p.tok.kind == ',' {
		p.advance()
		list = append(list, p.sum())
	}
	return list
}

// parameters reads a list of hyper, and the comma after it.
func (p *parser) parameters() (list []Expr) {
	open := p.advance()
	if open.kind == '[' {
		if p.tok.kind != ']' {
			list = p.list()
		}
		p.expect(']', open)
	}
	if open.kind != '[' || p.advance().kind != ',' {
		p.fail(open.pos, "write %s, with two lists in square brackets", usage("hyper"))
	} else if len(list) > special.MaxParameters {
		p.fail(open.pos, "%w", fault.Limit("a list of hyper is past the limit of %d parameters", special.MaxParameters))
	}
	return list
}

func (p *parser) isDerivative(args []Expr) bool {
	g := args[0].node()
	if _, declared := p.functions[g.name]; !declared || g.kind != KindCall || len(args) != 1+len(g.args) {
		return false
	}
	for _, order := range args[1:] {
		if n, ok := order.smallInt(); !ok || n < 0 {
			return false
		}
	}
	return true
}
