package dialect

import (
	"strconv"
	"strings"

	"github.com/staircase/staircase/internal/lazy"
)

// script reads a subscript, a superscript or an argument of a command: a group, or one letter or digit.
func (p *parser) script() node {
	switch t := p.peek(0); {
	case t.is("{", "(", `\frac`):
		return p.apart(p.atom)
	case t.kind == number && len(t.text) > 1 && p.latex:
		return p.refuse(t.column, "LaTeX takes one digit here: write {%s}", t.text)
	case t.kind == number:
		return group(p.advance().text)
	case t.kind == name:
		if value, ok := constants[p.advance().text]; ok {
			return node{text: value}
		}
		return node{text: t.text}
	case t.is("-") && !p.latex:
		p.advance()
		return group("-", p.formula(p.script()))
	default:
		return p.unexpected(t)
	}
}

// parameter reads an argument of \frac or \binom, where 12 is two of them.
func (p *parser) parameter() string {
	switch t := &p.tokens[p.at]; {
	case t.kind == number && len(t.text) > 1 && !strings.Contains(t.text, "."):
		digit := t.text[:1]
		t.text = t.text[1:]
		return digit
	case t.is("{"):
		return p.formula(p.atom())
	}
	return p.formula(p.script())
}

// structure reads a group in braces or bars, or a command with its arguments.
func (p *parser) structure() node {
	switch t := p.advance(); {
	case t.is("{"):
		n := p.sum()
		if p.accept(`\choose`) {
			n = call("binomial", p.formula(n), p.formula(p.sum()))
		} else if p.accept(`\brack`) {
			below := p.formula(p.sum())
			p.close("}", t)
			return p.gaussian(t, p.formula(n), below)
		} else if p.accept(`\over`) {
			n = group(p.formula(n), "/", p.formula(p.apart(p.sum)))
		}
		p.close("}", t)
		return n
	case t.is(`\frac`):
		return group(p.parameter(), "/", p.apart(func() node { return node{text: p.parameter()} }).text)
	case t.is(`\binom`):
		return p.apart(func() node {
			above, below := p.parameter(), p.parameter()
			if p.peek(0).is("_") {
				return p.gaussian(t, above, below)
			}
			return call("binomial", above, below)
		})
	case t.is(`\genfrac`):
		return p.apart(func() node { return p.generalFraction(t) })
	case t.is(`\sqrt`):
		if p.peek(0).is("[") {
			degree := p.formula(p.atom())
			return group(p.formula(p.script()), "^(1/", degree, ")")
		}
		return call("sqrt", p.formula(p.script()))
	case t.is("|"):
		n := p.apart(func() node { p.inBars = true; return p.sum() })
		p.close("|", t)
		return call("abs", p.formula(n))
	case t.is(`\lfloor`, `\lceil`):
		n := p.apart(p.sum)
		p.close(`\r`+t.text[2:], t)
		return call(t.text[2:], p.formula(n))
	default:
		return p.unexpected(t)
	}
}

// A family is a letter with a subscript: how many upper parameters and arguments it has, and its formula in all these.
type family struct {
	letter           string
	upper, arguments int
}

var families = map[family]string{
	{"J", 0, 1}: "besselj", {"Y", 0, 1}: "bessely", {"I", 0, 1}: "besseli", {"K", 0, 1}: "besselk",
	{"P", 0, 1}: "legendrep", {"P", 2, 1}: "jacobip", {"Q", 0, 1}: "legendreq", {"Q", 0, 2}: "marcumq",
	{"T", 0, 1}: "chebyshevt", {"U", 0, 1}: "chebyshevu", {"C", 1, 1}: "gegenbauerc", {"H", 0, 1}: "hermiteh",
	{"L", 0, 1}: "laguerre", {"L", 1, 1}: "laguerrel", {"E", 0, 1}: "expint", {"Li", 0, 1}: "polylog",
	{"H", 0, 0}: "harmonic", {"H", 1, 0}: "harmonic", {"F", 0, 0}: "fibonacci", {"L", 0, 0}: "lucas", {"C", 0, 0}: "catalan",
}

var digits = lazy.Regexp(`^\(\d+\)$`)

