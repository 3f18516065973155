package walk

import (
	"context"
	"fmt"
	"math"
	"math/big"
	"slices"

	"github.com/staircase/staircase/bigseries"
	"github.com/staircase/staircase/hgm"
	"github.com/staircase/staircase/internal/lists"
	"github.com/staircase/staircase/mimo/internal/law"
	"github.com/staircase/staircase/mimo/internal/origin"
	"github.com/staircase/staircase/mimo/internal/systems"
)

// maxLoss is the number of digits that may cancel along a walk. A walk to a value
// of 10^-k can lose k digits.
const maxLoss = 1500

// A ray is the line (x1, x2) = (c1·z, z), or (z, 0) if c1 is nil, with the other inputs held.
type ray struct {
	Walker
	nr, nt         int
	c1, gamma, arg *big.Rat
}

func (r ray) n() int { return r.nr - r.nt + 1 }

func (r ray) key() string { return fmt.Sprint(r.nr, r.nt, r.c1, r.gamma, r.arg) }

func (r ray) parameters() map[string]*big.Rat {
	return map[string]*big.Rat{
		"N": new(big.Rat).SetInt64(int64(r.n())), "NR": new(big.Rat).SetInt64(int64(r.nr)), "c1": r.c1, "Gamma1": r.gamma, "tau": r.arg, "t": r.arg, "s": r.arg,
	}
}

// start returns a z, at most half of end, at which the series converges at once.
func (r ray) start(m law.Measure, end *big.Rat) *big.Rat {
	speed := max(0, r.speed(m))
	if r.model().Edited(m) { // its rates are not known, and its series need not be entire
		speed += 6
	}
	return pow2(int(math.Floor(min(-speed-2, log2(end)-1))))
}

// lateStart is start, or a larger z at which the terms still fall by a factor of about 20. In the paper's model, with
// x1 held, they go by powers of x2/NR. All but a sixteenth of the way is left to the walk.
func (r ray) lateStart(m law.Measure, end *big.Rat) *big.Rat {
	if z := min(float64(r.nr)/20, math.Exp2(min(-r.speed(m)-2, log2(end)-4))); z >= 1 && !r.model().Edited(m) {
		return new(big.Rat).SetInt64(int64(z))
	}
	return r.start(m, end)
}

// speed returns log2 of the rate at which the measure changes with z through x1.
func (r ray) speed(m law.Measure) (speed float64) {
	switch {
	case r.arg.Sign() == 0:
	case m == law.PDF || m == law.Outage:
		speed = max(0, log2(r.arg)-log2(r.gamma)-math.Log2(float64(r.nr)))
	case m == law.MGF && r.arg.Sign() > 0:
		base := new(big.Rat).Mul(r.arg, r.gamma)
		speed = -log2(base.Sub(base, big.NewRat(1, 1)))
	}
	if r.c1 != nil {
		speed += log2(r.c1)
	}
	return speed
}

// vector returns the basis applied to the measure at z, from the generated series.
func (r ray) vector(ctx context.Context, m law.Measure, basis []systems.Derivative, z *big.Rat, prec uint) ([]ball, error) {
	return r.vectorAt(ctx, m, basis, r.parameters(), z, prec)
}

// vectorAt is vector for a caller that has the parameters.
func (r ray) vectorAt(ctx context.Context, m law.Measure, basis []systems.Derivative, at map[string]*big.Rat, z *big.Rat, prec uint) ([]ball, error) {
	series, err := r.model().Series(m, r.c1 == nil)
	if err != nil {
		return nil, err
	}
	wanted := lists.Map(basis, func(d systems.Derivative) origin.Derivative { return origin.Derivative{Z: d.Z, Arg: d.Arg} })
	vector, proven, err := series.Sum(ctx, at, z, wanted, max(prec, 56))
	if err == nil && r.Proven && !proven {
		return nil, fmt.Errorf("%w: the initial values of the edited %s need quadrature", ErrUnproven, m)
	}
	return vector, err
}

