package direct

import (
	"math"
	"math/big"

	"github.com/staircase/staircase/bigseries"
)

type ball = bigseries.Ball

// num is a complex number with a bound on its error, in one of three forms.
//
// Without big it is re + i·im within rad, in machine arithmetic. It is real if im is 0, and an exact
// fraction if rad is 0 too, so that small integers cost no allocation in any mode. With big it is a
// longer fraction, or a pair of balls. Machine arithmetic moves to balls where it would overflow.
type num struct {
	re, im, rad float64
	big         *wide
}

type wide struct {
	rat *big.Rat
	// re and im are the number if rat is nil. Otherwise re is the last ball that was made of it.
	re, im ball
	near   num // rat in machine form, once that was asked for
}

const (
	ulp = 0x1p-52
	// Machine numbers other than 0 lie between these, which leaves room for their errors.
	least, greatest = 0x1p-900, 0x1p900
)

var (
	one       = num{re: 1}
	half      = num{re: 0.5}
	imaginary = num{im: 1}
	// lost is a number of which nothing is known.
	lost = num{rad: math.Inf(1)}
)

func whole(n int) num { return num{re: float64(n)} }

func inRange(size float64) bool { return least < size && size < greatest }

// fraction takes ownership of r.
func fraction(r *big.Rat) num {
	if r.Num().BitLen() <= 53 {
		if r.IsInt() {
			return num{re: float64(r.Num().Int64())}
		}
		if shift := r.Denom().BitLen() - 1; shift < 800 && r.Denom().TrailingZeroBits() == uint(shift) {
			return num{re: math.Ldexp(float64(r.Num().Int64()), -shift)}
		}
	}
	return num{big: &wide{rat: r}}
}

func fromInt(n *big.Int) num { return fraction(new(big.Rat).SetInt(n)) }

func (a num) isExact() bool {
	if a.big == nil {
		return a.rad == 0 && a.im == 0
	}
	return a.big.rat != nil
}

func (a num) isZero() bool { return a == num{} }

func (a num) isReal() bool {
	if a.big == nil {
		return a.im == 0
	}
	return a.big.im.IsZero()
}

// isPlain reports whether a is a real number in machine form.
func (a num) isPlain() bool { return a.big == nil && a.im == 0 }

func (a num) isLost() bool {
	if a.big == nil {
		return !(a.rad < math.MaxFloat64)
	}
	return a.big.rat == nil && (!a.big.re.IsFinite() || !a.big.im.IsFinite())
}

// integer returns a if it is exactly an integer of moderate size.
func (a num) integer() (int, bool) {
	if a.big != nil || a.rad != 0 || a.im != 0 || math.Abs(a.re) > 1<<52 {
		return 0, false
	}
	return int(a.re), a.re == float64(int(a.re))
}

func (a num) natural() (int, bool) {
	n, ok := a.integer()
	return n, ok && n >= 0
}

// isPole reports whether a is an integer that is not positive.
func (a num) isPole() bool {
	n, ok := a.integer()
	return ok && n <= 0
}

// rat returns an exact number as a fraction, which must not be changed.
func (a num) rat() *big.Rat {
	if a.big != nil {
		return a.big.rat
	}
	if n, ok := a.integer(); ok {
		return new(big.Rat).SetInt64(int64(n))
	}
	return floatRat(a.re)
}

// length returns about the number of bits of an exact number.
func (a num) length() int {
	if a.big == nil {
		return 32
	}
	return a.big.rat.Num().BitLen() + a.big.rat.Denom().BitLen()
}

func (a num) balls(prec uint) (re, im ball) {
	switch {
	case a.big == nil:
		re = bigseries.Float64(a.re).WithPrec(prec)
		if a.im != 0 {
			im = bigseries.Float64(a.im).WithPrec(prec)
		}
		if a.rad != 0 {
			radius := bigseries.Float64(a.rad)
			if re = re.Widen(radius); a.im != 0 {
				im = im.Widen(radius)
			}
		}
		return re, im
	case a.big.rat != nil:
		if a.big.re.IsZero() || a.big.re.Prec() < prec {
			a.big.re = bigseries.FromRat(a.big.rat, prec)
		}
		return a.big.re.WithPrec(prec), im
	}
	return a.big.re.WithPrec(prec), a.big.im.WithPrec(prec)
}

// loose returns balls for a at whatever precision is at hand.
func (a num) loose() (re, im ball) {
	if a.big != nil && (a.big.rat == nil || !a.big.re.IsZero()) {
		return a.big.re, a.big.im
	}
	return a.balls(64)
}

