package bigseries

import (
	"context"
	"math/big"
	"sync/atomic"
)

// constant remembers the most precise value of a constant computed so far.
type constant struct{ best atomic.Pointer[Ball] }

func (c *constant) at(prec uint, compute func(prec uint) Ball) Ball {
	b := c.best.Load()
	if b == nil || b.prec < max(prec, minPrec)+16 {
		fresh := compute(max(prec, minPrec)*9/8 + 64)
		if fresh.IsFinite() { // not if it was cancelled
			c.best.CompareAndSwap(b, &fresh)
		}
		b = &fresh
	}
	return b.WithPrec(prec)
}

var piValue, eulerValue constant

// Pi returns π to the given precision.
func Pi(prec uint) Ball { return piValue.at(prec, chudnovsky) }

// chudnovsky sums 426880·√10005/π = Σ (−1)^k (6k)! (13591409 + 545140134k) / ((3k)! k!³ 640320^(3k))
// by binary splitting [BrentZimmermann2010, §4.9]. The terms alternate, and
// term k is below 2^30·(k+1)·2^(−47k).
func chudnovsky(prec uint) Ball {
	n := int64(prec)/47 + 2
	_, q, t := chudnovskySplit(0, n)
	sum := FromInt(t, prec).Quo(FromInt(q, prec)).widen(newMag(float64(n+1), 30-47*n))
	return Int(10005).WithPrec(prec).Sqrt().MulInt(426880).Quo(sum)
}

func chudnovskySplit(from, to int64) (p, q, t *big.Int) {
	if to-from > 1 {
		p, q, t = chudnovskySplit(from, (from+to)/2)
		p2, q2, t2 := chudnovskySplit((from+to)/2, to)
		t.Add(t.Mul(t, q2), t2.Mul(t2, p))
		return p.Mul(p, p2), q.Mul(q, q2), t
	}
	k := from
	p, q = big.NewInt(1), big.NewInt(1)
	if k > 0 {
		p.Mul(big.NewInt((6*k-5)*(2*k-1)), big.NewInt(1-6*k))
		q.Mul(big.NewInt(k*k), big.NewInt(k)).Mul(q, big.NewInt(640320*640320*640320/24))
	}
	return p, q, new(big.Int).Mul(p, big.NewInt(13591409+545140134*k))
}

// euler returns Euler's constant γ. With S = [harmonicBessel](n²), it is
// S/I₀(2n) − log n − K₀(2n)/I₀(2n), and the last quotient is between 0 and π·e^(−4n)
// [BrentMcMillan1980].
func euler(ctx context.Context, prec uint) (Ball, error) {
	var err error
	value := eulerValue.at(prec, func(prec uint) Ball {
		n := Int(int64(prec)*7/40 + 2).WithPrec(prec)
		var sum, i0 Ball
		if sum, err = harmonicBessel(ctx, n.Mul(n)); err == nil {
			i0, err = Sum(ctx, prec, hypergeometric{b: []*big.Rat{big.NewRat(1, 1)}}.terms(n.Mul(n)))
		}
		return sum.Quo(i0).Sub(n.Log()).widen(pow2Mag(-int64(prec)))
	})
	return value, err
}

// harmonicBessel returns Σ (1 + 1/2 + ... + 1/k)·x^k/k!², for x > 0.
func harmonicBessel(ctx context.Context, x Ball) (Ball, error) {
	return Sum(ctx, x.Prec(), func(yield func(Term) bool) {
		power, term := Int(1), Ball{}
		for k := int64(1); ; k++ {
			power = power.Mul(x).QuoInt(k * k)
			term = term.Mul(x).QuoInt(k).Add(power).QuoInt(k)
			if !yield(Term{term, geometricTail(term, x.upper().quo(newMag(float64(k*(k+1)), 0)))}) {
				return
			}
		}
	})
}
