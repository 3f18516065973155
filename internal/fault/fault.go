// Package fault tells errors that the input caused from errors of a computation.
// The commands exit with 2 for the first kind and with 1 for the second.
package fault

import (
	"errors"
	"fmt"
)

// ErrInput is what every error made by [Input] matches under [errors.Is].
var ErrInput = errors.New("bad input")

type inputError struct{ error }

func (e inputError) Unwrap() error { return e.error }

func (inputError) Is(target error) bool { return target == ErrInput }

// Input formats an error as [fmt.Errorf] does and marks it as caused by the input.
func Input(format string, args ...any) error {
	return inputError{fmt.Errorf(format, args...)}
}

// IsInput reports whether err, or an error that it wraps, was made by [Input].
func IsInput(err error) bool { return errors.Is(err, ErrInput) }
