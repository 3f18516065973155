package creative

import (
	"errors"
	"fmt"

	"github.com/staircase/staircase/internal/fault"
	"github.com/staircase/staircase/ore"
	"github.com/staircase/staircase/ore/poly"
)

// Problem describes a function f = Term·v to be summed or integrated, where
// the vector v satisfies a first-order system in each variable.
type Problem struct {
	// Over is the variable of summation or integration.
	Over ore.Generator
	// Keep lists the variables in which the telescopers act, smallest first.
	Keep []ore.Generator
	// Matrices holds M for Over and for each of Keep, with ∂v/∂x = M·v or
	// v(n+1) = M·v. The systems must be compatible.
	Matrices map[string][][]poly.Rat
	// Term holds the coordinates of f.
	Term []poly.Rat
	// MaxOrder is the most monomials allowed under the staircase.
	MaxOrder int
	// Compact allows a certificate in partial fractions, or in shifts of f.
	Compact bool
	// AnyPoles says that the poles of a certificate do no harm, so that it may have more if it gets shorter.
	AnyPoles bool
}

// Relation states that Σ Coeffs[i]·∂^Monomials[i] f = Δ(Certificate·v), where
// Δ is the derivative or the forward difference in the variable Over.
type Relation struct {
	// Monomials holds exponents of Keep, in descending order.
	Monomials [][]int
	// Coeffs are non-zero, free of Over and without a common factor; the first
	// has a positive sign.
	Coeffs      []poly.Poly
	Certificate []poly.Rat
	// Fractions, if it is set, stands in place of Certificate, whose one entry is their sum.
	Fractions []poly.Rat
	// Shifts, if it is set, stands in its place too: Certificate·v is Σ Shifts[j]·∂^j f, for the one kept shift.
	Shifts []poly.Rat
}

// Result is the reduced Gröbner basis of the ideal of telescopers for the
// degree reverse lexicographic order.
type Result struct {
	// Relations are sorted by ascending leading monomial.
	Relations []Relation
	// Staircase lists, ascending, the monomials that no relation reduces.
	Staircase [][]int
}

// ErrNoAntidifference reports that a problem without kept variables has no
// solution: f is not Δ(c·v) for any vector c of rational functions.
var ErrNoAntidifference = fault.Mark(fault.ErrNoTelescoper, errors.New("no antidifference or antiderivative of this kind exists"))

// ErrNoTelescoper reports a proof that no telescoper of any order exists.
var ErrNoTelescoper = fault.Mark(fault.ErrNoTelescoper, errors.New("no telescoper of any order exists"))

// OrderError reports that the staircase has more than MaxOrder monomials.
type OrderError struct {
	MaxOrder int
	// Staircase lists the monomials that were found to be independent.
	Staircase [][]int
}

func (e *OrderError) Error() string {
	return fmt.Sprintf("no telescoper of order %d or less", e.MaxOrder)
}

func (e *OrderError) Unwrap() error { return fault.ErrLimit }

// ErrTooLarge reports that a certificate, or the search for it, is past the
// limits on its degree or its number of poles.
var ErrTooLarge = fault.Mark(fault.ErrLimit, errors.New("the search for a certificate is past the limits on degrees and poles"))
