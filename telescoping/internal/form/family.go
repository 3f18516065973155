package form

import (
	"encoding/binary"
	"errors"
	"fmt"
	"slices"

	"github.com/staircase/staircase/internal/fault"
	"github.com/staircase/staircase/internal/linear"
	"github.com/staircase/staircase/internal/lists"
	"github.com/staircase/staircase/internal/tree"
	"github.com/staircase/staircase/ore"
	"github.com/staircase/staircase/ore/expr"
	"github.com/staircase/staircase/ore/poly"
)

// Family is a function known by a first-order system in its arguments.
type Family struct {
	Name string
	// System has a generator for each argument, named as the formal argument.
	System ore.System
	// Own lists the shifts and derivatives of the function that open the system's basis, each
	// with an order for every argument. The first is the function itself. Own is empty for a
	// function that has a closed form.
	Own [][]int
	// Others, the rest of the basis, are expressions in the formal arguments.
	Others []expr.Expr
	// Row holds the coordinates of the function in the basis.
	Row []poly.Rat
	// Facts are linear forms in the discrete arguments. The system holds where each is at least 1.
	Facts []poly.Rat
	// Body is the definition of a function that is not built in.
	Body expr.Expr
	// Finite says that Body can be written out once the discrete arguments are numbers.
	Finite bool
	// Piecewise says that a region always writes Body out.
	Piecewise bool
}

// Formals returns the formal arguments.
func (f *Family) Formals() []ore.Generator { return f.System.Algebra.Generators() }

// Call returns the expression for a shift and derivative of the function at args.
func (f *Family) Call(args []expr.Expr, orders []int) expr.Expr {
	args = slices.Clone(args)
	derivative := make([]expr.Expr, len(args))
	plain := true
	for i, g := range f.Formals() {
		switch {
		case orders == nil:
		case g.Discrete():
			args[i] = Expr(g.Sigma(Var(g.Var), orders[i])).Subst(map[string]expr.Expr{g.Var: args[i]})
		default:
			derivative[i], plain = expr.Int(int64(orders[i])), plain && orders[i] == 0
		}
	}
	call := expr.Call(f.Name, args...)
	if plain {
		return call
	}
	return expr.Call("derivative", append([]expr.Expr{call}, derivative...)...)
}

// Bind returns the values of the formal arguments.
func (f *Family) Bind(args []expr.Expr) map[string]expr.Expr {
	return tree.Bind(tree.Variables(f.Formals()), args)
}

func exprs(forms []Form) []expr.Expr { return lists.Map(forms, Form.Expr) }

// moved returns an argument as the generator of its slot moves it that many times.
func moved(arg Form, g ore.Generator, times int) Form {
	image := g.Sigma(Var(g.Var), times)
	slope := image.Diff(g.Var)
	return arg.Scale(slope).Add(FromRat(image.Sub(slope.Mul(Var(g.Var)))))
}

// anchor is a family at the arguments with which it was first met. Its basis there is made of
// atoms, and the family whole steps away is a combination of those.
type anchor struct {
	family *Family
	args   []Form
	basis  []Form
	// reached holds the basis at the steps that have been walked.
	reached map[string][]Form
	// walked holds it by the path: the slots and the steps in each. It is nil where the system fails on the way.
	walked memo[string, []Form]
}

func (s *Space) newAnchor(f *Family, args []Form) *anchor {
	a := &anchor{family: f, args: args, reached: map[string][]Form{}, walked: memo[string, []Form]{}}
	for i, orders := range f.Own {
		call := f.Call(exprs(args), orders)
		a.basis = append(a.basis, (&atom{kind: kindMember, key: call.String(), expr: call, anchor: a, index: i}).form())
	}
	for _, e := range f.Others {
		a.basis = append(a.basis, s.Of(e.Subst(f.Bind(exprs(args)))))
	}
	s.anchors[f] = append(s.anchors[f], a)
	return a
}

