package nodes

// A System is a square matrix M, whose equations and unknowns come in blocks of up to [Count], and some more rows C.
// Each row has a Vector for each block, filled up with zeros. There are at most 256 blocks.
//
// Gaussian elimination takes the rows in their order, and the pivot from any open column, so that the scales of the
// equations do not matter. No entry moves: M = D·L·U, where L and U have their unit entries in the pivots' columns.
type System struct {
	blocks, stages int
	rows, lower    []Vector // M and then C; U in place of M
	weights        []Vector // C·M⁻¹
	fresh, open    []marks
	places         []int
	inverses, work []float64
	single         *block // if the assembly for one block serves
}

// groupSize is the number of vectors in a group of rows, 22 kB.
const groupSize = 176

// A block is the memory of solveBlock.
//
//nolint:unused // the assembly uses the fields
type block struct {
	lower, weights [Count]Vector
	open           marks
	t              [2 * Count]float64
	places         [Count]int64
	inverses       Vector
}

var identity = func() (rows [Count]Vector) {
	for j := range rows {
		rows[j][j] = 1
	}
	return rows
}()

// Reset makes M the identity, with blocks of the given length, and C so many rows of zeros.
func (s *System) Reset(blocks, stages, more int) {
	n := blocks * stages
	if s.blocks != blocks || s.stages != stages || len(s.rows) != (n+more)*blocks {
		s.allocate(blocks, stages, more)
	}
	if blocks == 1 {
		Scale(s.rows[:n], 1, identity[:])
		Clear(s.rows[n:])
		return
	}
	Clear(s.rows)
	for b := range blocks {
		for j := range stages {
			s.rows[(b*stages+j)*blocks+b][j] = 1
		}
	}
}

func (s *System) allocate(blocks, stages, more int) {
	n := blocks * stages
	*s = System{blocks: blocks, stages: stages, rows: make([]Vector, (n+more)*blocks), fresh: make([]marks, blocks)}
	for k := range n {
		s.fresh[k/stages][k%stages] = openMark | uint64(k/stages*Count+k%stages)
	}
	if vectorized && blocks == 1 && more <= Count {
		s.single = &block{open: s.fresh[0]}
		s.weights = s.single.weights[:]
		return
	}
	s.lower, s.weights = make([]Vector, n*blocks), make([]Vector, more*blocks)
	s.places, s.inverses, s.work = make([]int, n), make([]float64, n), make([]float64, n)
}

// AddBlock adds c·f[k]·x[k] to row k of a block of M.
func (s *System) AddBlock(row, column int, c float64, f *Vector, x []Vector) {
	AddRows(x[:s.stages], c, f, s.rows[row*s.stages*s.blocks+column:], s.blocks)
}

// More returns row i of C.
func (s *System) More(i int) []Vector { return s.rows[(s.blocks*s.stages+i)*s.blocks:][:s.blocks] }

// Weights returns row i of C·M⁻¹, once the system is solved.
func (s *System) Weights(i int) []Vector { return s.weights[i*s.blocks:][:s.blocks] }

// Solve replaces x by M⁻¹·x, and destroys M and C. If M is singular, it leaves infinities or NaNs to the results.
func (s *System) Solve(x []Vector) {
	if s.single != nil {
		solveBlock(s.rows, s.single, s.stages, &x[0])
		return
	}
	width, t, more := s.blocks, s.work, s.rows[len(s.lower):]
	s.open = append(s.open[:0], s.fresh...)
	for b := range x {
		copy(t[b*s.stages:], x[b][:s.stages])
	}
	Clear(x)
	// The rows are taken in groups that stay in the fastest cache while the earlier ones pass by.
	for first, last := 0, 0; first < len(s.rows)/width; first = last {
		last = min(first+max(groupSize/width, 4), len(s.rows)/width)
		for k := range min(last, len(t)) {
			row := s.rows[k*width:][:width]
			if lower := s.lower[k*width:][:width]; k >= first {
				s.places[k], s.inverses[k] = pivot(row, lower, s.open)
				*At(x, s.places[k]) = t[k]*s.inverses[k] - Dot(x, lower)
			}
			sweep(s.rows[max(k+1, first)*width:last*width], row, s.places[k])
		}
	}
	for k, b, j := len(t)-1, width-1, s.stages-1; k >= 0; k-- {
		place := s.places[k]
		*At(x, place) -= Dot(x, s.rows[k*width:])
		if len(more) > 0 {
			for first := 0; first < len(more); first += width {
				s.weights[first+b][j] = *At(more[first:], place) * s.inverses[k]
			}
			sweep(more, s.lower[k*width:][:width], place)
		}
		if j--; j < 0 {
			b, j = b-1, s.stages-1
		}
	}
}
