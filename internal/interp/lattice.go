package interp

import "slices"

// A Lattice is a group of integer vectors, in echelon form: row i is nil, or its first entry other than 0
// is the i-th and is positive.
//
// A problem that keeps its form when the variables are multiplied by roots of unity, or by powers of a
// scale, has polynomials whose exponents differ only by the vectors of a lattice.
type Lattice [][]int

// Add takes in a vector, which it overwrites.
func (l Lattice) Add(v []int) {
	for i := range l {
		for v[i] != 0 {
			if l[i] != nil {
				subtract(v, l[i], i)
			}
			if v[i] == 0 {
				break
			}
			row := slices.Clone(v)
			if row[i] < 0 {
				for k := range row {
					row[k] = -row[k]
				}
			}
			clear(v)
			copy(v, l[i])
			l[i] = row
			l.reduce(row, i+1)
		}
	}
}

// Full reports whether the lattice has every vector.
func (l Lattice) Full() bool {
	for i, row := range l {
		if row == nil || row[i] != 1 {
			return false
		}
	}
	return true
}

// subtract takes from v the multiple of row that leaves the least entry i that is not negative.
func subtract(v, row []int, i int) {
	q := v[i] / row[i]
	if v[i] < q*row[i] {
		q--
	}
	for k := i; q != 0 && k < len(v); k++ {
		v[k] -= q * row[k]
	}
}

// reduce uses the rows from the given one on to replace v by the one vector that stands for its class.
func (l Lattice) reduce(v []int, from int) {
	for i := from; i < len(l); i++ {
		if l[i] != nil {
			subtract(v, l[i], i)
		}
	}
}

// projected keeps the given coordinates, in that order.
func (l Lattice) projected(coordinates ...int) Lattice {
	out, v := make(Lattice, len(coordinates)), make([]int, len(coordinates))
	for _, row := range l {
		if row != nil {
			for k, at := range coordinates {
				v[k] = row[at]
			}
			out.Add(v)
		}
	}
	return out
}

// Within returns the vectors whose first entry is 0, without it.
func (l Lattice) Within() Lattice {
	out := slices.Clone(l[1:])
	for i, row := range out {
		if row != nil {
			out[i] = row[1:]
		}
	}
	return out
}

// classes numbers the classes of the vectors from 0. It knows them by a hash, whose collisions do no harm.
func (l Lattice) classes(vectors [][]int) (of []int, count int) {
	numbers, v := map[uint64]int{}, make([]int, len(l))
	for _, vector := range vectors {
		copy(v, vector)
		l.reduce(v, 0)
		var key uint64
		for _, e := range v {
			key = (key + uint64(e)) * 0x9e3779b97f4a7c15
		}
		if _, ok := numbers[key]; !ok {
			numbers[key] = len(numbers)
		}
		of = append(of, numbers[key])
	}
	return of, len(numbers)
}
