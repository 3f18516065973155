package mimo

import (
	"context"
	"errors"
	"slices"

	"github.com/staircase/staircase/internal/lists"
	"github.com/staircase/staircase/internal/parallel"
	"github.com/staircase/staircase/mimo/internal/law"
)

// window is the number of points that are planned together. It bounds the memory held for sharing.
const window = 1 << 15

// Evaluate returns a Result for each point, in order. Points that differ only in the SNR, K, stream, measure or
// argument share their work. A point that fails has its own Err; the error returned is for bad options or from ctx.
func Evaluate(ctx context.Context, points []Point, opts Options) ([]Result, error) {
	e, err := newEngine(ctx, opts, len(points))
	if err != nil {
		return nil, err
	}
	results := make([]Result, len(points))
	for first := 0; first < len(points); first += window {
		if first > 0 {
			e.channels = newChannels()
		}
		last := min(first+window, len(points))
		if err := e.evaluate(points[first:last], results[first:last]); err != nil {
			return nil, err
		}
	}
	for i := range points {
		points[i].noteCarrier(&results[i])
	}
	return results, nil
}

func (e *engine) evaluate(points []Point, results []Result) error {
	for i, p := range points {
		if results[i].Err = p.Validate(); results[i].Err == nil {
			results[i].Err = e.admit(p)
		}
		if results[i].Err != nil {
			e.advance(1)
		}
	}
	if e.Method == Sim {
		return e.simulate(points, results)
	}
	var pieces [][]int
	for _, curve := range group(points, results, Point.curve) {
		if _, ok := points[curve[0]].scenario(); ok {
			e.evaluateScenario(points, results, curve)
		} else if e.general(points[curve[0]]) {
			pieces = slices.AppendSeq(pieces, slices.Chunk(curve, 1))
		} else {
			pieces = slices.AppendSeq(pieces, slices.Chunk(curve, e.pieceLength()))
		}
	}
	return parallel.For(e.ctx, e.Workers, len(pieces), func(_, i int) {
		e.evaluateCurve(points, results, pieces[i])
		e.advance(float64(len(pieces[i])))
	})
}

// inFloat64 reports whether a point is likely to cost only microseconds once its curve's weights are known.
func (e *engine) inFloat64() bool {
	return e.Digits <= 12 && !e.Proven && e.Method != Series && e.Method != HGM
}

// pieceLength returns how many points of a curve make one job.
func (e *engine) pieceLength() int {
	if e.inFloat64() {
		return 4096
	}
	return 8
}

// A curve is a point without its SNR and its argument.
type curve struct {
	reduced  Reduced
	physical Physical
	measure  Measure
	mmse     bool
}

func (p Point) curve() curve {
	key := curve{measure: p.kind(), mmse: p.Receiver == MMSE}
	key.reduced, _ = p.Channel.(Reduced)
	key.physical, _ = p.Channel.(Physical)
	key.reduced.Gamma1, key.physical.SNR, key.physical.EbN0 = Number{}, Number{}, Number{}
	return key
}

// group returns the indices of the points that have not failed, gathered by key in the order of first appearance.
func group[K comparable](points []Point, results []Result, key func(Point) K) [][]int {
	if len(points) == 1 && results[0].Err == nil {
		return [][]int{{0}}
	}
	var groups [][]int
	var last K
	known, current := map[K]int{}, -1
	for i, p := range points {
		if results[i].Err != nil {
			continue
		}
		if k := key(p); current < 0 || k != last {
			var ok bool
			if current, ok = known[k]; !ok {
				current, known[k], groups = len(groups), len(groups), append(groups, nil)
			}
			last = k
		}
		groups[current] = append(groups[current], i)
	}
	return groups
}

func (e *engine) rows(points []Point, indices []int) []row {
	return lists.Map(indices, func(i int) row { return points[i].row(!e.inFloat64()) })
}

func fail(results []Result, indices []int, err error) {
	for _, i := range indices {
		results[i] = Result{Err: err}
	}
}

// evaluateCurve fills in the results of some points of one curve.
func (e *engine) evaluateCurve(points []Point, results []Result, indices []int) {
	first := points[indices[0]]
	if e.general(first) {
		for _, i := range indices {
			results[i] = e.finish(e.measureGeneral(points[i], []row{points[i].row(true)}, e.Digits)[0], e.Digits)
		}
		return
	}
	links, err := e.links(first)
	if err != nil {
		fail(results, indices, err)
		return
	}
	m, rows := perStream(first.kind()), e.rows(points, indices)
	for n, o := range e.measure(links, m, rows, e.Digits) {
		if first.Measure == SumRate && o.err == nil && !o.Meets(e.Digits) {
			o = e.measure(links, m, rows[n:n+1], e.Digits+2)[0]
		}
		results[indices[n]] = e.finish(o, e.Digits)
	}
	if first.Measure != SumRate {
		e.attachLink(results, indices, links[0], rows)
	}
}

// finish rounds an outcome.
func (e *engine) finish(o outcome, digits int) Result {
	result := e.describe(o.Result)
	if o.err == nil && e.Proven && !o.Proven {
		o.err = errors.New("the error could only be estimated, not proven")
	}
	if o.err == nil {
		result.Value, result.Error, o.err = round(o.Result, digits)
	}
	if o.err != nil {
		return Result{Err: o.err}
	}
	return result
}

// attachLink sets x1, x2 and Γ1 in those results that have a value.
func (e *engine) attachLink(results []Result, indices []int, l link, rows []row) {
	var x [2]Number
	for i, value := range []law.Real{l.x1, l.x2} {
		var err error
		if x[i], err = roundReal(value, e.Digits); err != nil {
			fail(results, indices, err)
			return
		}
	}
	for n, i := range indices {
		if r := &results[i]; r.Err == nil {
			gamma1, err := roundReal(product(l.gain, rows[n].snr), e.Digits)
			if r.X1, r.X2, r.Gamma1 = x[0], x[1], gamma1; err != nil {
				*r = Result{Err: err}
			}
		}
	}
}
