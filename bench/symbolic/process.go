package main

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"math"
	"os"
	"os/exec"
	"strings"
	"time"
)

// peerMemory caps the address space of a peer, in kilobytes.
const peerMemory = 4 << 20

var (
	errTimeout = errors.New("out of CPU time")
	errStalled = errors.New("out of time on the wall clock")
)

// process is what a finished child left behind.
type process struct {
	output string
	cpu    float64 // seconds, start-up included
	peak   int64   // bytes resident, or 0 if the system does not say
}

// execute runs a command with input on its stdin, for at most limit.
func execute(ctx context.Context, limit time.Duration, input string, env []string, args ...string) (process, error) {
	ctx, cancel := context.WithTimeout(ctx, limit)
	defer cancel()
	cmd := exec.CommandContext(ctx, args[0], args[1:]...) //nolint:gosec // this program and the two peers
	var stdout, stderr bytes.Buffer
	cmd.Stdin, cmd.Stdout, cmd.Stderr = strings.NewReader(input), &stdout, &stderr
	cmd.Env, cmd.WaitDelay = append(os.Environ(), env...), time.Second
	stopWithChildren(cmd)
	err := cmd.Run()
	out := process{output: stdout.String()}
	if state := cmd.ProcessState; state != nil {
		out.cpu, out.peak = (state.UserTime() + state.SystemTime()).Seconds(), peakMemory(state)
	}
	switch {
	case errors.Is(ctx.Err(), context.DeadlineExceeded):
		return out, errStalled
	case err != nil:
		return out, fmt.Errorf("%w: %s", err, lastLine(stderr.String()))
	}
	return out, nil
}

// patience is how much longer than its limit on CPU time a child may take on a busy machine.
const patience = 50

// executePeer runs a peer under limits on its memory and its CPU time.
func executePeer(ctx context.Context, limit time.Duration, input string, args ...string) (process, error) {
	script := fmt.Sprintf(`ulimit -c 0 && ulimit -v %d && ulimit -t %.0f && exec "$@"`, peerMemory, math.Ceil(limit.Seconds()))
	out, err := execute(ctx, patience*limit, input, nil, append([]string{"sh", "-c", script, "sh"}, args...)...)
	if err != nil && out.cpu > 0.8*limit.Seconds() { // the limit is counted in ticks, which run ahead
		err = errTimeout
	}
	return out, err
}

func lastLine(text string) string {
	text = strings.TrimSpace(text)
	return text[strings.LastIndexByte(text, '\n')+1:]
}

// tagged returns what follows "@tag " on each line that starts so.
func tagged(output, tag string) (values []string) {
	for line := range strings.Lines(output) {
		if value, ok := strings.CutPrefix(line, "@"+tag+" "); ok {
			values = append(values, strings.TrimSpace(value))
		}
	}
	return values
}
