package dialect

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/staircase/staircase/internal/lazy"
	"github.com/staircase/staircase/internal/lists"
)

// unnamed stands for the variable of y and y' until the whole equation has been read.
const unnamed = "x__"

var differentialOf = lazy.Regexp(`(?:^|[^a-zA-Z]|\\frac)d(?:\^\d)?([a-zA-Z])/?d[a-zA-Z]`)

// findUnknown names the function that the text is about, if there is one: the name that has primes or
// a derivative, or else one with an argument or a subscript that is no known function and never stands alone.
// Without an equation to solve, F_n is Fibonacci's number, and y in diff(y,x) a symbol.
func (p *parser) findUnknown(equation bool) {
	var derived, called, classical []string
	for i, t := range p.tokens {
		if t.kind != name {
			continue
		}
		switch next := p.tokens[i+1]; {
		case next.is("'", "''") || next.is("^") && p.peek(i+2).is("{") && p.peek(i+3).is("'"):
			if len(t.text) == 2 && strings.ContainsAny(t.text[:1], "xtz") { // xy''
				t.text = t.text[1:]
			}
			derived = append(derived, t.text)
		case equation && i > 1 && next.is(",") && shapes[p.tokens[i-2].text] == derivativeShape && !p.peek(max(0, i-3)).is("."):
			derived = append(derived, t.text)
		case isFunction(t.text) || p.alone[t.text] || t.text == "Eq" || t.text == "Inactive" || t.text == "pi":
		case next.is("_") && (p.peek(i+2).kind == number || p.peek(i+3).kind == number && p.peek(i+4).is("}")):
		case next.is("_") && (t.text == "D" || t.text == "partial"):
		case next.is("_") && (families[family{t.text, 0, 0}] != "" || families[family{t.text, 0, 1}] != ""):
			classical = append(classical, t.text)
		case next.is("_") || next.is("(", "[") && p.oneArgument(i+1) && (t.text != "S" || p.peek(i+2).kind != number) && (t.text != "Q" || !p.latex):
			called = append(called, t.text)
		}
	}
	if m := differentialOf().FindStringSubmatch(strings.Join(lists.Map(p.tokens, func(t token) string { return strings.Trim(t.text, "{}") }), "")); m != nil && equation {
		derived = append(derived, m[1])
	}
	if !equation {
		classical = nil
	}
	if names := slices.Concat(derived, called, classical); len(names) > 0 {
		p.unknown = names[0]
	}
	// In xy'' + xy the letters are factors.
	for i := 0; len(derived) > 0 && i < len(p.tokens); i++ {
		if t := p.tokens[i]; t.kind == name && len(t.text) == 2 && t.text[1:] == p.unknown && t.text[0] != 'd' && t.text[0] != 'D' {
			p.tokens = slices.Insert(p.tokens, i+1, token{kind: name, text: p.unknown, column: t.column + 1})
			p.tokens[i].text, p.alone[t.text[:1]] = t.text[:1], true
		}
	}
}

// oneArgument reports whether the bracket at that index holds no comma of its own.
func (p *parser) oneArgument(at int) bool {
	depth := 0
	for _, t := range p.tokens[at:] {
		if t.is("(", "[", "{") {
			depth++
		} else if t.is(")", "]", "}") {
			depth--
		}
		if depth == 0 || depth == 1 && t.is(",") {
			return depth == 0
		}
	}
	return true
}

// primes counts the primes that follow.
func (p *parser) primes() string {
	count := 0
	for p.peek(0).is("'", "''") {
		count += len(p.advance().text)
	}
	return strconv.Itoa(count)
}

// ofUnknown reads a value or a derivative of the unknown function, if one follows.
func (p *parser) ofUnknown() (node, bool) {
	order, t := "0", p.peek(0)
	switch {
	case p.unknown == "":
		return node{}, false
	case t.text == p.unknown:
	case t.text[0] == 'D' && len(t.text) > 1 && p.peek(1).named(p.unknown): // as we print it: Dx F(x)
		order, p.variable, p.at = "1", t.text[1:], p.at+1
	case t.text[0] == 'D' && len(t.text) > 1 && p.peek(1).is("^") && p.peek(2).kind == number && p.peek(3).named(p.unknown):
		order, p.variable, p.at = p.peek(2).text, t.text[1:], p.at+3
	default:
		return node{}, false
	}
	p.advance()
	switch {
	case p.peek(0).is("'", "''"):
		order = p.primes()
	case p.peek(0).is("^") && p.peek(1).is("{") && p.peek(2).is("'"):
		p.at += 2
		order = p.primes()
		p.close("}", t)
	case p.peek(0).is("^") && p.peek(1).is("{") && p.peek(2).is("(") && p.enclosed(2),
		p.peek(0).is("^") && p.peek(1).is("(") && p.peek(2).kind == number && p.peek(3).is(")"):
		p.advance()
		order = p.formula(p.script())
	}
	argument := ""
	if p.accept("_") {
		argument = p.formula(p.script())
	} else if next := p.peek(0); next.is("(", "[") && (!next.spaced || !p.alone[p.unknown]) && (next.is("[") || !p.mathematica) {
		argument = p.formula(p.atom())
	}
	value := call(p.unknown, cmp.Or(argument, unnamed))
	if order == "0" {
		return value, true
	}
	return call("derivative", value.text, order), true
}
