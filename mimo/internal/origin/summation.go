package origin

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
)

// A number is a ball, long or short. Its zero value is 0.
type number[T any] interface {
	Neg() T
	Sub(T) T
	Mul(T) T
	Quo(T) T
	Widen(T) T
	Ldexp(int) T
	Center() T
	IsZero() bool
	Log2() float64
}

// A recurrence has numbers for its parameters. Its p_i are numbered by the order k of their derivative in the argument, and i.
type recurrence[T any] interface {
	// at sets values[i] to each p_i(n) of one order.
	at(values []T, k, n int)
	// from returns a function that bounds log2 |p_i/p_r| from n on, where p_r is the last of order 0.
	from(n int) func(k, i int) float64
}

// A summation is one attempt, at the precision of z.
type summation[T number[T]] struct {
	recurrence[T]
	z      T
	addMul func(c, a, b T) T
	whole  func(int64) T
	limit  int // of the terms
	order  int
	c      [][]T       // by the order in the argument
	sizes  [][]float64 // log2 of these
	p      []T
	logZ   float64
	wanted []Derivative
	goal   float64
}

// start takes the first coefficients from the values of the program.
func (s *summation[T]) start(series *Series, values []T, wanted []Derivative, levels int, prec uint) {
	s.order, s.logZ, s.wanted, s.goal = len(series.terms[0])-1, s.z.Log2(), wanted, float64(prec)
	s.c, s.sizes, s.p = resized(s.c, levels), resized(s.sizes, levels), resized(s.p, levels*(s.order+1))
	for d := range levels {
		s.c[d], s.sizes[d] = s.c[d][:0], s.sizes[d][:0]
		for _, step := range series.first[d] {
			s.push(d, values[step])
		}
	}
}

// resized returns n elements, which may hold anything.
func resized[T any](memory []T, n int) []T { return slices.Grow(memory[:0], n)[:n] }

func (s *summation[T]) push(d int, c T) {
	s.c[d], s.sizes[d] = append(s.c[d], c), append(s.sizes[d], c.Log2())
}

// extend computes the next coefficient, and its derivatives by Leibniz's rule.
func (s *summation[T]) extend() error {
	order, next := s.order, len(s.c[0])
	for k := range s.c {
		s.at(s.p[k*(order+1):][:order+1], k, next-order)
	}
	if s.p[order].IsZero() {
		return fmt.Errorf("the generated series leaves its coefficient of z^%d open at these parameters", next)
	}
	for d := range s.c {
		var sum T
		for k, binomial := 0, int64(1); k <= d; k, binomial = k+1, binomial*int64(d-k)/int64(k+1) {
			var part T
			for i := max(order-next, 0); i < order+min(k, 1); i++ {
				part = s.addMul(part, s.p[k*(order+1)+i], s.c[d-k][next-order+i])
			}
			if k == 0 {
				sum = part
			} else {
				sum = s.addMul(sum, part, s.whole(binomial))
			}
		}
		s.push(d, sum.Quo(s.p[order]).Neg())
	}
	return nil
}

// window sets for each order in the argument the least log2 T with |c_n|·z^n ≤ T·2^(M−n) for the last terms,
// where M is the number of terms.
func (s *summation[T]) window(bounds []float64) {
	for d, sizes := range s.sizes {
		bounds[d] = math.Inf(-1)
		for n := max(len(sizes)-s.order, 0); n < len(sizes); n++ {
			bounds[d] = max(bounds[d], sizes[n]+float64(n)*s.logZ-float64(len(sizes)-n))
		}
	}
}

