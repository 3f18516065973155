package walk

import (
	"fmt"
	"math"
	"math/big"

	"github.com/staircase/staircase/internal/wide"
	"github.com/staircase/staircase/mimo/internal/law"
)

// An input is a point with fractions for its numbers, as the systems need.
type input struct {
	ray
	end *big.Rat // x2, or x1 if x2 is 0; and in the paper's model 0 if x1 is 0, as x2 then has no effect
	// rounded says that some number is not rational, and was rounded so finely that
	// the measure changes by less than 2^-slack of itself.
	rounded bool
	slack   int
	prec    uint // the precision that this takes
}

// editedDigits is by how many digits the inputs of an edited measure are finer, whose sensitivity is not known.
const editedDigits = 20

func (w Walker) newInput(m law.Measure, p law.Point, digits int) (input, error) {
	if err := p.Check(m); err != nil {
		return input{}, err
	}
	edited, more := w.model().Edited(m), 0
	if edited {
		more = editedDigits
	}
	short, err := p.Shorten(m, digits+more)
	if err != nil {
		return input{}, err
	}
	if edited && short.Rounded && w.Proven {
		return input{}, fmt.Errorf("%w: no bound is known on what rounding the inputs does to the edited %s; give x1, x2, Gamma1 and the argument as ratios", ErrUnproven, m)
	}
	exact := func(r law.Real) *big.Rat {
		x, _ := r.Rat()
		return x
	}
	in := input{ray{w, p.NR, p.NT, nil, exact(short.Gamma1), exact(short.Arg)}, nil, short.Rounded, short.Slack - 3*more, short.Prec}
	switch x1, x2 := exact(short.X1), exact(short.X2); {
	case edited && x1.Sign() == 0:
		in.c1, in.end = x1, x2
	case x1.Sign() == 0 || x2.Sign() == 0:
		in.end = x1
	default:
		in.c1, in.end = new(big.Rat).Quo(x1, x2), x2
	}
	return in, nil
}

// widen accounts for the rounding of the inputs.
func (in input) widen(value ball) ball {
	if !in.rounded {
		return value
	}
	return value.Widen(value.Ldexp(-in.slack))
}

// shares reports whether the measure at in is the end of a plain walk along its ray.
func (in input) shares(m law.Measure) bool {
	return law.HasSystem(m) && in.end.Sign() > 0 && (m == law.Capacity || in.arg.Sign() != 0)
}

// log2Terms returns log2 of N + x1 + 3, which bounds the moments of γ/Γ1.
func (in input) log2Terms() float64 {
	e := max(in.x1().Exp(), 0)
	return wide.Of(in.x1().Over(e)+wide.Ldexp(float64(in.n()+3), -e), e).Log2()
}

// digitsFor returns a number of digits that gives at least the accuracy in bits.
func digitsFor(bits float64) int { return int(bits*math.Log10(2)) + 1 }

func fraction(b ball) *big.Rat { return law.Midpoint(b) }

func log2(x *big.Rat) float64 { return wide.FromRat(x).Log2() }

// pow2 returns 2^e.
func pow2(e int) *big.Rat {
	x := new(big.Rat).SetInt(new(big.Int).Lsh(big.NewInt(1), uint(max(e, -e))))
	if e < 0 {
		return x.Inv(x)
	}
	return x
}
