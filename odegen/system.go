package odegen

import (
	"encoding/json"
	"maps"
	"math/big"
	"regexp"
	"slices"
	"strings"

	"github.com/staircase/staircase/internal/fault"
	"github.com/staircase/staircase/ore"
	"github.com/staircase/staircase/ore/expr"
	"github.com/staircase/staircase/ore/poly"
)

// System is a first-order system. With v the basis applied to the function, ∂v/∂x = Matrices[x]·v,
// or for a variable among the shifts v(n+1) = Matrices[n]·v. Its parts are shared, and must not be
// changed.
type System struct {
	Measure    string
	Variables  []string
	Shifts     []string
	Parameters []string
	// Values holds the parameters that [System.Set] replaced by numbers.
	Values   map[string]*big.Rat
	Basis    []string
	Matrices map[string]ore.Matrix
	// Conditions are what the derivation needs, and Assumptions what it did not prove.
	Conditions, Assumptions []string
}

// Set replaces parameters by numbers. It refuses values that break a condition, or at which the
// system is singular.
func (s System) Set(values map[string]*big.Rat) (System, error) {
	point := map[string]poly.Rat{}
	s.Values = maps.Clone(s.Values)
	for _, name := range slices.Sorted(maps.Keys(values)) {
		if !slices.Contains(s.Parameters, name) || values[name] == nil {
			return System{}, fault.Input("%s is no parameter of %s, which has %s", name, s.Measure, listOrNone(s.Parameters))
		}
		if s.Values == nil {
			s.Values = map[string]*big.Rat{}
		}
		point[name], s.Values[name] = poly.Number(values[name]), new(big.Rat).Set(values[name])
	}
	s.Parameters = slices.DeleteFunc(slices.Clone(s.Parameters), func(name string) bool { return values[name] != nil })
	var open []string
	for _, condition := range s.Conditions {
		switch holds, known := decide(condition, point); {
		case !known:
			open = append(open, condition)
		case !holds:
			return System{}, fault.Input("the system of %s needs %s", s.Measure, condition)
		}
	}
	matrices := map[string]ore.Matrix{}
	for _, v := range s.Variables {
		for _, row := range s.Matrices[v] {
			entries := make([]poly.Rat, len(row))
			for j, entry := range row {
				var err error
				if entries[j], err = setEntry(entry, point); err != nil {
					return System{}, fault.Input("the system of %s is singular at these values: its denominator %s is 0", s.Measure, expr.Factored(entry.Den().Rat()))
				}
			}
			matrices[v] = append(matrices[v], entries)
		}
	}
	s.Conditions, s.Matrices = open, matrices
	return s, nil
}

// setEntry also reaches the parameters within constants such as exp(a), which are variables named
// by their formulas.
func setEntry(r poly.Rat, point map[string]poly.Rat) (poly.Rat, error) {
	point = maps.Clone(point)
	values := map[string]expr.Expr{}
	for name, value := range point {
		values[name] = expr.FromRat(value)
	}
	for _, name := range r.Vars() {
		if e, err := expr.Parse(name); err == nil && e.Kind() != expr.KindSymbol {
			point[name] = poly.Var("(" + e.Subst(values).String() + ")").Rat()
		}
	}
	return r.Subst(point)
}

func listOrNone(names []string) string {
	if len(names) == 0 {
		return "none"
	}
	return strings.Join(names, ", ")
}

var inequality = regexp.MustCompile(`^(\S+) ([<>])(=?) (\S+)$`)

// decide evaluates a condition that is a plain inequality, if the point leaves no symbol in it.
func decide(condition string, point map[string]poly.Rat) (holds, known bool) {
	m := inequality.FindStringSubmatch(condition)
	if m == nil {
		return false, false
	}
	r, err := parseRat(m[1] + "-(" + m[4] + ")")
	if err == nil {
		r, err = r.Subst(point)
	}
	c, number := r.Const()
	if err != nil || !number {
		return false, false
	}
	return c.Sign() == strings.Index("<=>", m[2])-1 || c.Sign() == 0 && m[3] != "", true
}

func parseRat(text string) (poly.Rat, error) {
	e, err := expr.Parse(text)
	if err != nil {
		return poly.Rat{}, err
	}
	return expr.ToRat(e)
}

type systemJSON struct {
	Format      int                   `json:"format"`
	Measure     string                `json:"measure"`
	Variables   []string              `json:"variables"`
	Shifts      []string              `json:"shifts,omitempty"`
	Parameters  []string              `json:"parameters"`
	Values      map[string]string     `json:"values,omitempty"`
	Basis       []string              `json:"basis"`
	Matrices    map[string][][]string `json:"matrices"`
	Conditions  []string              `json:"conditions,omitempty"`
	Assumptions []string              `json:"assumptions,omitempty"`
}

// MarshalJSON writes the system in the format of docs/formats.md.
func (s System) MarshalJSON() ([]byte, error) {
	out := systemJSON{
		Format, s.Measure, s.Variables, s.Shifts, append([]string{}, s.Parameters...), map[string]string{}, s.Basis,
		map[string][][]string{}, s.Conditions, s.Assumptions,
	}
	for name, value := range s.Values {
		out.Values[name] = value.RatString()
	}
	for v, matrix := range s.Matrices {
		for _, row := range matrix {
			var texts []string
			for _, entry := range row {
				texts = append(texts, expr.Factored(entry).String())
			}
			out.Matrices[v] = append(out.Matrices[v], texts)
		}
	}
	var text strings.Builder
	encoder := json.NewEncoder(&text)
	encoder.SetEscapeHTML(false)
	err := encoder.Encode(out)
	return []byte(text.String()), err
}
