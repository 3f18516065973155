package hgm

import (
	"context"
	"errors"
	"math"
	"math/big"
	"slices"
	"sync"

	"github.com/staircase/staircase/bigseries"
	"github.com/staircase/staircase/hgm/internal/nodes"
	"github.com/staircase/staircase/internal/continuation"
	"github.com/staircase/staircase/internal/lists"
	"github.com/staircase/staircase/internal/shortball"
	"github.com/staircase/staircase/internal/wide"
)

const (
	// The coarse method's relative error in one step is held to what the aim needs, between radauTolerance and
	// radauLoose. In the components that are not wanted it stays below radauRough, so that the fine one is far better.
	radauTolerance, radauLoose, radauRough = 2e-14, 1e-9, 1e-4
	radauReach                             = 12 // the largest |hλ| that the fine method follows
	// radauClearance is the least sum of the distances from the ends of a step to a singular point, over its length.
	// The point then lies outside the ellipse in which polynomials converge by a factor of 3 for each degree.
	radauClearance = 5.0 / 3
)

// errStalled says that float64 cannot take another step.
var errStalled = errors.New("the steps have shrunk to nothing")

// An aim is the accuracy that a pass in float64 tries for. It guides the lengths of the steps, and has no part in the
// estimate of the errors. The zero value asks for all that float64 can give.
type aim struct {
	relative   float64
	components []int // nil for all
}

// tolerance returns the share of a step among so many errors. The estimate grows like their number: by its root as they
// add in squares, and by its root again for their plain sum.
func (a aim) tolerance(count float64) float64 { return a.relative / (6 * count) }

// A radauWalker integrates in float64. Each step is taken by two Radau IIA
// methods. Their difference controls the step's length, and enters the error
// estimate together with the effects of rounding. The parts of several modes may cancel in one component of that
// difference, and not in the error. So a third method, which weighs them otherwise, checks the step to a result.
type radauWalker struct {
	n    int
	aim  aim
	y    []wide.Float
	errs ellipsoid
	t    float64
	h    float64 // the length proposed for the next step; 0 if there is none
	pace pace

	fine, coarse, close *collocation
	methods             []*collocation // these three
	sets                []*samples     // and their samples
	shape               *shape
	integrals           []integral
	balance             *balancer
	screen              screen
	units, ends         []int64
	scaled, gap         []float64 // y, and the difference of the two methods
	phi, matrix         []float64
	examined            []float64
}

// radauWalkers keeps the memory of walkers, which takes longer to get than a short walk takes.
var radauWalkers sync.Pool

func newRadauWalker(initial []bigseries.Ball, aim aim) *radauWalker {
	n := len(initial)
	w, _ := radauWalkers.Get().(*radauWalker)
	if w == nil || w.n != n {
		fine, coarse := tableaus()
		w = &radauWalker{
			n: n, y: make([]wide.Float, n), fine: newCollocation(fine, n), coarse: newCollocation(coarse, n), integrals: make([]integral, n),
			balance: newBalancer(n), units: make([]int64, n), ends: make([]int64, n), scaled: make([]float64, n), gap: make([]float64, n),
			phi: make([]float64, n*n), matrix: make([]float64, n*n), examined: make([]float64, n*n),
		}
		w.close = newCollocation(closeTableau(), n)
		w.methods, w.sets = []*collocation{w.fine, w.coarse, w.close}, []*samples{&w.fine.samples, &w.coarse.samples, &w.close.samples}
	}
	w.aim, w.t, w.h, w.pace = aim, 0, 0, pace{}
	radii := make([]wide.Float, n)
	for i, b := range initial {
		var r wide.Float
		w.y[i], r = fromBall(b)
		e := max(w.y[i].Exp(), r.Exp())
		radii[i] = wide.Of(r.Over(e)+0x1p-53*math.Abs(w.y[i].Over(e)), e)
	}
	w.errs.reset(radii)
	return w
}

// release ends the use of w.
func (w *radauWalker) release() { radauWalkers.Put(w) }

func (w *radauWalker) state() state {
	s := state{values: make([]bigseries.Ball, w.n), known: math.Inf(-1)}
	for i, y := range w.y {
		s.values[i] = toBall(y).Widen(toBall(w.errs.bound(i)))
	}
	return s
}