// point returns the coordinates, in a system, of z and the value of its other variable.
func point(s *hgm.System, z, other *big.Rat) []*big.Rat {
	var x []*big.Rat
	for _, v := range s.Variables() {
		if v == systems.Z {
			x = append(x, z)
		} else {
			x = append(x, other)
		}
	}
	return x
}

// follow returns the vectors of the system s of m at the rising points ends.
func (r ray) follow(ctx context.Context, m law.Measure, s *systems.System, ends []*big.Rat, components []int, digits int) ([][]ball, error) {
	start, parameters := r.lateStart(m, ends[0]), r.parameters()
	path := [][]*big.Rat{point(s.System, start, r.arg)}
	for _, z := range ends {
		path = append(path, point(s.System, z, r.arg))
	}
	if err := r.admit(m, s, append([]*big.Rat{start}, ends...)); err != nil {
		return nil, err
	}
	vectors, err := r.solve(ctx, s, hgm.Problem{
		Parameters: parameters, Path: path, Digits: digits, Components: components,
		Initial: func(prec uint) ([]ball, error) { return r.vectorAt(ctx, m, s.Basis, parameters, start, prec) },
	})
	if err != nil {
		return nil, err
	}
	return vectors[1:], nil
}

// walk returns the measure, or with slope set its derivative in s, at the rising points ends.
func (r ray) walk(ctx context.Context, m law.Measure, ends []*big.Rat, slope bool, digits int) ([]ball, error) {
	s, err := r.system(m)
	if err != nil {
		return nil, err
	}
	component := slices.IndexFunc(s.Basis, func(d systems.Derivative) bool { return d.Z == 0 && (d.Arg == 1) == slope })
	vectors, err := r.follow(ctx, m, s, ends, []int{component}, digits)
	return column(vectors, component), err
}

// A route is a path through a derived system, on which one component is wanted.
type route struct {
	system     loader
	parameters map[string]*big.Rat
	path       [][]*big.Rat
	integral   bool // the component is the last, and not the first
	initial    func(basis []systems.Derivative, prec uint) ([]ball, error)
}

// values returns the component at each corner of the path but the first. After an error they are void.
func (r route) values(ctx context.Context, w Walker, digits int) ([]ball, error) {
	s, err := r.system()
	if err != nil {
		return make([]ball, len(r.path)), err
	}
	component := 0
	if r.integral {
		component = len(s.Matrix(s.Variables()[0])) - 1
	}
	vectors, err := w.solve(ctx, s, hgm.Problem{
		Parameters: r.parameters, Path: r.path, Digits: digits, Components: []int{component},
		Initial: func(prec uint) ([]ball, error) { return r.initial(s.Basis, prec) },
	})
	if err != nil {
		return make([]ball, len(r.path)), err
	}
	return column(vectors[1:], component), nil
}

// column returns one component of each vector.
func column(vectors [][]ball, component int) []ball {
	return lists.Map(vectors, func(vector []ball) ball { return vector[component] })
}

// value is walk for the one point in.
func (in input) value(ctx context.Context, m law.Measure, slope bool, digits int) (ball, error) {
	if m == law.MGF && !slope && in.loss(m) > shortLoss {
		return in.oneStreamMGF(ctx, digits)
	}
	if err := in.feasible(m); err != nil {
		return ball{}, err
	}
	return in.plain(ctx, m, slope, digits)
}

// plain is value by the ray itself, whatever the definitions are.
func (in input) plain(ctx context.Context, m law.Measure, slope bool, digits int) (ball, error) {
	if in.end.Sign() > 0 {
		values, err := in.walk(ctx, m, []*big.Rat{in.end}, slope, digits)
		if err != nil {
			return ball{}, err
		}
		return values[0], nil
	}
	// At the origin the measure is its first coefficient.
	basis := []systems.Derivative{{}}
	if slope {
		basis[0].Arg = 1
	}
	return bigseries.Refine(ctx, digits+1, func(prec uint) (ball, error) {
		vector, err := in.vector(ctx, m, basis, in.end, prec)
		if err != nil {
			return ball{}, err
		}
		return vector[0], nil
	})
}
