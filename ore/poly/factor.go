package poly

import (
	"cmp"
	"math/big"
	"slices"
)

// Power is Base to the power Exp.
type Power struct {
	Base Poly
	Exp  int
}

// Factor returns an integer and powers whose product is p. The bases are
// distinct, irreducible over the rationals and primitive, with positive leading
// coefficients. They are ordered by total degree, then by length, then by their
// terms. The factors of 0 are the integer 0 alone.
//
// Factor never takes exponential time. A polynomial that has dozens of surplus
// factors modulo every prime, as some cyclotomic products and the
// Swinnerton-Dyer polynomials of high degree do, may therefore leave a base that
// is square-free but reducible. The product is p in every case.
func Factor(p Poly) (*big.Int, []Power) {
	if p.IsZero() {
		return new(big.Int), nil
	}
	unit, pieces := easyFactors(p)
	var out []Power
	for _, piece := range pieces {
		if piece.irreducible {
			out = append(out, piece.Power)
			continue
		}
		for _, f := range knownFactors.get(piece.Base, hardFactors) {
			out = append(out, Power{f.Base, f.Exp * piece.Exp})
		}
	}
	return unit.toBig(), sortedPowers(out)
}

func sortedPowers(powers []Power) []Power {
	slices.SortFunc(powers, func(a, b Power) int {
		p, q := align(a.Base, b.Base)
		if order := cmp.Or(p.TotalDegree()-q.TotalDegree(), p.Len()-q.Len(), slices.Compare(q.exps, p.exps)); order != 0 {
			return order
		}
		return p.coefs.compare(&q.coefs)
	})
	return powers
}

// piece is a normalized factor, perhaps known to be irreducible. If it is not,
// each of its own factors has all its variables.
type piece struct {
	Power
	irreducible bool
}

// easyFactors splits p, which is not 0, into an integer and pairwise coprime
// pieces, by the steps that cost little: variables, contents and linear forms.
func easyFactors(p Poly) (integer, []piece) {
	unit, p := p.primitive()
	var out []piece
	m := p.monomialContent()
	for i, v := range p.ring.vars {
		if e := p.ring.get(m, i); e > 0 {
			out = append(out, piece{Power{Var(v), e}, true})
		}
	}
	if len(out) > 0 {
		p = p.moved(m, -1)
	}
	return unit, appendPieces(out, p, 0)
}

var (
	knownPieces  memo[[]piece]
	knownFactors memo[[]Power]
)

// appendPieces splits a normalized p that no variable divides, and that has no
// content in the first few of its variables.
func appendPieces(out []piece, p Poly, checked int) []piece {
	if p.isConst() {
		return out
	}
	if p.isLinear() {
		return append(out, piece{Power{p, 1}, true})
	}
	return append(out, knownPieces.get(p, func(p Poly) []piece { return piecesOf(p, checked) })...)
}

// piecesOf is appendPieces for a polynomial of degree 2 or more.
func piecesOf(p Poly, checked int) (out []piece) {
	if vars := p.Vars(); len(vars) > 1 {
		for ; checked < len(vars); checked++ {
			if c := p.contentIn(vars[checked]); !c.isConst() {
				return appendPieces(appendPieces(out, c, checked), p.over(c), checked+1)
			}
		}
	}
	if !p.hasDegreeOne() {
		var linear []Power
		linear, p = linearFactors(p)
		for _, f := range linear {
			out = append(out, piece{f, true})
		}
	}
	if p.isConst() {
		return out
	}
	return append(out, piece{Power{p, 1}, p.hasDegreeOne()})
}

func (p Poly) isLinear() bool {
	return p.Len() <= len(p.space().vars)+1 && p.TotalDegree() == 1
}

// hasDegreeOne reports whether p has degree 1 in some variable. If it has no
// content in that variable, it is irreducible.
func (p Poly) hasDegreeOne() bool {
	return slices.Contains(p.degrees(make([]int, 0, 16)), 1)
}

// hardFactors factors a piece. It separates the multiplicities by [Yun1976].
func hardFactors(p Poly) []Power {
	x := p.ring.vars[p.lowestVariable()]
	var out []Power
	derivative := p.Diff(x)
	g := gcdPrimitive(p, derivative)
	rest, derivative := p.over(g), derivative.over(g)
	for exp := 1; !rest.isConst(); exp++ {
		part := rest
		if derivative = derivative.Sub(rest.Diff(x)); !derivative.IsZero() {
			part = gcdPrimitive(rest, derivative)
		}
		rest, derivative = rest.over(part), derivative.over(part)
		for _, f := range factorSquareFree(part) {
			out = append(out, Power{f, exp})
		}
	}
	return out
}

// lowestVariable returns the variable of least positive degree.
func (p Poly) lowestVariable() int {
	best, degrees := -1, p.degrees(nil)
	for i, d := range degrees {
		if d > 0 && (best < 0 || d < degrees[best]) {
			best = i
		}
	}
	return best
}
