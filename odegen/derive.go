package odegen

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/staircase/staircase/internal/fault"
	"github.com/staircase/staircase/ore"
	"github.com/staircase/staircase/ore/poly"
	"github.com/staircase/staircase/telescoping"
)

// Result is a system with the record of how it was found.
type Result struct {
	System      System
	Definitions Definitions
	Derivation  telescoping.Derivation
	// Ideal annihilates the function. The system's basis is its staircase.
	Ideal ore.Ideal
	// SeriesTerms is the number of Taylor coefficients on which the system was checked. If it is
	// 0, SeriesNote says why the function could not be expanded.
	SeriesTerms int
	SeriesNote  string
}

// Options adjust [Derive]. The zero value is ready for use.
type Options struct {
	// MaxOrder limits the order of each telescoper; 0 means [telescoping.DefaultMaxOrder].
	MaxOrder int
}

// Derive returns the first-order systems of the named functions, with every parameter symbolic.
// Besides its certificates, each system has been checked for integrability and, where the
// function has one, against its Taylor series.
func Derive(ctx context.Context, defs Definitions, names []string, options Options) ([]Result, error) {
	for _, name := range names {
		if !slices.Contains(defs.Names(), name) {
			return nil, fault.Input("there is no function %q; the definitions have %s", name, strings.Join(defs.Names(), ", "))
		}
	}
	opts := telescoping.Options{Definitions: defs.list, MaxOrder: options.MaxOrder}
	ideals, derivations, err := telescoping.Derive(ctx, names, opts)
	if err != nil {
		return nil, err
	}
	results := make([]Result, len(names))
	for i, name := range names {
		def, _ := defs.find(name)
		r := Result{Definitions: defs, Derivation: derivations[i], Ideal: ideals[i]}
		if r.System, err = newSystem(def, r); err != nil {
			return nil, fmt.Errorf("%s: %w", name, err)
		}
		r.SeriesTerms, err = telescoping.CheckSeries(ctx, call(def), r.Ideal.Basis(), opts)
		if errors.Is(err, telescoping.ErrInconclusive) && defs.text != paperText {
			r.SeriesNote, err = err.Error(), nil
		}
		if err != nil && (len(r.System.Shifts) == 0 || !errors.Is(err, telescoping.ErrInconclusive)) {
			return nil, fmt.Errorf("the system of %s is withheld: %w", name, err)
		}
		results[i] = r
	}
	return results, nil
}

func newSystem(def telescoping.Definition, r Result) (System, error) {
	staircase, err := r.Ideal.Staircase()
	if err != nil {
		return System{}, err
	}
	if len(staircase) == 0 {
		return System{}, errors.New("the function is 0, so it has no system")
	}
	system, err := r.Ideal.System()
	if err != nil {
		return System{}, err
	}
	if err := system.CheckIntegrable(); err != nil {
		return System{}, err
	}
	// The basis is listed by degree, and within a degree in the order of the arguments.
	order := make([]int, len(staircase))
	for i := range order {
		order[i] = i
	}
	slices.SortFunc(order, func(i, j int) int {
		a, b := slices.Clone(staircase[i]), slices.Clone(staircase[j])
		slices.Reverse(a)
		slices.Reverse(b)
		return cmp.Or(total(a)-total(b), slices.Compare(b, a))
	})
	last := r.Derivation.Result()
	s := System{
		Measure: def.Name, Parameters: r.Definitions.parametersOf(def), Matrices: map[string]ore.Matrix{},
		Conditions: r.Derivation.Conditions(), Assumptions: r.Derivation.Assumptions(),
	}
	for _, v := range slices.Sorted(maps.Keys(last.Start)) {
		s.Conditions = append(s.Conditions, fmt.Sprintf("%s >= %d", v, last.Start[v]))
	}
	s.Conditions = append(s.Conditions, last.Ranges...)
	for _, i := range order {
		s.Basis = append(s.Basis, system.Algebra.Monomial(staircase[i]).String())
	}
	for k, g := range def.Arguments {
		if s.Variables = append(s.Variables, g.Var); g.Shift {
			s.Shifts = append(s.Shifts, g.Var)
		}
		from := system.Matrices[len(def.Arguments)-1-k]
		for _, i := range order {
			var row []poly.Rat
			for _, j := range order {
				row = append(row, from[i][j])
			}
			s.Matrices[g.Var] = append(s.Matrices[g.Var], row)
		}
	}
	return s, nil
}

func total(exps []int) int {
	n := 0
	for _, e := range exps {
		n += e
	}
	return n
}
