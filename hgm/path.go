package hgm

import (
	"context"
	"fmt"
	"maps"
	"math/big"
	"slices"

	"github.com/staircase/staircase/internal/continuation"
	"github.com/staircase/staircase/internal/fault"
	"github.com/staircase/staircase/internal/linear"
	"github.com/staircase/staircase/internal/ode"
	"github.com/staircase/staircase/internal/wide"
	"github.com/staircase/staircase/ore/poly"
)

// ErrSingular is wrapped by the errors that name a singular point on a path.
var ErrSingular = continuation.ErrSingular

// A vertex is a point of a path. In one variable it may be known only to within slack.
type vertex struct {
	x     []*big.Rat
	slack wide.Float
}

// A leg is a straight part of a path. The parameter along it is the first
// variable that changes.
type leg struct {
	line               *line // nil for a system made by FromFunc
	field              field // nil in a pass in big floats, or if float64 cannot serve
	from, to           *big.Rat
	fromSlack, toSlack wide.Float
	crossings          []ode.Crossing
	continues          bool // whether it carries on along the line of the leg before
	variable           string
}

// A course is a straight line: x[k] = origin[k] + slope[k]·t, with t = x[lead].
type course struct {
	lead          int
	origin, slope []*big.Rat
}

// newCourse returns the line through two different points.
func newCourse(a, b []*big.Rat) course {
	var c course
	for equalPoints(a[c.lead:][:1], b[c.lead:][:1]) {
		c.lead++
	}
	for k := range a {
		origin, slope := a[k], new(big.Rat)
		if k == c.lead {
			origin, slope = slope, new(big.Rat).SetInt64(1)
		} else if a[k].Cmp(b[k]) != 0 {
			slope.Quo(ratSub(b[k], a[k]), ratSub(b[c.lead], a[c.lead]))
			origin = ratSub(a[k], new(big.Rat).Mul(slope, a[c.lead]))
		}
		c.origin, c.slope = append(c.origin, origin), append(c.slope, slope)
	}
	return c
}

func equalPoints(a, b []*big.Rat) bool {
	return slices.EqualFunc(a, b, func(x, y *big.Rat) bool { return x.Num().Cmp(y.Num()) == 0 && x.Denom().Cmp(y.Denom()) == 0 })
}

func (c course) oblique() bool {
	return slices.ContainsFunc(c.slope[c.lead+1:], func(s *big.Rat) bool { return s.Sign() != 0 })
}

func (c course) at(t *big.Rat) []*big.Rat {
	x := make([]*big.Rat, len(c.origin))
	for k := range x {
		x[k] = ratAdd(c.origin[k], new(big.Rat).Mul(c.slope[k], t))
	}
	return x
}

// A planner turns a path into legs.
type planner struct {
	*System
	values map[string]*big.Rat // of the parameters
	exact  bool                // whether the lines need their rows, rather than fields
	course course
	line   *line
	field  field
	// reduced is the matrix along the course in lowest terms, once the line has
	// been made from it. The line's factors are then irreducible.
	reduced [][]poly.Rat
}

// plan returns a leg for each vertex after the first. Where a point repeats, the leg is the zero value.
func (s *System) plan(ctx context.Context, values map[string]*big.Rat, path []vertex, size int, exact bool) ([]leg, error) {
	p := planner{System: s, values: values, exact: exact}
	legs := make([]leg, len(path)-1)
	for i := range legs {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		a, b := path[i], path[i+1]
		if equalPoints(a.x, b.x) {
			continue
		}
		c := newCourse(a.x, b.x)
		same := equalPoints(c.origin, p.course.origin) && equalPoints(c.slope, p.course.slope)
		if !same {
			if err := p.turn(c, size); err != nil {
				return nil, err
			}
		}
		l := leg{from: a.x[c.lead], to: b.x[c.lead], fromSlack: a.slack, toSlack: b.slack, continues: same, variable: s.variables[c.lead]}
		if s.eval == nil {
			last := !slices.ContainsFunc(path[i+2:], func(v vertex) bool { return !equalPoints(v.x, b.x) })
			var err error
			if l.crossings, err = p.crossings(ctx, l, last); err != nil {
				return nil, err
			}
		}
		if l.line = p.line; len(l.crossings) == 0 {
			l.field = p.field
		}
		legs[i] = l
	}
	return legs, nil
}

// turn restricts the system to a new course.
func (p *planner) turn(c course, size int) error {
	p.course, p.reduced = c, nil
	switch {
	case p.eval != nil:
		p.field = newFuncField(p.System, c, size)
		return nil
	case c.oblique():
		return p.reduce()
	}
	values := p.values
	if len(p.variables) > 1 {
		values = make(map[string]*big.Rat, len(p.values)+len(p.variables))
		maps.Copy(values, p.values)
		for k, v := range p.variables {
			values[v] = c.origin[k]
		}
	}
	return p.restrict(p.matrices[c.lead], values)
}

// restrict sets the line and its field from a matrix for the leading variable.
func (p *planner) restrict(m *matrix, values map[string]*big.Rat) (err error) {
	switch p.line, err = m.restrict(values); {
	case err != nil:
	case p.exact:
		p.line.complete()
	default:
		p.field = p.line.field()
	}
	return err
}

// reduce restricts the system by arithmetic with rational functions, which is
// slower but serves any course, and cancels common factors.
func (p *planner) reduce() error {
	c, t := p.course, p.variables[p.course.lead]
	values := map[string]poly.Rat{}
	for _, name := range p.parameters {
		values[name] = poly.Number(p.values[name])
	}
	for k, v := range p.variables {
		values[v] = poly.Number(c.slope[k]).Mul(poly.Var(t).Rat()).Add(poly.Number(c.origin[k]))
	}
	p.reduced = linear.Zero(p.size)
	for i := range p.reduced {
		for k, m := range p.matrices {
			for j := 0; j < p.size && c.slope[k].Sign() != 0; j++ {
				entry, err := m.entries[i][j].Subst(values)
				if err != nil {
					return fault.Input("a denominator of the matrix for %s vanishes all along the line through (%s) and (%s)", p.variables[k],
						pointText(p.variables, c.origin), pointText(p.variables, c.at(big.NewRat(1, 1))))
				}
				p.reduced[i][j] = p.reduced[i][j].Add(entry.Mul(poly.Number(c.slope[k])))
			}
		}
	}
	return p.restrict(newMatrix(p.reduced, t), nil)
}

// crossings returns the apparent singular points of a leg, or an error that names
// a singular point that cannot be passed.
func (p *planner) crossings(ctx context.Context, l leg, last bool) ([]ode.Crossing, error) {
	for _, end := range []vertex{{[]*big.Rat{l.from}, l.fromSlack}, {[]*big.Rat{l.to}, l.toSlack}} {
		if end.slack.M != 0 && p.line.log2Radius(end.x[0]) < end.slack.Log2()+16 {
			return nil, fmt.Errorf("%s cannot be told from a %w of the equation", p.place(end.x[0]), ErrSingular)
		}
	}
	if !slices.ContainsFunc(p.line.factors, func(f intPoly) bool { return mayVanish(f, l.from, l.to) }) {
		return nil, nil
	}
	if p.reduced == nil {
		if err := p.reduce(); err != nil {
			return nil, err
		}
	}
	return ode.Crossings(ctx, p.reduced, p.line.factors, l.variable, l.from, l.to, last, p.place)
}

func (p *planner) place(t *big.Rat) string { return pointText(p.variables, p.course.at(t)) }
