//go:build !unix

package main

import (
	"errors"
	"os"
	"os/exec"
	"time"
)

func cpuTime() (time.Duration, error) { return 0, errors.New("the benchmark needs a Unix system") }

func ownPeakMemory() int64 { return 0 }

func peakMemory(*os.ProcessState) int64 { return 0 }

func stopWithChildren(*exec.Cmd) {}
