package cli

import (
	"io"
	"os"
	"strings"
	"sync/atomic"
	"time"

	"github.com/schollz/progressbar/v3"
	"golang.org/x/term"
)

const (
	barDelay   = time.Second
	barRefresh = 100 * time.Millisecond
)

type progress struct {
	label       string
	done, total int64
}

// A console takes turns between standard output, standard error and the
// progress bar, and shuts out work that goes on after the command has ended.
type console struct {
	stdout, stderr io.Writer
	progress       atomic.Pointer[progress]

	turn   chan struct{} // a lock that close can give up on: a write may block for ever
	closed chan struct{}

	screen  io.Writer // standard error if it is a terminal
	shown   int       // width of the bar now on the screen
	midLine bool      // the cursor is not at the start of a line
}

func newConsole(stdout, stderr io.Writer) *console {
	c := &console{turn: make(chan struct{}, 1), closed: make(chan struct{})}
	c.stdout = &stream{c, stdout, terminalWidth(stdout) > 0}
	c.stderr = &stream{c, stderr, true}
	if width := terminalWidth(stderr); width > 0 && os.Getenv("TERM") != "dumb" {
		c.screen = stderr
		go c.animate(width)
	}
	return c
}

// terminalWidth returns 0 if w is not a terminal.
func terminalWidth(w io.Writer) int {
	f, ok := w.(*os.File)
	if !ok || !term.IsTerminal(int(f.Fd())) {
		return 0
	}
	if width, _, err := term.GetSize(int(f.Fd())); err == nil && width > 0 {
		return width
	}
	return 80
}

// take waits for the console. It reports false once the console is closed.
func (c *console) take() bool {
	select {
	case c.turn <- struct{}{}:
		return true
	case <-c.closed:
		return false
	}
}

// close erases the bar and keeps the turn for good.
func (c *console) close() {
	select {
	case c.turn <- struct{}{}:
		c.erase()
	case <-time.After(grace):
	}
	close(c.closed)
}

func (c *console) erase() {
	if c.shown > 0 {
		_, _ = io.WriteString(c.screen, "\r"+strings.Repeat(" ", c.shown)+"\r")
		c.shown = 0
	}
}

// animate draws the bar until the console is closed.
func (c *console) animate(width int) {
	var bar *progressbar.ProgressBar
	var total int64
	for wait := barDelay; ; wait = barRefresh {
		select {
		case <-c.closed:
			return
		case <-time.After(wait):
		}
		p := progress{label: "working"}
		if latest := c.progress.Load(); latest != nil {
			p = *latest
		}
		if bar == nil || p.total != total {
			bar, total = newBar(p.total), p.total
		}
		bar.Describe(p.label)
		if total > 0 {
			p.done = min(p.done, total-1) // a full bar would stop drawing
		}
		_ = bar.Set64(p.done) // it fails only past the total
		line := []rune(strings.Trim(bar.String(), "\r "))
		line = line[:min(len(line), width-1)]
		if !c.take() {
			return
		}
		if !c.midLine {
			_, _ = io.WriteString(c.screen, "\r"+string(line)+strings.Repeat(" ", max(0, c.shown-len(line))))
			c.shown = max(c.shown, len(line))
		}
		<-c.turn
	}
}

func newBar(total int64) *progressbar.ProgressBar {
	if total <= 0 {
		total = -1
	}
	return progressbar.NewOptions64(total,
		progressbar.OptionSetWriter(io.Discard),
		progressbar.OptionSetWidth(24),
		progressbar.OptionSetPredictTime(false),
		progressbar.OptionSetElapsedTime(false),
		progressbar.OptionSetSpinnerChangeInterval(0))
}

// A stream is standard output or standard error, seen through the console.
type stream struct {
	console  *console
	w        io.Writer
	onScreen bool
}

func (s *stream) Write(p []byte) (int, error) {
	c := s.console
	if !c.take() {
		return 0, os.ErrClosed
	}
	defer func() { <-c.turn }()
	if s.onScreen && len(p) > 0 {
		c.erase()
		c.midLine = p[len(p)-1] != '\n'
	}
	return s.w.Write(p)
}
