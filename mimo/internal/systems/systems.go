package systems

import (
	"embed"
	"encoding/json"
	"fmt"
	"sync"

	"github.com/staircase/staircase/hgm"
	"github.com/staircase/staircase/ore"
)

//go:embed *.json
var files embed.FS

// Z is the variable along the ray (x1, x2) = (c1·z, z).
const Z = "z"

// A System is the system of one measure.
type System struct {
	*hgm.System
	Basis []Derivative
}

// A Derivative is an element of a system's basis.
type Derivative struct {
	Name   string // as odegen writes it, such as "Dz^2"
	Z, Arg int    // its orders in z, and in s or t
}

// The systems, each read when it is first needed.
var (
	MGF      = loader("mgf")
	PDF      = loader("pdf")
	Outage   = loader("outage")
	Capacity = loader("capacity")
)

func loader(measure string) func() (*System, error) {
	return sync.OnceValues(func() (*System, error) {
		s, err := load(measure)
		if err != nil {
			return nil, fmt.Errorf("the generated system of the %s is damaged (run go generate ./...): %s", measure, err.Error())
		}
		return s, nil
	})
}

func load(measure string) (*System, error) {
	data, err := files.ReadFile(measure + ".json")
	if err != nil {
		return nil, err
	}
	s := &System{}
	if s.System, err = hgm.ParseJSON(data); err != nil {
		return nil, err
	}
	var header struct{ Basis []string }
	if err := json.Unmarshal(data, &header); err != nil {
		return nil, err
	}
	generators := []ore.Generator{{Var: Z}}
	for _, v := range s.Variables() {
		if v != Z {
			generators = append(generators, ore.Generator{Var: v})
		}
	}
	algebra, err := ore.NewAlgebra(generators...)
	if err != nil {
		return nil, err
	}
	for _, name := range header.Basis {
		op, err := algebra.Parse(name)
		if err != nil {
			return nil, err
		}
		terms := op.Terms()
		if len(terms) != 1 || !terms[0].Coeff.IsOne() {
			return nil, fmt.Errorf("%s is not a monomial", name)
		}
		orders := append(terms[0].Exp, 0)
		s.Basis = append(s.Basis, Derivative{name, orders[0], orders[1]})
	}
	return s, nil
}
