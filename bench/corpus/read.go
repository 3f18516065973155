package corpus

import (
	"encoding/json"
	"fmt"
	"os"
)

// Timing is what a reference file records of a peer: CPU seconds, or how it failed.
type Timing struct {
	Tried   bool
	Seconds float64
	Failure string
}

// UnmarshalJSON reads a number, a string or null.
func (t *Timing) UnmarshalJSON(data []byte) error {
	t.Tried = string(data) != "null"
	if data[0] == '"' {
		return json.Unmarshal(data, &t.Failure)
	}
	return json.Unmarshal(data, &t.Seconds)
}

func read[T Closure | Telescoping](path string) ([]T, error) {
	data, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	var problems []T
	if err := json.Unmarshal(data, &problems); err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return problems, nil
}