// machine returns a in machine form, if it is within that range.
func (a num) machine() (num, bool) {
	if a.big == nil {
		return a, true
	}
	return toMachine(a.loose())
}

func toMachine(re, im ball) (num, bool) {
	if size := max(re.Log2(), im.Log2()); !(math.Abs(size) < 890) {
		return num{}, false
	}
	m := num{re: re.Float64(), im: im.Float64()}
	m.rad = (math.Exp2(radiusLog2(re)) + math.Exp2(radiusLog2(im)) + ulp*m.size()) * (1 + 1e-9)
	return m, true
}

func radiusLog2(b ball) float64 {
	switch accuracy := b.Accuracy(); {
	case b.IsExact():
		return math.Inf(-1)
	case accuracy > 0:
		return b.Log2() - accuracy
	}
	return b.Log2()
}

// size is the modulus of the midpoint of a machine number.
func (a num) size() float64 {
	if a.im == 0 {
		return math.Abs(a.re)
	}
	if square := a.re*a.re + a.im*a.im; inRange(square) {
		return math.Sqrt(square)
	}
	return math.Hypot(a.re, a.im)
}

// float returns about the real part.
func (a num) float() float64 {
	if a.big == nil {
		return a.re
	}
	re, _ := a.loose()
	return re.Float64()
}

// complex returns about the midpoint.
func (a num) complex() complex128 {
	re, im := a.parts()
	return complex(re.float(), im.float())
}

// log2 returns about the binary logarithm of the largest modulus that a may have.
func (a num) log2() float64 {
	if a.big == nil {
		return math.Log2(a.size() + a.rad)
	}
	re, im := a.loose()
	if im.IsZero() {
		return re.Log2()
	}
	x, y := re.Log2(), im.Log2()
	if math.IsInf(x, 0) || math.IsInf(y, 0) {
		return max(x, y)
	}
	return max(x, y) + math.Log2(1+math.Exp2(-2*math.Abs(x-y)))/2
}

// errorLog2 returns about the binary logarithm of the error.
func (a num) errorLog2() float64 {
	switch {
	case a.big == nil:
		return math.Log2(a.rad)
	case a.big.rat != nil:
		return math.Inf(-1)
	}
	return max(radiusLog2(a.big.re), radiusLog2(a.big.im))
}

// modulus and radius are log2 and errorLog2 without the logarithm, for numbers of moderate size.
func (a num) modulus() float64 {
	if a.big == nil {
		return a.size() + a.rad
	}
	return math.Exp2(a.log2())
}

func (a num) radius() float64 {
	if a.big == nil {
		return a.rad
	}
	return math.Exp2(a.errorLog2())
}

// accuracy returns about the number of leading bits that are known.
func (a num) accuracy() float64 {
	switch {
	case a.isLost():
		return 0
	case a.isZero():
		return math.Inf(1)
	}
	return a.log2() - a.errorLog2()
}

// sign returns the sign of the real part, or 0 if that is not certain.
func (a num) sign() int {
	switch {
	case a.big == nil && a.re > a.rad:
		return 1
	case a.big == nil && a.re < -a.rad:
		return -1
	case a.big == nil:
		return 0
	case a.big.rat != nil:
		return a.big.rat.Sign()
	}
	return a.big.re.Sign()
}

// mayVanish reports whether a cannot be told from 0.
func (a num) mayVanish() bool {
	if a.big == nil {
		return !(a.size() > a.rad)
	}
	return a.sign() == 0 && a.big.im.Sign() == 0
}

func (a num) neg() num {
	switch {
	case a.big == nil:
		return num{re: 0 - a.re, im: 0 - a.im, rad: a.rad}
	case a.big.rat != nil:
		return num{big: &wide{rat: new(big.Rat).Neg(a.big.rat)}}
	}
	return num{big: &wide{re: a.big.re.Neg(), im: a.big.im.Neg()}}
}

func (a num) parts() (re, im num) {
	switch {
	case a.isReal():
		return a, num{}
	case a.big == nil:
		return num{re: a.re, rad: a.rad}, num{re: a.im, rad: a.rad}
	}
	return num{big: &wide{re: a.big.re}}, num{big: &wide{re: a.big.im}}
}

func (a num) real() num {
	re, _ := a.parts()
	return re
}

func (a num) imag() num {
	_, im := a.parts()
	return im
}

// center returns the midpoint, without an error.
func (a num) center() num {
	switch {
	case a.big == nil:
		return num{re: a.re, im: a.im}
	case a.big.rat != nil:
		return a
	case a.big.re.Center().IsZero() && a.big.im.Center().IsZero():
		return num{}
	}
	return num{big: &wide{re: a.big.re.Center(), im: a.big.im.Center()}}
}