func (w *radauWalker) follow(ctx context.Context, l leg) error {
	f := l.field
	if f == nil {
		return errStalled
	}
	from, fromErr := roundPoint(l.from, l.fromSlack)
	to, toErr := roundPoint(l.to, l.toSlack)
	if !isFinite(to - from) {
		return errStalled
	}
	if w.t = from; !l.continues {
		w.h, w.pace = 0, pace{}
	}
	if dt := fromErr + toErr; dt > 0x1p-30*math.Abs(to-from) && !w.isCalm(f, dt) {
		return errStalled
	}
	if from == to {
		return w.blur(f, fromErr+toErr)
	}
	if err := w.blur(f, fromErr); err != nil {
		return err
	}
	if f.radius(to) < 1024*toErr {
		return errStalled
	}
	for rejected := false; w.t != to; {
		if err := ctx.Err(); err != nil {
			return err
		}
		room, left := f.radius(w.t), math.Abs(to-w.t)
		h := min(room*2/(radauClearance-1), left) // as long as it can be if the singular points lie behind
		if w.h > 0 {
			h = min(h, w.h)
		}
		next := to
		if h < left {
			next = w.t + math.Copysign(min(h, left/2), to-w.t)
		}
		for range 8 {
			if room+f.radius(next) >= 0.999*radauClearance*math.Abs(next-w.t) {
				break
			}
			next = w.t + 0.7*(next-w.t)
		}
		h = math.Abs(next - w.t)
		if next != to && !(h > 0x1p-44*math.Abs(w.t) && h > 1e-280) {
			return errStalled
		}
		ahead := math.Abs(to-next) / h
		if ahead*h > room { // the steps may grow with the room
			ahead = room / h * (1 + math.Log(ahead*h) - math.Log(room))
		}
		accepted, factor, err := w.step(f, next, ahead, toErr)
		if err != nil {
			return err
		}
		if rejected {
			factor = min(factor, 1.1)
		}
		if rejected = !accepted; accepted {
			if err := w.pace.step(math.Log2(h), math.Log2(left), math.Log2(room)); err != nil {
				return err
			}
			if growth := f.radius(next) / room; isFinite(growth) {
				factor *= growth
			}
			if next == to && factor >= 1 { // the step was cut short
				h = max(h, w.h/factor)
			}
		}
		if w.h = h * factor; w.h == 0 {
			return errStalled
		}
	}
	return nil
}

// roundPoint returns the float64 next to a point, and its distance from the true point.
func roundPoint(t *big.Rat, slack wide.Float) (x, err float64) {
	x, exact := shortball.Nearest(t)
	if err = slack.Over(0); !exact {
		err += max(0x1p-53*math.Abs(x), 1e-300)
	}
	return x, err
}

// sampleHere evaluates A at the present point, into node 0 of the fine method.
func (w *radauWalker) sampleHere(f field) ([]kind, error) {
	nodes.Fill(&w.fine.t, w.t)
	return f.sample(w.sets[:1]...)
}

// isCalm reports whether the solution changes so little within dt of the present point that the first order tells how.
func (w *radauWalker) isCalm(f field, dt float64) bool {
	kinds, err := w.sampleHere(f)
	for k, kind := range kinds {
		if kind != zeroEntry && !(dt*float64(w.n)*w.fine.abs[k][0] < 0x1p-26) {
			return false
		}
	}
	return err == nil
}

// blur accounts for an error of dt in the present point.
func (w *radauWalker) blur(f field, dt float64) error {
	if dt == 0 {
		return nil
	}
	kinds, err := w.sampleHere(f)
	if err != nil {
		return err
	}
	w.gather(w.matrix, kinds, 0)
	if !isFinite(maxAbs(w.matrix)) || f.radius(w.t) < 1024*dt {
		return errStalled
	}
	a := lists.Map(w.matrix, func(v float64) wide.Float { return wide.Of(v, 0) })
	w.errs.update(nil, drift(a, w.y, wide.Of(dt, 0)))
	return nil
}

