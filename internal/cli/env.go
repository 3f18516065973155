package cli

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"runtime"
	"sync"
	"syscall"
	"time"
)

const (
	tick  = 25 * time.Millisecond  // how often memory is looked at
	grace = 400 * time.Millisecond // how long cancelled work has to say how far it got
)

// An Env is what an [Action] works with. Its writers and methods are safe for concurrent use.
type Env struct {
	Args   []string  // the arguments that are not flags
	Stdout io.Writer // the result: standard output, or the file of -o. A failed write ends the command, checked or not.
	Stderr io.Writer

	name    string
	given   map[string]bool
	console *console

	mu    sync.Mutex
	files map[*outputFile]bool // being written; nil once the command has ended
}

func newEnv(name string, args []string, stdout, stderr io.Writer) *Env {
	c := newConsole(stdout, stderr)
	return &Env{
		Args: args, Stdout: c.stdout, Stderr: c.stderr,
		name: name, given: map[string]bool{}, console: c, files: map[*outputFile]bool{},
	}
}

// Given reports whether the command line set the flag.
func (e *Env) Given(flag string) bool { return e.given[flag] }

// Notef writes a line to standard error, after the program's name.
func (e *Env) Notef(format string, args ...any) {
	fmt.Fprintf(e.Stderr, "%s: %s\n", e.name, printable(fmt.Sprintf(format, args...)))
}

// Emit writes a text to standard output, unless it comes with an error.
func (e *Env) Emit(text string, err error) error {
	if err == nil {
		_, err = io.WriteString(e.Stdout, text)
	}
	return err
}

// Progress says what is being done and how far it is; total is 0 if unknown.
// It is cheap. A terminal shows it once the command has run for a second, and
// shows a spinner if it is never called.
func (e *Env) Progress(label string, done, total int64) {
	e.console.progress.Store(&progress{label, done, total})
}

// checkedWriter cancels the work at the first failed write.
type checkedWriter struct {
	io.Writer
	cancel context.CancelCauseFunc
}

type writeError struct{ error }

func (e writeError) Unwrap() error { return e.error }

func (w checkedWriter) Write(p []byte) (int, error) {
	n, err := w.Writer.Write(p)
	if err != nil {
		err = writeError{fmt.Errorf("cannot write the result: %w", bare(err))}
		w.cancel(err)
	}
	return n, err
}

// supervise runs action under the limits in o and settles its output.
func (e *Env) supervise(action Action, o *options) error {
	ctx, cancel := context.WithCancelCause(context.Background())
	defer cancel(nil)
	if o.timeout > 0 {
		var stop context.CancelFunc
		ctx, stop = context.WithTimeoutCause(ctx, o.timeout, fmt.Errorf("timed out after %v (-timeout)", o.timeout))
		defer stop()
	}
	defer collectBelow(o.memory)()
	signals := make(chan os.Signal, 2)
	signal.Notify(signals, os.Interrupt, syscall.SIGTERM, syscall.SIGPIPE)
	if !signal.Ignored(syscall.SIGHUP) { // as under nohup
		signal.Notify(signals, syscall.SIGHUP)
	}
	defer signal.Stop(signals)
	defer e.console.close()
	defer e.discardFiles()

	done := make(chan error, 1)
	go func() {
		growStack(0)
		done <- Guard(func() error { return e.perform(ctx, cancel, action, o.output) })
	}()

	ticker := time.NewTicker(tick)
	defer ticker.Stop()
	cancelled := ctx.Done()
	var abandon <-chan time.Time
	for {
		select {
		case err := <-done:
			return explain(ctx, err)
		case s := <-signals:
			if s != syscall.SIGPIPE { // a closed pipe shows as a failed write
				cancel(errors.New("interrupted"))
			}
		case <-cancelled:
			cancelled, abandon = nil, time.After(grace)
		case <-abandon:
			return context.Cause(ctx)
		case <-ticker.C:
			used := memoryInUse()
			if o.memory == 0 || used <= o.memory {
				continue
			}
			far := used > o.memory+o.memory/4
			if !far || o.memory < 256<<20 {
				runtime.GC() // only what is alive counts
				used = memoryInUse()
			}
			if used > o.memory {
				cancel(fmt.Errorf("needs more than %v of memory; raise -max-memory", &o.memory))
			}
			if far && used > o.memory+256<<20 {
				return context.Cause(ctx)
			}
		}
	}
}

// perform runs action with its result going to the file output, if there is one.
func (e *Env) perform(ctx context.Context, cancel context.CancelCauseFunc, action Action, output string) error {
	var verdict error
	work := func(w io.Writer) error {
		e.Stdout = checkedWriter{w, cancel}
		verdict = action(ctx, e)
		if failed, ok := errors.AsType[writeError](context.Cause(ctx)); ok {
			return failed
		}
		if isComplete(verdict) && ctx.Err() == nil {
			return nil
		}
		return verdict
	}
	if output == "" {
		output = "-"
	}
	if err := e.WriteFile(output, work); err != nil {
		return err
	}
	return verdict
}

// explain puts the reason for a cancellation in place of the context package's words for it.
func explain(ctx context.Context, err error) error {
	cause := context.Cause(ctx)
	if err == nil || cause == nil || errors.Is(err, cause) {
		return err
	}
	return replaceCause(err, ctx.Err(), cause)
}
