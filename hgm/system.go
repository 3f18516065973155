package hgm

import (
	"encoding/json"
	"fmt"
	"slices"

	"github.com/staircase/staircase/internal/fault"
	"github.com/staircase/staircase/internal/lists"
	"github.com/staircase/staircase/internal/ode"
	"github.com/staircase/staircase/ore/expr"
	"github.com/staircase/staircase/ore/poly"
)

// Limits on the input.
const (
	MaxSize   = ode.MaxOrder  // 100 components of a system, and the order of an equation or a recurrence
	MaxDegree = ode.MaxDegree // 1000, of a coefficient in a variable
	MaxDigits = 100_000       // of a result
)

// A System is the linear system ∂v/∂x = A_x·v, with a square matrix A_x for each
// of its variables x. With several variables it should be integrable (Pfaffian);
// if it is not, results depend on the path.
type System struct {
	variables  []string
	parameters []string
	size       int
	matrices   []*matrix
	eval       func(x []float64) [][][]float64 // instead of matrices
}

// NewSystem returns the system with matrices[k] for variables[k]. Any other name
// in the matrices is a parameter.
func NewSystem(variables []string, matrices [][][]poly.Rat) (*System, error) {
	if err := checkVariables(variables); err != nil {
		return nil, err
	}
	if len(matrices) != len(variables) {
		return nil, fault.Input("%d matrices for %d variables", len(matrices), len(variables))
	}
	s := &System{variables: slices.Clone(variables), size: len(matrices[0])}
	for k, m := range matrices {
		if err := checkShape(m, s.size, variables[k]); err != nil {
			return nil, err
		}
		for _, entry := range slices.Concat(m...) {
			for _, v := range entry.Vars() {
				if degree := max(entry.Num().Degree(v), entry.Den().Degree(v)); degree > MaxDegree {
					return nil, fault.Limit("a coefficient has degree %d in %s; the limit is %d", degree, v, MaxDegree)
				}
				if !slices.Contains(variables, v) && !slices.Contains(s.parameters, v) {
					s.parameters = append(s.parameters, v)
				}
			}
		}
		s.matrices = append(s.matrices, newMatrix(m, variables[k]))
	}
	slices.Sort(s.parameters)
	return s, nil
}

// FromFunc returns the system whose matrices at the point x are f(x), one for each
// variable, as the functions that odegen -format go writes give them. It can be
// walked in float64 only, and its singular points are noticed only when the
// steps stall. The error estimate takes f to be smooth: it misses a jump, or a bump
// that falls between the samples, unless the path has a vertex there. f must be safe for concurrent use if the system is used so.
func FromFunc(variables []string, f func(x []float64) [][][]float64) (*System, error) {
	if err := checkVariables(variables); err != nil {
		return nil, err
	}
	if f == nil {
		return nil, fault.Input("the function that gives the matrices is nil")
	}
	return &System{variables: slices.Clone(variables), eval: f}, nil
}

// ParseJSON reads a system in the format that odegen -format json writes. Of its
// fields it needs "format", "variables", "parameters" and "matrices".
func ParseJSON(data []byte) (*System, error) {
	var file struct {
		Format                int
		Variables, Parameters []string
		Shifts                []string
		Matrices              map[string][][]string
	}
	if err := json.Unmarshal(data, &file); err != nil {
		return nil, fault.Input("not a system in JSON: %w", err)
	}
	if file.Format != 1 {
		return nil, fault.Input(`the system has "format": %d, and only 1 is known`, file.Format)
	}
	if len(file.Shifts) > 0 {
		return nil, fault.Input("the system has a recurrence in %s, and only differential systems can be walked", fault.Brief(file.Shifts[0]))
	}
	return Parse(file.Variables, file.Parameters, file.Matrices)
}

// Parse returns the system whose matrices, by variable, hold formulas of rational
// functions in the variables and the parameters.
func Parse(variables, parameters []string, matrices map[string][][]string) (*System, error) {
	if err := checkVariables(variables); err != nil {
		return nil, err
	}
	if len(matrices) > len(variables) {
		return nil, fault.Input("%d matrices for %d variables", len(matrices), len(variables))
	}
	parsed := make([][][]poly.Rat, len(variables))
	for k, v := range variables {
		if err := checkShape(matrices[v], len(matrices[variables[0]]), v); err != nil {
			return nil, err
		}
		for i, texts := range matrices[v] {
			row := make([]poly.Rat, len(texts))
			for j, text := range texts {
				e, err := expr.Parse(text)
				if err == nil {
					row[j], err = expr.ToRat(e)
				}
				if err != nil {
					return nil, fmt.Errorf("the matrix for %s, row %d, column %d: %w", v, i+1, j+1, err)
				}
			}
			parsed[k] = append(parsed[k], row)
		}
	}
	s, err := NewSystem(variables, parsed)
	if err != nil {
		return nil, err
	}
	for _, p := range s.parameters {
		if !slices.Contains(parameters, p) {
			return nil, fault.Input("the matrices hold %s, which is neither a variable nor a parameter", p)
		}
	}
	return s, nil
}

// Variables returns the variables, in the order of a point's coordinates.
func (s *System) Variables() []string { return slices.Clone(s.variables) }

// Parameters returns the other names that occur in the matrices, sorted.
func (s *System) Parameters() []string { return slices.Clone(s.parameters) }

// Matrix returns the matrix for a variable. It returns nil for any other name, and
// for a system made by [FromFunc].
func (s *System) Matrix(variable string) [][]poly.Rat {
	k := slices.Index(s.variables, variable)
	if k < 0 || s.eval != nil {
		return nil
	}
	return lists.Map(s.matrices[k].entries, slices.Clone)
}

func checkVariables(variables []string) error {
	if len(variables) == 0 {
		return fault.Input("a system needs a variable")
	}
	seen := map[string]bool{}
	for _, v := range variables {
		if seen[v] {
			return fault.Input("the variable %s is given twice", v)
		}
		seen[v] = true
	}
	return nil
}

func checkShape[T string | float64 | poly.Rat](m [][]T, size int, variable string) error {
	switch {
	case len(m) == 0:
		return fault.Input("there is no matrix for %s", variable)
	case size > MaxSize:
		return fault.Limit("the system has %d components; the limit is %d", size, MaxSize)
	case len(m) != size || slices.ContainsFunc(m, func(row []T) bool { return len(row) != size }):
		return fault.Input("the matrix for %s is not %d×%d", variable, size, size)
	}
	return nil
}
