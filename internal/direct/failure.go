package direct

import (
	"errors"
	"fmt"

	"github.com/staircase/staircase/internal/fault"
)

// The three ways in which a formula can have no value, for [errors.Is].
var (
	// ErrUndefined is a pole or a division by zero.
	ErrUndefined = errors.New("undefined")
	// ErrDiverges is a sum or an integral that does not converge.
	ErrDiverges = errors.New("diverges")
	// ErrCannotTell says that the methods or the budget did not suffice. The formula may have a value.
	ErrCannotTell = errors.New("cannot tell")
)

// ErrBudget is the [ErrCannotTell] of work that was cut short.
var ErrBudget = cannotTell("the budget of work is spent")

// ErrNotClosed is the [ErrCannotTell] of [Program.ClosedAt] for an integral that needs quadrature.
var ErrNotClosed = cannotTell("an integral needs quadrature")

var (
	errDivision         = undefined("division by zero")
	errSeriesDiverges   = diverges("a series diverges")
	errIntegralDiverges = diverges("an integral diverges")
)

// IsValueless reports whether an error says that there is no value.
func IsValueless(err error) bool { return errors.Is(err, ErrUndefined) || errors.Is(err, ErrDiverges) }

func undefined(reason string) error  { return fault.Mark(ErrUndefined, errors.New(reason)) }
func diverges(reason string) error   { return fault.Mark(ErrDiverges, errors.New(reason)) }
func cannotTell(reason string) error { return fault.Mark(ErrCannotTell, errors.New(reason)) }

// termError is the failure of one term of a sum.
type termError struct {
	cause error
	name  string
	k     int
}

func (e termError) Error() string { return fmt.Sprintf("%v at %s = %d", e.cause, e.name, e.k) }
func (e termError) Unwrap() error { return e.cause }

// atTerm adds to an error of a sum the term at which it arose.
func atTerm(err error, name string, k int) error {
	if IsValueless(err) {
		return termError{err, name, k}
	}
	return err
}

// isInconclusive reports whether a method did not suffice, while there is budget for another.
func isInconclusive(err error) bool {
	return errors.Is(err, ErrCannotTell) && !errors.Is(err, ErrBudget)
}