// entry returns a coefficient of the family's system at the arguments.
func (s *Space) entry(f *Family, r poly.Rat, args []Form) Form {
	vars := r.Vars()
	if len(vars) == 0 {
		return FromRat(r)
	}
	p := Point{}
	for i, g := range f.Formals() {
		value, ok := args[i].Rat()
		if !ok || slices.ContainsFunc(vars, isConstantName) {
			return s.Of(Expr(r).Subst(f.Bind(exprs(args))))
		}
		if !isVariable(value, g.Var) {
			p[g.Var] = value
		}
	}
	if r.DenDegree(poly.Poly.TotalDegree) > 0 {
		s.NoteDivisorAt(r.Den(), p)
	}
	return s.RatAt(r, p)
}

func isVariable(r poly.Rat, name string) bool { return r.Num().Len() == 1 && r.Equal(Var(name)) }

// combine returns row·basis with the row taken at the arguments.
func (s *Space) combine(f *Family, row []poly.Rat, args, basis []Form) Form {
	var terms []Form
	for i, r := range row {
		if !r.IsZero() {
			terms = append(terms, s.mul(s.entry(f, r, args), basis[i]))
		}
	}
	return Sum(terms...)
}

// holds reports whether the family's system holds at the arguments.
func (s *Space) holds(f *Family, args []Form) bool {
	for _, fact := range f.Facts {
		if r, ok := s.entry(f, fact, args).Rat(); ok && s.OnlyIntegers(r) && !s.Positive(r) {
			return false
		}
	}
	return true
}

// offsets returns the whole steps from the anchor to args, if there are such.
func (a *anchor) offsets(args []Form) ([]int, bool) {
	steps := make([]int, len(args))
	for i, g := range a.family.Formals() {
		if args[i].equal(a.args[i]) {
			continue
		}
		n, ok := args[i].Sub(a.args[i]).Integer()
		if !ok || max(n, -n) > maxSymbolic || n != 0 && !moved(a.args[i], g, n).equal(args[i]) {
			return nil, false
		}
		steps[i] = n
	}
	return steps, true
}

// basisAt returns the family's basis at args, in terms of an anchor if one can be reached.
func (s *Space) basisAt(f *Family, args []Form) []Form {
	for _, a := range s.anchors[f] {
		steps, ok := a.offsets(args)
		if !ok {
			continue
		}
		key := fmt.Sprint(steps)
		if basis := a.reached[key]; basis != nil {
			return basis
		}
		// A path can meet a singular point of the system that another order of the steps avoids.
		order := make([]int, len(args))
		for attempt := range 2 * len(args) {
			for i := range order {
				order[i] = (i + attempt) % len(args)
			}
			if attempt >= len(args) {
				slices.Reverse(order)
			}
			var basis []Form
			if Defined(func() { basis = s.walk(a, steps, order) }) && basis != nil {
				a.reached[key] = basis
				return basis
			}
		}
	}
	return s.newAnchor(f, args).basis
}

// walk carries an anchor's basis through the steps. It returns nil if the system fails on the way.
func (s *Space) walk(a *anchor, steps, order []int) []Form {
	f, args, basis := a.family, slices.Clone(a.args), a.basis
	var path []byte
	for _, slot := range order {
		g, matrix, by := f.Formals()[slot], f.System.Matrices[slot], 1
		if steps[slot] < 0 {
			if matrix, by = s.inverse(matrix), -1; matrix == nil {
				return nil
			}
		}
		for range by * steps[slot] {
			s.poll()
			if by < 0 {
				args[slot] = moved(args[slot], g, -1)
			}
			path = binary.AppendVarint(path, int64(by*(slot+1)))
			if basis = a.walked.get(s, string(path), func() []Form {
				if !s.holds(f, args) {
					return nil
				}
				return lists.Map(matrix, func(row []poly.Rat) Form { return s.combine(f, row, args, basis) })
			}); basis == nil {
				return nil
			}
			if by > 0 {
				args[slot] = moved(args[slot], g, 1)
			}
		}
	}
	return basis
}

// inverse returns that of a matrix of a system, or nil if it is singular.
func (s *Space) inverse(matrix ore.Matrix) ore.Matrix {
	if len(matrix) == 0 {
		return ore.Matrix{}
	}
	inverse, known := s.inverses[&matrix[0]]
	if !known {
		var err error
		if inverse, err = linear.Invert(s.ctx, matrix); errors.Is(err, linear.ErrSingular) {
			inverse = nil
		} else if err != nil {
			Fail(err)
		}
		s.inverses[&matrix[0]] = inverse
	}
	return inverse
}

