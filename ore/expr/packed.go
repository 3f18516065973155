package expr

import (
	"slices"
	"strings"
	"sync"

	"github.com/staircase/staircase/ore/poly"
)

// A long polynomial is mostly read or built only to be converted or printed. Its sum is therefore kept
// packed, as a [poly.Poly], and gets a node for each term only when someone asks for the terms.
type packed struct {
	poly  poly.Poly
	vars  []string
	terms func() []Expr
}

// The least numbers of terms that are packed: in a text, whose terms then lose their columns, and in a polynomial.
const packedTerms, builtTerms = 24, 4

// pack returns the sum of the terms of p, if they are many and plain.
func pack(p poly.Poly, least int) (Expr, bool) {
	if p.Len() < least {
		return Expr{}, false
	}
	vars := p.Vars()
	most := 0
	for _, v := range vars {
		most += p.Degree(v)
	}
	if slices.ContainsFunc(vars, isConstant) || most > maxDegree && p.TotalDegree() > maxDegree {
		return Expr{}, false
	}
	terms := sync.OnceValue(func() []Expr { return monomials(p) })
	return Expr{n: &node{kind: KindSum, polynomial: true, packed: &packed{p, vars, terms}}}, true
}

func (n *node) operands() []Expr {
	if n.packed != nil {
		return n.packed.terms()
	}
	return n.args
}

// packedSum reads the text up to the next closing bracket or the end, if that is a long polynomial
// exactly as [poly.Poly.String] writes it. The general rules would give the same tree.
func (p *parser) packedSum() (Expr, bool) {
	text := p.text
	for i := range min(len(text), 2*packedTerms-1) {
		if text[i] == '(' || text[i] == ')' {
			return Expr{}, false
		}
	}
	if end := strings.IndexByte(text, ')'); end >= 0 {
		text = text[:end]
	}
	if p.err != nil || strings.Contains(text, "(") || strings.Count(text, "+")+strings.Count(text, "-") < packedTerms-1 {
		return Expr{}, false
	}
	q, ok := poly.Read(text, maxDegree, func(name string) bool {
		_, spelling := constants[name]
		return !isReserved(name) && !spelling
	})
	if !ok {
		return Expr{}, false
	}
	e, ok := pack(q, packedTerms)
	if ok {
		last := text[strings.LastIndexAny(text, "+-*^")+1:]
		e = e.at(p.column)
		p.text, p.column = p.text[len(text):], p.column+len(text)
		p.tok = token{tokenName, last, p.column - len(last)}
		p.advance()
	}
	return e, ok
}

// Packed returns e as a polynomial, if it is a long one that is kept in that form.
func (e Expr) Packed() (poly.Poly, bool) {
	if n := e.node(); n.packed != nil {
		return n.packed.poly, true
	}
	return poly.Poly{}, false
}
