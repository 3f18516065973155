package form

import (
	"errors"

	"github.com/staircase/staircase/internal/fault"
	"github.com/staircase/staircase/ore/expr"
)

// ErrUndefined marks an expression without a value: a division by zero, or a pole.
var ErrUndefined = errors.New("undefined")

type failure struct{ err error }

// Fail abandons the work up to the nearest [Try] or [Catch].
func Fail(err error) { panic(failure{err}) }

// Must returns v, or fails with err.
func Must[T any](v T, err error) T {
	if err != nil {
		Fail(err)
	}
	return v
}

// Catch, when deferred, stores a failure in *err.
func Catch(err *error) {
	if r := recover(); r != nil {
		f, ok := r.(failure)
		if !ok {
			panic(r)
		}
		*err = f.err
	}
}

// Try runs f and returns its failure, if any.
func Try(f func()) (err error) {
	defer Catch(&err)
	f()
	return nil
}

// Defined runs f and reports whether it met no undefined value. Other failures pass through.
func Defined(f func()) bool {
	err := Try(f)
	if err != nil && !errors.Is(err, ErrUndefined) {
		Fail(err)
	}
	return err == nil
}

func undefined(e expr.Expr) { Fail(fault.Input("%s is %w", Brief(e), ErrUndefined)) }

// Brief prints an expression for a message, cut to fit a line.
func Brief(e expr.Expr) string {
	const most = 120
	text := []rune(e.String())
	if len(text) > most {
		return string(text[:most]) + "…"
	}
	return string(text)
}