// gather copies the matrix at one node of the fine method.
func (w *radauWalker) gather(a []float64, kinds []kind, node int) {
	for k, kind := range kinds {
		if a[k] = 0; kind != zeroEntry {
			a[k] = w.fine.a[k][node]
		}
	}
}

// drift returns dt·a·y.
func drift(a, y []wide.Float, dt wide.Float) []wide.Float {
	n := len(y)
	d := make([]wide.Float, n)
	for i := range d {
		top := wide.TinyExp
		for j, v := range y {
			top = max(top, a[i*n+j].Exp()+v.Exp())
		}
		sum := 0.0
		for j, v := range y {
			sum += a[i*n+j].Over(top-v.Exp()) * v.Over(v.Exp())
		}
		d[i] = wide.Of(sum*dt.Over(dt.Exp()), top+dt.Exp())
	}
	return d
}

// sample evaluates h·A at the nodes of the first methods for the step to next, in units that it
// chooses. It reports whether all is finite.
func (w *radauWalker) sample(f field, next float64, methods []*collocation) (bool, error) {
	n, h := w.n, next-w.t
	for _, c := range methods {
		nodes.Fill(&c.t, w.t)
		nodes.Combine(&c.t, []float64{h}, c.monomials[1:])
	}
	kinds, err := f.sample(w.sets[:len(methods)]...)
	if err != nil {
		return false, err
	}
	if w.shape == nil || !slices.Equal(w.shape.kinds, kinds) {
		w.shape = newShape(n, kinds)
	}
	length := wide.Of(h, 0).Exp()
	for k := range w.balance.Entry {
		w.balance.Entry[k] = continuation.Absent
	}
	for _, k := range w.shape.entries {
		largest := math.Abs(w.fine.a[k][0])
		if kinds[k] == varyingEntry {
			if largest = nodes.Largest(w.fine.a[k : k+1]); largest == 0 {
				largest = nodes.Largest(w.coarse.a[k : k+1])
			}
		}
		if !isFinite(largest) {
			return false, nil
		}
		if largest != 0 {
			w.balance.Entry[k] = wide.Of(largest, length).Exp()
		}
	}
	for i, y := range w.y {
		w.units[i] = max(y.Exp(), w.errs.exp[i])
	}
	w.balance.Measure()
	w.balance.Raise(w.units)
	for i, columns := range w.shape.columns {
		w.scaled[i] = w.y[i].Over(w.units[i])
		for _, j := range columns {
			k, factor := i*n+j, 0.0
			if w.balance.Entry[k] != continuation.Absent {
				factor = wide.Ldexp(h, w.units[j]-w.units[i])
			}
			if !isFinite(factor) {
				return false, nil
			}
			if kinds[k] == constantEntry {
				x := factor * w.fine.a[k][0]
				nodes.Fill(&w.fine.a[k], x)
				nodes.Fill(&w.fine.abs[k], math.Abs(factor)*w.fine.abs[k][0])
				for m := 1; m < len(methods) && len(w.shape.chain[i]) == 1; m++ {
					nodes.Fill(&methods[m].a[k], x)
				}
				continue
			}
			nodes.Scale(w.fine.abs[k:k+1], math.Abs(factor), w.fine.abs[k:])
			for _, c := range methods {
				nodes.Scale(c.a[k:k+1], factor, c.a[k:])
			}
		}
	}
	return true, nil
}

// stepModes returns the modes at the nodes that were sampled. Of those that pass the screen it knows only a bound on
// the growth.
func (w *radauWalker) stepModes() modes {
	passed, growth := w.screen.pass(w.shape, &w.fine.samples)
	all, first := modes{growth: growth, excess: 1}, true
	for j := w.fine.s - 1; j >= 0 && all.excess <= 1 && passed != nodes.All; j-- {
		if passed>>j&1 != 0 {
			continue
		}
		if w.gather(w.matrix, w.shape.kinds, j); first || !all.standFor(w.examined, w.matrix) {
			copy(w.examined, w.matrix)
			all, first = all.merge(w.balance.modes(w.matrix, radauReach)), false
		}
		if wide.Ldexp(float64(w.n), w.balance.Stiffness) <= radauReach { // no mode is out of reach anywhere
			break
		}
	}
	return all
}

