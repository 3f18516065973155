package sim

import (
	"math"
	"math/bits"
	"sync"
)

// A source is the generator xoshiro256++ [BlackmanVigna2021].
type source struct{ a, b, c, d uint64 }

// newSource derives the state from its three keys with SplitMix64.
func newSource(seed, block, purpose uint64) source {
	var x uint64
	next := func(key uint64) uint64 {
		x += 0x9e3779b97f4a7c15 + key
		x = (x ^ x>>30) * 0xbf58476d1ce4e5b9
		x = (x ^ x>>27) * 0x94d049bb133111eb
		x ^= x >> 31
		return x
	}
	next(seed)
	next(block)
	return source{next(purpose), next(0), next(0), next(0)}
}

// step returns an output and the next state. Passing the state by value keeps it in registers.
func (s source) step() (uint64, source) {
	c, d := s.c^s.a, s.d^s.b
	return bits.RotateLeft64(s.a+s.d, 23) + s.a, source{s.a ^ d, s.b ^ c, c ^ s.b<<17, bits.RotateLeft64(d, 45)}
}

// uniform returns a number in (0, 1).
func (s *source) uniform() float64 {
	var x uint64
	x, *s = s.step()
	return (float64(x>>12) + 0.5) * 0x1p-52
}

// A ziggurat covers exp(−x²/2), x ≥ 0, with layers of equal area [MarsagliaTsang2000]. A point of layer i
// lies under the curve at once if it is left of the next layer's end, which is nearly always.
type ziggurat struct {
	end, height [layers + 1]float64
	unit        [layers]float64 // end, for each step of position
	inner       [layers]int32   // the next layer's end, as a position
}

const layers = 1024

var table = sync.OnceValue(func() *ziggurat {
	z := new(ziggurat)
	low, high := 3.0, 5.0 // bisect for the start of the tail at which the top layer ends at the peak
	for range 60 {
		if r := (low + high) / 2; z.stack(r) {
			high = r
		} else {
			low = r
		}
	}
	z.stack(high)
	z.end[layers], z.height[layers] = 0, 1
	for i := range layers {
		z.unit[i], z.inner[i] = z.end[i]*0x1p-22, int32(z.end[i+1]/z.end[i]*0x1p22)&^1
	}
	return z
})

// stack builds the layers above a base that includes the tail from r, and reports whether they stay below the peak.
func (z *ziggurat) stack(r float64) bool {
	z.end[1], z.height[1] = r, math.Exp(-r*r/2)
	area := r*z.height[1] + math.Sqrt(math.Pi/2)*math.Erfc(r/math.Sqrt2)
	z.end[0] = area / z.height[1]
	for i := 1; i < layers; i++ {
		z.height[i+1] = z.height[i] + area/z.end[i]
		if z.height[i+1] >= 1 {
			return false
		}
		z.end[i+1] = math.Sqrt(-2 * math.Log(z.height[i+1]))
	}
	return true
}

// normals fills out with complex numbers whose parts are standard normal. Each part takes half of a random word:
// 10 bits choose the layer, and 22 a signed position in it, which is finer than any run could show.
func (s *source) normals(out []complex128) {
	z, state := table(), *s
	for i := range out {
		var u uint64
		u, state = state.step()
		low, high := uint32(u), uint32(u>>32)
		x, y := z.point(low), z.point(high)
		if !z.under(low) || !z.under(high) {
			*s = state
			x, y = s.settle(z, low), s.settle(z, high)
			state = *s
		}
		out[i] = complex(x, y)
	}
	*s = state
}

// position returns an odd number between −2^22 and 2^22.
func position(word uint32) int32 { return int32(word)>>9 | 1 }

func (z *ziggurat) point(word uint32) float64 { return float64(position(word)) * z.unit[word%layers] }

// under reports whether the point is left of the next layer's end.
func (z *ziggurat) under(word uint32) bool {
	inner := z.inner[word%layers]
	return uint32(position(word)+inner) < uint32(2*inner)
}

// settle returns the word's point if it is under the curve, and otherwise another normal number.
func (s *source) settle(z *ziggurat, word uint32) float64 {
	layer, x := word%layers, z.point(word)
	if z.under(word) {
		return x
	}
	if r := z.end[1]; layer == 0 {
		for {
			if beyond := -math.Log(s.uniform()) / r; -2*math.Log(s.uniform()) > beyond*beyond {
				return math.Copysign(r+beyond, x)
			}
		}
	}
	if z.height[layer]+s.uniform()*(z.height[layer+1]-z.height[layer]) < math.Exp(-x*x/2) {
		return x
	}
	return s.normal()
}

func (s *source) normal() float64 {
	var u uint64
	u, *s = s.step()
	return s.settle(table(), uint32(u))
}
