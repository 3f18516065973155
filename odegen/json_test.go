package odegen

import (
	"bytes"
	"encoding/json"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/staircase/staircase/internal/fault"
	"github.com/staircase/staircase/ore/poly"
)

func sameMatrices(a, b System) bool {
	for _, v := range a.Variables {
		if !slices.EqualFunc(slices.Concat(a.Matrices[v]...), slices.Concat(b.Matrices[v]...), poly.Rat.Equal) {
			return false
		}
	}
	return slices.Equal(a.Variables, b.Variables) && slices.Equal(a.Shifts, b.Shifts) && slices.Equal(a.Basis, b.Basis) && slices.Equal(a.Parameters, b.Parameters)
}

// The files under testdata/format1 must never change: every release has to read them.
func TestFormat1(t *testing.T) {
	derived := map[string]System{"pdf": must(paper()["pdf"].System.Set(values("N=3 NR=6")))}
	for name, r := range deriveAll(string(must(os.ReadFile("testdata/format1/sample.def")))) {
		derived[name] = r.System
	}
	if len(derived) != 5 {
		t.Fatalf("%d systems", len(derived))
	}
	for name, want := range derived {
		data := must(os.ReadFile("testdata/format1/" + name + ".json"))
		stored := must(ParseSystem(data))
		if !sameMatrices(stored, want) {
			t.Errorf("%s is now derived as %s", name, must(want.MarshalJSON()))
		}
		var compact bytes.Buffer
		if err := json.Compact(&compact, data); err != nil || compact.String()+"\n" != string(must(stored.MarshalJSON())) {
			t.Errorf("%s is written back as %s", name, must(stored.MarshalJSON()))
		}
	}
}

func TestArrayOfSystems(t *testing.T) {
	want := []System{paper()["mgf"].System, paper()["capacity"].System}
	var got []System
	if err := json.Unmarshal(must(json.Marshal(want)), &got); err != nil || !slices.EqualFunc(got, want, sameMatrices) {
		t.Error(got, err)
	}
}

const smallSystem = `{"format": 1, "measure": "f", "variables": ["x"], "parameters": ["a"], "values": {"b": "1/2"}, "basis": ["1"], "matrices": {"x": [["a/x"]]}}`

var badSystems = [][3]string{
	{`"format": 1`, `"format": 2`, "format 2"},
	{`"format": 1,`, ``, "format 0"},
	{smallSystem, "[" + smallSystem + "]", "one system"},
	{`}}`, `}`, "not the JSON"},
	{`"f"`, `"f(x)"`, "not a name"},
	{`["a"]`, `["a", "x"]`, "named twice"},
	{`"1/2"`, `"c"`, "not a number"},
	{`["1"]`, `["1", "Dx"]`, "2 rows"},
	{`["1"]`, `["Dy"]`, "not a monomial"},
	{`"basis"`, `"shifts": ["n"], "basis"`, "not among the variables"},
	{`{"x":`, `{"y": [], "x":`, "not among the variables"},
	{`a/x`, `c/x`, "hold c"},
	{`a/x`, `exp(c)`, "hold c"},
	{`a/x`, `exp(x)`, "not a rational function"},
	{`a/x`, `a/(x-x)`, "row 1, entry 1"},
	{`a/x`, `9^9^9^9*x`, "row 1, entry 1"},
	{`a/x`, `(a+x)^1000000`, "row 1, entry 1"},
}

func TestParseSystemErrors(t *testing.T) {
	for _, c := range badSystems {
		if _, err := ParseSystem([]byte(strings.Replace(smallSystem, c[0], c[1], 1))); !fault.IsInput(err) || !strings.Contains(err.Error(), c[2]) {
			t.Errorf("%s: got %v; want bad input with %q", c[1], err, c[2])
		}
	}
}

func FuzzParseSystem(f *testing.F) {
	f.Add([]byte(smallSystem))
	f.Add(must(os.ReadFile("testdata/format1/shifted.json")))
	for _, c := range badSystems {
		f.Add([]byte(strings.Replace(smallSystem, c[0], c[1], 1)))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		s, err := ParseSystem(data)
		if err != nil {
			if !fault.IsInput(err) {
				t.Errorf("%v is not marked as bad input", err)
			}
			return
		}
		for _, entry := range slices.Concat(s.Matrices[s.Variables[0]]...) {
			if entry.Num().TotalDegree()+entry.Den().TotalDegree() > 40 {
				return // slow to factor
			}
		}
		if again, err := ParseSystem(must(s.MarshalJSON())); err != nil || !sameMatrices(s, again) {
			t.Errorf("%s was not read back: %v", must(s.MarshalJSON()), err)
		}
	})
}