// subscripted reads what follows a name that has a subscript.
func (p *parser) subscripted(t token) node {
	p.advance()
	index := p.formula(p.script())
	switch {
	case t.text == "log":
		return group("log(", p.formula(node{items: p.operand(t), list: true}), ")/log(", index, ")")
	case (t.text == "S" || t.text == "D" || t.text == "partial") && isSymbol(index):
		return node{text: strings.Replace(t.text, "partial", "D", 1) + index}
	}
	var upper []string
	exponent := ""
	if p.peek(0).is("^") && p.peek(1).is("{") && p.peek(2).is("(") && p.enclosed(2) {
		p.advance()
		upper = p.formulas(elements(p.script()))
	} else if p.accept("^") {
		exponent = p.formula(p.script())
	}
	start := p.at
	var args []string
	if next := p.peek(0); next.is("(") && !next.apart {
		args = p.formulas(p.arguments())
	}
	function, isCall := families[family{t.text, len(upper), len(args)}]
	sequence, isSequence := families[family{t.text, len(upper), 0}]
	// In H_n(n+1) the bracket is a factor.
	if !isCall || isSequence && len(args) == 1 && (mentions(args[0], index) || mentions(index, args[0])) {
		p.at, args, function = min(start, p.at), nil, sequence
		if p.err != nil {
			p.at = len(p.tokens) - 1
		}
	}
	var n node
	switch {
	case exponent != "" && len(args) > 0 && strings.Contains("PQLC", t.text):
		return p.refuse(t.column, "%s_n^m(x) is unclear: write %[1]s_n(x)^m for a power, or %[1]s_n^{(m)}(x) for a parameter", t.text)
	case function != "":
		nodes := []node{{text: index}}
		for _, text := range append(upper, args...) {
			nodes = append(nodes, node{text: text})
		}
		n = p.apply(token{text: function, column: t.column}, "(", nodes)
	case digits().MatchString(index) && upper == nil:
		n = node{text: t.text + strings.Trim(index, "()")}
	default:
		return p.refuse(t.column, "%s with a subscript is no function that is known: write its formula, or a name without a subscript", t.text)
	}
	if exponent != "" {
		return group(n.text, "^", exponent)
	}
	return n
}

// enclosed reports whether the round bracket that far ahead closes just before a brace does.
func (p *parser) enclosed(ahead int) bool {
	for depth := 0; p.peek(ahead).kind != end; ahead++ {
		if t := p.peek(ahead); t.is("(") {
			depth++
		} else if t.is(")") {
			if depth--; depth == 0 {
				return p.peek(ahead + 1).is("}")
			}
		}
	}
	return false
}

// lookahead returns the next few tokens as one text, without braces and underscores, and for each length
// of a beginning of that text the number of tokens that it stands for.
func (p *parser) lookahead() (string, map[int]int) {
	text, counts := "", map[int]int{}
	for i := range 24 {
		if t := p.peek(i); t.kind == end {
			break
		} else if !t.is("{", "}", "_") {
			text += t.text
			counts[len(text)] = i + 1
		}
	}
	return text, counts
}

var hypergeometricHead = lazy.Regexp(`^(\d)F(\d)\(`)

// hypergeometric reads {}_pF_q(a,b;c;x) or pFq(a,b;c;x), if that follows.
func (p *parser) hypergeometric() (node, bool) {
	t := p.peek(0)
	if !t.is("_") && (!t.is("{") || !p.peek(1).is("}", "_")) && (t.kind != number || p.latex || p.peek(1).spaced) {
		return node{}, false
	}
	text, counts := p.lookahead()
	m := hypergeometricHead().FindStringSubmatch(text)
	if m == nil {
		return node{}, false
	}
	p.at += counts[len(m[0])]
	var args []string
	for p.err == nil && !p.accept(")") {
		if p.peek(0).is("-") && p.peek(1).is(";") { // an empty list
			p.advance()
		} else if !p.accept(",", ";", "|") {
			args = append(args, p.formula(p.apart(func() node { p.inBars = true; return p.sum() })))
		}
	}
	upper, _ := strconv.Atoi(m[1])
	lower, _ := strconv.Atoi(m[2])
	if len(args) != upper+lower+1 {
		return p.refuse(t.column, "%dF%d takes %d parameters and an argument", upper, lower, upper+lower), true
	}
	return hypergeometric(args[:upper], args[upper:upper+lower], args[upper+lower]), true
}

var leibnizQuotient = lazy.Regexp(`^(\\frac)?d(?:\^(\w))?([a-zA-Z]?)(/?)d([a-zA-Z])(?:\^(\w))?`)

// leibniz reads \frac{d^2y}{dx^2} or dy/dx for the unknown function, or \frac{d}{dx} before a product, if that follows.
func (p *parser) leibniz() (node, bool) {
	if t := p.peek(0); !t.is(`\frac`) && (t.kind != name || t.text[0] != 'd') {
		return node{}, false
	}
	text, counts := p.lookahead()
	m := leibnizQuotient().FindStringSubmatch(text)
	if m == nil || (m[1] == "") == (m[4] == "") || m[2] != m[6] || counts[len(m[0])] == 0 || m[3] != "" && m[3] != p.unknown {
		return node{}, false
	}
	braces := 0
	for range counts[len(m[0])] {
		if t := p.advance(); t.is("{") {
			braces++
		} else if t.is("}") {
			braces--
		}
	}
	for ; braces > 0; braces-- {
		p.close("}", p.peek(0))
	}
	order := "1"
	if p.variable = m[5]; m[2] != "" {
		order = m[2]
	}
	if m[3] == "" {
		return call("diff", p.formula(p.apart(p.product)), m[5], order), true
	}
	return call("diff", call(p.unknown, m[5]).text, m[5], order), true
}