// step tries to move to next, after which about so many steps lie ahead. If none does, next has an error of slip. It
// returns the factor by which the next attempt should be longer.
func (w *radauWalker) step(f field, next, ahead, slip float64) (accepted bool, factor float64, err error) {
	methods := w.methods[:2]
	if ahead == 0 {
		methods = w.methods
	}
	if finite, err := w.sample(f, next, methods); !finite {
		return false, 0.25, err
	}
	m := w.stepModes()
	if _, exact := f.(*floatLine); exact && m.doubtful && w.balance.Stiffness > 20 {
		return false, 0, errStalled
	}
	if m.excess > 1 {
		return false, max(0.8/m.excess, 1e-3), nil
	}
	w.shape.integrals(w.integrals, w.fine.a, w.scaled)
	w.fine.solve(w.shape, w.integrals, true)
	w.fine.refine(w.shape, w.integrals)
	w.coarse.solve(w.shape, w.integrals, false)
	w.errs.begin(w.n+3, len(w.shape.heads))
	w.fine.rounding(w.shape, w.integrals, &w.errs)
	if !isFinite(nodes.Largest(w.errs.work) + maxAbs(w.fine.end) + maxAbs(w.coarse.end)) {
		return false, 0.25, nil
	}
	ratio := w.judge(ahead)
	// The difference grows about like the 27th power of the length, but like the 10th where a singular point is near.
	root := math.Sqrt(math.Sqrt(math.Sqrt(1 / ratio)))
	if ratio > 1 {
		return false, max(0.85*math.Sqrt(root*math.Sqrt(root)), 0.25), nil
	}
	if w.fine.transition(w.shape, w.integrals, w.phi); !isFinite(maxAbs(w.phi)) {
		return false, 0.25, nil
	}
	if len(methods) > 2 {
		if w.close.solve(w.shape, w.integrals, false); !isFinite(maxAbs(w.close.end)) {
			return false, 0.25, nil
		}
		for i, v := range w.close.end {
			*w.errs.own(i, w.n+2) = w.fine.end[i] - v
		}
	}
	factor = min(0.85*math.Sqrt(root), 2)
	if m.growth*factor > 0.9*radauReach {
		factor = 0.9 * radauReach / m.growth
	}
	for i, unit := range w.units {
		*w.errs.own(i, w.n), w.y[i] = w.gap[i], wide.Of(w.fine.end[i], unit)
	}
	if slip := slip / (next - w.t); ahead == 0 && slip != 0 {
		for _, k := range w.shape.entries {
			*w.errs.own(k/w.n, w.n+1) += slip * w.fine.a[k][w.fine.s-1] * w.fine.end[k%w.n]
		}
	}
	w.errs.finish(w.phi, w.units)
	w.t = next
	return true, factor, nil
}

// judge returns the difference of the two methods over what is allowed. It is held against the solution at the end
// of the step, where it exceeds what rounding explains.
//
// The aim applies to the components that are wanted. In a stiff equation most of their difference dies in the next
// steps, if there are any, so more is allowed. Where it does not die, the estimate shows that, and a second pass is made.
func (w *radauWalker) judge(ahead float64) float64 {
	for i, v := range w.fine.end {
		w.ends[i], w.gap[i] = max(wide.Of(v, w.units[i]).Exp(), w.units[i]-8), v-w.coarse.end[i]
	}
	w.balance.Raise(w.ends)
	worst, wanted := 0.0, 0.0
	for i, gap := range w.gap {
		noise := w.errs.row(i)
		relative := wide.Ldexp(math.Abs(gap)-2*math.Sqrt(nodes.Dot(noise, noise)), w.units[i]-w.ends[i])
		if worst = max(worst, relative); w.aim.components == nil || slices.Contains(w.aim.components, i) {
			wanted = max(wanted, relative)
		}
	}
	count := float64(w.errs.count) + ahead
	tolerance := w.aim.tolerance(count)
	if tolerance <= radauTolerance {
		return worst / radauTolerance
	}
	if ahead > 0 && w.balance.Stiffness >= 8 && count < float64(w.n+20) { // a long walk does not gamble
		tolerance *= 128
	}
	return max(worst/radauRough, wanted/min(tolerance, radauLoose))
}