// member returns a partial derivative of the family at args; orders may be nil.
func (s *Space) member(f *Family, args []Form, orders []int) Form {
	if !s.holds(f, args) {
		return opaque(f.Call(exprs(args), orders))
	}
	row := f.Row
	for slot, n := range orders {
		for range n {
			s.poll()
			row = f.System.Apply(slot, row)
		}
	}
	var result Form
	if !Defined(func() { result = s.combine(f, row, args, s.basisAt(f, args)) }) {
		return opaque(f.Call(exprs(args), orders))
	}
	return result
}

// maxWindow is the length up to which a sum is written out though its arguments are symbolic.
const maxWindow = 20

// named returns a partial derivative of a defined function, written out where that is possible.
func (s *Space) named(f *Family, args []Form, orders []int) Form {
	if len(args) != len(f.Formals()) {
		Fail(fault.Input("%s takes %d arguments", f.Name, len(f.Formals())))
	}
	point, finite := Point{}, f.Finite
	for i, g := range f.Formals() {
		if r, ok := args[i].Rat(); ok && g.Discrete() {
			point[g.Var] = r
		}
		if _, ok := args[i].Number(); g.Discrete() && !ok {
			finite = false
		}
	}
	if f.Finite && !finite && f.Body.Name() == "sum" {
		limits := f.Body.Subst(f.Bind(exprs(args))).Args()[2:]
		if r, ok := s.difference(limits[1], limits[0]).Rat(); ok && Infinity(limits[0]) == 0 && Infinity(limits[1]) == 0 {
			length, fixed := AsInt(r)
			first, _ := s.Of(limits[0]).Rat()
			if finite = fixed && length < maxWindow && first.Den().IsOne(); !fixed && s.pole(r.Add(Int(2))) {
				return Form{} // the sum is empty
			}
		}
	}
	if finite || f.Piecewise && s.Direction != nil {
		// A series in a continuous argument is better known by its system.
		if value := s.writeOut(f, point, args, orders); !value.Opaque() || len(point) == len(args) && (s.Direction == nil || !s.holds(f, args)) {
			return value
		}
	}
	if f.Body.Kind() == expr.KindCall && f.Body.Name() == "integral" && orders == nil {
		if limits := f.Body.Subst(f.Bind(exprs(args))).Args()[2:]; s.Vanishes(s.difference(limits[0], limits[1])) {
			return Form{}
		}
	}
	return s.member(f, args, orders)
}

// difference returns a-b, or 1 if either is infinite.
func (s *Space) difference(a, b expr.Expr) Form {
	if Infinity(a) != 0 || Infinity(b) != 0 {
		return one
	}
	return s.Of(a).Sub(s.Of(b))
}

// writeOut evaluates the body of a function at values of its discrete arguments that make it finite.
func (s *Space) writeOut(f *Family, discrete Point, args []Form, orders []int) Form {
	key := f.Call(exprs(args), orders).String()
	if value, ok := s.values[key]; ok {
		return value
	}
	body := f.Body
	if orders != nil {
		value := s.At(body, discrete)
		for i, g := range f.Formals() {
			for range orders[i] {
				value = s.Diff(value, g.Var)
			}
		}
		body = value.Expr()
	}
	s.values[key] = s.Of(body.Subst(f.Bind(exprs(args))))
	return s.values[key]
}

func (s *Space) derivative(e expr.Expr) Form {
	const maxOrder = 100
	args := e.Args()
	f, ok := s.Functions[args[0].Name()]
	if !ok || len(args)-1 != len(f.Formals()) {
		Fail(fault.Input("%s needs a defined function and an order for each of its arguments", Brief(e)))
	}
	orders := make([]int, len(args)-1)
	for i, g := range f.Formals() {
		n, ok := s.Of(args[i+1]).Integer()
		if !ok || n < 0 || n > maxOrder || g.Discrete() && n > 0 {
			Fail(fault.LimitIf(n > maxOrder && !g.Discrete(), "%s: an order must be from 0 to %d, and 0 for a discrete argument", Brief(e), maxOrder))
		}
		orders[i] = n
	}
	return s.named(f, s.all(args[0].Args()), orders)
}
