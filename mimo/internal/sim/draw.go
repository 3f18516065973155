package sim

import "math"

// A drawer holds one goroutine's matrices, by columns unless noted.
type drawer struct {
	*model
	white      []complex128 // √2·W, by rows
	h          []complex128 // H, and after orthogonalize its columns' orthogonal parts V
	upper      []complex128 // T of H = V·T, with 1 on the diagonal
	lengths    []float64    // the reciprocals of the squared lengths of V's columns
	row, stack []complex128 // scratch
}

func newDrawer(m *model) *drawer {
	return &drawer{
		model: m, white: make([]complex128, m.NR*m.NT), h: make([]complex128, m.NR*m.NT),
		upper: make([]complex128, m.NT*m.NT), lengths: make([]float64, m.NT), row: make([]complex128, m.NT),
	}
}

// draw sets h to a new channel matrix.
func (d *drawer) draw(s *source) {
	k, u := d.statistics(s)
	s.normals(d.white)
	nr, nt := d.NR, d.NT
	direct, scattered := math.Sqrt(k/(k+1)), math.Sqrt(0.5/(k+1))
	if u == nil {
		for i, w := range d.white {
			d.h[i] = scale(d.mean[i], direct) + scale(w, scattered)
		}
		return
	}
	for j := range nt {
		column, mean, weights := d.h[j*nr:][:nr], d.mean[j*nr:][:nr], u[j*nt:][:j]
		diagonal := real(u[j*nt+j])
		for i := 0; i < nr; i += 2 { // two rows of W share each load of a weight
			next := min(i+1, nr-1)
			first, second := d.white[i*nt:][:j+1], d.white[next*nt:][:j+1]
			x, y := scale(first[j], diagonal), scale(second[j], diagonal)
			for l, weight := range weights {
				x, y = x+weight*first[l], y+weight*second[l]
			}
			column[i], column[next] = scale(mean[i], direct)+scale(x, scattered), scale(mean[next], direct)+scale(y, scattered)
		}
	}
}

// orthogonalize factors h by modified Gram–Schmidt, which unlike forming HᴴH does not square its condition number.
func (d *drawer) orthogonalize() {
	nr, nt := d.NR, d.NT
	for k := range nt {
		v := d.h[k*nr:][:nr]
		length := 0.0
		for _, x := range v {
			length += norm(x)
		}
		inverse := 1 / length
		d.lengths[k] = inverse
		for j := k + 1; j < nt; j++ {
			column := d.h[j*nr:][:nr]
			t := scale(dot(v, column), inverse)
			d.upper[j*nt+k] = t
			for i, x := range v {
				column[i] -= t * x
			}
		}
	}
}

// gain returns 1/[(HᴴH)⁻¹]_ii, from row i of T⁻¹.
func (d *drawer) gain(i int) float64 {
	nt, row, sum := d.NT, d.row, d.lengths[i]
	for j := i + 1; j < nt; j++ {
		column := d.upper[j*nt:][:j]
		x := -column[i]
		for k := i + 1; k < j; k++ {
			x -= row[k] * column[k]
		}
		row[j] = x
		sum += norm(x) * d.lengths[j]
	}
	if math.IsNaN(sum) { // H is singular in float64, as in a scenario's far tail
		return 0
	}
	return 1 / sum
}

// mlRate returns log2 det(I + snr·HᴴH). With H = Q·S, it rotates the rows of √snr·S into the identity.
func (d *drawer) mlRate(snr float64) float64 {
	nt := d.NT
	if d.stack == nil {
		d.stack = make([]complex128, nt*nt)
	}
	if snr < 1e-9 { // the determinant would round to 1; this is its first-order term
		trace := 0.0
		for k, inverse := range d.lengths {
			trace += 1 / inverse
			for j := k + 1; j < nt; j++ {
				trace += norm(d.upper[j*nt+k]) / inverse
			}
		}
		if snr*trace < 1e-6 {
			return snr * trace / math.Ln2
		}
	}
	clear(d.stack)
	for k := range nt {
		d.stack[k*nt+k] = 1
	}
	for k := range nt {
		size := math.Sqrt(snr / d.lengths[k])
		clear(d.row[:k])
		d.row[k] = complex(size, 0)
		for j := k + 1; j < nt; j++ {
			d.row[j] = scale(d.upper[j*nt+k], size)
		}
		factor(d.stack).absorb(d.row)
	}
	rate := 0.0
	for k := range nt {
		rate += math.Log(real(d.stack[k*nt+k]))
	}
	return 2 * rate / math.Ln2
}
