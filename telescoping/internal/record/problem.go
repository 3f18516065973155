package record

import (
	"github.com/staircase/staircase/internal/domain"
	"github.com/staircase/staircase/ore"
	"github.com/staircase/staircase/ore/expr"
)

// DefaultMaxOrder is the order at which the search for a telescoper stops, unless told otherwise.
const DefaultMaxOrder = 24

// Options apply to every derivation. The zero value is ready for use.
type Options struct {
	// Definitions are the functions that formulas may call. Each may call those before it.
	Definitions []Definition
	// MaxOrder limits the order of a telescoper; in several variables, the size of its staircase.
	MaxOrder int
	// Assume tells where a result is wanted. It guides the search, and no result rests on it unstated.
	Assume domain.Domain
	// Compact lets a long certificate of a sum without limits come as Fractions or as Shifts.
	Compact bool
}

// Definition names a formula.
type Definition struct {
	Name string
	// Arguments tells for each argument whether it is discrete.
	Arguments []ore.Generator
	Body      expr.Expr
}

// Range is one summation or integration.
type Range struct {
	// Operation is Sum, Integral or Contour.
	Operation Operation
	Var       string
	// Limits may be nil for a sum or an integral.
	Limits *Limits
}

// Problem is a sum or an integral of Term.
type Problem struct {
	Term expr.Expr
	// Over lists the summations and integrations, innermost first.
	Over []Range
	// Keep lists the generators of the telescopers, smallest first. With none, the problem is
	// indefinite summation or integration.
	Keep []ore.Generator
}

// Pair is a telescoper P and a certificate Q, both in the algebra of an ideal, such that P - Δ·Q
// lies in the ideal.
type Pair struct{ Telescoper, Certificate ore.Operator }
