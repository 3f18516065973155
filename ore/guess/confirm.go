package guess

import (
	"context"
	"math/big"
	"slices"

	"github.com/staircase/staircase/ore"
)

// confirm applies op to all the terms in exact arithmetic, and weighs the tests that it passes against the
// number of coefficients that were fitted.
func (a ansatz) confirm(ctx context.Context, op ore.Operator, fitted int) (Result, bool, error) {
	if op.Order() < 1 {
		return Result{}, false, nil
	}
	recurrence, s := op, a.Sequence
	if !a.shift {
		var err error
		if recurrence, err = op.Recurrence(op.Algebra().Generators()[0].Var); err != nil {
			return Result{}, false, err
		}
		zeros := slices.Repeat([]*big.Rat{new(big.Rat)}, recurrence.Order())
		s = Sequence{s.Start - len(zeros), slices.Concat(zeros, s.Terms)}
	}
	coeffs := integerCoeffs(recurrence)
	order := len(coeffs) - 1
	result := Result{Operator: op, From: a.Start}
	var predicted []*big.Rat // since the last failure or free term
	passed := 0
	for i := 0; i+order < len(s.Terms); i++ {
		if err := ctx.Err(); err != nil {
			return Result{}, false, err
		}
		n := big.NewInt(int64(s.Start + i))
		holds, trivial := residual(coeffs, n, s.Terms[i:])
		switch {
		case !holds && !a.shift:
			return Result{}, false, nil
		case !holds:
			result.From, predicted = s.Start+i+1, nil
			continue
		case evaluate(coeffs[order], n).Sign() == 0:
			predicted = nil
		case !trivial:
			predicted = append(predicted, s.Terms[i+order])
		}
		if !trivial {
			passed++
		}
	}
	result.Spare = min(passed-fitted, len(predicted))
	if result.Spare < minSpare || 3*(result.From-a.Start) > len(a.Terms) || 3*len(predicted) < 2*passed {
		return Result{}, false, nil
	}
	tested := information(predicted[len(predicted)-result.Spare:])
	return result, tested >= min(16, 4+3*fitted) && size(op) <= 2*information(a.Terms), nil
}

// information returns the bits that it takes to write the terms.
func information(terms []*big.Rat) (bits int) {
	for _, t := range terms {
		bits += max(1, t.Num().BitLen()+t.Denom().BitLen()-1)
	}
	return bits
}

// size returns the bits in the coefficients of op. One that is far larger than the terms only restates them.
func size(op ore.Operator) (bits int) {
	for _, p := range op.Coeffs() {
		for _, c := range p.Num().Terms() {
			bits += c.BitLen()
		}
	}
	return bits
}

// integerCoeffs returns the coefficients of the powers of the variable, for each power of the shift.
func integerCoeffs(recurrence ore.Operator) [][]*big.Int {
	n := recurrence.Algebra().Generators()[0].Var
	coeffs := make([][]*big.Int, recurrence.Order()+1)
	for j, p := range recurrence.Coeffs() {
		for _, c := range p.Num().Coeffs(n) {
			value, _ := c.Const()
			coeffs[j] = append(coeffs[j], value)
		}
	}
	return coeffs
}

func evaluate(p []*big.Int, n *big.Int) *big.Int {
	v := new(big.Int)
	for _, c := range slices.Backward(p) {
		v.Mul(v, n).Add(v, c)
	}
	return v
}

// residual reports whether the recurrence holds at n, and whether it does so because each of its terms is 0.
// The sum is never brought to lowest terms, as only its numerator matters.
func residual(coeffs [][]*big.Int, n *big.Int, terms []*big.Rat) (holds, trivial bool) {
	num, den := new(big.Int), big.NewInt(1)
	trivial = true
	for j, p := range coeffs {
		c := evaluate(p, n)
		if c.Mul(c, terms[j].Num()).Sign() == 0 {
			continue
		}
		trivial = false
		num.Mul(num, terms[j].Denom()).Add(num, c.Mul(c, den))
		den.Mul(den, terms[j].Denom())
	}
	return num.Sign() == 0, trivial
}
