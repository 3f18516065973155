package cli

import (
	"errors"
	"math"
	"runtime/debug"
	"runtime/metrics"
	"strconv"
	"strings"
	"time"
)

const (
	defaultMemory byteSize = 2 << 30
	leastMemory   byteSize = 16 << 20
)

// duration is the value of -timeout. A bare number is in seconds.
type duration time.Duration

func (d *duration) String() string {
	if *d == 0 {
		return "0"
	}
	return time.Duration(*d).String()
}

func (d *duration) Set(text string) error {
	if _, err := strconv.ParseFloat(text, 64); err == nil {
		text += "s"
	}
	v, err := time.ParseDuration(text)
	if err != nil || v < 0 {
		return errors.New("want a time such as 30s, 5m or 1h")
	}
	*d = duration(v)
	return nil
}

// byteSize is the value of -max-memory. MB and MiB both mean 2^20 bytes.
type byteSize int64

func (s *byteSize) String() string {
	if *s >= 1<<30 {
		return strconv.FormatFloat(float64(*s)/(1<<30), 'g', 4, 64) + "GiB"
	}
	return strconv.FormatFloat(float64(*s)/(1<<20), 'g', 4, 64) + "MiB"
}

func (s *byteSize) Set(text string) error {
	text = strings.TrimSuffix(strings.TrimSuffix(strings.ToLower(text), "b"), "i")
	unit := 1.0
	for i, letter := range []string{"k", "m", "g", "t"} {
		if number, ok := strings.CutSuffix(text, letter); ok {
			text, unit = number, math.Ldexp(1, 10*(i+1))
			break
		}
	}
	v, err := strconv.ParseFloat(strings.TrimSpace(text), 64)
	if v *= unit; err != nil || !(v == 0 || v >= float64(leastMemory) && v < 1<<60) {
		return errors.New("want a size of at least 16MB, such as 500MB or 4GB, or 0 for no limit")
	}
	*s = byteSize(v)
	return nil
}

// memoryInUse returns what the process holds, without free pages that it has yet to give back.
func memoryInUse() byteSize {
	samples := []metrics.Sample{
		{Name: "/memory/classes/total:bytes"},
		{Name: "/memory/classes/heap/released:bytes"},
		{Name: "/memory/classes/heap/free:bytes"},
	}
	metrics.Read(samples)
	return byteSize(samples[0].Value.Uint64() - samples[1].Value.Uint64() - samples[2].Value.Uint64())
}

// collectBelow makes the collector keep garbage from reaching limit, and returns what undoes that.
func collectBelow(limit byteSize) (restore func()) {
	before := debug.SetMemoryLimit(-1)
	if limit > 0 {
		debug.SetMemoryLimit(min(before, int64(limit-limit/5)))
	}
	return func() { debug.SetMemoryLimit(before) }
}
