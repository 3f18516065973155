package systems

import (
	"bytes"
	"encoding/json"
	"slices"
	"testing"

	"github.com/staircase/staircase/odegen"
)

func TestFilesAreWhatOdegenDerives(t *testing.T) {
	measures := []string{"mgf", "pdf", "outage", "capacity"}
	definitions, err := odegen.Parse(odegen.Paper())
	if err != nil {
		t.Fatal(err)
	}
	results, err := odegen.Derive(t.Context(), definitions, measures, odegen.Options{})
	if err != nil {
		t.Fatal(err)
	}
	for i, measure := range measures {
		derived, err := json.Marshal(results[i].System)
		if err != nil {
			t.Fatal(err)
		}
		file, err := files.ReadFile(measure + ".json")
		if err != nil {
			t.Fatal(err)
		}
		var compact, stored bytes.Buffer
		if err := json.Compact(&compact, file); err != nil {
			t.Fatal(err)
		}
		if json.HTMLEscape(&stored, compact.Bytes()); !bytes.Equal(stored.Bytes(), derived) {
			t.Errorf("%s.json is not what odegen derives: run go generate ./...", measure)
		}
	}
}

func TestBases(t *testing.T) {
	pdf, err := PDF()
	if err != nil {
		t.Fatal(err)
	}
	for _, d := range []Derivative{{"1", 0, 0}, {"Dt", 0, 1}, {"Dz", 1, 0}, {"Dz^2", 2, 0}} {
		if !slices.Contains(pdf.Basis, d) {
			t.Errorf("the basis %v lacks %v", pdf.Basis, d)
		}
	}
	for size, load := range map[int]func() (*System, error){3: MGF, 4: PDF, 5: Outage, 7: Capacity} {
		if s, err := load(); err != nil || len(s.Basis) != size || len(s.Matrix(Z)) != size {
			t.Errorf("the system of size %d: %v, %v", size, s, err)
		}
	}
}
