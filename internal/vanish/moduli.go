package vanish

import (
	"math/big"
	"sync"

	"github.com/staircase/staircase/internal/modp"
)

// lanes holds a number for each of eight primes. A residue a is kept in Montgomery's form, a·2^32.
type lanes [8]uint32

// sums holds sums of products of residues: those of the even lanes, then those of the odd ones.
type sums [8]uint64

func slotOf(lane int) int { return lane/2 + lane%2*4 }

// mostProducts is how many products of residues a word can hold.
const mostProducts = 255

// moduli are eight primes below 2^28. The assembly knows the order of the fields.
type moduli struct {
	p       lanes
	inverse lanes // −1/p modulo 2^32
	one     lanes // 2^32 modulo p
	// narrow says that only the even lanes count. Every product is 0 in the others.
	narrow bool
}

var evenFirst = [...]int{0, 2, 4, 6, 1, 3, 5, 7}

var table struct {
	sync.Mutex
	found []*moduli
}

// moduliAbove returns distinct primes whose product exceeds the bound.
func moduliAbove(bound *big.Int) (list []*moduli) {
	table.Lock()
	defer table.Unlock()
	for product := big.NewInt(1); len(list) == 0 || product.Cmp(bound) <= 0; {
		if len(list) == len(table.found) {
			table.found = append(table.found, nextModuli(table.found))
		}
		m := *table.found[len(list)]
		for _, k := range evenFirst {
			if product.Mul(product, big.NewInt(int64(m.p[k]))); k == 6 && product.Cmp(bound) > 0 {
				m.narrow = true
				break
			}
		}
		list = append(list, &m)
	}
	return list
}

// prime is one of the moduli. The assembly knows the order of the fields.
type prime struct{ p, inverse, one uint32 }

// primesAbove returns distinct primes whose product exceeds the bound.
func primesAbove(bound *big.Int) (list []prime) {
	product := big.NewInt(1)
	for _, m := range moduliAbove(bound) {
		for _, k := range evenFirst {
			if len(list) == 0 || product.Cmp(bound) <= 0 {
				list = append(list, prime{m.p[k], m.inverse[k], m.one[k]})
				product.Mul(product, big.NewInt(int64(m.p[k])))
			}
		}
	}
	return list
}

// reduce returns x over R = 2^32 modulo the prime.
func (m prime) reduce(x uint64) uint32 {
	x = x>>32*uint64(m.one) + uint64(uint32(x))
	r := uint32((x + uint64(uint32(x)*m.inverse)*uint64(m.p)) >> 32)
	return min(r, r-m.p)
}

func (m prime) add(a, b uint32) uint32 { return min(a+b, a+b-m.p) }

func nextModuli(found []*moduli) *moduli {
	m, p := new(moduli), uint32(1<<28+1)
	if len(found) > 0 {
		p = found[len(found)-1].p[7]
	}
	for i := range m.p {
		for p -= 2; !modp.IsPrime(uint64(p)); {
			p -= 2
		}
		inverse := p
		for range 4 { // Newton's step doubles the correct bits, from three
			inverse *= 2 - p*inverse
		}
		m.p[i], m.inverse[i], m.one[i] = p, -inverse, uint32((1<<32)%uint64(p))
	}
	return m
}

// addProductsGo adds the product of each term of a with each term of b to the sum of their cells, and marks it.
func addProductsGo(acc []sums, touched []byte, aCells []uint32, a []lanes, bCells []uint32, b []lanes, narrow bool) {
	for i, offset := range aCells {
		x := &a[i]
		for j, cell := range bCells {
			s, y := &acc[cell+offset], &b[j]
			for k := range 4 {
				s[k] += uint64(x[2*k]) * uint64(y[2*k])
				if !narrow {
					s[k+4] += uint64(x[2*k+1]) * uint64(y[2*k+1])
				}
			}
			touched[cell+offset] = 1
		}
	}
}

// takeSumsGo sets out to the sums of the cells over 2^32, reduced, and clears them.
func takeSumsGo(out []lanes, acc []sums, cells []uint32, m *moduli) {
	for i, cell := range cells {
		for k, p := range m.p {
			out[i][k] = prime{p, m.inverse[k], m.one[k]}.reduce(acc[cell][slotOf(k)])
		}
		acc[cell] = sums{}
	}
}

// foldGo sets plus to the sum of the rows times their scalars over R, and minus to the same with
// alternating signs. A row is as long as plus, and there are at most mostFolded.
func foldGo(plus, minus, scalars, rows []uint32, m *prime) {
	for at := 0; at < len(plus); at += 8 {
		var parts [2][8]uint64
		for i, s := range scalars {
			part := &parts[i&1]
			for k, x := range (*[8]uint32)(rows[i*len(plus)+at:]) {
				part[k] += uint64(s) * uint64(x)
			}
		}
		for k := range 8 {
			even, odd := m.reduce(parts[0][k]), m.reduce(parts[1][k])
			plus[at+k], minus[at+k] = m.add(even, odd), m.add(even, m.p-odd)
		}
	}
}

// multiplyGo sets out to a·b/R + c, entry by entry.
func multiplyGo(out, a, b, c []uint32, m *prime) {
	for i := range out {
		out[i] = m.add(m.reduce(uint64(a[i])*uint64(b[i])), c[i])
	}
}