// prove raises the T of window so that they hold for all later terms, or reports that the recurrence does not show that yet.
//
// With β_i the largest |p_i/p_r| from here on, the bound passes from r terms to the next if Σ β_i·(2z)^(r−i) ≤ 1/2.
// The other half is room for what the lower derivatives add.
func (s *summation[T]) prove(bounds []float64) bool {
	quotient, growth := s.from(len(s.c[0])-s.order), make([]float64, len(s.c))
	for k := range growth {
		for i := range s.order + min(k, 1) {
			if beta := quotient(k, i); !math.IsInf(beta, -1) {
				growth[k] += math.Exp2(max(beta+float64(s.order-i)*(s.logZ+1), -1000))
			}
		}
		growth[k] = math.Log2(growth[k])
	}
	for d := range bounds {
		for k := 1; k <= d; k++ { // the binomials add up to less than 2^d
			bounds[d] = max(bounds[d], bounds[d-k]+growth[k]+float64(d)+1)
		}
	}
	return growth[0] < -1.01
}

// run returns the derivatives, how many bits the worst lacks, and log2 of its radius. If a term is unbounded, there
// are no derivatives.
func (s *summation[T]) run(ctx context.Context) (values []T, lacking, radius float64, err error) {
	count, atZero := len(s.wanted), s.z.IsZero()
	memory := make([]float64, 2*count+len(s.c))
	scales, tails, bounds := memory[:count], memory[count:2*count], memory[2*count:]
	for i := range scales {
		scales[i] = math.Inf(-1)
	}
	// The term n of a derivative of order k is at most (n/z)^k times that of the series. This is log2 of n/z.
	weight := -s.logZ
	small := func() bool {
		ok := true
		for i, d := range s.wanted {
			tails[i] = bounds[d.Arg] + float64(d.Z)*weight + 3 // for M > 2k, (1 + 1/M)^k < 1.65, so the tail is at most 6 times its first bound
			ok = ok && len(s.c[0]) > 2*d.Z && !(tails[i] > scales[i]-s.goal-2)
		}
		return ok
	}
	for n := 0; ; n++ {
		if n == len(s.c[0]) {
			if err = ctx.Err(); err == nil {
				err = s.extend()
			}
			if err != nil {
				return nil, 0, 0, err
			}
		}
		for i, d := range s.wanted {
			switch size := s.sizes[d.Arg][n]; {
			case math.IsInf(size, 1):
				return nil, size, size, nil
			case n == d.Z && atZero:
				scales[i], tails[i] = size, math.Inf(-1)
			case n >= d.Z && !atZero:
				scales[i] = max(scales[i], size+float64(n)*s.logZ+float64(d.Z)*weight)
			}
		}
		weight = math.Log(float64(n+1))*math.Log2E - s.logZ
		if atZero {
			if !slices.ContainsFunc(s.wanted, func(d Derivative) bool { return d.Z > n }) {
				break
			}
		} else if s.window(bounds); n+1 == len(s.c[0]) && small() && s.prove(bounds) && small() {
			break
		}
		if n > s.limit {
			return nil, 0, 0, errors.New("the generated series does not converge at the start of the walk")
		}
	}
	values, lacking = s.derivatives(), math.Inf(-1)
	for i, b := range values {
		if size := b.Sub(b.Center()).Log2(); size-scales[i]+s.goal > lacking {
			lacking, radius = size-scales[i]+s.goal, size
		}
		if !math.IsInf(tails[i], -1) {
			values[i] = b.Widen(s.whole(1).Ldexp(int(math.Ceil(tails[i]))))
		}
	}
	return values, lacking, radius, nil
}

// derivatives returns those of the polynomial of the terms so far, by repeated use of Horner's rule.
func (s *summation[T]) derivatives() []T {
	done, values := make([]int, len(s.c)), make([]T, len(s.wanted))
	for i, d := range s.wanted {
		c := s.c[d.Arg]
		for ; done[d.Arg] <= d.Z; done[d.Arg]++ {
			for n := len(c) - 2; n >= done[d.Arg]; n-- {
				c[n] = s.addMul(c[n], s.z, c[n+1])
			}
		}
		values[i] = c[d.Z]
		for k := 2; k <= d.Z; k++ {
			values[i] = values[i].Mul(s.whole(int64(k)))
		}
	}
	return values
}
