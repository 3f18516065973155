package lanes

import (
	"slices"

	"github.com/staircase/staircase/internal/modp"
)

// Table is a matrix of residues. The zero Table is ready for Reset.
type Table struct {
	rows, columns int
	entries       []vector // by eight columns, then by row
}

// Reset gives the table its size, and leaves its entries undefined.
func (t *Table) Reset(rows, columns int) {
	n := rows * ((columns + Width - 1) / Width)
	t.rows, t.columns, t.entries = rows, columns, slices.Grow(t.entries[:0], n)[:n]
}

// Set sets an entry.
func (t *Table) Set(row, column int, value uint64) {
	t.entries[uint(column)/Width*uint(t.rows)+uint(row)][uint(column)%Width] = pack(value)
}

// Weights say how to combine the rows of a table.
type Weights struct {
	packed []uint64
	scale  modp.Multiplier
}

// Weights returns scale times the residues, whose memory it takes over.
func (f Field) Weights(residues []uint64, scale uint64) Weights {
	for i, w := range residues {
		residues[i] = pack(w)
	}
	return Weights{residues, f.Multiplier(f.MulBy(scale, f.up))}
}

// Combine writes column j of the combination of the rows by weights[i] to out[i·down+j·across].
func (f Field) Combine(out []uint64, down, across int, weights []Weights, t *Table) {
	var part vector
	for column := 0; column < t.columns; column += Width {
		block := t.entries[column/Width*t.rows:]
		for i, w := range weights {
			var sums vector
			for at := 0; at < t.rows; at += mostProducts {
				combine(&part, w.packed[at:min(at+mostProducts, t.rows)], block[at:], f.high)
				for k := range part {
					if sums[k] += unpack(part[k]); sums[k] >= 1<<63 {
						sums[k] %= f.P()
					}
				}
			}
			at := i*down + column*across
			for _, sum := range sums[:min(Width, t.columns-column)] {
				out[at], at = f.MulBy(sum, w.scale), at+across
			}
		}
	}
}
