package main

import (
	"context"
	_ "embed"
	"encoding/json"
	"errors"
	"fmt"
	"math/big"
	"os/exec"
	"time"

	"github.com/staircase/staircase/bench/internal/child"
	"github.com/staircase/staircase/mimo"
)

var (
	//go:embed scipy_solvers.py
	scipyScript string
	//go:embed numerical_solution.py
	oreAlgebraScript string
)

// runPeer gives the problem to a script, which has 4 GB and 10 minutes of CPU time.
func runPeer(ctx context.Context, p problem, interpreter ...string) (measurement, error) {
	system, err := outageSystem()
	if err != nil {
		return measurement{}, err
	}
	rows := system.Matrix("z")
	for _, entry := range rows[len(rows)-1] {
		p.Row = append(p.Row, entry.String())
	}
	input, err := json.Marshal(p)
	if err != nil {
		return measurement{}, err
	}
	finished, err := child.RunPeer(ctx, 10*time.Minute, string(input), child.OneThread, interpreter...)
	if err != nil {
		return measurement{}, err
	}
	return read(finished)
}

// A peer solves the problem of one of our jobs.
type peer struct {
	name   string
	digits int // in which its value must agree with ours
	run    func(context.Context) (measurement, error)
}

var errAbsent = errors.New("not installed")

// scipyPeers returns the paper's method, and then the stiff solvers.
func scipyPeers() []peer {
	return append([]peer{sciPy("solve_ivp RK45, as in the paper", "RK45", 4)}, stiffPeers()...)
}

// stiffPeers returns each of SciPy's stiff solvers at our accuracy.
func stiffPeers() []peer {
	return []peer{
		sciPy("solve_ivp Radau", "Radau", floatDigits-1), sciPy("solve_ivp BDF", "BDF", floatDigits-1), sciPy("solve_ivp LSODA", "LSODA", floatDigits-1),
		sciPy("ode VODE (BDF)", "VODE", floatDigits-1), sciPy("odeint (LSODA)", "odeint", floatDigits-1),
	}
}

// sciPy solves 60×40 from the paper's initial point. The series gives the value against which the script sets its tolerances.
func sciPy(name, solver string, digits int) peer {
	return peer{"SciPy " + name, digits, func(ctx context.Context) (measurement, error) {
		p, err := paperWalk(ctx)
		if err != nil {
			return measurement{}, err
		}
		p.Solver = solver
		if p.Value, err = evaluate(ctx, mimo.Series, 17, []mimo.Point{medium}); err != nil {
			return measurement{}, err
		}
		m, err := runPeer(ctx, p, *python, "-c", scipyScript)
		if err != nil {
			err = fmt.Errorf("%w (see -python)", err)
		}
		return m, err
	}}
}

func oreAlgebra(digits int) []peer {
	return []peer{{"ore_algebra", digits - 2, func(ctx context.Context) (measurement, error) {
		if exec.CommandContext(ctx, "sage", "-python", "-c", "import importlib.util as u, sys; sys.exit(not u.find_spec('ore_algebra'))").Run() != nil {
			return measurement{}, errAbsent
		}
		return runPeer(ctx, fractional(digits), "sage", "-python", "-c", oreAlgebraScript)
	}}}
}

// agree returns an error unless two decimals differ by less than 10^-digits of their size.
func agree(ours, theirs measurement, digits int) error {
	a, b := fraction(ours.value), fraction(theirs.value)
	if a != nil && b != nil && a.Sign() != 0 {
		ratio := new(big.Rat).Sub(a, b)
		if ratio.Abs(ratio.Quo(ratio, a)).Cmp(fraction(fmt.Sprintf("1e-%d", digits))) < 0 {
			return nil
		}
	}
	return fmt.Errorf("the values differ within %d digits: %s and %s", digits, ours.value, theirs.value)
}
