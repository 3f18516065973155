package bigseries

import (
	"math/big"
	"sync/atomic"
)

// constant remembers the most precise value of a constant computed so far.
type constant struct{ best atomic.Pointer[Ball] }

func (c *constant) at(prec uint, compute func(prec uint) Ball) Ball {
	b := c.best.Load()
	if b == nil || b.prec < max(prec, minPrec)+16 {
		fresh := compute(max(prec, minPrec)*9/8 + 64)
		c.best.CompareAndSwap(b, &fresh)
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

// euler returns Euler's constant γ.
func euler(prec uint) Ball { return eulerValue.at(prec, eulerByExpInt) }

// eulerByExpInt uses γ = Σ (−1)^(k+1) n^k/(k·k!) − log n − E₁(n), with 0 < E₁(n) < e^(−n).
// From k = n on the terms alternate and fall, so the last one bounds the tail.
func eulerByExpInt(prec uint) Ball {
	n := int64(prec)*7/10 + 1
	power, sum := Int(-1).WithPrec(2*prec+64), Ball{}
	for k := int64(1); k <= n || power.size.e > -int64(prec); k++ {
		power = power.MulInt(-n).QuoInt(k)
		sum = sum.Add(power.QuoInt(k))
	}
	return sum.Widen(power).WithPrec(prec).Sub(Int(n).WithPrec(prec).Log()).widen(pow2Mag(-int64(prec)))
}
